"""Spells in which more than the feet bear weight."""

import numpy as np

from hpf_core.arrays import Array, Indices, Mask, true_runs
from hpf_dynamics.checks.finding import Finding, spans_as_text
from hpf_dynamics.ground.supports.kinds import FEET_ALONE, UNWEIGHED, in_words
from hpf_dynamics.ground.supports.unknown import unknowns
from hpf_model.anatomy import INDEX

_MOST_FINDINGS = 5  # of one kind; more spells than that make one finding
# What a message names, and the segments that their joints carry.
_UPPER_PARTS = {"the back": "L5", "the arms": "LeftUpperArm"}
_LEG_JOINTS = {"hip": "UpperLeg", "knee": "LowerLeg", "ankle": "Foot"}
_WEIGHED = "A load in the hands cannot be sensed meanwhile: give it with --load."
_UNWEIGHED = "The feet are not the only support, and the motion cannot say what they bear."


def describe(support: int) -> str:
    """As in "the person sits, so there are no torques for the hips"."""
    return f"the person {in_words(support)}, so there are no torques{_for_what(support)}"


class SupportLog:
    """Takes each frame's kind of support, block by block. It is NaN without an estimate."""

    def __init__(self, recording_time: Array) -> None:
        self._time = recording_time
        self._kinds = np.zeros(len(recording_time), np.uint8)
        self._frames_added = 0

    def add(self, supports: Array) -> None:
        block = slice(self._frames_added, self._frames_added + len(supports))
        self._kinds[block] = np.nan_to_num(supports)
        self._frames_added = block.stop

    def findings(self) -> list[Finding]:
        return _findings(self._time, self._kinds.astype(int))


def _findings(time: Array, supports: Indices) -> list[Finding]:
    frames_by_text: dict[str, Mask] = {}
    for support in np.unique(supports[supports > FEET_ALONE]).tolist():
        text = f"{describe(support)}. {_UNWEIGHED if support & UNWEIGHED else _WEIGHED}"
        frames_by_text[text] = (supports == support) | frames_by_text.get(text, False)
    findings = [
        Finding.during("other_support", f"From {spans_as_text(time, spell)} {text}", time, spell)
        for text, frames in frames_by_text.items()
        for spell in _spells(frames)
    ]
    return sorted(findings, key=lambda finding: finding.start_s or 0.0)


def _spells(frames: Mask) -> list[Mask]:
    runs = true_runs(frames)
    if len(runs) > _MOST_FINDINGS:
        return [frames]
    rows = np.arange(len(frames))
    return [(rows >= run.start) & (rows < run.stop) for run in runs]


def _for_what(support: int) -> str:
    joints, _ = unknowns(support)
    if joints[1:].all():
        return ""
    parts = [name for name, segment in _UPPER_PARTS.items() if joints[INDEX[segment]]]
    *others, last = parts + (["the legs"] if support & UNWEIGHED else _leg_joints(joints))
    return f" for {', '.join(others)} or {last}" if others else f" for {last}"


def _leg_joints(joints: Mask) -> list[str]:
    names = []
    for joint, segment in _LEG_JOINTS.items():
        sides = [side for side in ("Left", "Right") if joints[INDEX[side + segment]]]
        if sides:
            names.append(f"the {joint}s" if len(sides) > 1 else f"the {sides[0].lower()} {joint}")
    return names
