"""Build a MuJoCo scene from URDFs: real gravity, friction and torque limits, and nothing hidden."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import mujoco
import numpy as np
from lxml import etree

from hpf_control.robot import Contact
from hpf_core import rotations, safe_xml
from hpf_core.arrays import Array
from hpf_model import Model
from hpf_model.model import Shape

TIMESTEP = 0.001  # [s]
FRICTION = 0.8

_SOLE_THICKNESS = 0.02  # [m]
_BODY = {"contype": 0, "conaffinity": 1}  # a body's shapes touch the scenery, and no other body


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
    servo: tuple[float, float] = (600.0, 15.0)  # stiffness and damping when it holds a position
    rotor_inertia: float = 0.0  # [kg m^2] at each joint

    @classmethod
    def at(cls, model: Model, base_pose: Array, joints: Array, **build: Any) -> "Agent":
        build |= {"base_position": base_pose[:3], "base_orientation": base_pose[3:]}
        return cls(model=model, joint_positions=joints, **build)


def build_world(
    agents: Mapping[str, Agent], scenery: Sequence[Shape], grips: Sequence[tuple[Contact, Contact]]
) -> Any:
    """A grip joins a point of the agent `partner` to one of `robot`. `scenery` is boxes."""
    world = mujoco.MjSpec()
    world.option.timestep, world.option.integrator = (
        TIMESTEP,
        mujoco.mjtIntegrator.mjINT_IMPLICITFAST,
    )
    world.option.cone, world.option.impratio = mujoco.mjtCone.mjCONE_ELLIPTIC, 10.0  # no creep
    world.compiler.degree = False
    ground = {
        "friction": [FRICTION, 0.005, 0.0001],
        "conaffinity": 0,
        "priority": 1,
        "solref": [0.01, 1],
    }
    world.add_texture(
        name="floor",
        type=mujoco.mjtTexture.mjTEXTURE_2D,
        builtin=mujoco.mjtBuiltin.mjBUILTIN_CHECKER,
        width=64,
        height=64,
        rgb1=[0.8, 0.82, 0.86],
        rgb2=[0.5, 0.55, 0.62],
    )
    world.add_material(name="floor", texuniform=True).textures[
        mujoco.mjtTextureRole.mjTEXROLE_RGB
    ] = "floor"
    world.worldbody.add_light(
        pos=[0, 0, 4], type=mujoco.mjtLightType.mjLIGHT_DIRECTIONAL, castshadow=False
    )
    world.worldbody.add_geom(
        type=mujoco.mjtGeom.mjGEOM_PLANE, size=[0, 0, 1], material="floor", **ground
    )
    for box in scenery:
        place = {"pos": box.position, "quat": np.roll(box.orientation, 1)}
        world.worldbody.add_geom(
            type=mujoco.mjtGeom.mjGEOM_BOX, size=np.divide(box.size, 2), **place, **ground
        )
    for name, agent in agents.items():
        frame = world.worldbody.add_frame(
            pos=agent.base_position, quat=np.roll(agent.base_orientation, 1)
        )
        root = frame.attach_body(_body_spec(agent).body(agent.model.root), f"{name}/", "")
        if agent.floating:
            root.add_freejoint(name=f"{name}/base")
        for joint in agent.model.dofs:
            limit, motor = min(joint.effort_limit, 1e6), f"{name}/{joint.name}"
            world.add_actuator(
                name=motor,
                target=motor,
                trntype=mujoco.mjtTrn.mjTRN_JOINT,
                biastype=mujoco.mjtBias.mjBIAS_AFFINE,
                forcelimited=True,
                forcerange=[-limit, limit],
            )
    for number, pair in enumerate(grips):
        for name, point in zip(("partner", "robot"), pair, strict=True):
            world.body(f"{name}/{point.link}").add_site(name=f"{name}{number}", pos=point.position)
        world.add_equality(
            type=mujoco.mjtEq.mjEQ_CONNECT, objtype=mujoco.mjtObj.mjOBJ_SITE,
            name1=f"partner{number}", name2=f"robot{number}", solref=[0.01, 1],
        )  # fmt: skip
    return world


def _body_spec(agent: Agent) -> Any:
    robot = safe_xml.parse(agent.model.urdf, "URDF")
    etree.strip_elements(robot, "visual", "collision")
    spec = mujoco.MjSpec.from_string(etree.tostring(robot, encoding="unicode"))
    spec.compiler.fusestatic, spec.compiler.balanceinertia = False, True
    for joint in spec.joints:
        joint.armature = agent.rotor_inertia
    for sole in agent.soles:
        inwards = rotations.rotate(np.array(sole.orientation), [0, 0, _SOLE_THICKNESS / 2])
        spec.body(sole.link).add_geom(
            type=mujoco.mjtGeom.mjGEOM_BOX, size=[*(sole.half_size or ()), _SOLE_THICKNESS / 2],
            pos=sole.position + inwards, quat=np.roll(sole.orientation, 1), mass=0, **_BODY,
        )  # fmt: skip
    for ball, radius in agent.balls.items():
        spec.body(ball.link).add_geom(size=[radius, 0, 0], pos=ball.position, mass=0, **_BODY)
    return spec
