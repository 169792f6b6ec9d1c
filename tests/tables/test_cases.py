import csv
import io

import pytest

from railnomo.errors import InputError
from railnomo.tables.cases import read_records
from railnomo.tables.write import csv_text

COLUMNS = ("block_km", "leader_kmh", "train_m", "fixed_min")


def read(tmp_path, text):
    (tmp_path / "cases.csv").write_text(text, encoding="utf-8")
    return read_records(tmp_path / "cases.csv", COLUMNS, required=COLUMNS[:2])


def test_cases_keep_their_own_titles_text_and_row_numbers(tmp_path):
    records = read(
        tmp_path,
        "Study;2024\n\nCase;Block KM;Leader (km/h);train_m;\nslow;5,52;๖๐;1.200;\n\nfast;3;90",
    )
    assert records.header == ("Case", "Block KM", "Leader (km/h)", "train_m")
    assert [(row.number, row.cells, row.values) for row in records.rows] == [
        (4, ("slow", "5,52", "๖๐", "1.200"), {"block_km": 5.52, "leader_kmh": 60, "train_m": 1200}),
        (6, ("fast", "3", "90", ""), {"block_km": 3, "leader_kmh": 90}),
    ]
    told = " ".join(records.understood)
    assert "Columns not used: 'Case'" in told
    assert "Read '1.200' in row 4 as 1200" in told


def test_a_repeated_case_is_kept(tmp_path):
    assert len(read(tmp_path, "block_km,leader_kmh\n5,60\n5,60").rows) == 2


@pytest.mark.parametrize("header", ["block,leader\nkm,km/h", "block_km,leader_kmh\nkm,km/h"])
def test_units_may_stand_in_a_row_of_their_own(tmp_path, header):
    assert read(tmp_path, f"{header}\n5,60").rows[0].values == {"block_km": 5, "leader_kmh": 60}


def test_a_column_of_labels_is_no_near_miss(tmp_path):
    records = read(tmp_path, "Train,train no,block_km,leader_kmh\nExpress,135,5,60")
    assert records.rows[0].values == {"block_km": 5, "leader_kmh": 60}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("blok_km,leader_kmh\n5,60", "row 1: unknown column 'blok_km'. Did you mean 'block_km'"),
        ("block_m,leader_kmh\n5000,60", "Did you mean 'block_km'"),
        ("block_km,leader_kmh,fixd_min\n5,60,2", "Did you mean 'fixed_min'"),
        ("block_km,leader_kmh,Train length (ft)\n5,60,900", "Did you mean 'train_m'"),
        ("block_km,leader_kmh\nkm,mph\n5,60", "not leader_kmh's"),
        ("block_km,leader_kmh\nm,km/h\n5000,60", "not block_km's"),
        ("block_km,leader_kmh\n5 km,60 mph", "'60 mph' is not leader_kmh's"),
        ("block_km,speed\n5,60", "no column leader_kmh among 'block_km' and 'speed'"),
        ("5,60\n6,70", "no column block_km or leader_kmh"),
        ("block_km,leader_kmh,Block km\n5,60,6", "columns 1 and 3 are both block_km"),
        ("block_km,leader_kmh\n5,", "row 2: leader_kmh is empty"),
        ("block_km,leader_kmh\n5,nan", "row 2: under leader_kmh, 'nan' is not a number"),
        ("block_km,leader_kmh\n5,52,60", "row 2: 3 cells where the header has 2"),
        ("block_km;leader_kmh\n1,234;60", "row 2: '1,234' could be 1.234 or 1234"),
        ("block_km,leader_kmh", "no rows"),
    ],
)
def test_a_wrong_file_is_refused_by_its_row(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


def written(cell):
    return list(csv.reader(io.StringIO(csv_text(["title"], [[cell]]))))[1][0]


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\tx", "-1+2"])
def test_written_text_cannot_be_a_formula(text):
    assert written(text) == f"'{text}"
    assert csv_text([text], []) == f"'{text}\n"


def test_a_formula_cannot_hide_behind_another_separator():
    assert written("x;=1+1") == "x;'=1+1"


@pytest.mark.parametrize("cell", [-1.5, -3, "-1.5", "-1,5", "+2", "-1e-05", 'Khok "Sa-at", สีคิ้ว'])
def test_written_numbers_and_plain_text_are_unchanged(cell):
    assert written(cell) == str(cell)
