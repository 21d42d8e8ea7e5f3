"""A first look at a whole trial's foot forces: what does the person weigh, and do they fit?"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import GRAVITY, Array, Mask, true_runs
from hpf_dynamics.forces.footfalls import FOOT_ROWS, sole_height
from hpf_dynamics.forces.plates import pressure_centre
from hpf_model.anatomy import FEET, MASS_SHARES
from hpf_wearables.recording import BLOCK_FRAMES, Recording
from hpf_wearables.signals.filters import FilterParameters
from hpf_wearables.wrench_series import WrenchSeries

_UPRIGHT = 0.8  # height of the pelvis above the lower ankle, as a share of the leg
_BEARING = 0.1  # share of the largest force, below which the feet are in the air
QUIET_TIME = 1.0  # [s]
QUIET_FORCE_SPREAD = 0.015  # standard deviation, as a share of the mean
QUIET_TRAVEL = 0.03  # [m] that the segments move in that time, weighted by mass


@dataclass(frozen=True, eq=False)
class Survey:
    """A row a frame. Forces are NaN where a foot has no data; columns are left and right."""

    vertical: Array  # [N], in the world
    pressure_centre: Array  # (frames, 2, 2) [m] on the sole: ahead of the ankle, and to its left
    ankle_height: Array  # [m] above the other ankle
    upright: Mask
    quiet: Mask
    standing_masses: tuple[float, ...]  # [kg] of the body in each spell of quiet standing
    carried: Array  # [kg] declared to be in the hands
    force_size: Array  # [N], whatever the axes
    faulty: Mask  # where a foot has no data because its sensor is dead, frozen or clipped

    @property
    def usual_peak(self) -> float:
        """[N] that both feet bear together when they bear much."""
        some_known = np.isfinite(self.vertical).any(axis=1)
        totals = np.abs(np.nan_to_num(self.vertical[some_known])).sum(axis=1)
        return float(np.percentile(totals[totals >= _BEARING * totals.max()], 90))


def survey(
    recording: Recording,
    series: Mapping[str, WrenchSeries],
    parameters: FilterParameters,
    missed: Mask | None = None,
    carried: Array | None = None,
    faulty: Mask | None = None,
) -> Survey:
    """Go through `recording` and its feet's wrenches, but for `missed` and `faulty` ones."""
    count = len(recording)
    t_pose_heights = recording.skeleton.t_pose[:, 2]
    leg = float(t_pose_heights[0] - t_pose_heights[FOOT_ROWS[0]])
    window = max(round(QUIET_TIME * recording.rate), 3)
    vertical = np.empty((count, 2), np.float32)
    force_size = np.empty((count, 2), np.float32)
    centre = np.empty((count, 2, 2), np.float32)
    ankle_height = np.empty((count, 2), np.float32)
    upright = np.empty(count, bool)
    travel = np.empty(count, np.float32)
    for start in range(0, count, BLOCK_FRAMES):
        frames = slice(start, min(start + BLOCK_FRAMES, count))
        motion = recording.poses(frames)
        feet = [series[foot].resample(motion.time, recording.rate, parameters) for foot in FEET]
        wrenches = np.stack(feet, axis=1)
        world_forces = rotations.rotate(motion.orientations[:, FOOT_ROWS], wrenches[..., :3])
        force_size[frames] = np.linalg.norm(wrenches[..., :3], axis=-1)
        # An insole gives no shear. A tilted sole is pushed along its normal, more or less.
        has_shear = wrenches[..., :2].any(axis=-1)
        vertical[frames] = np.where(has_shear, world_forces[..., 2], wrenches[..., 2])
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            centre[frames] = pressure_centre(wrenches, sole_height(recording))
        ankles = motion.positions[:, FOOT_ROWS, 2]
        ankle_height[frames] = ankles - ankles[:, ::-1]
        upright[frames] = motion.positions[:, 0, 2] - ankles.min(axis=1) > _UPRIGHT * leg
        travel[frames] = _travel(recording, frames, window)
    faulty = np.zeros((count, 2), bool) if faulty is None else faulty
    unused = faulty if missed is None else faulty | missed
    vertical[unused] = force_size[unused] = np.nan
    carried = np.zeros(count, np.float32) if carried is None else carried
    total = vertical.sum(axis=1, dtype=float) - GRAVITY * carried
    still = upright & (travel < QUIET_TRAVEL) & np.isfinite(total)
    quiet, standing_masses = _standing(total, still, window)
    return Survey(
        vertical, centre, ankle_height, upright, quiet, standing_masses, carried, force_size, faulty
    )


def _travel(recording: Recording, frames: slice, window: int) -> Array:
    """[m] that the segments move, weighted by mass, over the `window` frames around each frame."""
    first = max(frames.start - window, 0)
    positions = recording.poses(slice(first, frames.stop + window)).positions
    rows = np.arange(frames.start, frames.stop) - first
    before = positions[np.maximum(rows - window // 2, 0)]
    after = positions[np.minimum(rows + window // 2, len(positions) - 1)]
    return np.linalg.norm(after - before, axis=-1) @ MASS_SHARES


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
