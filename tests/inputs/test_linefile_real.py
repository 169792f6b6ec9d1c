"""Five railways' own files, which are kept outside the project for their licences."""

from itertools import pairwise
from pathlib import Path

import pytest

from railnomo.errors import InputError
from railnomo.inputs.line.file import LineOptions, read_line

FOLDER = Path(__file__).resolve().parents[3] / "shared" / "lines"
pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="the real line files are absent")
TAIWAN = {"start": "基隆", "end": "新竹", "distance_column": "KM"}


def read(country, **options):
    return read_line(next(FOLDER.glob(f"{country}_*.csv")), LineOptions(**options)).line


@pytest.mark.parametrize(
    ("country", "options", "blocks", "km", "headway_min", "critical", "start"),
    [
        ("uk", {}, 62, 102.052, 13.463, 33, "Maidenhead [MAI]"),
        ("in", {}, 21, 176.830, 26.847, 21, "PUNDI"),
        ("in", {"distance_column": "CUM_DISTANCE"}, 21, 176.830, 26.847, 21, "PUNDI"),
        (
            "in",
            {"distance_column": "DISTANCE", "distances": "lengths"},
            21,
            176.830,
            26.847,
            21,
            "PUNDI",
        ),
        ("de", {"distance_column": "KM_L"}, 27, 121.505, 16.670, 26, "Klais"),
        ("de", {"distance_column": "KM_L", "encoding": "cp852"}, 27, 121.505, 16.670, 26, "Klais"),
        ("fr", {"sort": True}, 57, 250.890, 27.491, 26, "Le Muy"),
        ("tw", TAIWAN, 31, 106.400, 14.992, 28, "湖口"),
    ],
)
def test_a_real_file_gives_its_known_headway(
    country, options, blocks, km, headway_min, critical, start
):
    line = read(country, **options)
    headways = [far + 0.4 - 60 * near / 65 + 1.5 for near, far in pairwise(line.posts_km)]
    assert len(headways) == blocks
    assert line.length_km == pytest.approx(km, abs=5e-4)
    assert max(headways) == pytest.approx(headway_min, abs=5e-4)
    assert (headways[critical - 1], line.stations[critical - 1]) == (max(headways), start)


@pytest.mark.parametrize(
    ("country", "options", "message"),
    [
        ("de", {}, "'KM_I'.*'KM_L'.*--distance-column"),
        ("de", {"distance_column": "KM_I"}, "row 2.*too large"),
        ("fr", {}, "row 4.*--sort"),
        ("tw", {}, "'KM'.*'CW_KM'.*--distance-column"),
        ("tw", {"distance_column": "KM"}, "row 59.*--from and --to"),
    ],
)
def test_a_real_file_that_is_ambiguous_names_the_option(country, options, message):
    with pytest.raises(InputError, match=message):
        read(country, **options)
