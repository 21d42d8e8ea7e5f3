"""The retargeting node."""

import numpy as np
from ros_harness import changed, stamp_of, wait_until

from hpf_model import Skeleton
from hpf_retargeting import Retargeter, load_robot
from hpf_ros.graphs.human import ReplayOptions, replay_graph
from hpf_ros.messages import topics
from hpf_wearables import read_motion


def test_it_follows_a_kick_holds_and_resumes_without_a_jump(network, data):
    kick = data / "mvnx" / "kick_v3_240hz.mvnx"
    references = topics.JOINT_REFERENCES.under("robot")
    markers = topics.MARKERS.under("robot")
    network.listen(references, markers)
    *graph, player = replay_graph(ReplayOptions(bag=str(kick), robot="g1", rate=0.5))
    for spec in graph:
        if spec.namespace == "robot":
            network.start_here(spec)
    player = changed(player, wait_for=("/robot/retargeting",))
    runs = []
    for _ in range(2):
        assert network.start_apart(player).wait() == 0
        network.hear(retargeting="holding the last reference")
        runs.append(network.take(references))

    recording = read_motion(kick)
    first = next(recording.measured())
    retargeter = Retargeter(
        *load_robot("g1"), Skeleton.from_pose(first.positions, first.orientations)
    )
    expected = [retargeter.step(sample).joint_positions for sample in recording.measured()]
    by_stamp = {stamp_of(message): message.position for message in runs[0]}
    np.testing.assert_allclose(list(by_stamp.values()), expected, atol=1e-4)
    held = runs[0][-1]
    assert (held.position, any(held.velocity)) == (runs[0][-2].position, False)
    resumed = next(message for message in runs[1] if stamp_of(message) > stamp_of(held))
    np.testing.assert_allclose(resumed.position, held.position, atol=0.01)
    assert len(wait_until(lambda: network.take(markers))[-1].markers) > 20
