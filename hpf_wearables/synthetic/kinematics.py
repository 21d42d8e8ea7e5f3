"""The exact motion of every segment along a path of configurations."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BSpline

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model.model import Model

# The parts of a configuration.
PELVIS_POSITION = slice(3)  # [m]
PELVIS_ANGLES = slice(3, 6)  # [rad], about each of _PELVIS_AXES in turn
JOINT_POSITIONS = slice(6, None)  # [rad]
_PELVIS_AXES = np.array([[0.0, 1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]])


@dataclass(frozen=True, eq=False)
class FrameMotion:
    """A frame and its origin's derivatives: a row for each time, in world axes and SI units."""

    position: Array
    orientation: Array
    linear_velocity: Array
    angular_velocity: Array
    linear_acceleration: Array
    angular_acceleration: Array

    def at(self, point: Array) -> "FrameMotion":
        """The parallel frame at `point` [m], which is given in this one and fixed to it.

        With r = R point: p' = p + r, v' = v + w x r, a' = a + dw x r + w x (w x r).
        """
        if not point.any():
            return self
        r = rotations.rotate(self.orientation, point)
        w, dw = self.angular_velocity, self.angular_acceleration
        swirl = np.cross(w, r)
        acceleration = self.linear_acceleration + np.cross(dw, r) + np.cross(w, swirl)
        velocity = self.linear_velocity + swirl
        return FrameMotion(self.position + r, self.orientation, velocity, w, acceleration, dw)

    def turned(self, axis: Array, q: Array, dq: Array, ddq: Array) -> "FrameMotion":
        """The frame after a revolute joint at angle q [rad] about one of this frame's axes.

        With s = R axis: R' = R exp(q axis), w' = w + s dq, dw' = dw + s ddq + w x s dq.
        """
        if not (q.any() or dq.any() or ddq.any()):
            return self
        s = rotations.rotate(self.orientation, axis)
        w = self.angular_velocity
        spin = s * dq[:, None]
        return FrameMotion(
            self.position,
            rotations.compose(self.orientation, rotations.exp(np.outer(q, axis))),
            self.linear_velocity,
            w + spin,
            self.linear_acceleration,
            self.angular_acceleration + s * ddq[:, None] + np.cross(w, spin),
        )


def link_motions(model: Model, path: BSpline, time: Array) -> dict[str, FrameMotion]:
    """Each link of a generated human at `time` [s], along a spline of `Postures` configurations."""
    states = np.stack([path(time, order).T for order in range(3)], axis=1)  # coordinate, order, t
    position, velocity, acceleration = states[PELVIS_POSITION].transpose(1, 2, 0)
    upright = np.tile(rotations.IDENTITY, (len(time), 1))
    still = np.zeros((len(time), 3))
    base = FrameMotion(position, upright, velocity, still, acceleration, still)
    for axis, state in zip(_PELVIS_AXES, states[PELVIS_ANGLES], strict=True):
        base = base.turned(axis, *state)
    links = {model.root: base}
    for joint, state in zip(model.dofs, states[JOINT_POSITIONS], strict=True):
        links[joint.child] = links[joint.parent].at(joint.position).turned(joint.axis, *state)
    return links
