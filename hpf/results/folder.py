"""What the result folders of all commands have in common."""

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hpf_core.files import open_binary

FORMAT_VERSION = 1

_FILES = {
    "estimate": (
        *("joint_angles.csv", "joint_torques.csv", "joint_torques_std.csv", "joint_efforts.csv"),
        *("wrenches.csv", "contacts.csv", "joint_angles.sto", "joint_torques.sto", "model.urdf"),
    ),
    "retarget": ("joint_angles.csv", "motion.npz", "model.urdf"),
    "simulate": ("log.csv",),
}
_SUMMARY_KEYS = {"estimate": "mass_kg", "retarget": "robot", "simulate": "scenario"}


def replaced_files(command: str, out: Path) -> list[str]:
    """The files of `command`'s result, and of another command's if `out` holds one."""
    try:
        earlier = dict(json.loads((out / "summary.json").read_text()))
    except (OSError, ValueError, TypeError):
        earlier = {}
    commands = [command, *(other for other, key in _SUMMARY_KEYS.items() if key in earlier)]
    return ["summary.json", "report.html", *(name for one in commands for name in _FILES[one])]


def write_summary(folder: Path, summary: dict[str, Any]) -> None:
    (folder / "summary.json").write_text(json.dumps(summary, indent=2, allow_nan=False) + "\n")


def describe_files(roles: Sequence[tuple[str, Path | None]]) -> list[dict[str, str]]:
    """The role, name and SHA-256 of each file that is given."""
    return [
        {"role": role, "file": path.name, "sha256": _sha256(path)} for role, path in roles if path
    ]


def _sha256(path: Path) -> str:
    digest = hashlib.sha256()
    for part in sorted(filter(Path.is_file, path.iterdir())) if path.is_dir() else [path]:
        with open_binary(part) as file:
            while chunk := file.read(1 << 20):
                digest.update(chunk)
    return digest.hexdigest()
