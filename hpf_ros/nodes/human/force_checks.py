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
        has_shoes = all(foot in sample.wrenches for foot in FEET)
        if not self._sensors or not has_shoes or legs_unknown(sample.untracked):
            return sample
        if faults := self._sensors.step(sample):
            for fault in faults:
                self._show(fault)
            faulty = {FEET[fault.side] for fault in faults}
            sound = {link: one for link, one in sample.wrenches.items() if link not in faulty}
            sample = dataclasses.replace(sample, wrenches=sound)
        time = sample.state.time
        # The balance is the whole body's, on its feet alone.
        is_balanced = not sample.untracked and sample.wrenches.keys() <= set(FEET)
        if is_balanced and self._misfit.is_due(time):
            feet = np.array([sample.wrenches.get(foot, _UNKNOWN) for foot in FEET])
            mass = self._mass + sum(sample.hand_loads)
            self._misfit.add(time, sample.motion, feet, mass, is_whole=not sample.measured_parts)
        return sample

    def _show(self, fault: Fault) -> None:
        cause = fault.describe()
        if not self.findings.has(cause):
            self.has_new_fault = True
            self._misfit.forget()
        self.findings.show(cause, _finding(fault), _SHOWN)


def _finding(fault: Fault) -> Finding:
    return Finding(
        "force_sensor",
        f"The {fault.describe()}. Meanwhile that foot's force is predicted, and no load in the "
        f"hands is sensed: {fault.remedy}.",
    )
