"""Put the person's segment frames on a robot, from its geometry alone.

In the T-pose a limb lies along one world axis and bends towards another. A robot's limb has a
direction, from one joint centre to the next, and a hinge that says which way it bends. Matching the
two pairs of directions gives the constant rotation that the thesis sets by hand (ch. 10).
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy  # its parts are slow to import, and load on first use

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_model import Model
from hpf_model.anatomy import SIDES
from hpf_model.model import Joint
from hpf_retargeting.robot_map import RobotMap
from hpf_retargeting.zero_pose import ZeroPose

_X, _Y, _Z = np.eye(3)
ARMS = [tuple(side + part for part in ("UpperArm", "ForeArm", "Hand")) for side in SIDES[::-1]]
LEGS = [tuple(side + part for part in ("UpperLeg", "LowerLeg", "Foot")) for side in SIDES[::-1]]
# In the T-pose: each limb's direction, and the way its lower part moves when it bends.
T_POSE_AXES = {ARMS[0]: (_Y, _X), ARMS[1]: (-_Y, _X), LEGS[0]: (-_Z, -_X), LEGS[1]: (-_Z, -_X)}


@dataclass(frozen=True, eq=False)
class Frame:
    """A segment's frame on the robot, in the root's frame at the zero pose."""

    link: str
    position: Array
    orientation: Array


class RobotBody:
    """The robot as a person: a frame for each mapped segment, with its origin at the joint."""

    def __init__(self, model: Model, robot_map: RobotMap) -> None:
        robot_map.check(model)
        self.pose = pose = ZeroPose(model)
        self._links, self.facing = robot_map.links, _facing(pose, robot_map.links)
        self.frames = {
            segment: Frame(link, pose.origin(link), self.facing)
            for segment, link in self._links.items()
        }
        self.limbs = [limb for limb in T_POSE_AXES if set(limb[:2]) <= self._links.keys()]
        for limb in T_POSE_AXES:
            if limb not in self.limbs:
                for lone in self._links.keys() & set(limb[:2]) - robot_map.offsets.keys():
                    remedy = f"Map both {limb[0]} and {limb[1]}, or give its offset."
                    raise InputError(f"the direction of {lone} cannot be told", remedy=remedy)
            elif not robot_map.is_human:
                self._place_limb(limb)
        for segment, pair in (("Pelvis", LEGS), ("T8", ARMS)):
            if segment in self.frames and all(limb in self.limbs for limb in pair):
                middle = np.mean([self.frames[limb[0]].position for limb in pair], axis=0)
                self.frames[segment] = Frame(self._links[segment], middle, self.facing)
        for segment, angles in robot_map.offsets.items():
            link, turn = self._links[segment], rotations.from_rpy(angles)
            orientation = rotations.compose(pose.poses[link][1], turn)
            self.frames[segment] = Frame(link, self.frames[segment].position, orientation)

    def in_link(self, segment: str) -> tuple[Array, Array]:
        """The segment's frame in its link's: position [m] and link_q_frame."""
        frame = self.frames[segment]
        origin, root_q_link = self.pose.poses[frame.link]
        link_q_root = rotations.inverse(root_q_link)
        position = rotations.rotate(link_q_root, frame.position - origin)
        return position, rotations.compose(link_q_root, frame.orientation)

    def local(self, segment: str, points: Array) -> Array:
        """Points of the zero pose in a segment's frame."""
        frame = self.frames[segment]
        return rotations.rotate(rotations.inverse(frame.orientation), points - frame.position)

    def bone(self, segment: str, child: str) -> Array:
        return self.local(segment, self.frames[child].position)

    def sole(self, leg: tuple[str, ...]) -> Array:
        """(4, 3): the corners of the sole in the foot's frame.

        They come from collision primitives and links named sole, and else from the leg's length.
        """
        foot, pose = leg[2], self.pose
        length = sum(np.linalg.norm(self.bone(*pair)) for pair in (leg[:2], leg[1:]))
        points = []
        for name in pose.below(self.frames[foot].link):
            origin, orientation = pose.poses[name]
            local = [shape.corners() for shape in pose.model.links[name].collisions]
            local += [np.zeros((1, 3))] * (name.lower().endswith(("sole", "sole_link")))
            points += [self.local(foot, origin + rotations.rotate(orientation, p)) for p in local]
        found = np.vstack([*points, np.empty((0, 3))])
        low, high = length * np.array([[-0.15, -0.1, -0.1], [0.3, 0.1, 0.0]])
        if len(found):
            low[2] = found[:, 2].min()
            if np.ptp(found[:, 0]) > 0.1 * length:
                low, high = found.min(axis=0), found.max(axis=0)
        return np.array([(x, y, low[2]) for x in (low[0], high[0]) for y in (low[1], high[1])])

    def _place_limb(self, limb: tuple[str, ...]) -> None:
        pose, (upper, lower) = self.pose, (self._links[segment] for segment in limb[:2])
        end = self._links.get(limb[2])
        others = (link for segment, link in self._links.items() if segment not in limb)
        shared = {joint for link in others for joint in pose.chain(link)}
        own = [joint for joint in pose.chain(upper) if joint not in shared]
        middle = [joint for joint in pose.chain(lower) if joint not in pose.chain(upper)]
        if not own or not middle or upper not in {j.parent for j in pose.model.joints}:
            cause = f"{upper} and {lower} are not a limb, with joints above and between them"
            raise InputError(cause, place=f"links.{limb[0]}")
        start = pose.centre(own[-3:])
        if end:
            distal = [joint for joint in pose.chain(end) if joint not in pose.chain(lower)]
            tip = pose.centre(distal, pose.origin(end)) if distal else pose.origin(end)
        else:
            tip = max(map(pose.origin, pose.below(lower)), key=lambda p: np.linalg.norm(p - start))
        hinge = max(
            middle[:1] + middle,
            key=lambda j: round(min(pose.distance(j, start), pose.distance(j, tip)), 2),
        )
        bend = pose.centre([hinge], (start + tip) / 2)
        if min(np.linalg.norm(bend - start), np.linalg.norm(tip - bend)) < 1e-3:
            remedy = f"Map {limb[2]} to a link at the limb's end."
            raise InputError("the limb has no length", place=f"links.{limb[1]}", remedy=remedy)
        along, towards = T_POSE_AXES[limb]
        axis = self._flexion_axis(hinge, bend - start, tip - bend, towards)
        first, second = (
            scipy.spatial.transform.Rotation.from_matrix(
                _basis(bone, axis) @ _basis(along, np.cross(along, towards)).T
            ).as_quat()
            for bone in (bend - start, tip - bend)
        )
        self.frames[limb[0]], self.frames[limb[1]] = (
            Frame(upper, start, first),
            Frame(lower, bend, second),
        )
        self.frames[limb[2]] = Frame(end or lower, tip, second if limb in ARMS else self.facing)

    def _flexion_axis(self, hinge: Joint, upper: Array, lower: Array, towards: Array) -> Array:
        """The hinge's axis, signed such that bending, most of its range, is positive."""
        axis = self.pose.axis(hinge)
        if hinge.upper - hinge.lower < math.tau:
            bent = math.atan2(np.cross(upper, lower) @ axis, upper @ lower)
            if abs(middle := bent + (hinge.lower + hinge.upper) / 2) > 0.2:
                return axis * np.sign(middle)
        return axis * (
            1 if np.cross(axis, upper) @ rotations.rotate(self.facing, towards) >= 0 else -1
        )


def _facing(pose: ZeroPose, links: dict[str, str]) -> Array:
    """root_q_body, whose x is forward and y left. Up is the root's z, as URDF has it."""
    pairs = [(links[s], links.get(s.replace("Left", "Right"))) for s in links if "Left" in s]
    left = sum((pose.origin(a) - pose.origin(b) for a, b in pairs if b), 1e-9 * _Y)
    quarter_turns = round(math.atan2(-left[0], left[1]) / (math.pi / 2))
    return rotations.exp(quarter_turns * math.pi / 2 * _Z)


def _basis(along: Array, axis: Array) -> Array:
    along = rotations.normalised(along)
    third = rotations.normalised(np.cross(along, axis))
    return np.column_stack([along, np.cross(third, along), third])
