"""The person's model in a bag."""

from hpf_model import Model, parse_model
from hpf_ros.bags.reader import Bag
from hpf_ros.messages import payloads, topics

# Ends the URDF of a person whose mass is not known yet.
UNWEIGHED = "<!-- The mass is nominal: the person has not been weighed. -->\n"


def recorded_model(bag: Bag) -> Model | None:
    """The last model in a bag, if its mass was known."""
    data = bag.last(topics.ROBOT_DESCRIPTION.name)
    urdf = payloads.decode_text(data) if data else ""
    if not urdf or urdf.endswith(UNWEIGHED):
        return None
    return parse_model(urdf)
