"""The running chart: read off its ink against trains run one by one, and caught when spoilt."""

import itertools
import json
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from click.testing import CliRunner
from made_lines import line_of, random_line
from made_services import service_of
from sheets import Draft

import railnomo
from railnomo.cli.main import cli
from railnomo.definition.catalogue import RUNNING, open_definition
from railnomo.definition.fitting import fitted
from railnomo.definition.trains import with_trains
from railnomo.errors import InputError
from railnomo.inputs.line.file import LineOptions, read_line
from railnomo.inputs.service.file import read_service
from railnomo.jobs import contours, running
from railnomo.jobs.failure import UndrawableError
from railnomo.rail.running.headways import pair_headway
from railnomo.rail.running.pair import TrainPair
from railnomo.readback.reading import read_case
from railnomo.readback.sweep import read_cases
from railnomo.readback.verdict import judge

PAIR = ["--line", "nnk-nr", "--service", "nnk-nr", "--leader", "local", "--follower", "express"]
TIMES = {"setup_s": 12, "sighting_s": 12, "release_s": 6, "overlap_m": 200}


def bundled(leader, follower, **options):
    service = read_service("nnk-nr", read_line("nnk-nr", LineOptions(**options)).line).service
    return TrainPair(service, service.train(leader), service.train(follower))


def made(line, *trains, **tables):
    service = service_of(line, *trains, signalling=TIMES, **tables)
    return TrainPair(service, service.train("leader"), service.train("follower"))


def limited():
    limits = [{"from_km": 0, "to_km": 30, "kmh": 100}, {"from_km": 14, "to_km": 16, "kmh": 60}]
    return made(line_of([4, 6, 7.5, 5, 3, 4.5]), limits=limits)


def sluggish():
    """These never reach their top speeds in the first block, which flattens it with no limit."""
    freight = {"length_m": 700, "accel_ms2": 0.1, "brake_ms2": 0.25, "start": "rest"}
    return made(line_of([1.2, 1.5, 1.1, 1.7, 2, 1.3]), freight, freight)


PAIRS = {
    "bundled": lambda: bundled("local", "express"),
    "thai, the other way": lambda: bundled("local", "express", name_column="thai", reverse=True),
    "limited": limited,
    "sluggish": sluggish,
    "long": lambda: made(random_line(3, 40), {"speed_kmh": 110}, {"speed_kmh": 120}),
}


def chart_of(pair):
    return with_trains(open_definition(RUNNING), pair)


@cache
def proved(name):
    pair = PAIRS[name]()
    return pair, running.widest_proved(chart_of(pair), "a4", pair.service.line)


def faults(draft):
    return " ".join(judge(draft.printed()).faults)


def renamed(name, changes):
    """Return the draft of a sheet with some of its texts changed, those on the axes excepted."""
    draft = Draft(proved=proved(name)[1])
    left, _, _, foot = draft.good.contours["headway_min"].field.box_mm
    labels = [
        label
        for label in draft.labels
        if label[0] in changes and label[1] > left and not foot < label[2] < foot + 7
    ]
    assert {label[0] for label in labels} == {*changes}
    for label in labels:
        label[0] = changes[label[0]]
    return draft


@pytest.mark.parametrize("name", PAIRS)
def test_441_pairs_read_within_2_percent_and_never_a_tenth_of_a_minute_short(name):
    pair, sheet = proved(name)[0], proved(name)[1].printed
    service, ranges = pair.service, sheet.manifest.definition.ranges
    # Spaced by ratio, so these are not the pairs that the build itself proves.
    speeds = [np.geomspace(*ends, 21).tolist() for ends in ranges.values()]
    runs = [
        [(train.at_top_speed(kmh), service.passage(train.at_top_speed(kmh))) for kmh in own]
        for train, own in zip((pair.leader, pair.follower), speeds, strict=True)
    ]
    exact = np.array(
        [
            pair_headway(service, *zip(*both, strict=True)).headway_min
            for both in itertools.product(*runs)
        ]
    )
    cases = dict(zip(ranges, np.array([*itertools.product(*speeds)]).T, strict=True))
    errors = read_cases(sheet.nomogram, cases).reading - exact
    assert len(errors) == 441
    assert np.abs(errors / exact).max() <= 0.02
    assert errors.min() >= -0.1


@pytest.mark.parametrize("name", ["limited", "sluggish"])
def test_a_flat_part_has_its_headway_printed_and_its_edge_explained(name):
    pair, sheet = proved(name)[0], proved(name)[1].printed
    words = " ".join(text.text for text in sheet.ink.texts)
    exact = pair.asked_min(np.array([145.0]), np.array([115.0])).max()
    printed = [float(figure) for figure in re.findall(r"([\d.]+) throughout", words)]
    assert any(0 <= figure - exact < 0.01 * exact for figure in printed)
    assert "a train gains less, or nothing" in words


@pytest.mark.parametrize(
    ("speeds", "block"), [((60, 120), "7: Phu Khao"), ((100, 70), "5: Kut"), ((130, 55), "1: Nong")]
)
def test_the_critical_block_is_read_from_its_region(speeds, block):
    case = dict(zip(("leader_kmh", "follower_kmh"), speeds, strict=True))
    assert read_case(proved("bundled")[1].printed, case).band.startswith(block)


@pytest.mark.parametrize(
    ("name", "changes", "fault"),
    [
        ("bundled", {"23": "22"}, "the contour of 22 lies on"),
        ("bundled", {"6.4": "6.2"}, "the contour of 6.2 lies on"),
        ("bundled", {"Block 5": "Block 4"}, "block 4 is named at"),
        ("bundled", {"Block 5": "Block 7", "Block 7": "Block 5"}, "but 7 is critical"),
        ("bundled", {"Block 1": "Block 9"}, "no block of the line is named"),
        ("bundled", {"B5": "B6"}, "B5"),
    ],
)
def test_a_spoilt_sheet_is_caught(name, changes, fault):
    assert fault in faults(renamed(name, changes))


def test_a_flat_part_that_is_printed_short_is_caught():
    labels = Draft(proved=proved("limited")[1]).labels
    text = next(label[0] for label in labels if label[0].endswith("throughout"))
    short = f"{float(text.split()[0]) - 0.15:.2f} throughout"
    assert "but the trains need" in faults(renamed("limited", {text: short}))


def test_the_sheet_is_held_to_the_trains_that_it_carries():
    draft = Draft(proved=proved("bundled")[1])
    assert not faults(draft)
    draft.manifest["definition"]["service"]["signalling"]["setup_s"] += 20
    assert "but the trains need" in faults(draft)


def test_a_long_line_gets_speeds_about_its_trains_own():
    assert list(chart_of(PAIRS["bundled"]()).ranges.values()) == [(50, 150)] * 2
    (low, high), _ = chart_of(PAIRS["long"]()).ranges.values()
    assert 80 < low < 110 < high < 140


def test_narrower_speeds_are_tried_unless_the_user_chose_them(monkeypatch):
    def only_narrow(definition, *_):
        if definition.ranges["follower_kmh"] == (50, 150):
            raise UndrawableError("too wide")
        return definition.ranges

    monkeypatch.setattr(running, "proved_sheet", only_narrow)
    pair = PAIRS["bundled"]()
    chart, line = chart_of(pair), pair.service.line
    assert running.widest_proved(fitted(chart, {}, {}, line), "a4", line) == chart.narrower[0]
    with pytest.raises(UndrawableError):
        running.widest_proved(fitted(chart, {"follower_kmh": (50, 150)}, {}, line), "a4", line)


def test_a_short_spot_that_the_proofs_cases_miss_is_not_drawn(monkeypatch):
    pair, good = proved("bundled")
    field = good.sheet.exact.loci["headway_min"]
    values = field.values.copy()
    values[60:62, 60:62] -= 0.4
    loci = {**good.sheet.exact.loci, "headway_min": replace(field, values=values)}
    dented = replace(good.sheet, exact=replace(good.sheet.exact, loci=loci))

    sheets = iter([dented, good.sheet])
    monkeypatch.setattr(contours, "compose_contours", lambda *_: next(sheets))
    assert next(contours.contour_sheets(good.problem, None)) is good.sheet

    monkeypatch.setattr(contours, "compose_contours", lambda *_: dented)
    with pytest.raises(UndrawableError, match=r"they read 0\.\d+ min short"):
        running.widest_proved(chart_of(pair), "a4", pair.service.line)


def test_a_headway_that_never_changes_is_given_instead_of_a_chart():
    pair = limited()
    chart = fitted(chart_of(pair), dict.fromkeys(chart_of(pair).ranges, (110, 150)), {}, None)
    with pytest.raises(InputError, match=r"the headway is about [\d.]+ min at all of these speeds"):
        running.widest_proved(chart, "a4", pair.service.line)


def test_the_commands_and_the_api_agree_with_headway(tmp_path):
    def run(*words):
        result = CliRunner().invoke(cli, [*map(str, words), "--json"])
        assert result.exit_code == 0, result.stderr
        return json.loads(result.stdout)

    trains = {"line": "nnk-nr", "service": "nnk-nr", "leader": "local", "follower": "express"}
    railnomo.build("running", output=tmp_path, formats=["pdf", "html", "pynomo"], **trains)
    compile((tmp_path / "running.py").read_text(encoding="utf-8"), "running.py", "exec")
    assert "express behind local" in (tmp_path / "running.html").read_text(encoding="utf-8")
    exact = run("headway", *PAIR[1:], "--leader-kmh", 83, "--follower-kmh", 77)["headway_min"]
    case, sheet = ("leader_kmh=83", "follower_kmh=77"), tmp_path / "running.pdf"
    assert run("calc", "running", *PAIR, *case)["result"] == pytest.approx(exact)
    found = run("read", sheet, *case)
    assert found["reading"] == pytest.approx(exact, abs=0.03)
    assert exact < found["safe"] < exact + 0.35
    backwards = run("read", sheet, case[0], f"headway_min={exact}")
    assert backwards["reading"] == pytest.approx(77, abs=0.2)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["running"], "Give --line, --service, --leader and --follower"),
        (["running", *PAIR[:4]], "Say which train with --leader"),
        (["running", *PAIR[:7], "expres"], "Did you mean 'express'?"),
        (["running", *PAIR, "--range", "headway_min=5:20"], "headway_min takes no range"),
        (["model2", *PAIR[2:]], "model2 cannot use a service"),
    ],
)
def test_a_wrong_request_says_what_to_give(tmp_path, words, message):
    result = CliRunner().invoke(cli, ["build", *words, "-o", str(tmp_path)])
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert message in result.stderr
