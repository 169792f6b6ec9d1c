import math

import pytest
from made_services import PATH, STOCK

import railnomo
from railnomo.inputs.service.stock import read_stock

G = 9.80665
BOMB = "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12)
)


@pytest.fixture
def run(tmp_path):
    def run(path=PATH, stock=STOCK, **options):
        (tmp_path / "path.yaml").write_text(path, encoding="utf-8")
        (tmp_path / "stock.yaml").write_text(stock, encoding="utf-8")
        return railnomo.run_path(tmp_path / "path.yaml", tmp_path / "stock.yaml", **options)

    return run


def accel_ms2(speed, permille, passenger=False):
    """The made-up train's acceleration, written out from the model's formulas."""
    kmh = 3.6 * speed
    effort = 150_000 - 1000 * kmh if kmh < 30 else 120_000 - 90_000 * (kmh - 30) / 70
    unit = G * (2.5 * 60 + 1.5 * 20 + 6 * 80 * ((kmh + 15) / 100) ** 2)
    cars = G * 600 * (1.4 + 4 * (kmh / 100) ** 2)
    if passenger:
        cars = G * 600 * (1.4 + 0.7 * kmh / 100 + 4 * ((kmh + 15) / 100) ** 2)
    rotation = (80 * 1.09 + 180 * 1.03) / 260
    return (effort - unit - cars - 680 * G * permille) / (680_000 * rotation)


@pytest.mark.parametrize("passenger", [False, True])
def test_the_forces_are_those_of_the_model(tmp_path, passenger):
    kind = "passenger\n    rolling_resistance: 0.7" if passenger else "freight"
    (tmp_path / "stock.yaml").write_text(STOCK.replace("freight", kind))
    train = read_stock(tmp_path / "stock.yaml", None, "").performance
    assert (train.speed_kmh, train.length_m) == (90, 200)
    assert train.brake_ms2 == (0.375 if passenger else 0.225)
    for speed, permille in ((0, 0), (5, 10), (22, -4)):
        assert train.traction.accel_ms2(speed, permille) == pytest.approx(
            accel_ms2(speed, permille, passenger)
        )


def test_the_running_time_is_that_of_small_steps_in_time(run):
    time, place, speed, step = 0.0, 1000.0, 0.0, 0.005
    while speed > 0 or not time:
        permille = 12 if 2000 <= place < 3000 else -8 if 3000 <= place < 3500 else 0
        most = min(25, math.sqrt(max(2 * 0.225 * (7000 - place), 0)))
        if place < 3700:
            most = min(most, math.sqrt((50 / 3.6) ** 2 + 2 * 0.225 * max(3000 - place, 0)))
        speed = min(speed + accel_ms2(speed, permille) * step, most)
        time, place = time + step, place + speed * step
    assert run().running_s == pytest.approx(time, abs=0.1)


def test_points_of_interest_are_timed_at_the_front_or_the_rear(run):
    found = run()
    names = [timing.name for timing in found.stations]
    assert names == ["Start", "bridge (rear)", "summit", "buffer (rear)", "End"]
    assert [timing.km for timing in found.stations] == [1, 2, 3, 6.95, 7]
    assert found.stations[1].arrive_s == found.run.reaches_s(1200)
    assert found.stations[3].arrive_s is None


def test_sections_of_one_metre_change_nothing(run):
    rows = "".join(f"      - [{station}, 120, 0]\n" for station in range(1000, 2000))
    cut = PATH.replace("      - [1000, 120, 0]\n", rows)
    assert run(cut).running_s == pytest.approx(run().running_s, abs=1e-6)


def test_two_locomotives_pull_harder_and_an_alias_is_followed(run):
    double = STOCK.replace("[loco, wagon, wagon, wagon]", "[&one loco, *one, wagon, wagon, wagon]")
    assert run(stock=double).running_s < run().running_s - 20


def test_an_effort_that_ends_abruptly_holds_the_train_at_that_speed(run):
    abrupt = STOCK.replace("[100, 3e4]", "[30.01, 0]")
    level = PATH.replace(", 12]", ", 0]").replace(", -8]", ", 0]")
    assert run(level, abrupt).highest_kmh == pytest.approx(30, abs=0.5)


def test_a_stall_is_placed_in_the_paths_own_stations(run):
    with pytest.raises(railnomo.InputError, match=r"'Test goods' stalls at km 2\.\d+, on a grad"):
        run(PATH.replace("120, 12]", "120, 60]"))


def test_one_of_several_trains_is_chosen_by_its_id(run):
    two = STOCK.replace("vehicles:", "  - {id: light, formation: [loco]}\nvehicles:")
    assert run(stock=two, train="light").running_s < run().running_s
    with pytest.raises(railnomo.InputError, match=r"'goods' and 'light'. Choose one with --train"):
        run(stock=two)


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        ("stock", "2022.05", "2024.07", "schema_version: is '2024.07', and railnomo reads 2022.05"),
        ("path", "2022.05", "2021.01", "schema_version"),
        ("stock", STOCK, PATH, "Give a rolling-stock file here"),
        ("stock", STOCK, "", "holds 0 YAML documents"),
        ("stock", STOCK, "- 1", "not a railtoolkit rolling-stock file"),
        ("stock", STOCK, BOMB, "over 500,000 values"),
        ("stock", STOCK, "[" * 50, "nested more than 20 deep"),
        ("stock", STOCK, "#" * 5_000_001, "over 5,000 kB"),
        ("stock", STOCK, "a: &a [*a]", "no anchor before it"),
        ("stock", "mass: 80", "mass: !!python/name:math.pi", "line 14: the tag"),
        ("stock", "mass: 80", "mass: 80\n    mass: 8", "line 15: 'mass' is given twice"),
        ("stock", "    mass: 80", "\tmass: 80", "not valid YAML: line 14"),
        ("stock", "mass: 80", "mass: 80000", "vehicles[1].mass: 80000.0 is out of range"),
        ("stock", "mass_traction: 60", "mass_traction: 90", "mass_traction"),
        ("stock", "load_limit", "load", "vehicles[2].load: unknown key"),
        ("stock", "speed_limit: 100", "a_braking: 0.4", "from -5 to -0.01"),
        ("stock", "[loco, ", "[", "nothing pulls it"),
        ("stock", "[loco, ", "[loko, ", "no vehicle 'loko'. Did you mean 'loco'"),
        ("stock", "id: wagon", "id: loco", "'loco' is used twice"),
        ("stock", "traction unit", "freight", "a freight vehicle does not pull"),
        ("stock", "[0, 150000]", "[0, 150]", "cannot start even on the level"),
        ("stock", "[30, 120000]", "[0, 120000]", "tractive_effort[2]: list the speeds in rising"),
        ("stock", "3e4", ".nan", "tractive_effort[3]: its force must be a number"),
        ("path", "[2000, 120, 12]", "[1000, 120, 12]", "sections[2]: station 1000 m is not beyond"),
        ("path", "[2000, 120, 12]", "[2000, 0, 12]", "characteristic_sections[2]: speed"),
        ("path", "[2000, 120, 12]", "[2000, 120]", "write it as [station, speed, resistance]"),
        ("path", "3000, summit", "9000, summit", "points_of_interest[1]: station"),
        ("path", "front", "middle", "front or rear"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_input_is_refused_by_its_place(run, file, old, new, said):
    text = {"path": PATH, "stock": STOCK}[file]
    assert old in text
    with pytest.raises(railnomo.InputError, match=f"{file}.yaml") as refusal:
        run(**{file: text.replace(old, new, 1)})
    assert said in str(refusal.value)
