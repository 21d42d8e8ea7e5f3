"""Read a person's topics from a rosbag2, in MCAP or sqlite3, even one that was cut short."""

import contextlib
from collections.abc import Collection, Iterator
from pathlib import Path

from mcap.records import Channel, Message
from mcap.stream_reader import StreamReader
from rosbags.rosbag2 import Reader

from hpf_core.errors import InputError
from hpf_ros.messages import topics


def is_bag(path: Path) -> bool:
    return path.is_dir() or path.suffix in (".mcap", ".db3")


class Bag:
    """Topic names are relative to the person's namespace in the bag."""

    def __init__(self, path: Path, namespace: str = "human") -> None:
        """`namespace` matters only if the bag has several people."""
        self.path = path
        self.warnings: list[str] = []
        self._torn: list[Path] = []
        names = self._names()
        suffix = f"/{topics.SUIT_SEGMENTS.name}"
        people = sorted(name.removesuffix(suffix) for name in names if name.endswith(suffix))
        if not people:
            cause = f"the bag has no topic that ends in {suffix}"
            raise InputError(cause, file=path, remedy="Record with `hpf live --record`.")
        wanted = f"/{namespace.strip('/')}"
        if len(people) > 1 and wanted not in people:
            cause = f"the bag has several people, {' and '.join(people)}"
            raise InputError(cause, file=path, remedy="Choose one by its namespace.")
        self._prefix = (wanted if wanted in people else people[0]) + "/"
        self.topics = {name.removeprefix(self._prefix) for name in names}

    def messages(self, names: Collection[str]) -> Iterator[tuple[int, str, bytes]]:
        """(time of recording [ns], topic, bytes), in the order of recording."""
        wanted = {name if name.startswith("/") else self._prefix + name: name for name in names}
        if self._torn:
            for time, name, data in self._salvaged():
                if name in wanted:
                    yield time, wanted[name], data
            return
        with self._explained(), Reader(self.path) as reader:
            if connections := [link for link in reader.connections if link.topic in wanted]:
                for connection, time, data in reader.messages(connections):
                    yield time, wanted[connection.topic], bytes(data)

    def last(self, name: str) -> bytes | None:
        """The last message on a topic."""
        last = None
        for _, _, data in self.messages([name]):
            last = data
        return last

    def _names(self) -> set[str]:
        try:
            with self._explained(), Reader(self.path) as reader:
                return {link.topic for link in reader.connections if link.msgcount}
        except InputError:
            files = self.path.glob("*.mcap") if self.path.is_dir() else [self.path]
            self._torn = sorted(files, key=lambda file: (len(file.name), file.name))
            if not (names := {name for _, name, _ in self._salvaged()}):
                raise
        self.warnings.append("The bag was not closed properly. What it holds whole was read.")
        return names

    def _salvaged(self) -> Iterator[tuple[int, str, bytes]]:
        for path in self._torn:
            names = {}
            # The tear raises whatever its bytes lead to.
            with contextlib.suppress(Exception), path.open("rb") as file:
                for record in StreamReader(file, validate_crcs=True).records:
                    if isinstance(record, Channel):
                        names[record.id] = record.topic
                    elif isinstance(record, Message):
                        yield record.log_time, names[record.channel_id], record.data

    @contextlib.contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # from rosbags, or from sqlite and zstd below it
            raise InputError(f"not a readable rosbag2: {error}", file=self.path) from None
