"""The ways in which a person may differ from the table, each in its own standard deviations.

Every change is the same on the left and the right, and bounded, so that any set of them is a body.
"""

from dataclasses import dataclass

import numpy as np

from hpf_core.arrays import Array
from hpf_model.anatomy import ANATOMY, SEGMENTS
from hpf_model.bodies import Masses
from hpf_model.segment_solids import SegmentMass, X, Y, Z, segment_solid
from hpf_model.skeleton import Skeleton

LARGEST_CHANGE = 3.0  # [standard deviations]

# Segments that move too much alike to be told apart change together.
_GROUPS = (
    ("Pelvis",),
    ("L5", "L3"),
    ("T12", "T8", "Shoulder"),
    ("Neck", "Head"),
    ("UpperArm",),
    ("ForeArm", "Hand"),
    ("UpperLeg",),
    ("LowerLeg",),
    ("Foot", "Toe"),
)
_MASS_DEVIATION = 0.12  # of the logarithm of a mass
# As a share of the segment's extent along that axis. The largest change is then half of it.
_CENTRE_DEVIATION = 0.5 / LARGEST_CHANGE
_ALONG_A_LIMB = 0.04  # the same, where the tables are surer
_LIMBS = ("Arm", "Hand", "Leg", "Foot", "Toe")
_MASS = 3  # the column after those of the centre


@dataclass(frozen=True, eq=False)
class Changes:
    table: Masses
    basis: Array  # (segments, 4, changes): to each centre [m], and to the logarithm of each mass

    @classmethod
    def of(cls, table: Masses, skeleton: Skeleton) -> "Changes":
        basis = np.zeros((len(SEGMENTS), _MASS + 1, len(_GROUPS), _MASS + 1))
        for index, segment in enumerate(ANATOMY):
            part = segment.name.removeprefix("Right").removeprefix("Left")
            group = next(number for number, parts in enumerate(_GROUPS) if part in parts)
            extent = segment_solid(segment, skeleton).extent
            basis[index, :, group] = np.diag([*_shifts(segment.name, extent), _MASS_DEVIATION])
        columns = basis.reshape(len(SEGMENTS), _MASS + 1, -1)
        return cls(table, columns[:, :, columns.any(axis=(0, 1))])

    def __len__(self) -> int:
        return self.basis.shape[-1]

    def body(self, amounts: Array) -> Masses:
        """The shares still sum to one, and each segment keeps its radii of gyration."""
        changes = self.basis @ amounts
        shares = np.array([mass.share for mass in self.table.values()]) * np.exp(changes[:, _MASS])
        return {
            name: SegmentMass(share, mass.centre + change[:_MASS], mass.gyration)
            for (name, mass), share, change in zip(
                self.table.items(), shares / shares.sum(), changes, strict=True
            )
        }


def _shifts(segment: str, extent: Array) -> Array:
    """One deviation [m] of a segment's centre. Sideways it is mirrored, or none on the midline."""
    shifts = _CENTRE_DEVIATION * extent
    if segment.endswith(_LIMBS):
        along = Z if segment.endswith("Leg") else X if segment.endswith(("Foot", "Toe")) else Y
        shifts[along] = _ALONG_A_LIMB * extent[along]
    shifts[Y] *= segment.startswith("Left") - segment.startswith("Right")
    return shifts
