"""Real people against OpenSim: `python -m benchmarks.people [--each] [MODE]...`."""

import json
import logging
import sys
from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np

import hpf
from benchmarks.harness import data_folder, print_table
from hpf_core.arrays import GRAVITY, Array
from hpf_model.anatomy import FEET, HANDS

_LIVE = {"filter": {"causal": True, "look_ahead": 0.05}}
_END = 0.1  # [s] left out at each end, unless the trial says otherwise
_COLUMNS = {
    "hip": ("jLeftHip_roty", "jRightHip_roty"),
    "knee": ("jLeftKnee_roty", "jRightKnee_roty"),
    "ankle": ("jLeftAnkle_roty", "jRightAnkle_roty"),
    "l5s1": ("jL5S1_roty",),
}
MODES = ("measured", "predicted", "live-measured", "live-predicted")


@dataclass(frozen=True)
class Score:
    """RMS errors, of both sides together."""

    hip: float  # [N m/kg]
    knee: float
    ankle: float
    l5s1: float
    vertical: float  # of a foot's force [% of body weight]
    hands: float  # the force in both, which are empty [N]
    lifts: float  # that are listed, though there are none
    findings: float
    covered: float  # [%] of the reference within two standard deviations
    width: float  # the median standard deviation, over the RMS error


def trial_folders(data: Path) -> list[Path]:
    return sorted(facts.parent for facts in data.glob("trials/*/trial.json"))


def score(trial: Path, mode: str, **options: Any) -> Score:
    """`options` are further keywords of `hpf.estimate`."""
    facts = json.loads((trial / "trial.json").read_text())
    mass = facts["mass_kg"]
    keywords: dict[str, Any] = {
        "forces": trial / "shoes.csv" if mode.endswith("measured") else None,
        "config": _LIVE if mode.startswith("live") else None,
        "mass": mass,
    }
    result = hpf.estimate(trial / "motion.mvnx", **keywords | options)
    end = round(facts.get("trim", _END) * facts["rate"])

    def inner(table: Any, columns: Sequence[str]) -> Array:
        return np.array([table[column][end:-end] for column in columns])

    def error(table: Any, reference: str, columns: Sequence[str]) -> Array:
        true = np.genfromtxt(trial / f"reference_{reference}.csv", delimiter=",", names=True)
        return inner(table, columns) - inner(true, columns)

    errors = {name: error(result.torques, "torques", pair) for name, pair in _COLUMNS.items()}
    all_errors = np.vstack(list(errors.values()))
    stds = np.vstack([inner(result.torque_stds, pair) for pair in _COLUMNS.values()])
    vertical = error(result.wrenches, "forces", [f"{foot}_fz" for foot in FEET])
    left, right = (inner(result.wrenches, [f"{hand}_f{axis}" for axis in "xyz"]) for hand in HANDS)
    return Score(
        **{name: _rms(values) / mass for name, values in errors.items()},
        vertical=100 * _rms(vertical) / (mass * GRAVITY),
        hands=_rms(np.linalg.norm(left + right, axis=0)),
        lifts=len(result.summary["ergonomics"]["lifts"]),
        findings=len(result.summary["findings"]),
        covered=100 * float(np.mean(np.abs(all_errors) < 2 * stds)),
        width=float(np.median(stds)) / _rms(all_errors),
    )


def _rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))


def _print_mode(mode: str, *, each: bool) -> None:
    scores = {}
    for trial in trial_folders(data_folder()):
        try:
            scores[trial.name] = list(vars(score(trial, mode)).values())
        except hpf.InputError as error:
            print(f"{trial.name} is refused, and left out: {error}")
    values = np.array(list(scores.values()))
    rows = dict(scores) if each else {}
    for name, percentile in (("Lower quartile", 25), ("Median", 50), ("Upper quartile", 75)):
        rows[name] = np.percentile(values, percentile, axis=0).tolist()
    rows["Largest"] = values.max(axis=0).tolist()
    print_table(
        f"{mode}: {len(scores)} trials",
        ("", *(field.name for field in fields(Score))),
        [(name, *(f"{value:.3g}" for value in row)) for name, row in rows.items()],
    )


def main(arguments: Sequence[str] = ()) -> None:
    logging.getLogger("hpf.results").setLevel(logging.ERROR)
    for mode in [word for word in arguments if word != "--each"] or MODES:
        _print_mode(mode, each="--each" in arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
