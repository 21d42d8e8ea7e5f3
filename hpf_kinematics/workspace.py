"""The arrays that the kinematics kernels work on. A step has a column for each velocity."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array, Indices, Mask, Records
from hpf_core.errors import InputError
from hpf_kinematics.coordinates import BASE_COLUMNS, BASE_COORDINATES, column_of
from hpf_kinematics.limits import Limits
from hpf_kinematics.types import Target
from hpf_model.model import Model
from hpf_model.tree import Attachment, flatten, is_gimbal

# In place of an index. In a hot loop, `index > NONE` spares numba its check for a negative one.
NONE = -1
STEP, VELOCITY = range(2)  # the two right-hand sides
SIDES = 2
AT_LEAST, NOT_HELD, AT_MOST = -1, 0, 1
BALL_AXES = 3

TARGET = np.dtype(
    [
        ("body", np.int64),
        ("anchor", np.int64),  # the nearest orientation target above this one, or NONE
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
        ("parent", np.int64),  # the column above this one, or NONE
        ("starts_pair", np.int64),  # whether the body above has an orientation target
        # 1, 2 or 3 in a ball joint: an unlimited gimbal, which steps about the world's x, y and z.
        ("ball", np.int64),
        ("free", np.int64),  # 0 in a fixed base
        ("lower", float),
        ("upper", float),
        ("speed_limit", float),
        # Bounds on this step, and the one that holds it: AT_LEAST, AT_MOST or NOT_HELD.
        ("least", float),
        ("most", float),
        ("held", np.int64),
        ("screw", float, 6),  # motion of a unit step, about the base's origin
        # Sums over the targets that this column moves.
        ("position_weight", float),
        ("first_moment", float, 3),
        ("second_moment", float, (3, 3)),
        ("strain", float),
        ("pull", float, (SIDES, 6)),
        # While a step is applied: the body's turn so far, and its new orientation.
        ("turn", float, 3),
        ("moved", float, 4),
    ],
    align=True,
)


class Workspace(NamedTuple):
    bodies: Records
    targets: Records
    columns: Records
    configuration: Array
    start: Array  # the configuration at the last sample
    hessian: Array  # its lower triangle
    gradients: Array  # a row for STEP and for VELOCITY
    solutions: Array  # likewise
    factor: Array  # of the Hessian, with the held columns taken out
    parents: Indices  # of the columns, in the tree that was factorised


def new_workspace(
    model: Model, targets: Sequence[Target], limits: Limits, floating_base: bool
) -> Workspace:
    bodies, links = flatten(model)
    target_records = _target_records(model, bodies, links, targets)
    columns = _column_records(bodies, target_records, limits, floating_base)
    _mark_balls(model, bodies, target_records, limits.unlimited, columns)
    count = len(columns)
    return Workspace(
        bodies=bodies,
        targets=target_records,
        columns=columns,
        configuration=np.zeros(BASE_COORDINATES + len(model.dofs)),
        start=np.zeros(BASE_COORDINATES + len(model.dofs)),
        hessian=np.zeros((count, count)),
        gradients=np.zeros((SIDES, count)),
        solutions=np.zeros((SIDES, count)),
        factor=np.zeros((count, count)),
        parents=np.zeros(count, np.int64),
    )


def _target_records(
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
        record["twist_axis"] = target.twist_axis
        record["twist_share"] = target.twist_share
        record["body_position"] = link.position + rotations.rotate(
            link.orientation, target.position
        )
        record["body_orientation"] = rotations.normalised(
            rotations.compose(link.orientation, np.array(target.orientation))
        )
    _find_anchors(bodies, records)
    return records


def _find_anchors(bodies: Records, records: Records) -> None:
    oriented = {
        record["body"]: index
        for index, record in enumerate(records)
        if record["orientation_weight"]
    }
    for record in records:
        body = bodies["parent"][record["body"]]
        while body != NONE and body not in oriented:
            body = bodies["parent"][body]
        record["anchor"] = oriented.get(body, NONE)


def _column_records(
    bodies: Records, targets: Records, limits: Limits, floating_base: bool
) -> Records:
    base = np.zeros(BASE_COLUMNS, COLUMN)
    base["parent"] = [NONE, *range(BASE_COLUMNS - 1)]
    base["free"] = floating_base
    base["speed_limit"] = np.inf

    parent_bodies = bodies["parent"][1:]
    oriented_bodies = targets["body"][targets["orientation_weight"] > 0]
    joints = np.zeros(len(parent_bodies), COLUMN)
    joints["parent"] = [column_of(body) for body in parent_bodies]
    joints["free"] = True
    joints["starts_pair"] = np.isin(parent_bodies, oriented_bodies)
    joints["lower"] = limits.lower
    joints["upper"] = limits.upper
    joints["speed_limit"] = limits.speed
    return np.concatenate([base, joints], dtype=COLUMN)


def _mark_balls(
    model: Model, bodies: Records, targets: Records, unlimited: Mask, columns: Records
) -> None:
    """A ball joint is a gimbal that nothing bounds, and whose inner bodies carry nothing else."""
    children = np.bincount(bodies["parent"][1:], minlength=len(bodies))
    has_target = np.isin(np.arange(len(bodies)), targets["body"])
    passive = ((children == 1) & ~has_target)[1:]  # by joint
    for first in range(len(model.dofs) - BALL_AXES + 1):
        last = first + BALL_AXES - 1
        joints = slice(first, last + 1)
        free = unlimited[joints].all() and passive[first:last].all()
        taken = columns["ball"][BASE_COLUMNS + first]
        if free and not taken and is_gimbal(model.dofs[joints]):
            columns["ball"][BASE_COLUMNS:][joints] = range(1, BALL_AXES + 1)
