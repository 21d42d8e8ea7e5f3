"""Build a MuJoCo scene from URDFs: real gravity, friction and torque limits, and nothing hidden."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import mujoco
import numpy as np

from hpf_control.robot import Contact
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model import Model
from hpf_model.model import Shape
from hpf_model.plain_urdf import plain_urdf
from hpf_sim.conventions import placement
from hpf_sim.placing import Placement
from hpf_sim.solid_links import with_solid_links

TIMESTEP = 0.001  # [s]
FRICTION = 0.8

_SOLE_THICKNESS = 0.02  # [m]
_BODY = {"contype": 0, "conaffinity": 1}  # a body's shapes touch the scenery, and no other body
_STIFF = [0.01, 1]  # a constraint's time constant [s] and damping ratio
_GROUND = {
    "friction": [FRICTION, 0.005, 0.0001],  # sliding, twisting, rolling
    "conaffinity": 0,
    "priority": 1,  # these values hold, whatever touches it
    "solref": _STIFF,
}
_FRICTION_HARDNESS = 10.0  # against the normal force's, so that a loaded foot does not creep
_UNLIMITED_TORQUE = 1e6  # [N m]


class Servo(NamedTuple):
    """How a joint holds a position."""

    stiffness: float = 600.0  # [N m/rad]
    damping: float = 15.0  # [N m s/rad]


@dataclass(frozen=True, eq=False, kw_only=True)
class Agent:
    """A robot or a person in the scene."""

    model: Model
    joint_positions: Array
    base_position: Array = field(default_factory=lambda: np.zeros(3))
    base_orientation: Array = field(default_factory=lambda: rotations.IDENTITY)
    floating: bool = True
    soles: Sequence[Contact] = ()
    balls: Mapping[Contact, float] = field(default_factory=dict)  # each with its radius [m]
    servo: Servo = Servo()
    rotor_inertia: float = 0.0  # [kg m^2] at each joint

    @classmethod
    def at(cls, model: Model, where: Placement, **build: Any) -> "Agent":
        return cls(model=model, **where._asdict(), **build)


def box_on_floor(size: tuple[float, float, float], x: float) -> Shape:
    """A piece of scenery, with its middle over `x` [m]."""
    _, _, height = size
    return Shape("box", size, np.array([x, 0, height / 2]), rotations.IDENTITY)


def build_world(
    agents: Mapping[str, Agent], scenery: Sequence[Shape], grips: Sequence[tuple[Contact, Contact]]
) -> Any:
    """A grip joins a point of the agent `partner` to one of `robot`. `scenery` is boxes."""
    world = mujoco.MjSpec()
    world.option.timestep = TIMESTEP
    world.option.integrator = mujoco.mjtIntegrator.mjINT_IMPLICITFAST
    world.option.cone = mujoco.mjtCone.mjCONE_ELLIPTIC
    world.option.impratio = _FRICTION_HARDNESS
    world.compiler.degree = False
    _add_lit_floor(world)
    for box in scenery:
        world.worldbody.add_geom(
            type=mujoco.mjtGeom.mjGEOM_BOX,
            size=np.divide(box.size, 2),
            **placement(box.position, box.orientation),
            **_GROUND,
        )
    for name, agent in agents.items():
        _add_agent(world, name, agent)
    for number, points in enumerate(grips):
        _add_grip(world, number, points)
    return world


def _add_lit_floor(world: Any) -> None:
    world.add_texture(
        name="floor",
        type=mujoco.mjtTexture.mjTEXTURE_2D,
        builtin=mujoco.mjtBuiltin.mjBUILTIN_CHECKER,
        width=64,
        height=64,
        rgb1=[0.8, 0.82, 0.86],
        rgb2=[0.5, 0.55, 0.62],
    )
    material = world.add_material(name="floor", texuniform=True)
    material.textures[mujoco.mjtTextureRole.mjTEXROLE_RGB] = "floor"
    world.worldbody.add_light(
        pos=[0, 0, 4], type=mujoco.mjtLightType.mjLIGHT_DIRECTIONAL, castshadow=False
    )
    world.worldbody.add_geom(
        type=mujoco.mjtGeom.mjGEOM_PLANE, size=[0, 0, 1], material="floor", **_GROUND
    )


def _add_agent(world: Any, name: str, agent: Agent) -> None:
    """Its links, joints and motors are called NAME/ and then as in its URDF."""
    frame = world.worldbody.add_frame(**placement(agent.base_position, agent.base_orientation))
    root = frame.attach_body(_body_spec(agent).body(agent.model.root), f"{name}/", "")
    if agent.floating:
        root.add_freejoint(name=f"{name}/base")
    for joint in agent.model.dofs:
        limit = min(joint.effort_limit, _UNLIMITED_TORQUE)
        world.add_actuator(
            name=f"{name}/{joint.name}",
            target=f"{name}/{joint.name}",
            trntype=mujoco.mjtTrn.mjTRN_JOINT,
            biastype=mujoco.mjtBias.mjBIAS_AFFINE,
            forcelimited=True,
            forcerange=[-limit, limit],
        )


def _add_grip(world: Any, number: int, points: tuple[Contact, Contact]) -> None:
    for name, point in zip(("partner", "robot"), points, strict=True):
        world.body(f"{name}/{point.link}").add_site(name=f"{name}{number}", pos=point.position)
    world.add_equality(
        type=mujoco.mjtEq.mjEQ_CONNECT,
        objtype=mujoco.mjtObj.mjOBJ_SITE,
        name1=f"partner{number}",
        name2=f"robot{number}",
        solref=_STIFF,
    )


def _body_spec(agent: Agent) -> Any:
    """The URDF's links and joints. Its soles and balls are its only shapes."""
    spec = mujoco.MjSpec.from_string(plain_urdf(with_solid_links(agent.model)))
    spec.compiler.fusestatic = False
    spec.compiler.balanceinertia = True
    for joint in spec.joints:
        joint.armature = agent.rotor_inertia
    for sole in agent.soles:
        inwards = rotations.rotate(np.array(sole.orientation), [0, 0, _SOLE_THICKNESS / 2])
        spec.body(sole.link).add_geom(
            type=mujoco.mjtGeom.mjGEOM_BOX,
            size=[*(sole.half_size or ()), _SOLE_THICKNESS / 2],
            mass=0,
            **placement(sole.position + inwards, sole.orientation),
            **_BODY,
        )
    for ball, radius in agent.balls.items():
        spec.body(ball.link).add_geom(size=[radius, 0, 0], pos=ball.position, mass=0, **_BODY)
    return spec
