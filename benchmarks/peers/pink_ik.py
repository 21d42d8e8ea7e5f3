"""pink's differential inverse kinematics, with the same targets as hpf's."""

import numpy as np
import pink
import pinocchio as pin

from benchmarks.peers.pinocchio_floor import PinocchioFloor
from hpf_core.arrays import Array
from hpf_kinematics import KinematicState
from hpf_model import SEGMENTS, Model
from hpf_wearables import MotionSample


class PinkIK:
    def __init__(self, model: Model, *, limits: bool) -> None:
        self._pin = robot = PinocchioFloor(model)
        self._configuration = pink.Configuration(robot.model, robot.data, pin.neutral(robot.model))
        self._tasks = [pink.FrameTask(name, float(name == "Pelvis"), 1.0) for name in SEGMENTS]
        self._limits = [pink.limits.ConfigurationLimit(robot.model, 1.0)] if limits else []

    def start_at(self, state: KinematicState) -> None:
        self._configuration.update(self._pin.configuration(state))

    def step(self, sample: MotionSample) -> None:
        poses = np.hstack([sample.positions, sample.orientations])
        for task, pose in zip(self._tasks, poses, strict=True):
            task.set_target(pin.XYZQUATToSE3(pose))
        change = pink.solve_ik(
            self._configuration, self._tasks, 1.0, "daqp", damping=1e-6, limits=self._limits,
            safety_break=False,
        )  # fmt: skip
        self._configuration.integrate_inplace(change, 1.0)

    def orientation_errors(self, sample: MotionSample) -> Array:
        """[rad] for each segment."""
        errors = [task.compute_error(self._configuration)[3:] for task in self._tasks]
        return np.linalg.norm(errors, axis=1)
