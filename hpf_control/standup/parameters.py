"""The gains of the stand-up."""

from dataclasses import dataclass

from hpf_core.parameters import Parameters, parameter


@dataclass(frozen=True, kw_only=True)
class StandUpParameters(Parameters):
    com_stiffness: float = parameter(60.0, "K_P, on the centre of mass [1/s^2]", above=0)
    com_damping: float = parameter(12.0, "K_D, on the momentum [1/s]", above=0)
    most_help: float = parameter(15.0, "Greatest damping that help may add [1/s]", at_least=0)
    most_rate: float = parameter(3.0, "Greatest dpsi/dt of advancement", at_least=1)
    integral_rate: float = parameter(0.5, "Of the action against joint friction [1/s]", at_least=0)
    posture_stiffness: float = parameter(60.0, "Of the joints' posture [1/s^2]", above=0)
    posture_damping: float = parameter(12.0, "Of the joints' posture [1/s]", above=0)
    arm_stiffness: float = parameter(1.5, "Of the arms' springs [N m/rad]", at_least=0)
    arm_damping: float = parameter(0.3, "Of the arms' springs [N m s/rad]", at_least=0)
    # A stiff partner's wrench answers the robot's own motion, so cancelling it fast is unstable.
    cancelling_time: float = parameter(0.2, "To cancel a wrench on the hands [s]", above=0)
