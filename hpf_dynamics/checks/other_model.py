"""A model whose lengths are not those of the person who was recorded."""

import itertools
from collections.abc import Iterator

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_dynamics.checks.finding import Finding
from hpf_dynamics.partial.unknown import unknown_segments
from hpf_model import Model, Skeleton
from hpf_model.anatomy import INDEX, SEGMENTS, SIDES

# Of the height, so 3 cm for an adult. That is 5% of the trunk, and so of a lever at L5/S1.
_MOST_DIFFERENCE = 0.017
_MOST_NAMED = 3
_CENTIMETRE = 0.01  # [m]
_LIMBS = {
    "leg": ("UpperLeg", "LowerLeg", "Foot"),
    "thigh": ("UpperLeg", "LowerLeg"),
    "shank": ("LowerLeg", "Foot"),
    "arm": ("UpperArm", "ForeArm", "Hand"),
    "upper arm": ("UpperArm", "ForeArm"),
    "forearm": ("ForeArm", "Hand"),
}
# Each length runs through the origins of some segments: on either side, or in the middle.
_LENGTHS = {
    "trunk": [("Pelvis", "Neck")],
    "width between the hips": [("LeftUpperLeg", "RightUpperLeg")],
} | {
    name: [tuple(side + part for part in parts) for side in SIDES] for name, parts in _LIMBS.items()
}


def check(
    model: Model, skeleton: Skeleton, untracked: frozenset[str], *, whose: str
) -> Iterator[Finding]:
    """`whose` names the model in the message, and `skeleton` is the recording's."""
    origins = _t_pose(model)
    unknown = unknown_segments(untracked)
    differing = []  # (difference, text)
    for name, chains in _LENGTHS.items():
        pairs = [
            (_length(origins, chain), _length(skeleton.t_pose, chain))
            for chain in chains
            if chain[0] not in unknown
        ]
        own, recorded = max(pairs, key=lambda pair: abs(pair[0] - pair[1]), default=(0.0, 0.0))
        if abs(own - recorded) > _MOST_DIFFERENCE * skeleton.height:
            text = f"its {name} is {own / _CENTIMETRE:.0f} cm for {recorded / _CENTIMETRE:.0f}"
            differing.append((abs(own - recorded), text))
    if differing:
        named = ", ".join(text for _, text in sorted(differing, reverse=True)[:_MOST_NAMED])
        yield Finding(
            "model",
            f"The lengths of {whose} differ from the recording's skeleton, which is "
            f"{skeleton.height:.2f} m tall: {named}. The torques have the model's levers. "
            "If it is another person's, make this one's with `hpf model --from`, and give that as "
            "--model.",
        )


def _t_pose(model: Model) -> Array:
    """(23, 3) [m]: each segment's origin."""
    poses = model.link_poses(np.zeros(3), rotations.IDENTITY, np.zeros(len(model.dofs)))
    return np.array([poses[name][0] for name in SEGMENTS])


def _length(origins: Array, chain: tuple[str, ...]) -> float:
    points = [origins[INDEX[name]] for name in chain]
    return float(sum(np.linalg.norm(end - start) for start, end in itertools.pairwise(points)))
