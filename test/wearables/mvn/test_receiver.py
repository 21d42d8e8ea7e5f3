"""Listening for MVN, on loopback."""

import contextlib

from ros_harness import free_port
from wearables.datagrams import SAMPLES

from hpf_wearables.mvn.receiver import Receiver
from hpf_wearables.mvn.sender import connect, sample_datagrams


def test_a_receiver_that_stalls_for_a_fifth_of_a_second_at_240_hz_loses_nothing():
    port = free_port()
    sent = [data for number in range(48) for data in sample_datagrams(SAMPLES[number], number)]
    with contextlib.closing(Receiver("127.0.0.1", port)) as receiver:
        connect(f"127.0.0.1:{port}")(sent)
        received = []
        while burst := list(receiver.receive(timeout=0.2)):
            received += [data for data, _ in burst]
    assert len(sent) == 3 * 48 and received == sent
