import math
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from made_lines import line_of
from made_services import service_of

from railnomo.errors import InputError
from railnomo.inputs.line.file import LineOptions, read_line
from railnomo.inputs.service.file import read_service
from railnomo.rail.running.blocking import Signalling
from railnomo.rail.running.driving import Halt

STORED = Path(__file__).with_name("format1")
TEXT = (STORED / "service.toml").read_text(encoding="utf-8")
LINE = read_line("nnk-nr").line
STOPS = '["Sikhiu", { at = "Kut Chik", dwell_s = 120 }, { km = 250.1 }]'
SECOND_GRADIENT = "[[gradients]]\nfrom_km = 232\nto_km = 233\npermille = 1\n[trains.local]"


@pytest.fixture
def changed(tmp_path):
    def read(old, new, line=LINE):
        assert old in TEXT
        shutil.copy(STORED / "goods.yaml", tmp_path)
        (tmp_path / "service.toml").write_text(TEXT.replace(old, new, 1), encoding="utf-8")
        return read_service(tmp_path / "service.toml", line)

    return read


def test_a_stored_service_of_format_1_opens_whole():
    service = read_service(STORED / "service.toml", LINE).service
    local, goods = service.train("LOCAL"), service.train("goods")
    assert service.signalling == Signalling(1000, 30, 10, 5, 100)
    assert (service.order, service.note) == (("local", "goods", "local"), "Made up.")
    assert local.start_m == -20
    assert local.halts == (Halt(5500, 60, 1), Halt(22860, 120, 4), Halt(31830, 60))
    assert (goods.speed_kmh, goods.most_kmh, goods.performance.brake_ms2) == (80, 90, 0.3)
    assert list(service.profile.limits_kmh.stretches())[1] == (24730, 26730, 40)
    assert list(service.profile.gradients_permille.stretches())[1] == (11730, 14230, 8)


def test_the_defaults_are_those_documented(changed):
    times = "approach = 1000\nsetup_s = 30\nsighting_s = 10\nrelease_s = 5\noverlap_m = 100"
    assert changed(times, "").service.signalling == Signalling("braking", 12, 12, 6, 200)
    assert changed('order = ["local", "goods", "local"]', "").service.order == ("local", "goods")


def test_the_other_way_a_rise_is_a_fall_and_the_stops_come_in_running_order(changed):
    read = changed("", "", read_line("nnk-nr", LineOptions(reverse=True)).line)
    assert list(read.service.profile.gradients_permille.stretches())[1] == (31150, 33650, -8)
    assert [halt.place_m for halt in read.service.train("local").halts] == [13550, 22480, 39840]
    assert "the sign is turned in gradients[1]" in " ".join(read.understood)


def test_the_line_files_limits_and_gradients_lie_under_the_services():
    line = replace(line_of([2, 2]), limits_kmh=(60, None), gradients_permille=(5, -5))
    profile = service_of(
        line,
        limits=[{"from_km": 1, "to_km": 3, "kmh": 80}],
        gradients=[{"from_km": 1, "to_km": 3, "permille": 0}],
    ).profile
    places_m = (500, 1500, 2500, 3500)
    assert [profile.limits_kmh.at(place) for place in places_m] == [60, 60, 80, math.inf]
    assert [profile.gradients_permille.at(place) for place in places_m] == [5, 0, 0, -5]


def test_the_line_files_columns_are_reported(changed):
    line = replace(LINE, limits_kmh=(90,) * 7, gradients_permille=(1, *(None,) * 6))
    told = " ".join(changed("", "", line).understood)
    assert "line file's speed limits in 7 blocks" in told
    assert "line file's gradients in 1 block" in told


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (STOPS, "[]", "trains.local.dwell_s: not used, since it has no stops"),
        (STOPS, "[{ km = 250, dwell_s = 5 }]", "dwell_s: not used, since every stop has its own"),
        ("brake_ms2 = 0.3", "stop_short_m = 5", "trains.goods.stop_short_m: not used"),
        ('"Sikhiu"', '"Nong Nam Khun"', "stops[1]: not used, since its clock starts"),
        ("to_km = 245.0", "to_km = 300", "Cut at the end of the line: limits[1]"),
    ],
)
def test_what_goes_unused_is_said(changed, old, new, said):
    assert said in " ".join(changed(old, new).understood)


def test_on_a_stretch_of_the_line_the_limits_and_stops_elsewhere_are_left_out(changed):
    part = read_line("nnk-nr", LineOptions(end="Sung Noen")).line
    read = changed("", "", part)
    for place in ("limits[1]", "trains.local.stops[2]", "trains.local.stops[3]"):
        assert f"off this stretch of the line: {place}" in " ".join(read.understood)
    assert read.service.train("local").halts == (Halt(5500, 60, 1),)
    with pytest.raises(InputError, match="no station 'Kut Chick'"):
        changed("Kut Chik", "Kut Chick", part)


@pytest.mark.parametrize(
    ("text", "from_km", "to_km"),
    [("Station,km\nA,20\nB,16\nC,10", 15, 13), ("From,To,Length\nA,B,4\nB,C,6", 5, 7)],
    ids=["falling posts", "lengths"],
)
def test_a_place_stays_where_it_is_whichever_stretch_is_run(tmp_path, text, from_km, to_km):
    (tmp_path / "line.csv").write_text(text)

    def slope(**options):
        line = read_line(tmp_path / "line.csv", LineOptions(**options)).line
        gradients = [{"from_km": from_km, "to_km": to_km, "permille": 8}]
        return list(service_of(line, gradients=gradients).profile.gradients_permille.stretches())[1]

    assert slope() == (5000, 7000, 8)
    assert slope(reverse=True) == (3000, 5000, -8)
    assert slope(start="B") == (1000, 3000, 8)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("format = 1", "", "format: missing"),
        ("format = 1", "format = 2\nnew_key = 1", "Upgrade railnomo"),
        ("[signalling]", "[signaling]", "Did you mean 'signalling'"),
        ("accel_ms2", "accel", "trains.local.accel: unknown key. Did you mean 'accel_ms2'"),
        ("accel_ms2 = 0.6", "", "trains.local.accel_ms2: missing"),
        ("accel_ms2 = 0.6", "order = []", "trains.local.order: is for the whole service"),
        ("accel_ms2 = 0.6", "accel_ms2 = 0", "accel_ms2: 0.0 is out of range"),
        ("brake_ms2 = 0.6", "brake_ms2 = 60", "brake_ms2: 60.0 is out of range"),
        ("brake_ms2 = 0.6", "brake_ms2 = -0.6", "from 0.01 to 5"),
        ("speed_kmh = 100", "speed_kmh = nan", "trains.local.speed_kmh"),
        ("length_m = 200", 'length_m = "200"', "trains.local.length_m"),
        ('"rest"', '"stand"', "trains.local.start"),
        ('"Sikhiu"', '"Sikiu"', "stops[1]: the line has no station 'Sikiu'. Did you mean 'Sikhiu'"),
        ('"Sikhiu"', '"Kut Chik"', "the stop at Kut Chik is given twice"),
        ('"Sikhiu"', "223.79", "stops[1]: write a name in quotes"),
        ("km = 250.1", "km = 31.8", "stops[3].km: 31.8 is off the line. The line runs from km 218"),
        ("km = 250.1", 'km = 250.1, at = "Sikhiu"', "stops[3]: give either"),
        ("km = 250.1", "km = 250.1, dwell = 5", "stops[3].dwell: unknown key"),
        (STOPS, '"some"', 'trains.local.stops: write "all"'),
        ("\ndwell_s = 60", "", "trains.local.dwell_s: missing"),
        ("dwell_s = 120", "dwell_s = -1", "stops[2].dwell_s"),
        ("stop_short_m = 20", "stop_short_m = 6000", "before Sikhiu is outside the block"),
        ("brake_ms2 = 0.3", 'stops = ["Nong Nam Khun"]', 'write start = "rest"'),
        ("approach = 1000", 'approach = "1000"', "give its metres, unquoted"),
        ("approach = 1000", "approach = true", "signalling.approach"),
        ("overlap_m = 100", "overlap_m = -100", "signalling.overlap_m"),
        ("[trains.local]", SECOND_GRADIENT, "gradients[2]: overlaps gradients[1] from km 232"),
        ("permille = 8", "permille = 800", "gradients[1].permille"),
        ("to_km = 245.0", "to_km = 242", "limits[1].to_km: 242 is not beyond"),
        ("243.0\nto_km = 245.0", "25\nto_km = 27", "limits[1]: km 25 to 27 is off the line"),
        ("kmh = 40", "kmh = 0", "limits[1].kmh"),
        ('"goods", "local"]', '"good"]', "order: there is no train 'good'. Did you mean 'goods'"),
        ('["local", "goods", "local"]', "[]", "order: has 0 trains"),
        ("brake_ms2 = 0.3", "accel_ms2 = 0.3", "goods.accel_ms2: does not go with stock"),
        ("speed_kmh = 80", "speed_kmh = 95", "above the stock's limit of 90 km/h"),
        ("goods.yaml", "absent.yaml", "trains.goods.stock: Cannot read"),
        ('stock_id = "goods"', 'stock_id = "fast"', "none has the id 'fast'"),
        ("[trains.goods]", '[trains."a\\u001b"]', "cannot name one"),
    ],
)
def test_bad_input_is_refused_by_its_key(changed, old, new, said):
    with pytest.raises(InputError, match=r"service\.toml") as refusal:
        changed(old, new)
    assert said in str(refusal.value)


def test_a_name_that_two_stations_share_must_be_given_by_post():
    with pytest.raises(InputError, match="2 stations are called 'Halt'"):
        service_of(line_of([1, 1], ["A", "Halt", "halt"].__getitem__), {"stops": ["Halt"]})
