"""A scenario in, its log, figures and report out."""

import dataclasses
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from hpf.progress import progress_bar
from hpf.report.simulate import write_report
from hpf.results.folder import FORMAT_VERSION, describe_files, replaced_files, write_summary
from hpf.results.staging import staged_result
from hpf.results.table_writer import Table
from hpf_control import WalkingParameters
from hpf_control.balancing import BalancingParameters, Support
from hpf_control.momentum import MomentumParameters
from hpf_control.types import Law
from hpf_core.errors import InputError
from hpf_core.parameters import Parameters, parameter
from hpf_core.yaml_file import load_parameters
from hpf_ros.bags.recordings import read_motion_or_bag
from hpf_sim.plant import PERIOD, Imperfections
from hpf_sim.scenario import Run, Scenario, Setup, run
from hpf_sim.scenarios import scenario_named


@dataclass(frozen=True, kw_only=True)
class SimulationConfig(Parameters):
    """The file given to `hpf simulate --config`."""

    momentum: MomentumParameters = parameter(MomentumParameters())
    balancing: BalancingParameters = parameter(BalancingParameters())
    walking: WalkingParameters = parameter(WalkingParameters())


@dataclass(frozen=True, kw_only=True)
class SimulationRequest(Parameters):
    """The arguments of `hpf simulate`."""

    scenario: str = parameter("")
    controller: Law | None = parameter(None)
    seed: int | None = parameter(None)
    config: str | None = parameter(None)
    hindering: bool = parameter(False)
    motion: str | None = parameter(None)
    smoothing: float | None = parameter(None)
    support: Support | None = parameter(None)
    velocity: tuple[float, float, float] | None = parameter(None)
    push: float | None = parameter(None)
    arms_follow: bool = parameter(False)


def simulate_scenario(request: SimulationRequest, out: Path, *, replace: bool) -> dict[str, Any]:
    """Write the whole result to `out`, or nothing. Returns its summary."""
    kind = scenario_named(request.scenario)
    for name, value in vars(request).items():
        general = name in ("scenario", "controller", "seed", "config")
        if not (general or value is None or value is False or name in kind.OPTIONS):
            raise InputError(f"--{name.replace('_', '-')} does not apply to {request.scenario}")
    with staged_result(out, replaced_files("simulate", out), replace=replace) as folder:
        config = _config(request)
        scenario = kind(setup := _setup(request, config))
        result, baseline = _run(scenario), None
        if kind.BASELINE and scenario.law != "classical":
            baseline = _run(kind(dataclasses.replace(setup, law="classical")))
        files = [("motion", request.motion), ("config", request.config)]
        summary = {
            "format_version": FORMAT_VERSION,
            "scenario": request.scenario,
            "controller": scenario.law,
            "frames": len(result.log["time"]),
            "rate_hz": 1 / PERIOD,
            "warnings": [*(setup.motion.warnings if setup.motion else ()), *_warnings(result)],
            "results": _without_nan(result.results),
            "classical_results": baseline and _without_nan(baseline.results),
            "parameters": {name: getattr(setup, name) for name in ("hindering", "velocity", "push")}
            | {"seed": request.seed, **config.to_mapping()},
            "inputs": describe_files([(role, Path(file)) for role, file in files if file]),
        }
        time, *columns = result.log.values()
        Table(folder / "log.csv", list(result.log)[1:], decimals=9).append(
            time, np.column_stack(columns)
        )
        write_summary(folder, summary)
        write_report(folder / "report.html", summary, scenario, result, baseline)
    return summary


def _config(request: SimulationRequest) -> SimulationConfig:
    """Flags override the file."""
    config = (
        load_parameters(SimulationConfig, request.config) if request.config else SimulationConfig()
    )
    smoothing: Any = {} if request.smoothing is None else {"smoothing": request.smoothing}
    arms_follow = request.arms_follow or config.walking.arms_follow
    support = request.support or config.balancing.support
    return dataclasses.replace(
        config,
        balancing=dataclasses.replace(config.balancing, support=support, **smoothing),
        walking=dataclasses.replace(config.walking, arms_follow=arms_follow, **smoothing),
    )


def _setup(request: SimulationRequest, config: SimulationConfig) -> Setup:
    return Setup(
        law=request.controller,
        imperfections=None if request.seed is None else Imperfections(request.seed),
        hindering=request.hindering,
        motion=read_motion_or_bag(Path(request.motion)) if request.motion else None,
        velocity=request.velocity or Setup.velocity,
        push=request.push or 0.0,
        **vars(config),
    )


def _run(scenario: Scenario) -> Run:
    with progress_bar(f"Simulating ({scenario.law})", round(scenario.duration / PERIOD)) as advance:
        return run(scenario, advance)


def _warnings(result: Run) -> list[str]:
    results, warnings = result.results, []
    if results["fault"]:
        warnings.append(f"The controller gave up and held its pose: {results['fault']}.")
    elif not results["success"]:
        warnings.append("The run did not meet the scenario's goals.")
    if results.get("command_clamped"):
        warnings.append("The velocity is beyond the robot's ability, and was clamped.")
    return warnings


def _without_nan(results: dict[str, Any]) -> dict[str, Any]:
    return {
        name: None if isinstance(value, float) and not math.isfinite(value) else value
        for name, value in results.items()
    }
