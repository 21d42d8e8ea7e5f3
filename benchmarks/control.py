"""The controllers in MuJoCo: step times, seeded runs, pushes, and the shortest smoothing time."""

import multiprocessing
from typing import Any

from benchmarks.harness import data_folder, print_table
from hpf_control import BalancingParameters
from hpf_control.momentum import MomentumParameters
from hpf_sim.plant import Imperfections
from hpf_sim.scenario import Setup, run
from hpf_sim.scenarios import SCENARIOS
from hpf_wearables import read_motion

_SEEDS = range(20)
_SEEDED = "standup-two-robots", "standup-advancement", "standup-human", "teleop-walk"
_RECORDINGS = "kick_v3_240hz", "squat_walk_v4_30hz", "upper_body_v4_60hz"
_SMOOTHINGS = 0.4, 0.2, 0.1, 0.05, 0.02  # [s]
_PUSHES = range(30, 151, 10)  # [N]


def _results(name: str, setup: dict[str, Any]) -> dict[str, Any]:
    if "motion" in setup:
        setup = setup | {"motion": read_motion(data_folder() / f"mvnx/{setup['motion']}.mvnx")}
    return run(SCENARIOS[name](Setup(**setup))).results


def _step_times() -> None:
    cases: list[tuple[str, str, dict[str, Any]]] = [(name, "DAQP", {}) for name in SCENARIOS]
    cases.append(("standup-two-robots", "OSQP", {"momentum": MomentumParameters(solver="osqp")}))
    rows = []
    for name, solver, setup in cases:
        found = _results(name, setup)
        times = f"{found['step_median_ms']:.2f}", f"{found['step_p99_ms']:.2f}"
        rows.append([name, solver, str(found["success"]), *times])
    print_table("A control step", ["Scenario", "QP", "Success", "Median [ms]", "99% [ms]"], rows)


def _seeded(pool: Any) -> None:
    rows = []
    for name in _SEEDED:
        found = pool.starmap(
            _results, [(name, {"imperfections": Imperfections(n)}) for n in _SEEDS]
        )
        rows.append([name, f"{sum(one['success'] for one in found)} of {len(found)}"])
    print_table("With mass error, noise, friction and delay", ["Scenario", "Successes"], rows)


def _tracking_errors(results: dict[str, Any]) -> str:
    if not results["success"]:
        return "fails"
    errors = "{com_error_mm:.1f} mm, {upper_body_error_deg:.1f}°, {leg_error_deg:.0f}°"
    return errors.format_map(results)


def _smoothing(pool: Any) -> None:
    rows = []
    for smoothing in _SMOOTHINGS:
        setup = {
            "balancing": BalancingParameters(smoothing=smoothing),
            "imperfections": Imperfections(0),
        }
        found = pool.starmap(
            _results, [("teleop-balance", setup | {"motion": name}) for name in _RECORDINGS]
        )
        rows.append([f"{smoothing}", *map(_tracking_errors, found)])
    title = "On the left foot: error of the centre of mass, the upper body and the legs"
    print_table(title, ["Smoothing [s]", *_RECORDINGS], rows)


def _pushes(pool: Any) -> None:
    rows = []
    for side, sign in (("left", 1), ("right", -1)):
        found = pool.starmap(_results, [("teleop-walk", {"push": sign * push}) for push in _PUSHES])
        failures = [push for push, one in zip(_PUSHES, found, strict=True) if not one["success"]]
        survived = min(failures) - _PUSHES.step if failures else max(_PUSHES)
        rows.append([side, str(survived)])
    print_table("Largest push survived, for 0.1 s at full speed", ["To the", "Force [N]"], rows)


def main() -> None:
    _step_times()
    with multiprocessing.get_context("spawn").Pool() as pool:
        _seeded(pool)
        _smoothing(pool)
        _pushes(pool)


if __name__ == "__main__":
    main()
