"""One chart as a self-contained page: the sheet's own drawing, with a ruler laid over it."""

from railnomo.definition.model import Definition
from railnomo.definition.numbers import plain
from railnomo.readback.printed import Printed
from railnomo.web.data import sheet_data
from railnomo.web.document import Markup, asset, filled, script_json, style_sheet
from railnomo.web.drawing import inline_drawing
from railnomo.web.gallery import card_of

_FIELD = """<div class="field"><label for="in-$key">$name</label>
<input id="in-$key" name="$key" value="$value" inputmode="$keyboard" autocomplete="off"
 aria-describedby="about-$key"$listed>
<span id="about-$key">$about</span>$names</div>"""
_CHOICE = """<option value="$key">$name</option>"""
_NAMES = """<datalist id="names-$key">$options</datalist>"""
_WARNING = """<p class="warning"><b>Warning.</b> $text</p>"""
_SCRIPTS = ("numbers", "scales", "rules", "ruler", "backwards", "overlay", "handles", "page")


def chart_page(sheet: Printed, svg: bytes) -> bytes:
    definition = sheet.manifest.definition
    words, result = definition.words, definition.quantities[definition.result]
    rule = sheet.manifest.caption("rule")
    width, height = sheet.ink.size_mm
    constants = ", ".join(
        f"{definition.quantities[key].name} {definition.quantities[key].with_unit(plain(value))}"
        for key, value in definition.constants.items()
    )
    notes = (
        ("Use when", words.applies),
        ("Not for", words.not_for),
        ("Line.", words.line_note),
        ("Drawn for:", constants and f"{constants}."),
        ("Assumes:", words.assumptions),
    )
    page = filled(
        asset("page.html"),
        title=words.title,
        result=result.name,
        unit=result.unit,
        rule=rule.text if rule else "",
        choices=Markup(
            "".join(
                filled(_CHOICE, key=key, name=definition.quantities[key].name)
                for key in definition.ranges
            )
        ),
        fields=Markup(
            "\n".join(
                _field(definition, key, sheet.manifest.example[key]) for key in definition.ranges
            )
        ),
        notes=Markup(
            "\n".join(
                filled("<p><b>$head</b> $text</p>", head=head, text=text)
                for head, text in notes
                if text
            )
        ),
        warning=words.warning and filled(_WARNING, text=words.warning),
        drawing=inline_drawing(svg),
        width=f"{width:.3f}",
        height=f"{height:.3f}",
        style=style_sheet("page.css"),
        card=script_json(card_of(definition, sheet.pdf)),
        data=script_json(sheet_data(sheet)),
        script=Markup("\n".join(asset(f"{name}.js") for name in _SCRIPTS)),
    )
    return page.encode()


def _field(definition: Definition, key: str, value: float) -> Markup:
    quantity = definition.quantities[key]
    low, high = definition.ranges[key]
    options = "".join(
        filled(_CHOICE, key=mark.label, name=quantity.with_unit(plain(mark.value)))
        for mark in quantity.names
    )
    return filled(
        _FIELD,
        listed=options and filled(' list="names-$key"', key=key),
        names=options and filled(_NAMES, key=key, options=Markup(options)),
        key=key,
        name=quantity.name,
        value=plain(value),
        # A phone's number pad has no letters, and may have no minus.
        keyboard="decimal" if low >= 0 and not options else "text",
        about=quantity.with_unit(f"{plain(low)} to {plain(high)}"),
    )
