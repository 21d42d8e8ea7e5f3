"""The playback of an estimate: the body, each joint's effort, and the forces on feet and hands."""

import numpy as np

from hpf.report.encoding import css_colour
from hpf.report.playback import STRAIN_COLOURS, Arrow, Figure, Key, Playback, Sphere
from hpf.report.reduction import Envelopes, Snapshots
from hpf.trial.blocks import DynamicsBlock
from hpf_dynamics.effort import EFFORT_RANGES, ESTIMATED_COLOUR, FORCE_SCALES, MEASURED_COLOUR
from hpf_kinematics.types import KinematicsBlock
from hpf_model.anatomy import CONTACT_LINKS, JOINTS, SEGMENTS
from hpf_model.model import Model

_FOOT_SCALE, _HAND_SCALE = FORCE_SCALES["LeftFoot"], FORCE_SCALES["LeftHand"]
# The two forces nearly coincide, so the measured one is wider and lies behind. Widths in [m].
_FORCE_STYLES = {
    "measured": (css_colour(MEASURED_COLOUR), 0.036),
    "estimated": (css_colour(ESTIMATED_COLOUR), 0.012),
}
_SPHERE_JOINTS = [JOINTS.index(joint) for joint in EFFORT_RANGES]
_RED_EFFORTS = np.array(list(EFFORT_RANGES.values()))


class EstimatePlayback:
    """Collects frames, and then builds their playback."""

    def __init__(self, model: Model, frames: int) -> None:
        self._model = model
        self._frames = Snapshots(frames)
        self._peaks = Envelopes(frames, stride=self._frames.stride)

    def add(self, kinematics: KinematicsBlock, dynamics: DynamicsBlock | None) -> None:
        frames = {
            "time": kinematics.time,
            "position": kinematics.base_position,
            "orientation": kinematics.base_orientation,
            "joints": kinematics.joint_positions,
        }
        peaks = {"time": kinematics.time}
        if dynamics is not None:
            frames["measured"] = dynamics.measured_wrenches[..., :3]
            frames["estimated"] = dynamics.wrenches[..., :3]
            peaks["strain"] = dynamics.efforts[:, _SPHERE_JOINTS] / _RED_EFFORTS
        self._frames.add(frames)
        self._peaks.add(peaks)

    def build(self) -> Playback:
        frames = self._frames
        motion = (self._model, frames["position"], frames["orientation"], frames["joints"])
        thinned = frames.stride > 1
        note = f"One frame in {frames.stride} is shown. " if thinned else ""
        if "strain" not in self._peaks:
            return Playback(frames["time"], [Figure(*motion)], note=note)
        arrows = {source: self._arrows(source) for source in _FORCE_STYLES}
        figure = Figure(*motion, self._spheres(), [*arrows["measured"], *arrows["estimated"]])
        legend = [Key("Effort, low to high", STRAIN_COLOURS)] + [
            Key(f"{source.capitalize()} force", [colour])
            for source, (colour, _) in _FORCE_STYLES.items()
            if arrows[source]
        ]
        if thinned:
            note += "Spheres show the peak until the next. "
        return Playback(frames["time"], [figure], legend=legend, note=note + _scales())

    def _spheres(self) -> list[Sphere]:
        strains = self._peaks.highest("strain").T
        return [
            Sphere(SEGMENTS[joint + 1], strain)
            for joint, strain in zip(_SPHERE_JOINTS, strains, strict=True)
        ]

    def _arrows(self, source: str) -> list[Arrow]:
        return [
            Arrow(link, force / FORCE_SCALES[link], *_FORCE_STYLES[source])
            for link, force in zip(CONTACT_LINKS, self._frames[source].swapaxes(0, 1), strict=True)
            if np.isfinite(force).any()
        ]


def _scales() -> str:
    reds = ", ".join(
        f"{joint.removeprefix('jRight').lower().replace('jl5s1', 'L5/S1')} {effort:g}"
        for joint, effort in EFFORT_RANGES.items()
        if "Left" not in joint
    )
    return (
        f"Full red, in N m: {reds}. "
        f"A metre of arrow is {_FOOT_SCALE:g} N at a foot and {_HAND_SCALE:g} N at a hand."
    )
