import functools
import itertools
import os
import shutil

import pytest
from click.testing import CliRunner
from pages import OPTIONS, OWN_CHARTS
from sheets import CHARTS, OUTPUT

from railnomo.cli.main import cli
from railnomo.readback.printed import open_sheet
from railnomo.web.page import chart_page

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
DESKTOP = {"viewport": {"width": 1400, "height": 900}}
VISITS = itertools.count()
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}


def without_browser(reason):
    if os.environ.get("RAILNOMO_REQUIRE_BROWSER") == "1":
        pytest.fail(f"RAILNOMO_REQUIRE_BROWSER is 1, but {reason}.", pytrace=False)
    pytest.skip(f"The pages were not tried in a browser: {reason}.")


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium")
    if program is None:
        without_browser("chromium is not on the PATH")
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        without_browser("playwright is not installed")
    with sync_playwright() as playwright:
        try:
            launched = playwright.chromium.launch(executable_path=program, args=FLAGS)
        except Error as error:
            without_browser(f"{program} does not start ({error.message.splitlines()[0]})")
        yield launched
        launched.close()


@pytest.fixture(scope="module")
def tab(browser):
    """One tab for each kind of screen. To open a tab costs more than most tests do."""
    return functools.cache(
        lambda phone: browser.new_page(offline=True, **(PHONE if phone else DESKTOP))
    )


@pytest.fixture
def visit(tab):
    """Open a page from disk. The test fails if its script does, or if it asks for anything."""
    pages, faults = set(), []
    listeners = {
        "pageerror": lambda error: faults.append(str(error)),
        "console": lambda note: note.type == "error" and faults.append(note.text),
        "request": lambda ask: ask.is_navigation_request() or faults.append(ask.url[:80]),
    }

    def opened(path, address="", phone=False):
        page = tab(phone)
        for event, listener in () if page in pages else listeners.items():
            page.on(event, listener)
        pages.add(page)
        page.set_default_timeout(20_000)
        # A new query makes the browser load the page afresh, where a new fragment would not.
        page.goto(f"{path.as_uri()}?{next(VISITS)}{address}")
        page.evaluate("document.fonts.ready.then(() => {})")
        return page

    yield opened
    for page, (event, listener) in itertools.product(pages, listeners.items()):
        page.remove_listener(event, listener)
    assert not [fault for fault in faults if not fault.startswith("data:")]


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """Build a chart's page and PDF once, as a user does, and return the page's path."""
    folder = tmp_path_factory.mktemp("pages")

    def page_of(chart):
        page = folder / f"{chart}.html"
        if not page.exists():
            words = ["build", str(OWN_CHARTS.get(chart, chart)), *OPTIONS.get(chart, "").split()]
            words += ["--format", "html,pdf", "-o", str(folder)]
            result = CliRunner().invoke(cli, words)
            assert result.exit_code == 0, result.output
        return page

    return page_of


@pytest.fixture(scope="session")
def bare(tmp_path_factory, built):
    """Make a committed sheet's page with no drawing under its ruler, which spares a build."""
    folder = tmp_path_factory.mktemp("bare")

    def page_of(chart):
        if chart not in CHARTS:
            return built(chart)
        page = folder / f"{chart}.html"
        if not page.exists():
            pdf = shutil.copy(OUTPUT / f"{chart}.pdf", folder)
            page.write_bytes(chart_page(open_sheet(pdf), b"<svg></svg>"))
        return page

    return page_of
