"""Parts of the body, as sets of segments."""

from hpf_model.anatomy import ANATOMY


def beyond(first: str) -> frozenset[str]:
    """A segment, and all that it carries."""
    found = {first}
    for segment in ANATOMY:  # parents come first
        if segment.parent in found:
            found.add(segment.name)
    return frozenset(found)


UPPER_BODY = beyond("L5")
HEAD = beyond("Neck")
ARMS = beyond("LeftShoulder") | beyond("RightShoulder")
TRUNK = UPPER_BODY - HEAD - ARMS
LEGS = beyond("LeftUpperLeg") | beyond("RightUpperLeg")
