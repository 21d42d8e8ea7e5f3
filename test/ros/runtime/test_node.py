"""The base of every node."""

import inspect
import re

import pytest
from rclpy.node import Node

from hpf_ros import nodes


def attributes_set_by(kind):
    return set(re.findall(r"self\.(\w+)(?::[^=\n]+)? = ", inspect.getsource(kind)))


@pytest.mark.parametrize("name", nodes.NODE_FOLDERS)
def test_no_node_overwrites_an_attribute_of_rclpy(name):
    taken = attributes_set_by(Node) | set(dir(Node))
    assert "_parameters" in taken
    ancestry = nodes.node_module(name).NODE.__mro__
    for kind in ancestry[: ancestry.index(Node)]:
        assert not attributes_set_by(kind) & taken
