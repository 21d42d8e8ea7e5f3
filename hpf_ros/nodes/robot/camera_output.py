"""The simulated robot's camera on a topic. It renders in a thread, and only while it is watched."""

import threading
from typing import Any

from hpf_core.arrays import Array
from hpf_core.errors import HpfError
from hpf_ros.messages import cdr, topics
from hpf_ros.runtime.node import HpfNode
from hpf_sim.camera import HEIGHT, WIDTH, Camera
from hpf_sim.plant import Plant

_CHANNELS = 3  # bytes a pixel


class CameraOutput:
    def __init__(self, node: HpfNode[Any], plant: Plant, rate: float) -> None:
        self._node = node
        self._plant = plant
        self._period = 1 / rate
        self._publish = node.publisher(topics.CAMERA)
        self._stopping = threading.Event()
        self._seen: tuple[int, Array] | None = None
        self.failure = ""
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def look(self, stamp: int) -> None:
        watched = self._node.count_subscribers(topics.CAMERA.name)
        self._seen = (stamp, self._plant.data.qpos.copy()) if watched else None

    def close(self) -> None:
        self._stopping.set()
        self._thread.join()

    def _run(self) -> None:
        camera = None
        while not self._stopping.wait(self._period):
            if (seen := self._seen) is None:
                continue
            try:
                camera = camera or Camera(self._plant)
            except HpfError as error:
                self.failure = str(error)
                return
            stamp, configuration = seen
            self._publish(self._image(stamp, camera.picture(configuration)))
        if camera:
            camera.close()

    def _image(self, stamp: int, picture: Any) -> bytes:
        fields = {
            "header": cdr.header(stamp, self._node.frame("head")),
            "encoding": "rgb8",
            "height": HEIGHT,
            "width": WIDTH,
            "step": _CHANNELS * WIDTH,
            "data": picture.ravel(),
        }
        return cdr.serialize(topics.CAMERA.kind, fields)
