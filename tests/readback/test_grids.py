"""Curves and grids: they read true from the ink, and each spoilt one is caught."""

import re
from pathlib import Path

import numpy as np
import pytest
from sheets import Draft

from railnomo.chart.grid import Grid
from railnomo.definition.catalogue import open_definition
from railnomo.definition.fitting import fitted
from railnomo.draw.fonts import MM_PER_PT
from railnomo.jobs.sheet import proved_sheet
from railnomo.readback.marking import marked_pdf
from railnomo.readback.printed import printed_sheet
from railnomo.readback.reading import read_case
from railnomo.readback.verdict import judge

BENT = Path(__file__).parents[1] / "chart" / "bent"
STOPPING = str(BENT / "stopping.toml")


@pytest.fixture
def draft():
    return Draft(STOPPING)


def faults(draft):
    return " ".join(judge(draft.printed()).faults)


def labels(draft, text, face):
    return [label for label in draft.labels if (label[0], label[4]) == (text, face)]


def change_line(draft, family, value, change):
    """Replace one line of the grid by ``change`` of its points, in mm."""
    own = draft.good.grids["v,b"].families[family]
    wanted = own.lines[int(np.abs(own.values - value).argmin())].points

    def changed(match):
        points = np.array(re.findall(r"[\d.]+", match[0]), dtype=float).reshape(-1, 2) * MM_PER_PT
        if points.shape != wanted.shape or np.abs(points - wanted).max() > 0.01:
            return match[0]
        pairs = [f"{x:.5f} {y:.5f}" for x, y in change(points) / MM_PER_PT]
        return "M" + "L".join(pairs) if pairs else ""

    svg = re.sub(r"M[\d. L]+", changed, draft.figure["svg"])
    assert svg != draft.figure["svg"]
    draft.figure["svg"] = svg


def test_a_grid_follows_any_cubic_between_uneven_lines():
    def point(u, v):
        return np.stack([u**3 + v, u * v**2], axis=-1)

    us, vs = np.array([0, 1, 2, 4, 6, 8, 10.0]), np.array([1, 1.5, 2, 3.0])
    grid = Grid((us, vs), point(*np.meshgrid(us, vs, indexing="ij")))
    u, v = np.array([0.3, 5.0, 10.0]), np.array([2.9, 1.1, 1.0])
    assert grid.locate([u, v]) == pytest.approx(point(u, v))
    assert grid.covers([np.array([5, 11, 5]), np.array([2, 2, 0.9])]).tolist() == [1, 0, 0]


@pytest.mark.parametrize("name", ["stopping", "star", "davis", "quadratic"])
def test_a_published_form_reads_to_a_hundredth_of_a_millimetre(name):
    verdict = judge(Draft(str(BENT / f"{name}.toml")).good)
    assert (verdict.faults, verdict.off_scale) == ((), 0)
    assert verdict.worst_mm < 0.01


def test_a_grid_lies_beyond_the_answer_where_that_enlarges_it():
    sheet = Draft(str(BENT / "star.toml")).good
    across = sheet.grids["a,d"].grid.nodes_mm[..., 0]
    assert across.min() > sheet.scales["h"].track.ends_mm[:, 0].max()
    assert np.ptp(across) > 100


@pytest.mark.parametrize(
    ("name", "ranges"),
    [
        ("stopping", {"b": (1.1, 1.16)}),
        ("stopping", {"v": (100, 104)}),
        ("davis", {"v": (10, 10.5)}),
        ("davis", {"w": (20, 20.5)}),
    ],
)
def test_a_narrow_range_still_makes_a_sheet(name, ranges):
    definition = fitted(open_definition(str(BENT / f"{name}.toml")), ranges, {}, None)
    assert proved_sheet(definition, "a4", None).verdict.off_scale == 0


def test_a_case_between_the_lines_is_read_and_marked(draft):
    case = {"v": 93, "b": 0.73, "t": 2.5}
    reading = read_case(draft.good, case)
    assert reading.reading == pytest.approx(93**2 / (25.92 * 0.73) + 93 * 2.5 / 3.6, rel=1e-4)
    point = reading.steps[0].points[1]
    assert (point.shape, point.value, point.second_value) == ("grid", 93, 0.73)
    marked = printed_sheet(marked_pdf(draft.good, case, reading), "marked.pdf")
    assert read_case(marked, case).reading == pytest.approx(reading.reading, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "face", "wrong"), [("100", "italic", "104"), ("0.6", "regular", "0.62")]
)
def test_a_misnumbered_line_is_caught(draft, text, face, wrong):
    for label in labels(draft, text, face):
        label[0] = wrong
    assert "but the equation gives" in faults(draft)


@pytest.mark.parametrize("end", [0, 1])
def test_a_line_misnumbered_at_either_end_alone_is_caught(draft, end):
    labels(draft, "100", "italic")[end][0] = "104"
    assert "at the other end" in faults(draft)


@pytest.mark.parametrize(("family", "value"), [(0, 100), (0, 110), (1, 0.6), (1, 0.65)])
def test_a_moved_line_is_caught(draft, family, value):
    change_line(draft, family, value, lambda points: points + np.array([0.3, 0.1]))
    assert judge(draft.printed()).untrue


def test_a_missing_line_is_caught(draft):
    change_line(draft, 0, 110, lambda points: points[:0])
    assert "but the equation gives" in faults(draft)


def test_a_line_bent_at_one_point_is_caught(draft):
    def bent(points):
        points[len(points) // 2 + 1] += 0.3
        return points

    change_line(draft, 1, 0.6, bent)
    assert "its line of 0.6 strays" in faults(draft)


def test_families_drawn_with_each_others_pens_are_caught(draft):
    def swapped(match):
        return match[1] + ('"0.8 1.1"' if match[2] == "none" else '"none"')

    pens = r'(<path d="[^"]{900,}" stroke="#000000" [^/]*dasharray=)"([^"]*)"'
    draft.figure["svg"] = re.sub(pens, swapped, draft.figure["svg"])
    assert judge(draft.printed()).untrue


def test_swapped_titles_are_caught_though_the_attachment_agrees(draft):
    titles = [caption for caption in draft.manifest["captions"] if caption["about"] == "v,b"]
    first, second = (np.array(title["box_mm"]) for title in titles)
    shift = np.array([second[[0, 2]].mean() - first[[0, 2]].mean(), second[3] - first[3]])
    for label in draft.labels:
        for box, way in ((first, 1), (second, -1)):
            if box[0] - 0.1 <= label[1] <= box[2] and box[1] <= label[2] <= box[3]:
                label[1:3] = (label[1:3] + way * shift).tolist()
                break
    for title, way in zip(titles, (1, -1), strict=True):
        title["box_mm"] = (title["box_mm"] + way * np.tile(shift, 2)).tolist()
    assert "its title does not show its own kind of line" in faults(draft)


def test_a_family_without_its_title_is_caught(draft):
    draft.labels.remove(labels(draft, "Speed", "regular")[0])
    assert "is printed as" in faults(draft)


def test_a_plus_sign_sets_a_grids_numerals_apart_from_the_scale_beside_them():
    draft = Draft("model2")
    assert {"+1", "+2", "+3"} <= {label[0] for label in draft.labels}
    labels(draft, "+2", "regular")[0][0] = "+2.2"
    assert "at the other end" in faults(draft)
