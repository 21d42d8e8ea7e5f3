"""The graphs that follow a person. Their options are the launch files' arguments."""

import dataclasses
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeVar

from hpf_control import BalancingParameters, WalkingParameters
from hpf_core.errors import InputError
from hpf_core.parameters import Parameters, parameter
from hpf_core.yaml_file import load_parameters
from hpf_dynamics import DynamicsParameters
from hpf_kinematics import KinematicsParameters
from hpf_retargeting import RetargetingParameters
from hpf_ros.bags.reader import Bag, is_bag
from hpf_ros.bags.recordings import measured_links
from hpf_ros.graphs.node_spec import NodeSpec
from hpf_ros.messages import topics
from hpf_ros.nodes.human import settings as nodes
from hpf_ros.nodes.robot.settings import (
    ROBOT,
    SIMULATED_MAX_AGE,
    BalancingSettings,
    DeviceSettings,
    RetargetingSettings,
    SimulatorSettings,
    WalkingSettings,
)
from hpf_wearables import FilterParameters

P = TypeVar("P", bound=Parameters)
_BESIDE = nodes.VisualisationSettings(shift=(0.0, -1.2, 0.0))  # the person


@dataclass(frozen=True, kw_only=True)
class LiveConfig(Parameters):
    """The file given as `config`."""

    filter: FilterParameters = parameter(FilterParameters())
    kinematics: KinematicsParameters = parameter(KinematicsParameters())
    dynamics: DynamicsParameters = parameter(DynamicsParameters())
    retargeting: RetargetingParameters = parameter(RetargetingParameters())
    balancing: BalancingParameters = parameter(BalancingParameters(support="both"))
    walking: WalkingParameters = parameter(WalkingParameters())
    devices: DeviceSettings = parameter(DeviceSettings())
    wrenches: nodes.WrenchSettings = parameter(nodes.WrenchSettings())
    visualisation: nodes.VisualisationSettings = parameter(nodes.VisualisationSettings())
    viewer: nodes.ViewerSettings = parameter(nodes.ViewerSettings())


@dataclass(frozen=True, kw_only=True)
class PersonOptions(nodes.PersonSettings):
    namespace: str = parameter("human", "Of this person's nodes and topics")
    config: str | None = parameter(None, "YAML file with parameters to change")
    record: str | None = parameter(None, "Record a bag into this new folder")
    hand_loads: tuple[float, float] = parameter(
        (0.0, 0.0), "Known load in the left and the right hand [kg]", at_least=0
    )
    robot: str | None = parameter(None, "Retarget the motion to this robot: a name or a URDF")
    urdf: str | None = parameter(None, "The model of a robot that is given by name")
    map: str | None = parameter(None, "Pairs of segments and links; by default the robot's own")
    view: bool = parameter(False, "Serve the scene to a browser")

    def load_config(self) -> LiveConfig:
        return load_parameters(LiveConfig, self.config) if self.config else LiveConfig()


@dataclass(frozen=True, kw_only=True)
class LiveOptions(PersonOptions, nodes.DriverSettings):
    teleop: bool = parameter(False, "Drive the simulated iCub with the retargeted motion")
    controller: Literal["walking", "balancing"] = parameter("walking", "For teleoperation")
    simulator: bool = parameter(True, "False where a real robot's bridge takes its place")


@dataclass(frozen=True, kw_only=True)
class ReplayOptions(PersonOptions):
    bag: str = parameter("", "A bag, or a motion file")
    forces: tuple[str, ...] = parameter((), "Force files that go with a motion file")
    rate: float = parameter(1.0, "Speed, as a multiple of real time", above=0, at_most=100)
    loop: bool = parameter(False, "Start again at the end")


def live_graph(options: LiveOptions) -> list[NodeSpec]:
    """A suit on the network, and force sensors on ROS topics."""
    if not options.teleop and (options.controller != "walking" or not options.simulator):
        raise InputError("controller and simulator apply to teleoperation only")
    config = options.load_config()
    links = tuple(dict.fromkeys(source.link for source in config.wrenches.sources))
    graph: dict[str, Parameters] = {
        "xsens_driver": part_of(options, nodes.DriverSettings),
        "wrenches": config.wrenches,
        **_estimation(options, config, links, options.model, predict=True),
    }
    return [
        *(NodeSpec(*node, options.namespace) for node in graph.items()),
        *(_teleoperation if options.teleop else _robot)(options, config),
    ]


def demo_graph(options: LiveOptions) -> list[NodeSpec]:
    """The live graph, with a synthetic person in place of the hardware."""
    graph = [spec for spec in live_graph(options) if spec.name != "wrenches"]
    names = tuple(f"/{spec.namespace}/{spec.name}" for spec in graph)
    streamer = nodes.StreamerSettings(
        to=f"{nodes.LOOPBACK}:{options.port}", loop=True, wait_for=names
    )
    return [*graph, NodeSpec("streamer", streamer, options.namespace)]


def replay_graph(options: ReplayOptions) -> list[NodeSpec]:
    """A recording's inputs through the same nodes, on the recording's clock."""
    if not options.bag:
        raise InputError("there is nothing to replay", remedy="Give bag:=PATH.")
    config, path = options.load_config(), Path(options.bag)
    graph: dict[str, Parameters] = {}
    links, model, sensors = nodes.DynamicsSettings().links, options.model, tuple[str, ...]()
    measured = bool(options.forces)
    if is_bag(path):
        bag = Bag(path, options.namespace)
        sources = tuple(source for source in config.wrenches.sources if source.topic in bag.topics)
        if sources and not measured_links(bag):  # a bag of the raw sensors alone
            graph["wrenches"] = nodes.WrenchSettings(sources=sources)
            links = tuple(dict.fromkeys(source.link for source in sources))
            sensors = tuple(source.topic for source in sources)
        links, model = measured_links(bag) or links, model or options.bag
        measured = bool(sources or measured_links(bag))
    graph |= _estimation(options, config, links, model, predict=not measured)
    specs = [
        *(NodeSpec(*node, options.namespace) for node in graph.items()),
        *_robot(options, config),
    ]
    names = tuple(f"/{spec.namespace}/{spec.name}" for spec in specs)
    player = part_of(
        options, nodes.PlayerSettings, source=options.bag, sensors=sensors, wait_for=names
    )
    following = [dataclasses.replace(spec, use_sim_time=True) for spec in specs]
    return [*following, NodeSpec("player", player, options.namespace)]


def part_of(options: Parameters, kind: type[P], **more: Any) -> P:
    """Settings of type `kind`, from the options of the same names."""
    shared = kind.__dataclass_fields__.keys() & vars(options).keys()
    return kind(**{name: getattr(options, name) for name in shared} | more)


def _estimation(
    options: PersonOptions,
    config: LiveConfig,
    links: tuple[str, ...],
    model: str | None,
    *,
    predict: bool,
) -> dict[str, Parameters]:
    graph: dict[str, Parameters] = {}
    if options.record:
        sensors = tuple(source.topic for source in config.wrenches.sources)
        graph["recorder"] = nodes.RecorderSettings(
            folder=options.record, links=links, sensors=sensors
        )
    graph["kinematics"] = part_of(
        options,
        nodes.KinematicsSettings,
        model=model,
        filter=config.filter,
        kinematics=config.kinematics,
    )
    graph["dynamics"] = part_of(
        config, nodes.DynamicsSettings, links=links, predict=predict, hand_loads=options.hand_loads
    )
    graph["visualisation"] = config.visualisation
    if options.view:
        robot = [topics.MARKERS.under(ROBOT).name] * bool(options.robot)
        graph["viewer"] = dataclasses.replace(config.viewer, topics=(*config.viewer.topics, *robot))
    return graph


def _robot(options: PersonOptions, config: LiveConfig) -> list[NodeSpec]:
    if not options.robot:
        return []
    settings = part_of(
        options, RetargetingSettings, person=options.namespace, retargeting=config.retargeting
    )
    shown = (topics.JOINT_STATES, topics.JOINT_REFERENCES), (topics.BASE, topics.BASE_REFERENCE)
    return [
        NodeSpec("retargeting", settings, ROBOT),
        NodeSpec(
            "visualisation", _BESIDE, ROBOT, tuple((old.name, new.name) for old, new in shown)
        ),
    ]


def _teleoperation(options: LiveOptions, config: LiveConfig) -> list[NodeSpec]:
    """A real robot waits for the enable service and for a joypad. A simulated one does not."""
    if options.robot != "icub":
        raise InputError("teleoperation drives iCub only", remedy="Give icub as the robot.")
    retargeting, _ = _robot(options, config)
    # The robot itself publishes its description, and is what is shown.
    renamed = ((topics.ROBOT_DESCRIPTION.name, "reference_description"),)
    mode: dict[str, Any] = {"start_enabled": True, "max_age": SIMULATED_MAX_AGE}
    if not options.simulator:
        mode = {"devices": dataclasses.replace(config.devices, require_joypad=True)}
    kind = WalkingSettings if options.controller == "walking" else BalancingSettings
    return [
        dataclasses.replace(retargeting, remappings=renamed),
        NodeSpec(options.controller, part_of(config, kind, **mode), ROBOT, in_control_loop=True),
        NodeSpec("visualisation", _BESIDE, ROBOT),
        *[NodeSpec("simulator", SimulatorSettings(), ROBOT, in_control_loop=True)]
        * options.simulator,
    ]
