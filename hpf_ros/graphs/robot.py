"""The graphs in which a controller drives a robot. Their options are launch arguments."""

from dataclasses import dataclass
from typing import Literal

from hpf_core.parameters import Parameters, parameter
from hpf_ros.graphs.node_spec import NodeSpec
from hpf_ros.messages import topics
from hpf_ros.nodes.display.settings import ViewerSettings, VisualisationSettings
from hpf_ros.nodes.robot.settings import (
    PARTNER,
    ROBOT,
    SIMULATED_MAX_AGE,
    SimulatorSettings,
    TaskSettings,
)


@dataclass(frozen=True, kw_only=True)
class ControlOptions(Parameters):
    scenario: Literal[
        "standup-two-robots",
        "standup-human",
        "standup-advancement",
        "leg-advancement",
        "arm-advancement",
    ] = parameter("standup-two-robots", "The robot, its task and its partner")
    simulator: bool = parameter(True, "False where a real robot's bridge takes its place")
    seed: int | None = parameter(None, "Add mass error, noise, friction and delay", at_least=0)
    start_enabled: bool = parameter(False, "Do not wait for the controller's enable service")
    view: bool = parameter(False, "Serve the scene to a browser")


def control_graph(
    controller: Literal["partner_aware", "advancement"], options: ControlOptions
) -> list[NodeSpec]:
    partnered = options.scenario in ("standup-two-robots", "standup-human")
    task_name, _, _ = options.scenario.partition("-")
    task = TaskSettings(
        task=task_name,  # type: ignore[arg-type]
        partner=PARTNER if partnered else None,
        start_enabled=options.start_enabled,
        max_age=SIMULATED_MAX_AGE if options.simulator else TaskSettings.max_age,
    )
    shown = [ROBOT, PARTNER] if partnered else [ROBOT]
    graph = [NodeSpec(controller, task, ROBOT)]
    graph += [NodeSpec("visualisation", VisualisationSettings(), name) for name in shown]
    if options.simulator:
        simulator = SimulatorSettings(scenario=options.scenario, seed=options.seed)
        graph.append(NodeSpec("simulator", simulator, ROBOT))
    if options.view:
        markers = [topics.SCENERY.under(ROBOT), *map(topics.MARKERS.under, shown)]
        viewer = ViewerSettings(topics=tuple(topic.name for topic in markers))
        graph.append(NodeSpec("viewer", viewer, ROBOT))
    return graph
