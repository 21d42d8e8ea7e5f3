"""Put the person's segment frames on a robot, from its geometry alone."""

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_model import Model
from hpf_retargeting.limb_geometry import limb_geometry
from hpf_retargeting.limbs import ARMS, LEFT, LEGS, UP, Limb
from hpf_retargeting.robot_map import RobotMap
from hpf_retargeting.zero_pose import ZeroPose

# A foot that the URDF does not describe, as a box about the ankle. In lengths of the leg.
_USUAL_FOOT = np.array([[-0.15, -0.1, -0.1], [0.3, 0.1, 0.0]])
_SHORTEST_SOLE = 0.1  # of the leg; less is a marker, which gives the sole's height alone
_LEFT_IF_UNTOLD = 1e-9 * LEFT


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
        self._links = robot_map.links
        self.pose = ZeroPose(model)
        self.facing = _facing(self.pose, self._links)
        self.frames = {
            segment: Frame(link, self.pose.origin(link), self.facing)
            for segment, link in self._links.items()
        }
        self.limbs = _mapped_limbs(robot_map)
        self.bones = [pair for limb in self.limbs for pair in itertools.pairwise(limb)]
        if not robot_map.is_human:
            for limb in self.limbs:
                self._place_limb(limb)
        self._place_between("Pelvis", LEGS)
        self._place_between("T8", ARMS)
        for segment, angles in robot_map.offsets.items():
            self._turn_in_link(segment, rotations.from_rpy(angles))

    def has_limbs(self, limbs: Iterable[Limb]) -> bool:
        return all(limb in self.limbs for limb in limbs)

    def row(self, segment: str) -> int:
        """The segment's place among the robot's poses, goals and targets."""
        return list(self.frames).index(segment)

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
        """From the segment's origin to the child's, in the segment's frame [m]."""
        return self.local(segment, self.frames[child].position)

    def distance(self, segment: str, other: str) -> float:
        return float(np.linalg.norm(self.bone(segment, other)))

    def limb_length(self, limb: Limb) -> float:
        upper, lower, end = limb
        return self.distance(upper, lower) + self.distance(lower, end)

    def sole(self, leg: Limb) -> Array:
        """(4, 3): the corners of the sole in the foot's frame.

        They come from collision primitives and links named sole, and else from the leg's length.
        """
        *_, foot = leg
        length = self.limb_length(leg)
        (back, right, bottom), (front, left, _) = length * _USUAL_FOOT
        if points := self._foot_points(foot):
            x, y, z = np.vstack(points).T
            bottom = z.min()
            if np.ptp(x) > _SHORTEST_SOLE * length:
                back, front = x.min(), x.max()
                right, left = y.min(), y.max()
        return np.array(list(itertools.product((back, front), (right, left), (bottom,))))

    def _foot_points(self, foot: str) -> list[Array]:
        """What the URDF tells of the foot's extent, in the foot's frame."""
        points: list[Array] = []
        for link in self.pose.below(self.frames[foot].link):
            origin, orientation = self.pose.poses[link]
            for shape in self.pose.model.links[link].collisions:
                points.append(origin + rotations.rotate(orientation, shape.corners()))
            if link.lower().endswith(("sole", "sole_link")):
                points.append(origin)
        return [self.local(foot, point) for point in points if len(point)]

    def _place_limb(self, limb: Limb) -> None:
        found = limb_geometry(self.pose, self._links, limb, self.facing)
        upper, lower = self._links[limb.upper], self._links[limb.lower]
        end_orientation = found.lower_orientation if limb in ARMS else self.facing
        self.frames[limb.upper] = Frame(upper, found.start, found.upper_orientation)
        self.frames[limb.lower] = Frame(lower, found.bend, found.lower_orientation)
        self.frames[limb.end] = Frame(self._links.get(limb.end, lower), found.tip, end_orientation)

    def _place_between(self, segment: str, limbs: tuple[Limb, Limb]) -> None:
        if segment in self.frames and self.has_limbs(limbs):
            middle = np.mean([self.frames[limb.upper].position for limb in limbs], axis=0)
            self.frames[segment] = Frame(self._links[segment], middle, self.facing)

    def _turn_in_link(self, segment: str, link_q_frame: Array) -> None:
        frame = self.frames[segment]
        _, root_q_link = self.pose.poses[frame.link]
        orientation = rotations.compose(root_q_link, link_q_frame)
        self.frames[segment] = Frame(frame.link, frame.position, orientation)


def _mapped_limbs(robot_map: RobotMap) -> list[Limb]:
    """Those with both long segments. One alone has no direction, unless the map gives it."""
    limbs = []
    for limb in (*ARMS, *LEGS):
        mapped = [segment for segment in (limb.upper, limb.lower) if segment in robot_map.links]
        if mapped == [limb.upper, limb.lower]:
            limbs.append(limb)
        elif mapped and mapped[0] not in robot_map.offsets:
            remedy = f"Map both {limb.upper} and {limb.lower}, or give its offset."
            raise InputError(f"the direction of {mapped[0]} cannot be told", remedy=remedy)
    return limbs


def _facing(pose: ZeroPose, links: dict[str, str]) -> Array:
    """root_q_body, whose x is forward and y left. Up is the root's z, as URDF has it."""
    leftwards = _LEFT_IF_UNTOLD
    for segment, link in links.items():
        mirrored = segment.replace("Left", "Right")
        if segment.startswith("Left") and mirrored in links:
            leftwards = leftwards + (pose.origin(link) - pose.origin(links[mirrored]))
    x, y, _ = leftwards
    quarter_turns = round(math.atan2(-x, y) / (math.pi / 2))
    return rotations.exp(quarter_turns * math.pi / 2 * UP)
