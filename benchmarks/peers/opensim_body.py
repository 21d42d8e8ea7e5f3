"""OpenSim's IMU inverse kinematics and inverse dynamics, on a copy of hpf's model."""

import os
import unittest.mock
from collections.abc import Sequence
from typing import Any

import numpy as np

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


def _vec(values: Any) -> Any:
    return opensim.Vec3(*map(float, values))


def _rotation(orientation: Array) -> Any:
    return opensim.Rotation(opensim.Quaternion(*np.roll(orientation, 1).tolist()))


def _joint(model: Model, bodies: Any, segment: Any, parent: Any, child: Any) -> Any:
    transform, first = opensim.SpatialTransform(), segment["body"] - segment["axes"] + 1
    axes = list(bodies["axis"][first : segment["body"] + 1])
    axes += [axis for axis in np.eye(3) if np.abs(np.dot(axes, axis)).max() < 0.5]
    for number, axis in enumerate(axes):
        turn = transform.updTransformAxis(number)
        turn.setAxis(_vec(axis))
        if number < segment["axes"]:
            turn.append_coordinates(model.dof_names[first - 1 + number])
            turn.set_function(opensim.LinearFunction(1, 0))
    origin, zero = _vec(bodies["joint_position"][first]), opensim.Vec3(0)
    return opensim.CustomJoint(
        f"to_{child.getName()}", parent, origin, zero, child, zero, zero, transform
    )


class OpenSimBody:
    """No muscles, markers or limits, and the solvers without their tools' files and reporters."""

    def __init__(self, model: Model) -> None:
        bodies, links = flatten(model)
        self._model = body = opensim.Model()
        body.setGravity(_vec([0, 0, -GRAVITY]))
        self._bodies: list[Any] = []
        for name, parent, segment in zip(
            SEGMENTS, PARENTS, segment_records(model, bodies, links), strict=True
        ):
            inertia = segment["inertia"][[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]].tolist()
            child = opensim.Body(
                name, float(segment["mass"]), _vec(segment["com"]), opensim.Inertia(*inertia)
            )
            self._bodies.append(child)
            body.addBody(child)
            if parent < 0:
                body.addJoint(opensim.FreeJoint("base", body.getGround(), child))
            else:
                body.addJoint(_joint(model, bodies, segment, self._bodies[parent], child))
        self._state, coordinates = body.initSystem(), body.getCoordinateSet()
        self._coordinates = [*map(coordinates.get, (*range(6), *model.dof_names))]
        self._rows = []  # where each joint is in the state
        for name in model.dof_names:
            self._state.updU().setToZero()
            coordinates.get(name).setSpeedValue(self._state, 1.0)
            self._rows.append(int(self._state.getU().to_numpy().argmax()))
        self._dynamics = opensim.InverseDynamicsSolver(body)

    def _vector(self, angular: Array, linear: Array, joints: Array) -> Any:
        values = np.concatenate([angular, linear, joints])
        values[self._rows] = joints
        return opensim.Vector.createFromMat(values)

    def _configuration(self, state: KinematicState) -> Any:
        angles = _rotation(state.base_orientation).convertRotationToBodyFixedXYZ().to_numpy()
        for coordinate, value in zip(
            self._coordinates, (*angles, *state.base_position, *state.joint_positions), strict=True
        ):
            coordinate.setValue(self._state, float(value), False)
        return opensim.Vector(self._state.getQ())

    def load(self, samples: Sequence[MotionSample]) -> None:
        """Give the inverse kinematics its orientations, ahead of the timing."""
        table = opensim.TimeSeriesTableRotation()
        table.setColumnLabels(list(SEGMENTS))
        for sample in samples:
            row = opensim.RowVectorRotation(len(SEGMENTS))
            for column, orientation in enumerate(sample.orientations):
                row.updElt(0, column).setRotationFromQuaternion(
                    opensim.Quaternion(*np.roll(orientation, 1).tolist())
                )
            table.appendRow(sample.time, row)
        self._references = (
            opensim.MarkersReference(),
            opensim.OrientationsReference(table),
            opensim.SimTKArrayCoordinateReference(),
        )
        self._kinematics = opensim.InverseKinematicsSolver(self._model, *self._references)
        self._kinematics.setAccuracy(1e-4)  # as its IMU tool does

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

    def inputs(
        self, state: KinematicState, pinocchio: Sequence[Array], rows: Any
    ) -> tuple[Any, ...]:
        """From `PinocchioFloor.inputs`, whose base moves in its own axes."""
        _, v, a, external = pinocchio
        linear, angular = rotations.rotate(
            state.base_orientation, np.array([a[:3] + np.cross(v[3:6], v[:3]), a[3:6]])
        )
        velocity = self._vector(state.base_twist[3:], state.base_twist[:3], state.joint_velocities)
        return (
            self._configuration(state),
            velocity,
            self._vector(angular, linear, a[rows]),
            external,
        )

    def solve(self, inputs: tuple[Any, ...]) -> Array:
        self._state.setQ(inputs[0])
        self._state.setU(inputs[1])
        return self._dynamics.solve(self._state, inputs[2]).to_numpy()[self._rows] - inputs[3]
