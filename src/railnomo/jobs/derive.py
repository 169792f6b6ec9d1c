"""A bare formula given the blocks that cost its reader the least work and hand error."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from railnomo.chart.estimate import estimated_error
from railnomo.definition.derive.forms import Form, forms_of
from railnomo.definition.derive.recipe import burden
from railnomo.definition.model import Definition
from railnomo.errors import CheckError, InputError
from railnomo.jobs.failure import UndrawableError
from railnomo.jobs.sheet import Proved, proved_sheet
from railnomo.rail.line import Line

# A layout takes a tenth of a second and a proof most of a second, so both are rationed.
_FORMS_COMPARED = 5
_MOST_LAID_OUT = 8
_MOST_PROVED = 4
# Only the best form gets every attempt. A sheet that fails twice seldom passes later.
_LATER_ATTEMPTS = 2
# A form is not laid out if it would lose even with a hand error this many times less than the
# least so far. The forms come in the order of a rough score, which is seldom further out.
_MOST_GAIN = 2.5


@dataclass(frozen=True)
class Choice:
    form: Form
    proved: Proved

    @property
    def note(self) -> str:
        return f"{self.form.definition.name} is drawn with {self.form.description}."


def chosen_form(
    bare: Definition, paper: str, line: Line | None = None, trial_attempts: int | None = None
) -> Choice:
    """Return the best form whose sheet passes its checks, or raise the best one's fault.

    A trial, with its few attempts, takes only the best form.
    """
    faults: list[InputError | CheckError] = []
    rations = [trial_attempts] + [_LATER_ATTEMPTS] * (0 if trial_attempts else _MOST_PROVED - 1)
    for form, attempts in zip(_varied(_ranked(forms_of(bare), paper)), rations, strict=False):
        try:
            return Choice(form, proved_sheet(form.definition, paper, line, attempts))
        except (InputError, CheckError) as fault:
            faults.append(_in_inputs(fault, form))
    raise _foremost(faults)


def _in_inputs(fault: InputError | CheckError, form: Form) -> InputError | CheckError:
    """Say what a derived scale shows, since the author has never seen its letter or key."""
    text = str(fault)
    for key in fault.keys if isinstance(fault, UndrawableError) else ():
        if meaning := form.meanings.get(key):
            scale = f"the scale of {form.definition.quantities[key].name or 'a turning line'} "
            text = text.replace(scale, f"the scale of '{meaning}' ", 1)
    for key, meaning in form.meanings.items():
        text = re.sub(rf"\b{key}\b(#\d+)?", f"'{meaning}'", text)
    fault.args = (text,)
    return fault


def _foremost(faults: Sequence[InputError | CheckError]) -> InputError | CheckError:
    """Prefer a fault for which a cure can be sought. The author wrote no blocks to be blamed."""
    fault = next((one for one in faults if isinstance(one, UndrawableError)), faults[0])
    fault.args = (re.sub(r": blocks\[\d+\][.\w]*:", ": equation:", str(fault), count=1),)
    return fault


def _varied(forms: list[Form]) -> list[Form]:
    """Put a form last if two before it are much the same, as it would likely fail as they do.

    Such contours are left out, since they differ only in how their axes are spaced.
    """
    described = [form.description for form in forms]
    again = [described[:index].count(words) > 1 for index, words in enumerate(described)]
    order = sorted(range(len(forms)), key=again.__getitem__)
    return [forms[index] for index in order if forms[index].ruler_lines or not again[index]]


def _ranked(forms: list[Form], paper: str) -> list[Form]:
    """Lay out the most promising forms, and return all in order of their reader's burden."""
    errors: dict[int, float] = {}
    spares, crowded, faults = [], [], []

    def rank(index: int, error: float) -> tuple[bool, float]:
        return forms[index].is_last_resort, round(burden(forms[index].work, error), 3)

    for index, form in enumerate(forms):
        # Contours are quickly judged, and may read far better than any ruler line.
        ruled = form.ruler_lines > 0
        if ruled and index >= _MOST_LAID_OUT:
            continue
        hope = min(errors.values(), default=0.0) / _MOST_GAIN * ruled
        outdone = any(rank(*other) <= rank(index, hope) for other in errors.items())
        if outdone or (ruled and len(errors) >= _FORMS_COMPARED):
            spares.append(form)
            continue
        try:
            error = estimated_error(form.definition, paper)
        except InputError as fault:
            faults.append(_in_inputs(fault, form))
            continue
        if math.isinf(error):
            crowded.append(form)
        else:
            errors[index] = error
    if not errors and not crowded:
        raise _foremost(faults)
    ranked = sorted(errors, key=lambda index: rank(index, errors[index]))
    # Crowding is judged on typical lettering, so a crowded form may yet pass.
    found = [*(forms[index] for index in ranked), *spares, *crowded]
    return sorted(found, key=lambda form: form.is_last_resort)
