"""Contacts stay where they are."""

from hpf_control.momentum.tasks.task import acceleration_error
from hpf_control.momentum.unknowns import Affine, Unknowns

_WEIGHT = 100.0  # [s^2/m], [s^2/rad]
_DAMPING = 20.0  # [1/s]


class ContactTask:
    """J dv/dt + (dJ/dt) v = -k J v, for the Jacobian J of all contacts: any slip dies away."""

    def error(self, unknowns: Unknowns) -> Affine:
        jacobian = unknowns.contact_jacobian
        slip = jacobian @ unknowns.robot.velocity
        target = -_DAMPING * slip - unknowns.contact_drift
        return acceleration_error(unknowns, jacobian, target, _WEIGHT)
