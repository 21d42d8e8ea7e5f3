"""What nodes that open a socket share in their settings."""

from hpf_core.parameters import parameter

LOOPBACK = "127.0.0.1"


def port(default: int, doc: str) -> int:
    return parameter(default, doc, at_least=1, at_most=65535)
