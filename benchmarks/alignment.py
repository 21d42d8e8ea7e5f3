"""How well `auto` finds the time offset and the lab of real trials, whose true ones are zero."""

import json
from pathlib import Path

import numpy as np

from benchmarks.harness import data_folder, print_table
from hpf_core.errors import InputError
from hpf_dynamics.forces.alignment import align_forces
from hpf_dynamics.forces.footfalls import FOOT_ROWS
from hpf_dynamics.forces.types import ForceOptions
from hpf_wearables import Recording, read_motion


def _offset_error(recording: Recording, plates: Path, mass: float) -> float:
    """[ms]"""
    found = align_forces(recording, [plates], [], ForceOptions(time_offset="auto", mass=mass))
    assert found.offset
    return 1e3 * abs(found.offset.seconds)


def _lab_error(recording: Recording, plates: Path, mass: float) -> float:
    """[cm] by which the found lab moves the places of the ankles, RMS."""
    found = align_forces(recording, [plates], [], ForceOptions(lab_transform="auto", mass=mass))
    assert found.lab
    x, y, z, yaw = found.lab.transform
    places = recording.poses(slice(len(recording))).positions[:, FOOT_ROWS, :2] @ np.array([1, 1j])
    moves = np.exp(1j * np.radians(yaw)) * places + complex(x, y) - places
    return 100 * float(np.sqrt(np.mean(np.abs(moves) ** 2) + z**2))


def main() -> None:
    measures = {"Time offset [ms]": _offset_error, "Lab, at the feet [cm]": _lab_error}
    folders = sorted(path.parent for path in (data_folder() / "trials").glob("*/trial.json"))
    errors: dict[str, list[float]] = {name: [] for name in measures}
    for folder in folders:
        recording = read_motion(folder / "motion.mvnx")
        mass = json.loads((folder / "trial.json").read_text())["mass_kg"]
        for name, measure in measures.items():
            try:
                errors[name].append(measure(recording, folder / "plates.mot", mass))
            except InputError:
                continue
    rows = [
        [name, f"{np.median(own):.1f}", f"{max(own):.1f}", f"{len(folders) - len(own)}"]
        for name, own in errors.items()
    ]
    print_table(f"Errors in {len(folders)} trials", ("Found", "Median", "Worst", "Refused"), rows)


if __name__ == "__main__":
    main()
