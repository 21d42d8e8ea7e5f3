"""Exposure over a trial: each joint's peak and cumulative load, and the lifts."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hpf_core.arrays import Array, true_runs
from hpf_core.parameters import Parameters, parameter
from hpf_dynamics.effort import EFFORT_RANGES, check_joints
from hpf_model.anatomy import JOINTS

_L5S1 = JOINTS.index("jL5S1")
_SHORTEST_LIFT, _LIFT_MARGIN = 0.5, 0.5  # [s]; the back's peak may come just before the load shows


@dataclass(frozen=True, kw_only=True)
class ErgonomicsParameters(Parameters):
    threshold: float = parameter(10.0, "Effort above which time is counted [N m]", above=0)
    thresholds: dict[str, float] = parameter(
        {joint: effort / 2 for joint, effort in EFFORT_RANGES.items()},
        "The same for single joints [N m]. These are no health limits: set your own.",
        above=0,
    )
    least_load: float = parameter(2.0, "Hand load from which a lift is listed [kg]", above=0)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_joints(self.thresholds, "thresholds")


class Exposure:
    """Takes a trial block by block."""

    def __init__(self, rate: float, parameters: ErgonomicsParameters) -> None:
        self._rate, self._least_load = rate, parameters.least_load
        by_joint = ErgonomicsParameters().thresholds | parameters.thresholds
        self._thresholds = np.array([by_joint.get(joint, parameters.threshold) for joint in JOINTS])
        self._peaks = np.full(len(JOINTS), -np.inf)
        self._peak_times, self._sums, self._above = np.zeros((3, len(JOINTS)))
        self._history: list[Array] = []

    def add(self, time: Array, efforts: Array, hand_loads: Array) -> None:
        """Efforts [N m] for each of JOINTS, and the load [kg] in both hands. NaN is left out."""
        known = np.nan_to_num(efforts, nan=-np.inf, neginf=-np.inf)
        higher = known.max(axis=0) > self._peaks
        self._peaks[higher], self._peak_times[higher] = (
            known.max(0)[higher],
            time[known.argmax(0)][higher],
        )
        self._sums += np.nansum(efforts, axis=0) / self._rate
        self._above += np.sum(known > self._thresholds, axis=0) / self._rate
        self._history.append(np.array([hand_loads, efforts[:, _L5S1]], np.float32))

    def joints(self) -> dict[str, dict[str, float]]:
        keys = ("peak_nm", "peak_time_s", "cumulative_nm_s", "threshold_nm", "time_above_s")
        rows = np.column_stack(
            [self._peaks, self._peak_times, self._sums, self._thresholds, self._above]
        )
        return {
            joint: dict(zip(keys, row.tolist(), strict=True))
            for joint, row in zip(JOINTS, rows, strict=True)
            if row[0] >= 0
        }

    def lifts(self, time: Array) -> list[dict[str, Any]]:
        """Each spell in which the hands bear over half the least load, and mostly all of it."""
        loads, moments = np.hstack(self._history)
        margin, lifts = round(_LIFT_MARGIN * self._rate), []
        for run in true_runs(loads > self._least_load / 2):
            load, start, stop = float(np.median(loads[run])), time[run.start], time[run.stop - 1]
            if load >= self._least_load and stop - start >= _SHORTEST_LIFT:
                first = max(run.start - margin, 0)
                peak = first + int(np.nanargmax(moments[first : run.stop + margin]))
                values = start, stop, load, moments[peak], time[peak]
                keys = ("start_s", "stop_s", "load_kg", "peak_l5s1_nm", "peak_time_s")
                lifts.append(dict(zip(keys, map(float, values), strict=True)))
        return lifts
