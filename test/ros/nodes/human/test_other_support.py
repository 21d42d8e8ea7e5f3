"""A seat, live."""

import numpy as np
import pytest
from ros_harness import changed

from hpf_model import JOINTS
from hpf_ros.graphs.human import ReplayOptions, replay_graph
from hpf_ros.messages import topics


@pytest.mark.slow
def test_a_seated_person_has_a_back_and_no_legs(network, cases):
    network.listen(topics.JOINT_EFFORTS)
    motion = cases / "seated-trunk" / "sit.mvnx.gz"
    *nodes, player = replay_graph(ReplayOptions(bag=str(motion), mass=70))
    list(map(network.start_apart, nodes))
    playing = network.start_apart(changed(player, rate=0.5))
    network.hear(dynamics="the person sits, so there are no torques for the legs")
    assert playing.wait() == 0
    efforts = np.array([message.effort for message in network.take(topics.JOINT_EFFORTS)])
    assert np.isnan(efforts[:, JOINTS.index("jLeftKnee")]).all()
    assert efforts[:, JOINTS.index("jL5S1")].max() < 10
