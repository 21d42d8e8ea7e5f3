"""Tell which parts a partial suit leaves untracked. MVN freezes their joints."""

import itertools

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_dynamics.checks.finding import Finding
from hpf_dynamics.partial.unknown import has_known_joints, legs_unknown, unknown_segments
from hpf_model.anatomy import INDEX, PARENTS, SEGMENTS, SIDES
from hpf_model.body_parts import ARMS, HEAD, LEGS, TRUNK, UPPER_BODY, beyond
from hpf_wearables.recording import BLOCK_FRAMES, Recording

# How far a joint has turned since the first frame [rad].
_FROZEN = 1e-4  # a tracked joint jitters by far more
_MOVED = 2e-3
_SPINE_MOVED = 5e-4  # the upper spine takes a small share of any bend
# Without a sternum MVN bends the spine a little with the hips: up to 0.07 rad in all, in walking.
_TRUNK_TURNED = 0.12

_ENOUGH_FRAMES = 20_000  # to look at, spread over a recording
_PELVIS, _CHEST = INDEX["Pelvis"], INDEX["T8"]
# Each segment is watched against its parent. A last row has the chest against the pelvis.
_WATCHED = np.append(np.arange(len(SEGMENTS)), _CHEST)
_AGAINST = np.append(np.maximum(PARENTS, 0), _PELVIS)
_CHEST_ON_PELVIS = -1
_SPINE_ROWS = [INDEX[name] for name in TRUNK]
_SIDEWAYS_AND_FORWARDS = slice(0, 2)

_LEGS = [beyond(f"{side}UpperLeg") for side in SIDES]
# What a configuration may leave out above the trunk.
_UPPER_PARTS = [
    HEAD,
    *(beyond(side + first) for side in SIDES for first in ("Shoulder", "Hand")),
]


class SuitWatch:
    """A part is untracked if its joints have never moved, in a body that otherwise has.

    Optical models and simulations lock joints too, and their torques hold. So a frozen head, arm
    or hand counts only under a spine like MVN's, whose every joint bends both ways.
    """

    def __init__(self) -> None:
        self._first: Array | None = None
        self._turns = np.zeros((len(_WATCHED), 3))  # [rad], the most about each axis
        self.untracked: frozenset[str] = frozenset()
        self.settled = False  # every part has moved, so later frames change nothing

    def add(self, orientations: Array) -> None:
        """The segments' orientations, for one frame or many."""
        if self.settled:
            return
        frames = orientations.reshape(-1, len(SEGMENTS), 4)
        joints = rotations.compose(rotations.inverse(frames[:, _AGAINST]), frames[:, _WATCHED])
        joints[:, _PELVIS] = frames[:, _PELVIS]
        if self._first is None:
            self._first = joints[0]
        turns = np.abs(rotations.difference(joints, self._first)).max(axis=0)
        if np.any(turns > self._turns):
            self._turns = np.maximum(self._turns, turns)
            self._judge()

    def restart(self) -> None:
        """The next frame does not continue the last, as after a calibration."""
        self._first = None

    def _judge(self) -> None:
        turns = dict(zip(SEGMENTS, self._turns.max(axis=1).tolist(), strict=False))
        frozen = {name for name, turn in turns.items() if turn < _FROZEN}
        self.settled = not any(part <= frozen for part in (*_LEGS, *_UPPER_PARTS))
        self.untracked = _untracked_legs(turns, frozen) | self._untracked_above(turns, frozen)

    def _untracked_above(self, turns: dict[str, float], frozen: set[str]) -> frozenset[str]:
        is_suit = self._turns[_SPINE_ROWS, _SIDEWAYS_AND_FORWARDS].min() > _SPINE_MOVED
        if not is_suit or turns["Pelvis"] < _MOVED:
            return frozenset()
        trunk_follows_pelvis = self._turns[_CHEST_ON_PELVIS].max() < _TRUNK_TURNED
        if frozen >= HEAD | ARMS and not frozen >= LEGS and trunk_follows_pelvis:
            return UPPER_BODY
        return frozenset().union(*(part for part in _UPPER_PARTS if part <= frozen))


def _untracked_legs(turns: dict[str, float], frozen: set[str]) -> frozenset[str]:
    """Legs under a pelvis that never turns are standing still, as in a simulated trial."""
    if frozen >= LEGS:
        others_moved = max(turns[name] for name in UPPER_BODY) > _MOVED
        return LEGS if others_moved and "Pelvis" not in frozen else frozenset()
    if turns["Pelvis"] < _MOVED:
        return frozenset()
    return frozenset().union(*(leg for leg in _LEGS if leg <= frozen))


def find_untracked(recording: Recording) -> frozenset[str]:
    """What the recording declares, and what its motion shows."""
    watch = SuitWatch()
    stride = 1 + len(recording) // _ENOUGH_FRAMES
    edges = sorted({*range(0, len(recording), BLOCK_FRAMES), *recording.breaks, len(recording)})
    for start, stop in itertools.pairwise(edges):
        if start in recording.breaks:
            watch.restart()
        watch.add(recording.poses(slice(start, stop)).orientations[::stride])
        if watch.settled:
            break
    return joined(recording.untracked, watch.untracked)


def joined(declared: frozenset[str], watched: frozenset[str]) -> frozenset[str]:
    """A suit that is declared to have a sternum has one, however little the trunk turns."""
    return declared | (watched - TRUNK if declared else watched)


def not_tracked(untracked: frozenset[str], *, present: bool = False) -> str:
    """As in "the head and the left arm were not tracked"."""
    parts = [name for name, part in (("trunk", TRUNK), ("head", HEAD)) if part & untracked]
    for limb, first, last in (("arm", "Shoulder", "Hand"), ("leg", "UpperLeg", "Foot")):
        lacking = {side: beyond(side + first) & untracked for side in reversed(SIDES)}
        only_ends = [side for side, gone in lacking.items() if gone and gone <= beyond(side + last)]
        whole = [side for side, gone in lacking.items() if gone and side not in only_ends]
        parts += _sided(limb, whole) + _sided(last.lower(), only_ends)
    *others, final = (f"the {part}" for part in parts or ["whole body"])
    subject = f"{', '.join(others)} and {final}" if others else final
    is_plural = bool(others) or final.endswith(("s", "feet"))
    one, several = ("is", "are") if present else ("was", "were")
    return f"{subject} {several if is_plural else one} not tracked"


def _sided(part: str, sides: list[str]) -> list[str]:
    if len(sides) == len(SIDES):
        return ["feet" if part == "foot" else f"{part}s"]
    return [f"{side.lower()} {part}" for side in sides]


def check_suit(untracked: frozenset[str], *, has_mass: bool) -> list[Finding]:
    """What is missing from the results of a suit that lacks `untracked`."""
    if not untracked:
        return []
    lack = not_tracked(untracked)
    lack = lack[0].upper() + lack[1:]
    unknown = unknown_segments(untracked)
    if not has_known_joints(untracked):
        return [Finding("untracked", f"{lack}, so there are no torques.")]
    if not has_mass:
        remedy = ", so give --mass" if legs_unknown(untracked) else ""
        return [Finding("untracked", f"There are no torques. {lack}{remedy}.")]
    sentences = [f"{lack}, so the torques there are empty and the angles are not measured."]
    if untracked >= LEGS:
        sentences.append("There are no ground forces.")
    elif legs_unknown(untracked):
        sentences.append("It takes both legs to know the ground forces, or either leg's torques.")
    if unknown & TRUNK:
        sentences.append(
            "The legs' torques take the trunk to lean forwards with the pelvis, and otherwise to "
            "stay upright. With measured forces they hardly depend on that."
        )
    elif unknown & {"LeftUpperArm", "RightUpperArm"}:
        sentences.append("The trunk's torques take an untracked arm to hang down.")
    return [Finding("untracked", " ".join(sentences))]
