"""What the person does, and when: stand, balance on each foot, walk, and lift a box."""

import math
from collections.abc import Sequence

from hpf_wearables.synthetic.script import (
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
# Times of a step, in seconds per root metre of height: legs swing like pendulums.
_SWING, _DOUBLE_SUPPORT = 0.345, 0.115


def write_script(height: float, carrying_sides: Sequence[int]) -> Script:
    """The trial of a person `height` [m] tall, who takes the box with the given sides' hands."""
    script = Script()
    script.phases["stand"] = script.extend(3.5)
    script.phases["balance_right"] = _balance(script, RIGHT)
    script.phases["balance_left"] = _balance(script, LEFT)
    script.phases["walk"] = _walk(script, math.sqrt(height))
    _carry_box(script, [script.sides[side] for side in carrying_sides])
    script.extend(0.4)
    return script


def _balance(script: Script, side: int) -> tuple[float, float]:
    """Stand on one foot. Returns the time that the other spends in the air."""
    script.stand_on(side, *script.extend(0.9))
    start, stop = script.extend(2.0)
    free = script.sides[1 - side]
    moves = [(free.clearance, 0.07), (free.advance, -0.03)]
    moves += [(free.heel_rise, 20.0), (free.toe_pitch, 20.0)]
    moves += [(limbs.shoulder_abduction, 28.0) for limbs in script.sides]
    for track, raised in moves:
        rest = track.goal
        track.move(raised, start, start + 0.7)
        track.move(rest, stop - 0.7, stop)
    return start, stop


def _walk(script: Script, time_scale: float) -> tuple[float, float]:
    """Walk along x, left foot first, and finish with the feet side by side."""
    swing, double_support = _SWING * time_scale, _DOUBLE_SUPPORT * time_scale
    script.stand_on(RIGHT, *script.extend(0.9))
    start = script.duration
    script.crouch.move(0.004, start - 0.6, start + swing)  # or the reaching knee would snap
    script.bend.move(4.0, start - 0.6, start + swing)
    for step in range(_STEPS):
        side, short, last = step % 2, step in (0, _STEPS - 2), step == _STEPS - 1
        moving, standing = script.sides[side], script.sides[1 - side]
        lift_off, landing = script.extend(swing)
        goal = standing.advance.goal + _STEP_LENGTH * (0.0 if last else 0.75 if short else 1.0)
        _swing_foot(moving, goal, lift_off, landing)
        moving.pressure.move(MIDFOOT if last else HEEL, lift_off, landing)
        if last:
            standing.pressure.move(MIDFOOT, lift_off - double_support, landing)
        else:
            script.stand_on(side, *script.extend(double_support))
            # The heel may rise only once the pressure has nearly passed the ball of the foot.
            standing.pressure.move(FOREFOOT, lift_off - double_support, landing - 0.05 * swing)
            standing.heel_rise.move(38.0, landing - 0.25 * swing, script.duration + 0.2 * swing)
        vigour, times = float(not last), (lift_off - double_support, landing + double_support)
        script.twist.move(-4.0 * OUTWARD[side] * vigour, *times)
        for limbs, forward in ((moving, -vigour), (standing, vigour)):
            limbs.shoulder_flexion.move(15.0 * forward - 3.0 * vigour, *times)
            limbs.elbow_flexion.move(RELAXED_ELBOW + 10.0 * (forward + vigour), *times)
    settling = script.extend(0.6)
    script.left_support.move(0.5, *settling)
    script.crouch.move(0.0, *settling)
    script.bend.move(0.0, *settling)
    return start, script.duration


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

    def pose(seconds: float, crouch: float, bend: float, shoulder: float, elbow: float) -> None:
        times = script.extend(seconds)
        script.crouch.move(crouch, *times)
        script.bend.move(bend, *times)
        for limbs in script.sides:
            carries = limbs in arms
            limbs.shoulder_flexion.move(shoulder if carries else 0.7 * bend, *times)
            limbs.elbow_flexion.move(elbow if carries else RELAXED_ELBOW, *times)

    at_the_box = (0.15, 58.0, 66.0, 18.0)
    start = script.duration
    pose(1.5, *at_the_box)
    script.phases["grasp"] = script.extend(0.4)
    script.grip.move(1.0, *script.phases["grasp"])
    pose(1.5, 0.0, 0.0, 8.0, 72.0)
    script.phases["lift"] = (start, script.duration)
    script.phases["hold"] = script.extend(3.2)
    pose(1.5, *at_the_box)
    script.grip.move(0.0, *script.extend(0.4))
    pose(1.4, 0.0, 0.0, 0.0, RELAXED_ELBOW)
