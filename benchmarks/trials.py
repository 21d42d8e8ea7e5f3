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
    estimate_hand_loads=False, balance_growth=0, segment_mass_error=0, segment_com_error=0
)


def on_made_up_shoes(model: Model, motion: Iterable[MotionSample]) -> list[DynamicsSample]:
    """Real motion with seeded wrenches near half the weight, for a recording without forces."""
    solver, random = DynamicalIK(model), np.random.default_rng(0)
    half_weight = np.array([0, 0, model.mass * GRAVITY / 2, 0, 0, 0])
    return [
        DynamicsSample(
            solver.step(sample),
            sample,
            {foot: half_weight + random.normal(0, [20, 20, 50, 5, 5, 2]) for foot in FEET},
        )
        for sample in motion
    ]


def on_predicted_shoes(model: Model, motion: Iterable[MotionSample]) -> list[DynamicsSample]:
    """The same with wrenches that fit the motion: those that hpf predicts for it."""
    estimator, feet, samples = DynamicsEstimator(model), [INDEX[foot] for foot in FEET], []
    for state, sample in ((one.state, one.motion) for one in on_made_up_shoes(model, motion)):
        wrenches = estimator.step(DynamicsSample(state, sample, {})).wrenches[feet]
        local = rotations.rotate_wrench(rotations.inverse(sample.orientations[feet]), wrenches)
        samples.append(DynamicsSample(state, sample, dict(zip(FEET, local, strict=True))))
    return samples


def tracked_segments(sample: MotionSample) -> list[str]:
    """The segments that carry an accelerometer."""
    if sample.sensor_accelerations is None:
        return []
    return [SEGMENTS[row] for row in np.flatnonzero(np.isfinite(sample.sensor_accelerations[:, 0]))]
