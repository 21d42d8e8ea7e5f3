"""Where the robot's feet are to be: planted while the person's stand, and never under the floor.

A swinging foot goes where the person's limb directions put the robot's own leg, from a pelvis whose
travel is scaled. Its sole is as high as the person's, scaled. Every switch leaves an offset, which
fades, so goals never jump.

The kernels' rules are stated case by case in test/retargeting/test_feet.py, and Pinocchio judges
the soles on real recordings in test/retargeting/test_retargeter.py.
"""

import math

import numpy as np

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import (
    ZERO,
    Quaternion,
    Vector,
    about,
    add,
    compose,
    difference,
    exp,
    norm,
    put,
    rotate,
    scale,
    subtract,
    vector,
)
from hpf_core.kernels.compiling import kernel
from hpf_retargeting.poses import PELVIS, orientation_of, point_of

FOOT = np.dtype(
    [
        # Rows of the person's poses.
        ("thigh_segment", np.int64),
        ("shank_segment", np.int64),
        ("foot_segment", np.int64),
        ("toe_segment", np.int64),
        # The person's foot.
        ("heel", float, 3),  # in the foot's frame
        ("tip", float, 3),  # in the toe's
        ("middle", float, 3),
        ("velocity", float, 3),
        ("height", float),
        ("still_for", float),  # [s]
        ("landed_at", float, 3),
        # The robot's build.
        ("row", np.int64),  # of its poses and goals
        ("pelvis_to_hip", float, 3),
        ("hip_to_knee", float, 3),
        ("knee_to_ankle", float, 3),
        ("corners", float, (4, 3)),  # of the sole, in the foot's frame
        ("sole_middle", float, 3),
        # The robot's foot.
        ("planted", np.bool_),
        ("anchor", float, 3),  # where the middle of the sole is planted
        ("heading", float),
        ("free", float, 3),  # where the person's limb directions put the ankle
        ("shift", float, 3),  # from the free position
        ("lift", float),  # of the sole, above where it belongs
        ("turn", float, 3),  # away from the orientation that belongs to it
        ("firmness", float),  # from 0 to 1: how closely the foot must follow its goal
    ],
    align=True,
)
GROUND = np.dtype(
    [
        ("scale", float),  # the robot's leg over the person's
        ("leg", float),  # [m], the robot's
        ("floor", float),  # [m], the person's
        ("shift", float, 3),  # the mean of the planted feet's
    ],
    align=True,
)

# The person's foot lands under the first of each pair, and lifts over the second.
_LANDING_SPEED, _LIFTING_SPEED = 0.25, 0.4  # [m/s]
_LANDING_HEIGHT, _LIFTING_HEIGHT = 0.035, 0.05  # [m] above the other foot
_SHUFFLE = 0.1  # [m] that a slow foot may creep before it counts as lifted
_APEX_HEIGHT = 0.08  # [m] over which a still foot may be at the top of a jump
_APEX_TIME = 0.15  # [s] after which it is not
_PIVOT = 0.25  # [rad] by which the person's foot may turn before the robot's follows
_VELOCITY_SMOOTHING = 0.015  # [s]
_SETTLING, _RELEASING = 0.04, 0.08  # [s] in which offsets fade, after landing and after lifting
_KEPT_DRIFT = 0.85  # of the distance from the scaled path, at each step
_FLOOR_RISE = 0.05  # [m/s] with no foot down, as on a treadmill
_NEAR_FLOOR = 0.01  # of the leg
_LEFT, _UP = (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
_Z = 2


@kernel
def plan_feet(
    feet: Records, grounds: Records, person: Array, robot: Array, goals: Array, dt: float
) -> None:
    """Write each foot's goal. Checked in test/retargeting/test_feet.py.

    `person`, `robot` and `goals` have a pose a row. An infinite `dt` [s] is the first sample.
    """
    ground = grounds[0]
    left, right = feet[0], feet[1]
    first = math.isinf(dt)
    for foot in feet:
        _observe(foot, person, dt)
        put(foot.free, _free_position(foot, ground, person))
    lowest = min(left.height, right.height)
    ground.floor = lowest if first else min(ground.floor + _FLOOR_RISE * dt, lowest)
    for foot in feet:
        if foot.planted:
            if _is_lifting(foot, lowest):
                _release(foot, ground, person, robot[foot.row])
        elif _is_landing(foot, ground, lowest):
            _plant(foot, person, robot[foot.row], first)
    airborne = not (left.planted or right.planted)
    if not airborne:
        ground.floor = lowest
        put(ground.shift, _planted_shift(left, right))
    for foot in feet:
        if foot.planted:
            _write_planted_goal(foot, person, goals[foot.row], dt)
        else:
            _write_swinging_goal(foot, ground, person, goals[foot.row], dt)
        leads = foot.planted or (airborne and foot.height == lowest)
        foot.firmness = 1.0 if leads or first else _swinging_firmness(foot, ground, robot[foot.row])


@kernel
def sole_height(foot: Records, pose: Array) -> float:
    """[m] of the lowest corner. Checked against SciPy in test/retargeting/test_feet.py."""
    return pose[_Z] + _lowest_corner(foot, orientation_of(pose))


@kernel
def _lowest_corner(foot: Records, orientation: Quaternion) -> float:
    """[m] above the ankle."""
    lowest = math.inf
    for corner in foot.corners:
        lowest = min(lowest, rotate(orientation, vector(corner))[_Z])
    return lowest


@kernel
def _heading(orientation: Quaternion) -> float:
    """From the foot's y axis, which stays level when the foot pitches."""
    x, y, _ = rotate(orientation, _LEFT)
    return math.atan2(-x, y)


@kernel
def _observe(foot: Records, person: Array, dt: float) -> None:
    """Follow the place, speed and height of the person's foot."""
    ankle, toe = person[foot.foot_segment], person[foot.toe_segment]
    middle = scale(0.5, add(vector(ankle), vector(toe)))
    velocity = scale(1.0 / dt, subtract(middle, vector(foot.middle)))
    kept = math.exp(-dt / _VELOCITY_SMOOTHING)
    put(foot.velocity, add(scale(kept, vector(foot.velocity)), scale(1.0 - kept, velocity)))
    put(foot.middle, middle)
    heel, tip = point_of(ankle, vector(foot.heel)), point_of(toe, vector(foot.tip))
    foot.height = min(heel[_Z], tip[_Z])
    is_still = norm(vector(foot.velocity)) < _LANDING_SPEED
    foot.still_for = foot.still_for + dt if is_still else 0.0


@kernel
def _free_position(foot: Records, ground: Records, person: Array) -> Vector:
    """The robot's ankle, if its bones lay as the person's do."""
    pelvis, thigh, shank = person[PELVIS], person[foot.thigh_segment], person[foot.shank_segment]
    origin = scale(ground.scale, vector(pelvis))
    hip = add(origin, rotate(orientation_of(pelvis), vector(foot.pelvis_to_hip)))
    knee = add(hip, rotate(orientation_of(thigh), vector(foot.hip_to_knee)))
    return add(knee, rotate(orientation_of(shank), vector(foot.knee_to_ankle)))


@kernel
def _is_lifting(foot: Records, lowest: float) -> bool:
    is_fast = norm(vector(foot.velocity)) > _LIFTING_SPEED
    is_high = foot.height - lowest > _LIFTING_HEIGHT
    has_crept = norm(subtract(vector(foot.middle), vector(foot.landed_at))) > _SHUFFLE
    return is_fast or is_high or has_crept


@kernel
def _is_landing(foot: Records, ground: Records, lowest: float) -> bool:
    is_still = foot.still_for > 0.0
    is_low = foot.height - lowest < _LANDING_HEIGHT
    tops_a_jump = foot.still_for < _APEX_TIME and foot.height - ground.floor > _APEX_HEIGHT
    return is_still and is_low and not tops_a_jump


@kernel
def _release(foot: Records, ground: Records, person: Array, pose: Array) -> None:
    """Start a swing from `pose`, where the robot's foot is."""
    foot.planted = False
    foot.still_for = 0.0
    foot.lift -= ground.scale * (foot.height - ground.floor)
    put(foot.turn, difference(orientation_of(pose), orientation_of(person[foot.foot_segment])))


@kernel
def _plant(foot: Records, person: Array, pose: Array, first: bool) -> None:
    """Anchor the sole under `pose`. At first the robot is nowhere, so the person's foot tells."""
    foot.planted = True
    put(foot.landed_at, vector(foot.middle))
    if first:
        foot.heading = _heading(orientation_of(person[foot.foot_segment]))
        to_sole = rotate(about(_UP, foot.heading), vector(foot.sole_middle))
        put(foot.anchor, add(vector(foot.free), to_sole))
    else:
        foot.heading = _heading(orientation_of(pose))
        put(foot.anchor, point_of(pose, vector(foot.sole_middle)))
        put(foot.turn, difference(orientation_of(pose), about(_UP, foot.heading)))
        foot.lift = sole_height(foot, pose)


@kernel
def _planted_shift(left: Records, right: Records) -> Vector:
    if left.planted and right.planted:
        return scale(0.5, add(vector(left.shift), vector(right.shift)))
    return vector(left.shift) if left.planted else vector(right.shift)


@kernel
def _write_planted_goal(foot: Records, person: Array, goal: Array, dt: float) -> None:
    _fade_offsets(foot, math.exp(-dt / _SETTLING))
    wanted = _heading(orientation_of(person[foot.foot_segment]))
    twist = (wanted - foot.heading + math.pi) % math.tau - math.pi
    foot.heading += twist - min(max(twist, -_PIVOT), _PIVOT)
    orientation = compose(exp(vector(foot.turn)), about(_UP, foot.heading))
    position = subtract(vector(foot.anchor), rotate(orientation, vector(foot.sole_middle)))
    put(foot.shift, subtract(position, vector(foot.free)))
    _write_goal(foot, goal, position, orientation, foot.lift)


@kernel
def _write_swinging_goal(
    foot: Records, ground: Records, person: Array, goal: Array, dt: float
) -> None:
    kept = math.exp(-dt / _RELEASING)
    _fade_offsets(foot, kept)
    orientation = compose(exp(vector(foot.turn)), orientation_of(person[foot.foot_segment]))
    aim = ZERO if math.isinf(dt) else scale(_KEPT_DRIFT, vector(ground.shift))
    put(foot.shift, add(aim, scale(kept, subtract(vector(foot.shift), aim))))
    position = add(vector(foot.free), vector(foot.shift))
    clearance = ground.scale * (foot.height - ground.floor) + foot.lift
    _write_goal(foot, goal, position, orientation, clearance)


@kernel
def _fade_offsets(foot: Records, kept: float) -> None:
    foot.lift *= kept
    put(foot.turn, scale(kept, vector(foot.turn)))


@kernel
def _write_goal(
    foot: Records, goal: Array, position: Vector, orientation: Quaternion, clearance: float
) -> None:
    """Over `position`, with the sole's lowest corner `clearance` [m] above the floor."""
    x, y, _ = position
    z = max(clearance, 0.0) - _lowest_corner(foot, orientation)
    put(goal, (x, y, z) + orientation)


@kernel
def _swinging_firmness(foot: Records, ground: Records, pose: Array) -> float:
    """1 / (1 + h^2)^2, for the sole's clearance h in units of _NEAR_FLOOR."""
    clearance = max(sole_height(foot, pose), 0.0) / (_NEAR_FLOOR * ground.leg)
    return 1.0 / (1.0 + clearance**2) ** 2
