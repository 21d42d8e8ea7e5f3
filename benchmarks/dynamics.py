"""Joint torques, a frame at a time: hpf against iDynTree's MAP solver."""

import numpy as np

from benchmarks.harness import data_folder, print_table, side_by_side
from benchmarks.peers.idyntree_map import IDynTreeMap
from benchmarks.trials import SECOND_TASK_ONLY, on_made_up_shoes, tracked_segments
from hpf_dynamics import DynamicsEstimator
from hpf_model import human_model
from hpf_wearables import read_motion


def main() -> None:
    recording = read_motion(data_folder() / "mvnx" / "kick_v3_240hz.mvnx")
    model = human_model(recording.skeleton, 70.0)
    samples = on_made_up_shoes(model, recording.samples())
    peer = IDynTreeMap(model, SECOND_TASK_ONLY, accelerometers=tracked_segments(samples[0].motion))
    inputs = list(map(peer.inputs, samples))
    both_tasks, second_task = DynamicsEstimator(model), DynamicsEstimator(model, SECOND_TASK_ONLY)
    difference = max(
        np.abs(second_task.step(sample).torques - peer.solve(converted)).max()
        for sample, converted in zip(samples, inputs, strict=True)
    )

    def run_hpf() -> None:
        both_tasks.reset()
        for sample in samples:
            both_tasks.step(sample)

    times = side_by_side({"hpf": run_hpf, "iDynTree": lambda: list(map(peer.solve, inputs))})
    print_table(
        f"Dynamics on the kick, 66 DoF. On one problem the torques differ by {difference:.3f} N m.",
        ("Solver", "Time a frame [us]", "Times hpf's"),
        [
            (name, f"{1e6 * time / len(samples):.0f}", f"{time / times['hpf']:.1f}")
            for name, time in times.items()
        ],
    )


if __name__ == "__main__":
    main()
