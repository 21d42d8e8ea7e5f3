"""Read a URDF, and say where it is broken if it is."""

import collections
import dataclasses
import math
from collections.abc import Collection
from os import PathLike
from typing import Any

import numpy as np
from lxml import etree
from urdf_parser_py import urdf as schema
from urdf_parser_py.xml_reflection import core as reflection

from hpf_core import rotations, safe_xml
from hpf_core.arrays import Array, frozen
from hpf_core.errors import InputError, suggest
from hpf_core.files import STRAY_BYTES, read_text
from hpf_core.safe_xml import Element
from hpf_model.model import Joint, Link, Mimic, Model, Shape, with_ancestors

NO_LIMIT = 1000.0  # URDF cannot leave a speed or effort limit out: this much or more means none
_PLACEHOLDER_EFFORT_AND_SPEED = (30.0, 1.0)  # on every joint of the human-gazebo models
_JOINT_KINDS = ("revolute", "continuous", "prismatic", "fixed")
_DEFAULT_AXIS = (1, 0, 0)

reflection.on_error = lambda _: None  # it would print each extension tag that it skips


def load_model(path: str | PathLike[str]) -> Model:
    """The model in a URDF file."""
    try:
        return parse_model(read_text(path).lstrip().encode())
    except InputError as error:
        raise error.within(path) from None


def parse_model(urdf: str | bytes) -> Model:
    """The model in a URDF text."""
    text = urdf if isinstance(urdf, str) else urdf.decode(errors=STRAY_BYTES)
    robot = safe_xml.parse(text, "URDF")
    if robot.tag != "robot":
        raise InputError(f"not a URDF: the root element is <{robot.tag}>, not <robot>")
    links: dict[str, Link] = _read_all(robot, "link", schema.Link, _link)
    joints: dict[str, Joint] = _read_all(robot, "joint", schema.Joint, _joint)
    root = _root(links, list(joints.values()))
    ordered = _depth_first(root, list(joints.values()))
    _check_mimics(ordered)
    if "Pelvis" in links:
        ordered = _without_placeholder_limits(ordered)
    if not isinstance(urdf, str):  # the encoding that it declares does not hold for the text
        text = etree.tostring(robot, encoding="unicode") + "\n"
    return Model(text, root, links, tuple(ordered), _accelerometers(robot))


def with_mass(model: Model, mass: float) -> Model:
    """`model` with every mass and inertia scaled so that it weighs `mass` [kg]."""
    factor = mass / model.mass
    robot = safe_xml.parse(model.urdf, "URDF")
    for element in robot.xpath("link/inertial/mass | link/inertial/inertia"):
        for name, value in element.attrib.items():
            element.set(name, f"{factor * float(value):.9g}")
    return parse_model(etree.tostring(robot))


def simplified(model: Model, *, locked: Collection[str] = ()) -> Model:
    """`model` without its massless frames and its extensions, and with some joints fixed."""
    needed = with_ancestors(model, (name for name, link in model.links.items() if link.mass > 0))
    robot = safe_xml.parse(model.urdf, "URDF")
    for element in list(robot):
        if not _serves(element, needed):
            robot.remove(element)
        elif element.tag == "joint" and element.get("name") in locked:
            element.set("type", "fixed")
            etree.strip_elements(element, "mimic")
    return parse_model(etree.tostring(robot))


def _serves(element: Element, links: Collection[str]) -> bool:
    """Whether `element` is one of `links`, a joint that carries one, or a material."""
    if element.tag == "link":
        return element.get("name") in links
    if element.tag == "joint":
        return element.find("child").get("link") in links
    return bool(element.tag == "material")


def _check_mimics(joints: list[Joint]) -> None:
    moving = {joint.name: joint for joint in joints if joint.kind != "fixed"}
    for joint in moving.values():
        if joint.mimic and joint.mimic.joint not in moving:
            raise InputError(
                f"it mimics {joint.mimic.joint!r}, which is no moving joint",
                place=f"joint {joint.name!r}",
            )


def _without_placeholder_limits(joints: list[Joint]) -> list[Joint]:
    limits = {(joint.effort_limit, joint.speed_limit) for joint in joints if joint.kind != "fixed"}
    if limits != {_PLACEHOLDER_EFFORT_AND_SPEED}:
        return joints
    return [
        dataclasses.replace(joint, speed_limit=math.inf, effort_limit=math.inf) for joint in joints
    ]


def _read_all(robot: Element, tag: str, schema_type: Any, convert: Any) -> dict[str, Any]:
    """Parse elements one at a time, so that an error can give its line."""
    items: dict[str, Any] = {}
    for element in robot.iterchildren(tag):
        name = element.get("name")
        place = f"line {element.sourceline}, {tag} {name!r}"
        if name in items:
            raise InputError("this name is used twice", place=place)
        try:
            parsed = schema_type.from_xml_string(etree.tostring(element, with_tail=False))
            items[name] = convert(parsed)
        except InputError as error:
            raise error.within(place=place) from None
        except Exception as error:  # urdf_parser_py raises bare exceptions
            raise InputError(" ".join(str(error).split()), place=place) from None
    return items


def _finite(values: Any, what: str) -> Array:
    array = frozen(values)
    if not np.isfinite(array).all():
        raise InputError(f"its {what} is not finite")
    return array


def _pose(origin: Any) -> tuple[Array, Array]:
    position = _finite(getattr(origin, "xyz", None) or [0, 0, 0], "origin")
    rpy = _finite(getattr(origin, "rpy", None) or [0, 0, 0], "origin")
    return position, frozen(rotations.from_rpy(rpy))


def _link(link: Any) -> Link:
    shapes = tuple(map(_shape, link.visuals))
    collisions = tuple(map(_shape, link.collisions))
    if link.inertial is None:
        return Link(
            link.name, 0.0, frozen(np.zeros(3)), frozen(np.zeros((3, 3))), shapes, collisions
        )
    com, orientation = _pose(link.inertial.origin)
    mass = float(_finite(link.inertial.mass, "mass"))
    tensor = link.inertial.inertia.to_matrix() if link.inertial.inertia else np.zeros((3, 3))
    inertia = _finite(tensor, "inertia")
    if mass < 0 or inertia.diagonal().min() < 0:
        raise InputError("its mass or inertia is negative")
    L_R_C = rotations.to_matrix(orientation)
    return Link(link.name, mass, com, frozen(L_R_C @ inertia @ L_R_C.T), shapes, collisions)


def _shape(visual: Any) -> Shape:
    geometry = visual.geometry
    pose = _pose(visual.origin)
    if isinstance(geometry, schema.Box):
        return Shape("box", tuple(geometry.size), *pose)
    if isinstance(geometry, schema.Cylinder):
        return Shape("cylinder", (geometry.radius, geometry.length), *pose)
    if isinstance(geometry, schema.Sphere):
        return Shape("sphere", (geometry.radius,), *pose)
    return Shape("mesh", tuple(geometry.scale or (1.0, 1.0, 1.0)), *pose, geometry.filename)


def _joint(joint: Any) -> Joint:
    if joint.type not in _JOINT_KINDS:
        raise InputError(
            f"the joint type {joint.type!r} is not supported",
            remedy=suggest(joint.type, _JOINT_KINDS),
        )
    axis = _axis(joint)
    lower, upper = _position_limits(joint)
    position, orientation = _pose(joint.origin)
    return Joint(
        name=joint.name,
        kind="revolute" if joint.type == "continuous" else joint.type,
        parent=joint.parent,
        child=joint.child,
        position=position,
        orientation=orientation,
        axis=axis,
        lower=lower,
        upper=upper,
        speed_limit=_upper_limit(joint.limit.velocity) if joint.limit else math.inf,
        effort_limit=_upper_limit(joint.limit.effort) if joint.limit else math.inf,
        mimic=_mimic(joint.mimic) if joint.mimic else None,
    )


def _axis(joint: Any) -> Array:
    is_given = joint.axis and joint.type != "fixed"
    axis = _finite(joint.axis if is_given else _DEFAULT_AXIS, "axis")
    if axis.shape != (3,) or not axis.any():
        raise InputError("its axis is not a direction")
    return frozen(rotations.normalised(axis))


def _position_limits(joint: Any) -> tuple[float, float]:
    if joint.type not in ("revolute", "prismatic"):
        return -math.inf, math.inf
    if joint.limit is None:
        raise InputError(f"a {joint.type} joint needs a <limit>")
    if not joint.limit.lower <= joint.limit.upper:
        raise InputError("its lower limit is above its upper limit")
    return float(joint.limit.lower), float(joint.limit.upper)


def _upper_limit(written: float) -> float:
    """Of a speed or an effort."""
    return float(written) if 0 < written < NO_LIMIT else math.inf


def _mimic(mimic: Any) -> Mimic:
    multiplier = 1.0 if mimic.multiplier is None else mimic.multiplier
    return Mimic(mimic.joint, multiplier, mimic.offset or 0.0)


def _root(links: dict[str, Link], joints: list[Joint]) -> str:
    """The one link without a parent, checking that every other has exactly one."""
    roots = dict.fromkeys(links)
    for joint in joints:
        place = f"joint {joint.name!r}"
        for name in (joint.parent, joint.child):
            if name not in links:
                raise InputError(
                    f"there is no link {name!r}", place=place, remedy=suggest(name, links)
                )
        if joint.child not in roots:
            raise InputError(f"link {joint.child!r} has two parents", place=place)
        del roots[joint.child]
    if len(roots) != 1:
        raise InputError(f"a URDF needs one root link, and this has {list(roots) or 'none'}")
    (root,) = roots
    return root


def _depth_first(root: str, joints: list[Joint]) -> list[Joint]:
    """`joints` from the link `root` down, checking that they all hang from it."""
    below = collections.defaultdict(list)
    for joint in joints:
        below[joint.parent].append(joint)
    ordered = []
    waiting = list(reversed(below[root]))
    while waiting:
        joint = waiting.pop()
        ordered.append(joint)
        waiting += reversed(below[joint.child])
    if len(ordered) < len(joints):
        loop = next(joint for joint in joints if joint not in ordered)
        raise InputError("it is part of a closed loop", place=f"joint {loop.name!r}")
    return ordered


def _accelerometers(robot: Element) -> dict[str, Array]:
    """The positions in iDynTree's <sensor> extension, by link."""
    positions = {}
    for sensor in robot.xpath("sensor[@type='accelerometer'][parent/@link][origin/@xyz]"):
        try:
            position = np.array(sensor.find("origin").get("xyz").split(), float).reshape(3)
            positions[sensor.find("parent").get("link")] = _finite(position, "origin")
        except (ValueError, InputError):
            place = f"line {sensor.sourceline}, sensor {sensor.get('name')!r}"
            raise InputError("its origin is not three numbers", place=place) from None
    return positions
