"""A torque's variance: the posterior's, plus the errors that the solve takes as exact.

They are added afterwards, because in the solve they would change the torques themselves.
"""

import math

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import vector
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import Spatial, inner, turn_about
from hpf_dynamics.inputs import has_wrench, unmeasured
from hpf_dynamics.segments import FOOT_SEGMENTS, LEFT, PELVIS, RIGHT, joint_bodies, mass_and_centre
from hpf_dynamics.uncertainty.body import body_variance, sum_carried
from hpf_dynamics.uncertainty.filtering import filter_variance
from hpf_dynamics.uncertainty.misfit import follow_misfit, sensors_variance
from hpf_dynamics.uncertainty.prediction import prediction_variance
from hpf_dynamics.workspace import Workspace
from hpf_kinematics.coordinates import joint_of
from hpf_model.anatomy import INDEX

_LEFT_THIGH = INDEX["LeftUpperLeg"]
_RIGHT_THIGH = INDEX["RightUpperLeg"]
_NO_LEG = -1
_TRUNK_SHARE = 0.3  # of the misfit, at a joint that would carry the whole body


@kernel
def write_uncertainty(
    work: Workspace,
    measurements: Records,
    residual: Array,
    vigour: float,
    dt: float,
    torque_stds: Array,
) -> None:
    """Fill `torque_stds` [N m], `dt` [s] after the last instant."""
    settings = work.settings[0]
    mass, _ = mass_and_centre(work.segments)
    follow_misfit(work.doubts[PELVIS].misfit, residual, vigour, mass, dt, settings)
    sum_carried(work, measurements)
    for index in range(len(work.segments)):
        segment = work.segments[index]
        node = work.nodes[index]
        doubt = work.doubts[index]
        factor = measurements[index].filter_error
        for axis, body in enumerate(joint_bodies(segment)):
            screw = turn_about(vector(segment.origin), vector(work.bodies[body].world_axis))
            torque = inner(screw, node.wrench)
            rate = (torque - doubt.last_torques[axis]) / dt
            doubt.last_torques[axis] = torque
            variance = _variance_along(screw, node.wrench_covariance)
            if not settings.posterior_only:
                variance += body_variance(doubt.carried, node.wrench, screw, settings)
                variance += filter_variance(doubt.carried, rate, factor)
                variance += _ground_variance(work, measurements, index, screw, rate, mass)
            torque_stds[joint_of(body)] = math.sqrt(variance)


@kernel
def _ground_variance(
    work: Workspace, measurements: Records, index: int, screw: Spatial, rate: float, mass: float
) -> float:
    """What the ground's wrenches, and their misfit with the motion, add at segment `index`."""
    misfit = work.doubts[PELVIS].misfit
    side = _leg_of(index)
    if side == _NO_LEG:
        free_feet = unmeasured(measurements, FOOT_SEGMENTS)
        if free_feet[LEFT] or free_feet[RIGHT]:  # the trunk owes nothing to a prediction
            return 0.0
        return (_TRUNK_SHARE * work.doubts[index].carried.mass / mass) ** 2 * misfit.found
    foot = FOOT_SEGMENTS[side]
    if index > foot:  # a toe, which the foot's wrench does not pass
        return 0.0
    measured = measurements[foot]
    if has_wrench(measured):
        return sensors_variance(misfit)
    other_foot = work.segments[FOOT_SEGMENTS[1 - side]]
    share_std = work.predictor[0].share_stds[side]
    variance = prediction_variance(
        work.segments[foot], other_foot, measured, screw, rate, share_std, misfit.found
    )
    return measured.filter_error * variance


@kernel
def _leg_of(index: int) -> int:
    """The legs are the last segments: the right one's, then the left one's."""
    if index >= _LEFT_THIGH:
        return LEFT
    return RIGHT if index >= _RIGHT_THIGH else _NO_LEG


@kernel
def _variance_along(screw: Spatial, covariance: Array) -> float:
    """s^T C s."""
    variance = 0.0
    for row in range(6):
        variance += screw[row] * inner(covariance[row], screw)
    return max(variance, 0.0)
