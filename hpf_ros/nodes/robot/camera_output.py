"""The simulated robot's camera on a topic. It renders in a thread, and only while it is watched."""

import threading
from typing import Any

from hpf_core.arrays import Array
from hpf_core.errors import HpfError
from hpf_ros.messages import cdr, topics
from hpf_ros.runtime.node import HpfNode
from hpf_sim.camera import HEIGHT, WIDTH, Camera
from hpf_sim.plant import Plant


class Eye:
    def __init__(self, node: HpfNode[Any], plant: Plant, rate: float) -> None:
        self._node, self._plant, self._period = node, plant, 1 / rate
        self._publish, self._stopping = node.publisher(topics.CAMERA), threading.Event()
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
            fields = {"header": cdr.header(seen[0], self._node.frame("head")), "encoding": "rgb8"}
            size = {"height": HEIGHT, "width": WIDTH, "step": 3 * WIDTH}
            pixels = {"data": camera.picture(seen[1]).ravel()}
            self._publish(cdr.serialize(topics.CAMERA.kind, {**fields, **size, **pixels}))
        if camera:
            camera.close()
