"""Force plates: from the lab's frame to the suit's, and from each plate to the foot on it."""

import math
from collections.abc import Sequence

import numpy as np
import scipy  # its parts are slow to import, and load on first use

from hpf_core import rotations
from hpf_core.arrays import Array, Indices, true_runs
from hpf_core.errors import InputError
from hpf_dynamics.forces.channels import as_series, known_rows
from hpf_dynamics.forces.footfalls import FOOT_ROWS, Footfalls
from hpf_dynamics.forces.missed_steps import missed_steps
from hpf_dynamics.forces.target import HEAVILY_LOADED, LOADED, Target
from hpf_dynamics.forces.types import TrialForces
from hpf_model.anatomy import FEET
from hpf_wearables import Recording
from hpf_wearables.files.forces.channel import ForceChannel
from hpf_wearables.recording import BLOCK_FRAMES

FARTHEST = 0.3  # [m] from the centre of pressure to the middle of its foot

_NO_FOOT = -1
_TOUCH_TIME = 0.03  # [s] before and after a contact, in which a foot presses lightly
# The rotation vectors that turn x, y and z into z.
_TURNS_UPRIGHT = math.pi / 2 * np.array([[0, -1, 0], [1, 0, 0], [0, 0, 0]])


def lab_to_suit(channels: Sequence[ForceChannel], transform: Sequence[float]) -> Array:
    """X in (f, m)_suit = X (f, m)_lab, each about its own origin.

    The lab is first stood upright: whichever axis bears the weight becomes z. `transform` is then
    its pose in the suit's world: x, y, z [m] and a yaw [degrees], or a quaternion xyzw.
    """
    summed_force = np.zeros(3)
    for channel in channels:
        if channel.in_lab:
            summed_force += channel.values[:][:, :3].sum(axis=0)
    upright_q_lab = rotations.exp(_TURNS_UPRIGHT[np.argmax(np.abs(summed_force))])
    return upright_to_suit(transform) @ np.kron(np.eye(2), rotations.to_matrix(upright_q_lab))


def upright_to_suit(transform: Sequence[float]) -> Array:
    """The same X, for a lab that has z up."""
    x, y, z, *turn = transform or (0.0, 0.0, 0.0, 0.0)
    if len(turn) == 1:
        suit_q_lab = rotations.exp([0, 0, math.radians(turn[0])])
    else:
        suit_q_lab = rotations.normalised(np.array(turn))
    suit_R_lab = rotations.to_matrix(suit_q_lab)
    moment_of_force = np.cross((x, y, z), suit_R_lab, axisb=0, axisc=0)
    return np.block([[suit_R_lab, np.zeros((3, 3))], [moment_of_force, suit_R_lab]])


def on_feet(channels: Sequence[ForceChannel], suit_X_lab: Array, target: Target) -> TrialForces:
    """Each plate's contacts as wrenches on the feet that made them."""
    recording = target.recording
    wrenches = np.zeros((len(recording), len(FEET), 6))
    for channel in channels:
        plate = target.at_frames(as_series(channel)) @ suit_X_lab.T
        owners, distances = assign(plate, channel.link, target.feet)
        _require_near(channel, plate, distances, recording.time)
        owners = _with_touches(owners, recording.rate)
        for side in range(len(FEET)):
            wrenches[:, side] += plate * (owners == side)[:, None]  # NaN stays NaN, on both feet
    loads = np.linalg.norm(wrenches[..., :3], axis=-1)
    if not (loads > LOADED).any():
        raise InputError("no plate bears a foot during the motion", remedy="Check --time-offset.")
    missed = missed_steps(loads / target.weight(loads.sum(axis=1)), target.feet)
    _move_to_foot_frames(wrenches, recording)
    series = {
        foot: known_rows(foot, recording.time, wrenches[:, side]) for side, foot in enumerate(FEET)
    }
    return TrialForces(series=series, missed=missed, from_plates=True)


def assign(wrenches: Array, link: str | None, feet: Footfalls) -> tuple[Indices, Array]:
    """For each frame the foot on a plate (0 left, 1 right, -1 none), and its distance [m].

    A whole contact goes to one foot: the one that stays nearest to the centre of pressure.
    """
    owners = np.full(len(wrenches), _NO_FOOT)
    distances = np.zeros(len(wrenches))
    vertical = _vertical(wrenches)
    for contact in true_runs(vertical > LOADED):
        centre = pressure_centre(wrenches[contact], feet.floor)
        apart = np.linalg.norm(feet.centres[contact] - centre[:, None], axis=-1)
        mean_apart = np.average(apart, axis=0, weights=vertical[contact])
        side = FEET.index(link) if link else int(np.argmin(mean_apart))
        owners[contact] = side
        distances[contact] = mean_apart[side]
    return owners, distances


def pressure_centre(wrenches: Array, height: float) -> Array:
    """(h fx - my, h fy + mx) / fz [m]: where wrenches act on the plane z = h of their own frame."""
    fx, fy, fz, mx, my, _ = np.moveaxis(wrenches, -1, 0)
    return np.stack([(height * fx - my) / fz, (height * fy + mx) / fz], axis=-1)


def _vertical(wrenches: Array) -> Array:
    return np.abs(np.nan_to_num(wrenches[:, 2]))


def _with_touches(owners: Indices, rate: float) -> Indices:
    """The light touch just before and after a contact belongs to the same foot."""
    is_free = owners == _NO_FOOT
    if is_free.all():
        return owners
    frames_away, (nearest,) = scipy.ndimage.distance_transform_edt(is_free, return_indices=True)
    return np.where(frames_away <= max(_TOUCH_TIME * rate, 1), owners[nearest], _NO_FOOT)


def _require_near(channel: ForceChannel, wrenches: Array, distances: Array, time: Array) -> None:
    far = (_vertical(wrenches) > HEAVILY_LOADED) & (distances > FARTHEST)
    if far.any():
        row = int(np.argmax(far))
        raise InputError(
            f"the centre of pressure is {distances[row]:.2f} m from the nearest foot",
            file=channel.file,
            place=f"{channel.name} at {time[row]:.2f} s",
            remedy="Give --lab-transform and --time-offset, either of which can be auto, and "
            "check that points are in metres.",
        )


def _move_to_foot_frames(wrenches: Array, recording: Recording) -> None:
    """From the world's axes and origin. In place, since a trial can be hours long."""
    for start in range(0, len(recording), BLOCK_FRAMES):
        frames = slice(start, start + BLOCK_FRAMES)
        motion = recording.poses(frames)
        wrenches[frames, :, 3:] -= np.cross(motion.positions[:, FOOT_ROWS], wrenches[frames, :, :3])
        foot_q_W = rotations.inverse(motion.orientations[:, FOOT_ROWS])
        wrenches[frames] = rotations.rotate_wrench(foot_q_W, wrenches[frames])
