"""Published segment parameters of young adults.

P. de Leva, "Adjustments to Zatsiorsky-Seluyanov's segment inertia parameters", J. Biomech. 29
(1996), table 4. It has every centre on its segment's axis, so the trunk's fore-aft place is from
R. Dumas, L. Cheze and J.-P. Verriest, J. Biomech. 40 (2007), table 2.
"""

from typing import Literal, NamedTuple

import numpy as np

Sex = Literal["male", "female"]


class Row(NamedTuple):
    """The centre and the radii of gyration are shares of the part's length."""

    mass: float  # [%] of the body's
    centre: float  # from the upper or proximal end
    sagittal: float  # the radius about the fore-aft axis
    transverse: float
    longitudinal: float


# Men, then women.
# fmt: off
_ROWS = {
    # From the vertex to C7, the xiphoid, the navel and the hips.
    "Head":        ((6.94,  0.5002, 0.303, 0.315, 0.261), (6.68,  0.4841, 0.271, 0.295, 0.261)),
    "UpperTrunk":  ((15.96, 0.5066, 0.505, 0.320, 0.465), (15.45, 0.5050, 0.466, 0.314, 0.449)),
    "MiddleTrunk": ((16.33, 0.4502, 0.482, 0.383, 0.468), (14.65, 0.4512, 0.433, 0.354, 0.415)),
    "LowerTrunk":  ((11.17, 0.6115, 0.615, 0.551, 0.587), (12.47, 0.4920, 0.433, 0.402, 0.444)),
    # Between joint centres. The hand ends at the fingertip, and the foot runs from heel to toe.
    "UpperArm":    ((2.71,  0.5772, 0.285, 0.269, 0.158), (2.55,  0.5754, 0.278, 0.260, 0.148)),
    "ForeArm":     ((1.62,  0.4574, 0.276, 0.265, 0.121), (1.38,  0.4559, 0.261, 0.257, 0.094)),
    "Hand":        ((0.61,  0.3624, 0.288, 0.235, 0.184), (0.56,  0.3427, 0.244, 0.208, 0.154)),
    "UpperLeg":    ((14.16, 0.4095, 0.329, 0.329, 0.149), (14.78, 0.3612, 0.369, 0.364, 0.162)),
    "LowerLeg":    ((4.33,  0.4395, 0.251, 0.246, 0.102), (4.81,  0.4352, 0.267, 0.263, 0.092)),
    "Foot":        ((1.37,  0.4415, 0.257, 0.245, 0.124), (1.29,  0.4014, 0.299, 0.279, 0.139)),
}
# fmt: on
_TRUNK_LENGTHS = {  # [mm]
    "UpperTrunk": (242.1, 228.0),
    "MiddleTrunk": (215.5, 205.3),
    "LowerTrunk": (145.7, 181.5),
}
_TORSO_FORWARD = (-0.036, -0.016)
_WEIGHTS = {"male": (1.0, 0.0), "female": (0.0, 1.0), None: (0.5, 0.5)}


def row(part: str, sex: Sex | None) -> Row:
    """Without a sex, the mean of the two."""
    return Row(*np.dot(_WEIGHTS[sex], _ROWS[part]).tolist())


def trunk_lengths(sex: Sex | None) -> dict[str, float]:
    """Of the trunk's parts from the top down, as shares of the way from C7 to the hips."""
    lengths = {part: float(np.dot(_WEIGHTS[sex], pair)) for part, pair in _TRUNK_LENGTHS.items()}
    return {part: length / sum(lengths.values()) for part, length in lengths.items()}


def torso_forward(sex: Sex | None) -> float:
    """How far the torso's centre is ahead of the line from L5/S1 to C7, as a share of that line."""
    return float(np.dot(_WEIGHTS[sex], _TORSO_FORWARD))
