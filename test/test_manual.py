"""The manual says what the code does."""

import re
from pathlib import Path

import pytest

from docs.generate import ROOT, generated_files
from hpf.config import Config
from hpf_core.yaml_file import load_parameters
from hpf_ros.graphs.human import LiveConfig
from hpf_wearables.synthetic import synthetic_trial

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLE = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)


def test_generated_files_are_current():
    for path, text in generated_files().items():
        assert path.read_text() == text, "run `python docs/generate.py`"


def test_the_shipped_configuration_is_the_default():
    assert load_parameters(Config, ROOT / "config" / "estimate.yaml") == Config()
    assert load_parameters(LiveConfig, ROOT / "config" / "live.yaml") == LiveConfig()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", file.read_text(), re.MULTILINE)
            anchors = [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]
            assert anchor in anchors


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if EXAMPLE.search(page.read_text())], ids=lambda page: page.name
)
def test_examples_run_and_print_what_they_say(page: Path, tmp_path, monkeypatch, capsys):
    """A page's examples run in order. A comment that starts with `# prints:` is checked."""
    monkeypatch.chdir(tmp_path)
    synthetic_trial(mass=72.6).write(tmp_path)  # the reader's motion.mvnx and shoes.csv
    names = {"__name__": "example"}
    for code in EXAMPLE.findall(page.read_text()):
        exec(compile(code, page.name, "exec"), names)
        assert capsys.readouterr().out.splitlines() == re.findall(r"# prints: (.*)", code)
