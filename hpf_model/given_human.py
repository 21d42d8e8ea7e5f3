"""A person's model that another program made, brought to the 23 segments."""

from hpf_core.errors import InputError
from hpf_model.anatomy import SEGMENTS
from hpf_model.model import Model, with_ancestors
from hpf_model.urdf import with_fixed_joints

_MOST_NAMED = 6
_TWO_PART_TRUNK = ("LowerTrunk", "UpperTrunk")  # of human-gazebo's humanSubjectWithMesh


def as_human(model: Model) -> Model:
    """`model` with each joint that carries no segment, such as a heel's or a finger's, fixed at 0.

    No recording moves such a joint. Its links' mass then counts with the segment that they are on.
    """
    _check_segments(model)
    carrying = with_ancestors(model, SEGMENTS)
    extra = [joint.name for joint in model.dofs if joint.child not in carrying]
    return with_fixed_joints(model, extra) if extra else model


def _check_segments(model: Model) -> None:
    missing = [name for name in SEGMENTS if name not in model.links]
    if not missing:
        return
    names = ", ".join(map(repr, missing[:_MOST_NAMED]))
    if len(missing) > _MOST_NAMED:
        names += f" and {len(missing) - _MOST_NAMED} more"
    cause = f"the model has no link {names}"
    if all(name in model.links for name in _TWO_PART_TRUNK):
        raise InputError(
            f"{cause}. Its trunk is LowerTrunk and UpperTrunk, so it lacks joints of the spine "
            "that hpf gives angles and torques for",
            remedy="Use another of human-gazebo's models, or one from `hpf model`.",
        )
    raise InputError(
        cause,
        remedy=f"A person's model needs the {len(SEGMENTS)} segments by Xsens' names. "
        "`hpf model` writes one.",
    )
