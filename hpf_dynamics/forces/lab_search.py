"""Find the plates' lab in the suit's world, however far off it is and whichever way it faces."""

import dataclasses
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_dynamics.forces import plates
from hpf_dynamics.forces.channels import as_series
from hpf_dynamics.forces.fine_lab import Pose, sharpened
from hpf_dynamics.forces.missed_steps import missed_steps
from hpf_dynamics.forces.target import HEAVILY_LOADED, Target
from hpf_dynamics.forces.types import LabPose, TrialForces
from hpf_dynamics.misfit.bands import smoothed
from hpf_dynamics.misfit.errors import Gauge
from hpf_dynamics.misfit.lab import rough_lab
from hpf_dynamics.misfit.recorded import spread_track
from hpf_model.anatomy import FEET
from hpf_wearables.files.forces.channel import ForceChannel

_YAWS = 12  # that are tried, all round
_REFINED = 3  # of them
_OTHER_YAW = math.radians(25)  # from which two poses count as different
_BEARING = 0.4  # body weights
_BESIDE_THE_PLATES = 0.2  # share of the needed force that they lack
_SHORTEST = 0.2  # [s] in which the plates must bear the whole person
_IN_THE_AIR = 0.05  # body weights
_EXCERPT_GAP = 1.0  # [s]
_POOR = 0.4  # misfit, in body weights
_NO_FIT = 10.0  # the same
_NOISE = 0.005  # the same
_DISTINCT = 1.2  # ratio of the runner-up's misfit to the best
_GIVE_IT = "Give --lab-transform X,Y,Z,YAW. A few steps on the plates make a lab easy to find."


class _Fit(NamedTuple):
    pose: Pose
    misfit: float  # RMS, in body weights


class LabSearch:
    """The total centre of pressure places the lab, and the misfit chooses among yaws all round."""

    def __init__(self, upright_X_lab: Array, target: Target) -> None:
        recording = target.recording
        unmeasured = TrialForces(series={}, missed=np.zeros((len(recording), len(FEET)), bool))
        track = spread_track(recording, unmeasured, target.options.mass)
        self.track = dataclasses.replace(track, from_plates=True)
        self.feet = target.feet.at(track.time)
        self.upright_X_lab = upright_X_lab

    def roughly(self, channels: Sequence[ForceChannel]) -> tuple[tuple[float, ...], float]:
        """The best transform at first sight, and its misfit. `channels` are on our clock."""
        starts = _Readings(self, channels).starts()
        pose, misfit = starts[0] if starts else _Fit(Pose(0j, 0.0), _NO_FIT)
        return pose.transform, misfit

    def find(self, channels: Sequence[ForceChannel]) -> LabPose:
        readings = _Readings(self, channels)
        starts = readings.starts()
        if not starts or starts[0].misfit == _NO_FIT:
            raise InputError(
                "the lab cannot be found: the plates never bear the whole person for long enough",
                remedy=f"Check that they are of one trial, and --time-offset. {_GIVE_IT}",
            )
        fits = [readings.refined(start.pose) for start in starts[:_REFINED]]
        best = min(fits, key=_misfit)
        rival = min((one for one in fits + starts if _differ(one.pose, best.pose)), key=_misfit)
        found = LabPose(best.pose.transform, best.misfit, rival.pose.transform, rival.misfit)
        _require_clear(found)
        return found


class _Readings:
    """Each plate's wrench at the rows of a search's track, in the upright lab."""

    def __init__(self, search: LabSearch, channels: Sequence[ForceChannel]) -> None:
        self._track, self._feet = search.track, search.feet
        time, rate = self._track.time, self._track.rate
        excerpts = np.split(time, np.flatnonzero(np.diff(time) > _EXCERPT_GAP) + 1)
        self._links = [channel.link for channel in channels]
        in_lab = [
            np.concatenate([series.resample(excerpt, rate) for excerpt in excerpts])
            for series in map(as_series, channels)
        ]
        self._wrenches = np.array(in_lab) @ search.upright_X_lab.T
        total = self._wrenches.sum(axis=0)
        borne = smoothed(total[:, 2], rate)
        needed = smoothed(self._track.needed[:, 2], rate)
        loaded = (borne > HEAVILY_LOADED) & (needed > _BEARING)
        self._weight = float(np.median(borne[loaded] / needed[loaded])) if loaded.any() else np.nan
        total[needed - borne / self._weight > _BESIDE_THE_PLATES * np.maximum(needed, 1)] = np.nan
        self._total = total

    def starts(self) -> list[_Fit]:
        """From the best to the worst. None, if nothing shows where the lab is."""
        x, y, yaw = rough_lab(self._track, self._total)
        if math.isnan(yaw + self._weight):
            return []
        rough = Pose(complex(x, y), yaw)
        mean = np.nanmean(self._total, axis=0) @ plates.upright_to_suit(rough.transform).T
        pivot = complex(*plates.pressure_centre(mean, self._feet.floor))
        turns = np.linspace(0, math.tau, _YAWS, endpoint=False)
        return sorted((self._fit(rough.turned_about(pivot, turn)) for turn in turns), key=_misfit)

    def refined(self, pose: Pose) -> _Fit:
        return self._fit(sharpened(pose, self._gauge(pose).track))

    def _fit(self, pose: Pose) -> _Fit:
        squares = self._gauge(pose).errors ** 2
        counts = np.isfinite(squares).sum(axis=0)
        if counts.min() < _SHORTEST * self._track.rate:
            return _Fit(pose, _NO_FIT)
        return _Fit(pose, math.sqrt(np.sum(np.nansum(squares, axis=0) / counts)))

    def _gauge(self, pose: Pose) -> Gauge:
        wrenches = np.zeros_like(self._track.wrenches)
        in_suit = self._wrenches @ plates.upright_to_suit(pose.transform).T
        for link, plate in zip(self._links, in_suit, strict=True):
            owners, _ = plates.assign(plate, link, self._feet)
            wrenches += plate[:, None] * (owners[:, None] == range(len(FEET)))[..., None]
        loads = np.linalg.norm(wrenches[..., :3], axis=-1) / self._weight
        wrenches[missed_steps(loads, self._feet) & (self._feet.loads > _IN_THE_AIR)] = np.nan
        return Gauge(self._track.with_world_wrenches(wrenches))


def _misfit(fit: _Fit) -> float:
    return fit.misfit


def _differ(one: Pose, other: Pose) -> bool:
    return abs(math.remainder(one.yaw - other.yaw, math.tau)) > _OTHER_YAW


def _require_clear(found: LabPose) -> None:
    if not found.misfit < _POOR:
        raise InputError(
            "nowhere in the suit's world do the plates fit the motion",
            remedy="Check that they are of one trial, and add --time-offset auto.",
        )
    if found.runner_up_misfit < _DISTINCT * found.misfit + _NOISE:
        raise InputError(
            f"the lab transforms {LabPose.as_option(found.transform)} and "
            f"{LabPose.as_option(found.runner_up)} fit about equally well",
            remedy=_GIVE_IT,
        )
