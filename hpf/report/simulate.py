"""The report of `hpf simulate`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hpf.report.page import Fact, Page
from hpf.report.simulate_playback import simulation_playback
from hpf.report.simulate_plots import simulation_plots
from hpf.report.table import NO_VALUE, Table, inputs_table, number, parameters_table
from hpf_sim.scenario import Run, Scenario

# By the ending of a result's name. "m_s" stands before "s", which it ends in.
_UNITS = {"mm": "mm", "ms": "ms", "m_s": "m/s", "s": "s", "m": "m", "deg": "°", "nm": "N m"}
_HEADLINES = (
    "rise_m", "standing_time_s", "final_error_mm", "unpushed_error_mm", "advance_a_s",
    "unpushed_time_s", "pushed_along_time_s", "com_error_mm", "speed_m_s", "upper_body_error_deg",
    "step_median_ms",
)  # fmt: skip


def write_report(
    path: Path, summary: Mapping[str, Any], scenario: Scenario, run: Run, baseline: Run | None
) -> None:
    """`summary` is the content of summary.json, and `baseline` the run under the classical law."""
    tables = [_results_table(summary)]
    if summary["inputs"]:
        tables.append(inputs_table(summary["inputs"]))
    tables.append(parameters_table(summary["parameters"]))
    Page(
        title=summary["scenario"],
        subtitle=f"Simulated in MuJoCo, with the {summary['controller']} law",
        facts=_facts(summary),
        warnings=summary["warnings"],
        playback=simulation_playback(scenario, run),
        panels=list(simulation_plots(run.log, baseline.log if baseline else None)),
        tables=tables,
    ).write(path)


def _facts(summary: Mapping[str, Any]) -> list[Fact]:
    results = summary["results"]
    classical = summary["classical_results"]
    facts = [Fact("Outcome", "Succeeded" if results["success"] else "Failed")]
    for name in _HEADLINES:
        if name in results:
            label, unit = _label(name)
            beside = f"classical: {number(classical[name], 2)}" if classical else ""
            facts.append(Fact(label, number(results[name], 2, f" {unit}"), beside))
    return facts


def _results_table(summary: Mapping[str, Any]) -> Table:
    by_law = {summary["controller"]: summary["results"]}
    if summary["classical_results"]:
        by_law["classical"] = summary["classical_results"]
    rows = []
    for name in summary["results"]:
        cells = [_cell(results[name]) for results in by_law.values()]
        rows.append([*_label(name), *cells])
    return Table("Results", ("Figure", "Unit", *map(str.capitalize, by_law)), rows)


def _label(name: str) -> tuple[str, str]:
    """A result's name in words, and its unit."""
    suffix = next((suffix for suffix in _UNITS if name.endswith(f"_{suffix}")), "")
    words = name.removesuffix(f"_{suffix}").replace("_", " ").capitalize()
    return words.replace("Com ", "CoM ").replace(" com ", " CoM "), _UNITS.get(suffix, "")


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.4g}"
    return NO_VALUE if value is None else str(value)
