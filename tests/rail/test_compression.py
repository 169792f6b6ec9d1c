import random
from itertools import permutations

import pytest
from made_lines import random_line

from railnomo.errors import InputError
from railnomo.inputs.line.file import read_line
from railnomo.rail.compression import MOST_KINDS, compress
from railnomo.rail.headway import minimum_headway
from railnomo.rail.train import Train


def cycle_min(line, trains):
    return sum(
        minimum_headway(line, ahead.speed_kmh, behind.speed_kmh, ahead.length_m).headway_min
        for ahead, behind in zip(trains, [*trains[1:], trains[0]], strict=True)
    )


def test_grouping_alternating_trains_leaves_one_change_of_speed_each_way():
    trains = [Train(f"no. {index}", (60, 100)[index % 2], 400) for index in range(6)]
    found = compress(read_line("nnk-nr").line, trains, hours=2)
    assert [kind.names for kind in found.kinds] == [
        ("no. 0", "no. 2", "no. 4"),
        ("no. 1", "no. 3", "no. 5"),
    ]
    assert found.matrix_min == (pytest.approx((10.69, 23.778)), pytest.approx((5.052, 7.014)))
    assert found.compressed_share == pytest.approx(3 * 28.83 / 120)
    assert found.grouped_share == pytest.approx((28.83 + 2 * 10.69 + 2 * 7.014) / 120)


def test_the_groups_run_in_the_best_of_all_their_orders():
    for seed in range(25):
        chance, line = random.Random(seed), random_line(seed, blocks=6)
        kinds = [Train("", chance.randrange(60, 100, 5), 100 * (index + 1)) for index in range(5)]
        trains = kinds + chance.choices(kinds, k=3)
        found = compress(line, trains)
        assert found.compressed_min == pytest.approx(cycle_min(line, trains))
        best_min = min(
            cycle_min(line, sorted(trains, key=[kinds[0], *order].index))
            for order in permutations(kinds[1:])
        )
        assert found.grouped_min == pytest.approx(best_min)


def test_one_train_occupies_its_own_headway():
    found = compress(read_line("nnk-nr").line, [Train("only", 60, 400)])
    assert found.compressed_min == found.grouped_min == pytest.approx(10.69)


@pytest.mark.parametrize(
    ("trains", "words"),
    [
        ([], "no trains"),
        ([Train("still", 0, 400)], "speed of 'still'"),
        ([Train("", 50 + index, 400) for index in range(MOST_KINDS + 1)], "same speed and length"),
    ],
)
def test_trains_that_cannot_be_compressed_are_refused(trains, words):
    with pytest.raises(InputError, match=words):
        compress(random_line(1), trains)
