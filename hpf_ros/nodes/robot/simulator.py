"""A scenario's MuJoCo plant, on the topics that a real robot's bridge would use."""

import time
from collections.abc import Callable

import numpy as np

from hpf_control import Command, RobotState
from hpf_core.errors import InputError, require_extra
from hpf_model import Model
from hpf_ros.messages import cdr, payloads, topics
from hpf_ros.messages.topics import Topic
from hpf_ros.nodes.robot.settings import PARTNER, SimulatorSettings
from hpf_ros.runtime.health import Health, Level, Pulse
from hpf_ros.runtime.node import HpfNode

_SCENERY_COLOUR, _CUBE = (0.85, 0.77, 0.62, 1.0), 1
_MOST_LAG = 0.5  # [s] behind the wall clock that is made up for


class SimulatorNode(HpfNode[SimulatorSettings]):
    """In real time, but once a controller answers it waits for the answer to each state.

    So a busy computer slows the robot down, and does not topple it. Until the first command, and
    when commands stop, the joints' own servos hold their positions.
    """

    NAME, SETTINGS = "simulator", SimulatorSettings

    def start(self) -> None:
        require_extra("mujoco", "robots")
        from hpf_ros.nodes.robot.camera_output import Eye
        from hpf_sim.plant import PERIOD, Imperfections
        from hpf_sim.scenario import Setup
        from hpf_sim.scenarios import live_scenario

        settings = self.settings
        imperfections = None if settings.seed is None else Imperfections(settings.seed)
        self._scenario = live_scenario(settings.scenario)(
            Setup(imperfections=imperfections, hindering=settings.hindering)
        )
        self._plant = plant = self._scenario.plant
        self._outputs: dict[Topic, Callable[[bytes], None]] = {}
        for name, body in plant.bodies.items():
            self._send(topics.ROBOT_DESCRIPTION, payloads.encode_text(body.agent.model.urdf), name)
        self._eye = Eye(self, plant, settings.camera_rate) if plant.model.ncam else None
        self._command: Command | None = None
        self._signals: dict[str, float] = {}
        self._commands, self._answered, self._origin = Pulse(), 0, self.now()
        self._began, self._checked = time.monotonic(), (time.monotonic(), 0.0)
        self._sense()
        self.subscribe(topics.JOINT_COMMANDS, self._on_command)
        self.subscribe(topics.CONTROL_SIGNALS, self._on_signals)
        self.every(PERIOD, self._tick)

    def stop(self) -> None:
        if self._eye:
            self._eye.close()

    def diagnose(self) -> Health:
        boxes = [
            {"header": cdr.header(0, topics.WORLD), "ns": "scenery", "id": number, "type": _CUBE}
            | {"pose": (box.position, box.orientation), "scale": box.size, "color": _SCENERY_COLOUR}
            for number, box in enumerate(self._plant.scenery)
        ]
        self._send(topics.SCENERY, cdr.serialize(topics.SCENERY.kind, {"markers": boxes}))
        (wall, simulated), self._checked = self._checked, (time.monotonic(), self._plant.time)
        pace = (self._plant.time - simulated) / (self._checked[0] - wall)
        values = {"time_s": self._plant.time, "real_time_factor": f"{pace:.2f}"}
        if self._eye and self._eye.failure:
            return Health(Level.WARN, self._eye.failure, values)
        commanded = "following commands" if self._command else "no commands: the joints hold"
        return Health(Level.OK, commanded, values)

    def _on_command(self, data: bytes) -> None:
        names, hold = self._plant.robot.agent.model.dof_names, None
        stamp, (torques,) = payloads.decode_joints(data, names, "effort")
        if len(cdr.deserialize(topics.JOINT_STATE, data).position):
            (hold,) = payloads.decode_joints(data, names, "position")[1]
        if not np.isfinite(torques + (0 if hold is None else hold)).all():
            raise InputError("it holds NaN or infinity")
        self._command, self._answered = Command(torques, hold=hold), stamp
        self._commands.beat()
        if stamp >= self._stamp and self._lag > 0.015:
            self._advance()

    def _on_signals(self, data: bytes) -> None:
        message = cdr.deserialize(topics.JOINT_STATE, data)
        self._signals = dict(zip(message.name, message.position.tolist(), strict=False))

    @property
    def _lag(self) -> float:
        return time.monotonic() - self._began - self._plant.time

    def _tick(self) -> None:
        if self._command and self._commands.age > self.settings.patience:
            robot, self._command = self._plant.robot, None
            robot.drive(robot.torques, robot.configuration[7:])
        if self._command is None or self._answered >= self._stamp or not self.settings.lockstep:
            if self._lag > 0:
                self._advance()
        elif self._commands.age > 0.05:
            self._publish_state()  # a message may have been lost

    def _advance(self) -> None:
        self._began += max(self._lag - _MOST_LAG, 0)
        self._scenario.act(self._signals)
        self._plant.step(self._command)
        self._sense()

    def _sense(self) -> None:
        self._state = self._scenario.sense()
        self._stamp = self._origin + round(self._plant.time * cdr.NANOSECONDS)
        self._publish_state()
        if self._eye:
            self._eye.look(self._stamp)

    def _publish_state(self) -> None:
        if partner := self._state.partner:
            self._publish_body(PARTNER, self._plant.bodies["partner"].agent.model, partner)
        for link, wrench in self._state.wrenches.items():
            self._send(
                topics.measured_wrench(link),
                payloads.encode_wrench(self._stamp, self.frame(link), wrench),
            )
        self._publish_body("robot", self._plant.robot.agent.model, self._state)

    def _publish_body(self, name: str, model: Model, state: RobotState) -> None:
        stamp, names = self._stamp, model.dof_names
        frame = self.frame(model.root) if name == "robot" else topics.link_frame(name, model.root)
        base = state.base_position, state.base_orientation, state.base_twist
        self._send(topics.BASE, payloads.encode_base(stamp, frame, *base), name)
        if state.joint_torques is not None:
            self._send(
                topics.JOINT_TORQUES,
                payloads.encode_joints(stamp, names, effort=state.joint_torques),
                name,
            )
        joints = {"position": state.joint_positions, "velocity": state.joint_velocities}
        self._send(topics.JOINT_STATES, payloads.encode_joints(stamp, names, **joints), name)

    def _send(self, topic: Topic, data: bytes, agent: str = "robot") -> None:
        topic = topic if agent == "robot" else topic.under(PARTNER)
        if topic not in self._outputs:
            self._outputs[topic] = self.publisher(topic)
        self._outputs[topic](data)


NODE, main = SimulatorNode, SimulatorNode.main
