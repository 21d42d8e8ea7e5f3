"""What the person does, and when: stand, balance on each foot, walk, and lift a box.

The numbers in each move are key frames, in the units of `Limbs` and in seconds.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from hpf_wearables.synthetic.script import (
    EVEN_SUPPORT,
    FOREFOOT,
    HEEL,
    LEFT,
    MIDFOOT,
    OUTWARD,
    RELAXED_ELBOW,
    RIGHT,
    Limbs,
    Script,
)

_STEPS = 8
_STEP_LENGTH = 0.26  # share of the height
_SHORT_STEP = 0.75  # share of a step, in setting off and in stopping
# Times of a step, in seconds per root metre of height: legs swing like pendulums.
_SWING = 0.345
_DOUBLE_SUPPORT = 0.115
_WEIGHT_SHIFT = 0.9  # [s] onto one foot
_RAISING = 0.7  # [s] of the free foot and the arms, in balancing
_SETTLING = 0.6  # [s] into and out of the walking posture
_GRASPING = 0.4  # [s]
_FREE_ARM_HANG = 0.7  # share of the bend by which an arm without the box swings forward


class _Pose(NamedTuple):
    crouch: float
    bend: float
    shoulder: float  # the flexion of an arm that carries
    elbow: float


_AT_THE_BOX = _Pose(crouch=0.15, bend=58.0, shoulder=66.0, elbow=18.0)
_HOLDING = _Pose(crouch=0.0, bend=0.0, shoulder=8.0, elbow=72.0)
_RELAXED = _Pose(crouch=0.0, bend=0.0, shoulder=0.0, elbow=RELAXED_ELBOW)


def write_script(height: float, carrying_sides: Sequence[int]) -> Script:
    """The trial of a person `height` [m] tall, who takes the box with the given sides' hands."""
    script = Script()
    script.phases["stand"] = script.extend(seconds=3.5)
    script.phases["balance_right"] = _balance(script, RIGHT)
    script.phases["balance_left"] = _balance(script, LEFT)
    script.phases["walk"] = _walk(script, math.sqrt(height))
    _carry_box(script, [script.sides[side] for side in carrying_sides])
    script.extend(seconds=0.4)
    return script


def _balance(script: Script, side: int) -> tuple[float, float]:
    """Stand on one foot. Returns the time that the other spends in the air."""
    script.stand_on(side, *script.extend(_WEIGHT_SHIFT))
    start, stop = script.extend(seconds=2.0)
    free = script.sides[1 - side]
    moves = [(free.clearance, 0.07), (free.advance, -0.03)]
    moves += [(free.heel_rise, 20.0), (free.toe_pitch, 20.0)]
    moves += [(limbs.shoulder_abduction, 28.0) for limbs in script.sides]
    for track, raised in moves:
        rest = track.goal
        track.move(raised, start, start + _RAISING)
        track.move(rest, stop - _RAISING, stop)
    return start, stop


def _walk(script: Script, time_scale: float) -> tuple[float, float]:
    """Walk along x, left foot first, and finish with the feet side by side."""
    swing = _SWING * time_scale
    double_support = _DOUBLE_SUPPORT * time_scale
    script.stand_on(RIGHT, *script.extend(_WEIGHT_SHIFT))
    start = script.duration
    script.crouch.move(0.004, start - _SETTLING, start + swing)  # or the reaching knee would snap
    script.bend.move(4.0, start - _SETTLING, start + swing)
    for step in range(_STEPS):
        _take_step(script, step, swing, double_support)
    settling = script.extend(_SETTLING)
    script.left_support.move(EVEN_SUPPORT, *settling)
    script.crouch.move(0.0, *settling)
    script.bend.move(0.0, *settling)
    return start, script.duration


def _take_step(script: Script, step: int, swing: float, double_support: float) -> None:
    """Swing one foot for `swing` [s], and unless it is the last step, shift the weight onto it."""
    side = RIGHT if step % 2 else LEFT
    moving, standing = script.sides[side], script.sides[1 - side]
    lift_off, landing = script.extend(swing)
    unloading = lift_off - double_support
    if step == _STEPS - 1:
        _swing_foot(moving, standing.advance.goal, lift_off, landing)
        moving.pressure.move(MIDFOOT, lift_off, landing)
        standing.pressure.move(MIDFOOT, unloading, landing)
        _swing_arms(script, side, 0.0, unloading, landing + double_support)
        return
    share = _SHORT_STEP if step in (0, _STEPS - 2) else 1.0
    _swing_foot(moving, standing.advance.goal + _STEP_LENGTH * share, lift_off, landing)
    moving.pressure.move(HEEL, lift_off, landing)
    script.stand_on(side, *script.extend(double_support))
    # The heel may rise only once the pressure has nearly passed the ball of the foot.
    standing.pressure.move(FOREFOOT, unloading, landing - 0.05 * swing)
    standing.heel_rise.move(38.0, landing - 0.25 * swing, script.duration + 0.2 * swing)
    _swing_arms(script, side, 1.0, unloading, landing + double_support)


def _swing_arms(script: Script, side: int, vigour: float, start: float, stop: float) -> None:
    """Against the leg that swings on `side`. With no `vigour`, they come to rest."""
    script.twist.move(-4.0 * OUTWARD[side] * vigour, start, stop)
    for limbs, forward in ((script.sides[side], -vigour), (script.sides[1 - side], vigour)):
        limbs.shoulder_flexion.move(15.0 * forward - 3.0 * vigour, start, stop)
        limbs.elbow_flexion.move(RELAXED_ELBOW + 10.0 * (forward + vigour), start, stop)


def _swing_foot(limbs: Limbs, goal: float, lift_off: float, landing: float) -> None:
    def at(share: float) -> float:
        return lift_off + share * (landing - lift_off)

    limbs.advance.move(goal, lift_off, landing)
    limbs.clearance.move(0.032, lift_off, at(0.45))
    limbs.clearance.move(0.0, at(0.55), landing)
    limbs.heel_rise.move(-10.0, at(0.1), at(0.85))
    limbs.heel_rise.move(0.0, at(0.55), at(0.95))
    limbs.toe_pitch.move(20.0, lift_off, at(0.4))
    limbs.toe_pitch.move(-10.0, at(0.3), at(0.75))
    limbs.toe_pitch.move(0.0, at(0.65), landing)


def _carry_box(script: Script, arms: Sequence[Limbs]) -> None:
    """Take a box from a low stand, hold it in front of the waist, and put it back."""

    def move_to(pose: _Pose, seconds: float) -> None:
        times = script.extend(seconds)
        script.crouch.move(pose.crouch, *times)
        script.bend.move(pose.bend, *times)
        for limbs in script.sides:
            if limbs in arms:
                limbs.shoulder_flexion.move(pose.shoulder, *times)
                limbs.elbow_flexion.move(pose.elbow, *times)
            else:
                limbs.shoulder_flexion.move(_FREE_ARM_HANG * pose.bend, *times)
                limbs.elbow_flexion.move(RELAXED_ELBOW, *times)

    start = script.duration
    move_to(_AT_THE_BOX, seconds=1.5)
    script.phases["grasp"] = script.extend(_GRASPING)
    script.grip.move(1.0, *script.phases["grasp"])
    move_to(_HOLDING, seconds=1.5)
    script.phases["lift"] = (start, script.duration)
    script.phases["hold"] = script.extend(seconds=3.2)
    move_to(_AT_THE_BOX, seconds=1.5)
    script.grip.move(0.0, *script.extend(_GRASPING))
    move_to(_RELAXED, seconds=1.4)
