"""Write a rosbag2 (MCAP) that is a whole, valid bag after every flush."""

import collections
import functools
import io
from pathlib import Path

import yaml
from mcap.data_stream import RecordBuilder
from mcap.records import DataEnd, Footer
from mcap.writer import MCAP0_MAGIC, Writer

from hpf_core.errors import InputError
from hpf_core.files import replace_text
from hpf_ros.messages import cdr
from hpf_ros.messages.topics import Topic

STORAGE_FILE = "recording_0.mcap"

_CHUNK_SIZE = 4 * 2**20  # bytes
_FOREVER = {"sec": 9223372036, "nsec": 854775807}


class BagWriter:
    """Until `close` adds the index, each flush ends the file with a provisional footer."""

    def __init__(self, folder: Path) -> None:
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise InputError(
                "already exists", file=folder, remedy="Choose a new folder for the bag."
            )
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self._file = (folder / STORAGE_FILE).open("xb")
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror}", file=folder) from None
        self._folder = folder
        self._mcap = Writer(self._file, chunk_size=_CHUNK_SIZE)
        self._mcap.start(profile="ros2")
        self._channels: dict[Topic, int] = {}
        self._schemas: dict[str, int] = {}
        self._counts: collections.Counter[Topic] = collections.Counter()
        self._first = self._last = 0
        self.flush()

    def write(self, topic: Topic, time: int, data: bytes) -> None:
        """`topic` has its full name. `time` [ns] never runs backwards: players need order."""
        self._last = max(time, self._last)
        if not self._counts:
            self._first = self._last
        channel = self._channels.get(topic) or self._add(topic)
        self._mcap.add_message(channel, self._last, data, self._last)
        self._counts[topic] += 1

    def flush(self) -> None:
        self._mcap.flush()
        ending = RecordBuilder()
        DataEnd(0).write(ending)
        Footer(0, 0, 0).write(ending)
        written = self._file.write(ending.end() + MCAP0_MAGIC)
        self._file.seek(-written, io.SEEK_CUR)  # which flushes
        self._file.flush()
        self._write_metadata()

    def close(self) -> None:
        self._mcap.finish()
        self._file.truncate()
        self._file.close()
        self._write_metadata()

    def _add(self, topic: Topic) -> int:
        if topic.kind not in self._schemas:
            definition, _ = cdr.typestore().generate_msgdef(topic.kind, ros_version=2)
            schema = self._mcap.register_schema(topic.kind, "ros2msg", definition.encode())
            self._schemas[topic.kind] = schema
        self._channels[topic] = self._mcap.register_channel(
            topic.name,
            "cdr",
            self._schemas[topic.kind],
            {"offered_qos_profiles": _qos(topic.latched)},
        )
        return self._channels[topic]

    def _write_metadata(self) -> None:
        extent = {
            "starting_time": {"nanoseconds_since_epoch": self._first},
            "duration": {"nanoseconds": self._last - self._first},
            "message_count": self._counts.total(),
        }
        topics = [
            {
                "topic_metadata": {
                    "name": topic.name,
                    "type": topic.kind,
                    "serialization_format": "cdr",
                    "offered_qos_profiles": _qos(topic.latched),
                },
                "message_count": count,
            }
            for topic, count in self._counts.items()
        ]
        information = {
            "version": 5,  # which every ROS 2 since Humble reads
            "storage_identifier": "mcap",
            **extent,
            "topics_with_message_count": topics,
            "compression_format": "",
            "compression_mode": "",
            "relative_file_paths": [STORAGE_FILE],
            "files": [{"path": STORAGE_FILE, **extent}],
        }
        replace_text(
            self._folder / "metadata.yaml", _yaml({"rosbag2_bagfile_information": information})
        )


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    def ignore_aliases(self, data: object) -> bool:
        return True


def _yaml(value: object) -> str:
    return yaml.dump(value, Dumper=_Dumper, sort_keys=False)


@functools.cache
def _qos(latched: bool) -> str:
    profile = {
        "history": 1,  # keep last
        "depth": 1 if latched else 100,
        "reliability": 1,  # reliable
        "durability": 1 if latched else 2,  # transient local, or volatile
        "deadline": _FOREVER,
        "lifespan": _FOREVER,
        "liveliness": 1,  # automatic
        "liveliness_lease_duration": _FOREVER,
        "avoid_ros_namespace_conventions": False,
    }
    return _yaml([profile])
