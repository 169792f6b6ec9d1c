"""A line whose names are not in Latin letters gets its route chart and its handout."""

from pathlib import Path

import pytest

import railnomo
from railnomo.readback.ink import page_inks
from railnomo.readback.legibility import page_faults
from railnomo.readback.wording import is_printed

LINES = sorted(Path(__file__).with_name("scripts").glob("*.csv"))


@pytest.mark.parametrize("path", LINES, ids=lambda path: path.stem)
def test_both_pdfs_name_the_line_in_order(path, tmp_path):
    first, *_, last = (row.split(",")[0] for row in path.read_text("utf-8").splitlines()[1:])
    (chart,) = railnomo.build("route", line=path, output=tmp_path)
    (ink,) = page_inks(chart.read_bytes())
    assert is_printed(ink, first)
    assert is_printed(ink, last)

    railnomo.handout(path, output=tmp_path / "handout.pdf")
    pages = page_inks((tmp_path / "handout.pdf").read_bytes())
    assert is_printed(pages[0], f"{first} – {last}")
    assert not is_printed(pages[0], f"{last} – {first}")
    assert [fault for page in pages for fault in page_faults(page)] == []
