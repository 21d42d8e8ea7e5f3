"""A trial's torques and wrenches, a block of frames at a time."""

from collections.abc import Iterator, Mapping

import numpy as np

from hpf.trial.blocks import DynamicsBlock
from hpf.trial.checking import Trial
from hpf.trial.kinematics import Poses
from hpf.trial.overlap import ahead
from hpf_core import rotations
from hpf_core.arrays import Array, Mask
from hpf_dynamics import DynamicsEstimator
from hpf_kinematics.types import KinematicsBlock
from hpf_model.anatomy import CONTACT_LINKS, FEET, HANDS, INDEX
from hpf_wearables.samples import Motion

Estimates = Iterator[tuple[KinematicsBlock, DynamicsBlock | None]]

_CONTACT_ROWS = [INDEX[link] for link in CONTACT_LINKS]
_FOOT_COLUMNS = [CONTACT_LINKS.index(foot) for foot in FEET]


def solve_dynamics(trial: Trial, poses: Poses) -> Estimates:
    """Every frame in order, solved in a thread of its own. Without a mass, only the kinematics."""
    if not trial.has_torques:
        return ((states, None) for _, states in poses)
    return ahead(_blocks(trial, poses))


def _blocks(trial: Trial, poses: Poses) -> Estimates:
    estimator = DynamicsEstimator(trial.model, trial.setup.config.dynamics)
    start = 0
    for motion, states in poses:
        missed = trial.forces.missed[start : start + len(motion)]
        yield states, _block(trial, estimator, motion, states, missed)
        start += len(motion)


def _block(
    trial: Trial,
    estimator: DynamicsEstimator,
    motion: Motion,
    states: KinematicsBlock,
    missed: Mask,
) -> DynamicsBlock:
    measured, outside_gaps = _measured_wrenches(trial, motion.time, missed)
    found = estimator.step_block(
        states,
        motion,
        measured,
        hand_loads=_known_loads(trial, motion.time),
        only=outside_gaps,
        measured_parts=trial.forces.measured_parts,
        untracked=trial.recording.untracked,
    )
    whole = {link: measured[link] for link in measured.keys() - trial.forces.measured_parts}
    in_world = _in_world_axes(whole, motion)
    contacts = np.full_like(found.contacts, np.nan) if trial.upper_body else found.contacts
    is_predicted = np.isnan(in_world[:, _FOOT_COLUMNS, 0])
    suit = np.nan if motion.linear_accelerations is None else motion.linear_accelerations[:, 0]
    return DynamicsBlock(
        torques=found.torques,
        torque_stds=found.torque_stds,
        efforts=found.efforts,
        wrenches=found.wrenches[:, _CONTACT_ROWS],
        measured_wrenches=in_world,
        contacts=contacts,
        predicted=np.where(np.isnan(contacts), np.nan, is_predicted),
        residual_wrench=found.residual_wrench,
        base_acceleration_error=found.accelerations[:, 0] - suit,
    )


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


def _known_loads(trial: Trial, time: Array) -> Array:
    """[kg] in the left and the right hand."""
    loads = np.zeros((len(time), len(HANDS)))
    for load in trial.setup.loads:
        loads[(time >= load.start) & (time <= load.stop)] += load.masses
    return loads


def _in_world_axes(measured: Mapping[str, Array], motion: Motion) -> Array:
    wrenches = np.full((len(motion), len(CONTACT_LINKS), 6), np.nan)
    for column, link in enumerate(CONTACT_LINKS):
        if link in measured:
            W_q_link = motion.orientations[:, INDEX[link]]
            wrenches[:, column] = rotations.rotate_wrench(W_q_link, measured[link])
    return wrenches
