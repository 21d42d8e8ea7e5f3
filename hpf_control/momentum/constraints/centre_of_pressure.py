"""Soles do not tip over their edges."""

import functools

from hpf_control.momentum.constraints.constraint import Inequality, magnitudes_within
from hpf_control.momentum.unknowns import FORCE_Z, MOMENT_X, MOMENT_Y, Layout, Unknowns


class CentreOfPressure:
    """|m_y| <= share a f_z and |m_x| <= share b f_z, for a sole of half length a and breadth b."""

    def __init__(self, sole_share: float) -> None:
        self._sole_share = sole_share

    def inequality(self, unknowns: Unknowns) -> Inequality:
        return _rectangles(unknowns.layout, self._sole_share)


@functools.lru_cache(maxsize=16)
def _rectangles(layout: Layout, share: float) -> Inequality:
    pairs = []
    for contact, wrench in layout.wrenches.items():
        if contact.half_size:
            half_length, half_breadth = contact.half_size
            pairs.append((wrench[MOMENT_X], share * half_breadth * wrench[FORCE_Z]))
            pairs.append((wrench[MOMENT_Y], share * half_length * wrench[FORCE_Z]))
    return magnitudes_within(layout, pairs)
