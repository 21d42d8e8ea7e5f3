"""The coupled dynamics against Pinocchio's constrained dynamics of both agents as one model."""

import numpy as np
import pinocchio as pin
import pytest

from hpf_control import Contact, CoupledDynamics, Robot, RobotState, presets
from hpf_core import rotations

MODEL = presets.icub()


def random_agent(random):
    robot = Robot(MODEL, floating=True)
    joints = random.uniform(
        0.8 * robot.lower + 0.2 * robot.upper, 0.2 * robot.lower + 0.8 * robot.upper
    )
    base = random.normal(size=3), rotations.exp(random.normal(size=3)), random.normal(size=6)
    return robot.update(RobotState(0.0, joints, random.normal(size=len(joints)), *base))


class Oracle:
    """One agent in a Pinocchio model of its own, with Jacobians by finite differences."""

    def __init__(self, state):
        self.model = model = pin.buildModelFromXML(MODEL.urdf, pin.JointModelFreeFlyer())
        self.data = model.createData()
        self.rows = [model.joints[model.getJointId(name)].idx_v for name in MODEL.dof_names]
        self.q, self.v = pin.neutral(model), np.zeros(model.nv)
        self.q[:7] = *state.base_position, *state.base_orientation
        self.q[np.add(self.rows, 1)] = state.joint_positions
        self.v[self.rows] = state.joint_velocities
        self.v[:6] = rotations.rotate(
            rotations.inverse(state.base_orientation), state.base_twist.reshape(2, 3)
        ).ravel()

    def jacobian(self, contact, q):
        frame = self.model.getFrameId(contact.link, pin.BODY)
        matrix = pin.computeFrameJacobian(
            self.model, self.data, q, frame, pin.LOCAL_WORLD_ALIGNED
        ).copy()
        lever = pin.updateFramePlacement(self.model, self.data, frame).rotation @ np.array(
            contact.position
        )
        matrix[:3] -= pin.skew(lever) @ matrix[3:]
        return matrix[: contact.size]

    def constraint(self, contacts):
        def at(time):
            q = pin.integrate(self.model, self.q, time * self.v)
            return np.vstack([self.jacobian(contact, q) for contact in contacts])

        return at(0), (at(1e-6) - at(-1e-6)) @ self.v / 2e-6

    def forces(self, torques):
        forces = -self.model.damping * self.v
        forces[self.rows] += torques
        return forces


def constrained(partner, robot, mutual, theirs, ours, torques):
    """The wrenches, and the robot's acceleration, from `pin.forwardDynamics`."""
    first, second = Oracle(partner.state), Oracle(robot.state)
    renamed = MODEL.urdf.replace('name="', 'name="b').replace('link="', 'link="b')
    both = pin.appendModel(
        first.model,
        pin.buildModelFromXML(renamed, pin.JointModelFreeFlyer(), "b"),
        0,
        pin.SE3.Identity(),
    )
    assert both.names[1] == "root_joint"
    J1, d1 = first.constraint([their_hand for their_hand, _ in mutual])
    J2, d2 = second.constraint([our_hand for _, our_hand in mutual])
    J3, d3 = first.constraint(theirs)
    J4, d4 = second.constraint(ours)
    jacobian = np.block([[-J1, J2], [J3, 0 * J3], [0 * J4, J4]])
    drift = np.concatenate([d2 - d1, d3, d4])
    q = np.append(first.q, second.q)
    v = np.append(first.v, second.v)
    data = both.createData()
    forces = np.append(first.forces(torques[0]), second.forces(torques[1]))
    accelerations = pin.forwardDynamics(both, data, q, v, forces, jacobian, drift, 0.0)
    acceleration = accelerations[first.model.nv :]
    return data.lambda_c, acceleration[[*range(6), *second.rows]]


@pytest.mark.parametrize("plane", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_wrenches_and_task_match_pinocchio(seed, plane):
    random = np.random.default_rng(seed)
    partner, robot = random_agent(random), random_agent(random)
    hands = [
        Contact(f"{side}_hand", (0.02, 0, 0), half_size=(0.02, 0.02) if plane else None)
        for side in "lr"
    ]
    contacts = (
        list(zip(hands[::-1], hands, strict=True)),
        presets.ICUB_FEET[:1],
        presets.ICUB_FEET[1:],
    )
    torques = random.normal(size=(2, len(MODEL.dofs)))
    wrenches, acceleration = constrained(partner, robot, *contacts, torques)

    coupled = CoupledDynamics(partner, robot, *contacts)
    found = coupled.G1 @ torques[0] + coupled.G2 @ torques[1] + coupled.G3
    np.testing.assert_allclose(found, wrenches, atol=1e-3, rtol=1e-4)
    matrix, drift = robot.momentum()
    omega, delta, rest = coupled.task(matrix, drift)
    np.testing.assert_allclose(
        omega @ torques[0] + delta @ torques[1] + rest, matrix @ acceleration + drift, atol=1e-3
    )
    idle, working = (coupled.partners_share(matrix, share * torques[0]) for share in (0, 1))
    np.testing.assert_allclose(working - idle, omega @ torques[0], atol=1e-6)


def test_a_redundant_contact_shares_the_wrench():
    random = np.random.default_rng(0)
    partner, robot, foot = random_agent(random), random_agent(random), presets.ICUB_FEET[0]
    mutual = [(presets.ICUB_HANDS[0], presets.ICUB_HANDS[1])]
    once, twice = (CoupledDynamics(partner, robot, mutual, [foot], [foot] * n).G3 for n in (1, 2))
    np.testing.assert_allclose(twice[-12:], np.tile(once[-6:] / 2, 2), atol=1e-3)


def test_a_partner_who_only_carries_their_own_body_has_no_share(at_ease):
    partner = Robot(MODEL, floating=True).update(at_ease)
    robot = random_agent(np.random.default_rng(0))
    foot = presets.ICUB_FEET[0]
    oracle = Oracle(at_ease)
    gravity = pin.computeGeneralizedGravity(oracle.model, oracle.data, oracle.q).copy()
    support = oracle.jacobian(foot, oracle.q)
    wrench = np.linalg.solve(support[:, :6].T, gravity[:6])
    carrying = (gravity - wrench @ support)[oracle.rows]

    coupled = CoupledDynamics(partner, robot, [presets.ICUB_HANDS], [foot], [foot])
    matrix, _ = robot.momentum()
    np.testing.assert_allclose(coupled.partners_share(matrix, carrying), 0, atol=1e-6)
    assert np.abs(coupled.partners_share(matrix, 0 * carrying)).max() > 0.01
