"""A chart as the script that a user of stock PyNomo would write: the same blocks, set by TeX.

It is the least that such a script does. It has one try at PyNomo's own layout, three lengths of
tick as on our sheets, and a title for each scale. It has no worked example, second graduation,
prose or check, and its functions are plain Python.
"""

from railnomo.chart.network import Term
from railnomo.chart.problem import prepare

_SCRIPT = """\
from math import cos, exp, log, log10, sin, sqrt, tan

import pyx
from numpy import interp
from pynomo.nomographer import Nomographer

panels = [{panels}]
page = pyx.canvas.canvas()
for index, blocks in enumerate(panels):
    chart = Nomographer({{
        "filename": [],
        "paper_width": 17.0,
        "paper_height": 26.0 / len(panels) - 2,
        "block_params": blocks,
        "transformations": [("rotate", 0.01), ("scale paper",)],
    }})
    page.insert(chart.canvas, [pyx.trafo.translate(0, -26.0 * index / len(panels))])
page.writePDFfile({file!r})
"""


def stock_script(definition):
    """Return the source of a script that writes CHART.pdf in the current folder."""
    network = prepare(definition).network()
    blocks = {}
    for step in network.steps:
        if step.kind != "carry":
            key = step.relation.block if step.relation else step.target
            blocks.setdefault(key, []).append(step)
    panels = [[] for _ in range(network.panel_count)]
    drawn = set()
    for index, steps in enumerate(blocks.values()):
        panel = panels[network.scales[steps[0].target].panel]
        panel.append(_block(network, steps, drawn, mirrored=bool(index % 2)))
    listed = ",\n".join("[\n" + ",\n".join(panel) + "\n]" for panel in panels)
    return _SCRIPT.format(panels=listed, file=f"{definition.name}.pdf")


def _block(network, steps, drawn, mirrored):
    def axes(terms, signs):
        return [_axis(network, *it, drawn) for it in zip(terms, signs, strict=True)]

    first = steps[0]
    if len(steps) > 1:
        terms = [first.terms[0], *(step.terms[1] for step in steps), steps[-1].terms[2]]
        listed = ",\n  ".join(axes(terms, [1] * (len(terms) - 1) + [-1]))
        return f'{{"block_type": "type_3", "mirror_x": {mirrored}, "f_params": [\n  {listed}]}}'
    if first.kind == "ladder":
        kind, found = 6, axes([Term(first.sources[0]), Term(first.target)], [1, 1])
    elif first.is_sum:
        kind, found = 1, axes([first.terms[it] for it in (0, 2, 1)], [1, -1, 1])
    else:
        kind, found = 2, axes([first.terms[it] for it in (0, 2, 1)], [1, 1, 1])
    listed = "".join(f',\n  "f{number}_params": {it}' for number, it in enumerate(found, 1))
    return f'{{"block_type": "type_{kind}", "mirror_x": {mirrored}{listed}}}'


def _axis(network, term, sign, drawn):
    """A turning line is bare, and a scale that two blocks share is graduated once."""
    scale = network.scales[term.scale]
    first = scale.id not in drawn
    drawn.add(scale.id)
    graduated = first and scale.role != "turning"
    settings = {
        "u_min": float(scale.range[0]),
        "u_max": float(scale.range[1]),
        "tag": scale.id,
        "title": scale.quantity.name.encode("ascii", "ignore").decode() if first else "",
        "scale_type": "linear smart" if graduated else "linear",
        "tick_levels": 3 * graduated,
        "tick_text_levels": 2 * graduated,
    }
    function = f"{sign * term.gain!r} * {_python(scale.function)} + {sign * term.offset!r}"
    return f'{repr(settings)[:-1]}, "function": lambda u: {function}}}'


def _python(expression):
    args = [_python(it) for it in expression.args]
    match expression.op:
        case "number":
            return f"({expression.number!r})"
        case "name":
            return "u"
        case "negative":
            return f"(-{args[0]})"
        case "curve":
            return f"float(interp({args[0]}, {expression.curve.xs}, {expression.curve.ys}))"
        case "+" | "-" | "*" | "/" | "^":
            return f"({args[0]} {expression.op.replace('^', '**')} {args[1]})"
    return f"{expression.op}({args[0]})"
