"""Real nodes over real DDS, on loopback, and a probe that sees them as any ROS program would."""

import contextlib
import dataclasses
import itertools
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from collections import defaultdict

import rclpy
import yaml
from rcl_interfaces.srv import GetParameters
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.serialization import deserialize_message
from std_srvs.srv import Trigger

from hpf_ros.messages import topics
from hpf_ros.runtime.node import message_class
from hpf_ros.runtime.process import new_executor

PATIENCE = 120  # [s]: a first run compiles, and other tests share the machine
_WORKER = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0")[2:])
_DOMAINS = itertools.cycle(range(20 + 5 * (_WORKER % 16), 25 + 5 * (_WORKER % 16)))


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, patience=PATIENCE):
    deadline = time.monotonic() + patience
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return result


def stamp_of(message):
    return message.header.stamp.sec * 10**9 + message.header.stamp.nanosec


class Network:
    """A ROS domain of its own. Whatever is started through it ends with it."""

    def __init__(self, folder):
        self._folder = folder
        self._cleanup = contextlib.ExitStack()
        self.domain = next(_DOMAINS)
        self._context = rclpy.Context()
        self._context.init(args=[], domain_id=self.domain)
        self._cleanup.callback(self._context.shutdown)
        self._received = defaultdict(list)
        self._publishers = {}
        self._count = itertools.count()
        self.probe = rclpy.create_node("probe", namespace="human", context=self._context)
        self._cleanup.callback(self._spin(self.probe))
        self.listen(topics.DIAGNOSTICS)

    def close(self):
        self._cleanup.close()

    def start_here(self, spec):
        """Run a node in a thread. Returns a function that ends it."""
        node = spec.start(context=self._context)
        end = self._spin(node)
        self._cleanup.callback(end)
        return end

    def start_apart(self, spec):
        """Run a node's executable."""
        values = spec.ros_parameters()
        file = self._folder / f"{spec.name}_{next(self._count)}.yaml"
        file.write_text(yaml.safe_dump({"/**": {"ros__parameters": values}}))
        rules = [("__ns", f"/{spec.namespace}"), *spec.remappings]
        words = [word for old, new in rules for word in ("-r", f"{old}:={new}")]
        return self.run(f"{spec.name}_node", "--ros-args", "--params-file", file, *words)

    def run(self, executable, *arguments):
        """The process has its output in the file `log`."""
        log = self._folder / f"{executable}_{next(self._count)}.log"
        with log.open("w") as file:
            process = subprocess.Popen(
                [f"{sys.prefix}/bin/{executable}", *map(str, arguments)],
                env=os.environ | {"ROS_DOMAIN_ID": str(self.domain), "ROS_LOG_DIR": self._folder},
                stdout=file,
                stderr=file,
            )
        process.log = log
        self._cleanup.callback(lambda: print(log.read_text()))
        self._cleanup.callback(interrupt, process)
        return process

    def listen(self, *wanted):
        for topic in wanted:
            keep = self._received[topic].append
            self.probe.create_subscription(
                message_class(topic),
                topic.name,
                lambda data, keep=keep: keep(data),
                _qos(topic),
                raw=True,
            )

    def count(self, topic):
        return len(self._received[topic])

    def take(self, topic):
        """The messages since the last call, as rclpy's objects."""
        found = self._received[topic][:]
        del self._received[topic][: len(found)]
        return [deserialize_message(data, message_class(topic)) for data in found]

    def publisher(self, topic, listeners=1):
        """A function that publishes, once that many subscribers have been found."""
        publisher = self.probe.create_publisher(message_class(topic), topic.name, _qos(topic))
        wait_until(lambda: publisher.get_subscription_count() >= listeners)
        return publisher.publish

    def ask(self, kind, service, **request):
        client = self.probe.create_client(kind, service)
        assert client.wait_for_service(PATIENCE)
        answer = client.call_async(kind.Request(**request))
        wait_until(answer.done)
        return answer.result()

    def call(self, service):
        answer = self.ask(Trigger, service)
        return answer.success, answer.message

    def parameter(self, node, name):
        (value,) = self.ask(GetParameters, f"{node}/get_parameters", names=[name]).values
        return value

    def hear(self, **expected):
        """Wait until each node has said these words on /diagnostics, from now on."""
        self.take(topics.DIAGNOSTICS)

        def all_said():
            for status in (s for message in self.take(topics.DIAGNOSTICS) for s in message.status):
                name = status.name.rpartition("/")[2]
                if name in expected and expected[name] in status.message:
                    del expected[name]
            return not expected

        try:
            wait_until(all_said)
        finally:
            assert not expected

    def _spin(self, node):
        executor = new_executor(context=self._context)
        ending = threading.Event()
        executor.add_node(node)

        def spin():
            while not ending.is_set():
                executor.spin_once(timeout_sec=0.05)

        thread = threading.Thread(target=spin)
        thread.start()

        def end():
            if not ending.is_set():
                ending.set()
                thread.join()
                getattr(node, "stop", lambda: None)()
                executor.shutdown()
                node.destroy_node()

        return end


class Repeating:
    """A device's driver."""

    def __init__(self, action, period=0.05):
        self._stop = threading.Event()

        def repeat():
            while not self._stop.wait(period):
                action()

        self._thread = threading.Thread(target=repeat)

    def __enter__(self):
        self._thread.start()

    def __exit__(self, *_):
        self._stop.set()
        self._thread.join()


def interrupt(process):
    """Ctrl-C. Returns the exit status."""
    process.send_signal(signal.SIGINT)
    try:
        return process.wait(30)
    finally:
        process.kill()


def only(graph, *names):
    return [spec for spec in graph if spec.name in names]


def changed(spec, **settings):
    return dataclasses.replace(spec, settings=dataclasses.replace(spec.settings, **settings))


def _qos(topic):
    durability = DurabilityPolicy.TRANSIENT_LOCAL if topic.latched else DurabilityPolicy.VOLATILE
    return QoSProfile(depth=5000, durability=durability)
