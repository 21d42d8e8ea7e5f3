"""OpenSim's IMU inverse kinematics and inverse dynamics, on a copy of hpf's model."""

import os
import unittest.mock
from collections.abc import Sequence
from typing import Any

import numpy as np

from benchmarks.peers.conventions import ANGULAR, LINEAR, to_wxyz
from benchmarks.peers.pinocchio_floor import RneaInputs
from hpf_core import rotations
from hpf_core.arrays import GRAVITY, Array
from hpf_dynamics.segments import segment_records
from hpf_kinematics import KinematicState
from hpf_model import SEGMENTS, Model
from hpf_model.anatomy import PARENTS
from hpf_model.tree import flatten
from hpf_wearables import MotionSample

with unittest.mock.patch.dict(os.environ):  # it replaces LD_LIBRARY_PATH, which ROS needs
    import opensim

opensim.Logger.removeFileSink()
opensim.Logger.setLevelString("error")

_BASE_COORDINATES = range(6)
_ACCURACY = 1e-4  # as in its IMU tool


def _vec(values: Any) -> Any:
    return opensim.Vec3(*map(float, values))


def _quaternion(orientation: Array) -> Any:
    return opensim.Quaternion(*to_wxyz(orientation).tolist())


def _body(name: str, segment: Any) -> Any:
    moments = segment["inertia"].diagonal()
    products = segment["inertia"][np.triu_indices(3, k=1)]
    inertia = opensim.Inertia(*moments.tolist(), *products.tolist())
    return opensim.Body(name, float(segment["mass"]), _vec(segment["com"]), inertia)


def _joint(model: Model, bodies: Any, segment: Any, parent: Any, child: Any) -> Any:
    first_body = segment["body"] - segment["axes"] + 1
    first_dof = first_body - 1  # the root has no joint
    moving = list(bodies["axis"][first_body : segment["body"] + 1])
    # OpenSim wants three independent axes, even where some never turn.
    still = [axis for axis in np.eye(3) if np.allclose(np.dot(moving, axis), 0)]
    transform = opensim.SpatialTransform()
    for number, axis in enumerate(moving + still):
        turn = transform.updTransformAxis(number)
        turn.setAxis(_vec(axis))
        if number < len(moving):
            turn.append_coordinates(model.dof_names[first_dof + number])
            turn.set_function(opensim.LinearFunction(1, 0))
    origin = _vec(bodies["joint_position"][first_body])
    zero = opensim.Vec3(0)
    return opensim.CustomJoint(
        f"to_{child.getName()}", parent, origin, zero, child, zero, zero, transform
    )


class OpenSimBody:
    """No muscles, markers or limits, and the solvers without their tools' files and reporters."""

    def __init__(self, model: Model) -> None:
        self._model = opensim.Model()
        self._model.setGravity(_vec([0, 0, -GRAVITY]))
        self._bodies: list[Any] = []
        self._add_segments(model)
        self._state = self._model.initSystem()
        coordinates = self._model.getCoordinateSet()
        self._coordinates = [coordinates.get(key) for key in (*_BASE_COORDINATES, *model.dof_names)]
        self._rows = [self._row_in_state(coordinates.get(name)) for name in model.dof_names]
        self._dynamics = opensim.InverseDynamicsSolver(self._model)
        # Set by `load`. The solver does not keep its references alive.
        self._kinematics: Any = None
        self._references: tuple[Any, ...] = ()

    def _add_segments(self, model: Model) -> None:
        bodies, links = flatten(model)
        segments = segment_records(model, bodies, links)
        for name, parent, segment in zip(SEGMENTS, PARENTS, segments, strict=True):
            child = _body(name, segment)
            self._bodies.append(child)
            self._model.addBody(child)
            if parent < 0:
                self._model.addJoint(opensim.FreeJoint("base", self._model.getGround(), child))
            else:
                self._model.addJoint(_joint(model, bodies, segment, self._bodies[parent], child))

    def _row_in_state(self, coordinate: Any) -> int:
        self._state.updU().setToZero()
        coordinate.setSpeedValue(self._state, 1.0)
        return int(self._state.getU().to_numpy().argmax())

    def _vector(self, angular: Array, linear: Array, joints: Array) -> Any:
        values = np.concatenate([angular, linear, joints])
        values[self._rows] = joints
        return opensim.Vector.createFromMat(values)

    def _configuration(self, state: KinematicState) -> Any:
        W_R_base = opensim.Rotation(_quaternion(state.base_orientation))
        angles = W_R_base.convertRotationToBodyFixedXYZ().to_numpy()
        values = (*angles, *state.base_position, *state.joint_positions)
        for coordinate, value in zip(self._coordinates, values, strict=True):
            coordinate.setValue(self._state, float(value), False)
        return opensim.Vector(self._state.getQ())

    def load(self, samples: Sequence[MotionSample]) -> None:
        """Give the inverse kinematics its orientations, ahead of the timing."""
        table = opensim.TimeSeriesTableRotation()
        table.setColumnLabels(list(SEGMENTS))
        for sample in samples:
            row = opensim.RowVectorRotation(len(SEGMENTS))
            for column, orientation in enumerate(sample.orientations):
                row.updElt(0, column).setRotationFromQuaternion(_quaternion(orientation))
            table.appendRow(sample.time, row)
        self._references = (
            opensim.MarkersReference(),
            opensim.OrientationsReference(table),
            opensim.SimTKArrayCoordinateReference(),
        )
        self._kinematics = opensim.InverseKinematicsSolver(self._model, *self._references)
        self._kinematics.setAccuracy(_ACCURACY)

    def start_at(self, state: KinematicState) -> None:
        self._state.setQ(self._configuration(state))
        self._state.setTime(state.time)
        self._kinematics.assemble(self._state)

    def step(self, sample: MotionSample) -> None:
        self._state.setTime(sample.time)
        self._kinematics.track(self._state)

    def orientation_errors(self, sample: MotionSample) -> Array:
        """[rad] for each segment."""
        return np.array([self._kinematics.computeCurrentOrientationError(n) for n in SEGMENTS])

    def inputs(self, state: KinematicState, pinocchio: RneaInputs, rows: Any) -> tuple[Any, ...]:
        """From `PinocchioFloor.inputs`, whose base moves in its own axes, and its `rows`."""
        _, v, a, external_torques = pinocchio
        W_q_base = state.base_orientation
        linear = rotations.rotate(W_q_base, a[LINEAR] + np.cross(v[ANGULAR], v[LINEAR]))
        angular = rotations.rotate(W_q_base, a[ANGULAR])
        twist = state.base_twist
        velocity = self._vector(twist[ANGULAR], twist[LINEAR], state.joint_velocities)
        acceleration = self._vector(angular, linear, a[rows])
        return self._configuration(state), velocity, acceleration, external_torques

    def solve(self, inputs: tuple[Any, ...]) -> Array:
        """The joint torques [N m], in the order of the model's `dof_names`."""
        configuration, velocity, acceleration, external_torques = inputs
        self._state.setQ(configuration)
        self._state.setU(velocity)
        torques = self._dynamics.solve(self._state, acceleration).to_numpy()
        return torques[self._rows] - external_torques
