"""Joints brake before the ends of their ranges."""

from hpf_control.momentum.constraints.constraint import Inequality
from hpf_control.momentum.unknowns import Unknowns

_STIFFNESS = 200.0  # [1/s^2]
_DAMPING = 28.0  # [1/s], about critical
_MARGIN = 0.01  # [rad]


class JointLimits:
    """K (s_lower + margin - s) - D ds/dt <= d2s/dt2 <= K (s_upper - margin - s) - D ds/dt."""

    def inequality(self, unknowns: Unknowns) -> Inequality:
        robot = unknowns.robot
        positions = robot.state.joint_positions
        braking = _DAMPING * robot.state.joint_velocities
        return Inequality(
            unknowns.layout.joint_accelerations,
            lower=_STIFFNESS * (robot.lower + _MARGIN - positions) - braking,
            upper=_STIFFNESS * (robot.upper - _MARGIN - positions) - braking,
        )
