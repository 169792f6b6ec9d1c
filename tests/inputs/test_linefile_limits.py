"""Speed limits and gradients in a line file's own columns."""

import pytest

import railnomo

FORMS = {
    "onward": "Station,km,Speed limit,Gradient (‰)|A,0,80,5|B,4,60,-10|C,9,100,2",
    "from the station before": "Station,km,Vmax,Grade %|A,0,,|B,4,80,0.5|C,9,60,-1",
    "falling posts": "Station,km,maxSpeed,slope_permille|A,9,80,5|B,5,60,-10|C,0,,",
    "blocks": "From,To,Length,Line speed (km/h),Gradient|A,B,4,80,1 in 200|B,C,5,60,1 in 100 F",
    "spans": "From,To,From km,To km,limit_kmh,Gradient (1 in N)|A,B,0,4,80,200|B,C,4,9,60,-100",
    "lengths before": "Station,Length,Speed,Slope (m/km)|A,0,30,0|B,4,80,5|C,5,60,-10",
    "lengths after": "Station,km to next,Speed,Gradient|A,4,80 km/h,0.5%|B,5,60,-10‰|C,,,",
    "decimal commas": "Bahnhof;km;Geschwindigkeit;Neigung (‰)|A;0;80;5,000|B;4;60;-10,0|C;9;;",
    "Thai": "สถานี,กม.,ความเร็ว (กม./ชม.),ความลาดชัน (‰)|A,0,80,5|B,4,60,-10|C,9,,",
}


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_each_block_gets_its_limit_and_its_gradient_in_the_running_direction(read, text):
    found = read(text)
    assert (found.line.limits_kmh, found.line.gradients_permille) == ((80, 60), (5, -10))
    assert "60 to 80 km/h" in " ".join(found.understood)
    assert "-10 to 5 permille" in " ".join(found.understood)
    back, part = read(text, reverse=True).line, read(text, start="C", end="B").line
    assert (back.limits_kmh, back.gradients_permille) == ((60, 80), (10, -5))
    assert (part.limits_kmh, part.gradients_permille) == ((60,), (10,))


@pytest.mark.parametrize(
    ("text", "options", "limits"),
    [
        ("Station,km,Speed (mph)|A,0,50|B,4,", {}, (80.4672,)),
        ("Station,Miles,Speed limit|A,0,50|B,4,", {}, (80.4672,)),
        ("Station,km,Speed|A,0,50|B,4,|C,6,70|D,9,", {}, (50, None, 70)),
        ("Station,km,Speed|A,0,80|Halt,,40|B,4,90", {"skip_missing": True}, (40,)),
        ("Station,km,Speed|B,4,60|C,9,10|A,0,80", {"sort": True}, (80, 60)),
        ("From km,To km,Speed|4,9,60|0,4,80", {"sort": True}, (80, 60)),
        ("From km,To km,Speed|9,4,60|4,0,80", {"sort": True}, (80, 60)),
    ],
)
def test_limits_follow_their_unit_and_their_rows(read, text, options, limits):
    assert read(text, **options).line.limits_kmh == limits


@pytest.mark.parametrize(
    ("titles", "cells", "said"),
    [
        ("Average speed (km/h)", "45", ""),
        ("Turnout speed", "30", ""),
        ("Station grade", "2", ""),
        ("Ruling gradient (‰)", "12", ""),
        ("Speed", "fast", "'fast' in row 2 is no speed limit"),
        ("Speed", "9999", "'9999' in row 2 is no speed limit"),
        ("Up speed,Down speed", "80,60", "no telling which"),
        ("Gradient", "5", "unit is unclear"),
        ("Grade (%)", "90", "no railway's gradient"),
        ("Gradient (1 in),R/F", "200,F", "may say which fall"),
    ],
)
def test_a_doubtful_column_is_left_unused_and_refuses_nothing(read, titles, cells, said):
    found = read(f"Station,km,{titles}|A,0,{cells}|B,4,{cells}")
    assert (found.line.blocks_km, found.line.limits_kmh) == ((4,), ())
    assert found.line.gradients_permille == ()
    assert said in " ".join(found.understood)


def route(line, leader_kmh, follower_kmh):
    return railnomo.calc(
        "route", {"leader_kmh": leader_kmh, "follower_kmh": follower_kmh}, line=line
    )


@pytest.mark.parametrize("job", [railnomo.headway, railnomo.capacity, route])
def test_a_job_warns_when_the_limits_are_below_its_speeds(read, job, caplog):
    line = read(FORMS["onward"]).line
    job(line, 60, 60)
    assert "speed limit" not in caplog.text
    job(line, 60, 70)
    assert "below 70 km/h in 1 of 2 blocks, down to 60 km/h in block 2 (B – C)" in caplog.text


@pytest.mark.parametrize(
    "extras", [{"own_posts_km": (5, 8)}, {"limits_kmh": (0,)}, {"gradients_permille": (1, 2)}]
)
def test_a_line_made_in_python_must_agree_with_itself(extras):
    with pytest.raises(railnomo.InputError, match="the line Branch"):
        railnomo.headway(railnomo.Line("Branch", ("A", "B"), (0, 4), **extras), 60, 60)
