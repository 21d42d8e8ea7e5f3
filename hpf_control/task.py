"""Feedback linearisation of a frame's motion on a fixed-base robot (thesis ch. 8 and 9)."""

from collections.abc import Mapping

import numpy as np

from hpf_control.advancement import Advancement, AdvancementParameters
from hpf_control.feedback_laws import Gains, feedback
from hpf_control.robot import (
    LINEAR,
    Contact,
    Robot,
    orientation_error,
    within_limits,
    without_turning,
)
from hpf_control.spring import Spring
from hpf_control.trajectories import Path
from hpf_control.types import Command, Law, RobotState, at_rest, named
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_model import Model

_POSTURE_SPRING = Spring(stiffness=50.0, damping=14.0)  # [1/s^2], [1/s]
_NEAR = 0.05  # [m]
_SINGULAR = 1e-4 * np.eye(6)  # [1/kg]: a direction in which the frame can hardly move is given up
_NO_FORCE = 1e-12  # [N]


class TaskController:
    """A link follows `path` with the orientation that it has in `posture`, the null-space task.

    The wrench measured on the link is cancelled. The partner-aware law keeps the part that reduces
    the error, and advancement the part along the path.
    """

    def __init__(
        self,
        model: Model,
        link: str,
        path: Path,
        posture: Array,
        *,
        law: Law = "classical",
        gains: Gains | None = None,
        advancement: AdvancementParameters | None = None,
    ) -> None:
        self.model = model
        self.sensors: tuple[str, ...] = (link,)
        self._robot = Robot(model, floating=False)
        self._frame = Contact(link)
        self._posture = posture
        self._law = law
        self._gains = gains or Gains()
        self._progress = Advancement(path, advancement)
        _, self._W_R_goal = self._robot.update(at_rest(posture)).pose(self._frame)
        self._time: float | None = None

    def step(self, state: RobotState) -> Command:
        robot = self._robot.update(state)
        dt = 0.0 if self._time is None else state.time - self._time
        self._time = state.time
        position, W_R_frame = robot.pose(self._frame)
        jacobian, drift = robot.jacobian(self._frame)
        twist = jacobian @ robot.velocity
        wrench = robot.measured(self._frame.link)

        push = wrench[LINEAR] if self._law == "advancement" else np.zeros(3)
        (point, velocity, acceleration), helpful = self._progress.step(dt, twist[LINEAR], push)
        offset = position - point
        if not dt and np.linalg.norm(offset) > _NEAR:
            raise InputError(f"{self._frame.link} is not at the start of its path")

        mobility = jacobian @ np.linalg.solve(robot.mass_matrix, jacobian.T)  # J M^-1 J^T
        law = feedback(
            self._gains,
            error=twist - without_turning(velocity),
            integral=np.concatenate([offset, orientation_error(W_R_frame, self._W_R_goal)]),
            partner=mobility @ wrench,
            keep_help=self._law == "partner-aware",
        )
        wanted = law.acceleration + without_turning(acceleration)
        alpha = law.alpha
        if self._law == "advancement":
            # Along the path alone: the mobility would also turn a sideways push into progress.
            along = helpful / (np.linalg.norm(helpful) + _NO_FORCE)
            alpha = float(along @ mobility[LINEAR, LINEAR] @ helpful)
            wanted[LINEAR] += alpha * along

        signals = {
            "alpha": alpha,
            "lyapunov": law.lyapunov,
            "psi": self._progress.psi,
            "psi_dot": self._progress.rate,
            **named("task_ref", point),
        }
        return Command(self._torques(jacobian, mobility, wanted - drift, wrench), signals)

    def _torques(self, jacobian: Array, mobility: Array, target: Array, wrench: Array) -> Array:
        """tau = M a + h + J^T ((J M^-1 J^T)^-1 (target - J a) - wrench), so J dv/dt = target.

        a is the joints' acceleration towards the posture.
        """
        robot = self._robot
        posture_error = self._posture - robot.state.joint_positions
        free = _POSTURE_SPRING.pull(posture_error, -robot.velocity)
        force = np.linalg.solve(mobility + _SINGULAR, target - jacobian @ free)
        torques = robot.mass_matrix @ free + robot.bias + jacobian.T @ (force - wrench)
        return within_limits(robot, torques)


def placed(model: Model, angles: Mapping[str, float], link: str) -> tuple[Array, Array]:
    """The posture with these angles, and where [m] it puts the link: a start for a path."""
    robot = Robot(model, floating=False)
    posture = robot.posture(angles)
    position, _ = robot.update(at_rest(posture)).pose(Contact(link))
    return posture, position
