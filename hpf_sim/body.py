"""One agent in a running scene: its true state, its sensors and its motors."""

from collections.abc import Sequence
from typing import Any

import mujoco
import numpy as np

from hpf_control import RobotState
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_sim.conventions import to_linear_first, to_xyzw
from hpf_sim.world import Agent

# Standard deviations of the sensors' noise.
_JOINT_POSITION_NOISE = 5e-4  # [rad]
_JOINT_SPEED_NOISE = 0.02  # [rad/s]
_JOINT_TORQUE_NOISE = 0.2  # [N m]
_BASE_POSITION_NOISE = 5e-4  # [m]
_BASE_TURN_NOISE = 1e-3  # [rad]
_BASE_TWIST_NOISE = np.repeat([0.005, 0.01], 3)  # [m/s], then [rad/s]
_WRENCH_NOISE = np.repeat([0.5, 0.02], 3)  # [N], then [N m]

_SERVO_GAINS = slice(1, 3)  # of an actuator's bias: its factors of position and of speed
_IN_WORLD_AXES = 0


class Body:
    """It starts out holding its pose. Without a source of `noise`, its sensors are exact."""

    def __init__(
        self, model: Any, data: Any, name: str, agent: Agent, noise: np.random.Generator | None
    ) -> None:
        self.agent = agent
        self._model = model
        self._data = data
        self._noise = noise
        self._links = {link: model.body(f"{name}/{link}").id for link in agent.model.links}
        joints = [model.joint(f"{name}/{joint}") for joint in agent.model.dof_names]
        self._positions = [joint.qposadr.item() for joint in joints]
        self._speeds = [joint.dofadr.item() for joint in joints]
        self._motors = [model.actuator(joint.name).id for joint in joints]
        data.qpos[self._positions] = agent.joint_positions
        self.drive(0.0, agent.joint_positions)

    @property
    def com(self) -> Array:
        return self._data.subtree_com[self._links[self.agent.model.root]].copy()

    @property
    def torques(self) -> Array:
        return self._data.actuator_force[self._motors]

    @property
    def joint_positions(self) -> Array:
        return self._data.qpos[self._positions]

    @property
    def configuration(self) -> Array:
        """The true base position, base orientation and joint positions."""
        return np.concatenate([*self.pose(self.agent.model.root), self.joint_positions])

    def drive(self, torques: Array | float, hold: Array | None = None) -> None:
        """With `hold`, the joints' own servos add their torques. The sum is limited.

        A servo gives stiffness (hold - position) - damping speed.
        """
        if hold is None:
            self._model.actuator_biasprm[self._motors, _SERVO_GAINS] = 0.0
            self._data.ctrl[self._motors] = torques
        else:
            stiffness, damping = self.agent.servo
            self._model.actuator_biasprm[self._motors, _SERVO_GAINS] = -stiffness, -damping
            self._data.ctrl[self._motors] = torques + stiffness * hold

    def push(self, link: str, force: Array) -> None:
        """From now on, apply `force` [N], in world axes, at the link's origin."""
        body = self._links[link]
        com_to_origin = self._data.xpos[body] - self._data.xipos[body]
        self._data.xfrc_applied[body] = *force, *np.cross(com_to_origin, force)

    def pose(self, link: str) -> tuple[Array, Array]:
        body = self._links[link]
        return self._data.xpos[body].copy(), to_xyzw(self._data.xquat[body])

    def twist(self, link: str) -> Array:
        """Of the link's origin, in world axes."""
        twist = np.empty(6)
        kind = mujoco.mjtObj.mjOBJ_XBODY
        body = self._links[link]
        mujoco.mj_objectVelocity(self._model, self._data, kind, body, twist, _IN_WORLD_AXES)
        return to_linear_first(twist)

    def wrench(self, link: str, *others: str) -> Array:
        """What a sensor in `link` reads of the world's wrench on it and on `others`."""
        data = self._data
        body = self._links[link]
        loaded = [self._links[name] for name in (link, *others)]
        # MuJoCo has these in world axes, about the whole agent's centre of mass.
        moment, force = data.cfrc_ext[loaded].sum(axis=0).reshape(2, 3)
        x, y, z = data.subtree_com[self._model.body_rootid[body]] - data.xpos[body]
        lever_cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])  # quicker than np.cross
        W_R_link = data.xmat[body].reshape(3, 3)
        in_link = np.array([force, moment + lever_cross @ force]) @ W_R_link
        return self._noisy(in_link.ravel(), _WRENCH_NOISE)

    def force(self, link: str) -> Array:
        """The force [N] that the link's sensor reads, in world axes."""
        _, orientation = self.pose(link)
        force, _ = self.wrench(link).reshape(2, 3)
        return rotations.rotate(orientation, force)

    def sense(self, sensors: Sequence[str] = (), partner: RobotState | None = None) -> RobotState:
        """The base's state is the true one plus noise, as from an estimator that does not drift."""
        root = self.agent.model.root
        position, orientation = self.pose(root)
        if self._noise:
            tilt = rotations.exp(self._noisy(np.zeros(3), _BASE_TURN_NOISE))
            orientation = rotations.compose(tilt, orientation)
        # The order of these draws decides what a seed gives.
        return RobotState(
            time=clock(self._data),
            joint_positions=self._noisy(self.joint_positions, _JOINT_POSITION_NOISE),
            joint_velocities=self._noisy(self._data.qvel[self._speeds], _JOINT_SPEED_NOISE),
            base_position=self._noisy(position, _BASE_POSITION_NOISE),
            base_orientation=orientation,
            base_twist=self._noisy(self.twist(root), _BASE_TWIST_NOISE),
            wrenches={link: self.wrench(link) for link in sensors},
            joint_torques=self._noisy(self.torques, _JOINT_TORQUE_NOISE),
            partner=partner,
        )

    def _noisy(self, values: Array, deviation: Array | float) -> Array:
        if self._noise is None:
            return values
        return values + deviation * self._noise.standard_normal(len(values))


def clock(data: Any) -> float:
    """The scene's time [s], to the microsecond, so that summed steps compare as they should."""
    return round(data.time, 6)
