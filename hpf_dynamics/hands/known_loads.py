"""A load that the user has declared stands in for a sensor on the hand."""

from hpf_core.arrays import Records
from hpf_core.kernels.algebra import add, inverse, put, quaternion, rotate, scale, vector
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import force_at
from hpf_dynamics.equations import UPWARD_GRAVITY, acceleration_at
from hpf_dynamics.inputs import has_wrench
from hpf_dynamics.segments import HAND_SEGMENTS
from hpf_dynamics.workspace import Workspace


@kernel
def measure_known_loads(work: Workspace, measurements: Records) -> None:
    """A mass m at a hand's centre of mass measures as f = -m (a + g), in the hand's frame."""
    for index in HAND_SEGMENTS:
        measured = measurements[index]
        if measured.load > 0 and not has_wrench(measured):
            hand = work.segments[index]
            W_q_hand = quaternion(work.bodies[hand.body].orientation)
            lever = rotate(W_q_hand, vector(hand.com))
            proper = add(acceleration_at(hand, measured, lever), UPWARD_GRAVITY)
            force = rotate(inverse(W_q_hand), scale(-measured.load, proper))
            put(measured.wrench, force_at(vector(hand.com), force))
