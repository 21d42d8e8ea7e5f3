"""Plateaus in a plate's force, which filtering onto the motion's frames has blurred."""

from collections.abc import Iterator

import numpy as np

from hpf_core.arrays import Array, Mask, true_runs
from hpf_dynamics.sensors.plateaus import NORMAL, Plateau, find_plateaus
from hpf_wearables.files.forces.channel import normal_wrenches

_DIGITS = 2  # of a newton, to which a filter keeps a constant
_BEARING = 150.0  # [N]
_SHORTEST_TOP = 0.12  # [s] for which a true peak is never level
_LEVEL = 0.003  # share of the force, within which it is level
_RINGING = 0.04  # share of a ceiling by which a filter passes it
_NEAR = 0.02  # share of a ceiling, within which a frame may hold clipped readings


def resampled_plateaus(time: Array, vertical: Array, quiet: Mask) -> list[Plateau]:
    """Of a foot's `vertical` force [N] in the world, which may well be level in `quiet` frames."""
    force = np.nan_to_num(vertical).astype(float)
    exact = find_plateaus(time, normal_wrenches(force.round(_DIGITS)))
    frozen = [plateau for plateau in exact if not plateau.is_ceiling]
    return [*_level_tops(time, force, quiet), *frozen]


def _level_tops(time: Array, force: Array, quiet: Mask) -> Iterator[Plateau]:
    """Stance by stance, since each may be on another plate."""
    fewest = max(round(_SHORTEST_TOP / np.median(np.diff(time))), 3)
    for stance in true_runs(force > _BEARING):
        own = force[stance]
        top = float(np.median(own[own > (1 - 2 * _RINGING) * own.max()]))
        is_level = (np.abs(own - top) < _LEVEL * top) & ~quiet[stance]
        near = own > (1 - _NEAR) * top
        is_long = any(run.stop - run.start >= fewest for run in true_runs(is_level))
        is_top = own.max() < (1 + _RINGING) * top and not (near[0] and near[-1])
        if is_long and is_top and is_level.sum() > near.sum() / 2:
            spans = [time[stance][[run.start, run.stop - 1]] for run in true_runs(near)]
            yield Plateau(NORMAL, round(top, -1), 0.0, np.array(spans), is_ceiling=True)
