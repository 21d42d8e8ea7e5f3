"""Ordinary mistakes, made in real people's forces: `python -m benchmarks.mistakes [--each]`."""

import json
import logging
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.harness import data_folder, print_table
from benchmarks.people import trial_folders
from hpf.trial.checking import check_trial
from hpf.trial.measured_forces import align_forces
from hpf.trial.request import TrialRequest
from hpf.trial.sources import open_source
from hpf.trial.sources.source import Source
from hpf.trial.trial_setup import read_setup
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_dynamics.checks.finding import Finding
from hpf_dynamics.forces.footfalls import FOOT_ROWS
from hpf_wearables.files.forces.shoe_table import COLUMNS

RIGHT, WRONG, NOTHING, REFUSED = OUTCOMES = ("Right code", "Wrong code", "Nothing", "Refused")
_NO_ALARM = {"force_gap"}  # which forces that are shifted in time rightly have at one end
_SOLE = -0.07  # [m] in the foot's frame


@dataclass(frozen=True, eq=False)
class Shoes:
    time: Array
    wrenches: Array  # (rows, 2, 6)

    @classmethod
    def read(cls, path: Path) -> "Shoes":
        table = np.loadtxt(path, delimiter=",", skiprows=1)
        return cls(table[:, 0], table[:, 1:].reshape(-1, 2, 6))

    def write(self, path: Path) -> Path:
        table = np.column_stack([self.time, self.wrenches.reshape(len(self.time), -1)])
        np.savetxt(path, table, "%.7g", ",", header=",".join(COLUMNS), comments="")
        return path


@dataclass(frozen=True, eq=False)
class Person:
    """A clean trial. Each method gives the keywords of an estimate with one mistake in it."""

    folder: Path
    source: Source
    shoes: Shoes
    mass: float
    scratch: Path

    @classmethod
    def read(cls, folder: Path, scratch: Path) -> "Person":
        mass = json.loads((folder / "trial.json").read_text())["mass_kg"]
        source = open_source(folder / "motion.mvnx", "human")
        return cls(folder, source, Shoes.read(folder / "shoes.csv"), mass, scratch)

    def with_shoes(self, **changes: Array) -> dict[str, Any]:
        return {"forces": replace(self.shoes, **changes).write(self.scratch / "shoes.csv")}

    def late(self, first: float, last: float) -> dict[str, Any]:
        time = self.shoes.time
        delays = np.interp(time, self.source.recording.time[[0, -1]], [first, last])
        return self.with_shoes(time=time + delays)

    def in_world_axes(self) -> dict[str, Any]:
        recording = self.source.recording
        frames = np.rint(self.shoes.time * recording.rate).astype(int).clip(0, len(recording) - 1)
        W_q_feet = recording.poses(slice(None)).orientations[:, FOOT_ROWS][frames]
        return self.with_shoes(wrenches=rotations.rotate_wrench(W_q_feet, self.shoes.wrenches))

    def with_y_up(self) -> dict[str, Any]:
        signs = np.tile([1, 1, -1], 2)
        return self.with_shoes(wrenches=signs * self.shoes.wrenches[..., [0, 2, 1, 3, 5, 4]])

    def about(self, ahead: float) -> dict[str, Any]:
        wrenches = self.shoes.wrenches.copy()
        wrenches[..., 3:] -= np.cross((ahead, 0.0, _SOLE), wrenches[..., :3])
        return self.with_shoes(wrenches=wrenches)

    def swapped(self) -> dict[str, Any]:
        return self.with_shoes(wrenches=self.shoes.wrenches[:, ::-1])

    def on_plates(self, x: float = 0.0, y: float = 0.0, yaw: float = 0.0) -> dict[str, Any]:
        return {"forces": self.folder / "plates.mot", "lab_transform": (x, y, 0.0, yaw)}

    def of(self, other: "Person", start: float) -> dict[str, Any]:
        """The `other`'s forces, over and over, from the share `start` of the trial on."""
        time = self.shoes.time
        rows = np.searchsorted(other.shoes.time, (time - time[0]) % other.shoes.time[-1])
        is_theirs = time >= time[0] + start * (time[-1] - time[0])
        theirs = other.shoes.wrenches[rows]
        return self.with_shoes(
            wrenches=np.where(is_theirs[:, None, None], theirs, self.shoes.wrenches)
        )

    def findings(self, keywords: dict[str, Any]) -> list[Finding]:
        request = TrialRequest.of(motion=self.folder / "motion.mvnx", mass=self.mass, **keywords)
        setup = read_setup(request)
        return check_trial(self.source, align_forces(self.source, setup), setup).findings


Mistake = Callable[[Person, Person], dict[str, Any]]  # of a person, and of someone else

MISTAKES: list[tuple[str, str | None, Mistake]] = [
    ("None, shoes", None, lambda one, _: one.with_shoes()),
    ("None, plates", None, lambda one, _: one.on_plates()),
    ("20 ms late", "force_timing", lambda one, _: one.late(0.02, 0.02)),
    ("50 ms early", "force_timing", lambda one, _: one.late(-0.05, -0.05)),
    ("100 ms late", "force_timing", lambda one, _: one.late(0.1, 0.1)),
    ("300 ms late", "force_timing", lambda one, _: one.late(0.3, 0.3)),
    ("Drift from 0 to 60 ms", "force_timing", lambda one, _: one.late(0.0, 0.06)),
    ("Plates 50 ms late", "force_timing", lambda one, _: one.on_plates() | {"time_offset": -0.05}),
    ("World axes", "force_frame", lambda one, _: one.in_world_axes()),
    ("y up", "force_frame", lambda one, _: one.with_y_up()),
    ("Left and right swapped", "force_frame", lambda one, _: one.swapped()),
    ("Origin 5 cm behind", "force_frame", lambda one, _: one.about(-0.05)),
    ("Origin 6 cm ahead", "force_frame", lambda one, _: one.about(0.06)),
    ("Origin 12 cm ahead", "force_frame", lambda one, _: one.about(0.12)),
    ("Lab 5 cm along x", "force_frame", lambda one, _: one.on_plates(x=0.05)),
    ("Lab 5 cm along y", "force_frame", lambda one, _: one.on_plates(y=0.05)),
    ("Lab 10 cm against x", "force_frame", lambda one, _: one.on_plates(x=-0.1)),
    ("Another trial's", "force_mismatch", lambda one, other: one.of(other, 0.0)),
    ("Another trial's, from halfway", "force_mismatch", lambda one, other: one.of(other, 0.5)),
]


def outcome(person: Person, keywords: dict[str, Any], code: str | None) -> tuple[str, str]:
    """One of `OUTCOMES`, and what was said. Any other code beside the right one is wrong."""
    try:
        findings = [one for one in person.findings(keywords) if one.code not in _NO_ALARM]
    except InputError as error:
        return REFUSED, str(error)
    said = " ".join(finding.message for finding in findings)
    if not findings:
        return NOTHING, said
    return (RIGHT if {finding.code for finding in findings} == {code} else WRONG), said


def main(arguments: Sequence[str] = ()) -> None:
    logging.getLogger("hpf.results").setLevel(logging.ERROR)
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        people = [Person.read(folder, Path(scratch)) for folder in trial_folders(data_folder())]
        others = people[4:] + people[:4]  # neighbours by name are often one person's
        for name, code, mistake in MISTAKES:
            counts: Counter[str] = Counter()
            for person, other in zip(people, others, strict=True):
                result, said = outcome(person, mistake(person, other), code)
                counts[result] += 1
                if "--each" in arguments:
                    print(f"{name}, {person.folder.name}: {result}. {said}")
            rows.append((name, *(counts[result] for result in OUTCOMES)))
    print_table(f"Mistakes in {len(people)} trials", ("Mistake", *OUTCOMES), rows)


if __name__ == "__main__":
    main(sys.argv[1:])
