"""A trial's joint angles, a block of frames at a time."""

from collections.abc import Iterator

from hpf.trial.checking import Trial
from hpf.trial.overlap import ahead
from hpf_kinematics.solvers import SOLVERS
from hpf_kinematics.types import KinematicsBlock
from hpf_wearables.samples import Motion

Poses = Iterator[tuple[Motion, KinematicsBlock]]


def solve_kinematics(trial: Trial) -> Poses:
    """Every frame in order, solved in a thread of its own."""
    return ahead(_blocks(trial))


def _blocks(trial: Trial) -> Poses:
    config = trial.setup.config
    recording = trial.recording
    solver = SOLVERS[trial.setup.request.ik](trial.model, config.kinematics)
    restarts = {recording.time[run.start] for run in recording.runs(config.filter)}
    for motion in recording.blocks(config.filter):
        if motion.time[0] in restarts:
            solver.reset()
        yield motion, solver.step_block(motion)
