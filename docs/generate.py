"""Write the files that derive from the parameter classes: `python docs/generate.py`."""

import dataclasses
import json
from collections.abc import Iterator
from pathlib import Path

from hpf_app.config import Config
from hpf_model.parameters import Parameters

ROOT = Path(__file__).parents[1]

_INTRODUCTION = """\
# Parameters

`--config` takes a YAML file with any of these sections and keys. What it leaves out keeps its
default, and an unknown key is an error. [config/estimate.yaml](../config/estimate.yaml) is a
starting point. `python docs/generate.py` writes this page from the code.
"""


def _entries(parameters: Parameters) -> Iterator[tuple[str, str, str]]:
    """Each key, its default as YAML, and its description."""
    defaults = parameters.to_mapping()
    for field in dataclasses.fields(parameters):
        yield field.name, json.dumps(defaults[field.name]), field.metadata["doc"]


def _table(title: str, parameters: Parameters) -> str:
    rows = "".join("| `{}` | `{}` | {} |\n".format(*entry) for entry in _entries(parameters))
    return f"\n## {title}\n\n| Key | Default | Meaning |\n| --- | --- | --- |\n{rows}"


def _yaml(name: str, parameters: Parameters) -> str:
    lines = (f"  # {doc}\n  {key}: {value}\n" for key, value, doc in _entries(parameters))
    return f"\n{name}:\n" + "".join(lines)


def generated_files() -> dict[Path, str]:
    sections = vars(Config())
    tables = (_table(f"`{name}`", section) for name, section in sections.items())
    comment = "# The defaults of `hpf estimate --config`. Keep only the lines that you change.\n"
    return {
        ROOT / "docs/parameters.md": _INTRODUCTION + "".join(tables),
        ROOT / "config/estimate.yaml": comment + "".join(map(_yaml, sections, sections.values())),
    }


if __name__ == "__main__":
    for path, text in generated_files().items():
        path.write_text(text, encoding="utf-8")
