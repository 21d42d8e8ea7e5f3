"""Tell a recording of the upper body alone, in which MVN freezes the legs."""

import dataclasses
from typing import TypeVar

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array, Mask
from hpf_dynamics.types import DynamicState, DynamicStates
from hpf_model.anatomy import INDEX, PARENTS
from hpf_wearables.recording import BLOCK_FRAMES, Recording

R = TypeVar("R", DynamicState, DynamicStates)

FIRST_LEG = INDEX["RightUpperLeg"]  # every segment from here on is of a leg

_FROZEN, _MOVED = 1e-4, 2e-3  # [rad]; a tracked joint jitters by far more than the first


class LegWatch:
    """The legs are untracked if they have only ever swung with the pelvis, while others moved.

    Legs under a pelvis that never turns are standing still, as in a simulated trial.
    """

    def __init__(self) -> None:
        self._first: Array | None = None
        self._pelvis = self._legs = self._others = 0.0

    @property
    def legs_moved(self) -> bool:
        return self._legs >= _FROZEN

    @property
    def untracked(self) -> bool:
        return not self.legs_moved and self._pelvis > _FROZEN and self._others > _MOVED

    def add(self, orientations: Array) -> None:
        """The segments' orientations, for one frame or many."""
        if self.legs_moved:
            return
        frames = orientations.reshape(-1, len(PARENTS), 4)
        joints = rotations.compose(rotations.inverse(frames[:, np.maximum(PARENTS, 0)]), frames)
        joints[:, 0] = frames[:, 0]
        self._first = joints[0] if self._first is None else self._first
        turns = np.abs(rotations.difference(joints, self._first))
        self._legs = max(self._legs, turns[:, FIRST_LEG:].max())
        self._pelvis = max(self._pelvis, turns[:, 0].max())
        self._others = max(self._others, turns[:, 1:FIRST_LEG].max())


def legs_untracked(recording: Recording) -> bool:
    watch = LegWatch()
    for start in range(0, len(recording), BLOCK_FRAMES):
        watch.add(recording.poses(slice(start, start + BLOCK_FRAMES)).orientations)
        if watch.legs_moved:
            break
    return watch.untracked


def without_legs(result: R, leg_dofs: Mask) -> R:
    """`result` with NaN for whatever depends on the legs or on the ground."""
    legs = np.arange(len(PARENTS)) >= FIRST_LEG
    return dataclasses.replace(
        result,
        torques=np.where(leg_dofs, np.nan, result.torques),
        torque_stds=np.where(leg_dofs, np.nan, result.torque_stds),
        efforts=np.where(legs[1:], np.nan, result.efforts),
        wrenches=np.where(legs[:, None], np.nan, result.wrenches),
        residual_wrench=np.nan * result.residual_wrench,
    )
