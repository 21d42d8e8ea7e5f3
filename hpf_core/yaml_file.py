"""Parameters to and from YAML."""

from os import PathLike
from typing import Any, TypeVar

import yaml

from hpf_core.errors import InputError
from hpf_core.files import MEGABYTE, read_text, too_large
from hpf_core.parameters import Parameters

P = TypeVar("P", bound=Parameters)

_LARGEST_TEXT = MEGABYTE
_MOST_KEYS = 10_000
_TAB_WIDTH = 4
_NULL = "tag:yaml.org,2002:null"


class _Loader(yaml.SafeLoader):
    """Refuses a repeated key, of which YAML would silently keep the last."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    place = f"line {key.start_mark.line + 1}"
                    raise InputError(f"the key {key.value!r} is given twice", place=place)
                seen.add(key.value)
        return super().construct_mapping(node, deep)

    def flatten_mapping(self, node: yaml.MappingNode) -> None:
        super().flatten_mapping(node)
        if len(node.value) > _MOST_KEYS:  # merges of merges grow exponentially
            raise InputError(f"a mapping has more than the limit of {_MOST_KEYS} keys")


class _LoaderAsTyped(_Loader):
    """YAML would make 8 of 010, and True of yes."""

    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        if isinstance(node, yaml.ScalarNode) and node.tag != _NULL:
            return node.value
        return super().construct_object(node, deep)


def load_parameters(kind: type[P], path: str | PathLike[str]) -> P:
    """Parameters of type `kind`. Whatever the file leaves out keeps its default."""
    try:
        return parse_parameters(kind, read_text(path))
    except InputError as error:
        raise error.within(path) from None


def parse_parameters(kind: type[P], text: str, *, as_typed: bool = False) -> P:
    """`as_typed` leaves numbers, dates and truth values as text."""
    if len(text) > _LARGEST_TEXT:
        raise too_large(_LARGEST_TEXT)
    # YAML forbids tabs, but editors put them in.
    spaced = text.replace("\N{NO-BREAK SPACE}", " ").expandtabs(_TAB_WIDTH)
    try:
        values = yaml.load(spaced, _LoaderAsTyped if as_typed else _Loader)
    except yaml.MarkedYAMLError as error:
        place = f"line {error.problem_mark.line + 1}" if error.problem_mark else None
        raise InputError(f"not valid YAML: {error.problem}", place=place) from None
    except InputError:
        raise
    except Exception as error:  # a tag such as !!int raises whatever its conversion does
        raise InputError(f"not valid YAML: {' '.join(str(error).split())}") from None
    if not isinstance(values, dict | None):
        raise InputError("expected lines of `key: value`")
    return kind.from_mapping(values or {})


def dump_parameters(parameters: Parameters) -> str:
    return yaml.safe_dump(parameters.to_mapping(), default_flow_style=None, sort_keys=False)
