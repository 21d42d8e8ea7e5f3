"""Text, such as a URDF or YAML, as String."""

from hpf_ros.messages import cdr, topics


def encode_text(text: str) -> bytes:
    return cdr.serialize(topics.STRING, {"data": text})


def decode_text(data: bytes) -> str:
    return cdr.deserialize(topics.STRING, data).data
