"""Contacts share the load, and push no more than they must."""

import functools

import numpy as np

from hpf_control.momentum.unknowns import Affine, Layout, Unknowns

_FORCE_WEIGHT = 0.1  # [kg/N]
_MOMENT_WEIGHT = 3.0  # [kg/(N m)]


class WrenchTask:
    """f / m = 0, with so small a weight that it only chooses among equally good wrenches."""

    def error(self, unknowns: Unknowns) -> Affine:
        return _weighted_wrenches(unknowns.layout)


@functools.lru_cache(maxsize=16)
def _weighted_wrenches(layout: Layout) -> Affine:
    weights = np.repeat([_FORCE_WEIGHT, _MOMENT_WEIGHT], 3)
    matrix = np.concatenate(
        [weights[: contact.size, None] * wrench for contact, wrench in layout.wrenches.items()]
    )
    return Affine(matrix, np.zeros(len(matrix)))
