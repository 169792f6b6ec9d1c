import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railnomo.tables.numbers import parse_number
from railnomo.tables.quantities import length_units, speed_unit


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("5.52", 5.52),
        ("5,52", 5.52),
        ("0,123", 0.123),
        ("1234.567", 1234.567),
        (".5", 0.5),
        ("−3", -3),
        ("5.52E+00", 5.52),
        ("๒๑๘.๒๗", 218.27),
        ("１２．５", 12.5),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1 234,5", 1234.5),
        ("1'234", 1234),
        ("1.234.567", 1234567),
        ("12,34,567", 1234567),
    ],
)
def test_a_number_that_reads_one_way_does_so_under_either_mark(text, value):
    number = parse_number(text)
    assert (number.value("."), number.value(","), number.ambiguous) == (value, value, False)


def test_three_digits_after_a_lone_mark_read_two_ways():
    number = parse_number("1,234")
    assert (number.value("."), number.value(","), number.ambiguous) == (1234, 1.234, True)


@pytest.mark.parametrize(
    "text",
    ["", ".", "-", "nan", "inf", "1e999", "1_000", "1.2.3", "12 34", "5²", "½", "0x10", "5%"],
)
def test_what_is_not_one_finite_number_is_not_read(text):
    assert parse_number(text) is None


@settings(max_examples=100, derandomize=True, database=None, deadline=None)
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_float_comes_back_with_either_decimal_mark(value):
    assert parse_number(repr(value)).value(".") == value
    assert parse_number(repr(value).replace(".", ",")).value(",") == value


@pytest.mark.parametrize(
    ("title", "units"),
    [
        ("Distance [MILES]", ["mi"]),
        ("Km post (m)", ["m"]),
        ("dist_ft", ["ft"]),
        ("กิโลเมตร", ["km"]),
        ("ระยะ (ม.)", ["m"]),
        ("Distance from Milan", []),
    ],
)
def test_a_title_gives_its_unit_of_length(title, units):
    assert length_units(title) == units


@pytest.mark.parametrize(
    ("title", "unit"),
    [("v_kmh", "km/h"), ("speedMph", "mph"), ("Speed (m/s)", "m/s"), ("Length (km)", None)],
)
def test_a_title_gives_its_unit_of_speed(title, unit):
    assert speed_unit(title) == unit
