import pytest

from railnomo.errors import InputError
from railnomo.inputs.trainfile import read_train_file
from railnomo.rail.train import Train

TRAINS = (Train("Express", 120, 250), Train("Freight", 62.5, 1200), Train("Express", 120, 250))


def saved(tmp_path, text):
    path = tmp_path / "trains.csv"
    path.write_text(text, encoding="utf-8")
    return path


@pytest.mark.parametrize(
    "text",
    [
        "name,speed,length\nExpress,120,250\nFreight,62.5,1200\nExpress,120,250",
        "Express,120,250\nFreight,62.5,1200\nExpress,120,250",
        "Monday\n\nZug;Speed_kmh;Length_m\nExpress;120;250\nFreight;62,5;1.200\nExpress;120;250",
        "No,Length (km),Name,km/h\n1,.25,Express,120\n2,1.2,Freight,62.5\n3,.25,Express,120",
        "Express,120 km/h,250 m\nFreight,62.5 kph,1.2 km\nExpress,120,250",
        "ขบวน,ความเร็ว (กม./ชม.),ความยาว (ม.)\nExpress,๑๒๐,250\nFreight,62.5,1200\nExpress,120,250",
    ],
)
def test_trains_are_read_in_running_order_with_their_repeats(tmp_path, text):
    assert read_train_file(saved(tmp_path, text)).trains == TRAINS


@pytest.mark.parametrize(
    "header",
    ["Train,Speed (mph),Length (ft)", "train,speed_mph,length_ft", "Train,Speed,Length\n,mph,ft"],
)
def test_units_come_from_the_header(tmp_path, header):
    read = read_train_file(saved(tmp_path, f"{header}\n1A23,50,1000"))
    assert read.trains == (Train("1A23", 80.4672, 304.8),)
    assert "(mph)" in read.understood[0]


def test_a_train_may_be_named_by_a_number_or_not_at_all(tmp_path):
    assert read_train_file(saved(tmp_path, "135,90,400")).trains == (Train("135", 90, 400),)
    assert read_train_file(saved(tmp_path, "90,400")).trains == (Train("Train 1", 90, 400),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,speed,length\nA,0,400", "row 2: a train's speed"),
        ("name,speed,length\nA,90,0.4", "row 2: a train's length"),
        ("name,speed,length\nA,90,", "row 2: the length is empty"),
        ("A,fast,400\nB,90,400", "row 1: the speed 'fast' is not a number"),
        ("A,400 m,90 mph", "row 1: '400 m' is not a speed"),
        ("name;speed;length\nA;90;6.000", "row 2: '6.000' could be 6 or 6000"),
        ("name,speed\nA,90", "row 1: no length column"),
        ("name,max speed,mean speed,length\nA,90,70,400", "'max speed' or 'mean speed'"),
        ("name,speed,Length (wagons)\nA,90,30", "row 1: the unit of column 'Length .wagons.'"),
        ("name,speed_knots,length\nA,90,400", "row 1: the unit of column 'speed_knots'"),
        ("A,90,400,7", "row 1: without a header"),
        ("name,speed,length", "no trains"),
    ],
)
def test_a_wrong_file_is_refused_by_its_row(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_train_file(saved(tmp_path, text))
