"""Joint angles, a frame at a time: hpf against mink, and hpf's three solvers against each other."""

import functools
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.harness import data_folder, print_table, side_by_side
from benchmarks.peers.mink_ik import MinkIK
from hpf_kinematics import DynamicalIK, KinematicState
from hpf_kinematics.solvers import SOLVERS
from hpf_kinematics.tracker import Tracker
from hpf_model import Model, human_model
from hpf_wearables import MotionSample, read_motion

_MOTIONS = {
    "Standing": "stand/motion.mvnx",
    "Walking": "walk/motion.mvnx",
    "Kick": "mvnx/kick_v3_240hz.mvnx",
    "Squat": "mvnx/squat_walk_v4_30hz.mvnx",
}


def _load(motion: str, dof: int) -> tuple[Model, list[MotionSample]]:
    recording = read_motion(data_folder() / _MOTIONS[motion])
    return human_model(recording.skeleton, 70.0, dof=dof), list(recording.samples())


def _degrees(errors: ArrayLike) -> str:
    return f"{np.degrees(np.sqrt(np.mean(np.square(errors)))):.4f}"


def _track(solver: Tracker, samples: Sequence[MotionSample]) -> list[KinematicState]:
    solver.reset()
    return list(map(solver.step, samples))


def _against_mink(motion: str, dof: int) -> list[object]:
    model, samples = _load(motion, dof)
    solver, peer = DynamicalIK(model), MinkIK(model, limits=dof == 48)
    states = _track(solver, samples)
    start = states[0].base_position, states[0].base_orientation, states[0].joint_positions

    def run_mink() -> None:
        peer.start_at(*start)
        for sample in samples:
            peer.step(sample)

    times = side_by_side({"hpf": lambda: _track(solver, samples), "mink": run_mink}, rounds=3)
    peer.start_at(*start)
    errors = []
    for sample in samples:
        peer.step(sample)
        errors.append(peer.orientation_errors(sample))
    return [
        f"{motion}, {dof} DoF",
        *(f"{1e6 * time / len(samples):.0f}" for time in times.values()),
        f"{times['mink'] / times['hpf']:.1f}",
        _degrees([state.orientation_errors for state in states]),
        _degrees(errors),
    ]


def _three_solvers(motion: str, dof: int) -> list[object]:
    model, samples = _load(motion, dof)
    runs = {name: functools.partial(_track, kind(model), samples) for name, kind in SOLVERS.items()}
    times = side_by_side(runs)
    errors = {name: [state.orientation_errors for state in run()] for name, run in runs.items()}
    cells = (f"{1e6 * times[name] / len(samples):.0f}; {_degrees(errors[name])}" for name in runs)
    return [f"{motion}, {dof} DoF", *cells]


def main() -> None:
    print_table(
        "Against mink: time a frame, and RMS orientation error",
        ("Case", "hpf [us]", "mink [us]", "Ratio", "hpf [deg]", "mink [deg]"),
        [_against_mink(motion, dof) for dof in (66, 48) for motion in ("Kick", "Squat")],
    )
    print_table(
        "The three solvers: time a frame [us]; RMS orientation error [deg]",
        ("Case", *SOLVERS),
        [_three_solvers(m, dof) for dof in (66, 48) for m in ("Standing", "Walking", "Kick")],
    )


if __name__ == "__main__":
    main()
