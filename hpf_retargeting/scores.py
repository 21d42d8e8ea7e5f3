"""How well a robot has followed."""

from typing import Any

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model import Model
from hpf_model.anatomy import INDEX
from hpf_retargeting.limbs import LEGS
from hpf_retargeting.poses import HORIZONTAL, ORIENTATION, POSITION
from hpf_retargeting.retargeter import Retargeter, RobotReference
from hpf_wearables import MotionSample

_AT_LIMIT = 1e-4  # [rad]
_HALF_TURN = 180  # [degrees]
_BIN_COUNT = 18_000
_BIN_EDGES = np.linspace(0, _HALF_TURN, _BIN_COUNT + 1)


class Scores:
    """Takes a motion block by block. Angles are counted in bins, so a median needs no frames."""

    def __init__(
        self, model: Model, retargeter: Retargeter, rate: float, *, fixed_base: bool
    ) -> None:
        self._model = model
        self._retargeter = retargeter
        self._body = retargeter.body
        self._rate = rate
        self._fixed_base = fixed_base
        self.bones = self._body.bones
        self._soles = {} if fixed_base else {leg.end: self._body.sole(leg) for leg in LEGS}
        self._limits = np.array([(joint.lower, joint.upper) for joint in model.dofs]).T
        self._direction_counts = np.zeros((len(self.bones), _BIN_COUNT))
        self._orientation_counts = np.zeros((len(retargeter.segments), _BIN_COUNT))
        self._frames_at_limits = np.zeros(len(model.dofs))
        self._lowest_sole = np.inf  # [m]
        self._slip = 0.0  # [m]
        self._stance_time = 0.0  # [s]

    def add(self, samples: list[MotionSample], references: list[RobotReference]) -> Array:
        """Returns each bone's direction error [degrees] in each frame."""
        robot = np.array([reference.frames for reference in references])
        person = np.array([np.hstack([s.positions, s.orientations]) for s in samples])
        if self._fixed_base:
            person = np.array([self._retargeter.facing_forward(poses) for poses in person])
        direction_errors = self._direction_errors(person, robot)
        _count(direction_errors, self._direction_counts)
        _count(self._orientation_errors(person, robot), self._orientation_counts)
        self._add_limits(references)
        self._add_soles(robot, references)
        return direction_errors

    def summary(self) -> dict[str, Any]:
        starts = [start for start, _ in self.bones]
        directions = dict(zip(starts, map(_median, self._direction_counts), strict=True))
        segments = zip(self._body.frames.items(), self._orientation_counts, strict=True)
        links = {
            segment: {
                "link": frame.link,
                "direction_median_deg": directions.get(segment),
                "orientation_median_deg": _median(counts),
            }
            for (segment, frame), counts in segments
        }
        times = (self._frames_at_limits / self._rate).tolist()
        at_limits = zip(self._model.dof_names, times, strict=True)
        return {
            "direction_median_deg": _median(self._direction_counts.sum(axis=0)),
            "lowest_sole_m": None if self._fixed_base else float(self._lowest_sole),
            "stance_slip_m_s": float(self._slip / self._stance_time) if self._stance_time else None,
            "links": links,
            "time_at_limits_s": {joint: time for joint, time in at_limits if time},
        }

    def _direction_errors(self, person: Array, robot: Array) -> Array:
        errors = np.zeros((len(person), len(self.bones)))
        for column, (start, end) in enumerate(self.bones):
            ours = (
                robot[:, self._body.row(end), POSITION] - robot[:, self._body.row(start), POSITION]
            )
            theirs = person[:, INDEX[end], POSITION] - person[:, INDEX[start], POSITION]
            sines = np.linalg.norm(np.cross(ours, theirs), axis=1)
            cosines = np.sum(ours * theirs, axis=1)
            errors[:, column] = np.degrees(np.arctan2(sines, cosines))
        return errors

    def _orientation_errors(self, person: Array, robot: Array) -> Array:
        rows = [INDEX[segment] for segment in self._retargeter.segments]
        turns = rotations.difference(person[:, rows, ORIENTATION], robot[..., ORIENTATION])
        return np.degrees(np.linalg.norm(turns, axis=-1))

    def _add_limits(self, references: list[RobotReference]) -> None:
        joints = np.array([reference.joint_positions for reference in references])
        to_nearer_limit = np.abs(joints[:, None] - self._limits).min(axis=1)
        self._frames_at_limits += np.sum(to_nearer_limit < _AT_LIMIT, axis=0)

    def _add_soles(self, robot: Array, references: list[RobotReference]) -> None:
        for side, (foot, local_corners) in enumerate(self._soles.items()):
            pose = robot[:, self._body.row(foot), None]
            corners = pose[..., POSITION] + rotations.rotate(pose[..., ORIENTATION], local_corners)
            _, _, heights = corners.T
            self._lowest_sole = min(self._lowest_sole, heights.min())
            planted = np.array([reference.contacts[side] for reference in references])
            stays_planted = planted[1:] & planted[:-1]
            middles = corners.mean(axis=1)[:, HORIZONTAL]
            steps = np.linalg.norm(np.diff(middles, axis=0), axis=1)
            self._slip += steps[stays_planted].sum()
            self._stance_time += stays_planted.sum() / self._rate


def _count(angles: Array, counts: Array) -> None:
    """Add each column of `angles` [degrees] to its row of `counts`."""
    for row, column in enumerate(angles.T):
        found, _ = np.histogram(column, _BIN_COUNT, (0, _HALF_TURN))
        counts[row] += found


def _median(counts: Array) -> float | None:
    """The upper edge of the bin that holds it."""
    if not counts.any():
        return None
    middle_bin = np.searchsorted(np.cumsum(counts), counts.sum() / 2)
    return float(_BIN_EDGES[middle_bin + 1])
