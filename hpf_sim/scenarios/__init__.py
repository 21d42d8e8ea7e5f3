"""The thesis's experiments. A new one is a file here with a `Scenario`, listed in SCENARIOS."""

from hpf_core.errors import InputError
from hpf_sim.scenario import Scenario
from hpf_sim.scenarios.arm_advancement import ArmAdvancement
from hpf_sim.scenarios.leg_advancement import LegAdvancement
from hpf_sim.scenarios.standing import Standing
from hpf_sim.scenarios.standup_advancement import StandUpAdvancement
from hpf_sim.scenarios.standup_human import StandUpHuman
from hpf_sim.scenarios.standup_two_robots import StandUpTwoRobots
from hpf_sim.scenarios.teleop_balance import TeleopBalance
from hpf_sim.scenarios.teleop_walk import TeleopWalk

SCENARIOS: dict[str, type[Scenario]] = {
    "leg-advancement": LegAdvancement,
    "arm-advancement": ArmAdvancement,
    "standup-two-robots": StandUpTwoRobots,
    "standup-advancement": StandUpAdvancement,
    "standup-human": StandUpHuman,
    "teleop-balance": TeleopBalance,
    "teleop-walk": TeleopWalk,
}


def scenario_named(name: str) -> type[Scenario]:
    return _pick(name, SCENARIOS)


def live_scenario(name: str) -> type[Scenario]:
    """In a live graph the operator is a real one, so the plant alone is wanted."""
    alone = {key: kind for key, kind in SCENARIOS.items() if not issubclass(kind, Standing)}
    return _pick(name, alone | {"standing": Standing})


def _pick(name: str, kinds: dict[str, type[Scenario]]) -> type[Scenario]:
    if name not in kinds:
        raise InputError(f"there is no scenario {name!r}", remedy=f"Use {', '.join(kinds)}.")
    return kinds[name]
