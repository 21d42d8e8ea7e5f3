"""The parameters of the nodes on a robot's side."""

from dataclasses import dataclass
from typing import Literal

from hpf_control import BalancingParameters, Gains, WalkingParameters
from hpf_control.momentum import MomentumParameters
from hpf_core.parameters import Parameters, parameter
from hpf_retargeting import RetargetingParameters

ROBOT = "robot"  # namespaces
PARTNER = "partner"  # namespaces
SIMULATED_MAX_AGE = 2.0  # [s]: the simulator waits for its controller, so a stall does no harm


@dataclass(frozen=True, kw_only=True)
class RetargetingSettings(Parameters):
    robot: str = parameter("icub", "A name, or a URDF")
    urdf: str | None = parameter(None, "The model of a robot that is given by name")
    map: str | None = parameter(None, "Pairs of segments and links; by default the robot's own")
    person: str = parameter("human", "The namespace of the person to follow")
    retargeting: RetargetingParameters = parameter(RetargetingParameters())


@dataclass(frozen=True, kw_only=True)
class SimulatorSettings(Parameters):
    scenario: str = parameter("standing", "As in `hpf simulate`, or `standing` for iCub alone")
    seed: int | None = parameter(None, "Add mass error, noise, friction and delay", at_least=0)
    hindering: bool = parameter(False, "The partner resists")
    lockstep: bool = parameter(True, "Wait for the command that answers each state")
    patience: float = parameter(1.0, "Without commands, before the joints hold [s]", above=0)
    camera_rate: float = parameter(10.0, "At most, of the head's camera [Hz]", above=0)


@dataclass(frozen=True, kw_only=True)
class ControllerSettings(Parameters):
    start_enabled: bool = parameter(False, "Do not wait for the enable service")
    max_age: float = parameter(0.05, "An input that is older is a fault [s]", above=0)
    momentum: MomentumParameters = parameter(MomentumParameters())


@dataclass(frozen=True, kw_only=True)
class TaskSettings(ControllerSettings):
    task: Literal["standup", "leg", "arm", "path"] = parameter(
        "standup", "iCub's stand-up or leg swing, Panda's pick and place, or a path of your own"
    )
    partner: str | None = parameter(None, "The namespace of a partner in the stand-up")
    urdf: str | None = parameter(None, "For a path: the fixed-base robot")
    link: str | None = parameter(None, "For a path: the link that follows it")
    waypoints: tuple[float, ...] = parameter((), "For a path: x, y, z of each, from the start [m]")
    durations: tuple[float, ...] = parameter((), "For a path: the time to each waypoint [s]")
    gains: Gains = parameter(Gains())


@dataclass(frozen=True, kw_only=True)
class DeviceSettings(Parameters):
    timeout: float = parameter(0.5, "A device that is silent for longer is lost [s]", above=0)
    require_joypad: bool = parameter(False, "Else the dead-man switch counts once it is heard")
    deadman_button: int = parameter(9, "Index of the button to keep pressed", at_least=0)
    grasp_axes: tuple[int, int] = parameter((4, 5), "Left and right trigger", at_least=0)


@dataclass(frozen=True, kw_only=True)
class TeleoperationSettings(ControllerSettings):
    devices: DeviceSettings = parameter(DeviceSettings())


@dataclass(frozen=True, kw_only=True)
class BalancingSettings(TeleoperationSettings):
    balancing: BalancingParameters = parameter(BalancingParameters())


@dataclass(frozen=True, kw_only=True)
class WalkingSettings(TeleoperationSettings):
    walking: WalkingParameters = parameter(WalkingParameters())
