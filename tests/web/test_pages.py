"""What can be told of the pages without a browser."""

import re
import sys

import pytest

from railnomo.web.document import script_json
from railnomo.web.gallery import gallery_page


def page_with_card(title, picture=""):
    card = {"order": 1, "title": title, "question": "", "applies": "", "picture": picture}
    script = f'<script type="application/json" id="railnomo-card">{script_json(card)}</script>'
    return script.encode()


@pytest.mark.parametrize("chart", ["route", "running"])
def test_a_page_is_one_file_under_a_megabyte(built, chart):
    for path in (built(chart), built(chart).with_name("index.html")):
        text = path.read_text(encoding="utf-8")
        assert path.stat().st_size < 1_000_000
        targets = re.findall(r'(?:href="|src="|url\()([^")]*)', text)
        assert targets
        assert all(re.match(r"#|data:|[\w-]+\.html$", target) for target in targets)
        assert "default-src 'none'" in text


def test_the_gallery_keeps_earlier_pages_and_passes_over_other_files(tmp_path):
    (tmp_path / "earlier one.html").write_bytes(page_with_card("Earlier"))
    (tmp_path / "again.html").write_bytes(page_with_card("Old title"))
    (tmp_path / "notes.html").write_bytes(b"<p>Not a chart \xff</p>")
    (tmp_path / "folder.html").mkdir()
    index = gallery_page({"again": page_with_card("</script><i>New")}, tmp_path).decode()
    assert re.findall(r'<a href="(.*?)"', index) == ["again.html", "earlier%20one.html"]
    assert "&lt;/script&gt;&lt;i&gt;New" in index
    assert "Old title" not in index


def test_a_gallery_of_many_charts_drops_pictures_to_stay_under_a_megabyte(tmp_path):
    pages = {f"chart{n}": page_with_card(f"Chart {n}", "A" * 30_000) for n in range(100)}
    index = gallery_page(pages, tmp_path)
    assert len(index) < 1_000_000
    assert index.count(b"<a href") == 100
    assert index.count(b"<img") >= 15


@pytest.mark.skipif(sys.platform == "win32", reason="Windows names are always Unicode")
def test_a_page_whose_file_name_is_not_utf8_is_linked_by_its_bytes(tmp_path):
    assert b'href="caf%E9.html"' in gallery_page({"caf\udce9": page_with_card("Mine")}, tmp_path)
