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
# Text that must stay text, wherever a page shows it.
HOSTILE = (
    "</script><script>window.hacked=1</script><!--<img src=x onerror=window.hacked=1>"
    "<a href='#x'>link</a> &amp; %{y} $script"
)
_COUNT_PIXELS = """() => {
  const canvas = document.querySelector("canvas");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const counts = { green: 0, red: 0, yellow: 0, blue: 0, body: 0, scenery: 0 };
  for (let at = 0; at < data.length; at += 4) {
    const [r, g, b, alpha] = data.subarray(at, at + 4);
    if (alpha < 255) continue;
    counts.green += g > r + 50 && g > b + 100;
    counts.red += r > g + 120 && r > b + 120;
    counts.yellow += r > 220 && g > 170 && b < 30;
    counts.blue += b > r + 140;
    counts.body += b > r + 10 && b < r + 30 && r < 205;
    counts.scenery += r > g + 10 && g > b + 20 && b > 100;
  }
  return counts;
}"""


@dataclass
class Tab:
    """A playwright page, what it has complained of, and what it has asked for besides itself."""

    page: Any
    errors: list[str] = field(default_factory=list)
    requests: list[str] = field(default_factory=list)


def open_tab(browser, path: Path) -> Tab:
    """The file at `path`, on a laptop's screen and with no network."""
    page = browser.new_page(viewport={"width": 1366, "height": 768}, offline=True)
    tab = Tab(page)
    url = path.as_uri()

    def on_console(line):
        if line.type == "error":
            tab.errors.append(line.text)

    def on_request(request):
        if request.url != url:
            tab.requests.append(request.url)

    page.on("pageerror", lambda error: tab.errors.append(str(error)))
    page.on("console", on_console)
    page.on("request", on_request)
    page.goto(url)
    return tab


def count_pixels(page) -> dict[str, int]:
    """How much of a report's playback has each of its colours."""
    return page.evaluate(_COUNT_PIXELS)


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
