"""iDynTree's BERDY, the thesis's own MAP solver, given hpf's measurements and covariances."""

from typing import Any

import idyntree.bindings as idt
import numpy as np

from hpf_core import rotations
from hpf_core.arrays import GRAVITY, Array
from hpf_dynamics import DynamicsParameters, DynamicsSample
from hpf_model import SEGMENTS, Model

_UP = np.array([0.0, 0.0, GRAVITY])
_CERTAIN = 1e-7  # the variance of the zero wrench on a link that touches nothing
_FLAT = 1e10
_ANGULAR = idt.THREE_AXIS_ANGULAR_ACCELEROMETER_SENSOR


class IDynTreeMap:
    """One task with constant covariances: hpf's second, without hand loads or growing errors."""

    def __init__(
        self, model: Model, parameters: DynamicsParameters, *, accelerometers: list[str]
    ) -> None:
        loader = idt.ModelLoader()
        if not loader.loadModelFromString(model.urdf):
            raise ValueError("iDynTree cannot load the model")
        self._model, self._poses = loader.model().copy(), model.link_poses
        self._order = [
            self._model.getJoint(self._model.getJointIndex(name)).getDOFsOffset()
            for name in model.dof_names
        ]
        self._add_sensors(model, accelerometers)
        options = idt.BerdyOptions()
        options.berdyVariant = idt.BERDY_FLOATING_BASE
        options.baseLink = model.root
        options.includeAllNetExternalWrenchesAsSensors = True
        options.includeAllNetExternalWrenchesAsDynamicVariables = True
        options.includeAllJointAccelerationsAsSensors = False
        options.includeAllJointTorquesAsSensors = False
        options.includeFixedBaseExternalWrench = False
        self._helper = helper = idt.BerdyHelper()
        if not helper.init(self._model, options):
            raise ValueError("iDynTree cannot set BERDY up")
        self._rows = {
            (sensor.type, sensor.id): slice(
                sensor.range.offset, sensor.range.offset + sensor.range.size
            )
            for sensor in helper.getSensorsOrdering()
        }
        self.variances = (
            np.full(helper.getNrOfDynamicEquations(), parameters.dynamic_model_variance),
            self._measurement_variances(parameters),
            self._prior_variances(model, parameters),
        )
        self._solver = solver = idt.BerdySparseMAPSolver(helper)
        solver.initialize()
        solver.setDynamicsConstraintsPriorCovariance(_diagonal(self.variances[0]))
        solver.setMeasurementsPriorCovariance(_diagonal(self.variances[1]))
        solver.setDynamicsRegularizationPriorCovariance(_diagonal(self.variances[2]))
        self._base = self._model.getFrameIndex(model.root)

    def inputs(self, sample: DynamicsSample) -> tuple[Any, ...]:
        """`sample` in iDynTree's types. A benchmark leaves this conversion out of the time."""
        state, motion = sample.state, sample.motion
        poses = self._poses(state.base_position, state.base_orientation, state.joint_positions)
        link_q_W = rotations.inverse(np.array([poses[name][1] for name in SEGMENTS]))
        values = np.zeros(len(self.variances[1]))
        for index, name in enumerate(SEGMENTS):
            sensors = [
                (idt.ACCELEROMETER_SENSOR, f"{name}_origin", motion.linear_accelerations, _UP),
                (_ANGULAR, f"{name}_angular", motion.angular_accelerations, 0.0),
                (idt.ACCELEROMETER_SENSOR, f"{name}_tracker", motion.sensor_accelerations, _UP),
            ]
            for kind, label, readings, gravity in sensors:
                if (kind, label) in self._rows and readings is not None:
                    reading = rotations.rotate(link_q_W[index], readings[index] + gravity)
                    values[self._rows[kind, label]] = reading
        for link, wrench in sample.wrenches.items():
            values[self._rows[idt.NET_EXT_WRENCH_SENSOR, link]] = wrench
        positions, velocities = (
            idt.JointPosDoubleArray(self._model),
            idt.JointDOFsDoubleArray(self._model),
        )
        for ours, theirs in enumerate(self._order):
            positions.setVal(theirs, float(state.joint_positions[ours]))
            velocities.setVal(theirs, float(state.joint_velocities[ours]))
        spin = rotations.rotate(rotations.inverse(state.base_orientation), state.base_twist[3:])
        measurements = idt.VectorDynSize.FromPython(values)
        return positions, velocities, self._base, idt.Vector3.FromPython(spin), measurements

    def solve(self, inputs: tuple[Any, ...]) -> Array:
        """The joint torques [N m], in the order of the model's `dof_names`."""
        self._solver.updateEstimateInformationFloatingBase(*inputs)
        if not self._solver.doEstimate():
            raise ValueError("iDynTree found no estimate")
        torques = idt.JointDOFsDoubleArray(self._model)
        self._helper.extractJointTorquesFromDynamicVariables(
            self._solver.getLastEstimate(), inputs[0], torques
        )
        return torques.toNumPy()[self._order]

    def torque_stds(self, inputs: tuple[Any, ...]) -> Array:
        """Posterior deviations [N m], from a dense QR factorisation of BERDY's own matrices."""
        self.solve(inputs)
        D, Y = idt.MatrixDynSize(), idt.MatrixDynSize()
        bD, bY = idt.VectorDynSize(), idt.VectorDynSize()
        self._helper.resizeAndZeroBerdyMatrices(D, bD, Y, bY)
        self._helper.getBerdyMatrices(D, bD, Y, bY)
        unknowns = np.eye(len(self.variances[2]))
        stacked = np.vstack([D.toNumPy(), Y.toNumPy(), unknowns])
        root: Any = np.linalg.qr(
            stacked / np.sqrt(np.concatenate(self.variances))[:, None], mode="r"
        )
        torques, projection = idt.JointDOFsDoubleArray(self._model), []
        for unknown in unknowns:
            vector = idt.VectorDynSize.FromPython(unknown)
            self._helper.extractJointTorquesFromDynamicVariables(vector, inputs[0], torques)
            projection.append(torques.toNumPy()[self._order])
        return np.linalg.norm(np.linalg.solve(root.T, np.array(projection)), axis=0)

    def _add_sensors(self, model: Model, accelerometers: list[str]) -> None:
        sensors = self._model.sensors()
        for kind in (idt.ACCELEROMETER, idt.GYROSCOPE):
            sensors.removeAllSensorsOfType(kind)
        for name in SEGMENTS:
            placed: list[tuple[Any, str, Array]] = [
                (idt.AccelerometerSensor(), "origin", np.zeros(3)),
                (idt.ThreeAxisAngularAccelerometerSensor(), "angular", np.zeros(3)),
            ]
            if name in accelerometers:
                position = model.accelerometers.get(name, model.links[name].com)
                placed.append((idt.AccelerometerSensor(), "tracker", position))
            for sensor, label, position in placed:
                sensor.setName(f"{name}_{label}")
                sensor.setParentLink(name)
                sensor.setParentLinkIndex(self._model.getLinkIndex(name))
                origin = idt.Position(*position.tolist())
                sensor.setLinkSensorTransform(idt.Transform(idt.Rotation.Identity(), origin))
                sensors.addSensor(sensor)

    def _prior_variances(self, model: Model, parameters: DynamicsParameters) -> Array:
        """The links between a joint's axes are no unknowns in hpf, so they get no prior here."""
        real = {*SEGMENTS, *(joint.name for joint in model.joints if joint.child in SEGMENTS)}
        variances = np.full(self._helper.getNrOfDynamicVariables(), _FLAT)
        for variable in self._helper.getDynamicVariablesOrdering():
            if variable.id in real or variable.type == idt.DOF_ACCELERATION:
                start = variable.range.offset
                variances[start : start + variable.range.size] = parameters.prior_variance
        return variances

    def _measurement_variances(self, parameters: DynamicsParameters) -> Array:
        by_label = {
            "origin": parameters.linear_acceleration_variance,
            "angular": parameters.angular_acceleration_variance,
            "tracker": parameters.accelerometer_variance,
        }
        variances = np.full(self._helper.getNrOfSensorsMeasurements(), _CERTAIN)
        for (kind, label), rows in self._rows.items():
            if kind != idt.NET_EXT_WRENCH_SENSOR:
                variances[rows] = by_label[label.rpartition("_")[2]]
            elif label in ("LeftFoot", "RightFoot"):
                variances[rows] = parameters.wrench_variances
            elif label == "Pelvis":
                errors = parameters.balance_force_error, parameters.balance_moment_error
                variances[rows] += np.repeat(errors, 3) ** 2
        return variances


def _diagonal(values: Array) -> Any:
    matrix = idt.SparseMatrixColMajor(len(values), len(values))
    for index, value in enumerate(values.tolist()):
        matrix.setValue(index, index, value)
    return matrix
