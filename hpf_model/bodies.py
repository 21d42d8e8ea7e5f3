"""Where a person's mass sits: by de Leva's tables, or in the thesis's uniform solids."""

from dataclasses import replace
from typing import Literal, get_args

import numpy as np

from hpf_core.errors import InputError
from hpf_model import de_leva
from hpf_model.anatomy import ANATOMY, SEGMENTS, SIDES
from hpf_model.de_leva import Sex
from hpf_model.segment_solids import SegmentMass, bone, bone_length, segment_solid
from hpf_model.skeleton import Skeleton
from hpf_model.trunk import trunk_masses

Body = Literal["de-leva", "thesis"]
Masses = dict[str, SegmentMass]  # of each of SEGMENTS, in their order

DEFAULT_BODY: Body = "de-leva"

_ARM = ("UpperArm", "ForeArm", "Hand")
_LEG = ("UpperLeg", "LowerLeg")
# The tables are of bare feet, and a person in a suit wears shoes: about 0.3 kg each at 75 kg.
_SHOE_SHARE = 0.004
# The tables count the shoulder girdle with the chest. Each side takes this much of T8.
_GIRDLE_SHARE = 0.2


def body_masses(skeleton: Skeleton, body: Body = DEFAULT_BODY, sex: Sex | None = None) -> Masses:
    """The shares sum to one. The thesis's body is the same for both sexes."""
    _check_body(body, sex)
    solids = _thesis_masses(skeleton)
    return solids if body == "thesis" else _de_leva_masses(skeleton, sex, solids)


def unused_choice(body: Body | None, sex: Sex | None, *, has_model: bool) -> str | None:
    """A warning, if the user's `body` or `sex` has no effect."""
    if has_model and (body or sex):
        return (
            "--sex and --body have no effect: a model that is given, or stored in a bag, keeps "
            "its own masses. `hpf model` writes another."
        )
    if body == "thesis" and sex:
        return "--sex has no effect: the thesis's body is the same for both."
    return None


def _check_body(body: str, sex: str | None) -> None:
    if body not in get_args(Body):
        raise InputError(f"there is no body {body!r}", remedy="Use de-leva or thesis.")
    if sex not in (None, *get_args(Sex)):
        raise InputError(
            f"there is no table for the sex {sex!r}",
            remedy="Use male or female, or leave it out for the mean of the two.",
        )


def _thesis_masses(skeleton: Skeleton) -> Masses:
    masses = {}
    for segment in ANATOMY:
        solid = segment_solid(segment, skeleton)
        masses[segment.name] = SegmentMass(segment.mass_share, solid.centre, solid.moments(1.0))
    return masses


def _de_leva_masses(skeleton: Skeleton, sex: Sex | None, solids: Masses) -> Masses:
    """Where one part of the table is two segments, they stay the thesis's `solids`."""
    masses = trunk_masses(skeleton, sex)
    chest = masses["T8"]
    masses["T8"] = replace(chest, share=chest.share * (1 - len(SIDES) * _GIRDLE_SHARE))
    masses |= _shared(de_leva.row("Head", sex).mass / 100, solids, "Neck", "Head")
    shod_foot = de_leva.row("Foot", sex).mass / 100 + _SHOE_SHARE
    for side in SIDES:
        masses |= _shared(chest.share * _GIRDLE_SHARE, solids, f"{side}Shoulder")
        masses |= _shared(shod_foot, solids, f"{side}Foot", f"{side}Toe")
        masses |= {side + part: _limb(side, part, skeleton, sex) for part in (*_ARM, *_LEG)}
    total = sum(mass.share for mass in masses.values())
    return {name: replace(masses[name], share=masses[name].share / total) for name in SEGMENTS}


def _shared(share: float, solids: Masses, *names: str) -> Masses:
    """`share` of the body's mass, divided among some solids in their own proportions."""
    factor = share / sum(solids[name].share for name in names)
    return {name: replace(solids[name], share=factor * solids[name].share) for name in names}


def _limb(side: str, part: str, skeleton: Skeleton, sex: Sex | None) -> SegmentMass:
    row = de_leva.row(part, sex)
    if part in _ARM:  # which lies along y in the T-pose
        radii = np.array([row.sagittal, row.longitudinal, row.transverse])
    else:
        radii = np.array([row.sagittal, row.transverse, row.longitudinal])
    centre = row.centre * bone(side + part, skeleton)
    return SegmentMass(row.mass / 100, centre, (radii * bone_length(side + part, skeleton)) ** 2)
