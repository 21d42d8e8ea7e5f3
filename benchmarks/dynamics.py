"""Joint torques, a frame at a time: hpf against iDynTree, OpenSim and Pinocchio."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from benchmarks.harness import US_PER_S, data_folder, print_table, side_by_side
from benchmarks.peers.idyntree_map import IDynTreeMap
from benchmarks.peers.opensim_body import OpenSimBody
from benchmarks.peers.pinocchio_floor import PinocchioFloor
from benchmarks.trials import SECOND_TASK_ONLY, on_predicted_shoes, tracked_segments
from hpf_dynamics import DynamicsEstimator, DynamicsSample
from hpf_model import Model, human_model
from hpf_model.human import NOMINAL_MASS
from hpf_wearables import read_motion

_IDYNTREE = "iDynTree's MAP"
_RNEA = "Pinocchio's RNEA"


def _solve_all(solve: Callable[[Any], Any], inputs: list[Any]) -> list[Any]:
    return list(map(solve, inputs))


def _torques(estimator: DynamicsEstimator, samples: list[DynamicsSample]) -> list[Any]:
    estimator.reset()
    return [estimator.step(sample).torques for sample in samples]


def _contenders(model: Model, samples: list[DynamicsSample]) -> dict[str, Callable[[], list[Any]]]:
    """Each returns every frame's torques. The peers' inputs are converted ahead of the timing."""
    accelerometers = tracked_segments(samples[0].motion)
    idyntree = IDynTreeMap(model, SECOND_TASK_ONLY, accelerometers=accelerometers)
    pinocchio = PinocchioFloor(model)
    opensim = OpenSimBody(model)
    for_idyntree = [idyntree.inputs(sample) for sample in samples]
    for_pinocchio = [pinocchio.inputs(sample) for sample in samples]
    for_opensim = [
        opensim.inputs(sample.state, given, pinocchio.rows)
        for sample, given in zip(samples, for_pinocchio, strict=True)
    ]
    return {
        "hpf": functools.partial(_torques, DynamicsEstimator(model), samples),
        _IDYNTREE: functools.partial(_solve_all, idyntree.solve, for_idyntree),
        "OpenSim's inverse dynamics": functools.partial(_solve_all, opensim.solve, for_opensim),
        _RNEA: functools.partial(_solve_all, pinocchio.solve, for_pinocchio),
    }


def main() -> None:
    recording = read_motion(data_folder() / "mvnx" / "kick_v3_240hz.mvnx")
    model = human_model(recording.skeleton, NOMINAL_MASS)
    samples = on_predicted_shoes(model, recording.samples())
    runs = _contenders(model, samples)
    times = side_by_side(runs)
    torques = {name: np.array(run()) for name, run in runs.items()}
    same_problem = _torques(DynamicsEstimator(model, SECOND_TASK_ONLY), samples)
    difference = np.abs(same_problem - torques[_IDYNTREE]).max()
    rows = []
    for name, time in times.items():
        microseconds = US_PER_S * time / len(samples)
        error = np.sqrt(np.mean((torques[name] - torques[_RNEA]) ** 2))
        rows.append((name, f"{microseconds:.0f}", f"{time / times['hpf']:.1f}", f"{error:.2f}"))
    print_table(
        f"Dynamics on the kick. On one problem, hpf and iDynTree differ by {difference:.3f} N m.",
        ("Solver", "Time a frame [us]", "Times hpf's", "From RNEA, RMS [N m]"),
        rows,
    )


if __name__ == "__main__":
    main()
