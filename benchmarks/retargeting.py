"""Retargeting: how well seven robots follow, and G1 against mink iterated as GMR does."""

import dataclasses
import tempfile
from pathlib import Path

import numpy as np

import hpf
from benchmarks.harness import data_folder, print_table, side_by_side
from benchmarks.peers.mink_retargeter import MinkRetargeter
from hpf_core.arrays import Array
from hpf_retargeting import Retargeter, RetargetingParameters, RobotReference, load_robot
from hpf_retargeting.poses import ORIENTATION, POSE_SIZE, POSITION
from hpf_retargeting.robot_map import SHIPPED_MAPS
from hpf_retargeting.scores import Scores
from hpf_wearables import read_motion

_MOTIONS = {"Kick": "kick_v3_240hz.mvnx", "Squat": "squat_walk_v4_30hz.mvnx"}
_ROUNDS = 3
_FIGURES = {  # each column's key in a summary, and its factor
    "Limb direction [deg]": ("direction_median_deg", 1),
    "Lowest sole [mm]": ("lowest_sole_m", 1e3),
    "Stance slip [cm/s]": ("stance_slip_m_s", 100),
}


def _against_mink(motion: str) -> list[list[object]]:
    recording = read_motion(data_folder() / "mvnx" / _MOTIONS[motion])
    model, robot_map = load_robot("g1")
    samples = list(recording.measured())
    plain = RetargetingParameters(avoid_collisions=False)  # so that the goal is the person
    first = Retargeter(model, robot_map, recording.skeleton, plain)
    fresh = [Retargeter(model, robot_map, recording.skeleton, plain) for _ in range(_ROUNDS)]
    references = []
    targets = []
    for sample in samples:
        references.append(first.step(sample))
        targets.append(first.solver.targets.copy())
    peer = MinkRetargeter(model, first, references[0], 1 / recording.rate)
    goals = [peer.link_goals(reference.goals) for reference in references]
    costs = list(map(peer.link_costs, targets))
    times = side_by_side(
        {
            "hpf": lambda: list(map(fresh.pop().step, samples)),
            "mink": lambda: peer.run(goals, costs),
        },
        rounds=_ROUNDS,
    )
    found = np.array(peer.run(goals, costs))
    theirs = list(map(_moved, references, found, peer.frames(model, found)))
    rows: list[list[object]] = []
    for name, results in (("hpf", references), ("mink", theirs)):
        scores = Scores(model, first, recording.rate, fixed_base=False)
        errors = scores.add(samples, results)
        jerk = np.diff([r.joint_positions for r in results], 3, axis=0) * recording.rate**3
        rows.append(
            [
                f"{motion}, {name}",
                f"{1e6 * times[name] / len(samples):.0f}",
                f"{times[name] / times['hpf']:.1f}",
                f"{np.median(errors):.2f}; {errors.mean():.2f}",
                f"{np.sqrt(np.mean(jerk**2)):.0f}",
            ]
        )
    return rows


def _moved(reference: RobotReference, configuration: Array, frames: Array) -> RobotReference:
    return dataclasses.replace(
        reference,
        base_position=configuration[POSITION],
        base_orientation=configuration[ORIENTATION],
        joint_positions=configuration[POSE_SIZE:],
        frames=frames,
    )


def _robot(name: str, out: Path) -> list[object]:
    urdf = data_folder() / "urdf" / f"{name}.urdf"
    given = str(urdf) if urdf.exists() else None
    summaries = [
        hpf.retarget(data_folder() / "mvnx" / file, name, urdf=given, out=out, force=True).summary
        for file in _MOTIONS.values()
    ]
    cells = [
        " / ".join(_figure(summary[key], factor) for summary in summaries)
        for key, factor in _FIGURES.values()
    ]
    return [name, *cells]


def _figure(value: float | None, factor: float) -> str:
    if value is None:
        return "-"
    return f"{round(factor * value, 2) + 0:.2f}"  # adding zero turns -0.00 into 0.00


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        header = ("Robot", *_FIGURES)
        print_table("Kick / squat", header, [_robot(name, Path(folder)) for name in SHIPPED_MAPS])
    print_table(
        "G1 against mink",
        (
            "Case",
            "Time a frame [us]",
            "Times hpf's",
            "Limb direction: median; mean [deg]",
            "RMS jerk [rad/s^3]",
        ),
        [row for motion in _MOTIONS for row in _against_mink(motion)],
    )


if __name__ == "__main__":
    main()
