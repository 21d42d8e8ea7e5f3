"""iCub follows a recorded operator (thesis ch. 10)."""

import dataclasses
import math
import tempfile
from collections.abc import Mapping

import numpy as np

from hpf_control import Operator, RobotState, presets
from hpf_core.arrays import Array, Mask
from hpf_sim.recorded_operator import RecordedOperator
from hpf_sim.scenario import Log, Setup, rms
from hpf_sim.scenarios.standing import Standing
from hpf_wearables import read_motion
from hpf_wearables.synthetic import synthetic_trial


class Teleoperation(Standing):
    """The operator and the log. A subclass says in `sense` what the operator does when."""

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        with tempfile.TemporaryDirectory() as folder:
            motion = setup.motion
            if motion is None:
                motion_file, *_ = synthetic_trial().write(folder)
                motion = read_motion(motion_file)
        self._operator = RecordedOperator(motion, presets.icub())

    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        robot = self.plant.robot
        names = robot.agent.model.dof_names
        row = {}
        angles = zip(names, robot.joint_positions, self._operator.joints, strict=True)
        for name, angle, wanted in angles:
            row[f"q_{name}"] = angle
            row[f"q_ref_{name}"] = wanted
        for side, foot in zip(("left", "right"), self.sensors, strict=True):
            _, _, row[f"{side}_fz"] = robot.force(foot)
        return row

    def _operated(self, time: float, velocity: Array) -> RobotState:
        """The robot's state, with the operator as at `time` [s] of the recording."""
        operator = Operator(self._operator.joints_at(time), velocity)
        return dataclasses.replace(super().sense(), operator=operator)


def tracking_error(log: Log, rows: Mask, *, legs: bool) -> float:
    """RMS [degrees] over the legs' joints or the others, against the unsmoothed references."""
    if not rows.any():
        return math.nan
    in_legs = {name for leg in presets.ICUB.legs for name in leg}
    names = [name for name in presets.icub().dof_names if (name in in_legs) == legs]
    errors = np.array([log[f"q_{name}"] - log[f"q_ref_{name}"] for name in names])
    return float(np.degrees(rms(errors[:, rows].ravel())))
