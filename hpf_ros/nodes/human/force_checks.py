"""The checks of the measured forces, live."""

import dataclasses

import numpy as np

from hpf_core.arrays import Array
from hpf_dynamics import DynamicsSample
from hpf_dynamics.checks.finding import Finding
from hpf_dynamics.partial.unknown import legs_unknown
from hpf_dynamics.sensors.faults import Fault
from hpf_dynamics.sensors.watch import SensorWatch
from hpf_model import Model
from hpf_model.anatomy import FEET
from hpf_ros.nodes.human.misfit_watch import MisfitWatch
from hpf_ros.runtime.findings import Findings

_SHOWN = 3.0  # [s] after a sensor's last faulty reading
_UNKNOWN = np.full(6, np.nan)


class ForceChecks:
    def __init__(self) -> None:
        self.findings = Findings()
        self.has_new_fault = False  # in the last sample, so that the ones just before were wrong
        self._sensors: SensorWatch | None = None
        self._misfit = MisfitWatch(self.findings)
        self._mass = 0.0  # [kg]
        self._faulty: set[str] = set()  # the feet, in the last sample

    def use(self, model: Model) -> None:
        self._sensors = SensorWatch(model)
        self._mass = model.mass

    def stop(self) -> None:
        self._misfit.stop()

    def add_reading(self, link: str, time: float, wrench: Array) -> None:
        if self._sensors:
            self._sensors.add_reading(link, time, wrench)

    def sound_part(self, sample: DynamicsSample) -> DynamicsSample:
        """Without the wrench of a foot whose sensor is faulty, which is then predicted."""
        self.has_new_fault = False
        self._faulty = set()
        if self._sensors and _has_shoes(sample):
            for fault in self._sensors.faults_in(sample.wrenches):
                self._faulty.add(FEET[fault.side])
                self._show(fault)
        if not self._faulty:
            return sample
        sound = {link: one for link, one in sample.wrenches.items() if link not in self._faulty}
        return dataclasses.replace(sample, wrenches=sound)

    def look_at(self, sample: DynamicsSample) -> None:
        """The same sample, whole. This takes longer, so it follows the sample's results."""
        if not self._sensors or not _has_shoes(sample):
            return
        self._sensors.add_sample(sample)
        time = sample.state.time
        # The balance is the whole body's, on its feet alone.
        is_balanced = not sample.untracked and len(sample.wrenches) == len(FEET)
        if is_balanced and self._misfit.is_due(time):
            feet = [_UNKNOWN if foot in self._faulty else sample.wrenches[foot] for foot in FEET]
            mass = self._mass + sum(sample.hand_loads)
            is_whole = not sample.measured_parts
            self._misfit.add(time, sample.motion, np.array(feet), mass, is_whole=is_whole)

    def _show(self, fault: Fault) -> None:
        cause = fault.describe()
        if not self.findings.has(cause):
            self.has_new_fault = True
            self._misfit.forget()
        self.findings.show(cause, _finding(fault), _SHOWN)


def _has_shoes(sample: DynamicsSample) -> bool:
    return all(foot in sample.wrenches for foot in FEET) and not legs_unknown(sample.untracked)


def _finding(fault: Fault) -> Finding:
    return Finding(
        "force_sensor",
        f"The {fault.describe()}. Meanwhile that foot's force is predicted, and no load in the "
        f"hands is sensed: {fault.remedy}.",
    )
