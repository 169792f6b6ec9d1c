"""Every check that one sheet must pass, made on its PDF."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from railnomo.chart.accuracy import Accuracy
from railnomo.chart.safety import needed_margin
from railnomo.definition.cases import Cases, is_usual, sample, usual_sample
from railnomo.definition.numbers import plain
from railnomo.readback.bands import band_faults
from railnomo.readback.captions import caption_faults
from railnomo.readback.chosen import chosen_faults
from railnomo.readback.contourfaults import contour_faults
from railnomo.readback.details import detail_faults
from railnomo.readback.gridfaults import grid_faults, grid_legibility_faults
from railnomo.readback.legibility import sheet_faults
from railnomo.readback.printed import Printed
from railnomo.readback.route import RouteCheck, check_route
from railnomo.readback.running import check_running
from railnomo.readback.sweep import Readings, read_cases

SWEPT_CASES = 2000
_USUAL_CASES = 400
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
    illegible = (*sheet_faults(sheet), *grid_legibility_faults(sheet))
    if sheet.unreadable:
        return Verdict(0, 0, None, None, sheet.unreadable, illegible)
    manifest = sheet.manifest
    readings = read_cases(sheet.nomogram, sample(manifest.definition, SWEPT_CASES, _SEED))
    route = check_route(sheet) or check_running(sheet)
    untrue = (
        *_sweep_faults(readings),
        *(route.faults if route else ()),
        *detail_faults(sheet),
        *chosen_faults(sheet),
        *grid_faults(sheet),
        *contour_faults(sheet),
        *_hand_error_faults(readings, manifest.accuracy),
        *(
            (*_safety_faults(sheet, readings), *caption_faults(sheet), *band_faults(sheet))
            if manifest.format > 1
            else ()
        ),
    )
    worst = float(readings.error_mm[readings.on_sheet].max(initial=0))
    off_scale = int((~readings.on_sheet).sum())
    return Verdict(len(readings.exact), off_scale, worst, route, untrue, illegible)


def _case(cases: Cases, index: np.intp) -> str:
    return " ".join(f"{key}={plain(values[index], 6)}" for key, values in cases.items())


def _sweep_faults(readings: Readings) -> Iterator[str]:
    errors = np.where(readings.on_sheet, readings.error_mm, 0)
    if (errors > readings.tolerance_mm).any():
        at = (errors / readings.tolerance_mm).argmax()
        yield (
            f"{_case(readings.cases, at)} reads {readings.reading[at]:.6g}, but the equation "
            f"gives {readings.due[at]:.6g}: {errors[at]:.3f} mm away, over "
            f"{readings.tolerance_mm[at]:.2g} mm."
        )
    off = ~readings.on_sheet
    if off.mean() > _MOST_OFF_SCALE:
        yield f"{off.sum()} cases fall off a scale, such as {_case(readings.cases, off.argmax())}."


def _safety_faults(sheet: Printed, swept: Readings) -> Iterator[str]:
    """The rules for values below a scale's start, and the safety rule, must both be safe."""
    definition, rule = sheet.manifest.definition, sheet.manifest.accuracy.rule
    assert rule
    spare = (swept.due - swept.exact) * (1 if definition.safe_rounding == "up" else -1)
    merged = definition.drawn_equation and definition.safe_rounding == "nearest"
    if spare.min() < -1e-6 * np.ptp(swept.exact) and not merged:
        yield f"the rule for a scale's start is unsafe at {_case(swept.cases, spare.argmin())}."
    usual = usual_sample(definition, _USUAL_CASES, _SEED)
    some = len(next(iter(usual.values()))) > 0
    for readings in (swept, *([read_cases(sheet.nomogram, usual)] if some else ())):
        margin = rule.margin(
            readings.reading, is_usual(definition, readings.cases), readings.term_worth
        )
        margin = margin + np.abs(readings.due - readings.exact)
        lack = np.where(
            readings.on_sheet, needed_margin(definition, readings.hand_error) - margin, 0
        )
        if not lack.max() <= 1e-9:
            at = lack.argmax()
            yield f"its safety rule lacks {lack[at]:.3g} at {_case(readings.cases, at)}."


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
