"""Open pages in a real Chromium. Import `browser` and `visit` into a test module to use them."""

import shutil
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pytest

_NAMES = ("chromium", "chromium-browser", "google-chrome")
# Chromium would otherwise call home at every start.
_FLAGS = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--enable-unsafe-swiftshader",  # WebGL without a GPU
    "--no-first-run",
)


@dataclass
class Tab:
    """A playwright page, what it has complained of, and what it has asked for besides itself."""

    page: Any
    errors: list[str] = field(default_factory=list)
    requests: list[str] = field(default_factory=list)


def open_tab(browser, path: Path) -> Tab:
    """The file at `path`, on a laptop's screen and with no network."""
    page = browser.new_page(viewport={"width": 1366, "height": 768}, offline=True)
    tab, url = Tab(page), path.as_uri()
    page.on("pageerror", lambda error: tab.errors.append(str(error)))
    page.on("console", lambda line: line.type == "error" and tab.errors.append(line.text))
    page.on("request", lambda request: request.url != url and tab.requests.append(request.url))
    page.goto(url)
    return tab


@pytest.fixture(scope="module")
def browser():
    executable = next(filter(None, map(shutil.which, _NAMES)), None)
    if executable is None:
        pytest.skip(f"none of {', '.join(_NAMES)} is on PATH")
    api = pytest.importorskip("playwright.sync_api")
    with api.sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable, args=_FLAGS)
        yield chromium
        chromium.close()


@pytest.fixture
def visit(browser):
    """Opens a file and returns its page. A logged error or a request fails the test."""
    tabs = []

    def open_page(path: Path):
        tabs.append(open_tab(browser, path))
        return tabs[-1].page

    yield open_page
    for tab in tabs:
        tab.page.close()
        assert tab.errors == []
        assert tab.requests == []
