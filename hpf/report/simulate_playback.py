"""The playback of a simulation: the robot, its partner, and the force on the robot."""

from collections.abc import Sequence

from hpf.report.playback import (
    PERSON_COLOUR,
    ROBOT_COLOUR,
    Arrow,
    Figure,
    Key,
    Playback,
    split_configurations,
)
from hpf_sim.scenario import Log, Run, Scenario, vectors

_COLOURS = {"robot": ROBOT_COLOUR, "partner": PERSON_COLOUR}
_FORCE_COLOUR = "#2050f0"
_ARROW_SCALE = 0.015  # [m/N]
_ARROW_WIDTH = 0.008  # [m]
_MOST_FRAMES = 3000
_LEAST_STRIDE = 3  # control steps a frame


def simulation_playback(scenario: Scenario, run: Run) -> Playback:
    time = run.log["time"]
    stride = max(len(time) // _MOST_FRAMES + 1, _LEAST_STRIDE)
    figures = []
    legend = []
    for name, configurations in run.configurations.items():
        model = scenario.plant.bodies[name].agent.model
        motion = split_configurations(configurations[::stride])
        arrows = _arrows(run.log, scenario.pushed, stride) if name == "robot" else []
        figures.append(Figure(model, *motion, arrows=arrows, colour=_COLOURS[name]))
        legend.append(Key(name.capitalize(), [_COLOURS[name]]))
        if arrows:
            legend.append(Key("Force", [_FORCE_COLOUR]))
    note = "Robots are drawn as skeletons."
    return Playback(time[::stride], figures, scenario.plant.scenery, legend, note)


def _arrows(log: Log, pushed_links: Sequence[str], stride: int) -> list[Arrow]:
    """The logged force, shared evenly among the links."""
    if not pushed_links:
        return []
    share = vectors(log, "force")[::stride] * _ARROW_SCALE / len(pushed_links)
    return [Arrow(link, share, _FORCE_COLOUR, _ARROW_WIDTH) for link in pushed_links]
