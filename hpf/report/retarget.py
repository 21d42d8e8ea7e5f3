"""The report of `hpf retarget`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from hpf.report.page import Fact, Page
from hpf.report.playback import Figure, Key, Playback
from hpf.report.plot import PALETTE, Choice, Line, Plot
from hpf.report.reduction import PLOT_POINTS, Snapshots
from hpf.report.table import Table, inputs_table, number, parameters_table
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_kinematics import DynamicalIK
from hpf_model import Model, human_model
from hpf_model.human import NOMINAL_MASS
from hpf_wearables import MotionSample, Recording

_PERSON_COLOUR, _ROBOT_COLOUR, _APART = "#c3cbd8", "#e0a458", 1.1  # [m]


class RetargetReport:
    def __init__(self, recording: Recording, robot: Model, limbs: Sequence[str]) -> None:
        self._person, self._robot = human_model(recording.skeleton, NOMINAL_MASS), robot
        self._solver, self._limbs = DynamicalIK(self._person), limbs
        self._frames = Snapshots(len(recording))
        self._right = rotations.rotate(recording.poses(slice(1)).orientations[0, 0], [0, -1, 0])

    def add(self, samples: list[MotionSample], robot: Array, errors: Array) -> None:
        """`robot` has the base's pose and the joints, a row a frame."""
        states = list(map(self._solver.step, samples))
        person = [
            np.concatenate([s.base_position, s.base_orientation, s.joint_positions]) for s in states
        ]
        time = np.array([sample.time for sample in samples])
        self._frames.add(
            {"time": time, "person": np.array(person), "robot": robot, "errors": errors}
        )

    def write(self, path: Path, summary: Mapping[str, Any]) -> None:
        slip, lowest = summary["stance_slip_m_s"], summary["lowest_sole_m"]
        Page(
            title=f"Retargeting to {summary['robot']}",
            subtitle=summary["inputs"][0]["file"],
            facts=[
                Fact("Frames", f"{summary['frames']:,}", f"at {summary['rate_hz']:.4g} Hz"),
                Fact(
                    "Limb direction",
                    number(summary["direction_median_deg"], 1, "°"),
                    "median error",
                ),
                Fact("Stance slip", number(slip and 100 * slip, 2, " cm/s"), "on average"),
                Fact(
                    "Lowest sole",
                    number(lowest and round(1000 * lowest, 1) + 0, 1, " mm"),
                    "above the floor",
                ),
            ],
            warnings=summary["warnings"],
            playback=self._playback(),
            panels=self._plots(),
            tables=[
                Table(
                    "Median error of each link",
                    ("Segment", "Link", "Direction [°]", "Orientation [°]"),
                    [[segment, *link.values()] for segment, link in summary["links"].items()],
                ),
                Table(
                    "Time at a limit",
                    ("Joint", "Time [s]"),
                    list(summary["time_at_limits_s"].items()),
                ),
                inputs_table(summary["inputs"]),
                parameters_table(summary["parameters"]),
            ],
        ).write(path)

    def _playback(self) -> Playback:
        """The person is drawn beside the robot's path, since their travel differs in scale."""
        person, robot = self._frames["person"].copy(), self._frames["robot"]
        person[:, :2] = robot[:, :2] - _APART * self._right[:2]
        figures = [
            Figure(model, rows[:, :3], rows[:, 3:7], rows[:, 7:], colour=colour)
            for model, rows, colour in (
                (self._person, person, _PERSON_COLOUR),
                (self._robot, robot, _ROBOT_COLOUR),
            )
        ]
        legend = [Key("Person", [_PERSON_COLOUR]), Key("Robot", [_ROBOT_COLOUR])]
        note = "The robot is drawn as its skeleton, and the person is kept beside it."
        return Playback(self._frames["time"], figures, legend=legend, note=note)

    def _plots(self) -> list[Plot]:
        shown = slice(None, None, len(self._frames["time"]) // PLOT_POINTS + 1)
        time, errors = self._frames["time"][shown], self._frames["errors"][shown].T
        plots = []
        for title, part in (("Arms", "Arm"), ("Legs", "Leg")):
            limbs = [
                (name, values)
                for name, values in zip(self._limbs, errors, strict=True)
                if part in name
            ]
            lines = [Line(*limb, colour) for limb, colour in zip(limbs, PALETTE, strict=False)]
            plots += [Plot(f"{title}: direction error", "°", time, lines, reach=[0, 10])] * bool(
                lines
            )
        angles = {
            joint.name: [Line("Angle", np.degrees(values), PALETTE[1])]
            for joint, values in zip(
                self._robot.dofs, self._frames["robot"][shown, 7:].T, strict=True
            )
        }
        return [*plots, Plot("Joint angle", "°", time, Choice("Joint", angles, next(iter(angles))))]
