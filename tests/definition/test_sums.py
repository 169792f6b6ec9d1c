"""What a definition may ask of its reader on paper, and of a scale's start."""

import tomllib

import pytest

from railnomo.chart.problem import prepare
from railnomo.definition.catalogue import definition_path, open_definition
from railnomo.definition.fitting import fitted
from railnomo.definition.loader import load_definition
from railnomo.errors import InputError

MODEL1 = definition_path("model1").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("sound", "faulty", "place", "cure"),
    [
        ('"train_m / 1000", "sign', '"train_m / 3.6", "sign', "blocks[4].terms", "ruler line"),
        ('"train_m / 1000", "sign', '"12 * train_m", "sign', "blocks[4].terms", "under 10"),
        ('"train_m / 1000", "sign', '"train_m * fixed_min", "sign', "blocks[4].terms", "too hard"),
        ('"running_min", "fixed_min"', '"running_min"', "blocks[6].terms", "2 to 4"),
        ('"follower_kmh", "-leader_kmh"', '"follower_kmh", "leader_kmh"', "unsigned", "plain diff"),
        ('note = "Add Gain', '# "Add Gain', "blocks[4].note", "when to add"),
        ('gives = "run_km"', 'gives = "2 * run_km"', "blocks[2].gives", "by itself"),
        ("usual = [2, 12]", "usual = [2, 120]", "block_km.usual", "within the range"),
        ('start = "block_km"', 'start = "blok_km"', "lead_km.start", "block_km"),
        ('round = "up"', 'round = "down"', ".start", "unsafe side"),
        ('round = "up"', 'round = "nearest"', ".start", "needs a safe side"),
        ('zero = "gain_km"', 'zero = "gap_kmh"', "shortcut.zero", "no sum adds"),
        ('"leader_kmh == follower_kmh"', '"leader_kmh < follower_kmh"', "shortcut", "not 0"),
    ],
)
def test_a_fault_is_named_with_its_cure(sound, faulty, place, cure):
    assert MODEL1.count(sound) == 1
    with pytest.raises(InputError) as raised:
        prepare(load_definition(tomllib.loads(MODEL1.replace(sound, faulty)), "my", "my.toml"))
    assert place in str(raised.value).partition(": ")[2].partition(": ")[0]
    assert cure in str(raised.value)


@pytest.mark.parametrize(
    ("ends", "usual"), [((60, 150), (60, 140)), ((160, 350), (160, 350)), ((40, 160), (50, 140))]
)
def test_a_new_range_keeps_the_usual_speeds_unless_it_is_for_another_railway(ends, usual):
    definition = fitted(open_definition("model2"), {"leader_kmh": ends}, {}, None)
    assert definition.usual["leader_kmh"] == usual


def test_a_start_moves_down_with_a_narrow_range():
    short = {"block_km": (0.2, 1), "distance_km": (0.2, 4)}
    starts = prepare(fitted(open_definition("model1"), short, {}, None)).starts
    assert (starts["lead_km"], starts["run_km"]) == (0.2, 0.1)
