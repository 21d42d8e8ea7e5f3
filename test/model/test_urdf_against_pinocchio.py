"""Published robots, read by hpf and by Pinocchio's urdfdom."""

import numpy as np
import pinocchio as pin
import pytest
from lxml import etree

from hpf_core import rotations
from hpf_model import InputError, load_model
from hpf_model.plain_urdf import plain_urdf
from hpf_model.robots import robot_path

EXAMPLES = robot_path("panda").parents[2]
ICUBS = robot_path("icub").parents[1]
PUBLISHED = sorted([*EXAMPLES.rglob("*.urdf"), *ICUBS.rglob("*.urdf")])


def assert_same_joints(model, theirs, placeholders):
    """Pinocchio sorts siblings by name, so the order is compared by each joint's parent."""
    assert sorted(model.dof_names) == sorted(theirs.names[1:])
    carriers = {model.root: "universe"}
    for joint in model.joints:
        carriers[joint.child] = carriers[joint.parent] if joint.kind == "fixed" else joint.name
    for joint in model.dofs:
        index = theirs.getJointId(joint.name)
        assert theirs.names[theirs.parents[index]] == carriers[joint.parent]
        q, v = theirs.idx_qs[index], theirs.idx_vs[index]
        limits = theirs.lowerPositionLimit[q], theirs.upperPositionLimit[q]
        is_endless = theirs.nqs[index] == 2
        assert (joint.lower, joint.upper) == ((-np.inf, np.inf) if is_endless else limits)
        greatest = theirs.effortLimit[v] or np.inf, theirs.velocityLimit[v] or np.inf
        expected = (np.inf, np.inf) if placeholders else greatest
        assert (joint.effort_limit, joint.speed_limit) == expected
        assert (joint.damping, joint.friction) == (theirs.damping[v], theirs.friction[v])


def spatial_inertia(link):
    """Set part by part, as the constructor refuses a moment that is rounded to below zero."""
    inertia = pin.Inertia.Zero()
    inertia.mass, inertia.lever, inertia.inertia = link.mass, link.com, link.inertia
    return inertia


def assert_same_bodies(model, theirs):
    """Each link's pose, and the inertia of all that a joint carries, in random configurations."""
    data = theirs.createData()
    order = [theirs.idx_vs[theirs.getJointId(name)] for name in model.dof_names]
    for angles in np.random.default_rng(0).uniform(-2, 2, (3, len(order))):
        displacement = np.zeros(theirs.nv)
        displacement[order] = angles
        q = pin.integrate(theirs, pin.neutral(theirs), displacement)
        pin.framesForwardKinematics(theirs, data, q)
        poses = model.link_poses(np.zeros(3), rotations.IDENTITY, angles)
        inertias = np.zeros((theirs.njoints, 6, 6))
        for name, (position, orientation) in poses.items():
            frame = theirs.getFrameId(name, pin.BODY)
            placement = pin.SE3(rotations.to_matrix(orientation), position)
            assert abs(placement.homogeneous - data.oMf[frame].homogeneous).max() < 1e-9, name
            inertia = spatial_inertia(model.links[name])
            inertias[theirs.frames[frame].parentJoint] += placement.act(inertia).matrix()
        bodies = zip(data.oMi, theirs.inertias, strict=True)
        expected = [W_H.act(body).matrix() for W_H, body in bodies]
        np.testing.assert_allclose(inertias, expected, atol=1e-9)


def assert_same_mimics(model, path):
    ours = {joint.name: joint.mimic for joint in model.dofs if joint.mimic}
    written = etree.parse(path).xpath("joint[@type!='fixed'][mimic]/@name")
    assert sorted(ours) == sorted(written)
    try:
        theirs = pin.buildModelFromUrdf(str(path), mimic=True)
    except (ValueError, RuntimeError):  # it needs each leader to sort before its follower
        return
    for follower, leader in zip(theirs.mimicking_joints, theirs.mimicked_joints, strict=True):
        mimic = ours.pop(theirs.names[follower])
        joint = theirs.joints[follower].extract()
        assert mimic.joint == theirs.names[leader]
        assert (mimic.multiplier, mimic.offset) == (joint.scaling, joint.offset)
    assert not ours


def assert_agrees(path, placeholders=False):
    try:
        theirs = pin.buildModelFromUrdf(str(path))
    except ValueError:
        with pytest.raises(InputError):
            load_model(path)
        return
    model = load_model(path)
    for other in (theirs, pin.buildModelFromXML(plain_urdf(model))):
        assert_same_joints(model, other, placeholders)
        assert_same_bodies(model, other)
    assert_same_mimics(model, path)


@pytest.mark.slow
@pytest.mark.parametrize("path", PUBLISHED, ids=lambda path: "/".join(path.parts[-2:]))
def test_every_installed_robot(path):
    assert_agrees(path)


@pytest.mark.parametrize("name", ["atlas", "nao", "humanSubject01_48dof", "humanSubject01_66dof"])
def test_public_models(data, name):
    assert_agrees(data / "urdf" / f"{name}.urdf", placeholders=name.startswith("human"))


@pytest.mark.parametrize("name", ["capsule", "effort_1500", "no_effort", "quat_xyzw"])
def test_later_versions_of_urdf(cases, name):
    path = cases / "urdf-features" / f"{name}.urdf"
    assert load_model(path).dof_names == ("j",)
    assert_agrees(path)
