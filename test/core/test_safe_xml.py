"""XML is read as it stands."""

import pytest

from hpf_core import safe_xml
from hpf_core.errors import InputError


def test_text_is_not_decoded_twice_and_comments_are_dropped():
    root = safe_xml.parse('<?xml version="1.0" encoding="latin1"?><a b="ë"><!-- c --></a>', "XML")
    assert root.get("b") == "ë"
    assert len(root) == 0


def test_entities_are_refused():
    with pytest.raises(InputError, match="declares XML entities"):
        safe_xml.parse('<!DOCTYPE a [<!ENTITY e "text">]><a b="&e;"/>', "XML")


def test_a_file_that_was_cut_short_gives_its_line():
    with pytest.raises(InputError, match="line 2: not complete, well-formed URDF"):
        safe_xml.parse(b"<robot>\n<link", "URDF")
