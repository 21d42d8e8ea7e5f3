"""Feedback linearisation of a frame's motion on a fixed-base robot (thesis ch. 8 and 9)."""

import numpy as np

from hpf_control.advancement import Advancement, AdvancementParameters
from hpf_control.feedback_laws import Gains, feedback
from hpf_control.robot import Contact, Robot, orientation_error
from hpf_control.trajectories import Path
from hpf_control.types import Command, Law, RobotState
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_model import Model

_POSTURE_STIFFNESS, _POSTURE_DAMPING = 50.0, 14.0  # [1/s^2], [1/s]
_NEAR = 0.05  # [m]
_SINGULAR = 1e-4  # [1/kg]: a direction in which the frame can hardly move is given up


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
        self._robot, self._frame, self._posture = (
            Robot(model, floating=False),
            Contact(link),
            posture,
        )
        self._law, self._gains, self._progress = (
            law,
            gains or Gains(),
            Advancement(path, advancement),
        )
        self._orientation = self._robot.update(RobotState(0, posture, 0 * posture)).pose(
            self._frame
        )[1]
        self._time: float | None = None

    def step(self, state: RobotState) -> Command:
        robot, dt = (
            self._robot.update(state),
            0.0 if self._time is None else state.time - self._time,
        )
        self._time = state.time
        (position, orientation), (jacobian, drift) = (
            robot.pose(self._frame),
            robot.jacobian(self._frame),
        )
        twist, wrench = jacobian @ robot.velocity, robot.measured(self._frame.link)
        push = wrench[:3] * (self._law == "advancement")
        (point, velocity, acceleration), helpful = self._progress.step(dt, twist[:3], push)

        if not dt and np.linalg.norm(position - point) > _NEAR:
            raise InputError(f"{self._frame.link} is not at the start of its path")

        response = np.linalg.solve(robot.mass_matrix, jacobian.T)  # M^-1 J^T
        mobility = jacobian @ response
        law = feedback(
            self._gains,
            twist - np.append(velocity, np.zeros(3)),
            np.append(position - point, orientation_error(orientation, self._orientation)),
            mobility @ wrench,
            keep_help=self._law == "partner-aware",
        )
        wanted, alpha = law.acceleration + np.append(acceleration, np.zeros(3)), law.alpha
        if self._law == "advancement":
            # Along the path alone: the mobility would also turn a sideways push into progress.
            along = helpful / (np.linalg.norm(helpful) + 1e-12)
            alpha = float(along @ mobility[:3, :3] @ helpful)
            wanted[:3] += alpha * along

        free = (
            _POSTURE_STIFFNESS * (self._posture - state.joint_positions)
            - _POSTURE_DAMPING * robot.velocity
        )
        force = np.linalg.solve(mobility + _SINGULAR * np.eye(6), wanted - drift - jacobian @ free)
        torques = robot.mass_matrix @ free + robot.bias + jacobian.T @ (force - wrench)
        signals = {"alpha": alpha, "lyapunov": law.lyapunov, "psi": self._progress.psi}
        signals |= {"psi_dot": self._progress.rate, **named("task_ref", point)}
        return Command(torques.clip(-robot.torque_limits, robot.torque_limits), signals)


def named(prefix: str, vector: Array) -> dict[str, float]:
    return {f"{prefix}_{axis}": value for axis, value in zip("xyz", vector.tolist(), strict=False)}
