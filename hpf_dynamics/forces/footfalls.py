"""What the motion alone says of the feet: where they are, and what each should be bearing."""

from dataclasses import dataclass

import numpy as np

from hpf_core.arrays import GRAVITY, Array
from hpf_dynamics.estimator import DynamicsEstimator
from hpf_dynamics.types import DynamicsSample
from hpf_kinematics import DynamicalIK
from hpf_model import human_model
from hpf_model.anatomy import FEET, INDEX
from hpf_model.human import NOMINAL_MASS
from hpf_wearables import Recording

FOOT_ROWS = [INDEX[foot] for foot in FEET]
_TOE_ROWS = [row + 1 for row in FOOT_ROWS]


@dataclass(frozen=True, eq=False)
class Footfalls:
    """A row a frame, and then left and right."""

    time: Array
    loads: Array  # the size of the predicted force, in body weights
    centres: Array  # (frames, 2, 2) [m]: x and y, between the ankle and the ball


def footfalls(recording: Recording) -> Footfalls:
    model = human_model(recording.skeleton, NOMINAL_MASS)
    kinematics, dynamics = DynamicalIK(model), DynamicsEstimator(model)
    loads = np.zeros((len(recording), 2), np.float32)
    centres = np.zeros((len(recording), 2, 2), np.float32)
    for row, sample in enumerate(recording.samples()):
        centres[row] = (sample.positions[FOOT_ROWS, :2] + sample.positions[_TOE_ROWS, :2]) / 2
        if sample.has_accelerations:
            result = dynamics.step(DynamicsSample(kinematics.step(sample), sample, {}))
            loads[row] = np.linalg.norm(result.wrenches[FOOT_ROWS, :3], axis=1)
    return Footfalls(recording.time, loads / (NOMINAL_MASS * GRAVITY), centres)
