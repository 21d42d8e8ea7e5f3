"""From force files to a wrench for each link, in its frame and on the motion's clock."""

import dataclasses
import functools
from collections.abc import Sequence
from dataclasses import dataclass, field
from os import PathLike
from typing import Literal

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import GRAVITY, Array, Mask
from hpf_core.errors import InputError
from hpf_dynamics.forces import clocks, plates, tare
from hpf_dynamics.forces.footfalls import FOOT_ROWS, Footfalls, footfalls
from hpf_dynamics.forces.offset import GRID_RATE, Offset, Track, find_offset
from hpf_dynamics.forces.survey import survey
from hpf_model.anatomy import FEET
from hpf_wearables import FilterParameters, Recording, WrenchSeries
from hpf_wearables.files.forces import read_force_file
from hpf_wearables.files.forces.channel import ForceChannel
from hpf_wearables.recording import BLOCK_FRAMES


@dataclass(frozen=True, kw_only=True)
class ForceOptions:
    time_offset: float | Literal["auto"] | None = None  # the forces' time at the first frame
    lab_transform: tuple[float, ...] = ()
    tare: Literal["swing", "standing"] | None = None
    mass: float | None = None
    filter: FilterParameters = field(default_factory=FilterParameters)


class TrialForces:
    """The wrenches of one trial, and what was found on the way to them."""

    def __init__(self, recording: Recording, options: ForceOptions | None = None) -> None:
        self.series: dict[str, WrenchSeries] = {}
        self.missed: Mask = np.zeros((len(recording), 2), bool)  # a foot beside the plates
        self.offset: Offset | None = None
        self.biases: dict[str, list[float]] = {}
        self.warnings: list[str] = []
        self._recording, self._options = recording, options or ForceOptions()

    def read(self, paths: Sequence[str | PathLike[str]]) -> "TrialForces":
        duration = self._recording.time[-1]
        channels = [clocks.in_seconds(c, duration) for path in paths for c in read_force_file(path)]
        if channels:
            try:
                self._place(self._on_our_clock(_without_doubles(channels)))
            except InputError as error:
                raise error.within(", ".join(map(str, paths))) from None
        return self

    def tare(self) -> None:
        recording, options = self._recording, self._options
        wrenches = {foot: self._at_frames(self.series[foot]) for foot in FEET}
        if options.tare == "swing":
            biases = tare.swing_biases(wrenches, self._feet, recording.rate)
        else:
            quiet = survey(recording, self.series, options.filter).quiet
            biases = tare.standing_biases(wrenches, recording, quiet)
        for foot, bias in biases.items():
            self.series[foot] = dataclasses.replace(self.series[foot], bias=bias)
            self.biases[foot] = bias.tolist()

    @functools.cached_property
    def _feet(self) -> Footfalls:
        return footfalls(self._recording)

    @functools.cached_property
    def _floor(self) -> float:
        """[m] in the suit's world."""
        ankles = self._recording.poses(slice(BLOCK_FRAMES)).positions[:, FOOT_ROWS, 2]
        return float(
            np.median(ankles.min(axis=1)) + self._recording.skeleton.landmarks["pLeftHeelFoot"][2]
        )

    def _on_our_clock(self, channels: list[ForceChannel]) -> list[ForceChannel]:
        given = self._options.time_offset
        offset = None if given == "auto" else given
        shift, warnings = clocks.from_unix(
            channels, self._recording, offset=offset, auto=given == "auto"
        )
        self.warnings += warnings
        channels = [dataclasses.replace(c, time=c.time - shift) for c in channels]
        self._lab = plates.lab_to_suit(
            [c for c in channels if c.in_lab], self._options.lab_transform
        )
        if given == "auto":
            self.offset = self._find_offset(channels)
            offset = self.offset.seconds
        return [dataclasses.replace(c, time=c.time - (offset or 0.0)) for c in channels]

    def _find_offset(self, channels: list[ForceChannel]) -> Offset:
        start, stop = min(c.time[0] for c in channels), max(c.time[-1] for c in channels)
        if stop - start > 86_400:
            raise InputError("the forces span more than a day", place="column time")
        grid, tracks = np.arange(start, stop, 1 / GRID_RATE), []
        for channel in channels:
            wrenches = _series(channel).resample(grid, GRID_RATE)
            wrenches = wrenches @ self._lab.T if channel.in_lab else wrenches
            tracks.append(Track(channel.link, channel.in_lab, wrenches))
        total = np.linalg.norm([track.wrenches[:, :3] for track in tracks], axis=2).sum(axis=0)
        return find_offset(grid, tracks, self._feet, self._weight(total), self._floor)

    def _weight(self, total: Array) -> float:
        """[N], roughly, where the mass is not given."""
        if self._options.mass:
            return self._options.mass * GRAVITY
        loaded = total[total > 5 * plates.LOADED]
        return float(np.median(loaded)) if len(loaded) else 1.0

    def _place(self, channels: list[ForceChannel]) -> None:
        time, end = self._recording.time, self._recording.time[-1]
        for channel in channels:
            if channel.time[0] > end or channel.time[-1] < 0:
                raise InputError(
                    f"the forces, from {channel.time[0]:.12g} to {channel.time[-1]:.12g} s, do not "
                    f"overlap the motion, from 0 to {end:g} s",
                    file=channel.file,
                    place="column time",
                    remedy="Give --time-offset: their time at the motion's first frame, or auto.",
                )
            self.warnings += _series(channel).bridged_gaps(end, self._options.filter, channel.name)
        if any(channel.in_lab for channel in channels):
            if not all(channel.in_lab for channel in channels):
                raise InputError("both plates and shoes are given", remedy="Choose one.")
            self._place_plates(channels)
            return
        for foot in {channel.link or "" for channel in channels}:
            own = [_series(channel) for channel in channels if channel.link == foot]
            summed = len(own) > 1 and _known_rows(
                foot, time, np.sum(list(map(self._at_frames, own)), 0)
            )
            self.series[foot] = summed or own[0]

    def _place_plates(self, channels: list[ForceChannel]) -> None:
        recording = self._recording
        on_feet = np.zeros((len(recording), 2, 6))
        for channel in channels:
            wrenches = self._at_frames(_series(channel)) @ self._lab.T
            owners, distances = plates.assign(wrenches, channel.link, self._feet, self._floor)
            plates.check_distance(channel, wrenches, distances, recording.time)
            owners = plates.with_edges(owners, recording.rate)
            on_feet += wrenches[:, None] * (owners[:, None] == [0, 1])[..., None]
        loads = np.linalg.norm(on_feet[..., :3], axis=-1)
        if not (loads > plates.LOADED).any():
            raise InputError(
                "no plate bears a foot during the motion", remedy="Check --time-offset."
            )
        self.missed = plates.missed_steps(loads / self._weight(loads.sum(axis=1)), self._feet)
        for start in range(0, len(recording), BLOCK_FRAMES):
            frames = slice(start, start + BLOCK_FRAMES)
            motion, block = recording.poses(frames), on_feet[frames]
            block[..., 3:] -= np.cross(motion.positions[:, FOOT_ROWS], block[..., :3])
            foot_q_W = rotations.inverse(motion.orientations[:, FOOT_ROWS])
            block[:] = rotations.rotate_wrench(foot_q_W, block)
        for side, foot in enumerate(FEET):
            self.series[foot] = _known_rows(foot, recording.time, on_feet[:, side])

    def _at_frames(self, series: WrenchSeries) -> Array:
        return series.resample(self._recording.time, self._recording.rate, self._options.filter)


def read_forces(recording: Recording, *paths: str | PathLike[str]) -> dict[str, WrenchSeries]:
    """The measured wrenches that go with `recording`, by link. The files share its clock."""
    return TrialForces(recording).read(paths).series


def _series(channel: ForceChannel) -> WrenchSeries:
    return WrenchSeries(channel.link or channel.name, channel.time, channel.values)


def _known_rows(link: str, time: Array, wrenches: Array) -> WrenchSeries:
    known = np.isfinite(wrenches).all(axis=1)
    if not known.any():
        raise InputError(f"the sensors of {link} have no time in common with the motion")
    return WrenchSeries(link, time[known], wrenches[known])


def _without_doubles(channels: list[ForceChannel]) -> list[ForceChannel]:
    """A shoe is its total, or its front and rear, which are the better calibrated."""
    kept = [channel for channel in channels if channel.in_lab]
    for twice in {
        c.file for c in kept if sum((o.file, o.name) == (c.file, c.name) for o in kept) > 1
    }:
        raise InputError("it is given twice", file=twice)
    for foot in FEET:
        own = [channel for channel in channels if channel.link == foot and not channel.in_lab]
        parts = [channel.part for channel in own]
        if len(set(parts)) < len(parts):
            raise InputError(f"an earlier --forces file has {foot} too", file=own[-1].file)
        halves = [channel for channel in own if channel.part != "total"]
        if len(halves) == 1 and len(own) == 1:
            raise InputError(
                f"this is only the {parts[0]} of {foot}", file=own[0].file, remedy="Give both."
            )
        kept += halves if len(halves) == 2 else [c for c in own if c.part == "total"]
    return kept
