"""Generate a person's URDF (thesis ch. 3): uniform boxes, cylinders and a sphere."""

import math
from typing import Literal

import numpy as np
from lxml import etree
from numpy.typing import ArrayLike

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_core.safe_xml import Element
from hpf_model.anatomy import ANATOMY, SEGMENTS, Segment
from hpf_model.model import Model
from hpf_model.skeleton import Skeleton
from hpf_model.urdf import NO_LIMIT, parse_model

NOMINAL_MASS = 70.0  # [kg], for a model that only gives angles
_MASS_RANGE = (5.0, 400.0)  # [kg]
# Simulators refuse a moving link without mass, so the links between a joint's axes get a trace.
_TRACE_MASS, _TRACE_INERTIA = 1e-6, 1e-9
_UNLIMITED_DEGREES = (-360.0, 360.0)

# Girths as shares of the height: a box's depth and width, a cylinder's radius.
_TRUNK_BOXES = {
    "Pelvis": (0.10, 0.165),
    "L5": (0.10, 0.15),
    "L3": (0.10, 0.15),
    "T12": (0.105, 0.16),
    "T8": (0.10, 0.13),
}
_RADII = {
    "Neck": 0.024,
    "Shoulder": 0.024,
    "UpperArm": 0.023,
    "ForeArm": 0.018,
    "UpperLeg": 0.040,
    "LowerLeg": 0.026,
}
_HAND_WIDTH, _HAND_THICKNESS, _FOOT_WIDTH = 0.05, 0.018, 0.052

_Solid = tuple[Literal["box", "cylinder", "sphere"], Array, Array]  # kind, centre, extent


def human_model(skeleton: Skeleton, mass: float, *, dof: int = 66) -> Model:
    """The 23-link model of a person who weighs `mass` [kg], with 66 or 48 degrees of freedom."""
    check_mass(mass)
    if dof not in (66, 48):
        raise InputError(f"there is no model with {dof} degrees of freedom", remedy="Use 66 or 48.")
    robot = etree.Element("robot", name=f"human_{dof}dof")
    material = etree.SubElement(robot, "material", name="body")
    etree.SubElement(material, "color", rgba="0.72 0.75 0.8 1")
    body_mass = mass - (dof - len(SEGMENTS) + 1) * _TRACE_MASS
    for segment in ANATOMY:
        _add_joint(robot, segment, skeleton.offset(segment.name), dof)
        _add_link(robot, segment.name, segment.mass_share * body_mass, _solid(segment, skeleton))
    text = etree.tostring(robot, encoding="unicode", pretty_print=True)
    return parse_model('<?xml version="1.0"?>\n' + text)


def check_mass(mass: float) -> None:
    """Raise unless `mass` [kg] could be a person's."""
    if not _MASS_RANGE[0] <= mass <= _MASS_RANGE[1]:
        raise InputError(f"a mass of {mass:g} kg is not a person's", remedy="Give kilograms.")


def _solid(segment: Segment, skeleton: Skeleton) -> _Solid:
    """A segment's shape, which reaches from its joint to the next joint or landmark."""
    part = segment.name.removeprefix("Right").removeprefix("Left")
    side, height = segment.name.removesuffix(part), skeleton.height
    if part == "Head":
        top = skeleton.landmarks["pTopOfHead"]
        return "sphere", top / 2, np.full(3, np.linalg.norm(top))
    if part == "Hand":
        tip = skeleton.landmarks[f"p{side}TopOfHand"]
        return "box", tip / 2, np.array([_HAND_WIDTH * height, tip[1], _HAND_THICKNESS * height])
    if part == "Toe":
        tip = skeleton.landmarks[f"p{side}Toe"]
        thickness = max(-2 * tip[2], 0.01)
        centre = np.array([tip[0] / 2, 0.0, tip[2] + thickness / 2])
        return "box", centre, np.array([tip[0], _FOOT_WIDTH * height, thickness])
    end = skeleton.offset(next(child.name for child in ANATOMY if child.parent == segment.name))
    if part == "Foot":
        heel = skeleton.landmarks[f"p{side}HeelFoot"]
        centre = np.array([heel[0] + end[0], end[1], heel[2]]) / 2
        return "box", centre, np.array([end[0] - heel[0], _FOOT_WIDTH * height, heel[2]])
    if part in _TRUNK_BOXES:
        return "box", end / 2, np.array([*np.multiply(_TRUNK_BOXES[part], height), end[2]])
    extent = np.full(3, 2 * _RADII[part] * height)
    extent[_long_axis(segment.name)] = np.linalg.norm(end)
    return "cylinder", end / 2, extent


def _long_axis(name: str) -> int:
    """In the T-pose the arms lie along y, and everything else along z."""
    return 1 if name.endswith(("Shoulder", "Arm")) else 2


def _add_link(robot: Element, name: str, mass: float, solid: _Solid) -> None:
    kind, centre, extent = solid[0], solid[1], np.abs(solid[2])
    # Mean squared distance from the centre along each axis: the inertia about one is the sum of
    # the other two, times the mass.
    spread = extent**2 / {"box": 12, "cylinder": 16, "sphere": 20}[kind]
    roll = 0.0
    size = {"size": _numbers(extent)} if kind == "box" else {"radius": _numbers(extent[0] / 2)}
    if kind == "cylinder":
        axis = _long_axis(name)
        spread[axis] = extent[axis] ** 2 / 12
        size["length"] = _numbers(extent[axis])
        roll = math.pi / 2 if axis == 1 else 0.0
    link = _add_inertial_link(robot, name, mass, centre, mass * (spread.sum() - spread))
    for role in ("visual", "collision"):
        element = etree.SubElement(link, role)
        etree.SubElement(element, "origin", xyz=_numbers(centre), rpy=_numbers([roll, 0, 0]))
        etree.SubElement(etree.SubElement(element, "geometry"), kind, size)
    etree.SubElement(link.find("visual"), "material", name="body")


def _add_inertial_link(
    robot: Element, name: str, mass: float, com: Array, moments: Array
) -> Element:
    link = etree.SubElement(robot, "link", name=name)
    inertial = etree.SubElement(link, "inertial")
    etree.SubElement(inertial, "origin", xyz=_numbers(com), rpy="0 0 0")
    etree.SubElement(inertial, "mass", value=_numbers(mass))
    ixx, iyy, izz = map(_numbers, moments)
    etree.SubElement(inertial, "inertia", ixx=ixx, ixy="0", ixz="0", iyy=iyy, iyz="0", izz=izz)
    return link


def _add_joint(robot: Element, segment: Segment, offset: Array, dof: int) -> None:
    """One revolute joint an axis, with `<segment>_f1` and `_f2` between them."""
    axes = list(segment.axes if dof == 66 else segment.ranges)
    parent = segment.parent
    for number, axis in enumerate(axes, start=1):
        child = segment.name if number == len(axes) else f"{segment.name}_f{number}"
        joint = etree.SubElement(robot, "joint", name=f"{segment.joint}_rot{axis}", type="revolute")
        etree.SubElement(joint, "origin", xyz=_numbers(offset * (number == 1)), rpy="0 0 0")
        etree.SubElement(joint, "parent", link=parent)
        etree.SubElement(joint, "child", link=child)
        etree.SubElement(joint, "axis", xyz=_numbers(np.eye(3)["xyz".index(axis)]))
        degrees = segment.ranges[axis] if dof == 48 else _UNLIMITED_DEGREES
        lower, upper = map(_numbers, np.radians(degrees))
        free = _numbers(NO_LIMIT)
        etree.SubElement(joint, "limit", lower=lower, upper=upper, effort=free, velocity=free)
        if child != segment.name:
            _add_inertial_link(robot, child, _TRACE_MASS, np.zeros(3), np.full(3, _TRACE_INERTIA))
        parent = child


def _numbers(values: ArrayLike) -> str:
    return " ".join(f"{value + 0.0:.8g}" for value in np.ravel(values))
