"""Contacts neither slide nor twist."""

import functools
import math

from hpf_control.momentum.constraints.constraint import Inequality, magnitudes_within
from hpf_control.momentum.unknowns import FORCE_X, FORCE_Y, FORCE_Z, MOMENT_Z, Layout, Unknowns

_TWIST_LEVER = 0.02  # [m]: a sole resists this much moment about its normal, per newton of load


class FrictionCone:
    """|f_x|, |f_y| <= mu f_z / sqrt(2), a pyramid in the cone. A sole has |m_z| <= lever f_z."""

    def __init__(self, friction: float) -> None:
        self._friction = friction

    def inequality(self, unknowns: Unknowns) -> Inequality:
        return _pyramids(unknowns.layout, self._friction)


@functools.lru_cache(maxsize=16)
def _pyramids(layout: Layout, friction: float) -> Inequality:
    pairs = []
    for contact, wrench in layout.wrenches.items():
        grip = friction / math.sqrt(2) * wrench[FORCE_Z]
        pairs.append((wrench[FORCE_X], grip))
        pairs.append((wrench[FORCE_Y], grip))
        if contact.half_size:
            pairs.append((wrench[MOMENT_Z], _TWIST_LEVER * wrench[FORCE_Z]))
    return magnitudes_within(layout, pairs)
