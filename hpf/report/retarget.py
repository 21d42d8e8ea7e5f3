"""The report of `hpf retarget`."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from hpf.report.page import Fact, Page
from hpf.report.playback import (
    PERSON_COLOUR,
    ROBOT_COLOUR,
    Figure,
    Key,
    Playback,
    split_configurations,
)
from hpf.report.plot import PALETTE, TEAL, Choice, Line, Plot
from hpf.report.reduction import Snapshots, plotted_frames
from hpf.report.table import Table, inputs_table, number, parameters_table, records_table
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_kinematics import DynamicalIK
from hpf_model import Model, human_model
from hpf_model.anatomy import INDEX
from hpf_model.human import NOMINAL_MASS
from hpf_wearables import MotionSample, Recording

_APART = 1.1  # [m], from the robot to the person on its left
_LEFT = (0, 1, 0)  # in the pelvis's axes
_HORIZONTAL = slice(0, 2)
_ERROR_REACH = (0, 10)  # [deg] that the axis always spans
_CM_PER_M = 100
_MM_PER_M = 1000
_LINK_COLUMNS = {
    "segment": "Segment",
    "link": "Link",
    "direction_median_deg": "Direction [°]",
    "orientation_median_deg": "Orientation [°]",
}


class RetargetReport:
    """Takes a recording block by block, in memory that does not grow with it."""

    def __init__(self, recording: Recording, robot: Model, limbs: Sequence[str]) -> None:
        self._person = human_model(recording.skeleton, NOMINAL_MASS)
        self._robot = robot
        self._limbs = limbs
        self._solver = DynamicalIK(self._person)
        self._frames = Snapshots(len(recording))
        W_q_pelvis = recording.poses(slice(1)).orientations[0, INDEX["Pelvis"]]
        self._beside = _APART * rotations.rotate(W_q_pelvis, _LEFT)

    def add(self, samples: list[MotionSample], robot: Array, errors: Array) -> None:
        """`robot` has the base's pose and the joints, and `errors` [deg] each limb's, by frame."""
        person = [
            np.concatenate([state.base_position, state.base_orientation, state.joint_positions])
            for state in map(self._solver.step, samples)
        ]
        time = np.array([sample.time for sample in samples])
        self._frames.add(
            {"time": time, "person": np.array(person), "robot": robot, "errors": errors}
        )

    def write(self, path: Path, summary: Mapping[str, Any]) -> None:
        """Write the page. `summary` is the content of summary.json."""
        Page(
            title=f"Retargeting to {summary['robot']}",
            subtitle=summary["inputs"][0]["file"],
            facts=_facts(summary),
            warnings=summary["warnings"],
            playback=self._playback(),
            panels=self._plots(),
            tables=_tables(summary),
        ).write(path)

    def _playback(self) -> Playback:
        """The person is drawn beside the robot's path, since their travel differs in scale."""
        robot = self._frames["robot"]
        person = self._frames["person"].copy()
        person[:, _HORIZONTAL] = robot[:, _HORIZONTAL] + self._beside[_HORIZONTAL]
        figures = [
            Figure(self._person, *split_configurations(person), colour=PERSON_COLOUR),
            Figure(self._robot, *split_configurations(robot), colour=ROBOT_COLOUR),
        ]
        legend = [Key("Person", [PERSON_COLOUR]), Key("Robot", [ROBOT_COLOUR])]
        note = "The robot is drawn as its skeleton, and the person is kept beside it."
        return Playback(self._frames["time"], figures, legend=legend, note=note)

    def _plots(self) -> list[Plot]:
        shown = plotted_frames(len(self._frames["time"]))
        time = self._frames["time"][shown]
        errors = dict(zip(self._limbs, self._frames["errors"][shown].T, strict=True))
        _, _, joint_positions = split_configurations(self._frames["robot"][shown])
        return [*_error_plots(time, errors), _angle_plot(time, self._robot, joint_positions)]


def _error_plots(time: Array, errors: Mapping[str, Array]) -> Iterator[Plot]:
    for part in ("Arm", "Leg"):
        limbs = [limb for limb in errors if part in limb]
        lines = [
            Line(limb, errors[limb], colour) for limb, colour in zip(limbs, PALETTE, strict=False)
        ]
        if lines:
            yield Plot(f"{part}s: direction error", "°", time, lines, reach=_ERROR_REACH)


def _angle_plot(time: Array, robot: Model, joint_positions: Array) -> Plot:
    angles = {
        joint: [Line("Angle", np.degrees(values), TEAL)]
        for joint, values in zip(robot.dof_names, joint_positions.T, strict=True)
    }
    return Plot("Joint angle", "°", time, Choice("Joint", angles, robot.dof_names[0]))


def _facts(summary: Mapping[str, Any]) -> list[Fact]:
    slip = summary["stance_slip_m_s"]
    if slip is not None:
        slip *= _CM_PER_M
    lowest = summary["lowest_sole_m"]
    if lowest is not None:
        lowest = round(_MM_PER_M * lowest, 1) + 0.0  # adding zero takes the sign off -0.0
    return [
        Fact("Frames", f"{summary['frames']:,}", f"at {summary['rate_hz']:.4g} Hz"),
        Fact("Limb direction", number(summary["direction_median_deg"], 1, "°"), "median error"),
        Fact("Stance slip", number(slip, 2, " cm/s"), "on average"),
        Fact("Lowest sole", number(lowest, 1, " mm"), "above the floor"),
    ]


def _tables(summary: Mapping[str, Any]) -> list[Table]:
    links = [{"segment": segment, **link} for segment, link in summary["links"].items()]
    return [
        records_table("Median error of each link", _LINK_COLUMNS, links),
        Table("Time at a limit", ("Joint", "Time [s]"), list(summary["time_at_limits_s"].items())),
        inputs_table(summary["inputs"]),
        parameters_table(summary["parameters"]),
    ]
