"""A first look at a whole trial's foot forces: what does the person weigh, and do they fit?"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import GRAVITY, Array, Mask, true_runs
from hpf_model.anatomy import FEET, INDEX, MASS_SHARES
from hpf_wearables.recording import BLOCK_FRAMES, Recording
from hpf_wearables.signals.filters import FilterParameters
from hpf_wearables.wrench_series import WrenchSeries

_FEET = [INDEX[foot] for foot in FEET]
_UPRIGHT = 0.8  # height of the pelvis above the lower ankle, as a share of the leg
QUIET_TIME = 1.0  # [s]
QUIET_FORCE_SPREAD = 0.015  # standard deviation, as a share of the mean
QUIET_TRAVEL = 0.03  # [m] that the segments move in that time, weighted by mass


@dataclass(frozen=True, eq=False)
class Survey:
    """A row a frame. Forces are NaN where a foot has no data; columns are left and right."""

    vertical: Array  # [N], in the world
    pressure_centre: Array  # [m] ahead of the ankle, along the sole
    lateral_centre: Array  # [m] to the left of it
    ankle_height: Array  # [m] above the other ankle
    upright: Mask
    quiet: Mask
    standing_masses: tuple[float, ...]  # [kg] on the shoes in each spell of quiet standing


def survey(
    recording: Recording,
    series: Mapping[str, WrenchSeries],
    parameters: FilterParameters,
    missed: Mask | None = None,
) -> Survey:
    """Go through `recording` and the wrenches on its two feet, but for `missed` steps."""
    skeleton, count = recording.skeleton, len(recording)
    leg = float(skeleton.t_pose[0, 2] - skeleton.t_pose[_FEET[0], 2])
    sole = skeleton.landmarks["pLeftHeelFoot"][2]
    window = max(round(QUIET_TIME * recording.rate), 3)
    vertical, centre, lateral, height = np.empty((4, count, 2), np.float32)
    upright, travel = np.empty(count, bool), np.empty(count, np.float32)
    for start in range(0, count, BLOCK_FRAMES):
        frames = slice(start, start + BLOCK_FRAMES)
        motion = recording.poses(frames)
        feet = [series[foot].resample(motion.time, recording.rate, parameters) for foot in FEET]
        wrenches = np.stack(feet, axis=1)
        vertical[frames] = rotations.rotate(motion.orientations[:, _FEET], wrenches[..., :3])[
            ..., 2
        ]
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            centre[frames] = (sole * wrenches[..., 0] - wrenches[..., 4]) / wrenches[..., 2]
            lateral[frames] = (sole * wrenches[..., 1] + wrenches[..., 3]) / wrenches[..., 2]
        ankles = motion.positions[:, _FEET, 2]
        height[frames] = ankles - ankles[:, ::-1]
        upright[frames] = motion.positions[:, 0, 2] - ankles.min(axis=1) > _UPRIGHT * leg
        first = max(start - window, 0)
        positions = recording.poses(slice(first, frames.stop + window)).positions
        rows = np.arange(start - first, start - first + len(motion))
        ends = (np.clip(rows + shift * (window // 2), 0, len(positions) - 1) for shift in (1, -1))
        moved = np.subtract(*(positions[end] for end in ends))
        travel[frames] = np.linalg.norm(moved, axis=-1) @ MASS_SHARES
    if missed is not None:
        vertical[missed] = np.nan
    total = vertical.sum(axis=1, dtype=float)
    still = upright & (travel < QUIET_TRAVEL) & np.isfinite(total)
    return Survey(vertical, centre, lateral, height, upright, *_standing(total, still, window))


def _standing(total: Array, still: Mask, window: int) -> tuple[Mask, tuple[float, ...]]:
    force = np.nan_to_num(total)
    mean = _moving_mean(force, window)
    variance = _moving_mean(force**2, window) - mean**2
    quiet = still & (variance < (QUIET_FORCE_SPREAD * mean) ** 2)
    spells = [run for run in true_runs(quiet) if run.stop - run.start >= window // 2]
    return quiet, tuple(float(np.median(mean[spell])) / GRAVITY for spell in spells)


def _moving_mean(values: Array, window: int) -> Array:
    sums = np.cumsum(np.pad(values, (window // 2 + 1, (window - 1) // 2), "symmetric"))
    return (sums[window:] - sums[:-window]) / window
