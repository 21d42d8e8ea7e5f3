"""A running MuJoCo scene."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import mujoco
import numpy as np

from hpf_control import Command, Contact
from hpf_model import Model
from hpf_model.model import Shape
from hpf_sim.body import Body, clock
from hpf_sim.conventions import placement
from hpf_sim.world import TIMESTEP, Agent, build_world

PERIOD = 0.01  # [s] of control, as in the thesis

_MASS_ERROR = 0.1  # a share of the whole robot's
_LINK_MASS_ERROR = 0.05  # a share of each link's, at most
_JOINT_FRICTION = 0.2  # [N m], dry
_FIELD_OF_VIEW = 60  # [degrees], vertical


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
        world = build_world(agents, scenery, grips)
        if camera:
            place = placement(camera.position, camera.orientation)
            world.body(f"robot/{camera.link}").add_camera(name="eye", fovy=_FIELD_OF_VIEW, **place)
        random = None
        if imperfections:
            random = np.random.default_rng(imperfections.seed)
            _misjudge_masses(world, random)
            _add_joint_friction(world, agents["robot"].model)
        self.scenery = scenery
        self.model = world.compile()
        self.data = mujoco.MjData(self.model)
        self.bodies = {
            name: Body(self.model, self.data, name, agent, random) for name, agent in agents.items()
        }
        self.robot = self.bodies["robot"]
        self._commands_are_late = imperfections is not None
        self._waiting: Command | None = None
        self._refresh()

    @property
    def time(self) -> float:
        return clock(self.data)

    def step(self, command: Command | None) -> None:
        """One control period. Without a command, the robot's motors go on as they were."""
        if self._commands_are_late:
            command, self._waiting = self._waiting, command
        if command is not None:
            self.robot.drive(command.torques, command.hold)
        mujoco.mj_step(self.model, self.data, round(PERIOD / TIMESTEP))
        self._refresh()

    def _refresh(self) -> None:
        """Bring poses and contact wrenches up to the new state."""
        mujoco.mj_forward(self.model, self.data)
        mujoco.mj_rnePostConstraint(self.model, self.data)


def _misjudge_masses(world: Any, random: np.random.Generator) -> None:
    factor = 1 + _MASS_ERROR * random.choice([-1, 1])
    for body in world.bodies:
        if body.name.startswith("robot/"):
            body.mass *= factor * (1 + random.uniform(-_LINK_MASS_ERROR, _LINK_MASS_ERROR))


def _add_joint_friction(world: Any, robot: Model) -> None:
    for joint in robot.dof_names:
        world.joint(f"robot/{joint}").frictionloss = _JOINT_FRICTION
