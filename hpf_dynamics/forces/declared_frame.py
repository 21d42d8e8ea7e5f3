"""From the axes and the origin that a shoe table is declared to have, to the foot's own."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_dynamics.forces.channels import known_rows
from hpf_dynamics.forces.target import Target
from hpf_dynamics.forces.types import ForceOptions, Origin, TrialForces
from hpf_model import Skeleton
from hpf_model.anatomy import INDEX
from hpf_wearables import WrenchSeries
from hpf_wearables.files.forces.channel import WRENCH_PARTS, ForceChannel
from hpf_wearables.files.spool import Spool
from hpf_wearables.recording import BLOCK_FRAMES

_FORCE_PARTS = WRENCH_PARTS[:3]
# A quarter turn about x, for force and moment: y up becomes z up, and z to the right becomes -y.
_UPRIGHT_X_Y_UP = np.kron(np.eye(2), [[1, 0, 0], [0, 0, -1], [0, 1, 0]])


def stood_upright(channels: Sequence[ForceChannel], options: ForceOptions) -> list[ForceChannel]:
    """The shoes' channels with z up. Those about the world's origin are as good as plates."""
    return [channel if channel.in_lab else _upright(channel, options) for channel in channels]


def about_ankles(forces: TrialForces, feet: Sequence[str], target: Target) -> TrialForces:
    """The upright wrenches of `feet`, in each foot's axes and about its ankle."""
    options = target.options
    series = dict(forces.series)
    for foot in feet:
        parts = forces.measured_parts.get(foot, WRENCH_PARTS)
        if options.has_world_axes:
            _require_whole_vectors(parts, options)
            series[foot] = _in_foot_axes(series[foot], target)
        point = origin_in_foot(options.origin, foot, target.recording.skeleton)
        if point.any():
            ankle_X_point = np.eye(6)
            ankle_X_point[3:, :3] = np.cross(point, np.eye(3), axisb=0, axisc=0)
            ankle_X_point[~np.isin(WRENCH_PARTS, parts)] = 0.0  # what is not measured stays zero
            values = _mapped(ankle_X_point, series[foot].values)
            series[foot] = dataclasses.replace(series[foot], values=values)
    return dataclasses.replace(forces, series=series)


def origin_in_foot(origin: Origin, foot: str, skeleton: Skeleton) -> Array:
    """[m] from the ankle, in the foot's axes."""
    if not isinstance(origin, str):
        return np.array(origin)
    side = foot.removesuffix("Foot")
    heel = skeleton.landmarks[f"p{side}HeelFoot"]
    ball = skeleton.offset(f"{side}Toe")
    points = {
        "ankle": (0.0, 0.0, 0.0),
        "sole": (0.0, 0.0, heel[2]),
        "heel": (heel[0], 0.0, heel[2]),
        "midsole": (ball[0] / 2, 0.0, heel[2]),  # halfway from the ankle to the ball
    }
    return np.array(points[origin])


def _upright(channel: ForceChannel, options: ForceOptions) -> ForceChannel:
    if options.has_y_up:
        _require_whole_vectors(channel.measures, options)
        channel = dataclasses.replace(channel, values=_mapped(_UPRIGHT_X_Y_UP, channel.values))
    if options.origin != "world":
        return channel
    if channel.measures != WRENCH_PARTS:
        raise InputError("--force-origin world needs all three forces and all three moments")
    return dataclasses.replace(channel, in_lab=True)


def _require_whole_vectors(parts: tuple[str, ...], options: ForceOptions) -> None:
    if parts not in (_FORCE_PARTS, WRENCH_PARTS):
        raise InputError(
            f"only {', '.join(parts)} are measured, which cannot be turned into the foot's axes",
            place=f"--force-axes {options.axes}",
            remedy="Leave the option out: an insole's fz is normal to its sole.",
        )


def _mapped(matrix: Array, values: Spool | Array) -> Spool:
    mapped = Spool((6,))
    for start in range(0, len(values), BLOCK_FRAMES):
        mapped.append(values[start : start + BLOCK_FRAMES] @ matrix.T)
    return mapped


def _in_foot_axes(series: WrenchSeries, target: Target) -> WrenchSeries:
    recording = target.recording
    wrenches = target.at_frames(series)
    for start in range(0, len(recording), BLOCK_FRAMES):
        frames = slice(start, start + BLOCK_FRAMES)
        W_q_foot = recording.poses(frames).orientations[:, INDEX[series.link]]
        wrenches[frames] = rotations.rotate_wrench(rotations.inverse(W_q_foot), wrenches[frames])
    return known_rows(series.link, recording.time, wrenches)
