"""The plots of an estimate: torques, angles, loads, contacts and residuals."""

import re
from collections.abc import Sequence

import numpy as np

from hpf.report.plot import PALETTE, Choice, Line, Plot
from hpf.report.reduction import Envelopes
from hpf.trial.blocks import DynamicsBlock
from hpf_core.arrays import GRAVITY, Array
from hpf_kinematics.types import KinematicsBlock
from hpf_model.anatomy import CONTACT_LINKS, FEET, HANDS
from hpf_model.model import Model

_FEET = [CONTACT_LINKS.index(link) for link in FEET]
_HANDS = [CONTACT_LINKS.index(link) for link in HANDS]
_AXES = ("x", "y", "z")
_SIDES = ("Left", "Right")  # the order of FEET and of HANDS
_SIDE_COLOURS = ("#2f7fc1", "#c2578f", "#3d4654")  # the last is for both together


class EstimatePlots:
    """Collects frames, and then builds their plots."""

    def __init__(self, model: Model, frames: int) -> None:
        self._joints = _columns_by_joint(model)
        self._series = Envelopes(frames)

    def add(self, kinematics: KinematicsBlock, dynamics: DynamicsBlock | None) -> None:
        errors = np.degrees(kinematics.orientation_errors)
        block = {
            "time": kinematics.time,
            "angles": kinematics.joint_positions,
            "errors": np.column_stack([errors.max(axis=1), np.sqrt(np.mean(errors**2, axis=1))]),
        }
        if dynamics is not None:
            loads = -dynamics.wrenches[:, _HANDS, 2] / GRAVITY
            block |= {
                "torques": dynamics.torques,
                "stds": dynamics.torque_stds,
                "loads": np.column_stack([loads, loads.sum(axis=1)]),
                "ground": dynamics.wrenches[:, _FEET, 2],
                "measured ground": dynamics.measured_wrenches[:, _FEET, 2],
                "contacts": dynamics.contacts,
                "residual force": dynamics.residual_wrench[:, :3],
                "residual moment": dynamics.residual_wrench[:, 3:],
            }
        self._series.add(block)

    def build(self) -> list[Plot]:
        series, time = self._series, self._series.curve("time")
        angles = np.degrees(series.curve("angles"))
        joint = self._busiest_joint(series.curve("torques") if "torques" in series else angles)
        angle_plot = Plot("Joint angle", "°", time, self._by_joint(joint, angles))
        errors = self._lines("errors", ("Worst segment", "RMS"), (PALETTE[3], PALETTE[2]))
        error_plot = Plot(
            "Orientation error", "°", time, errors, "Between the model and the suit.", (0.0, 0.3)
        )
        if "torques" not in series:
            return [angle_plot, error_plot]
        torques = self._by_joint(joint, series.curve("torques"), 2 * series.ceiling("stds"))
        loads = self._lines("loads", (*_SIDES, "Both"), _SIDE_COLOURS)
        ground = self._lines("ground", _SIDES, _SIDE_COLOURS) + self._lines(
            "measured ground", [f"{side}, measured" for side in _SIDES], _SIDE_COLOURS, halo=True
        )
        contacts = self._lines("contacts", _SIDES, _SIDE_COLOURS)
        force, moment = (self._lines(f"residual {part}", _AXES) for part in ("force", "moment"))
        return [
            Plot("Joint torque", "N m", time, torques, "Shaded: ±2 standard deviations."),
            angle_plot,
            Plot("Hand load", "kg", time, loads, "Downward force as a mass.", (-1.0, 3.0)),
            Plot("Vertical ground force", "N", time, ground, reach=(0.0,)),
            Plot("Foot contacts", "", time, contacts, lanes=True),
            Plot("Residual force", "N", time, force, "What no contact explains, in world axes."),
            Plot("Residual moment", "N m", time, moment, "The same, about the pelvis."),
            error_plot,
        ]

    def _lines(
        self,
        series: str,
        names: Sequence[str],
        colours: Sequence[str] = PALETTE,
        *,
        halo: bool = False,
    ) -> list[Line]:
        """A line for each column that is not empty."""
        return [
            Line(name, values, colour, halo=halo)
            for name, values, colour in zip(
                names, self._series.curve(series).T, colours, strict=False
            )
            if np.isfinite(values).any()
        ]

    def _by_joint(self, initial: str, values: Array, margins: Array | None = None) -> Choice:
        options = {
            joint: [
                Line(
                    f"About {axis}" if axis else joint,
                    values[:, column],
                    PALETTE[_AXES.index(axis) if axis else -1],
                    None if margins is None else margins[:, column],
                )
                for axis, column in sorted(columns.items())
            ]
            for joint, columns in self._joints.items()
        }
        return Choice("Joint", options, initial)

    def _busiest_joint(self, values: Array) -> str:
        """The joint whose values swing the furthest."""
        swings = np.nan_to_num(np.fmax.reduce(values) - np.fmin.reduce(values))
        return max(self._joints, key=lambda joint: swings[[*self._joints[joint].values()]].max())


def _columns_by_joint(model: Model) -> dict[str, dict[str, int]]:
    """Each joint's axes and their columns. A name with no `_rot<axis>` is a joint of its own."""
    joints: dict[str, dict[str, int]] = {}
    for column, name in enumerate(model.dof_names):
        match = re.fullmatch(r"(.+)_rot([xyz])", name)
        joint, axis = match.groups() if match else (name, "")
        joints.setdefault(joint, {})[axis] = column
    return joints
