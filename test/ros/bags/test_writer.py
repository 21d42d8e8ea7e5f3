"""Bags that were never closed."""

from rosbags.highlevel import AnyReader

from hpf_model import InputError
from hpf_ros.bags.reader import Bag
from hpf_ros.bags.writer import STORAGE_FILE, BagWriter
from hpf_ros.messages import payloads, topics


def test_other_tools_read_a_bag_after_every_flush(tmp_path):
    topic = topics.FORCE_SOURCE.under("human")
    writer = BagWriter(tmp_path)
    for number in range(1, 4):
        writer.write(topic, number, payloads.encode_text(f"message {number}"))
        writer.flush()
        with AnyReader([tmp_path]) as reader:
            texts = [reader.deserialize(data, topic.kind).data for _, _, data in reader.messages()]
        assert texts == ["message 1", "message 2", "message 3"][:number]
    writer.close()


def test_a_bag_torn_in_the_middle_of_a_write_gives_what_is_whole(tmp_path):
    topic = topics.Topic("/human/suit/segments", topics.MULTI_DOF)
    writer = BagWriter(tmp_path)
    for number in range(1, 4):
        writer.write(topic, number, bytes([number]) * 100)
        writer.flush()
    whole = (tmp_path / STORAGE_FILE).read_bytes()
    writer.close()
    for length in range(0, len(whole), 7):
        (tmp_path / STORAGE_FILE).write_bytes(whole[:length])
        try:
            times = [stamp for stamp, _, _ in Bag(tmp_path).messages(["suit/segments"])]
        except InputError:
            times = []
        assert times == [1, 2, 3][: len(times)]
    assert times == [1, 2, 3]
