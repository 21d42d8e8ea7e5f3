"""Joint torques, a frame at a time: hpf against iDynTree, OpenSim and Pinocchio."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from benchmarks.harness import data_folder, print_table, side_by_side
from benchmarks.peers.idyntree_map import IDynTreeMap
from benchmarks.peers.opensim_body import OpenSimBody
from benchmarks.peers.pinocchio_floor import PinocchioFloor
from benchmarks.trials import SECOND_TASK_ONLY, on_predicted_shoes, tracked_segments
from hpf_dynamics import DynamicsEstimator
from hpf_model import human_model
from hpf_wearables import read_motion


def _all(solve: Callable[[Any], Any], inputs: list[Any]) -> list[Any]:
    return list(map(solve, inputs))


def main() -> None:
    recording = read_motion(data_folder() / "mvnx" / "kick_v3_240hz.mvnx")
    model = human_model(recording.skeleton, 70.0)
    samples = on_predicted_shoes(model, recording.samples())
    idyntree = IDynTreeMap(
        model, SECOND_TASK_ONLY, accelerometers=tracked_segments(samples[0].motion)
    )
    floor, opensim, estimator = PinocchioFloor(model), OpenSimBody(model), DynamicsEstimator(model)
    bare = _all(floor.inputs, samples)
    converted = [
        opensim.inputs(s.state, given, floor.rows) for s, given in zip(samples, bare, strict=True)
    ]

    def hpf() -> list[Any]:
        estimator.reset()
        return [estimator.step(sample).torques for sample in samples]

    runs: dict[str, Callable[[], list[Any]]] = {
        "hpf": hpf,
        "iDynTree's MAP": functools.partial(_all, idyntree.solve, _all(idyntree.inputs, samples)),
        "OpenSim's inverse dynamics": functools.partial(_all, opensim.solve, converted),
        "Pinocchio's RNEA": functools.partial(_all, floor.solve, bare),
    }
    times, torques = side_by_side(runs), {name: np.array(run()) for name, run in runs.items()}
    same_problem = _all(DynamicsEstimator(model, SECOND_TASK_ONLY).step, samples)
    difference = np.abs([one.torques for one in same_problem] - torques["iDynTree's MAP"]).max()
    errors = {
        n: np.sqrt(np.mean((t - torques["Pinocchio's RNEA"]) ** 2)) for n, t in torques.items()
    }
    print_table(
        f"Dynamics on the kick. On one problem, hpf and iDynTree differ by {difference:.3f} N m.",
        ("Solver", "Time a frame [us]", "Times hpf's", "From RNEA, RMS [N m]"),
        [
            (
                name,
                f"{1e6 * time / len(samples):.0f}",
                f"{time / times['hpf']:.1f}",
                f"{errors[name]:.2f}",
            )
            for name, time in times.items()
        ],
    )


if __name__ == "__main__":
    main()
