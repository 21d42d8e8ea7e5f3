"""A person or a robot as markers, and its base on /tf."""

from hpf_model import JOINTS, Model
from hpf_model.anatomy import CONTACT_LINKS
from hpf_ros import messages, topics
from hpf_ros.following import Latest, SceneFollower
from hpf_ros.health import SILENCE, Health, Level
from hpf_ros.node import HpfNode
from hpf_ros.scene import SCENE_RATE, Scene
from hpf_ros.settings import VisualisationSettings
from hpf_ros.tf import TfOutput
from hpf_ros.warm_up import warm_up_scene

_WRENCH_TOPICS = {"measured": topics.measured_wrench, "estimated": topics.estimated_wrench}


class VisualisationNode(HpfNode[VisualisationSettings]):
    """It keeps only the latest messages, so that it never holds the estimation up."""

    NAME, SETTINGS, NICENESS = "visualisation", VisualisationSettings, 10

    def start(self) -> None:
        warm_up_scene()
        self._follower = SceneFollower(self, self._new_scene)
        self._follower.shift = self.settings.shift
        self._efforts = Latest(self, topics.JOINT_EFFORTS)
        self._wrenches = {
            (source, link): Latest(self, topic(link))
            for source, topic in _WRENCH_TOPICS.items()
            for link in CONTACT_LINKS
        }
        self._publish = self.publisher(topics.MARKERS)
        self._tf = TfOutput(self)
        self.every(1 / SCENE_RATE, self._draw)

    def diagnose(self) -> Health:
        drawing = self._follower.scene and self._follower.joints.pulse.age < SILENCE
        return Health(Level.OK, "drawing" if drawing else "waiting for joint states")

    def _new_scene(self, model: Model) -> Scene:
        return Scene(model, self.get_namespace(), effort_ranges=self.settings.effort_ranges)

    def _draw(self) -> None:
        if (posed := self._follower.update()) is None:
            return
        (stamp, scene), efforts = posed, None
        if data := self._efforts.fresh:
            (efforts,) = messages.decode_joints(data, JOINTS, "effort")[1]
        forces = {
            key: messages.decode_wrench(data)[1][:3]
            for key, latest in self._wrenches.items()
            if (data := latest.fresh)
        }
        self._publish(scene.markers(stamp, efforts, forces))
        self._tf.show(stamp, scene)


NODE, main = VisualisationNode, VisualisationNode.main
