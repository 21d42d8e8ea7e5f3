"""Whether each foot is down."""

from hpf_core.arrays import Records
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import Z
from hpf_dynamics.segments import FOOT_SEGMENTS
from hpf_dynamics.workspace import Workspace

_LIFT_OFF = 0.5  # share of the landing force; less than all of it, so that noise does not flicker


@kernel
def detect_contacts(work: Workspace, result: Records) -> None:
    for side, foot in enumerate(FOOT_SEGMENTS):
        threshold = work.landing_force * (_LIFT_OFF if work.contacts[side] else 1.0)
        work.contacts[side] = result.wrenches[foot, Z] > threshold
        result.contacts[side] = work.contacts[side]
