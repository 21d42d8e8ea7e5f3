"""A plausible motion for an untracked trunk, head or arm, whose mass the rest still bears.

MVN fixes such a part to the last tracked segment, with the arms stretched out. Half a metre above
the pelvis, every jolt of its sensor would then swing half the body's mass.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array, Indices
from hpf_dynamics.inputs import Inputs
from hpf_dynamics.partial.unknown import unknown_segments
from hpf_kinematics.coordinates import BASE_COLUMNS, BASE_COORDINATES, BASE_ORIENTATION
from hpf_model.anatomy import INDEX
from hpf_model.body_parts import HEAD, UPPER_BODY, beyond

_PELVIS, _CHEST = INDEX["Pelvis"], INDEX["T8"]
_UP = np.array([0.0, 0.0, 1.0])
# The share of the pelvis's acceleration that reaches the trunk, along the world's x, y and z.
# The spine yields to horizontal jolts, and cannot to vertical ones.
_TRANSMITTED = np.array([0.4, 0.4, 1.0])
# [rad] that L5/S1 may bend to keep the trunk upright.
_MOST_FLEXION = 0.5
_MOST_SIDE_BEND = 0.3
_HANGING = {"Right": math.pi / 2, "Left": -math.pi / 2}  # [rad] about x, from the T-pose


class StandIns:
    """Rewrites the estimator's inputs."""

    def __init__(self, dof_names: Sequence[str], segment_of_each_dof: Indices) -> None:
        self._dofs = {name: dof for dof, name in enumerate(dof_names)}
        self._segment_of_each_dof = segment_of_each_dof

    def write(self, inputs: Inputs, untracked: frozenset[str]) -> None:
        unknown = unknown_segments(untracked)
        accelerations = inputs.measurements["linear_acceleration"]
        if unknown >= UPPER_BODY:
            carried = _TRANSMITTED * accelerations[:, _PELVIS]
            self._carry(inputs, UPPER_BODY, carried)
            _translate(inputs, [_PELVIS], carried)
            self._right_the_trunk(inputs)
        elif unknown >= HEAD:
            self._carry(inputs, HEAD, accelerations[:, _CHEST])
        for side, angle in _HANGING.items():
            if unknown >= (arm := beyond(f"{side}Shoulder")):
                self._carry(inputs, arm, accelerations[:, _CHEST])
                self._turn(inputs, f"j{side}Shoulder_rotx", angle)

    def _carry(self, inputs: Inputs, part: Iterable[str], acceleration: Array) -> None:
        """The part keeps its joints straight, and moves without turning."""
        segments = [INDEX[name] for name in part]
        dofs = np.flatnonzero(np.isin(self._segment_of_each_dof, segments))
        inputs.configurations[:, BASE_COORDINATES + dofs] = 0.0
        inputs.velocities[:, BASE_COLUMNS + dofs] = 0.0
        _translate(inputs, segments, acceleration)

    def _right_the_trunk(self, inputs: Inputs) -> None:
        """A trunk leans forwards with the pelvis, but neither backwards nor sideways.

        Flexed by a and bent sideways by b, it points along (sin a cos b, -sin b, cos a cos b).
        """
        W_q_pelvis = inputs.configurations[:, BASE_ORIENTATION:BASE_COORDINATES]
        x, y, z = rotations.rotate(rotations.inverse(W_q_pelvis), _UP).T
        flexion = np.clip(np.arctan2(x, z), 0.0, _MOST_FLEXION)
        side_bend = np.clip(np.arctan2(-y, np.hypot(x, z)), -_MOST_SIDE_BEND, _MOST_SIDE_BEND)
        self._turn(inputs, "jL5S1_roty", flexion)
        self._turn(inputs, "jL5S1_rotx", side_bend)

    def _turn(self, inputs: Inputs, dof: str, angle: Array | float) -> None:
        if dof in self._dofs:  # a user's model may lack it
            inputs.configurations[:, BASE_COORDINATES + self._dofs[dof]] = angle


def _translate(inputs: Inputs, segments: list[int], acceleration: Array) -> None:
    measurements = inputs.measurements
    measurements["linear_acceleration"][:, segments] = acceleration[:, None]
    measurements["angular_acceleration"][:, segments] = 0.0
    measurements["accelerometer"][:, segments] = np.nan
