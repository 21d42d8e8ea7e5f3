"""Run a trial through the kinematics and the dynamics, a block of frames at a time."""

import math
from collections.abc import Iterator

import numpy as np

from hpf_app.results import DynamicsBlock, KinematicsBlock
from hpf_app.trial import Trial
from hpf_dynamics import DynamicsEstimator, DynamicsSample
from hpf_kinematics import KinematicState
from hpf_kinematics.solvers import SOLVERS
from hpf_model import JOINTS, rotations
from hpf_model.anatomy import CONTACT_LINKS, FEET, INDEX
from hpf_model.arrays import Array, Mask
from hpf_wearables import MotionSample

_CONTACT_ROWS = [INDEX[link] for link in CONTACT_LINKS]


def estimate_blocks(trial: Trial) -> Iterator[tuple[KinematicsBlock, DynamicsBlock | None]]:
    """The results of every frame, in order."""
    config, recording = trial.config, trial.recording
    kinematics = SOLVERS[trial.ik](trial.model, config.kinematics)
    dynamics = DynamicsEstimator(trial.model, config.dynamics) if trial.mass else None
    restarts = {recording.time[run.start] for run in recording.runs(config.filter)}
    start = 0
    for samples in recording.blocks(config.filter):
        missed, start = trial.forces.missed[start : start + len(samples)], start + len(samples)
        if samples[0].time in restarts:
            kinematics.reset()
        states = list(map(kinematics.step, samples))
        block = KinematicsBlock(
            *(
                np.array([getattr(state, name) for state in states])
                for name in KinematicsBlock.__dataclass_fields__
            )
        )
        yield block, _dynamics_block(trial, dynamics, samples, states, missed) if dynamics else None


def _dynamics_block(
    trial: Trial,
    dynamics: DynamicsEstimator,
    samples: list[MotionSample],
    states: list[KinematicState],
    missed: Mask,
) -> DynamicsBlock:
    time, count = np.array([sample.time for sample in samples]), len(samples)
    measured = {
        link: series.resample(time, trial.recording.rate, trial.config.filter)
        for link, series in trial.forces.series.items()
    }
    has_forces = np.isfinite(np.column_stack([time, *measured.values()])).all(axis=1)
    rows = [row for row in np.flatnonzero(has_forces).tolist() if samples[row].has_accelerations]
    for foot, beside in zip(FEET, missed.T, strict=True):
        if beside.any():
            measured[foot][beside] = np.nan
    loads = np.zeros((count, 2))
    for load in trial.loads:
        loads[(time >= load.start) & (time <= load.stop)] += load.masses
    results = []
    for row in rows:
        wrenches = {link: w[row] for link, w in measured.items() if not math.isnan(w[row, 0])}
        known = tuple(loads[row].tolist())
        sample = DynamicsSample(states[row], samples[row], wrenches, known, trial.upper_body)
        results.append(dynamics.step(sample))
    no_ground = np.nan if trial.upper_body else 1.0

    def table(values: list[Array], *shape: int) -> Array:
        filled = np.full((count, *shape), np.nan)
        filled[rows] = np.reshape(values, (len(rows), *shape))
        return filled

    orientations = np.array([sample.orientations for sample in samples])
    measured_wrenches = np.full((count, len(CONTACT_LINKS), 6), np.nan)
    for column, link in enumerate(CONTACT_LINKS):
        if link in measured:
            W_q_link = orientations[:, INDEX[link]]
            measured_wrenches[:, column] = rotations.rotate_wrench(W_q_link, measured[link])
    dofs = len(trial.model.dofs)
    estimated, suit = (
        table([accelerations[0] for accelerations in source], 3)
        for source in (
            [result.accelerations for result in results],
            [np.asarray(samples[row].linear_accelerations) for row in rows],
        )
    )
    return DynamicsBlock(
        torques=table([result.torques for result in results], dofs),
        torque_stds=table([result.torque_stds for result in results], dofs),
        efforts=table([result.efforts for result in results], len(JOINTS)),
        wrenches=table([result.wrenches for result in results], len(INDEX), 6)[:, _CONTACT_ROWS],
        measured_wrenches=measured_wrenches,
        contacts=no_ground * table([np.array(result.contacts) for result in results], 2),
        predicted=no_ground * table([np.array(result.predicted) for result in results], 2),
        residual_wrench=table([result.residual_wrench for result in results], 6),
        base_acceleration_error=estimated - suit,
    )
