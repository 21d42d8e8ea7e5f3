"""The methods page and the kernels' docstrings lead to code that exists."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGE = ROOT / "docs" / "methods.md"
CODE_LINKS = sorted(set(re.findall(r"\[`([\w.]+)`\]\(([^)]+\.py)\)", PAGE.read_text())))


def definitions(node):
    """The functions and classes directly within a module or a class, by name."""
    kinds = ast.FunctionDef, ast.ClassDef
    return {child.name: child for child in node.body if isinstance(child, kinds)}


def test_each_link_to_code_names_a_function():
    assert (
        0 < len(CODE_LINKS) == len(set(re.findall(r"\[([^]]*)\]\((\S+\.py)\)", PAGE.read_text())))
    )


@pytest.mark.parametrize(("name", "file"), CODE_LINKS, ids=[name for name, _ in CODE_LINKS])
def test_a_named_function_is_in_the_linked_file(name, file):
    scope = ast.parse((PAGE.parent / file).read_text())
    for part in name.split("."):
        assert part in definitions(scope)
        scope = definitions(scope)[part]


def test_the_kernels_and_their_plain_statements_are_all_linked():
    sources = "".join(path.read_text() for path in ROOT.glob("hpf_*/**/*.py"))
    linked = {ROOT / path for path in re.findall(r"test/[\w/]*plain_\w+\.py", sources)}
    assert linked == set(ROOT.glob("test/**/plain_*.py"))
