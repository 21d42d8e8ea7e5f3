"""Find the steps that landed beside the force plates."""

import itertools

import numpy as np

from hpf_core.arrays import Array, Mask, true_runs
from hpf_dynamics.forces.footfalls import Footfalls

_STANCE = 0.1  # body weights from which a foot stands
_REAL_STEP = 0.35  # body weights that a stance must reach to count
_MISSED = 0.3  # share of a stance's predicted load that the plates lack


def missed_steps(loads: Array, feet: Footfalls) -> Mask:
    """(frames, 2): where a foot stood beside the plates, or partly so. `loads` are in body weights.

    Such a stance is marked from the middle of the swing before to the middle of the swing after.
    """
    missed = np.zeros(loads.shape, bool)
    known = np.isfinite(loads).all(axis=1)
    both_lack = np.where(known, feet.loads.sum(axis=1) - loads.sum(axis=1), 0.0)
    for side in range(2):
        expected = feet.loads[:, side] * known
        measured = np.nan_to_num(loads[:, side])
        # What this foot lacks, unless the other has it.
        lacks = np.minimum(expected - measured, both_lack).clip(min=0)
        stances = true_runs((expected > _STANCE) | (measured > _STANCE))
        mid_swings = [(last.stop + next_.start) // 2 for last, next_ in itertools.pairwise(stances)]
        strides = itertools.pairwise([0, *mid_swings, len(loads)])
        for stance, (start, stop) in zip(stances, strides, strict=False):
            is_step = expected[stance].max() > _REAL_STEP
            if is_step and lacks[stance].sum() > _MISSED * expected[stance].sum():
                missed[start:stop, side] = True
    return missed
