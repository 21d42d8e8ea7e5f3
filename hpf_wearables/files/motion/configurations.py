"""MVN's suit configurations: which segments each one leaves untracked."""

from collections.abc import Collection

from hpf_model.anatomy import SEGMENTS
from hpf_model.body_parts import ARMS, HEAD, LEGS, UPPER_BODY, beyond

_HANDS = beyond("LeftHand") | beyond("RightHand")

# MVN places the sternum and the shoulders between their neighbours, so they count as tracked.
_UNTRACKED = {
    "FullBodyNoSternum": frozenset[str](),
    "FullBodyNoShoulders": frozenset[str](),
    "FullBodyNoHands": _HANDS,
    "FullBodyNoSternumNoHands": _HANDS,
    "UpperBody": LEGS,
    "UpperBodyNoSternum": LEGS,
    "UpperBodyNoHands": LEGS | _HANDS,
    "UpperBodyNoSternumNoHands": LEGS | _HANDS,
    "LowerBody": UPPER_BODY,
    "LowerBodyPlus": HEAD | ARMS,  # with the sternum
    "PelvisSternum": HEAD | ARMS | LEGS,
    "SingleDevice": UPPER_BODY | LEGS,
}


def declared_untracked(configuration: str, sensors: Collection[str]) -> frozenset[str]:
    """The segments that a file's header says were not tracked. Either argument may be empty."""
    if configuration == "FullBody":  # other programs list only the sensors that they have data of
        return frozenset()
    return _UNTRACKED.get(configuration, frozenset()) | _past_the_last_sensor(sensors)


def _past_the_last_sensor(sensors: Collection[str]) -> frozenset[str]:
    if "Pelvis" not in sensors:  # every suit has that one, so this is no list of a suit's sensors
        return frozenset()
    carriers = {*sensors, *(name.replace("Foot", "Toe") for name in sensors)}
    return frozenset(name for name in SEGMENTS if beyond(name).isdisjoint(carriers))
