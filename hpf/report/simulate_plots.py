"""The plots of a simulation: whichever its log has the columns for."""

from collections.abc import Iterator

import numpy as np

from hpf.report.plot import GREY, INDIGO, ORANGE, PALETTE, Choice, Line, Plot
from hpf.report.reduction import plotted_frames
from hpf_sim.scenario import Log, vectors

_MM_PER_M = 1000
_ERROR_REACH = (-1, 1)  # [mm] that the axis always spans
_TELLING_JOINTS = ("r_shoulder_pitch", "r_knee")  # the first whose angle is logged is shown first
_SIGNALS = (  # title, unit, and the columns of its lines
    ("Progress along the path", "s", {"psi": "ψ", "time": "Time"}),
    ("Rate of progress", "s/s", {"psi_dot": "dψ/dt"}),
    ("Force on the robot", "N", {"force_x": "x", "force_y": "y", "force_z": "z"}),
    ("Help, alpha", "m/s²", {"alpha": "alpha"}),
    ("Lyapunov function", "m²/s²", {"lyapunov": "V"}),
    ("Load on the feet", "N", {"feet_fz": "Both"}),
    ("Load on the feet", "N", {"left_fz": "Left", "right_fz": "Right"}),
    ("Upper-body following", "share", {"following_gain": "Gain"}),
    ("State", "", {"state": "State"}),
)


def simulation_plots(whole: Log, baseline: Log | None) -> Iterator[Plot]:
    """`baseline` is the log of the same scenario under the classical law."""
    log = {name: column[plotted_frames(len(column))] for name, column in whole.items()}
    joints = [name.removeprefix("tau_") for name in log if name.startswith("tau_")]
    telling = next((joint for joint in _TELLING_JOINTS if f"q_{joint}" in log), None)
    yield from _position_plots(log)
    if telling:
        yield _angle_plot(log, joints, telling)
    yield from _signal_plots(log, baseline)
    yield _torque_plot(log, joints, telling)


def _position_plots(log: Log) -> Iterator[Plot]:
    """Of the point that the controller steers: a limb's end, or else the centre of mass."""
    point, title = ("task", "Position") if "task_x" in log else ("com", "Centre of mass")
    axes = {axis: _tracking(log, f"{point}_{axis}", f"{point}_ref_{axis}") for axis in "xyz"}
    yield Plot(title, "m", log["time"], Choice("Axis", axes, _telling_axis(log)))
    errors = _MM_PER_M * (vectors(log, point) - vectors(log, f"{point}_ref"))
    lines = list(map(Line, "xyz", errors.T, PALETTE))
    yield Plot(f"{title}: error", "mm", log["time"], lines, reach=_ERROR_REACH)


def _telling_axis(log: Log) -> str:
    if "feet_fz" in log:
        return "z"  # standing up
    if "task_x" in log:
        return "x"  # a limb on its path
    return "y"  # swaying from foot to foot


def _angle_plot(log: Log, joints: list[str], initial: str) -> Plot:
    angles = {joint: _tracking(log, f"q_{joint}", f"q_ref_{joint}") for joint in joints}
    return Plot("Joint angle", "rad", log["time"], Choice("Joint", angles, initial))


def _signal_plots(log: Log, baseline: Log | None) -> Iterator[Plot]:
    time = log["time"]
    for title, unit, labels in _SIGNALS:
        if not labels.keys() <= log.keys():
            continue
        columns = [log[name] for name in labels]
        lines = list(map(Line, labels.values(), columns, PALETTE))
        if baseline and "lyapunov" in labels:
            classical = np.interp(time, baseline["time"], baseline["lyapunov"], right=np.nan)
            lines.append(Line("Classical law", classical, GREY))
        yield Plot(title, unit, time, lines)


def _torque_plot(log: Log, joints: list[str], initial: str | None) -> Plot:
    if initial is None:
        initial = "r_knee" if "r_knee" in joints else joints[1]
    torques = {joint: [Line("Torque", log[f"tau_{joint}"], INDIGO)] for joint in joints}
    return Plot("Joint torque", "N m", log["time"], Choice("Joint", torques, initial))


def _tracking(log: Log, actual: str, reference: str) -> list[Line]:
    return [Line("Reference", log[reference], GREY, halo=True), Line("Robot", log[actual], ORANGE)]
