import io
import json
import random

import pypdfium2
import pytest
from click.testing import CliRunner
from made_lines import chinese_name, line_of, long_name, random_line
from made_services import PLAIN, headway_of, random_service, service_of

import railnomo
from railnomo.cli.main import cli
from railnomo.draw.diagrams.paths import path_points
from railnomo.draw.diagrams.plates import render_plate
from railnomo.draw.diagrams.running import run_plate, service_headway_plate
from railnomo.draw.handout.service.findings import findings
from railnomo.draw.handout.service.pages import typeset_service_handout
from railnomo.inputs.line.file import LineOptions, read_line
from railnomo.inputs.service.file import read_service
from railnomo.paper import PAPERS
from railnomo.rail.running.journey import line_journey
from railnomo.rail.running.study import study_service
from railnomo.readback.ink import page_inks
from railnomo.readback.legibility import page_faults


def bundled(**options):
    return read_service("nnk-nr", read_line("nnk-nr", LineOptions(**options)).line).service


def crowded():
    line = random_line(2, 500, long_name)
    stopper = {"stops": "all", "dwell_s": 45, "start": "rest"}
    trains = {
        f"Regional express of the western line {n}": PLAIN | {"speed_kmh": 60 + 9.1 * n} | stopper
        for n in range(9)
    }
    tables = random_service(random.Random(4), line)
    return service_of(line, **tables, trains=trains, note="Made up, like all of it. " * 8)


HARD_CASES = {
    "bundled": (bundled, "a4"),
    "thai, the other way": (lambda: bundled(name_column="thai", reverse=True), "letter"),
    "one block, one train": (lambda: service_of(line_of([0.09]), trains={"unit": PLAIN}), "a3"),
    "chinese": (lambda: service_of(random_line(1, 31, chinese_name), {"speed_kmh": 200}), "a4"),
    "3,000 km, nine trains, long names": (crowded, "letter"),
}


def study_of(service):
    passages = {name: service.passage(train) for name, train in service.trains.items()}
    return study_service(service, passages, None, 24, 1)


def text_of(pdf):
    with pypdfium2.PdfDocument(pdf) as document:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in document]


@pytest.mark.parametrize("name", HARD_CASES)
def test_a_hard_service_still_makes_six_legible_pages(name):
    service, paper = HARD_CASES[name]
    inks = page_inks(typeset_service_handout(study_of(service()), None, paper))
    assert [ink.size_mm for ink in inks] == [pytest.approx(PAPERS[paper], abs=0.01)] * 6
    assert [list(page_faults(ink)) for ink in inks] == [[]] * 6


@pytest.mark.parametrize("name", HARD_CASES)
def test_each_diagram_is_one_legible_page(name):
    service = HARD_CASES[name][0]()
    headway = study_of(service).asked.headway
    for plate in (
        service_headway_plate(service, headway),
        run_plate(service, headway.leader, line_journey(service, headway.leader)),
    ):
        (ink,) = page_inks(render_plate(plate))
        assert list(page_faults(ink)) == []


def test_a_chart_goes_in_as_page_4():
    stream = io.BytesIO()
    with pypdfium2.PdfDocument.new() as document:
        document.new_page(595, 842)
        document.save(stream)
    pages = text_of(typeset_service_handout(study_of(bundled()), stream.getvalue(), "a4"))
    assert [bool(page) for page in pages] == [True] * 3 + [False] + [True] * 3


def test_the_findings_have_the_commands_figures_and_the_best_post():
    study = study_of(bundled())
    words = " ".join(" ".join(finding) for finding in findings(study))
    for figure in ("express 23.12 min behind local", "10.47 min", "120 trains", "km 262.203"):
        assert figure in words
    assert study.asked.signal.after_min == pytest.approx(study.asked.headway.blocks_min[5])


def test_the_drawn_path_lies_on_the_run_and_shows_its_dwell():
    run = headway_of(service_of(line_of([2, 2]), {"stops": ["S1"], "dwell_s": 60})).passages[0].run
    points = path_points(run, 0, 4000)
    assert len(points) > 40
    for place_m, time_s, _ in points:
        assert run.reaches_s(place_m) - 1e-6 <= time_s <= run.passes_s(place_m) + 1e-6
    assert [time_s for _, time_s, speed in points if speed == 0] == pytest.approx([119.5, 179.5])


def test_the_command_and_the_api_write_the_same_handout(tmp_path):
    words = "handout nnk-nr --service nnk-nr --leader freight --follower local --json -o"
    result = CliRunner().invoke(cli, [*words.split(), str(tmp_path / "a.pdf")])
    found = json.loads(result.stdout)
    assert (found["leader"], found["critical_block"], found["best_signal"]["block"]) == (
        "freight",
        5,
        5,
    )
    again = railnomo.service_handout(
        "nnk-nr", "nnk-nr", tmp_path / "b.pdf", leader="freight", follower="local"
    )
    assert again.read_bytes() == (tmp_path / "a.pdf").read_bytes()
    pages = text_of(again.read_bytes())
    assert "Illustrative figures" in pages[0]
    assert "Real running: local behind freight" in pages[3]
    with pytest.raises(railnomo.InputError, match="Give both"):
        railnomo.service_handout("nnk-nr", "nnk-nr", tmp_path / "c.pdf", leader="local")
