"""Find a robot limb's joint centres, and the frames that a person's limb would have on it.

In the T-pose a limb lies along one world axis and bends towards another. A robot's limb has a
direction, from one joint centre to the next, and a hinge that says which way it bends. Matching the
two pairs of directions gives the constant rotation that the thesis sets by hand (ch. 10).
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import scipy  # its parts are slow to import, and load on first use

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_model.model import Joint
from hpf_retargeting.limbs import T_POSE_AXES, Limb
from hpf_retargeting.zero_pose import ZeroPose

BALL_JOINTS = 3  # of a shoulder or a hip
_SHORTEST_BONE = 1e-3  # [m]
_TIE_DECIMALS = 2  # joints that are as far from the limb's ends to the centimetre are tied
_CLEAR_BEND = 0.2  # [rad] at the middle of a hinge's range, from which the range tells its way


@dataclass(frozen=True, eq=False)
class LimbGeometry:
    """In the root's frame, at the zero pose."""

    start: Array  # the shoulder or the hip
    bend: Array  # the elbow or the knee
    tip: Array  # the wrist or the ankle
    upper_orientation: Array
    lower_orientation: Array


def limb_geometry(
    pose: ZeroPose, links: Mapping[str, str], limb: Limb, facing: Array
) -> LimbGeometry:
    """`links` has the robot's link for each segment, and `facing` is root_q_body."""
    above, between = _limb_joints(pose, links, limb)
    start = pose.centre(above[-BALL_JOINTS:])
    tip = _tip(pose, links, limb, start)
    hinge = max(between, key=lambda joint: round(pose.clearance(joint, start, tip), _TIE_DECIMALS))
    bend = pose.centre([hinge], (start + tip) / 2)
    upper, lower = bend - start, tip - bend
    if min(np.linalg.norm(upper), np.linalg.norm(lower)) < _SHORTEST_BONE:
        remedy = f"Map {limb.end} to a link at the limb's end."
        raise InputError("the limb has no length", place=f"links.{limb.lower}", remedy=remedy)
    along, towards = T_POSE_AXES[limb]
    axis = _flexion_axis(pose, hinge, upper, lower, rotations.rotate(facing, towards))
    t_pose = _basis(along, np.cross(along, towards))
    upper_orientation = _quaternion(_basis(upper, axis) @ t_pose.T)
    lower_orientation = _quaternion(_basis(lower, axis) @ t_pose.T)
    return LimbGeometry(start, bend, tip, upper_orientation, lower_orientation)


def _limb_joints(
    pose: ZeroPose, links: Mapping[str, str], limb: Limb
) -> tuple[list[Joint], list[Joint]]:
    """The limb's own joints above its upper link, and those between that and its lower link."""
    upper, lower = links[limb.upper], links[limb.lower]
    others = [link for segment, link in links.items() if segment not in limb]
    shared = {joint for link in others for joint in pose.chain(link)}
    above = [joint for joint in pose.chain(upper) if joint not in shared]
    between = pose.between(upper, lower)
    has_children = any(joint.parent == upper for joint in pose.model.joints)
    if not (above and between and has_children):
        cause = f"{upper} and {lower} are not a limb, with joints above and between them"
        raise InputError(cause, place=f"links.{limb.upper}")
    return above, between


def _tip(pose: ZeroPose, links: Mapping[str, str], limb: Limb, start: Array) -> Array:
    """The centre of the wrist or the ankle, or else the limb's farthest link."""
    lower, end = links[limb.lower], links.get(limb.end)
    if not end:
        origins = map(pose.origin, pose.below(lower))
        return max(origins, key=lambda origin: np.linalg.norm(origin - start))
    joints = pose.between(lower, end)
    return pose.centre(joints, pose.origin(end)) if joints else pose.origin(end)


def _flexion_axis(
    pose: ZeroPose, hinge: Joint, upper: Array, lower: Array, towards: Array
) -> Array:
    """The hinge's axis, signed such that bending is positive.

    Bending is most of its range. Where the range does not tell, it moves the limb `towards`.
    """
    axis = pose.axis(hinge)
    if hinge.upper - hinge.lower < math.tau:
        bent_at_zero = math.atan2(np.cross(upper, lower) @ axis, upper @ lower)
        bent_at_middle = bent_at_zero + (hinge.lower + hinge.upper) / 2
        if abs(bent_at_middle) > _CLEAR_BEND:
            return axis * np.sign(bent_at_middle)
    return axis if np.cross(axis, upper) @ towards >= 0 else -axis


def _basis(along: Array, axis: Array) -> Array:
    """Orthonormal columns: `along`, what of `axis` is square to it, and their cross product."""
    along = rotations.normalised(along)
    third = rotations.normalised(np.cross(along, axis))
    return np.column_stack([along, np.cross(third, along), third])


def _quaternion(matrix: Array) -> Array:
    return scipy.spatial.transform.Rotation.from_matrix(matrix).as_quat()
