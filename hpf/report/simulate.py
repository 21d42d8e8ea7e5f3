"""The report of `hpf simulate`."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from hpf.report.page import Fact, Page
from hpf.report.playback import Arrow, Figure, Key, Playback
from hpf.report.plot import PALETTE, Choice, Line, Plot
from hpf.report.reduction import PLOT_POINTS
from hpf.report.table import Table, inputs_table, number, parameters_table
from hpf_sim.scenario import Log, Run, Scenario, vectors

_COLOURS = {"robot": "#e0a458", "partner": "#c3cbd8"}
_FORCE_COLOUR, _ARROW_SCALE = "#2050f0", 0.015  # [m/N]
_MOST_FRAMES, _FRAME_STEP = 3000, 3
_UNITS = {"mm": "mm", "ms": "ms", "m_s": "m/s", "s": "s", "m": "m", "deg": "°", "nm": "N m"}
_HEADLINES = (
    "rise_m", "standing_time_s", "final_error_mm", "unpushed_error_mm", "advance_a_s",
    "unpushed_time_s", "pushed_along_time_s", "com_error_mm", "speed_m_s", "upper_body_error_deg",
    "step_median_ms",
)  # fmt: skip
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


def write_report(
    path: Path, summary: Mapping[str, Any], scenario: Scenario, run: Run, baseline: Run | None
) -> None:
    results, classical = summary["results"], summary["classical_results"]
    facts = [Fact("Outcome", "Succeeded" if results["success"] else "Failed")]
    for name in (name for name in _HEADLINES if name in results):
        label, unit = _label(name)
        beside = f"classical: {number(classical[name], 2)}" if classical else ""
        facts.append(Fact(label, number(results[name], 2, f" {unit}"), beside))
    laws = {summary["controller"]: results} | ({"classical": classical} if classical else {})
    rows = [[*_label(name), *(_cell(law[name]) for law in laws.values())] for name in results]
    Page(
        title=summary["scenario"],
        subtitle=f"Simulated in MuJoCo, with the {summary['controller']} law",
        facts=facts,
        warnings=summary["warnings"],
        playback=_playback(scenario, run),
        panels=list(_plots(run.log, baseline.log if baseline else None)),
        tables=[
            Table("Results", ("Figure", "Unit", *map(str.capitalize, laws)), rows),
            *[inputs_table(summary["inputs"])] * bool(summary["inputs"]),
            parameters_table(summary["parameters"]),
        ],
    ).write(path)


def _label(name: str) -> tuple[str, str]:
    suffix = next((suffix for suffix in _UNITS if name.endswith(f"_{suffix}")), "")
    words = name.removesuffix(f"_{suffix}").replace("_", " ").capitalize()
    return words.replace("Com ", "CoM ").replace(" com ", " CoM "), _UNITS.get(suffix, "")


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.4g}"
    return "\N{EN DASH}" if value is None else str(value)


def _playback(scenario: Scenario, run: Run) -> Playback:
    shown = slice(None, None, max(len(run.log["time"]) // _MOST_FRAMES + 1, _FRAME_STEP))
    plant, figures, legend = scenario.plant, [], []
    for name, rows in run.configurations.items():
        pushed = scenario.pushed if name == "robot" else ()
        arrows = [
            Arrow(
                link,
                vectors(run.log, "force")[shown] * _ARROW_SCALE / len(pushed),
                _FORCE_COLOUR,
                0.008,
            )
            for link in pushed
        ]
        pose = np.hsplit(rows[shown], [3, 7])
        figures.append(
            Figure(
                plant.bodies[name].agent.model,
                pose[0],
                pose[1],
                pose[2],
                (),
                arrows,
                _COLOURS[name],
            )
        )
        legend += [
            Key(name.capitalize(), [_COLOURS[name]]),
            *[Key("Force", [_FORCE_COLOUR])] * bool(arrows),
        ]
    return Playback(
        run.log["time"][shown], figures, plant.scenery, legend, "Robots are drawn as skeletons."
    )


def _plots(whole: Log, baseline: Log | None) -> Iterator[Plot]:
    log = {name: column[:: len(column) // PLOT_POINTS + 1] for name, column in whole.items()}
    time = log["time"]
    prefix, title = ("task", "Position") if "task_x" in log else ("com", "Centre of mass")
    axes = {axis: _tracking(log, f"{prefix}_{axis}", f"{prefix}_ref_{axis}") for axis in "xyz"}
    yield Plot(
        title,
        "m",
        time,
        Choice("Axis", axes, "z" if "feet_fz" in log else "x" if prefix == "task" else "y"),
    )
    errors = 1e3 * (vectors(log, prefix) - vectors(log, f"{prefix}_ref")).T
    yield Plot(
        f"{title}: error", "mm", time, list(map(Line, "xyz", errors, PALETTE)), reach=[-1, 1]
    )
    joints = [name.removeprefix("tau_") for name in log if name.startswith("tau_")]
    initial = next((name for name in ("r_shoulder_pitch", "r_knee") if f"q_{name}" in log), None)
    if initial:
        angles = {name: _tracking(log, f"q_{name}", f"q_ref_{name}") for name in joints}
        yield Plot("Joint angle", "rad", time, Choice("Joint", angles, initial))
    for title, unit, names in _SIGNALS:
        if names.keys() <= log.keys():
            lines = list(map(Line, names.values(), (log[name] for name in names), PALETTE))
            if baseline and "lyapunov" in names:
                other = np.interp(time, baseline["time"], baseline["lyapunov"], right=np.nan)
                lines.append(Line("Classical law", other, PALETTE[3]))
            yield Plot(title, unit, time, lines)
    torques = {name: [Line("Torque", log[f"tau_{name}"], PALETTE[2])] for name in joints}
    initial = initial or ("r_knee" if "r_knee" in joints else joints[1])
    yield Plot("Joint torque", "N m", time, Choice("Joint", torques, initial))


def _tracking(log: Log, actual: str, reference: str) -> list[Line]:
    return [
        Line("Reference", log[reference], PALETTE[3], halo=True),
        Line("Robot", log[actual], PALETTE[0]),
    ]
