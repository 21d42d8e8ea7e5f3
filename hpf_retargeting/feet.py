"""Where the robot's feet are to be: planted while the person's stand, and never under the floor.

A swinging foot goes where the person's limb directions put the robot's own leg, from a pelvis whose
travel is scaled. Its sole is as high as the person's, scaled. Every switch leaves an offset, which
fades, so goals never jump.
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
    quaternion,
    rotate,
    scale,
    subtract,
    unit,
    vector,
)
from hpf_core.kernels.compiling import kernel

FOOT = np.dtype(
    [
        # The person's rows and the robot's, for thigh, shank and foot.
        ("segments", np.int64, 3),
        ("rows", np.int64, 3),
        ("bones", float, (3, 3)),  # the robot's pelvis to hip, hip to knee, knee to ankle
        ("corners", float, (4, 3)),
        ("heel", float, 3),  # the person's, in the foot
        ("tip", float, 3),  # and in the toe
        # The person's foot.
        ("middle", float, 3),
        ("velocity", float, 3),
        ("height", float),
        ("still_for", float),
        ("landed_at", float, 3),
        # The robot's.
        ("planted", np.int64),
        ("anchor", float, 3),  # the middle of the sole
        ("heading", float),
        ("free", float, 3),
        ("shift", float, 3),  # from the free position
        ("lift", float),  # of the sole, above where it belongs
        ("turn", float, 3),
        ("firmness", float),  # from 0 to 1: how closely the foot must follow its goal
    ],
    align=True,
)
GROUND = np.dtype(
    [("scale", float), ("leg", float), ("floor", float), ("shift", float, 3)], align=True
)

# The person's foot lands under the first of these, and lifts over the second.
_LANDING_SPEED, _LIFTING_SPEED = 0.25, 0.4  # [m/s]
_LANDING_HEIGHT, _LIFTING_HEIGHT = 0.035, 0.05  # [m] above the other foot
_SHUFFLE, _APEX_TIME, _APEX_HEIGHT = 0.1, 0.15, 0.08  # [m], [s], [m]
_PIVOT = 0.25  # [rad] by which the person's foot may turn before the robot's follows
_SMOOTHING, _SETTLING, _RELEASING = 0.015, 0.04, 0.08  # [s]
_KEPT_DRIFT = 0.85  # of the distance from the scaled path, at each step
_FLOOR_RISE = 0.05  # [m/s] with no foot down, as on a treadmill
_NEAR_FLOOR = 0.01  # of the leg


@kernel
def plan_feet(
    feet: Records, grounds: Records, person: Array, robot: Array, goals: Array, dt: float
) -> None:
    """`person`, `robot` and `goals` have a pose a row. An infinite `dt` [s] is the first sample."""
    ground, first = grounds[0], math.isinf(dt)
    for foot in feet:
        _observe(foot, ground, person, dt)
    lowest = min(feet[0].height, feet[1].height)
    ground.floor = lowest if first else min(ground.floor + _FLOOR_RISE * dt, lowest)
    for foot in feet:
        _switch(foot, ground, lowest, person, robot, first)
    if feet[0].planted or feet[1].planted:
        ground.floor = lowest
        shifts = add(
            scale(feet[0].planted, vector(feet[0].shift)),
            scale(feet[1].planted, vector(feet[1].shift)),
        )
        put(ground.shift, scale(1.0 / (feet[0].planted + feet[1].planted), shifts))
    for foot in feet:
        _write_goal(foot, ground, person, goals[foot.rows[2]], dt)
        clearance = 0.0 if first else sole_height(foot, robot[foot.rows[2]])
        foot.firmness = 1.0 / (1.0 + (max(clearance, 0.0) / (_NEAR_FLOOR * ground.leg)) ** 2) ** 2
        if foot.planted or (foot.height == lowest and not (feet[0].planted or feet[1].planted)):
            foot.firmness = 1.0


@kernel
def sole_height(foot: Records, pose: Array) -> float:
    """[m] of the lowest corner."""
    return pose[2] + _lowest(foot, quaternion(pose[3:]))


@kernel
def _lowest(foot: Records, orientation: Quaternion) -> float:
    lowest = math.inf
    for corner in foot.corners:
        lowest = min(lowest, rotate(orientation, vector(corner))[2])
    return lowest


@kernel
def _point(pose: Array, local: Vector) -> Vector:
    return add(vector(pose), rotate(quaternion(pose[3:]), local))


@kernel
def _middle(foot: Records) -> Vector:
    return scale(0.5, add(vector(foot.corners[0]), vector(foot.corners[3])))


@kernel
def _heading(orientation: Quaternion) -> float:
    """From the foot's y axis, which stays level when the foot pitches."""
    left = rotate(orientation, unit(1))
    return math.atan2(-left[0], left[1])


@kernel
def _observe(foot: Records, ground: Records, person: Array, dt: float) -> None:
    ankle, toe = person[foot.segments[2]], person[foot.segments[2] + 1]
    middle = scale(0.5, add(vector(ankle), vector(toe)))
    velocity, kept = (
        scale(1.0 / dt, subtract(middle, vector(foot.middle))),
        math.exp(-dt / _SMOOTHING),
    )
    put(foot.velocity, add(scale(kept, vector(foot.velocity)), scale(1.0 - kept, velocity)))
    put(foot.middle, middle)
    foot.height = min(_point(ankle, vector(foot.heel))[2], _point(toe, vector(foot.tip))[2])
    foot.still_for = foot.still_for + dt if norm(vector(foot.velocity)) < _LANDING_SPEED else 0.0
    free = add(
        scale(ground.scale, vector(person[0])),
        rotate(quaternion(person[0, 3:]), vector(foot.bones[0])),
    )
    for bone in range(2):
        free = add(
            free, rotate(quaternion(person[foot.segments[bone], 3:]), vector(foot.bones[bone + 1]))
        )
    put(foot.free, free)


@kernel
def _switch(
    foot: Records, ground: Records, lowest: float, person: Array, robot: Array, first: bool
) -> None:
    own, above = quaternion(person[foot.segments[2], 3:]), foot.height - lowest
    pose = robot[foot.rows[2]]
    if foot.planted:
        moved = norm(subtract(vector(foot.middle), vector(foot.landed_at)))
        if (
            norm(vector(foot.velocity)) > _LIFTING_SPEED
            or above > _LIFTING_HEIGHT
            or moved > _SHUFFLE
        ):
            foot.planted, foot.still_for = 0, 0.0
            foot.lift -= ground.scale * (foot.height - ground.floor)
            put(foot.turn, difference(quaternion(pose[3:]), own))
    elif foot.still_for > 0.0 and above < _LANDING_HEIGHT:
        if foot.still_for < _APEX_TIME and foot.height - ground.floor > _APEX_HEIGHT:
            return  # the top of a jump
        foot.planted = 1
        put(foot.landed_at, vector(foot.middle))
        foot.heading = _heading(own if first else quaternion(pose[3:]))
        flat = about(unit(2), foot.heading)
        if first:
            put(foot.anchor, add(vector(foot.free), rotate(flat, _middle(foot))))
        else:
            put(foot.anchor, _point(pose, _middle(foot)))
            put(foot.turn, difference(quaternion(pose[3:]), flat))
            foot.lift = sole_height(foot, pose)


@kernel
def _write_goal(foot: Records, ground: Records, person: Array, goal: Array, dt: float) -> None:
    own = quaternion(person[foot.segments[2], 3:])
    kept = math.exp(-dt / (_SETTLING if foot.planted else _RELEASING))
    foot.lift *= kept
    put(foot.turn, scale(kept, vector(foot.turn)))
    if foot.planted:
        twist = (_heading(own) - foot.heading + math.pi) % math.tau - math.pi
        foot.heading += twist - min(max(twist, -_PIVOT), _PIVOT)
        orientation = compose(exp(vector(foot.turn)), about(unit(2), foot.heading))
        position = subtract(vector(foot.anchor), rotate(orientation, _middle(foot)))
        put(foot.shift, subtract(position, vector(foot.free)))
        height = foot.lift
    else:
        orientation = compose(exp(vector(foot.turn)), own)
        aim = ZERO if math.isinf(dt) else scale(_KEPT_DRIFT, vector(ground.shift))
        put(foot.shift, add(aim, scale(kept, subtract(vector(foot.shift), aim))))
        position = add(vector(foot.free), vector(foot.shift))
        height = ground.scale * (foot.height - ground.floor) + foot.lift
    put(
        goal,
        (position[0], position[1], max(height, 0.0) - _lowest(foot, orientation)) + orientation,
    )
