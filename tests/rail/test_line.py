import pytest

from railnomo.rail.line import Line, speed_limit_warning

PLAIN = ("A – C", ("A", "B", "C"), (0, 4, 10))


@pytest.mark.parametrize(
    ("own_posts", "own_km"), [((), 7), ((82.15, 86.15, 92.15), 89.15), ((6, 2, -4), -1)]
)
def test_a_distance_and_its_own_post_give_each_other(own_posts, own_km):
    line = Line(*PLAIN, own_posts)
    assert (line.own_km(7), line.distance_km(own_km)) == (own_km, 7)


def test_a_line_from_a_file_equals_one_made_of_its_first_three_fields():
    assert Line(*PLAIN, (5, 9, 15), (40, None), (1, 2)) == Line(*PLAIN)


def test_a_limit_below_the_fastest_train_is_warned_of():
    line = Line(*PLAIN, limits_kmh=(None, 70))
    assert "below 80 km/h in 1 of 2 blocks, down to 70 km/h in block 2 (B – C)" in (
        speed_limit_warning(line, 60, 80)
    )
    assert speed_limit_warning(line, 60, 70) is None
    assert speed_limit_warning(Line(*PLAIN), 300) is None
