import os
import shutil

import pytest
from click.testing import CliRunner

from railnomo.cli.main import cli

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
DESKTOP = {"viewport": {"width": 1400, "height": 900}}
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


@pytest.fixture
def visit(browser):
    """Open a page from disk. The test fails if its script does, or if it asks for anything."""
    contexts, faults = [], []

    def opened(path, address="", phone=False):
        context = browser.new_context(offline=True, **(PHONE if phone else DESKTOP))
        contexts.append(context)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda it: it.type == "error" and faults.append(it.text))
        page.on("request", lambda it: it.is_navigation_request() or faults.append(it.url[:80]))
        page.goto(path.as_uri() + address)
        page.evaluate("document.fonts.ready.then(() => {})")
        return page

    yield opened
    for context in contexts:
        context.close()
    assert not [it for it in faults if not it.startswith("data:")]


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """Build a chart's page and PDF once, as a user does, and return the page's path."""
    folder = tmp_path_factory.mktemp("pages")

    def page_of(chart):
        page = folder / f"{chart}.html"
        if not page.exists():
            line = ["--line", "nnk-nr"] if chart == "route" else []
            words = ["build", chart, "--format", "html,pdf", "-o", str(folder), *line]
            result = CliRunner().invoke(cli, words)
            assert result.exit_code == 0, result.output
        return page

    return page_of
