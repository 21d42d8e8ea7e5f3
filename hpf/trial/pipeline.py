"""Run a trial through the kinematics and the dynamics, a block of frames at a time."""

from collections.abc import Iterator

import numpy as np

from hpf.trial.blocks import DynamicsBlock
from hpf.trial.opening import Trial
from hpf.trial.overlap import ahead
from hpf_core import rotations
from hpf_core.arrays import Mask
from hpf_dynamics import DynamicsEstimator
from hpf_kinematics.solvers import SOLVERS
from hpf_kinematics.types import KinematicsBlock
from hpf_model.anatomy import CONTACT_LINKS, FEET, INDEX
from hpf_wearables.samples import Motion

_CONTACT_ROWS = [INDEX[link] for link in CONTACT_LINKS]


def estimate_blocks(trial: Trial) -> Iterator[tuple[KinematicsBlock, DynamicsBlock | None]]:
    """The results of every frame, in order. The stages overlap, in threads."""
    return ahead(_with_dynamics(trial, ahead(_kinematics(trial))))


def _kinematics(trial: Trial) -> Iterator[tuple[Motion, KinematicsBlock]]:
    config, recording = trial.config, trial.recording
    solver = SOLVERS[trial.ik](trial.model, config.kinematics)
    restarts = {recording.time[run.start] for run in recording.runs(config.filter)}
    for motion in recording.blocks(config.filter):
        if motion.time[0] in restarts:
            solver.reset()
        yield motion, solver.step_block(motion)


def _with_dynamics(
    trial: Trial, blocks: Iterator[tuple[Motion, KinematicsBlock]]
) -> Iterator[tuple[KinematicsBlock, DynamicsBlock | None]]:
    estimator = DynamicsEstimator(trial.model, trial.config.dynamics) if trial.mass else None
    start = 0
    for motion, states in blocks:
        missed, start = trial.forces.missed[start : start + len(motion)], start + len(motion)
        yield states, _dynamics(trial, estimator, motion, states, missed) if estimator else None


def _dynamics(
    trial: Trial,
    estimator: DynamicsEstimator,
    motion: Motion,
    states: KinematicsBlock,
    missed: Mask,
) -> DynamicsBlock:
    time, count = motion.time, len(motion)
    measured = {
        link: series.resample(time, trial.recording.rate, trial.config.filter)
        for link, series in trial.forces.series.items()
    }
    has_forces = np.isfinite(np.column_stack([time, *measured.values()]).sum(axis=1))
    for foot, beside in zip(FEET, missed.T, strict=True):
        if beside.any():
            measured[foot][beside] = np.nan
    loads = np.zeros((count, 2))
    for load in trial.loads:
        loads[(time >= load.start) & (time <= load.stop)] += load.masses
    found = estimator.step_block(
        states, motion, measured, hand_loads=loads, only=has_forces, upper_body=trial.upper_body
    )

    measured_wrenches = np.full((count, len(CONTACT_LINKS), 6), np.nan)
    for column, link in enumerate(CONTACT_LINKS):
        if link in measured:
            W_q_link = motion.orientations[:, INDEX[link]]
            measured_wrenches[:, column] = rotations.rotate_wrench(W_q_link, measured[link])
    contacts = found.contacts * (np.nan if trial.upper_body else 1.0)
    suit = np.nan if motion.linear_accelerations is None else motion.linear_accelerations[:, 0]
    return DynamicsBlock(
        torques=found.torques,
        torque_stds=found.torque_stds,
        efforts=found.efforts,
        wrenches=found.wrenches[:, _CONTACT_ROWS],
        measured_wrenches=measured_wrenches,
        contacts=contacts,
        predicted=np.isnan(measured_wrenches[:, :2, 0]) + 0 * contacts,
        residual_wrench=found.residual_wrench,
        base_acceleration_error=found.accelerations[:, 0] - suit,
    )
