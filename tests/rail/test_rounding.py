from railnomo.rail.rounding import minutes_and_seconds, rounded_down, rounded_up


def test_headways_round_up_and_capacities_down():
    assert (rounded_up(8.2201), rounded_down(99.899)) == ("8.23", "99.89")
    assert minutes_and_seconds(5.999) == "6 min 0 s"


def test_float_noise_does_not_move_the_last_digit():
    assert rounded_up(0.1 + 0.2) == rounded_down(0.7 - 0.4) == "0.30"


def test_a_figure_just_below_zero_has_no_minus_sign():
    assert rounded_up(-0.001) == "0.00"
