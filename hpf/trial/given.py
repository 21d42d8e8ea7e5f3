"""All that the dynamics is given, a block of frames at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hpf.trial.checking import Trial
from hpf.trial.kinematics import Poses
from hpf_core.arrays import Array, Mask
from hpf_dynamics import DynamicsEstimator
from hpf_dynamics.types import DynamicStates
from hpf_dynamics.uncertainty.filtering import filter_errors
from hpf_kinematics.types import KinematicsBlock
from hpf_model.anatomy import FEET
from hpf_wearables.samples import Motion


@dataclass(frozen=True, eq=False)
class GivenBlock:
    trial: Trial
    motion: Motion
    states: KinematicsBlock
    wrenches: dict[str, Array]  # measured, by link
    outside_gaps: Mask
    filter_errors: Array

    def estimate(self, estimator: DynamicsEstimator, stride: int = 1) -> DynamicStates:
        """Of one frame in every `stride`."""
        return estimator.step_block(
            self.states,
            self.motion,
            self.wrenches,
            hand_loads=self.trial.setup.hand_loads(self.motion.time),
            only=self.outside_gaps & (np.arange(len(self.motion)) % stride == 0),
            measured_parts=self.trial.forces.measured_parts,
            filter_errors=self.filter_errors,
            untracked=self.trial.recording.untracked,
        )


def given_blocks(trial: Trial, poses: Poses) -> Iterator[GivenBlock]:
    errors = filter_errors(trial.recording, trial.setup.config.filter)
    start = 0
    for motion, states in poses:
        frames = slice(start, start + len(motion))
        wrenches, outside_gaps = _measured_wrenches(trial, motion.time, trial.forces.missed[frames])
        yield GivenBlock(trial, motion, states, wrenches, outside_gaps, errors[frames])
        start += len(motion)


def _measured_wrenches(trial: Trial, time: Array, missed: Mask) -> tuple[dict[str, Array], Mask]:
    """By link, with NaN for a step beside the plates. And the frames in no sensor's gap."""
    wrenches = {
        link: series.resample(time, trial.recording.rate, trial.setup.config.filter)
        for link, series in trial.forces.series.items()
    }
    outside_gaps = np.ones(len(time), bool)
    for values in wrenches.values():
        outside_gaps &= np.isfinite(values).all(axis=1)
    for foot, beside_plates in zip(FEET, missed.T, strict=True):
        if beside_plates.any():
            wrenches[foot][beside_plates] = np.nan
    return wrenches, outside_gaps
