"""Joint angles, a frame at a time: hpf against its peers, and its own three solvers."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.harness import data_folder, print_table, side_by_side
from benchmarks.peers.mink_ik import MinkIK
from benchmarks.peers.opensim_body import OpenSimBody
from benchmarks.peers.pink_ik import PinkIK
from benchmarks.peers.pinocchio_floor import PinocchioFloor
from hpf_kinematics import DynamicalIK, KinematicState
from hpf_kinematics.solvers import SOLVERS
from hpf_kinematics.tracker import Tracker
from hpf_model import Model, human_model
from hpf_wearables import MotionSample, read_motion

_OPENSIM_FRAMES = 100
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


def _follow(peer: Any, start: KinematicState, samples: Sequence[MotionSample]) -> None:
    peer.start_at(start)
    for sample in samples:
        peer.step(sample)


def _against_the_peers(motion: str, dof: int) -> list[list[object]]:
    model, samples = _load(motion, dof)
    solver, floor, opensim = DynamicalIK(model), PinocchioFloor(model), OpenSimBody(model)
    states = _track(solver, samples)
    placed = list(map(floor.configuration, states))
    peers: dict[str, Any] = {
        "mink": MinkIK(model, limits=dof == 48),
        "pink": PinkIK(model, limits=dof == 48),
    }
    counts = dict.fromkeys(("hpf", *peers, "Pinocchio, forward only"), len(samples))
    if dof == 66:
        opensim.load(samples[:_OPENSIM_FRAMES])
        peers["OpenSim"], counts["OpenSim"] = opensim, _OPENSIM_FRAMES
    runs: dict[str, Any] = {"hpf": lambda: _track(solver, samples)}
    runs |= {
        n: functools.partial(_follow, p, states[0], samples[: counts[n]]) for n, p in peers.items()
    }
    runs["Pinocchio, forward only"] = lambda: list(map(floor.place, placed))
    times = {name: time / counts[name] for name, time in side_by_side(runs, rounds=3).items()}
    errors = {"hpf": [state.orientation_errors for state in states]}
    for name, peer in peers.items():
        peer.start_at(states[0])
        errors[name] = [peer.step(s) or peer.orientation_errors(s) for s in samples[: counts[name]]]
    return [
        [
            f"{motion}, {dof} DoF",
            name,
            f"{1e6 * time:.0f}",
            f"{time / times['hpf']:.1f}",
            _degrees(errors[name]) if name in errors else "",
        ]
        for name, time in times.items()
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
        "Against the peers: time a frame, and RMS orientation error",
        ("Case", "Solver", "Time [us]", "Times hpf's", "Error [deg]"),
        [row for dof in (66, 48) for m in ("Kick", "Squat") for row in _against_the_peers(m, dof)],
    )
    print_table(
        "The three solvers: time a frame [us]; RMS orientation error [deg]",
        ("Case", *SOLVERS),
        [_three_solvers(m, dof) for dof in (66, 48) for m in ("Standing", "Walking", "Kick")],
    )


if __name__ == "__main__":
    main()
