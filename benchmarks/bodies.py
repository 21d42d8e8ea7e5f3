"""The bodies against OpenSim, and how a fit carries over: `python -m benchmarks.bodies`."""

import itertools
import json
import logging
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

import hpf
from benchmarks.harness import data_folder, print_table
from benchmarks.people import score, trial_folders
from hpf.fitting import fit_person
from hpf.trial.request import TrialRequest
from hpf_core.arrays import Array

_BODIES = ("thesis", "de-leva")
_JOINTS = ("hip", "knee", "ankle", "l5s1")
_PERSON = "_opencap_s4"  # who has the most trials


def _inputs(trial: Path) -> dict[str, Any]:
    mass = json.loads((trial / "trial.json").read_text())["mass_kg"]
    return {"motion": trial / "motion.mvnx", "forces": trial / "shoes.csv", "mass": mass}


def _residuals(trials: Sequence[Path], **body: Any) -> Array:
    summaries = (hpf.estimate(**_inputs(trial), **body).summary for trial in trials)
    return np.array([summary["residuals"]["moment_rms_nm"] for summary in summaries])


def _print_bodies(trials: Sequence[Path]) -> None:
    rows = []
    for body in _BODIES:
        scores = [score(trial, "measured", body=body) for trial in trials]
        errors = [np.median([getattr(one, joint) for one in scores]) for joint in _JOINTS]
        residual = np.median(_residuals(trials, body=body))
        rows.append((body, *(f"{error:.3f}" for error in errors), f"{residual:.1f}"))
    title = f"Medians of {len(trials)} trials with measured forces [N m/kg]"
    print_table(title, ("Body", *_JOINTS, "residual [N m]"), rows)


def _print_fits(trials: Sequence[Path], urdf: Path) -> None:
    names = [trial.name.removesuffix(_PERSON) for trial in trials]
    unfitted = {body: _residuals(trials, body=body) for body in _BODIES}
    rows = [(body, *(f"{one:.1f}" for one in unfitted[body]), "", "") for body in _BODIES]
    for pair in itertools.combinations(range(len(trials)), 2):
        requests = {names[number]: TrialRequest.of(**_inputs(trials[number])) for number in pair}
        urdf.write_text(fit_person(requests).model.urdf)
        others = [number for number in range(len(trials)) if number not in pair]
        left = _residuals([trials[number] for number in others], model=urdf)
        cells = dict(zip(others, (f"{one:.1f}" for one in left), strict=True))
        cuts = (f"{1 - np.mean(left / unfitted[body][others]):.0%}" for body in _BODIES)
        residuals = (cells.get(number, "fitted") for number in range(len(trials)))
        rows.append((" + ".join(requests), *residuals, *cuts))
    title = "One person's moment residual [N m], and its mean cut in the trials not fitted"
    print_table(title, ("Body", *names, *(f"from {body}" for body in _BODIES)), rows)


def main() -> None:
    logging.getLogger("hpf.results").setLevel(logging.ERROR)
    trials = trial_folders(data_folder())
    _print_bodies(trials)
    with tempfile.TemporaryDirectory() as folder:
        own = [trial for trial in trials if trial.name.endswith(_PERSON)]
        _print_fits(own, Path(folder, "person.urdf"))


if __name__ == "__main__":
    main()
