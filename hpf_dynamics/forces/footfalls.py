"""What the motion alone says of the feet: where they are, and what each should be bearing."""

from dataclasses import dataclass

import numpy as np

from hpf_core.arrays import GRAVITY, Array
from hpf_dynamics.estimator import DynamicsEstimator
from hpf_kinematics import DynamicalIK
from hpf_model import human_model
from hpf_model.anatomy import FEET, INDEX
from hpf_model.human import NOMINAL_MASS
from hpf_wearables import FilterParameters, Recording
from hpf_wearables.recording import BLOCK_FRAMES

FOOT_ROWS = [INDEX[foot] for foot in FEET]
_TOE_ROWS = [INDEX["LeftToe"], INDEX["RightToe"]]


@dataclass(frozen=True, eq=False)
class Footfalls:
    """A row a frame, and then left and right."""

    time: Array
    loads: Array  # the size of the predicted force, in body weights
    centres: Array  # (frames, 2, 2) [m]: x and y, between the ankle and the ball
    floor: float  # [m], in the suit's world

    def at(self, time: Array) -> "Footfalls":
        loads = np.column_stack([np.interp(time, self.time, foot) for foot in self.loads.T])
        nearest = np.searchsorted(self.time, time).clip(max=len(self.time) - 1)
        return Footfalls(time, loads, self.centres[nearest], self.floor)


def footfalls(recording: Recording) -> Footfalls:
    model = human_model(recording.skeleton, NOMINAL_MASS)
    kinematics = DynamicalIK(model)
    dynamics = DynamicsEstimator(model)
    loads, centres = [], []
    for motion in recording.blocks(FilterParameters()):
        states = kinematics.step_block(motion)
        predicted = dynamics.step_block(states, motion, {}, untracked=recording.untracked)
        forces = np.linalg.norm(predicted.wrenches[:, FOOT_ROWS, :3], axis=-1)
        loads.append(np.nan_to_num(forces).astype(np.float32) / (NOMINAL_MASS * GRAVITY))
        middles = (motion.positions[:, FOOT_ROWS, :2] + motion.positions[:, _TOE_ROWS, :2]) / 2
        centres.append(middles.astype(np.float32))
    return Footfalls(
        recording.time, np.concatenate(loads), np.concatenate(centres), _floor(recording)
    )


def sole_height(recording: Recording) -> float:
    """The sole's z [m] in the foot's frame, which is negative."""
    return float(recording.skeleton.landmarks["pLeftHeelFoot"][2])


def _floor(recording: Recording) -> float:
    ankle_heights = recording.poses(slice(BLOCK_FRAMES)).positions[:, FOOT_ROWS, 2]
    return float(np.median(ankle_heights.min(axis=1))) + sole_height(recording)
