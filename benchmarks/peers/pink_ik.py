"""pink's differential inverse kinematics, with the same targets as hpf's."""

import numpy as np
import pink
import pinocchio as pin

from benchmarks.peers.conventions import (
    ANGULAR,
    DAMPING,
    LIMIT_GAIN,
    ORIENTATION_COST,
    QP_SOLVER,
    TIME_STEP,
    position_cost,
)
from benchmarks.peers.pinocchio_floor import PinocchioFloor
from hpf_core.arrays import Array
from hpf_kinematics import KinematicState
from hpf_model import SEGMENTS, Model
from hpf_wearables import MotionSample


class PinkIK:
    def __init__(self, model: Model, *, limits: bool) -> None:
        robot = PinocchioFloor(model)
        self._robot = robot
        self._configuration = pink.Configuration(robot.model, robot.data, pin.neutral(robot.model))
        self._tasks = [
            pink.FrameTask(name, position_cost(name), ORIENTATION_COST) for name in SEGMENTS
        ]
        self._limits = [pink.limits.ConfigurationLimit(robot.model, LIMIT_GAIN)] if limits else []

    def start_at(self, state: KinematicState) -> None:
        self._configuration.update(self._robot.configuration(state))

    def step(self, sample: MotionSample) -> None:
        poses = np.hstack([sample.positions, sample.orientations])
        for task, pose in zip(self._tasks, poses, strict=True):
            task.set_target(pin.XYZQUATToSE3(pose))
        change = pink.solve_ik(
            self._configuration,
            self._tasks,
            TIME_STEP,
            QP_SOLVER,
            damping=DAMPING,
            limits=self._limits,
            safety_break=False,
        )
        self._configuration.integrate_inplace(change, TIME_STEP)

    def orientation_errors(self, sample: MotionSample) -> Array:
        """[rad] for each segment."""
        errors = [task.compute_error(self._configuration)[ANGULAR] for task in self._tasks]
        return np.linalg.norm(errors, axis=1)
