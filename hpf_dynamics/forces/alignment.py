"""From force files to a wrench for each link, in its frame and on the motion's clock."""

import dataclasses
from collections.abc import Mapping, Sequence
from os import PathLike

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_dynamics.checks.finding import Finding
from hpf_dynamics.forces import clocks, declared_frame, plates
from hpf_dynamics.forces.channels import as_series, known_rows, read_channels
from hpf_dynamics.forces.measured_parts import with_measured_parts
from hpf_dynamics.forces.offset import find_offset
from hpf_dynamics.forces.tare import tared
from hpf_dynamics.forces.target import Target
from hpf_dynamics.forces.types import ForceOptions, TrialForces
from hpf_model.anatomy import FEET
from hpf_wearables import Recording, WrenchSeries
from hpf_wearables.files.forces.channel import ForceChannel

Paths = Sequence[str | PathLike[str]]


def read_forces(recording: Recording, *paths: str | PathLike[str]) -> dict[str, WrenchSeries]:
    """The measured wrenches that go with `recording`, by link. The files share its clock."""
    return dict(_from_files(Target(recording, ForceOptions()), paths).series)


def align_forces(
    recording: Recording, paths: Paths, recorded: Sequence[WrenchSeries], options: ForceOptions
) -> TrialForces:
    """The wrenches in `paths`, and for other links those that were `recorded` with the motion."""
    target = Target(recording, options)
    forces = _from_files(target, paths) if paths else _from_recorded(target, recorded)
    shoes = [] if forces.from_plates else list(forces.series)
    series = {one.link: one for one in recorded} | dict(forces.series)
    if not series:
        return forces
    for foot in FEET:
        if foot not in series:
            raise InputError(f"missing columns: there are forces, but none for {foot}")
    forces = with_measured_parts(dataclasses.replace(forces, series=series))
    forces = declared_frame.about_ankles(forces, shoes, target)
    return tared(forces, target) if options.tare else forces


def no_forces(recording: Recording) -> TrialForces:
    return TrialForces(series={}, missed=np.zeros((len(recording), len(FEET)), bool))


def _from_files(target: Target, paths: Paths) -> TrialForces:
    if not paths:
        return no_forces(target.recording)
    try:
        return _aligned(read_channels(paths, target.duration), target)
    except InputError as error:
        raise error.within(", ".join(map(str, paths))) from None


def _from_recorded(target: Target, recorded: Sequence[WrenchSeries]) -> TrialForces:
    """The feet's, if the options correct them. A hand's sensor has a clock and axes of its own."""
    feet = [one for one in recorded if one.link in FEET]
    if not feet or not target.options.corrects_shoes:
        return no_forces(target.recording)
    channels = [ForceChannel("", one.link, one.link, one.time, one.values) for one in feet]
    return _aligned(channels, target)


def _aligned(channels: list[ForceChannel], target: Target) -> TrialForces:
    from_shoe_table = not all(channel.in_lab for channel in channels)
    channels = declared_frame.stood_upright(channels, target.options)
    given = target.options.time_offset
    unix_start, doubts = clocks.from_unix(channels, target.recording, given)
    findings = [Finding("force_timing", doubt) for doubt in doubts]
    channels = clocks.shifted(channels, unix_start)
    suit_X_lab = plates.lab_to_suit(channels, target.options.lab_transform)
    if given == "auto":
        found = find_offset(channels, suit_X_lab, target)
        channels = clocks.shifted(channels, found.seconds)
    else:
        found = None
        channels = clocks.shifted(channels, given or 0.0)
    for channel in channels:
        clocks.require_overlap(channel, target.duration)
        series = as_series(channel)
        gaps = series.bridged_gaps(target.duration, target.options.filter, channel.name)
        findings += [Finding("force_gap", gap) for gap in gaps]
    forces = _on_feet(channels, suit_X_lab, target)
    return dataclasses.replace(
        forces, from_shoe_table=from_shoe_table, offset=found, findings=tuple(findings)
    )


def _on_feet(channels: list[ForceChannel], suit_X_lab: Array, target: Target) -> TrialForces:
    if all(channel.in_lab for channel in channels):
        return plates.on_feet(channels, suit_X_lab, target)
    if any(channel.in_lab for channel in channels):
        raise InputError("both plates and shoes are given", remedy="Choose one.")
    return dataclasses.replace(
        no_forces(target.recording),
        series=_shoes(channels, target),
        measured_parts={str(channel.link): channel.measures for channel in channels},
    )


def _shoes(channels: list[ForceChannel], target: Target) -> Mapping[str, WrenchSeries]:
    """Each shoe's one channel, or the sum of its two."""
    shoes = {}
    for foot in FEET:
        parts = [as_series(channel) for channel in channels if channel.link == foot]
        if len(parts) == 1:
            shoes[foot] = parts[0]
        elif parts:
            total = np.sum([target.at_frames(part) for part in parts], axis=0)
            shoes[foot] = known_rows(foot, target.recording.time, total)
    return shoes
