"""The errors of `hpf estimate` against OpenSim, and against the truth of synthetic lifts."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

import hpf
from benchmarks.harness import data_folder, print_table
from hpf_core.arrays import GRAVITY, Array
from hpf_model.anatomy import FEET, HANDS
from hpf_wearables.synthetic import synthetic_trial

_JOINTS = ("Hip", "Knee", "Ankle")
_LIFTS = 8


def _table(path: Path) -> Any:
    return np.genfromtxt(path, delimiter=",", names=True)


def _rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))


def walking(out: Path) -> None:
    walk = data_folder() / "walk"
    reference, causal = _table(walk / "reference_torques.csv"), out / "causal.yaml"
    inside = (reference["time"] >= 0.1) & (reference["time"] <= reference["time"][-1] - 0.1)
    causal.write_text("filter: {causal: true, look_ahead: 0.05}")
    shoes = {"forces": (walk / "shoes.csv",)}
    cases: dict[str, dict[str, Any]] = {
        "Shoes, 66 DoF": shoes,
        "Shoes, 48 DoF": shoes | {"dof": 48},
        "Shoes, causal filters": shoes | {"config": causal},
        "Plates, offset found": {"forces": (walk / "plates_original.mot",), "time_offset": "auto"},
        "Plates, lab found": {"forces": (walk / "plates.mot",), "lab_transform": "auto"},
        "Predicted": {},
        "Predicted, causal filters": {"config": causal},
    }
    rows, forces = [], {}
    for case, options in cases.items():
        result = hpf.estimate(walk / "motion.mvnx", mass=72.6, **options)
        torques = result.torques
        wrenches = result.wrenches
        errors = [
            _rms((np.interp(reference["time"], torques["time"], torques[n]) - reference[n])[inside])
            for n in (f"j{side}{joint}_roty" for joint in _JOINTS for side in ("Left", "Right"))
        ]
        forces[case] = np.array([wrenches[f"{foot}_f{axis}"] for axis in "zxy" for foot in FEET])
        for hand in HANDS:
            force = np.linalg.norm([wrenches[f"{hand}_f{axis}"] for axis in "xyz"], axis=0)
            errors.append(_rms(force[np.isfinite(force)]))
        rows.append([case, *(f"{a:.1f} / {b:.1f}" for a, b in np.reshape(errors, (-1, 2)))])
    header = ("Case", *(f"{joint} [N m]" for joint in _JOINTS), "Phantom hand force [N]")
    print_table("Walking against OpenSim: RMS, left / right", header, rows)
    measured, rows = forces["Shoes, 66 DoF"], []
    for case in ("Predicted", "Predicted, causal filters"):
        shares = np.sqrt(np.nanmean((forces[case] - measured) ** 2, axis=1)) / np.ptp(
            measured, axis=1
        )
        rows.append([case, *(f"{a:.1f} / {b:.1f}" for a, b in 100 * shares.reshape(-1, 2))])
    header = ("Case", "Vertical", "Forward", "Sideways")
    print_table("Predicted forces: RMS error as % of the range, left / right", header, rows)


def standing(out: Path) -> None:
    stand = data_folder() / "stand"
    result = hpf.estimate(stand / "motion.mvnx", stand / "shoes.csv", out=out, force=True)
    print(f"\nMass from standing: {result.summary['mass_kg']:.2f} kg")


def lifting(out: Path) -> None:
    rows = []
    for seed in range(_LIFTS):
        truth = synthetic_trial(hands=[HANDS[seed % 2]], seed=seed)
        motion, shoes = truth.write(out)
        hpf.estimate(motion, shoes, out=out, force=True)
        wrenches = _table(out / "wrenches.csv")
        time = wrenches["time"]
        held = wrenches[(time > truth.phases["grasp"][0] + 2) & (time < truth.phases["hold"][1])]
        loads = np.array([-held[f"{hand}_fz"] / GRAVITY for hand in HANDS])
        error, share = np.abs(loads.sum(axis=0) - 5), loads[seed % 2] / loads.sum(axis=0)
        rows.append([error[0], _rms(error), error.max(), -100 * share.min()])
    print_table(
        f"5 kg in one hand, from 2 s after the grasp: the worst of {_LIFTS} synthetic lifts",
        ("Error at 2 s [kg]", "RMS [kg]", "Worst frame [kg]", "Least share in that hand [%]"),
        [[f"{value:.2f}" for value in np.abs(np.max(rows, axis=0))]],
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for measure in (walking, standing, lifting):
            measure(Path(folder))


if __name__ == "__main__":
    main()
