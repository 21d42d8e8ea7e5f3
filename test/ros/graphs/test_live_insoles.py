"""Insoles are recognised live."""

import numpy as np
from results import columns

from hpf_ros.messages import topics


def test_a_replay_of_insoles_gives_what_the_files_do(network, estimated, data, cases, tmp_path):
    insoles = cases / "insoles" / "fz_cop.csv"
    trial = data / "walk" / "motion.mvnx", "--forces", insoles, "--mass", 72.6
    (config := tmp_path / "causal.yaml").write_text("filter: {causal: true, look_ahead: 0}")
    network.listen(topics.JOINT_TORQUES, topics.FORCE_SOURCE)
    assert network.run("hpf", "replay", *trial, "--config", config).wait() == 0
    found = network.take(topics.JOINT_TORQUES)
    offline = estimated(*trial, "--config", config) / "joint_torques.csv"
    assert len(found) > 30  # the probe may find the new process late
    expected = columns(offline, found[0].name)[-len(found) :]
    np.testing.assert_allclose([message.effort for message in found], expected, atol=0.05)
    assert [message.data for message in network.take(topics.FORCE_SOURCE)] == ["predicted"]
