"""Which foot is likely to bear the body, before the balance of moments has its say.

A foot's weight is

    stillness (on the floor + on a step) exp(k (lean - pitch)).

The floor is at the lower foot. A higher foot counts for little until it has borne load, and then as
long as it does: it stays down while the other reaches for the next step. The last factor is the
ankle's spring, which is slack as a foot reaches out and again once it has pushed off.
"""

import math

from hpf_core.arrays import Records
from hpf_core.kernels.compiling import kernel
from hpf_dynamics.ground.soles import stillness
from hpf_dynamics.segments import LEFT, RIGHT

_HEIGHT_SPREAD = 0.02  # [m]: what a suit and a rigid sole get wrong in a foot's height
_ON_A_STEP = 0.03  # the odds of a foot that is still, but high
_ON_A_TRIED_STEP = 0.6  # more, if it has just borne the whole body
_STEP_SPEED = 0.6  # [m/s] at which those odds have fallen by e
_ANKLE_SPRING = 3.3  # [1/rad]
_IN_THE_AIR = 2e-3  # a foot of a smaller weight bears nothing
_LOAD_MEMORY = 0.02  # [s]


@kernel
def weigh_feet(feet: Records) -> None:
    floor = min(feet[LEFT].height, feet[RIGHT].height)
    total = 0.0
    for foot in feet:
        on_a_step = _ON_A_STEP + _ON_A_TRIED_STEP * foot.borne
        at_rest = math.exp(-((foot.speed / _STEP_SPEED) ** 2))
        supported = on_one_level(foot.height, floor) + at_rest * on_a_step
        spring = math.exp(_ANKLE_SPRING * (foot.lean - foot.pitch))
        foot.weight = stillness(foot.speed) * supported * spring
        total += foot.weight
    for foot in feet:
        foot.weight = max(foot.weight / total - _IN_THE_AIR, 0.0)


@kernel
def on_one_level(height: float, other: float) -> float:
    """From 1 for two heights [m] that are the same, down to 0."""
    return math.exp(-0.5 * ((height - other) / _HEIGHT_SPREAD) ** 2)


@kernel
def remember_load(foot: Records, share: float, dt: float) -> None:
    """Move `borne` towards the foot's `share` of the body."""
    foot.borne += (1.0 - math.exp(-dt / _LOAD_MEMORY)) * (share - foot.borne)
