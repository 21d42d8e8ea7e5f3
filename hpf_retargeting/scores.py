"""How well a robot has followed."""

import itertools
from typing import Any

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model import Model
from hpf_model.anatomy import INDEX
from hpf_retargeting.body import LEGS
from hpf_retargeting.retargeter import Retargeter, RobotReference
from hpf_wearables import MotionSample

_AT_LIMIT = 1e-4  # [rad]
_BINS = np.linspace(0, 180, 18_001)  # [degrees], so that a median needs no memory of the frames


class Scores:
    """Takes a motion block by block."""

    def __init__(
        self, model: Model, retargeter: Retargeter, rate: float, *, fixed_base: bool
    ) -> None:
        self._model, self._retargeter, self._rate, self._fixed = model, retargeter, rate, fixed_base
        body, self._rows = retargeter.body, {s: n for n, s in enumerate(retargeter.segments)}
        self.bones = [pair for limb in body.limbs for pair in itertools.pairwise(limb)]
        self._soles = [] if fixed_base else [body.sole(leg) for leg in LEGS]
        self._limits = np.array([(joint.lower, joint.upper) for joint in model.dofs]).T
        self._directions = np.zeros((len(self.bones), len(_BINS) - 1))
        self._orientations = np.zeros((len(self._rows), len(_BINS) - 1))
        self._at_limits, self._lowest = np.zeros(len(model.dofs)), np.inf
        self._slip = self._stance = 0.0

    def add(self, samples: list[MotionSample], references: list[RobotReference]) -> Array:
        """Returns each bone's direction error [degrees] in each frame."""
        frames = np.array([reference.frames for reference in references])
        person = np.array([np.hstack([s.positions, s.orientations]) for s in samples])
        if self._fixed:
            person = np.array(list(map(self._retargeter.facing_forward, person)))
        errors = np.zeros((len(samples), len(self.bones)))
        for column, (start, end) in enumerate(self.bones):
            ours = frames[:, self._rows[end], :3] - frames[:, self._rows[start], :3]
            theirs = person[:, INDEX[end], :3] - person[:, INDEX[start], :3]
            sines = np.linalg.norm(np.cross(ours, theirs), axis=1)
            errors[:, column] = np.degrees(np.arctan2(sines, np.sum(ours * theirs, axis=1)))
        wanted = person[:, [INDEX[segment] for segment in self._rows], 3:]
        turns = np.degrees(np.linalg.norm(rotations.difference(wanted, frames[..., 3:]), axis=-1))
        for counts, values in ((self._directions, errors), (self._orientations, turns)):
            counts += np.reshape(
                [np.histogram(v, len(_BINS) - 1, (0, 180))[0] for v in values.T], counts.shape
            )
        joints = np.array([reference.joint_positions for reference in references])
        self._at_limits += np.sum(
            np.abs(joints[:, None] - self._limits).min(axis=1) < _AT_LIMIT, axis=0
        )
        for side, corners in enumerate(self._soles):
            foot = frames[:, self._rows[LEGS[side][2]], None]
            points = foot[..., :3] + rotations.rotate(foot[..., 3:], corners)
            planted = np.array([reference.contacts[side] for reference in references])
            steps = np.linalg.norm(np.diff(points.mean(axis=1)[:, :2], axis=0), axis=1)
            self._lowest = min(self._lowest, points[..., 2].min())
            self._slip += steps[planted[1:] & planted[:-1]].sum()
            self._stance += np.sum(planted[1:] & planted[:-1]) / self._rate
        return errors

    def summary(self) -> dict[str, Any]:
        directions = {
            start: counts for (start, _), counts in zip(self.bones, self._directions, strict=True)
        }
        links = {
            segment: {
                "link": self._retargeter.body.frames[segment].link,
                "direction_median_deg": _median(directions.get(segment)),
                "orientation_median_deg": _median(counts),
            }
            for segment, counts in zip(self._rows, self._orientations, strict=True)
        }
        seconds = dict(
            zip(self._model.dof_names, (self._at_limits / self._rate).tolist(), strict=True)
        )
        return {
            "direction_median_deg": _median(self._directions.sum(axis=0)),
            "lowest_sole_m": None if self._fixed else float(self._lowest),
            "stance_slip_m_s": float(self._slip / self._stance) if self._stance else None,
            "links": links,
            "time_at_limits_s": {joint: time for joint, time in seconds.items() if time},
        }


def _median(counts: Array | None) -> float | None:
    if counts is None or not counts.any():
        return None
    return float(_BINS[np.searchsorted(np.cumsum(counts), counts.sum() / 2) + 1])
