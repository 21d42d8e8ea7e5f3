"""Read Xsens' BVH. Its unit, its axes and a leading reference pose are told from the content."""

import itertools
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from os import PathLike

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_core.files import numbered_lines, open_text
from hpf_model.anatomy import SEGMENTS, SIDES
from hpf_model.skeleton import LANDMARKS, Skeleton
from hpf_wearables.files.number_text import parse_row
from hpf_wearables.recording import BLOCK_FRAMES, Recording, RecordingBuilder
from hpf_wearables.signals.frame_times import check_rate, whole_if_close

_Lines = Iterator[tuple[int, str]]

_BVH_NAMES = (  # in the order of SEGMENTS
    *("Hips", "Chest", "Chest2", "Chest3", "Chest4", "Neck", "Head"),
    *(side + part for side in SIDES for part in ("Collar", "Shoulder", "Elbow", "Wrist")),
    *(side + part for side in SIDES for part in ("Hip", "Knee", "Ankle", "Toe")),
)
_MOST_JOINTS = 1000
_UNITS = (1.0, 0.01, 0.001)  # [m]
_LEAP_ANGLE, _LEAP_DISTANCE, _LEAP_RATIO = math.radians(5), 0.1, 5.0


@dataclass
class _Joint:
    name: str  # empty for an end site
    parent: int
    offset: Array = field(default_factory=lambda: np.zeros(3))
    channels: list[str] = field(default_factory=list)


def read_bvh(path: str | PathLike[str]) -> Recording:
    with open_text(path) as file:
        lines = numbered_lines(file)
        figure = _Figure(_read_hierarchy(lines))
        stated, period = (_header_number(lines, name) for name in ("Frames", "Frame Time"))
        rate = whole_if_close(1 / period) if period > 0 else math.inf
        check_rate(rate)
        builder, count, warnings = RecordingBuilder(figure.skeleton), 0, list[str]()
        while block := list(itertools.islice(lines, BLOCK_FRAMES)):
            positions, orientations = figure.poses(block)
            skipped = int(count == 0 and _is_reference(positions, orientations))
            if skipped:
                warnings.append("The BVH's first frame is a reference pose, and was left out.")
            places = [f"line {number}" for number, _ in block[skipped:]]
            arrays = {"positions": positions[skipped:], "orientations": orientations[skipped:]}
            builder.append(arrays, places.__getitem__)
            count += len(block)
        if count == 0 or count < stated - 1:  # some exporters count one too many
            raise InputError(
                f"it has {count} of its {stated:g} frames",
                place="end of the file",
                remedy="If the file was cut short, copy or export it again.",
            )
        return builder.finish(np.arange(count - len(warnings)) / rate, rate, warnings)


class _Figure:
    """The hierarchy, with props and fingers, and the way from its axes to ours."""

    def __init__(self, joints: list[_Joint]) -> None:
        self._joints, names = joints, [joint.name.lower() for joint in joints]
        wanted = SEGMENTS if "pelvis" in names else _BVH_NAMES
        if missing := [name for name in wanted if name.lower() not in names]:
            cause = f"not an Xsens BVH: it lacks the joints {', '.join(missing)}"
            raise InputError(cause, place="HIERARCHY", remedy="Export it from MVN.")
        self._rows = [names.index(name.lower()) for name in wanted]
        rest = np.zeros((len(joints), 3))
        for index, joint in enumerate(joints[1:], start=1):
            rest[index] = rest[joint.parent] + joint.offset
        at = dict(zip(SEGMENTS, rest[self._rows], strict=True))
        spans = at["LeftUpperLeg"] - at["RightUpperLeg"], at["Head"] - at["LeftFoot"]
        left, up = (np.sign(span) * (np.abs(span) == np.abs(span).max()) for span in spans)
        self._W_R_file = np.array([np.cross(left, up), left, up])
        if not np.isclose(np.linalg.det(self._W_R_file), 1):
            raise InputError("the rest pose is not upright", place="HIERARCHY")
        self._unit = min(_UNITS, key=lambda unit: abs(math.log(unit * (spans[1] @ up) / 1.5)))
        origins = self._ours(rest[self._rows])
        hands = origins[SEGMENTS.index("LeftHand")] - origins[SEGMENTS.index("LeftUpperArm")]
        if hands[1] < 0.9 * np.linalg.norm(hands):
            raise InputError("the rest pose is not a T-pose", place="HIERARCHY")
        ends = {joint.parent: self._ours(joint.offset) for joint in joints if not joint.name}
        landmarks = {
            name: ends[row]
            for name, (segment, _) in LANDMARKS.items()
            if (row := self._rows[SEGMENTS.index(segment)]) in ends and ends[row].any()
        }
        self.skeleton = Skeleton.from_t_pose(origins, landmarks)

    def poses(self, block: list[tuple[int, str]]) -> tuple[Array, Array]:
        """The segments' positions and orientations for these lines of motion."""
        width = sum(len(joint.channels) for joint in self._joints)
        columns = iter(np.array([parse_row(text, width, f"line {n}") for n, text in block]).T)
        poses: list[tuple[Array, Array]] = []
        for joint in self._joints:
            shift, turn = np.tile(joint.offset, (len(block), 1)), rotations.IDENTITY[None]
            for channel, values in zip(joint.channels, columns, strict=False):
                axis = "xyz".index(channel[0])
                if channel.endswith("position"):
                    shift[:, axis] = values
                else:
                    about = np.outer(np.radians(values), np.eye(3)[axis])
                    turn = rotations.compose(turn, rotations.exp(about))
            turn = np.broadcast_to(turn, (len(block), 4))
            if joint.parent >= 0:
                W_p, W_q = poses[joint.parent]
                shift, turn = W_p + rotations.rotate(W_q, shift), rotations.compose(W_q, turn)
            poses.append((shift, turn))
        positions, turns = (
            np.stack([poses[row][part] for row in self._rows], 1) for part in (0, 1)
        )
        vectors = turns[..., :3] @ self._W_R_file.T
        return self._ours(positions), np.concatenate([vectors, turns[..., 3:]], axis=-1)

    def _ours(self, lengths: Array) -> Array:
        return self._unit * lengths @ self._W_R_file.T


def _read_hierarchy(lines: _Lines) -> list[_Joint]:
    joints: list[_Joint] = []
    inside: list[int] = []
    for number, line in lines:
        place, (keyword, *words) = f"line {number}", line.replace("{", " ").split() or ["{"]
        keyword = keyword.upper()
        if keyword == "MOTION" and joints and not inside:
            return joints
        if keyword in ("JOINT", "END") if inside else keyword == "ROOT" and not joints:
            name = "" if keyword == "END" else "".join(words).rpartition(":")[2] or "?"
            joints.append(_Joint(name, inside[-1] if inside else -1))
            inside.append(len(joints) - 1)
        elif keyword == "OFFSET" and inside:
            joints[inside[-1]].offset = parse_row(" ".join(words), 3, place)
        elif keyword == "CHANNELS" and inside:
            joints[inside[-1]].channels = channels = [word.lower() for word in words[1:]]
            if len(channels) > 6 or not all(
                re.fullmatch("[xyz](posi|rota)tion", c) for c in channels
            ):
                raise InputError("these are not BVH's channels", place=place)
        elif keyword == "}" and inside:
            inside.pop()
        elif keyword not in ("HIERARCHY", "{"):
            raise InputError(f"{keyword[:40]!r} does not belong here", place=place)
        if len(joints) > _MOST_JOINTS:
            raise InputError(f"there are more than the limit of {_MOST_JOINTS} joints", place=place)
    raise InputError("there is no MOTION", place="end of the file")


def _header_number(lines: _Lines, name: str) -> float:
    number, line = next(lines, (0, ""))
    label, _, value = line.partition(":")
    place = f"line {number}" if number else "end of the file"
    if label.lower().split() != name.lower().split():
        raise InputError(f"expected '{name}:'", place=place)
    return float(parse_row(value, 1, place)[0])


def _is_reference(positions: Array, orientations: Array) -> bool:
    """Whether the first frame leaps to the second, as no body can."""
    if len(positions) < 3:
        return False
    turns = np.linalg.norm(rotations.difference(orientations[1:3], orientations[:2]), axis=-1)
    shifts = np.linalg.norm(positions[1:3] - positions[:2], axis=-1)
    return any(
        leap > max(least, _LEAP_RATIO * usual)
        for (leap, usual), least in ((turns.max(1), _LEAP_ANGLE), (shifts.max(1), _LEAP_DISTANCE))
    )
