"""Cut de Leva's trunk at a skeleton's own joints.

His three parts end at the navel and the xiphoid, and skeletons put L5/S1 anywhere from 10 to 18 cm
above the hips. So the trunk is a stack of thin slices along the spine, and a segment takes those
between its joints. The whole is then the same wherever the joints are.
"""

import numpy as np

from hpf_core.arrays import Array
from hpf_model import de_leva
from hpf_model.de_leva import Sex
from hpf_model.segment_solids import SegmentMass, X, bone, bone_length
from hpf_model.skeleton import Skeleton

SPINE = ("Pelvis", "L5", "L3", "T12", "T8")

_SLICES = 200  # of each segment
_UNIFORM_VARIANCE = 1 / 12  # of a place between 0 and 1


def trunk_masses(skeleton: Skeleton, sex: Sex | None) -> dict[str, SegmentMass]:
    """Of each of `SPINE`. T8 includes the shoulder girdle."""
    lengths = np.array([bone_length(name, skeleton) for name in SPINE])
    along = (np.arange(_SLICES) + 0.5) / _SLICES
    above_hips = (np.cumsum(lengths) - lengths)[:, None] + np.outer(lengths, along)
    density, girth = _profile(1 - above_hips / lengths.sum(), sex)
    slices = density * lengths[:, None] / (lengths.sum() * _SLICES)

    masses = {}
    for index, name in enumerate(SPINE):
        weights = slices[index] / slices[index].sum()
        middle = weights @ along
        centre = middle * bone(name, skeleton)
        if name != "Pelvis":
            centre[X] += de_leva.torso_forward(sex) * lengths[1:].sum()
        across = weights @ girth[index] * lengths.sum() ** 2
        spread = np.append(across, weights @ (along - middle) ** 2 * lengths[index] ** 2)
        masses[name] = SegmentMass(slices[index].sum(), centre, spread.sum() - spread)
    return masses


def _profile(depths: Array, sex: Sex | None) -> tuple[Array, Array]:
    """The share of the body's mass per length, and the mean x^2 and y^2 of a slice.

    The unit of length is the trunk, and `depths` are below C7. Within a part the density is
    linear, with the slope that gives the table's centre.
    """
    density = np.zeros(depths.shape)
    girth = np.zeros((*depths.shape, 2))
    top = 0.0
    for part, length in de_leva.trunk_lengths(sex).items():
        row = de_leva.row(part, sex)
        within = (depths >= top) & (depths < top + length)
        from_middle = (depths[within] - top) / length - 0.5
        slope = (row.centre - 0.5) / _UNIFORM_VARIANCE
        density[within] = row.mass / 100 / length * (1 + slope * from_middle)
        moments = (length * np.array([row.sagittal, row.transverse, row.longitudinal])) ** 2
        girth[within] = moments.sum() / 2 - moments[:2]
        top += length
    return density, girth
