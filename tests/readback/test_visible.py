"""What the ink holds but a person would not see is a fault."""

import io
from pathlib import Path

import pypdfium2
import pypdfium2.raw as pdfium
import pytest
import typst
from PIL import Image

from railnomo.draw.fonts import MM_PER_PT
from railnomo.readback.ink import page_inks
from railnomo.readback.legibility import sheet_faults
from railnomo.readback.printed import printed_sheet
from railnomo.readback.visible import hidden_faults

STORED = Path(__file__).with_name("format1")
PAGE = """
#set page(width: 60mm, height: 40mm, margin: 0mm)
#set text(size: 7pt)
#let at(x, y, body) = place(dx: x * 1mm, dy: y * 1mm, body)
#let patch(x, y, width, height, fill) = at(x, y,
  rect(width: width * 1mm, height: height * 1mm, fill: fill))
#let scale(stroke: 0.15mm) = {
  at(20, 5, line(angle: 90deg, length: 30mm, stroke: stroke))
  for tick in range(31) { at(20, 5 + tick, line(length: 1.5mm, stroke: stroke)) }
}
#let numeral(..style) = at(30, 10, text(..style)[12.5])
"""
NOISE = (
    "image(bytes(range(3600).map(n => calc.rem(n * 97, 256))), "
    'format: (encoding: "luma8", width: 60, height: 60), width: 12mm)'
)


def drawn(code):
    return typst.compile(f"{PAGE}#{{{code}}}".encode(), ignore_system_fonts=True)


def faults_of(pdf):
    return list(hidden_faults(pdf, page_inks(pdf)[0]))


def edited(pdf, edit):
    stream = io.BytesIO()
    with pypdfium2.PdfDocument(pdf) as document:
        page = document[0]
        edit(document, page)
        page.gen_content()
        document.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize(
    "code",
    [
        "",
        "scale(); numeral()",
        'patch(28, 8, 9, 6, rgb("#a01c1c")); numeral(fill: white)',
        "patch(5, 5, 50, 30, luma(220)); scale(); numeral()",
        'scale(stroke: (thickness: 0.2mm, dash: "dashed")); numeral(fill: luma(100))',
        "scale(); at(19.3, 10, circle(radius: 0.7mm, fill: black))",
        "scale(); numeral(); at(5, 2, rect(width: 50mm, height: 36mm))",
    ],
    ids=["blank", "plain", "badge", "tint", "dashed and grey", "dot on a line", "frame"],
)
def test_what_can_be_seen_passes(code):
    assert faults_of(drawn(code)) == []


@pytest.mark.parametrize(
    ("code", "fault"),
    [
        ("numeral(fill: white)", "'12.5' at 30, 10 mm does not stand out"),
        ("numeral(fill: luma(200))", "does not stand out"),
        ("numeral(fill: black.transparentize(85%))", "does not stand out"),
        ("patch(28, 8, 9, 6, luma(50)); numeral()", "does not stand out"),
        ("numeral(); patch(28, 8, 9, 6, white)", "'12.5' at 30, 10 mm is painted over"),
        ("numeral(); patch(29.9, 9, 1.2, 3, white)", "is painted over"),
        ("numeral(); patch(28, 8, 9, 6, white); at(30, 10)[17.5]", "'12.5' at 30, 10 mm is paint"),
        (f"numeral(); at(28, 8, {NOISE})", "is painted over"),
        ("numeral(); at(28, 11, line(length: 9mm, stroke: 4mm + white))", "the text '12.5'"),
        ("at(30, 10, box(width: 2mm, height: 3mm, clip: true)[12.5])", "the text '12.5'"),
        ("scale(); patch(10, 12, 20, 6, white)", "the line at 20, 12 mm is painted over"),
        ("scale(); patch(20.3, 14.5, 2, 1, white)", "the line at 21, 15 mm does not show"),
        ("scale(); patch(10, 12, 20, 6, gradient.linear(white, black))", "is painted over"),
        (f"scale(); at(15, 12, {NOISE})", "is painted over"),
        ("patch(10, 12, 20, 9, black); scale()", "does not show"),
        ("scale(stroke: 0.2mm + black.transparentize(90%))", "does not show"),
        ("box(width: 60mm, height: 20mm, clip: true, scale())", "does not show"),
    ],
)
def test_what_cannot_be_seen_is_a_fault(code, fault):
    faults = faults_of(drawn(code))
    assert any(fault in found for found in faults), faults
    assert len(faults) <= 4


def test_text_in_the_invisible_mode_is_a_fault():
    def unpaint(_, page):
        for text in page.get_objects([pdfium.FPDF_PAGEOBJ_TEXT]):
            pdfium.FPDFTextObj_SetTextRenderMode(text, pdfium.FPDF_TEXTRENDERMODE_INVISIBLE)

    (fault,) = faults_of(edited(drawn("numeral()"), unpaint))
    assert "'12.5'" in fault


def test_an_annotation_over_a_numeral_is_a_fault():
    def annotate(_, page):
        note = pdfium.FPDFPage_CreateAnnot(page, pdfium.FPDF_ANNOT_SQUARE)
        pdfium.FPDFAnnot_SetRect(
            note, pdfium.FS_RECTF(*(mm / MM_PER_PT for mm in (28, 32, 37, 26)))
        )
        pdfium.FPDFPage_CloseAnnot(note)

    (fault,) = faults_of(edited(drawn("numeral()"), annotate))
    assert "painted over" in fault


@pytest.mark.parametrize("path", sorted(STORED.glob("*.pdf")), ids=lambda path: path.stem)
def test_a_stored_sheet_shows_all_its_ink_even_when_saved_turned(path):
    pdf = path.read_bytes()
    turned = edited(pdf, lambda _, page: page.set_rotation(90))
    assert list(hidden_faults(turned, page_inks(pdf)[0])) == []


def test_a_sheet_with_a_white_picture_over_its_scales_fails():
    def cover(document, page):
        picture = pypdfium2.PdfImage.new(document)
        picture.set_bitmap(pypdfium2.PdfBitmap.from_pil(Image.new("RGB", (4, 4), "white")))
        picture.set_matrix(pypdfium2.PdfMatrix().scale(400, 60).translate(80, 300))
        page.insert_obj(picture)

    spoilt = printed_sheet(edited((STORED / "capacity.pdf").read_bytes(), cover), "spoilt.pdf")
    assert any("is painted over" in fault for fault in sheet_faults(spoilt))
