"""A trial's joint angles, a block of frames at a time."""

from collections.abc import Iterator

from hpf.trial.checking import Trial
from hpf.trial.overlap import ahead
from hpf_kinematics.solvers import SOLVERS
from hpf_kinematics.types import KinematicsBlock
from hpf_wearables.samples import Motion
from hpf_wearables.signals.rattle import faded_at_ends, trusts_derivatives

Poses = Iterator[tuple[Motion, KinematicsBlock]]


def solve_kinematics(trial: Trial) -> Poses:
    """Every frame in order, solved in a thread of its own."""
    return ahead(_blocks(trial))


def _blocks(trial: Trial) -> Poses:
    config = trial.setup.config
    recording = trial.recording
    solver = SOLVERS[trial.setup.request.ik](trial.model, config.kinematics)
    time = recording.time
    run_ends = {time[run.start]: time[run.stop - 1] for run in recording.runs(config.filter)}
    # Only predicted forces pass an error in the whole body's acceleration on to the legs.
    fades = not (
        trusts_derivatives(recording.untracked) or trial.forces.series or config.filter.causal
    )
    start = time[0]
    for motion in recording.blocks(config.filter):
        if motion.time[0] in run_ends:
            start = motion.time[0]
            solver.reset()
        if fades:
            motion = faded_at_ends(motion, start, run_ends[start], config.filter.cutoff)
        yield motion, solver.step_block(motion)
