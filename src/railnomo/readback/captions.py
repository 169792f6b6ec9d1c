"""The words that a reader relies on, checked on the ink: titles, steps, the example and the rule.

Each must be printed just as the attachment says, and must also say what the definition requires.
The second test does not depend on the wording, so it holds a sheet of any release to the truth.
"""

import re
import unicodedata
from collections.abc import Iterator

import numpy as np

from railnomo.chart.manifest import Caption, DrawnScale
from railnomo.chart.safety import safe_figure
from railnomo.chart.steps import Step, variable_of, variables_of
from railnomo.chart.worked import example_of
from railnomo.definition.numbers import printed
from railnomo.draw.bidi import RIGHT_TO_LEFT
from railnomo.readback.ink import Text
from railnomo.readback.printed import Printed
from railnomo.readback.wording import is_printed

_NUMBER = re.compile(r"(?<![\w.])−?\d+(?:\.\d+)?")
# The example's figures are rounded as a reader would round them, step after step.
_EXAMPLE_ERRORS = 1.5
_FURTHEST_TITLE_MM = 25.0


def caption_faults(sheet: Printed) -> Iterator[str]:
    manifest, definition = sheet.manifest, sheet.manifest.definition
    for caption in manifest.captions:
        if caption.kind != "row" and not _shows(sheet, caption):
            found = " ".join(text.text for text in texts_in(sheet, caption))
            yield f"the {caption.kind} '{caption.text[:60]}' is printed as '{found[:60]}'."
    for scale in manifest.scales:
        if scale.role != "turning":
            yield from (f"{scale.id}: {fault}" for fault in _title_faults(sheet, scale))
        elif (letter := manifest.caption("title", scale.id)) is None or letter.text != scale.symbol:
            yield f"{scale.id}: it lacks its letter, {scale.symbol}."
    shown = example_of(sheet.nomogram, manifest.examples)
    for step in manifest.steps:
        if step.kind != "carry":
            faults = (*_step_faults(sheet, step), *_example_faults(sheet, step, shown.get(step)))
            yield from (f"step {step.number}: {fault}" for fault in faults)
    yield from _rule_faults(sheet)
    amounts = (
        quantity.with_unit(printed(value, 4 if quantity.second else 10))
        for key, value in definition.constants.items()
        for quantity in [definition.quantities[key]]
    )
    for words in filter(None, (definition.words.title, definition.words.warning, *amounts)):
        # PDFium drops some letters of right-to-left scripts, so long texts in them are spared.
        if not RIGHT_TO_LEFT.search(words) and not is_printed(sheet.ink, words):
            yield f"its heading lacks the words '{words[:60]}'."


def texts_in(sheet: Printed, caption: Caption) -> list[Text]:
    return sheet.ink.texts_within(caption.box_mm)


def _squeezed(words: str) -> str:
    return "".join(unicodedata.normalize("NFKC", words).split())


def _shows(sheet: Printed, caption: Caption) -> bool:
    """Latin letters come back as they were set. Those of other scripts may be shaped or missing."""
    if _squeezed("".join(text.text for text in texts_in(sheet, caption))) == _squeezed(
        caption.text
    ):
        return True
    foreign = [
        word
        for word in caption.text.split()
        if any(
            ord(c) > 0x24F and unicodedata.category(c)[0] in "LMS" and c not in "−×÷±" for c in word
        )
    ]
    latin = (word for word in caption.text.split() if word not in foreign)
    return bool(foreign) and all(
        is_printed(sheet.ink, word, caption.box_mm)
        for word in (
            *latin,
            *(
                word
                for word in foreign
                if not RIGHT_TO_LEFT.search(word) and any(map(str.isalpha, word))
            ),
        )
    )


def _has(text: str, words: str) -> bool:
    """Whether a text has these words whole, so that "km" is not found in "km/h"."""
    return bool(re.search(rf"(?<![\w/]){re.escape(words)}(?![\w/])", text.replace("\u00a0", " ")))


def _title_faults(sheet: Printed, scale: DrawnScale) -> Iterator[str]:
    for key in variables_of(scale.id):
        quantity = sheet.manifest.definition.quantities[key]
        titles = [
            one for one in sheet.manifest.captions if one.kind == "title" and one.about == scale.id
        ]
        wanted = [quantity.name, quantity.unit]
        wanted += [quantity.second.unit] if quantity.second and scale.far_side == "unit" else []
        own = [one for one in titles if all(_has(one.text, words) for words in wanted if words)]
        if not own:
            yield f"it has no title with {' and '.join(filter(None, wanted))}."
        elif scale.id in sheet.scales:
            corners = np.array(own[0].box_mm)[[[0, 1], [2, 1], [0, 3], [2, 3]]]
            if sheet.scales[scale.id].track.nearest(corners)[1].min() > _FURTHEST_TITLE_MM:
                yield "its title stands far from it."


def _names(sheet: Printed, key: str) -> list[str]:
    """Return what a step must call a scale or a quantity: a turning line goes by its letter."""
    quantities = sheet.manifest.definition.quantities
    drawn = next((scale for scale in sheet.manifest.scales if scale.id == key), None)
    if drawn and drawn.role == "turning":
        return [drawn.symbol]
    return [quantities[name].name for name in variables_of(key)]


def _step_faults(sheet: Printed, step: Step) -> Iterator[str]:
    caption = sheet.manifest.caption("step", step.target)
    if caption is None:
        yield "it has no words."
        return
    for name in (name for key in (*step.sources, step.target) for name in _names(sheet, key)):
        if name and not _has(caption.text, name):
            yield f"its words do not name {name}."
    if step.relation and step.kind == "sum" and not step.relation.unsigned:
        weights = [addend.fixed_weight or 1 for addend in step.relation.addends]
        for weight in weights:
            sign = "−" if weight < 0 else ""
            factor = printed(abs(weight) if abs(weight) >= 1 else 1 / abs(weight)) * (
                abs(weight) != 1
            )
            if sign not in caption.text or factor not in caption.text:
                yield f"its words lack the factor {printed(weight)}."


def _figures(caption: Caption | None) -> list[float]:
    return [
        float(number.replace("−", "-"))
        for number in _NUMBER.findall(caption.text if caption else "")
    ]


def _example_faults(sheet: Printed, step: Step, index: int | None) -> Iterator[str]:
    """Each figure of the step must be printed: an input as it is, a reading to its hand error."""
    if index is None:
        return
    way = sheet.nomogram.way(sheet.manifest.examples[index])
    figures = np.array(_figures(sheet.manifest.caption("example", step.target)))
    turning = {scale.id for scale in sheet.manifest.scales if scale.role == "turning"}
    for key in (*step.sources, step.target):
        for name in () if key in turning else variables_of(key):
            value, error = float(way.values[name][0]), float(way.errors.get(name, [0.0])[0])
            track = sheet.scales[name].track if name in sheet.scales else None
            if track and track.open_ended and value > track.values[-1]:
                continue  # past its end the scale gives no figure to compare with
            own = figures[-1:] if key == step.target else figures
            if not (np.abs(own - value) <= _EXAMPLE_ERRORS * error + 1e-4 * abs(value)).any():
                yield f"its example does not show {variable_of(name)} as {value:.5g}."


def _rule_faults(sheet: Printed) -> Iterator[str]:
    manifest, rule = sheet.manifest, sheet.manifest.accuracy.rule
    assert rule
    stated = _figures(manifest.caption("rule"))
    if any(
        figure and figure not in stated
        for figure in (rule.percent, rule.figure, rule.limit, *rule.term_percents)
    ):
        yield "its safety rule lacks the margin that its hand error needs."
    if figures := _figures(manifest.caption("safe example")):
        safe = safe_figure(sheet.nomogram, rule, manifest.example, figures[0])
        if abs(figures[-1] - safe) > 1e-6 * abs(safe):
            yield f"its safety rule makes {safe:g} of {figures[0]:g}, not {figures[-1]:g}."
