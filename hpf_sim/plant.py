"""A running MuJoCo scene, and each agent's sensors and motors in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import mujoco
import numpy as np

from hpf_control import Command, Contact, RobotState
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model.model import Shape
from hpf_sim.world import TIMESTEP, Agent, build_world

PERIOD = 0.01  # [s] of control, as in the thesis

# Standard deviations of the sensors' noise, in SI units.
_JOINT_NOISE, _SPEED_NOISE, _POSITION_NOISE, _TURN_NOISE = 5e-4, 0.02, 5e-4, 1e-3
_TWIST_NOISE, _WRENCH_NOISE = np.repeat([0.005, 0.01], 3), np.repeat([0.5, 0.02], 3)
_MASS_ERROR, _LINK_MASS_ERROR, _JOINT_FRICTION = 0.1, 0.05, 0.2  # shares, and [N m]


@dataclass(frozen=True)
class Imperfections:
    """The whole robot is 10% heavier or lighter than its model, and each link up to 5% more so.

    Its sensors are noisy, its joints have friction, and commands take effect a period late.
    """

    seed: int


class Plant:
    def __init__(
        self,
        agents: Mapping[str, Agent],
        *,
        scenery: Sequence[Shape] = (),
        grips: Sequence[tuple[Contact, Contact]] = (),
        imperfections: Imperfections | None = None,
        camera: Contact | None = None,
    ) -> None:
        """The controlled agent is called `robot`. A `camera` on it looks along its frame's -z."""
        self.scenery, world = scenery, build_world(agents, scenery, grips)
        random = imperfections and np.random.default_rng(imperfections.seed)
        if camera:
            place = {"pos": camera.position, "quat": np.roll(camera.orientation, 1)}
            world.body(f"robot/{camera.link}").add_camera(name="eye", fovy=60, **place)
        if random:
            factor = 1 + _MASS_ERROR * random.choice([-1, 1])
            for body in (body for body in world.bodies if body.name.startswith("robot/")):
                body.mass *= factor * (1 + random.uniform(-_LINK_MASS_ERROR, _LINK_MASS_ERROR))
            for joint in agents["robot"].model.dofs:
                world.joint(f"robot/{joint.name}").frictionloss = _JOINT_FRICTION
        self.model = world.compile()
        self.data = mujoco.MjData(self.model)
        self.bodies = {name: Body(self, name, agent, random) for name, agent in agents.items()}
        self.robot, self._late = self.bodies["robot"], imperfections is not None
        self._waiting: Command | None = None
        self._refresh()

    @property
    def time(self) -> float:
        return round(self.data.time, 6)

    def step(self, command: Command | None) -> None:
        """One control period. Without a command, the robot's motors go on as they were."""
        if self._late:
            command, self._waiting = self._waiting, command
        if command is not None:
            self.robot.drive(command.torques, command.hold)
        mujoco.mj_step(self.model, self.data, round(PERIOD / TIMESTEP))
        self._refresh()

    def _refresh(self) -> None:
        mujoco.mj_forward(self.model, self.data)
        mujoco.mj_rnePostConstraint(self.model, self.data)


class Body:
    """One agent. It starts out holding its pose."""

    def __init__(self, plant: Plant, name: str, agent: Agent, random: Any) -> None:
        model = self._model = plant.model
        self.agent, self._data, self._random = agent, plant.data, random
        self._links = {link: model.body(f"{name}/{link}").id for link in agent.model.links}
        self._root = self._links[agent.model.root]
        joints = [model.joint(f"{name}/{joint}") for joint in agent.model.dof_names]
        self._positions, self._speeds = (
            [int(getattr(j, k)[0]) for j in joints] for k in ("qposadr", "dofadr")
        )
        self._motors = [model.actuator(joint.name).id for joint in joints]
        self._data.qpos[self._positions] = agent.joint_positions
        self.drive(0.0, agent.joint_positions)

    @property
    def com(self) -> Array:
        return self._data.subtree_com[self._root].copy()

    @property
    def torques(self) -> Array:
        return self._data.actuator_force[self._motors]

    @property
    def configuration(self) -> Array:
        """The true base position, base orientation and joint positions."""
        return np.concatenate([*self.pose(self.agent.model.root), self._data.qpos[self._positions]])

    def drive(self, torques: Array | float, hold: Array | None = None) -> None:
        """With `hold`, the joints' own servos add their torques. The sum is limited."""
        stiffness, damping = (0.0, 0.0) if hold is None else self.agent.servo
        self._model.actuator_biasprm[self._motors, 1:3] = -stiffness, -damping
        self._data.ctrl[self._motors] = torques + stiffness * (0.0 if hold is None else hold)

    def push(self, link: str, force: Array) -> None:
        """From now on, apply `force` [N], in world axes, at the link's origin."""
        body = self._links[link]
        lever = self._data.xpos[body] - self._data.xipos[body]
        self._data.xfrc_applied[body] = *force, *np.cross(lever, force)

    def pose(self, link: str) -> tuple[Array, Array]:
        return self._data.xpos[self._links[link]].copy(), self._data.xquat[
            self._links[link], [1, 2, 3, 0]
        ]

    def twist(self, link: str) -> Array:
        twist = np.empty(6)
        mujoco.mj_objectVelocity(
            self._model, self._data, mujoco.mjtObj.mjOBJ_XBODY, self._links[link], twist, 0
        )
        return twist[[3, 4, 5, 0, 1, 2]]

    def wrench(self, link: str, *others: str) -> Array:
        """What a sensor in `link` reads of the world's wrench on it and on `others`."""
        body, data = self._links[link], self._data
        moment, force = (
            data.cfrc_ext[[self._links[n] for n in (link, *others)]].sum(0).reshape(2, 3)
        )
        x, y, z = data.subtree_com[self._model.body_rootid[body]] - data.xpos[body]
        moment = moment + np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]]) @ force
        return self._noisy(
            (np.array([force, moment]) @ data.xmat[body].reshape(3, 3)).ravel(), _WRENCH_NOISE
        )

    def sense(self, sensors: Sequence[str] = (), partner: RobotState | None = None) -> RobotState:
        """The base's state is the true one plus noise, as from an estimator that does not drift."""
        position, orientation = self.pose(self.agent.model.root)
        if self._random:
            orientation = rotations.compose(
                rotations.exp(self._noisy(np.zeros(3), _TURN_NOISE)), orientation
            )
        return RobotState(
            round(self._data.time, 6),
            self._noisy(self._data.qpos[self._positions], _JOINT_NOISE),
            self._noisy(self._data.qvel[self._speeds], _SPEED_NOISE),
            self._noisy(position, _POSITION_NOISE),
            orientation,
            self._noisy(self.twist(self.agent.model.root), _TWIST_NOISE),
            {link: self.wrench(link) for link in sensors},
            self._noisy(self.torques, _JOINT_FRICTION),
            partner,
        )

    def _noisy(self, values: Array, noise: Array | float) -> Array:
        return (
            values + noise * self._random.standard_normal(len(values)) if self._random else values
        )
