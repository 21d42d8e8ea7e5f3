"""The arrays that the kinematics kernels work on.

A step has one column for each of the base's three translations and three rotations, in world
axes, then one for each joint: body i moves by column i + 5.
"""

from collections.abc import Sequence

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Mask, Records
from hpf_core.errors import InputError
from hpf_kinematics.types import Target
from hpf_model.model import Model
from hpf_model.tree import Attachment, is_gimbal

TARGET = np.dtype(
    [
        ("body", np.int64),
        ("anchor", np.int64),  # the nearest orientation target above this one, or -1
        ("orientation_weight", float),
        ("position_weight", float),
        ("body_position", float, 3),
        ("body_orientation", float, 4),
        ("twist_axis", float, 3),
        ("twist_share", float),
        # The sample.
        ("position", float, 3),
        ("orientation", float, 4),
        ("linear_velocity", float, 3),
        ("angular_velocity", float, 3),
        ("travel", float),  # [m] since the last sample, until the first step has covered it
        # Where this step is to take the frame.
        ("goal_position", float, 3),
        ("goal_orientation", float, 4),
    ],
    align=True,
)

COLUMN = np.dtype(
    [
        ("parent", np.int64),  # the column above this one, or -1
        ("starts_pair", np.int64),  # whether the body above has an orientation target
        # 1, 2 or 3 in a ball joint: an unlimited gimbal, which steps about the world's x, y and z.
        ("ball", np.int64),
        ("free", np.int64),  # 0 in a fixed base
        ("lower", float),
        ("upper", float),
        ("speed_limit", float),
        # Bounds on this step, and the one that holds it: -1 lower, 1 upper, 0 neither.
        ("least", float),
        ("most", float),
        ("held", np.int64),
        ("screw", float, 6),  # motion of a unit step, about the base's origin
        # Sums over the targets that this column moves.
        ("position_weight", float),
        ("first_moment", float, 3),
        ("second_moment", float, (3, 3)),
        ("strain", float),
        ("pull", float, (2, 6)),
        # While a step is applied: the body's turn so far, and its new orientation.
        ("turn", float, 3),
        ("moved", float, 4),
    ],
    align=True,
)


def target_records(
    model: Model, bodies: Records, links: dict[str, Attachment], targets: Sequence[Target]
) -> Records:
    """Each target, moved from its link to the body that carries it."""
    records = np.zeros(len(targets), TARGET)
    for record, target in zip(records, targets, strict=True):
        link = links[model.link(target.link).name]
        if not any(target.orientation):
            raise InputError(f"the target on {target.link} has a zero quaternion")
        record["body"] = link.body
        record["orientation_weight"] = target.orientation_weight
        record["position_weight"] = target.position_weight
        record["twist_axis"], record["twist_share"] = target.twist_axis, target.twist_share
        record["body_position"] = link.position + rotations.rotate(
            link.orientation, target.position
        )
        record["body_orientation"] = rotations.normalised(
            rotations.compose(link.orientation, np.array(target.orientation))
        )
    oriented = {
        record["body"]: index
        for index, record in enumerate(records)
        if record["orientation_weight"]
    }
    for record in records:
        body = bodies["parent"][record["body"]]
        while body >= 0 and body not in oriented:
            body = bodies["parent"][body]
        record["anchor"] = oriented.get(body, -1)
    return records


def column_records(
    model: Model, bodies: Records, targets: Records, unlimited: Mask, floating_base: bool
) -> Records:
    """The columns' structure. `unlimited` marks the joints that nothing bounds."""
    columns = np.zeros(len(bodies) + 5, COLUMN)
    parents = bodies["parent"]
    columns["parent"] = np.concatenate([np.arange(-1, 5), parents[1:] + 5])
    columns["free"] = 1
    columns["free"][:6] = floating_base
    oriented = targets["body"][targets["orientation_weight"] > 0]
    columns["starts_pair"][6:] = np.isin(parents[1:], oriented)
    children = np.bincount(parents[1:], minlength=len(bodies))
    passive = (children == 1) & ~np.isin(np.arange(len(bodies)), targets["body"])
    for joint in range(len(model.dofs) - 2):
        three = slice(joint, joint + 3)
        if (
            unlimited[three].all()
            and passive[joint + 1 : joint + 3].all()
            and not columns["ball"][6 + joint]
            and is_gimbal(model.dofs[three])
        ):
            columns["ball"][6:][three] = (1, 2, 3)
    return columns
