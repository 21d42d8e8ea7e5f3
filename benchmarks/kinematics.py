"""Joint angles, a frame at a time: hpf against its peers, and its own three solvers."""

import functools
import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.harness import US_PER_S, data_folder, print_table, side_by_side
from benchmarks.peers.mink_ik import MinkIK
from benchmarks.peers.opensim_body import OpenSimBody
from benchmarks.peers.pink_ik import PinkIK
from benchmarks.peers.pinocchio_floor import PinocchioFloor
from hpf_kinematics import DynamicalIK, KinematicState
from hpf_kinematics.solvers import SOLVERS
from hpf_kinematics.tracker import Tracker
from hpf_model import Model, human_model
from hpf_model.human import NOMINAL_MASS
from hpf_wearables import MotionSample, read_motion

_FULL_DOF = 66
_LIMITED_DOF = 48  # the model whose joints have limits
_DOFS = (_FULL_DOF, _LIMITED_DOF)
_OPENSIM_FRAMES = 100
_PEER_ROUNDS = 3
_FORWARD_ONLY = "Pinocchio, forward only"
_MOTIONS = {
    "Standing": "stand/motion.mvnx",
    "Walking": "walk/motion.mvnx",
    "Kick": "mvnx/kick_v3_240hz.mvnx",
    "Squat": "mvnx/squat_walk_v4_30hz.mvnx",
}


def _load(motion: str, dof: int) -> tuple[Model, list[MotionSample]]:
    recording = read_motion(data_folder() / _MOTIONS[motion])
    return human_model(recording.skeleton, NOMINAL_MASS, dof=dof), list(recording.samples())


def _degrees(errors: ArrayLike) -> str:
    return f"{np.degrees(np.sqrt(np.mean(np.square(errors)))):.4f}"


def _track(solver: Tracker, samples: Sequence[MotionSample]) -> list[KinematicState]:
    solver.reset()
    return list(map(solver.step, samples))


def _follow(peer: Any, start: KinematicState, samples: Sequence[MotionSample]) -> None:
    peer.start_at(start)
    for sample in samples:
        peer.step(sample)


def _peer_errors(peer: Any, start: KinematicState, samples: Sequence[MotionSample]) -> list[Any]:
    peer.start_at(start)
    errors = []
    for sample in samples:
        peer.step(sample)
        errors.append(peer.orientation_errors(sample))
    return errors


def _peers(model: Model, samples: list[MotionSample]) -> dict[str, tuple[Any, list[MotionSample]]]:
    """Each solver that can take `model`, with the samples that it is to follow."""
    limits = len(model.dofs) == _LIMITED_DOF
    peers: dict[str, tuple[Any, list[MotionSample]]] = {
        "mink": (MinkIK(model, limits=limits), samples),
        "pink": (PinkIK(model, limits=limits), samples),
    }
    if not limits:
        few = samples[:_OPENSIM_FRAMES]
        opensim = OpenSimBody(model)
        opensim.load(few)
        peers["OpenSim"] = opensim, few
    return peers


def _against_the_peers(motion: str, dof: int) -> list[list[object]]:
    model, samples = _load(motion, dof)
    solver = DynamicalIK(model)
    states = _track(solver, samples)
    runs: dict[str, Any] = {"hpf": functools.partial(_track, solver, samples)}
    errors = {"hpf": _degrees([state.orientation_errors for state in states])}
    frames = {"hpf": len(samples), _FORWARD_ONLY: len(samples)}
    for name, (peer, followed) in _peers(model, samples).items():
        runs[name] = functools.partial(_follow, peer, states[0], followed)
        errors[name] = _degrees(_peer_errors(peer, states[0], followed))
        frames[name] = len(followed)
    floor = PinocchioFloor(model)
    configurations = list(map(floor.configuration, states))
    runs[_FORWARD_ONLY] = lambda: list(map(floor.place, configurations))

    totals = side_by_side(runs, rounds=_PEER_ROUNDS)
    times = {name: US_PER_S * total / frames[name] for name, total in totals.items()}
    case = f"{motion}, {dof} DoF"
    return [
        [case, name, f"{time:.0f}", f"{time / times['hpf']:.1f}", errors.get(name, "")]
        for name, time in times.items()
    ]


def _three_solvers(motion: str, dof: int) -> list[object]:
    model, samples = _load(motion, dof)
    runs = {name: functools.partial(_track, kind(model), samples) for name, kind in SOLVERS.items()}
    row: list[object] = [f"{motion}, {dof} DoF"]
    for name, time in side_by_side(runs).items():
        errors = [state.orientation_errors for state in runs[name]()]
        row.append(f"{US_PER_S * time / len(samples):.0f}; {_degrees(errors)}")
    return row


def main() -> None:
    rows = []
    for dof, motion in itertools.product(_DOFS, ("Kick", "Squat")):
        rows += _against_the_peers(motion, dof)
    print_table(
        "Against the peers: time a frame, and RMS orientation error",
        ("Case", "Solver", "Time [us]", "Times hpf's", "Error [deg]"),
        rows,
    )
    cases = itertools.product(_DOFS, ("Standing", "Walking", "Kick"))
    print_table(
        "The three solvers: time a frame [us]; RMS orientation error [deg]",
        ("Case", *SOLVERS),
        [_three_solvers(motion, dof) for dof, motion in cases],
    )


if __name__ == "__main__":
    main()
