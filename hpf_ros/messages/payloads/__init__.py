"""Samples and states to and from the bytes of standard messages. Stamps are nanoseconds."""

from hpf_ros.messages.payloads.base import decode_base, encode_base
from hpf_ros.messages.payloads.joints import decode_joints, encode_joints
from hpf_ros.messages.payloads.segments import (
    decode_segments,
    decode_skeleton,
    encode_segments,
    encode_skeleton,
)
from hpf_ros.messages.payloads.text import decode_text, encode_text
from hpf_ros.messages.payloads.wrenches import decode_force, decode_wrench, encode_wrench

__all__ = [
    "decode_base",
    "decode_force",
    "decode_joints",
    "decode_segments",
    "decode_skeleton",
    "decode_text",
    "decode_wrench",
    "encode_base",
    "encode_joints",
    "encode_segments",
    "encode_skeleton",
    "encode_text",
    "encode_wrench",
]
