"""The Panda arm, and its pick and place."""

import functools

from hpf_control.task import TaskController, placed
from hpf_control.trajectories import MinimumJerkPath, Point
from hpf_control.types import Law
from hpf_model import Model, load_model
from hpf_model.robots import robot_path
from hpf_model.urdf import simplified

_FINGERS = "panda_finger_joint1", "panda_finger_joint2"

PANDA_READY = {"panda_joint2": -0.3, "panda_joint4": -2.2, "panda_joint6": 1.9, "panda_joint7": 0.8}
PICK_AND_PLACE = (  # [m] from the ready pose, and the time [s] to get there
    ((0, 0.25, 0), 2.0),
    ((0, 0.25, -0.2), 2.0),  # pick
    ((0, 0.25, 0), 2.0),
    ((0, -0.25, 0), 4.0),
    ((0, -0.25, -0.2), 2.0),  # place
    ((0, -0.25, 0), 2.0),
    ((0, 0, 0), 2.0),
)


@functools.cache
def panda() -> Model:
    return simplified(load_model(robot_path("panda")), locked=_FINGERS)


def pick_and_place(law: Law) -> TaskController:
    """The hand's round of PICK_AND_PLACE, again and again."""
    posture, hand = placed(panda(), PANDA_READY, "panda_hand")
    offsets, durations = zip(*PICK_AND_PLACE, strict=True)
    lap = MinimumJerkPath([hand, *(hand + offset for offset in offsets)], durations)

    def path(psi: float) -> Point:
        return lap(psi % lap.duration)

    return TaskController(panda(), "panda_hand", path, posture, law=law)
