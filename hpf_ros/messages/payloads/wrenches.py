"""A force and a moment, as WrenchStamped."""

import functools

import numpy as np

from hpf_core.arrays import Array
from hpf_ros.messages import cdr, topics
from hpf_ros.messages.template import Template

_WRENCH_SIZE = 6


def encode_wrench(stamp: int, frame: str, wrench: Array) -> bytes:
    return _wrench_template(frame).encode(stamp, wrench)


def decode_wrench(data: bytes) -> tuple[int, Array]:
    message = cdr.deserialize(topics.WRENCH, data)
    wrench = message.wrench
    return cdr.stamp_of(message), np.array([*cdr.xyz(wrench.force), *cdr.xyz(wrench.torque)])


def decode_force(data: bytes) -> Array:
    return np.array(cdr.xyz(cdr.deserialize(topics.WRENCH, data).wrench.force))


@functools.lru_cache(maxsize=128)
def _wrench_template(frame: str) -> Template:
    def fields(stamp: int, numbers: Array) -> cdr.Fields:
        return {"header": cdr.header(stamp, frame), "wrench": numbers.reshape(2, 3)}

    return Template(topics.WRENCH, _WRENCH_SIZE, fields)
