"""The live graph at 240 Hz, from datagram to result: `python -m benchmarks.live [SECONDS]`.

This process is the suit, the shoes and the listener, so its own delays count against hpf.
"""

import contextlib
import functools
import itertools
import os
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from benchmarks.harness import print_table
from hpf_core.arrays import Array
from hpf_model.anatomy import FEET
from hpf_ros.graphs.human import LiveOptions, live_graph
from hpf_ros.messages import cdr, payloads, topics
from hpf_ros.nodes.human.settings import DriverSettings
from hpf_ros.runtime.health import Health, Level
from hpf_ros.runtime.node import HpfNode
from hpf_ros.runtime.parameters import to_ros
from hpf_ros.runtime.process import SWITCH_INTERVAL, new_executor
from hpf_wearables.mvn import sender
from hpf_wearables.mvn.protocol import Datagram
from hpf_wearables.synthetic import synthetic_trial
from hpf_wearables.wrench_sources import FT_SHOES

_RATE = 240  # [Hz]
_SHOE_RATE = 100  # [Hz]
_VELOCITY_RATE = 20  # [Hz]
_WARM_UP = 3.0  # [s]
_DRAIN = 0.8  # [s] for the last torques to arrive
_UNTIMED = _RATE // 4  # the last samples, whose torques wait until the suit seems stopped
_CIRCLE = {"linear": {"x": 0.2}, "angular": {"z": 0.2}}  # [m/s], [rad/s]
_KINDS_OF_TIME = 8  # in /proc/stat, from user to steal
_STOLEN = "CPU withheld by the host [%]"


class Hardware(HpfNode[DriverSettings]):
    """Streams a synthetic trial to and fro, with four shoe sensors, and notes each result."""

    NAME = "hardware"
    SETTINGS = DriverSettings

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._trial = synthetic_trial(rate=_RATE)
        self._frames = [
            list(map(Datagram.parse, sender.sample_datagrams(sample, 0)))
            for sample in self._trial.motion
        ]
        self._sensors = [
            (self.publisher(topics.sensor(s.topic)), FEET.index(s.link), np.linalg.inv(s.to_link()))
            for s in FT_SHOES
        ]
        self.torques: list[tuple[int, int]] = []  # arrival and stamp [ns]
        self.angles: list[tuple[int, int]] = []
        self.subscribe(topics.JOINT_TORQUES, functools.partial(_note, self.torques))
        self.subscribe(topics.JOINT_STATES, functools.partial(_note, self.angles))

    def diagnose(self) -> Health:
        return Health(Level.OK, "streaming")

    def stream(self, port: int) -> Iterator[int]:
        """Yields the time [ns] at which each sample's first datagram left."""
        send = sender.connect(f"127.0.0.1:{port}")
        start = time.time_ns()
        send(sender.scale_datagrams(self._trial.skeleton))
        last = len(self._frames) - 1
        shoe_counter = 0
        for counter in itertools.count():
            frame = last - abs(counter % (2 * last) - last)  # to and fro
            due = start + counter * cdr.NANOSECONDS // _RATE
            while (stamp := start + shoe_counter * cdr.NANOSECONDS // _SHOE_RATE) <= due:
                time.sleep(max(stamp - time.time_ns(), 0) / 1e9)
                row = np.searchsorted(self._trial.shoe_time, frame / _RATE)
                feet = self._trial.shoe_wrenches[row]
                for publish, foot, to_sensor in self._sensors:
                    publish(payloads.encode_wrench(stamp, "", to_sensor @ feet[foot] / 2))
                shoe_counter += 1
            header = {"counter": counter, "milliseconds": counter * 1000 // _RATE}
            datagrams = [datagram._replace(**header).pack() for datagram in self._frames[frame]]  # type: ignore[arg-type]
            time.sleep(max(due - time.time_ns(), 0) / 1e9)
            left = time.time_ns()
            send(datagrams)
            yield left


def _note(results: list[tuple[int, int]], data: bytes) -> None:
    results.append((time.time_ns(), cdr.peek_stamp(data)))


def _commands(port: int, folder: Path, *, apart: bool) -> Iterator[list[str]]:
    if not apart:
        yield ["hpf", "live", "--mass", "70", "--port", str(port)]
        return
    for spec in live_graph(LiveOptions(mass=70, port=port)):
        file = folder / f"{spec.name}.yaml"
        file.write_text(yaml.safe_dump({"/**": {"ros__parameters": to_ros(spec.settings)}}))
        yield [f"{spec.name}_node", "--ros-args", "--params-file", str(file), "-r", "__ns:=/human"]


def _megabytes(processes: list[Any]) -> float:
    pages = (int(Path(f"/proc/{p.pid}/statm").read_text().split()[1]) for p in processes)
    return sum(pages) * os.sysconf("SC_PAGE_SIZE") / 1e6


def _processor_times() -> Array:
    """What a virtual machine's host has withheld, and all the time there was."""
    _, *fields = Path("/proc/stat").read_text().split()
    *others, stolen = map(float, fields[:_KINDS_OF_TIME])
    return np.array([stolen, sum(others) + stolen])


def _stolen_since(before: Array) -> str:
    stolen, total = _processor_times() - before
    return f"{100 * stolen / total:.1f}"


def _delays(sent: Array, results: list[tuple[int, int]], last_stamp: int) -> Array:
    """[ms] for each of the last samples, which left at `sent` [ns], that became results."""
    arrivals, stamps = np.array(results).T
    # Stamps are evenly spaced, so count back from the last sample.
    steps = np.rint(np.diff(stamps, append=last_stamp) * _RATE / cdr.NANOSECONDS).astype(int)
    numbers = np.append(0, np.cumsum(steps))
    samples = numbers[:-1] - numbers[-1] + len(sent) - 1
    timed = samples >= 0
    return (arrivals[timed] - sent[samples[timed]]) / 1e6


@contextlib.contextmanager
def _running(commands: Iterable[list[str]]) -> Iterator[list[Any]]:
    processes = [
        subprocess.Popen([f"{sys.prefix}/bin/{name}", *words], stderr=subprocess.DEVNULL)
        for name, *words in commands
    ]
    try:
        yield processes
    finally:
        for process in processes:
            process.send_signal(signal.SIGINT)
            process.wait()


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _teleoperate(hardware: Hardware, duration: float) -> list[str]:
    """The simulated iCub walks a circle while the suit streams."""
    port = _free_port()
    heard = list[str]()
    reports = list[bytes]()
    hardware.subscribe(topics.JOINT_REFERENCES.under("robot"), lambda _: heard.append("reference"))
    hardware.subscribe(topics.JOINT_COMMANDS.under("robot"), lambda _: heard.append("command"))
    hardware.subscribe(topics.DIAGNOSTICS, reports.append)
    walk = hardware.publisher(topics.VELOCITY.under("robot"))
    velocity = cdr.serialize(topics.VELOCITY.kind, _CIRCLE)
    with _running(
        [["hpf", "live", "--robot", "icub", "--teleop", "--mass", "70", "--port", str(port)]]
    ):
        stream = hardware.stream(port)
        while heard.count("reference") < _RATE * _WARM_UP:
            next(stream)
        heard.clear()
        before = _processor_times()
        for count in range(round(duration * _RATE)):
            next(stream)
            if count % (_RATE // _VELOCITY_RATE) == 0:
                walk(velocity)
        rates = [f"{heard.count(kind) / duration:.1f}" for kind in ("reference", "command")]
        statuses = [cdr.deserialize(topics.DIAGNOSTICS.kind, data).status[0] for data in reports]
    last = [status for status in statuses if status.name == "/robot/walking"][-1]
    step = {pair.key: pair.value for pair in last.values}.get("step_median_ms", "")
    return [*rates, step, _stolen_since(before), last.message]


def _measure(hardware: Hardware, duration: float, *, apart: bool) -> list[str]:
    port = _free_port()
    with (
        tempfile.TemporaryDirectory() as folder,
        _running(_commands(port, Path(folder), apart=apart)) as processes,
    ):
        hardware.torques.clear()
        hardware.angles.clear()
        stream = hardware.stream(port)
        while len(hardware.torques) < _WARM_UP * _RATE:
            next(stream)
        memory = [_megabytes(processes)]
        before = _processor_times()
        sent = np.array([next(stream) for _ in range(round(duration * _RATE))])
        memory.append(_megabytes(processes))
        time.sleep(_DRAIN)
    _, last_stamp = hardware.angles[-1]  # its torques may be lost for want of a later force
    angles = _delays(sent, hardware.angles, last_stamp)
    torques = _delays(sent, hardware.torques, last_stamp)
    return [
        "Separate processes" if apart else "One process",
        f"{100 * len(torques) / len(sent):.2f}",
        *(
            "{:.2f}, {:.2f}".format(*np.percentile(delays[:-_UNTIMED], [50, 99]))
            for delays in (angles, torques)
        ),
        "{:.0f} to {:.0f}".format(*memory),
        _stolen_since(before),
    ]


def main(duration: float = 30.0) -> None:
    import rclpy

    os.environ |= {"ROS_AUTOMATIC_DISCOVERY_RANGE": "LOCALHOST", "ROS_DOMAIN_ID": "17"}
    sys.setswitchinterval(SWITCH_INTERVAL)
    rclpy.init(args=[], signal_handler_options=rclpy.SignalHandlerOptions.NO)
    hardware = Hardware.started(namespace="human")
    executor = new_executor()
    executor.add_node(hardware)

    def spin() -> None:
        while not hardware.finished:
            executor.spin_once(timeout_sec=0.1)

    thread = threading.Thread(target=spin)
    thread.start()
    try:
        rows = [_measure(hardware, duration, apart=apart) for apart in (False, True)]
        teleoperation = _teleoperate(hardware, min(duration, 60))
    finally:
        hardware.finished = True
        thread.join()
        executor.shutdown()
        rclpy.shutdown()
    header = ("Graph", "Became torques [%]", "Angles [ms]", "Torques [ms]", "Memory [MB]")
    title = f"Delay from a datagram at {_RATE} Hz, for {duration:g} s: median, 99th percentile"
    print_table(title, (*header, _STOLEN), rows)
    columns = (
        "References [Hz]",
        "Commands [Hz]",
        "Median step [ms]",
        _STOLEN,
        "The controller says",
    )
    print_table("Teleoperation by `hpf live`", columns, [teleoperation])


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
