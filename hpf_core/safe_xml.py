"""XML parsing that never expands an entity or follows an external reference."""

from typing import Any

from lxml import etree

from hpf_core.errors import InputError

Element = Any

PARSER_OPTIONS: dict[str, Any] = {
    "resolve_entities": False,
    "load_dtd": False,
    "no_network": True,
    "remove_comments": True,
    "remove_pis": True,
}


def refuse_entities(element: Element) -> None:
    """Raise if the document of `element` declares entities: attributes would expand them."""
    declarations = element.getroottree().docinfo.internalDTD
    if declarations is not None and any(True for _ in declarations.iterentities()):
        raise InputError(
            "the file declares XML entities, which hpf never expands",
            place="DOCTYPE",
            remedy="Remove the DOCTYPE and write the values out.",
        )


def syntax_error(error: Any, expected: str) -> InputError:
    """An `InputError` for lxml's `XMLSyntaxError`, in a file that should be `expected`."""
    return InputError(
        f"not complete, well-formed {expected} ({error.msg})",
        place=f"line {max(error.lineno, 1)}",
        remedy="If the file was cut short, copy or export it again.",
    )


def parse(data: bytes | str, expected: str) -> Element:
    """The root element of a whole document."""
    encoding = "utf-8" if isinstance(data, str) else None  # text is decoded, whatever it declares
    try:
        root = etree.fromstring(
            data.encode() if isinstance(data, str) else data,
            etree.XMLParser(encoding=encoding, **PARSER_OPTIONS),
        )
    except etree.XMLSyntaxError as error:
        raise syntax_error(error, expected) from None
    refuse_entities(root)
    return root
