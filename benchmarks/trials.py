"""Samples for the dynamics, from real recordings."""

from collections.abc import Iterable

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import GRAVITY
from hpf_dynamics import DynamicsEstimator, DynamicsParameters, DynamicsSample
from hpf_kinematics import DynamicalIK
from hpf_model import SEGMENTS, Model
from hpf_model.anatomy import FEET, INDEX
from hpf_wearables import MotionSample

# One task with constant covariances, which is all that iDynTree's solver can express.
SECOND_TASK_ONLY = DynamicsParameters(
    estimate_hand_loads=False,
    balance_growth=0,
    segment_mass_error=0,
    segment_com_error=0,
    posterior_only=True,
)
_SHOE_NOISE = (20, 20, 50, 5, 5, 2)  # [N] and [N m]: the deviations of a made-up wrench


def on_made_up_shoes(model: Model, motion: Iterable[MotionSample]) -> list[DynamicsSample]:
    """Real motion with seeded wrenches near half the weight, for a recording without forces."""
    solver = DynamicalIK(model)
    random = np.random.default_rng(0)
    half_weight = np.array([0, 0, model.mass * GRAVITY / 2, 0, 0, 0])
    return [
        DynamicsSample(
            solver.step(sample),
            sample,
            {foot: half_weight + random.normal(0, _SHOE_NOISE) for foot in FEET},
        )
        for sample in motion
    ]


def on_predicted_shoes(model: Model, motion: Iterable[MotionSample]) -> list[DynamicsSample]:
    """Real motion with wrenches that fit it: those that hpf predicts for it."""
    estimator = DynamicsEstimator(model)
    solver = DynamicalIK(model)
    feet = [INDEX[foot] for foot in FEET]
    samples = []
    for sample in motion:
        state = solver.step(sample)
        wrenches = estimator.step(DynamicsSample(state, sample, {})).wrenches[feet]
        local = rotations.rotate_wrench(rotations.inverse(sample.orientations[feet]), wrenches)
        samples.append(DynamicsSample(state, sample, dict(zip(FEET, local, strict=True))))
    return samples


def tracked_segments(sample: MotionSample) -> list[str]:
    """The segments that carry an accelerometer."""
    if sample.sensor_accelerations is None:
        return []
    is_tracked = np.isfinite(sample.sensor_accelerations).all(axis=1)
    return [SEGMENTS[index] for index in np.flatnonzero(is_tracked)]
