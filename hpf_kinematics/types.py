"""What every solver takes and gives."""

from dataclasses import dataclass

from hpf_core.arrays import Array
from hpf_core.parameters import Parameters, parameter
from hpf_model.anatomy import SEGMENTS


@dataclass(frozen=True, kw_only=True)
class Target(Parameters):
    """A frame on a link that follows one row of each `MotionSample`."""

    link: str = parameter(doc="The link that carries the frame")
    orientation_weight: float = parameter(1.0, "Cost of squared angle [1/rad^2]", at_least=0)
    position_weight: float = parameter(0.0, "Cost of squared distance [1/m^2]", at_least=0)
    position: tuple[float, float, float] = parameter((0.0, 0.0, 0.0), "Origin in the link [m]")
    orientation: tuple[float, float, float, float] = parameter(
        (0.0, 0.0, 0.0, 1.0), "link_q_frame, xyzw"
    )
    twist_axis: tuple[float, float, float] = parameter(
        (0.0, 0.0, 0.0), "A unit vector of the frame"
    )
    twist_share: float = parameter(1.0, "Of the orientation's weight, about it", above=0, at_most=1)


# With revolute joints only, the pelvis alone needs a position.
HUMAN_TARGETS = tuple(
    Target(link=name, position_weight=float(name == "Pelvis")) for name in SEGMENTS
)


@dataclass(frozen=True, kw_only=True)
class CoupledLimit(Parameters):
    """lower <= sum of coefficient * joint position <= upper."""

    coefficients: dict[str, float] = parameter(doc="Coefficient by joint name")
    lower: float | None = parameter(None, "Least sum [rad]")
    upper: float | None = parameter(None, "Greatest sum [rad]")


@dataclass(frozen=True, kw_only=True)
class KinematicsParameters(Parameters):
    """Settings of the three solvers."""

    gain: float = parameter(1000.0, "Dynamical: rate at which an error decays [1/s]", above=0)
    feed_forward: float = parameter(
        1.0, "Dynamical: share of the target velocity applied", at_least=0, at_most=1
    )
    damping: float = parameter(1e-6, "Cost of a squared step [1/rad^2]", above=0)
    position_limits: bool = parameter(True, "Keep joints within the model's position limits")
    speed_limit: float | None = parameter(
        None, "Greatest speed of any joint, on top of the model's limits [rad/s]", above=0
    )
    coupled_limits: tuple[CoupledLimit, ...] = parameter(
        (), "Linear limits over several joints, each with `coefficients`, `lower` and `upper`"
    )
    tolerance: float = parameter(1e-4, "Instantaneous: stop below this step [rad]", above=0)
    max_iterations: int = parameter(100, "Instantaneous: most steps a sample", at_least=1)


@dataclass(frozen=True, eq=False, slots=True)
class KinematicState:
    """A model's configuration and velocity at one instant."""

    time: float
    base_position: Array  # [m]
    base_orientation: Array  # W_q_base, xyzw
    base_twist: Array  # velocity of the base's origin [m/s], then angular [rad/s]; world axes
    joint_positions: Array  # in the order of the model's `dof_names`
    joint_velocities: Array
    orientation_errors: Array  # [rad] for each target; zero where its weight is
    position_errors: Array  # [m], likewise


@dataclass(frozen=True, eq=False)
class KinematicsBlock:
    """The same for consecutive samples, with a row for each."""

    time: Array
    base_position: Array
    base_orientation: Array
    base_twist: Array
    joint_positions: Array
    joint_velocities: Array
    orientation_errors: Array
    position_errors: Array
