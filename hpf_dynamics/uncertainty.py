"""The torques' standard deviations: the posterior's, and the errors that the solve leaves out."""

import math

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import norm, vector
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.matrices import add_point
from hpf_core.kernels.spatial import Spatial, Z, inner, linear, turn_about
from hpf_dynamics.ground.soles import POINTS_A_FOOT, RIGHT_OF_BALL
from hpf_dynamics.inputs import unmeasured
from hpf_dynamics.segments import FOOT_SEGMENTS, LEFT, PELVIS, RIGHT, joint_bodies
from hpf_dynamics.workspace import Workspace
from hpf_kinematics.coordinates import joint_of

# Standard deviations of a foot's predicted wrench.
_LOAD_ERROR = 0.06  # share of its force
_SHARE_ERROR = 0.25  # share of the load on the lighter foot
_PRESSURE_CENTRE_ERROR = 0.03  # [m]


@kernel
def write_uncertainty(work: Workspace, measurements: Records, torque_stds: Array) -> None:
    """Fill `torque_stds` [N m] from the covariance of each joint's wrench."""
    free_feet = unmeasured(measurements, FOOT_SEGMENTS)
    for side in range(len(free_feet)):
        if free_feet[side]:
            _add_prediction_error(work, side)
    for index in range(len(work.segments)):
        segment = work.segments[index]
        for body in joint_bodies(segment):
            screw = turn_about(vector(segment.origin), vector(work.bodies[body].world_axis))
            torque_stds[joint_of(body)] = _std_along(screw, work.nodes[index].wrench_covariance)


@kernel
def _add_prediction_error(work: Workspace, side: int) -> None:
    """Widen each joint of a leg. In the solve, this would let the foot's wrench leave the sole."""
    wrenches = work.predictor[0].wrenches
    force = norm(linear(wrenches[side]))
    shared_load = min(wrenches[LEFT, Z], wrenches[RIGHT, Z])
    force_variance = (_LOAD_ERROR * force) ** 2 + (_SHARE_ERROR * shared_load) ** 2
    moment_variance = (_PRESSURE_CENTRE_ERROR * force) ** 2
    ball = vector(work.sole_points[side * POINTS_A_FOOT + RIGHT_OF_BALL].position)
    index = FOOT_SEGMENTS[side]
    while index != PELVIS:
        add_point(work.nodes[index].wrench_covariance, ball, force_variance, moment_variance)
        index = work.segments[index].parent


@kernel
def _std_along(screw: Spatial, covariance: Array) -> float:
    """sqrt(s^T C s)."""
    variance = 0.0
    for row in range(6):
        variance += screw[row] * inner(covariance[row], screw)
    return math.sqrt(max(variance, 0.0))
