"""Force plates: from the lab's frame to the suit's, and from each plate to the foot on it."""

import itertools
import math
from collections.abc import Sequence

import numpy as np
import scipy  # its parts are slow to import, and load on first use

from hpf_core import rotations
from hpf_core.arrays import Array, Indices, Mask, true_runs
from hpf_core.errors import InputError
from hpf_dynamics.forces.footfalls import Footfalls
from hpf_model.anatomy import FEET
from hpf_wearables.files.forces.channel import ForceChannel

LOADED = 30.0  # [N]
FARTHEST = 0.3  # [m] from the centre of pressure to the middle of its foot

_MISSED = 0.3  # share of a stance's predicted load that the plates lack


def lab_to_suit(channels: Sequence[ForceChannel], transform: Sequence[float]) -> Array:
    """X in (f, m)_suit = X (f, m)_lab, each about its own origin.

    The lab is first stood upright: whichever axis bears the weight becomes z. `transform` is then
    its pose in the suit's world: x, y, z [m] and a yaw [degrees], or a quaternion xyzw.
    """
    weight = sum(np.sum(c.values[:][:, :3], axis=0) for c in channels) + np.zeros(3)
    upright = math.pi / 2 * np.array([[0, -1, 0], [1, 0, 0], [0, 0, 0]])
    turn = rotations.exp(upright[int(np.argmax(np.abs(weight)))])
    x, y, z, *rest = transform or (0.0, 0.0, 0.0, 0.0)
    pose = np.array(rest) if len(rest) == 4 else rotations.exp([0, 0, math.radians(rest[0])])
    S_R_L = rotations.to_matrix(rotations.compose(rotations.normalised(pose), turn))
    matrix = np.kron(np.eye(2), S_R_L)
    matrix[3:, :3] = np.cross((x, y, z), S_R_L, axisb=0, axisc=0)
    return matrix


def assign(
    wrenches: Array, link: str | None, feet: Footfalls, floor: float
) -> tuple[Indices, Array]:
    """For each frame the foot on a plate (0 left, 1 right, -1 none), and its distance [m].

    A whole contact goes to one foot: the one that stays nearest to the centre of pressure.
    """
    owners, distances = np.full(len(wrenches), -1), np.zeros(len(wrenches))
    vertical = np.abs(np.nan_to_num(wrenches[:, 2]))
    for run in true_runs(vertical > LOADED):
        fx, fy, fz, mx, my, _ = wrenches[run].T
        centre = np.column_stack([floor * fx - my, mx + floor * fy]) / fz[:, None]
        apart = np.linalg.norm(feet.centres[run] - centre[:, None], axis=-1)
        mean = np.average(apart, axis=0, weights=vertical[run])
        owners[run] = foot = FEET.index(link) if link else int(np.argmin(mean))
        distances[run] = mean[foot]
    return owners, distances


def with_edges(owners: Indices, rate: float) -> Indices:
    """The light touch just before and after a contact belongs to the same foot."""
    if (owners < 0).all():
        return owners
    steps, (nearest,) = scipy.ndimage.distance_transform_edt(owners < 0, return_indices=True)
    return np.where(steps <= max(0.03 * rate, 1), owners[nearest], -1)


def check_distance(channel: ForceChannel, wrenches: Array, distances: Array, time: Array) -> None:
    heavy = np.abs(np.nan_to_num(wrenches[:, 2])) > 5 * LOADED
    if (far := heavy & (distances > FARTHEST)).any():
        row = int(np.argmax(far))
        raise InputError(
            f"the centre of pressure is {distances[row]:.2f} m from the nearest foot",
            file=channel.file,
            place=f"{channel.name} at {time[row]:.2f} s",
            remedy="Give --lab-transform and --time-offset, and check that points are in metres.",
        )


def missed_steps(loads: Array, feet: Footfalls) -> Mask:
    """(frames, 2): where a foot stood beside the plates, or partly so. `loads` are in body weights.

    Such a stance is marked from the middle of the swing before to the middle of the swing after.
    """
    missed = np.zeros(loads.shape, bool)
    known = np.isfinite(loads).all(axis=1)
    lacking = np.where(known, feet.loads.sum(axis=1) - loads.sum(axis=1), 0.0)
    for foot in range(2):
        expected, measured = feet.loads[:, foot] * known, np.nan_to_num(loads[:, foot])
        stances = true_runs((expected > 0.1) | (measured > 0.1))
        edges = [
            0,
            *((a.stop + b.start) // 2 for a, b in itertools.pairwise(stances)),
            None,
        ]
        for stance, start, stop in zip(stances, edges, edges[1:], strict=False):
            # What this foot lacks, unless the other has it.
            lack = np.minimum(expected - measured, lacking)[stance].clip(min=0).sum()
            if expected[stance].max() > 0.35 and lack > _MISSED * expected[stance].sum():
                missed[start:stop, foot] = True
    return missed
