"""A recorded motion in, a robot's motion out."""

import dataclasses
import itertools
from pathlib import Path
from typing import Any

import numpy as np

from hpf.config import Config
from hpf.progress import progress_bar
from hpf.report.retarget import RetargetReport
from hpf.results.folder import FORMAT_VERSION, describe_files, replaced_files, write_summary
from hpf.results.staging import staged_result
from hpf.results.table_writer import BASE_COLUMNS, Table
from hpf_core.yaml_file import load_parameters
from hpf_retargeting import Retargeter, load_robot
from hpf_retargeting.scores import Scores
from hpf_ros.bags.recordings import read_motion_or_bag
from hpf_wearables.recording import BLOCK_FRAMES

_FIELDS = (
    "time",
    "base_position",
    "base_orientation",
    "joint_positions",
    "joint_velocities",
    "contacts",
)
_POOR_FIT = 25.0  # [degrees]


def retarget_motion(
    motion: Path,
    robot: str,
    out: Path,
    *,
    replace: bool,
    urdf: str | None = None,
    map_file: Path | None = None,
    scheme: Any = None,
    config: Path | None = None,
) -> dict[str, Any]:
    """Write the whole result to `out`, or nothing. Returns its summary."""
    with staged_result(out, replaced_files("retarget", out), replace=replace) as folder:
        parameters = (load_parameters(Config, config) if config else Config()).retargeting
        parameters = dataclasses.replace(parameters, scheme=scheme or parameters.scheme)
        recording = read_motion_or_bag(motion)
        model, robot_map = load_robot(
            robot, urdf=urdf, map_file=map_file, skeleton=recording.skeleton
        )
        retargeter = Retargeter(model, robot_map, recording.skeleton, parameters)
        scores = Scores(model, retargeter, recording.rate, fixed_base=robot_map.fixed_base)
        report = RetargetReport(recording, model, [start for start, _ in scores.bones])
        first = 3 if robot_map.fixed_base else 1
        columns = (*BASE_COLUMNS * (not robot_map.fixed_base), *model.dof_names)
        table, blocks, measured = (
            Table(folder / "joint_angles.csv", columns),
            [],
            recording.measured(),
        )
        with progress_bar("Retargeting", len(recording)) as advance:
            while samples := list(itertools.islice(measured, BLOCK_FRAMES)):
                references = list(map(retargeter.step, samples))
                block = [np.array([getattr(r, name) for r in references]) for name in _FIELDS]
                table.append(block[0], *block[first:4])
                report.add(samples, np.hstack(block[1:4]), scores.add(samples, references))
                blocks.append(block)
                advance(len(samples))
        arrays: Any = dict(
            zip(_FIELDS, map(np.concatenate, zip(*blocks, strict=True)), strict=True)
        )
        np.savez(folder / "motion.npz", fps=recording.rate, joint_names=model.dof_names, **arrays)
        found = scores.summary()
        poor = [
            s
            for s, link in found["links"].items()
            if (link["direction_median_deg"] or 0) > _POOR_FIT
        ]
        doubt = (
            f"{', '.join(poor)} mostly miss by over {_POOR_FIT:g} degrees: see the time at limits."
        )
        summary = {
            "format_version": FORMAT_VERSION,
            "frames": len(recording),
            "rate_hz": recording.rate,
            "robot": Path(robot).name,
            "warnings": [*recording.warnings, *[doubt] * bool(poor)],
            **found,
            "map": robot_map.to_mapping(),
            "parameters": {"retargeting": parameters.to_mapping()},
            "inputs": describe_files([("motion", motion), ("map", map_file), ("config", config)]),
        }
        (folder / "model.urdf").write_text(model.urdf, encoding="utf-8")
        write_summary(folder, summary)
        report.write(folder / "report.html", summary)
    return summary
