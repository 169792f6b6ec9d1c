"""Names in any script are measured as they are set, print in order, and read back."""

import re
import unicodedata
from functools import cache
from pathlib import Path

import pytest
import typst
from script_names import NAMES

from railnomo import CheckError
from railnomo.draw import typefaces
from railnomo.draw.bidi import isolated
from railnomo.draw.figure import Figure, Label
from railnomo.draw.fonts import MM_PER_PT, line_pitch_mm, missing_glyph_note, shorten, text_width_mm
from railnomo.draw.typeset import figure_data, typeset
from railnomo.readback.ink import page_inks
from railnomo.readback.legibility import page_faults
from railnomo.readback.visible import hidden_faults
from railnomo.readback.wording import is_printed, places_of

FACES = ("regular", "bold", "italic")
each_script = pytest.mark.parametrize("script", NAMES)


def page_of(labels=(), finding="", width_mm=297):
    figure = figure_data(Figure(width_mm - 30, 130, labels=list(labels)))
    page = {"width": width_mm, "height": 297, "margin": 15}
    data = {"page": page, "title": "T", "finding": finding, "notes": "", "figure": figure}
    pdf = typeset("diagram", data)
    return pdf, page_inks(pdf)[0]


@cache
def specimen(script):
    labels = [
        Label(f"{row}: {name} – {NAMES[script][row - 1]} |", 90 * column, 8 * row + 8, 7, face)
        for row, name in enumerate(NAMES[script])
        for column, face in enumerate(FACES)
    ]
    return labels, *page_of([*labels, Label("datum", 0, 0)])


def left_of(ink, words):
    (texts,) = places_of(ink, words)
    return min(text.box[0] for text in texts)


@each_script
def test_a_label_is_as_wide_and_as_tall_as_it_was_measured(script):
    labels, _, ink = specimen(script)
    (datum,) = places_of(ink, "datum")[0]
    for label in labels:
        places = places_of(ink, label.text)
        assert len(places) == len(FACES), label.text
        boxes = [text.box for text in places[FACES.index(label.face)]]
        left, top, right, bottom = label.box
        # Unless it leans, the closing bar stands 0.2 mm inside its own advance.
        inside_mm = 0 if label.face == "italic" else 0.2
        assert boxes[-1][2] - 15 == pytest.approx(right - inside_mm, abs=0.08), label
        assert boxes[0][0] - 15 == pytest.approx(left + 0.1, abs=0.25), label
        reach = min(box[1] for box in boxes), max(box[3] for box in boxes)
        assert [y - datum.baseline_mm for y in reach] == pytest.approx([top, bottom], abs=0.1)


@each_script
def test_marks_and_joined_letters_are_no_faults(script):
    _, pdf, ink = specimen(script)
    assert [*page_faults(ink), *hidden_faults(pdf, ink)] == []
    assert missing_glyph_note(" ".join(NAMES[script])) is None


@each_script
@pytest.mark.parametrize("shift_mm", [(0, 0.8), (2, 0), (3, -1)])
def test_two_names_on_one_another_still_overlap(script, shift_mm):
    first, second = sorted(NAMES[script], key=len)[-2:]
    _, ink = page_of([Label(first, 20, 20), Label(second, 20 + shift_mm[0], 20 + shift_mm[1])])
    assert any("overlaps" in fault for fault in page_faults(ink))


@each_script
def test_names_are_found_in_a_sentence_that_wraps(script):
    names = NAMES[script]
    sentence = f"Trains call at {', '.join(names)}; the last is 12.4 km on (from {names[0]})."
    for width_mm in (80, 95, 110):
        _, ink = page_of(finding=sentence, width_mm=width_mm)
        assert is_printed(ink, sentence)
        assert list(page_faults(ink)) == []
        assert not is_printed(ink, f"at {names[1]}, {names[0]}")
        assert not is_printed(ink, sentence.replace("12.4", "12.5"))


@pytest.mark.parametrize(("start", "end"), [("חיפה", "תל אביב"), ("القاهرة", "شبرا الخيمة")])
def test_right_to_left_names_keep_their_places_in_a_sentence(start, end):
    _, ink = page_of(finding=f"Block 2, {start} – {end}: 7.7 km.")
    lefts = [left_of(ink, words) for words in ("Block 2", start, "–", end, "7.7 km")]
    assert lefts == sorted(set(lefts))
    assert not is_printed(ink, " ".join(reversed(end.split())) + ": 7.7")


def test_a_direction_mark_left_open_in_a_name_turns_nothing():
    _, ink = page_of(finding="From \u202eAshby to Brook.")
    assert is_printed(ink, "From Ashby to Brook.")


@pytest.mark.parametrize(
    "marked",
    [
        "no. 2, [חיפה] – [תל אביב].",
        "at [חיפה], [עכו] and [לוד]",
        "from [חיפה] 4.2 km, to [לוד] 12 km",
        "[רציף 2] – [באר שבע (צפון)]",
        "[תל אביב - סבידור] → [תל א…]",
        "Source: [דוח שנתי 2024].",
        "critical ([חיפה] – [עכו])",
        "[משפט אחד, ועוד אחד.]",
    ],
)
def test_each_name_is_isolated_whole(marked):
    assert isolated(re.sub(r"[][]", "", marked)) == marked.translate({91: "\u2067", 93: "\u2069"})


def test_words_are_found_only_in_their_box_and_numbers_only_whole():
    _, ink = page_of([Label("13: Ashby – Brook", 20, 20), Label("Speed, km/h", 120, 20)])
    assert is_printed(ink, "13: Ashby", (0, 0, 100, 297))
    assert not is_printed(ink, "km/h", (0, 0, 100, 297))
    assert not is_printed(ink, "3: Ashby")
    assert not is_printed(ink, "")


@each_script
def test_shortening_fits_and_never_cuts_a_cluster(script):
    for name in NAMES[script]:
        for width_mm in range(3, 30):
            short = shorten(name, width_mm, 7)
            assert text_width_mm(short, 7) <= width_mm
            if short not in (name, "…"):
                kept = short.removesuffix("…")
                assert name.startswith(kept)
                assert unicodedata.category(name[len(kept)])[0] != "M"
                assert name[len(kept)] != "ำ"
                assert unicodedata.combining(kept[-1]) != 9 or name[len(kept)] == " "
                assert kept[-1] not in "เแโใไ"


@each_script
def test_lines_set_at_their_pitch_do_not_meet(script):
    names = NAMES[script]
    pitch_mm = line_pitch_mm(names, 7, 2.0)
    _, ink = page_of(Label(name, 9, 9 + row * pitch_mm) for row, name in enumerate(names))
    assert list(page_faults(ink)) == []
    assert line_pitch_mm(["Ashby", "Brook"], 7, 3.0) == 3.0


def test_arabic_is_measured_joined():
    assert text_width_mm("بنبن", 72) < 0.7 * sum(text_width_mm(letter, 72) for letter in "بنبن")
    assert text_width_mm("ที่", 72) == pytest.approx(text_width_mm("ท", 72), abs=MM_PER_PT)


@pytest.fixture
def no_system_fonts(monkeypatch):
    monkeypatch.setattr(typefaces, "_system_fonts", tuple)
    typefaces.family_of.cache_clear()
    yield
    typefaces.family_of.cache_clear()


@pytest.mark.parametrize(
    ("name", "cure"),
    [
        ("ວຽງຈັນ", "Install Noto Sans Lao (on Debian or Ubuntu: apt install fonts-noto-core)"),
        ("અમદાવાદ", "Install Noto Sans Gujarati"),
        ("東京", "Install Noto Sans CJK (on Debian or Ubuntu: apt install fonts-noto-cjk)"),
        ("A\U0001f686", "U+1F686"),
    ],
)
def test_the_warning_says_what_to_install(name, cure, no_system_fonts):
    note = missing_glyph_note(f"Ashby {name} حلب")
    assert f"letters of {name};" in note
    assert cure in note


def test_a_name_that_prints_as_boxes_is_no_fault(no_system_fonts):
    name = "3: અમદાવાદ – 東京"
    pdf, ink = page_of([Label(name, 9, 9)])
    assert is_printed(ink, name)
    assert [*page_faults(ink), *hidden_faults(pdf, ink)] == []


def test_lao_is_set_in_a_font_of_the_system():
    name = "ວຽງຈັນ – ນ້ຳງື່ມ"
    if missing_glyph_note(name):
        pytest.skip("no font here has Lao")
    label = Label(name, 0, 9)
    pdf, ink = page_of([label])
    assert places_of(ink, name)[0][-1].box[2] - 15 == pytest.approx(label.box[2], abs=0.3)
    assert [*page_faults(ink), *hidden_faults(pdf, ink)] == []


def test_latin_and_thai_need_only_the_main_font():
    assert [family.name for family in typefaces.families_for("Huế – ตรัง ±2")] == ["Sarabun"]


def test_every_template_takes_its_fonts_from_the_common_list():
    templates = list(Path(typefaces.__file__).with_name("templates").glob("*.typ"))
    assert templates
    assert not [path.name for path in templates if '"Sarabun"' in path.read_text("utf-8")]


def test_a_panic_in_typst_is_a_failed_check(monkeypatch):
    def panic(*_, **__):
        raise type("PanicException", (BaseException,), {})("index out of bounds")

    monkeypatch.setattr(typst, "Compiler", panic)
    with pytest.raises(CheckError, match=r"could not set the diagram.*index out of bounds"):
        page_of()
