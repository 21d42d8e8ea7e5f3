"""A robot's dynamics, through Pinocchio: M dv/dt + h = B tau + J^T f.

The velocity v is the base's twist in its own axes, if it floats, and then the joints' velocities.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pinocchio as pin

from hpf_control.types import RobotState, at_rest
from hpf_core.arrays import Array
from hpf_model import Model
from hpf_model.plain_urdf import plain_urdf

X, Y, Z = range(3)
HORIZONTAL = slice(0, 2)  # of a vector in the world
LINEAR, ANGULAR = slice(0, 3), slice(3, 6)  # of a twist, a wrench or a momentum
BASE, JOINTS = slice(0, 6), slice(6, None)  # of a floating robot's v
_BASE_POSITION, _BASE_ORIENTATION = slice(0, 3), slice(3, 7)  # of Pinocchio's q
_NO_TURNING = np.zeros(3)
_BASE_JOINT = "hpf base"  # Pinocchio's own name for it, root_joint, is one that URDFs have too


@dataclass(frozen=True)
class Contact:
    """A frame on a link. With `half_size` [m] it is a rectangle with normal z, and else a point."""

    link: str
    position: tuple[float, float, float] = (0.0, 0.0, 0.0)
    orientation: tuple[float, float, float, float] = (0.0, 0.0, 0.0, 1.0)
    half_size: tuple[float, float] | None = None

    @property
    def size(self) -> int:
        """How many directions it constrains."""
        return 6 if self.half_size else 3


class Robot:
    """`update` sets the state, and everything else reads it. Joints are in the model's order."""

    def __init__(self, model: Model, *, floating: bool) -> None:
        self.model = model
        self.mass = model.mass
        self.base = 6 if floating else 0  # the base's degrees of freedom
        self.lower = np.array([joint.lower for joint in model.dofs])
        self.upper = np.array([joint.upper for joint in model.dofs])
        self.torque_limits = np.array([joint.effort_limit for joint in model.dofs])

        root_joint = (pin.JointModelFreeFlyer(), _BASE_JOINT) if floating else ()
        self._pin = pin.buildModelFromXML(plain_urdf(model), *root_joint)
        self._data = self._pin.createData()
        self._frames: dict[Contact, int] = {}
        joints = [self._pin.joints[self._pin.getJointId(name)].idx_v for name in model.dof_names]
        # Where Pinocchio has each part of v.
        self._order = np.array([*range(self.base), *joints], int)
        self._neutral = pin.neutral(self._pin)
        self._damping = self._pin.damping[self._order]
        self._no_acceleration = np.zeros(self._pin.nv)

        # What `update` sets.
        self.state: RobotState
        self.velocity: Array  # v
        self.mass_matrix: Array  # M
        self.bias: Array  # h: gravity, the velocity's terms and the joints' damping
        self.com: Array  # [m], in the world
        self._pin_state: tuple[Array, Array]
        self.update(at_rest(self.posture({})))

    def posture(self, angles: Mapping[str, float]) -> Array:
        """A joint vector from some joints' angles. The rest are as near to zero as they can be."""
        posture = np.clip(0.0, self.lower, self.upper)
        for name, angle in angles.items():
            posture[self.model.dof_index(name)] = angle
        return posture

    def update(self, state: RobotState) -> "Robot":
        q, v = self._in_pinocchio(state)
        pin.computeAllTerms(self._pin, self._data, q, v)
        pin.forwardKinematics(self._pin, self._data, q, v, self._no_acceleration)
        self._pin_state = q, v
        self.state = state
        self.velocity = v[self._order]
        self.mass_matrix = self._data.M[self._order][:, self._order]
        self.bias = self._data.nle[self._order] + self._damping * self.velocity
        self.com = self._data.com[0].copy()
        return self

    def pose(self, frame: Contact) -> tuple[Array, Array]:
        """World position [m] and W_R_frame."""
        placement = pin.updateFramePlacement(self._pin, self._data, self._id(frame))
        return placement.translation.copy(), placement.rotation.copy()

    def jacobian(self, frame: Contact, *, local: bool = False) -> tuple[Array, Array]:
        """J and (dJ/dt) v of the frame's twist, in world axes or in its own."""
        index = self._id(frame)
        axes = pin.LOCAL if local else pin.LOCAL_WORLD_ALIGNED
        drift = pin.getFrameClassicalAcceleration(self._pin, self._data, index, axes).vector
        jacobian = pin.getFrameJacobian(self._pin, self._data, index, axes)
        return jacobian[:, self._order], drift

    def momentum(self) -> tuple[Array, Array]:
        """A and (dA/dt) v of the momentum about the centre of mass, per kilogram, in world axes."""
        inputs = self._pin, self._data, *self._pin_state, self._no_acceleration
        matrix = self._data.Ag[:, self._order] / self.mass
        drift = pin.computeCentroidalMomentumTimeVariation(*inputs).vector / self.mass
        pin.forwardKinematics(*inputs)  # restores the accelerations that `jacobian` reads
        return matrix, drift

    def measured(self, link: str) -> Array:
        """A link's measured wrench in world axes, about its origin."""
        _, W_R_link = self.pose(Contact(link))
        return _rotated(W_R_link, self.state.wrenches[link])

    def _in_pinocchio(self, state: RobotState) -> tuple[Array, Array]:
        """Pinocchio's q and v."""
        joints = self._order[self.base :]
        displacement = np.zeros(self._pin.nv)
        displacement[joints] = state.joint_positions
        q = pin.integrate(self._pin, self._neutral, displacement)
        v = np.zeros(self._pin.nv)
        v[joints] = state.joint_velocities
        if self.base:
            q[_BASE_POSITION] = state.base_position
            q[_BASE_ORIENTATION] = state.base_orientation
            q = pin.normalize(self._pin, q)
            W_R_base = pin.Quaternion(q[_BASE_ORIENTATION]).matrix()
            v[BASE] = _rotated(W_R_base.T, state.base_twist)
        return q, v

    def _id(self, frame: Contact) -> int:
        """Pinocchio's index of the frame, which is added when it is first asked for."""
        if frame not in self._frames:
            link_name = self.model.link(frame.link).name
            link = self._pin.frames[self._pin.getFrameId(link_name, pin.BODY)]
            placement = link.placement * pin.XYZQUATToSE3([*frame.position, *frame.orientation])
            name = f"hpf {len(self._frames)}"
            added = pin.Frame(name, link.parentJoint, 0, placement, pin.OP_FRAME)
            self._frames[frame] = self._pin.addFrame(added)
            self._data.oMf.append(pin.SE3.Identity())
        return self._frames[frame]


def contact_jacobian(
    robot: Robot, contacts: Iterable[Contact], *, local_planes: bool = False
) -> tuple[Array, Array]:
    """J and (dJ/dt) v of all that the contacts constrain, in world axes or a plane's own."""
    jacobians, drifts = [], []
    for contact in contacts:
        is_plane = contact.half_size is not None
        jacobian, drift = robot.jacobian(contact, local=local_planes and is_plane)
        jacobians.append(jacobian[: contact.size])
        drifts.append(drift[: contact.size])
    return np.concatenate(jacobians), np.concatenate(drifts)


def within_limits(robot: Robot, torques: Array) -> Array:
    return torques.clip(-robot.torque_limits, robot.torque_limits)


def orientation_error(W_R_frame: Array, W_R_goal: Array) -> Array:
    """log(W_R_frame W_R_goal^T) [rad]: in world axes, from the goal to the frame."""
    return pin.log3(W_R_frame @ W_R_goal.T)


def without_turning(linear: Array) -> Array:
    """The 6-vector with this linear part, and no angular one."""
    return np.concatenate([linear, _NO_TURNING])


def _rotated(rotation: Array, spatial: Array) -> Array:
    """A twist or a wrench, with both of its halves rotated."""
    return (spatial.reshape(2, 3) @ rotation.T).ravel()
