"""What the manual points to exists, and what exists is in the manual."""

import re

import pytest
from manual_pages import PAGES, ROOT, prose_of

from railnomo.definition.catalogue import catalogue

SOURCE = ROOT / "src" / "railnomo"


def links(text):
    text = re.sub(r"`[^`]*`", "", text)
    return re.findall(r'(?:\]\(|src="|href=")([^)"]+)', text)


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_images_resolve(page):
    def resolves(link):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        return target.exists() and (not anchor or anchor in anchors(target))

    broken = [link for link in links(prose_of(page)) if "://" not in link and not resolves(link)]
    assert not broken, " ".join(broken)


def test_the_table_in_the_readme_lists_every_page():
    rows = re.findall(r"^\| \[.+?\]\(docs/(.+?)\) \|", prose_of(ROOT / "README.md"), re.MULTILINE)
    assert sorted(rows) == [page.name for page in PAGES[1:]]


def test_every_chart_is_listed_under_its_question():
    sections = re.split(r"^#+ ", prose_of(ROOT / "docs" / "charts.md"), flags=re.MULTILINE)
    listed = {
        (section.splitlines()[0], name)
        for section in sections
        for name in re.findall(r"^\| \[`(.+?)`\]", section, re.MULTILINE)
    }
    assert listed == {(chart.words.question, chart.name) for chart in catalogue()}


def test_the_files_that_the_architecture_names_exist():
    text = prose_of(ROOT / "docs" / "architecture.md")
    paths = re.findall(r"`([a-z_./]+(?:\.py|\.js|\.toml|/))`", text)
    folders = (SOURCE, SOURCE / "chart" / "layout", ROOT)
    assert paths
    assert [path for path in paths if not any((folder / path).exists() for folder in folders)] == []
