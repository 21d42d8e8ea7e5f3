"""The derivatives of a suit without a trunk, whose pelvis sensor rattles at every step."""

import dataclasses

import numpy as np

from hpf_wearables.samples import Motion

_FADE_CYCLES = 0.5  # of the cutoff


def trusts_derivatives(untracked: frozenset[str]) -> bool:
    """With no trunk to steady them, MVN's own accelerations are mostly that rattle."""
    return "T8" not in untracked


def faded_at_ends(motion: Motion, first: float, last: float, cutoff: float) -> Motion:
    """`motion` with linear accelerations that fade to zero towards its run's ends [s].

    There a smoother has samples on one side only, and takes a jolt for a lasting acceleration.
    """
    if motion.linear_accelerations is None:
        return motion
    from_an_end = np.minimum(motion.time - first, last - motion.time)
    share = np.minimum(from_an_end * cutoff / _FADE_CYCLES, 1.0)
    faded = share[:, None, None] * motion.linear_accelerations
    return dataclasses.replace(motion, linear_accelerations=faded)
