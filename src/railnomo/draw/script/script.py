"""The whole script: what the chart is for, its blocks, and the lines that draw them."""

from collections.abc import Sequence

import numpy as np

from railnomo.chart.layout.arrangement import Arrangement, Strip, arrange
from railnomo.chart.manifest import Manifest
from railnomo.chart.network import Network, build_network
from railnomo.chart.problem import Problem
from railnomo.definition.expression import written
from railnomo.definition.numbers import plain
from railnomo.definition.starts import by_the_rules
from railnomo.draw.script.blocks import PanelWriter
from railnomo.draw.script.contours import HELPER, contour_block, contour_words
from railnomo.draw.script.source import Code, Functions, comment, literal
from railnomo.draw.script.tex import tex
from railnomo.paper import PAPERS

_HEAD = '''"""A nomograph for PyNomo, written by railnomo.

Run it with Python, PyNomo and TeX. It draws a PDF beside itself, with "-pynomo" added to its name.
PyNomo lays the scales out, so that drawing has not been read back and has no stated hand error.
"""'''
_TITLE = r'''def title(*lines):
    return r"\vbox{\halign{\hfil#\hfil\cr " + r"\cr ".join(lines) + r"\cr}}"'''
_DRAW = r"""def nomographer(blocks):
    return Nomographer(
        {
            "filename": [],
            "paper_width": WIDTH_CM - 3,
            "paper_height": HEIGHT_CM / len(PANELS) - 2,
            "block_params": blocks,
            "transformations": [("rotate", 0.01), ("scale paper",)],
        }
    )


def draw(path):
    page = pyx.canvas.canvas()
    box = [pyx.text.parbox(WIDTH_CM), pyx.text.halign.flushleft]
    page.text(0, 0.5, TITLE, [pyx.text.size.Large])
    for index, blocks in enumerate(PANELS, 1):
        place = pyx.trafo.translate(1.5, 0.5 - HEIGHT_CM * index / len(PANELS))
        page.insert(nomographer(blocks).canvas, [place])
    page.text(0, -HEIGHT_CM - 2.2, r"\par ".join(WORDS), [*box, pyx.text.size.small])
    page.writePDFfile(str(path), page_bboxenlarge=0.5)


if __name__ == "__main__":
    draw(Path(__file__).with_name(f"{Path(__file__).stem}-pynomo.pdf"))"""


def arrangement_of(problem: Problem, manifest: Manifest) -> Arrangement:
    """Return the scales and panels of a finished sheet. A contour chart has no panel."""
    carried = frozenset(step.sources[0] for step in manifest.steps if step.kind == "carry")
    return arrange(build_network(problem, carried))


def pynomo_script(problem: Problem, manifest: Manifest) -> bytes:
    arrangement, functions = arrangement_of(problem, manifest), Functions()
    definition, network = problem.definition, arrangement.network
    steps = {
        step: f"{step.number}. {caption.text}"
        for step in sorted(network.steps, key=lambda step: step.number)
        if step.kind != "carry" and (caption := manifest.caption("step", step.target))
    }
    blocks, panels = [], []
    for step in (step for step in network.steps if step.kind == "contour"):
        steps[step], own = contour_words(network, step), f"step_{step.number}"
        blocks.append(
            f"{comment([steps[step]])}\n{own} = {contour_block(network, step, functions)}"
        )
        panels.append([Code(own)])
    for strips in arrangement.panels:
        names = []
        for block in PanelWriter(network, strips, functions).blocks(
            _example(manifest, network, strips)
        ):
            names.append(Code("step_" + "_".join(str(step.number) for step in block.steps)))
            words = comment(steps[step] for step in block.steps)
            blocks.append(f"{words}\n{names[-1].text} = {literal(block.params)}")
        panels.append(names)
    width_cm, height_cm = (round(size / 10) for size in PAPERS[manifest.paper])
    settings = {
        "PANELS": panels,
        "TITLE": tex(definition.words.title),
        "WORDS": list(map(tex, (*steps.values(), *_notes(manifest)))),
        "WIDTH_CM": width_cm - 3,
        "HEIGHT_CM": height_cm - 10,
    }
    from_math, from_numpy = functions.imports()
    equation = f"{definition.result} = {written(definition.equation)}"
    sums = [text for step, text in steps.items() if step.kind == "sum"]
    preamble = (
        _HEAD,
        comment([definition.words.title, equation, *["On paper:"] * bool(sums), *sums]),
        "\n".join([*from_math, "from pathlib import Path"]),
        "\n".join(["import pyx", *from_numpy, "from pynomo.nomographer import Nomographer"]),
    )
    values = "\n".join(f"{key} = {literal(value)}" for key, value in settings.items())
    parts = (
        "\n\n".join(preamble),
        HELPER if definition.has_contours else _TITLE,
        *functions.definitions(),
        "\n\n".join([*blocks, values]),
        _DRAW,
    )
    return ("\n\n\n".join(parts) + "\n").encode()


def _example(
    manifest: Manifest, network: Network, strips: Sequence[Strip]
) -> dict[str, float] | None:
    """Return every value of the first example that stays on all of a panel's scales."""
    scales = [network.scales[key] for s in strips for key in (*s.step.sources, s.step.target)]
    for example in manifest.examples:
        cases = {key: np.array([value]) for key, value in example.items()}
        worked = by_the_rules(manifest.definition, manifest.starts, cases).values
        values = {key: float(value[0]) for key, value in worked.items()}
        if all(
            low <= values[quantity.key] <= high
            for scale in scales
            for quantity, (low, high) in zip(scale.quantities, scale.ranges, strict=True)
        ):
            return values
    return None


def _notes(manifest: Manifest) -> list[str]:
    definition, words = manifest.definition, manifest.definition.words
    constants = "; ".join(
        f"{quantity.name} {quantity.with_unit(plain(value))}"
        for key, value in definition.constants.items()
        for quantity in [definition.quantities[key]]
    )
    headed = (
        ("Use when", words.applies),
        ("Not for", words.not_for),
        ("Warning:", words.warning),
        ("Drawn for:", constants and f"{constants}."),
        *(("", rule.text) for rule in (*definition.conditions, *definition.cautions)),
        ("", words.line_note),
        ("", words.caveat),
    )
    return [f"{head} {text}".lstrip() for head, text in headed if text]
