"""Run nodes in this process until one finishes or the user interrupts."""

import contextlib
import functools
import gc
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from hpf_model.errors import HpfError, require_extra
from hpf_ros.graph import NodeSpec
from hpf_ros.parameters import to_ros

_USER_ERROR = 2
_POLL = 0.1  # [s] between looks at whether to end
_SWITCH_INTERVAL = 2e-4  # [s]: by default a thread may keep the interpreter for a whole sample


def run_graph(graph: Sequence[NodeSpec]) -> None:
    """Run every node here. Discovery stays on this computer unless the user has said otherwise."""
    require_extra("rclpy", "ros")
    os.environ.setdefault("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    _run([functools.partial(create_node, spec) for spec in graph], arguments=[])


def run_node(node_class: Any) -> None:
    """The `main` of a node's executable."""
    try:
        _run([node_class], arguments=sys.argv)
    except HpfError as error:
        print(f"error: {node_class.NAME}: {error}", file=sys.stderr)
        sys.exit(_USER_ERROR)


def create_node(spec: NodeSpec, **options: Any) -> Any:
    from rclpy.parameter import Parameter

    values = to_ros(spec.settings) | {"use_sim_time": spec.use_sim_time}
    rules = [word for old, new in spec.remappings for word in ("-r", f"{old}:={new}")]
    return spec.node_class()(
        namespace=spec.namespace,
        parameter_overrides=[Parameter(name, value=value) for name, value in values.items()],
        cli_args=["--ros-args", *rules],
        **options,
    )


def new_executor(**options: Any) -> Any:
    """The events executor where rclpy has it: the usual one rebuilds a wait set each time."""
    try:
        from rclpy.experimental import EventsExecutor as Executor
    except ImportError:
        from rclpy.executors import SingleThreadedExecutor as Executor
    return Executor(**options)


def _run(factories: Sequence[Callable[[], Any]], arguments: list[str]) -> None:
    import rclpy
    from rclpy.signals import SignalHandlerOptions

    sys.setswitchinterval(_SWITCH_INTERVAL)
    interruptions: list[int] = []

    def abandon(number: int) -> None:
        interruptions.append(number)
        if len(interruptions) == 1:
            raise KeyboardInterrupt

    with contextlib.ExitStack() as cleanup:
        # Ctrl-C is noted instead of raised, so that no callback or clean-up is cut in half.
        cleanup.enter_context(_signals(interruptions.append))
        rclpy.init(args=arguments, signal_handler_options=SignalHandlerOptions.NO)
        cleanup.callback(rclpy.shutdown)
        executor, nodes = new_executor(), []
        cleanup.callback(executor.shutdown)
        for factory in factories:
            if interruptions:
                return
            try:
                with _signals(abandon):  # a first start compiles for long, and has nothing to lose
                    nodes.append(factory())
            except KeyboardInterrupt:
                return
            cleanup.callback(nodes[-1].destroy_node)
            cleanup.callback(nodes[-1].stop)
            executor.add_node(nodes[-1])
        gc.freeze()  # a full collection of all that was imported would stall several samples
        while not interruptions and not any(node.finished for node in nodes):
            executor.spin_once(timeout_sec=_POLL)
    for node in nodes:
        if node.failure:
            raise node.failure


@contextlib.contextmanager
def _signals(handle: Callable[[int], None]) -> Iterator[None]:
    previous = {
        number: signal.signal(number, lambda number, _: handle(number))
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
