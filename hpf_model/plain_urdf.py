"""A model's dynamics as the plainest URDF, so that Pinocchio and MuJoCo get what hpf has read.

Given the user's own text they would differ: MuJoCo skips `quat_xyzw` and holds placeholder limits,
and each refuses spellings that the other takes.
"""

import math

import numpy as np
from lxml import etree
from numpy.typing import ArrayLike

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.safe_xml import Element
from hpf_model.model import Joint, Link, Model
from hpf_model.urdf_elements import INERTIA_NAMES

_FAR = 1e9  # [rad or m], for a position limit that is infinite


def plain_urdf(model: Model) -> str:
    """URDF 1.0 with the links' masses and the joints. It has no shapes and no extensions."""
    robot = etree.Element("robot", name="robot")
    for link in model.links.values():
        _add_link(robot, link)
    for joint in model.joints:
        _add_joint(robot, joint)
    return str(etree.tostring(robot, encoding="unicode"))


def _add_link(robot: Element, link: Link) -> None:
    element = etree.SubElement(robot, "link", name=link.name)
    if not link.mass and not link.inertia.any():
        return
    inertial = etree.SubElement(element, "inertial")
    etree.SubElement(inertial, "origin", xyz=_numbers(link.com))
    etree.SubElement(inertial, "mass", value=_numbers(link.mass))
    moments = zip(np.ravel(INERTIA_NAMES), map(_numbers, link.inertia.flat), strict=True)
    etree.SubElement(inertial, "inertia", dict(moments))


def _add_joint(robot: Element, joint: Joint) -> None:
    is_endless = joint.kind == "revolute" and math.isinf(joint.lower) and math.isinf(joint.upper)
    kind = "continuous" if is_endless else joint.kind
    element = etree.SubElement(robot, "joint", name=joint.name, type=kind)
    etree.SubElement(element, "parent", link=joint.parent)
    etree.SubElement(element, "child", link=joint.child)
    angles = _roll_pitch_yaw(joint.orientation)
    etree.SubElement(element, "origin", xyz=_numbers(joint.position), rpy=_numbers(angles))
    if joint.kind == "fixed":
        return
    etree.SubElement(element, "axis", xyz=_numbers(joint.axis))
    dynamics = {"damping": _numbers(joint.damping), "friction": _numbers(joint.friction)}
    etree.SubElement(element, "dynamics", dynamics)
    if mimic := joint.mimic:
        ratio = {"multiplier": _numbers(mimic.multiplier), "offset": _numbers(mimic.offset)}
        etree.SubElement(element, "mimic", ratio, joint=mimic.joint)
    limit = etree.SubElement(element, "limit")
    limit.set("effort", _zero_for_none(joint.effort_limit))
    limit.set("velocity", _zero_for_none(joint.speed_limit))
    if not is_endless:
        limit.set("lower", _numbers(np.nan_to_num(joint.lower, neginf=-_FAR)))
        limit.set("upper", _numbers(np.nan_to_num(joint.upper, posinf=_FAR)))


def _roll_pitch_yaw(quaternion: Array) -> tuple[float, float, float]:
    """Of R = Rz(yaw) Ry(pitch) Rx(roll) [rad]. Taking the yaw out first avoids a singularity."""
    R = rotations.to_matrix(quaternion)
    yaw = math.atan2(R[1, 0], R[0, 0])
    rest = rotations.to_matrix(rotations.from_rpy([0, 0, -yaw])) @ R
    return math.atan2(-rest[1, 2], rest[1, 1]), math.atan2(-rest[2, 0], rest[0, 0]), yaw


def _zero_for_none(limit: float) -> str:
    return _numbers(0.0 if math.isinf(limit) else limit)


def _numbers(values: ArrayLike) -> str:
    """With every digit."""
    return " ".join(repr(float(value)) for value in np.ravel(values))
