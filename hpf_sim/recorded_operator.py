"""A recording as the operator of a simulated robot."""

import itertools
from collections.abc import Iterator

import numpy as np

from hpf_core.arrays import Array
from hpf_model import Model
from hpf_retargeting import Retargeter, load_robot
from hpf_wearables import Recording


class RecordedOperator:
    """Retargets every frame to iCub as its time comes. At its end the recording starts again."""

    def __init__(self, recording: Recording, model: Model) -> None:
        robot, robot_map = load_robot("icub")
        self._retargeter = Retargeter(robot, robot_map, recording.skeleton)
        self._order = list(map(robot.dof_index, model.dof_names))
        self.duration = float(recording.time[-1] - recording.time[0] + 1 / recording.rate)
        self._frames = self._retargeted(recording)
        self._due, self.joints = next(self._frames)

    def joints_at(self, time: float) -> Array:
        """[s] from the recording's start. It never goes back."""
        while self._due < time:
            self._due, self.joints = next(self._frames)
        return self.joints

    def _retargeted(self, recording: Recording) -> Iterator[tuple[float, Array]]:
        for lap in itertools.count():
            for sample in recording.measured():
                joints = np.take(self._retargeter.step(sample).joint_positions, self._order)
                yield lap * self.duration + sample.time - recording.time[0], joints
