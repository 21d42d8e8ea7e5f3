"""The body model's error: a table's masses and centres are wrong alike along a whole limb."""

from hpf_core.arrays import Records
from hpf_core.kernels.algebra import (
    ZERO,
    Vector,
    add,
    cross,
    dot,
    norm,
    put,
    scale,
    subtract,
    vector,
)
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import Spatial, accumulate, angular, force_at, inner, linear
from hpf_dynamics.equations import UPWARD_GRAVITY, acceleration_at
from hpf_dynamics.segments import PELVIS
from hpf_dynamics.workspace import Workspace

_JOINT_CENTRE_ERROR = 0.002  # [m], against the frame in which the ground's wrench is known


@kernel
def sum_carried(work: Workspace, measurements: Records) -> None:
    """Add each segment to every joint between it and the pelvis."""
    for doubt in work.doubts:
        doubt.carried.mass = 0.0
        doubt.carried.inertial_moment = 0.0
        doubt.carried.mass_moment = 0.0
        put(doubt.carried.wrench, ZERO + ZERO)
    for index in range(len(work.segments)):
        segment = work.segments[index]
        centre = vector(segment.centre)
        lever = subtract(centre, vector(segment.origin))
        acceleration = acceleration_at(segment, measurements[index], lever)
        wrench = force_at(centre, scale(segment.mass, add(acceleration, UPWARD_GRAVITY)))
        size = norm(acceleration)
        carrier = index
        while carrier != PELVIS:
            carried = work.doubts[carrier].carried
            mass_moment = segment.mass * norm(
                subtract(centre, vector(work.segments[carrier].origin))
            )
            carried.mass += segment.mass
            carried.mass_moment += mass_moment
            carried.inertial_moment += mass_moment * size
            accumulate(carried.wrench, wrench, 1.0)
            carrier = work.segments[carrier].parent


@kernel
def body_variance(
    carried: Records, joint_wrench: Spatial, screw: Spatial, settings: Records
) -> float:
    """(e_mass s . w)^2 + (e_centre |u x f|)^2 + (e_joint |u x f_joint|)^2 [N^2 m^2].

    w = (f, m) is what the carried segments need, and s the screw of the axis u.
    """
    axis = angular(screw)
    of_masses = settings.segment_mass_error * inner(screw, carried.wrench)
    of_centres = settings.segment_com_error**2 * _squared_across(axis, linear(carried.wrench))
    of_joint = _JOINT_CENTRE_ERROR**2 * _squared_across(axis, linear(joint_wrench))
    return of_masses**2 + of_centres + of_joint


@kernel
def _squared_across(axis: Vector, force: Vector) -> float:
    across = cross(axis, force)
    return dot(across, across)
