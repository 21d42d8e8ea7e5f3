"""The main job on a synthetic trial, scored against that trial's truth."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hpf.progress import log_warnings
from hpf.results.demo_files import DIGESTS, RECORDING, require_no_other_recording, write_digests
from hpf.results.folder import ESTIMATE, Kind
from hpf.results.home import Home
from hpf.results.result import Result
from hpf.results.room import room_for
from hpf.results.staging import staged
from hpf.results.table import Table
from hpf.trial.request import TrialRequest
from hpf.trial.way import write_estimate
from hpf_core.arrays import GRAVITY, Array
from hpf_wearables.synthetic import SyntheticTrial, synthetic_trial

LOAD = 5.0  # [kg], in the right hand
JOINTS = ("L5S1", "Hip", "Knee", "Ankle", "Shoulder", "Elbow")

_WITH_ITS_INPUTS = Kind(ESTIMATE.summary_key, (*ESTIMATE.own_files, *RECORDING, DIGESTS))


@dataclass(frozen=True)
class JointScore:
    """Over both sides and all axes."""

    angle_error: float  # RMS [degrees]
    torque_error: float  # RMS [N m]
    peak_torque: float  # [N m]


@dataclass(frozen=True, eq=False)
class Demonstration:
    truth: SyntheticTrial
    result: Result

    def score(self, joint: str) -> JointScore:
        truth = self.truth
        of_joint = re.compile(rf"j(Left|Right)?{joint}_")
        names = list(filter(of_joint.match, truth.model.dof_names))
        columns = [truth.model.dof_index(name) for name in names]
        angle_error = _rms_error(self.result.angles, names, truth.joint_positions[:, columns])
        return JointScore(
            angle_error=float(np.degrees(angle_error)),
            torque_error=_rms_error(self.result.torques, names, truth.torques[:, columns]),
            peak_torque=float(np.abs(truth.torques[:, columns]).max()),
        )

    def load_found(self, hand: str) -> float:
        """[kg] while the box is held."""
        wrenches = self.result.wrenches
        start, stop = self.truth.phases["hold"]
        holding = (wrenches["time"] > start) & (wrenches["time"] < stop)
        return float(-wrenches[f"{hand}_fz"][holding].mean() / GRAVITY)


def demonstrate(out: Path, *, replace: bool) -> Demonstration:
    """Write the trial as a lab would have it, and read it back the normal way."""
    truth = synthetic_trial(load=LOAD)

    def check_room() -> list[str]:
        require_no_other_recording(out, truth)
        return room_for(_WITH_ITS_INPUTS, out, replace=replace, inputs=())

    with staged(out, check_room) as folder:
        motion, shoes = truth.write(folder)
        write_digests(folder)
        write_estimate(TrialRequest(motion=motion, forces=(shoes,)), folder)
    result = Result(Home(out))
    log_warnings(result.summary["warnings"])
    return Demonstration(truth, result)


def _rms_error(table: Table, names: list[str], true: Array) -> float:
    found = np.column_stack([table[name] for name in names])
    return float(np.sqrt(np.mean((found - true) ** 2)))
