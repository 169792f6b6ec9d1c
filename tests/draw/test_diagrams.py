import pypdfium2
import pytest
from made_lines import chinese_name, line_of, long_name, random_line

from railnomo.draw.diagrams.axes import ticks
from railnomo.draw.diagrams.plates import headway_plate, render_plate, tracks_plate
from railnomo.draw.diagrams.stairways import stairway_figure, steady_movers
from railnomo.draw.shapes import spread
from railnomo.inputs.line.file import LineOptions, read_line
from railnomo.rail.headway import minimum_headway
from railnomo.rail.tracks.layouts import LAYOUTS
from railnomo.rail.tracks.section import Section
from railnomo.rail.tracks.timetable import timetable
from railnomo.readback.ink import page_inks
from railnomo.readback.legibility import page_faults

LINES = {
    "thai": lambda: read_line("nnk-nr", LineOptions(name_column="thai")).line,
    "one block": lambda: line_of([3]),
    "chinese": lambda: random_line(1, 31, chinese_name),
    "long names": lambda: random_line(2, 500, long_name),
    "ten thousand": lambda: random_line(3, 10_000),
    "lopsided": lambda: line_of([0.05, 0.05, 80, 0.05, 0.05]),
}


def text_of(pdf):
    with pypdfium2.PdfDocument(pdf) as document:
        return document[0].get_textpage().get_text_range()


def test_the_drawn_stairways_touch_in_the_critical_block_and_nowhere_overlap():
    figure = stairway_figure(
        read_line("nnk-nr").line, steady_movers((60, 65), 400, 1.5), (180, 100)
    )
    leader, follower = (fill.polygons[0][:-1] for fill in figure.fills[-2:])
    leaving, entering = leader[:13:-2], follower[:14:2]
    gaps_mm = [behind[0] - ahead[0] for ahead, behind in zip(leaving, entering, strict=True)]
    assert gaps_mm.pop(4) == pytest.approx(0, abs=1e-9)
    assert min(gaps_mm) > 1


@pytest.mark.parametrize("name", LINES)
def test_both_stations_of_the_critical_block_are_named_in_bold(name):
    line = LINES[name]()
    block = minimum_headway(line, 70, 71).critical_block
    labels = headway_plate(line, 70, 71, 400, 1.5).figure.labels
    bold = [label.text.rstrip("…") for label in labels if label.face == "bold"]
    for station in line.stations[block - 1 : block + 1]:
        assert any(station.startswith(shown) for shown in bold)


@pytest.mark.parametrize("name", LINES)
def test_a_headway_diagram_is_one_legible_page(name):
    (ink,) = page_inks(render_plate(headway_plate(LINES[name](), 70, 71, 400, 1.5)))
    assert list(page_faults(ink)) == []


@pytest.mark.parametrize("length_km", [3, 47, 400])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_diagram_of_tracks_is_one_legible_page(layout, length_km):
    section = Section(length_km=length_km, max_cycle_min=1000)
    (ink,) = page_inks(render_plate(tracks_plate(timetable(section, layout))))
    assert list(page_faults(ink)) == []


def test_a_critical_block_too_thin_to_see_is_enlarged_and_the_file_stays_small():
    line = LINES["ten thousand"]()
    pdf = render_plate(headway_plate(line, 80, 80, 400, 1.5))
    assert f"Block {minimum_headway(line, 80, 80).critical_block}, enlarged" in text_of(pdf)
    assert len(pdf) < 200_000


def test_a_name_that_looks_like_typst_source_is_printed_as_it_is():
    line = line_of([2, 3], ["#panic()", "*a* $x$", "<b> @c"].__getitem__)
    text = text_of(render_plate(headway_plate(line, 60, 60, 400, 1.5)))
    assert all(name in text for name in line.stations)


@pytest.mark.parametrize("suffix", [".pdf", ".svg", ".png"])
def test_a_diagram_has_the_same_bytes_each_time(suffix):
    once, again = (
        render_plate(headway_plate(LINES["thai"](), 60, 65, 400, 1.5), suffix) for _ in range(2)
    )
    assert once == again


@pytest.mark.parametrize("layout", LAYOUTS)
def test_only_diagrams_with_side_tracks_are_called_ideal(layout):
    text = text_of(render_plate(tracks_plate(timetable(Section(), layout))))
    assert ("Ideally" in text) == (layout in ("side-tracks", "passing-loops"))


def test_crowded_labels_move_apart_evenly_and_the_others_stay():
    assert spread([10, 10, 30], 4, 0, 50) == [8, 12, 30]
    assert spread([0, 0, 50, 50], 4, 0, 50) == [0, 4, 46, 50]


def test_numerals_carry_no_float_noise():
    assert [numeral for _, numeral in ticks(-0.05, 0.3, 0.1)] == ["0.0", "0.1", "0.2", "0.3"]
