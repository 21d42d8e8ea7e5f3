"""The operator's posture as a reference that is smooth, in range, and safe to lose."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from hpf_control.biped import LEFT
from hpf_control.robot import ANGULAR, JOINTS, Contact
from hpf_control.trajectories import MinimumJerkFilter, Point, minimum_jerk_share
from hpf_control.types import Operator, at_rest
from hpf_control.whole_body import WholeBody
from hpf_core.arrays import Array
from hpf_core.parameters import Parameters, parameter

_LIMIT_MARGIN = 0.03  # [rad]
_LIGHT_SPEED = 6.0  # [rad/s] at most, of arms and neck
_HEAVY_SPEED = 2.0  # [rad/s] at most, of legs and trunk


@dataclass(frozen=True, kw_only=True)
class FollowingParameters(Parameters):
    smoothing: float = parameter(
        0.2, "Minimum-jerk time of the joint references [s]", at_least=0.02
    )
    engaging: float = parameter(
        1.5, "To ease from the held posture into the operator's [s]", above=0
    )


class _Neck:
    """The angles of three perpendicular joints that turn the head as a headset is turned."""

    def __init__(self, body: WholeBody) -> None:
        robot = body.robot.update(at_rest(body.standing))
        self.joints = [robot.model.dof_index(name) for name in body.biped.neck]
        self._rest = body.standing[self.joints]
        jacobian, _ = robot.jacobian(Contact(body.biped.head))
        _, B_R_sole = robot.pose(body.biped.feet[LEFT])
        axes = B_R_sole.T @ jacobian[ANGULAR, JOINTS][:, self.joints]  # x forward, z up
        self._signs = np.array([1, 1, np.sign(np.linalg.det(axes))])  # for a right-handed frame
        self._frame = Rotation.from_matrix(axes * self._signs)

    def angles(self, head: Array) -> Array:
        turn = self._frame.inv() * Rotation.from_quat(head) * self._frame
        return self._rest + self._signs * turn.as_euler("XYZ")


class PostureFollower:
    """Without an operator it stays where it is. A headset overrides the neck."""

    def __init__(self, body: WholeBody, parameters: FollowingParameters) -> None:
        self._engaging_time = parameters.engaging
        self._neck = _Neck(body)
        self._lower = body.robot.lower + _LIMIT_MARGIN
        self._upper = body.robot.upper - _LIMIT_MARGIN
        self._speeds = np.where(body.light, _LIGHT_SPEED, _HEAVY_SPEED)
        self._filter = MinimumJerkFilter(body.standing, parameters.smoothing)
        self._goal = body.standing
        self._held = body.standing  # the posture from which it eases into the operator's
        self._engaged = 0.0  # the share of the engaging time that has passed
        self._headset = False

    def start(self, posture: Array) -> None:
        self._goal = posture
        self._filter.restart(posture)
        self._hold(headset=False)

    def step(
        self, dt: float, operator: Operator | None, rest: Array, gains: Array | float
    ) -> Point:
        """A joint with gain 1 follows the operator, and one with gain 0 goes to `rest`."""
        headset = operator is not None and operator.head is not None
        if operator is None or headset != self._headset:
            self._hold(headset=headset)
        if operator is not None:
            self._approach(dt, self._asked_by(operator))
        return self._filter.step(rest + gains * (self._goal - rest), dt)

    def _hold(self, *, headset: bool) -> None:
        self._held = self._goal
        self._engaged = 0.0
        self._headset = headset

    def _asked_by(self, operator: Operator) -> Array:
        posture = operator.joint_positions.copy()
        if operator.head is not None:
            posture[self._neck.joints] = self._neck.angles(operator.head)
        return posture.clip(self._lower, self._upper)

    def _approach(self, dt: float, posture: Array) -> None:
        self._engaged += dt / self._engaging_time
        eased = self._held + minimum_jerk_share(self._engaged) * (posture - self._held)
        most = dt * self._speeds
        self._goal = self._goal + (eased - self._goal).clip(-most, most)
