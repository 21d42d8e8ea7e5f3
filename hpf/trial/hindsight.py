"""A cheap first pass, one block ahead of the dynamics, that finds the force on the hands."""

from collections.abc import Iterator

import numpy as np

from hpf.trial.checking import Trial
from hpf.trial.given import GivenBlock
from hpf.trial.overlap import ahead
from hpf_core.arrays import Array, Records
from hpf_dynamics.hands.smoothing import smoothed_forces
from hpf_dynamics.hands.two_passes import Scout

_LEAST_RATE = 50.0  # [Hz] of the frames that are looked at


def with_hand_forces(
    trial: Trial, blocks: Iterator[GivenBlock]
) -> Iterator[tuple[GivenBlock, Array | None]]:
    """Each block, and the force [N] on the hands in its frames, if hindsight can tell."""
    config = trial.setup.config
    is_sensed = trial.force_source == "measured" and config.dynamics.estimate_hand_loads
    if config.filter.causal or not is_sensed:
        return ((block, None) for block in blocks)
    return ahead(_scouted(trial, blocks))  # in a thread of its own


def _scouted(trial: Trial, blocks: Iterator[GivenBlock]) -> Iterator[tuple[GivenBlock, Array]]:
    """A block is smoothed together with the one before it and the one after."""
    parameters = trial.setup.config.dynamics
    scout = Scout(trial.model, parameters)
    stride = max(int(trial.recording.rate / _LEAST_RATE), 1)
    window: list[tuple[Array, Records]] = []

    def smoothed(block: GivenBlock) -> tuple[GivenBlock, Array]:
        time, notes = (np.concatenate(parts) for parts in zip(*window, strict=True))
        return block, smoothed_forces(time, notes, parameters, block.motion.time)

    waiting = None
    for block in blocks:
        block.estimate(scout, stride)
        window = [*window[-2:], (scout.time, scout.notes)]
        if waiting:
            yield smoothed(waiting)
        waiting = block
    if waiting:
        yield smoothed(waiting)
