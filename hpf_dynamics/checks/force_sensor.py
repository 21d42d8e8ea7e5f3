"""A foot's force sensor that is dead, frozen or clipped. It is judged before all other checks."""

from dataclasses import dataclass

import numpy as np

from hpf_core.arrays import GRAVITY, Array, Mask, true_runs
from hpf_dynamics.checks.finding import Finding, spans_as_text
from hpf_dynamics.estimator import DynamicsEstimator
from hpf_dynamics.forces.footfalls import FOOT_ROWS
from hpf_dynamics.forces.survey import Survey
from hpf_dynamics.forces.types import TrialForces
from hpf_dynamics.sensors.faults import (
    Fault,
    Loads,
    find_faults,
    moving_mean,
    unloaded_level,
    weight_from,
)
from hpf_dynamics.sensors.plateaus import Plateau, find_plateaus
from hpf_dynamics.sensors.resampled import resampled_plateaus
from hpf_kinematics import DynamicalIK
from hpf_model import human_model
from hpf_model.anatomy import FEET
from hpf_model.human import NOMINAL_MASS
from hpf_wearables import FilterParameters, Recording

_LIFTED = 0.06  # [m] above the other ankle
_LONGEST_SWING = 0.8  # [s]
_DIP_TIME = 0.4  # [s] over which the feet bear about the weight, in any gait
_DIP = 0.75  # share of the usual load
_RINGING = {"dead": 6, "frozen": 6, "clipped": 1}  # frames over which resampling spreads a fault
_FEWEST_FRAMES = 3


@dataclass(frozen=True, eq=False)
class FaultySensors:
    frames: Mask  # (frames, 2): where each foot's readings are of no use
    findings: list[Finding]
    causes: str  # for a refusal
    mass: float | None  # [kg], roughly, by the other readings


def check_sensors(
    recording: Recording, forces: TrialForces, survey: Survey, mass: float | None
) -> FaultySensors | None:
    """The motion's own forces take a whole estimate, so they are asked for only on suspicion."""
    measured = survey.force_size
    if len(recording) < _FEWEST_FRAMES or not np.nan_to_num(measured).any():
        return None
    plateaus = [_plateaus(side, recording, forces, survey) for side in range(len(FEET))]
    if not any(plateaus) and not _may_be_dead(survey, recording.rate):
        return None
    loads = Loads(recording.time, measured, _expected_loads(recording))
    faults = find_faults(loads, plateaus, mass * GRAVITY if mass else None)
    if not faults:
        return None
    frames = np.zeros(measured.shape, bool)
    for fault in faults:
        frames[:, fault.side] |= _widened(fault.frames, _RINGING[fault.kind])
    weight = weight_from(loads, frames)
    body = weight / GRAVITY - float(survey.carried.mean()) if weight else None
    causes = ", and ".join(dict.fromkeys(f"the {fault.describe()}" for fault in faults))
    return FaultySensors(frames, _findings(faults, recording.time), causes, body)


def _plateaus(
    side: int, recording: Recording, forces: TrialForces, survey: Survey
) -> list[Plateau]:
    series = forces.series[FEET[side]]
    found = find_plateaus(series.time, series.values)
    is_on_frames = len(series.time) <= len(recording) and series.time[-1] in recording.time
    if found or not is_on_frames:  # plates are, and so is a table in the world's axes
        return found
    return resampled_plateaus(recording.time, survey.vertical[:, side], survey.quiet)


def _may_be_dead(survey: Survey, rate: float) -> bool:
    """A foot that is not lifted reads nothing: for long, or while both bear too little."""
    measured = survey.force_size
    is_idle = (measured <= unloaded_level(measured)) & (survey.ankle_height < _LIFTED)
    longest_swing = min(_LONGEST_SWING * rate, len(measured) / 2)
    if any(run.stop - run.start > longest_swing for own in is_idle.T for run in true_runs(own)):
        return True
    total = measured.sum(axis=1)
    known = np.isfinite(total)
    if not known.any():
        return False
    borne = moving_mean(total[known], _DIP_TIME * rate)
    some_idle = (
        moving_mean(np.asarray(is_idle.any(axis=1))[known].astype(float), _DIP_TIME * rate) > 0
    )
    return bool((some_idle & (borne < _DIP * np.percentile(borne, 75))).any())


def _expected_loads(recording: Recording) -> Array:
    """(frames, 2) in body weights, and NaN where a seat or the like leaves them unknown."""
    model = human_model(recording.skeleton, NOMINAL_MASS)
    kinematics = DynamicalIK(model)
    dynamics = DynamicsEstimator(model)
    loads = []
    for motion in recording.blocks(FilterParameters()):
        states = kinematics.step_block(motion)
        predicted = dynamics.step_block(states, motion, {}, untracked=recording.untracked)
        loads.append(predicted.wrenches[:, FOOT_ROWS, 2] / (NOMINAL_MASS * GRAVITY))
    return np.concatenate(loads)


def _widened(frames: Mask, margin: int) -> Mask:
    wide = frames.copy()
    for run in true_runs(frames):
        wide[max(run.start - margin, 0) : run.stop + margin] = True
    return wide


def _findings(faults: list[Fault], time: Array) -> list[Finding]:
    frames_by_text: dict[tuple[str, str], Mask] = {}
    for fault in faults:
        text = fault.describe(), fault.remedy
        frames_by_text[text] = fault.frames | frames_by_text.get(text, False)
    return [
        Finding.during(
            "force_sensor",
            f"The {cause}, from {spans_as_text(time, frames)}. That foot's force is predicted "
            "there, and a load in the hands cannot be sensed: give it with --load. "
            f"Before the next trial, {remedy}.",
            time,
            frames,
        )
        for (cause, remedy), frames in frames_by_text.items()
    ]
