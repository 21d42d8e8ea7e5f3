"""Retargeting: how well seven robots follow, and G1 against mink iterated as GMR does."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.harness import data_folder, print_table, side_by_side
from benchmarks.peers.mink_retargeter import MinkRetargeter
from hpf.retargeting import retarget_motion
from hpf_retargeting import Retargeter, RetargetingParameters, RobotReference, load_robot
from hpf_retargeting.robot_map import SHIPPED_MAPS
from hpf_retargeting.scores import Scores
from hpf_wearables import read_motion

_MOTIONS = {"Kick": "kick_v3_240hz.mvnx", "Squat": "squat_walk_v4_30hz.mvnx"}


def _against_mink(motion: str) -> list[list[object]]:
    recording = read_motion(data_folder() / "mvnx" / _MOTIONS[motion])
    (model, robot_map), samples = load_robot("g1"), list(recording.measured())
    plain = RetargetingParameters(avoid_collisions=False)  # so that the goal is the person
    retargeters = [Retargeter(model, robot_map, recording.skeleton, plain) for _ in range(4)]
    first, references, targets = retargeters.pop(), [], []
    for sample in samples:
        references.append(first.step(sample))
        targets.append(first.solver.targets.copy())
    peer = MinkRetargeter(model, first, references[0], 1 / recording.rate)
    inputs = [peer.link_goals(r.goals) for r in references], list(map(peer.link_costs, targets))
    times = side_by_side(
        {
            "hpf": lambda: list(map(retargeters.pop().step, samples)),
            "mink": lambda: peer.run(*inputs),
        },
        rounds=3,
    )
    found = np.array(peer.run(*inputs))
    theirs = [
        RobotReference(r.time, q[:3], q[3:7], q[7:], q[7:], r.contacts, frames, r.goals)
        for r, q, frames in zip(references, found, peer.frames(model, found), strict=True)
    ]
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


def _robot(name: str, out: Path) -> list[object]:
    urdf = data_folder() / "urdf" / f"{name}.urdf"
    given = str(urdf) if urdf.exists() else None
    summaries = [
        retarget_motion(data_folder() / "mvnx" / file, name, out, replace=True, urdf=given)
        for file in _MOTIONS.values()
    ]
    scales = {"direction_median_deg": 1, "lowest_sole_m": 1e3, "stance_slip_m_s": 100}
    return [
        name,
        *(
            " / ".join(
                "-" if s[key] is None else f"{round(scale * s[key], 2) + 0:.2f}" for s in summaries
            )
            for key, scale in scales.items()
        ),
    ]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        header = ("Robot", "Limb direction [deg]", "Lowest sole [mm]", "Stance slip [cm/s]")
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
