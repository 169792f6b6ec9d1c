"""All that a page's script may say. It only fills in the ``{names}``."""

from railnomo.chart.steps import Step
from railnomo.definition.model import Definition
from railnomo.definition.numbers import plain
from railnomo.readback.printed import Printed
from railnomo.readback.reading import band_title


def page_words(sheet: Printed) -> dict[str, str]:
    return {
        "key": "Blue is your case; dashed, the sheet’s example.",
        "step": "Step {number}. {words}",
        "yours": "Yours: {amount}.",
        "handle": "{name}, step {number}",
        "noReading": "No reading",
        "handError": "hand error ±{amount}",
        "secondUnit": "That is {amount}.",
        "band": band_title(sheet) + " {name}.",
        "caution": "Warning. {text}",
        "condition": "This chart does not cover that case. {text}",
        "offScale": "This case runs off the end of the scale “{name}”.",
        "noNumber": "Give a number, with no unit or thousands mark.",
        "noEffect": "{name} does not change the answer in this case.",
        "noSolution": (
            "No value of {name} on this sheet gives that. Its answers run from {low} to {high}."
        ),
    }


def input_faults(definition: Definition, key: str) -> dict[str, str]:
    quantity, (low, high) = definition.quantities[key], definition.ranges[key]
    names = ", ".join(mark.label for mark in quantity.names)
    how = f"or one of: {names}" if names else "with no unit or thousands mark"
    span = quantity.with_unit(f"{plain(low)} to {plain(high)}")
    return {
        "noNumber": f"{quantity.name} needs a number, {how}.",
        "offSheet": f"{quantity.name} is off the sheet, which takes {span}.",
        "notWhole": f"{quantity.name} must be a whole number.",
    }


def step_words(sheet: Printed, step: Step) -> str:
    """Return a step as it is printed, with its note if the sheet prints that in a heading."""
    caption = sheet.manifest.caption("step", step.target)
    if not caption:
        return ""
    shortcut, row = sheet.manifest.definition.shortcut, step.relation
    headed = shortcut and shortcut.otherwise and row and shortcut.zero in row.sources
    return f"{caption.text} {row.note}".rstrip() if row and headed else caption.text


def sentence(words: str) -> str:
    return f"{words[:1].upper()}{words[1:]}."
