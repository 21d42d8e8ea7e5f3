"""The thesis's experiments."""

from hpf_sim.scenario import Scenario
from hpf_sim.scenarios.advancement import ArmAdvancement, LegAdvancement
from hpf_sim.scenarios.standup import StandUpAdvancement, StandUpHuman, StandUpTwoRobots

SCENARIOS: dict[str, type[Scenario]] = {
    "leg-advancement": LegAdvancement,
    "arm-advancement": ArmAdvancement,
    "standup-two-robots": StandUpTwoRobots,
    "standup-advancement": StandUpAdvancement,
    "standup-human": StandUpHuman,
}
