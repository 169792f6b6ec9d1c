"""Every check that one sheet must pass, made on its PDF."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from railnomo.chart.accuracy import Accuracy
from railnomo.definition.cases import Cases, sample
from railnomo.definition.numbers import plain
from railnomo.readback.details import detail_faults
from railnomo.readback.legibility import sheet_faults
from railnomo.readback.printed import Printed
from railnomo.readback.route import RouteCheck, check_route
from railnomo.readback.sweep import TOLERANCE_MM, Readings, read_cases

SWEPT_CASES = 2000
_SEED = 2018
_MOST_OFF_SCALE = 0.01


@dataclass(frozen=True)
class Verdict:
    cases: int
    off_scale: int
    """Valid cases that fall off a scale, which ``read`` refuses."""
    worst_mm: float | None
    route: RouteCheck | None
    untrue: tuple[str, ...]
    illegible: tuple[str, ...]

    @property
    def faults(self) -> tuple[str, ...]:
        return self.untrue + self.illegible


def judge(sheet: Printed) -> Verdict:
    illegible = tuple(sheet_faults(sheet))
    if sheet.unreadable:
        return Verdict(0, 0, None, None, sheet.unreadable, illegible)
    manifest = sheet.manifest
    readings = read_cases(sheet.nomogram, sample(manifest.definition, SWEPT_CASES, _SEED))
    route = check_route(sheet)
    untrue = (
        *_sweep_faults(readings),
        *(route.faults if route else ()),
        *detail_faults(sheet),
        *_hand_error_faults(readings, manifest.accuracy),
    )
    worst = float(readings.error_mm[readings.on_sheet].max(initial=0))
    off_scale = int((~readings.on_sheet).sum())
    return Verdict(len(readings.exact), off_scale, worst, route, untrue, illegible)


def _case(cases: Cases, index: np.intp) -> str:
    return " ".join(f"{key}={plain(values[index], 6)}" for key, values in cases.items())


def _sweep_faults(readings: Readings) -> Iterator[str]:
    errors = np.where(readings.on_sheet, readings.error_mm, 0)
    if errors.max() > TOLERANCE_MM:
        at = errors.argmax()
        yield (
            f"{_case(readings.cases, at)} reads {readings.reading[at]:.6g}, but the equation "
            f"gives {readings.exact[at]:.6g}: {errors[at]:.3f} mm away, over {TOLERANCE_MM} mm."
        )
    off = ~readings.on_sheet
    if off.mean() > _MOST_OFF_SCALE:
        yield f"{off.sum()} cases fall off a scale, such as {_case(readings.cases, off.argmax())}."


def _hand_error_faults(readings: Readings, stated: Accuracy) -> Iterator[str]:
    claims = [
        (readings.on_sheet, stated.anywhere),
        *((readings.exact <= limit, bound) for limit, bound in stated.bounds),
        *((readings.way == kind, bound) for kind, bound in stated.by_way.items()),
    ]
    for covered, bound in claims:
        errors = np.where(covered & readings.on_sheet, readings.hand_error, 0)
        if not errors.max() <= bound:
            yield (
                f"the hand error at {_case(readings.cases, errors.argmax())} is "
                f"{errors.max():.3g}, over the {bound:g} that the sheet states."
            )
