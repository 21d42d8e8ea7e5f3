"""A robot's dynamics, through Pinocchio: M dv/dt + h = B tau + J^T f.

The velocity v is the base's twist in its own axes, if it floats, and then the joints' velocities.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pinocchio as pin

from hpf_control.types import RobotState
from hpf_core.arrays import Array
from hpf_model import Model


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
        self.model, self.base = model, 6 * floating
        root = [pin.JointModelFreeFlyer()] * floating
        self._pin = pin.buildModelFromXML(model.urdf, *root)
        self._data, self._frames = self._pin.createData(), dict[Contact, int]()
        joints = [self._pin.joints[self._pin.getJointId(name)].idx_v for name in model.dof_names]
        self._order = np.array([*range(self.base), *joints])
        self._neutral = pin.neutral(self._pin)
        self._damping = self._pin.damping[self._order]
        self.lower, self.upper, self.torque_limits = (
            np.array([getattr(joint, name) for joint in model.dofs])
            for name in ("lower", "upper", "effort_limit")
        )
        self.mass = model.mass

    def posture(self, angles: Mapping[str, float]) -> Array:
        """A joint vector from some joints' angles. The rest are as near to zero as they can be."""
        posture = np.clip(0.0, self.lower, self.upper)
        posture[list(map(self.model.dof_index, angles))] = list(angles.values())
        return posture

    def update(self, state: RobotState) -> "Robot":
        model, data, joints = self._pin, self._data, self._order[self.base :]
        step, velocity = np.zeros((2, model.nv))
        step[joints], velocity[joints] = state.joint_positions, state.joint_velocities
        q = pin.integrate(model, self._neutral, step)
        if self.base:
            q[:3], q[3:7] = state.base_position, state.base_orientation
            q = pin.normalize(model, q)
            velocity[:6] = (
                state.base_twist.reshape(2, 3) @ pin.Quaternion(q[3:7]).matrix()
            ).ravel()
        pin.computeAllTerms(model, data, q, velocity)
        pin.forwardKinematics(model, data, q, velocity, 0 * velocity)
        self.state, self.velocity, self._inputs = state, velocity[self._order], (q, velocity)
        self.mass_matrix = data.M[self._order][:, self._order]
        self.bias = data.nle[self._order] + self._damping * self.velocity
        self.com = data.com[0].copy()
        return self

    def pose(self, frame: Contact) -> tuple[Array, Array]:
        """World position [m] and W_R_frame."""
        placement = pin.updateFramePlacement(self._pin, self._data, self._id(frame))
        return placement.translation.copy(), placement.rotation.copy()

    def jacobian(self, frame: Contact, *, local: bool = False) -> tuple[Array, Array]:
        """J and (dJ/dt) v of the frame's twist, in world axes or in its own."""
        where: Any = (
            self._pin,
            self._data,
            self._id(frame),
            pin.LOCAL if local else pin.LOCAL_WORLD_ALIGNED,
        )
        drift = pin.getFrameClassicalAcceleration(*where).vector
        return pin.getFrameJacobian(*where)[:, self._order], drift

    def momentum(self) -> tuple[Array, Array]:
        """A and (dA/dt) v of the momentum about the centre of mass, per kilogram, in world axes."""
        q, velocity = self._inputs
        matrix = self._data.Ag[:, self._order] / self.mass
        rate = pin.computeCentroidalMomentumTimeVariation(
            self._pin, self._data, q, velocity, 0 * velocity
        )
        drift = rate.vector / self.mass
        pin.forwardKinematics(self._pin, self._data, q, velocity, 0 * velocity)
        return matrix, drift

    def measured(self, link: str) -> Array:
        """A link's measured wrench in world axes, about its origin."""
        return (self.state.wrenches[link].reshape(2, 3) @ self.pose(Contact(link))[1].T).ravel()

    def _id(self, frame: Contact) -> int:
        if frame not in self._frames:
            link = self._pin.frames[
                self._pin.getFrameId(self.model.link(frame.link).name, pin.BODY)
            ]
            placement = link.placement * pin.XYZQUATToSE3([*frame.position, *frame.orientation])
            added = pin.Frame(
                f"hpf {len(self._frames)}", link.parentJoint, 0, placement, pin.OP_FRAME
            )
            self._frames[frame] = self._pin.addFrame(added)
            self._data.oMf.append(pin.SE3.Identity())
        return self._frames[frame]


def orientation_error(W_R_frame: Array, W_R_goal: Array) -> Array:
    """[rad], in world axes, from the goal to the frame."""
    return pin.log3(W_R_frame @ W_R_goal.T)
