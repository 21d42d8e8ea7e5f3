"""iDynTree's BERDY, the thesis's own MAP solver, given hpf's measurements and covariances."""

from typing import Any, NamedTuple

import idyntree.bindings as idt
import numpy as np

from benchmarks.peers.conventions import ANGULAR
from hpf_core import rotations
from hpf_core.arrays import GRAVITY, Array
from hpf_dynamics import DynamicsParameters, DynamicsSample
from hpf_model import SEGMENTS, Model
from hpf_model.anatomy import FEET

_UP = np.array([0.0, 0.0, GRAVITY])
_CERTAIN = 1e-7  # the variance of the zero wrench on a link that touches nothing
_FLAT = 1e10  # the variance of an unknown that has no prior
_ANGULAR_SENSOR = idt.THREE_AXIS_ANGULAR_ACCELEROMETER_SENSOR


class Variances(NamedTuple):
    dynamics: Array
    measurements: Array
    prior: Array


class BerdyInputs(NamedTuple):
    """In the order that the solver takes them."""

    positions: Any
    velocities: Any
    base_frame: int
    base_spin: Any
    measurements: Any


class IDynTreeMap:
    """One task with constant covariances: hpf's second, without hand loads or growing errors."""

    def __init__(
        self, model: Model, parameters: DynamicsParameters, *, accelerometers: list[str]
    ) -> None:
        loader = idt.ModelLoader()
        if not loader.loadModelFromString(model.urdf):
            raise ValueError("iDynTree cannot load the model")
        self._model = loader.model().copy()
        self._poses = model.link_poses
        self._order = [
            self._model.getJoint(self._model.getJointIndex(name)).getDOFsOffset()
            for name in model.dof_names
        ]
        self._add_sensors(model, accelerometers)
        self._helper = idt.BerdyHelper()
        if not self._helper.init(self._model, _options(model.root)):
            raise ValueError("iDynTree cannot set BERDY up")
        self._rows = {
            (sensor.type, sensor.id): _as_slice(sensor.range)
            for sensor in self._helper.getSensorsOrdering()
        }
        equations = self._helper.getNrOfDynamicEquations()
        self.variances = Variances(
            dynamics=np.full(equations, parameters.dynamic_model_variance),
            measurements=self._measurement_variances(parameters),
            prior=self._prior_variances(model, parameters),
        )
        self._solver = _map_solver(self._helper, self.variances)
        self._base = self._model.getFrameIndex(model.root)

    def inputs(self, sample: DynamicsSample) -> BerdyInputs:
        """`sample` in iDynTree's types. A benchmark leaves this conversion out of the time."""
        state = sample.state
        positions = idt.JointPosDoubleArray(self._model)
        velocities = idt.JointDOFsDoubleArray(self._model)
        for ours, theirs in enumerate(self._order):
            positions.setVal(theirs, float(state.joint_positions[ours]))
            velocities.setVal(theirs, float(state.joint_velocities[ours]))
        base_q_W = rotations.inverse(state.base_orientation)
        spin = idt.Vector3.FromPython(rotations.rotate(base_q_W, state.base_twist[ANGULAR]))
        measurements = idt.VectorDynSize.FromPython(self._measurements(sample))
        return BerdyInputs(positions, velocities, self._base, spin, measurements)

    def _measurements(self, sample: DynamicsSample) -> Array:
        """Every sensor's reading, in its link's axes."""
        state = sample.state
        motion = sample.motion
        poses = self._poses(state.base_position, state.base_orientation, state.joint_positions)
        orientations = {name: orientation for name, (_, orientation) in poses.items()}
        W_q_link = np.array([orientations[name] for name in SEGMENTS])
        link_q_W = rotations.inverse(W_q_link)
        values = np.zeros(len(self.variances.measurements))
        for index, name in enumerate(SEGMENTS):
            sensors = [
                (idt.ACCELEROMETER_SENSOR, f"{name}_origin", motion.linear_accelerations, _UP),
                (_ANGULAR_SENSOR, f"{name}_angular", motion.angular_accelerations, 0.0),
                (idt.ACCELEROMETER_SENSOR, f"{name}_tracker", motion.sensor_accelerations, _UP),
            ]
            for kind, label, readings, gravity in sensors:
                if (kind, label) in self._rows and readings is not None:
                    reading = rotations.rotate(link_q_W[index], readings[index] + gravity)
                    values[self._rows[kind, label]] = reading
        for link, wrench in sample.wrenches.items():
            values[self._rows[idt.NET_EXT_WRENCH_SENSOR, link]] = wrench
        return values

    def solve(self, inputs: BerdyInputs) -> Array:
        """The joint torques [N m], in the order of the model's `dof_names`."""
        self._solver.updateEstimateInformationFloatingBase(*inputs)
        if not self._solver.doEstimate():
            raise ValueError("iDynTree found no estimate")
        return self._torques(self._solver.getLastEstimate(), inputs)

    def torque_stds(self, inputs: BerdyInputs) -> Array:
        """Posterior deviations [N m], from a dense QR factorisation of BERDY's own matrices."""
        self.solve(inputs)
        D, Y = idt.MatrixDynSize(), idt.MatrixDynSize()
        bD, bY = idt.VectorDynSize(), idt.VectorDynSize()
        self._helper.resizeAndZeroBerdyMatrices(D, bD, Y, bY)
        self._helper.getBerdyMatrices(D, bD, Y, bY)
        unknowns = np.eye(len(self.variances.prior))
        stacked = np.vstack([D.toNumPy(), Y.toNumPy(), unknowns])
        deviations = np.sqrt(np.concatenate(self.variances))
        root: Any = np.linalg.qr(stacked / deviations[:, None], mode="r")
        projection = [
            self._torques(idt.VectorDynSize.FromPython(unknown), inputs) for unknown in unknowns
        ]
        return np.linalg.norm(np.linalg.solve(root.T, np.array(projection)), axis=0)

    def _torques(self, unknowns: Any, inputs: BerdyInputs) -> Array:
        torques = idt.JointDOFsDoubleArray(self._model)
        self._helper.extractJointTorquesFromDynamicVariables(unknowns, inputs.positions, torques)
        return torques.toNumPy()[self._order]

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
                variances[_as_slice(variable.range)] = parameters.prior_variance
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
                variances[rows] = by_label[label.split("_")[-1]]
            elif label in FEET:
                variances[rows] = parameters.wrench_variances
            elif label == "Pelvis":
                errors = parameters.balance_force_error, parameters.balance_moment_error
                variances[rows] += np.repeat(errors, 3) ** 2
        return variances


def _options(base_link: str) -> Any:
    options = idt.BerdyOptions()
    options.berdyVariant = idt.BERDY_FLOATING_BASE
    options.baseLink = base_link
    options.includeAllNetExternalWrenchesAsSensors = True
    options.includeAllNetExternalWrenchesAsDynamicVariables = True
    options.includeAllJointAccelerationsAsSensors = False
    options.includeAllJointTorquesAsSensors = False
    options.includeFixedBaseExternalWrench = False
    return options


def _map_solver(helper: Any, variances: Variances) -> Any:
    solver = idt.BerdySparseMAPSolver(helper)
    solver.initialize()
    solver.setDynamicsConstraintsPriorCovariance(_diagonal(variances.dynamics))
    solver.setMeasurementsPriorCovariance(_diagonal(variances.measurements))
    solver.setDynamicsRegularizationPriorCovariance(_diagonal(variances.prior))
    return solver


def _as_slice(index_range: Any) -> slice:
    return slice(index_range.offset, index_range.offset + index_range.size)


def _diagonal(values: Array) -> Any:
    matrix = idt.SparseMatrixColMajor(len(values), len(values))
    for index, value in enumerate(values.tolist()):
        matrix.setValue(index, index, value)
    return matrix
