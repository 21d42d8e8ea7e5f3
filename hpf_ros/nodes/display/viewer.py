"""Markers in a browser, through viser, for computers without RViz."""

import dataclasses
from typing import Any

import numpy as np

from hpf_core import rotations
from hpf_core.errors import require_extra
from hpf_ros.messages import cdr, topics
from hpf_ros.messages.scene import ARROW, CUBE, CYLINDER, SCENE_RATE, SPHERE
from hpf_ros.nodes.human.settings import ViewerSettings
from hpf_ros.runtime.health import Health, Level
from hpf_ros.runtime.latest import Latest
from hpf_ros.runtime.node import HpfNode

_LEGEND = "Spheres: effort, from green to red. Arrows: measured force in yellow, estimated in blue."
_FOLLOWING = 0.1  # share of the way, each frame
_IN_VIEW = 1.6  # [m] between two bodies that the camera frames together


class ViewerNode(HpfNode[ViewerSettings]):
    """One instanced mesh for each topic and marker type, so that a frame is a few messages."""

    NAME, SETTINGS, NICENESS = "viewer", ViewerSettings, 10

    def start(self) -> None:
        require_extra("viser", "ros")
        import viser

        settings = self.settings
        self._server = viser.ViserServer(settings.listen, settings.port, "hpf", verbose=False)
        self._server.gui.configure_theme(show_logo=False, show_share_button=False)
        self._server.gui.add_markdown(_LEGEND)
        self._follow = self._server.gui.add_checkbox("Follow", True)
        self._world = self._server.scene.add_frame("/world", show_axes=False)
        self._server.scene.add_grid("/world/floor", 40, 40, cell_size=0.25, fade_distance=15)
        self._server.initial_camera.position = (1.7, -1.4, 1.4)
        self._server.initial_camera.look_at = (0.0, 0.0, 0.9)
        self._latest = {
            name: Latest(self, dataclasses.replace(topics.MARKERS, name=name))
            for name in settings.topics
        }
        self._meshes: dict[tuple[str, int], Any] = {}
        self._shapes = _unit_shapes()
        self.every(1 / SCENE_RATE, self._draw)

    def stop(self) -> None:
        self._server.stop()

    def diagnose(self) -> Health:
        address = f"http://{self.settings.listen}:{self._server.get_port()}"
        return Health(Level.OK, f"open {address}", {"browsers": len(self._server.get_clients())})

    def _draw(self) -> None:
        if not self._server.get_clients():
            return
        centres = []
        with self._server.atomic():
            for name, latest in self._latest.items():
                data = latest.fresh
                markers = cdr.deserialize(topics.MARKERS.kind, data).markers if data else []
                for kind in self._shapes:
                    self._show(name, kind, [m for m in markers if m.type == kind and m.color.a > 0])
                centres += [m.pose.position for m in markers if m.ns == "centre_of_mass"]
            if centres and self._follow.value:  # the world slides, so each camera stays its user's
                goal = -_focus(np.array([(centre.x, centre.y, 0.0) for centre in centres]))
                self._world.position = self._world.position + _FOLLOWING * (
                    goal - self._world.position
                )

    def _show(self, topic: str, kind: int, markers: list[Any]) -> None:
        mesh = self._meshes.get((topic, kind))
        if mesh is not None:
            mesh.visible = bool(markers)
        if not markers:
            return

        def table(path: str, parts: str) -> np.ndarray:
            owners = [getattr(m.pose if hasattr(m.pose, path) else m, path) for m in markers]
            return np.array([[getattr(owner, part) for part in parts] for owner in owners], "f4")

        instances = {
            "batched_positions": table("position", "xyz"),
            "batched_wxyzs": table("orientation", "wxyz"),
            "batched_scales": table("scale", "xyz"),
            "batched_colors": (255 * table("color", "rgb")).astype(np.uint8),
        }
        if mesh is None:
            self._meshes[topic, kind] = self._server.scene.add_batched_meshes_simple(
                f"/world/shapes_{len(self._meshes)}", *self._shapes[kind], **instances,
                lod="off", flat_shading=kind != SPHERE,
            )  # fmt: skip
        else:
            for name, values in instances.items():
                setattr(mesh, name, values)


def _focus(centres: np.ndarray) -> np.ndarray:
    """Between the bodies. A person who walks away from the robot, which is last, is let go."""
    return centres[np.linalg.norm(centres - centres[-1], axis=1) < _IN_VIEW].mean(axis=0)


def _unit_shapes() -> dict[int, tuple[np.ndarray, np.ndarray]]:
    """Vertices and faces of each marker type at a scale of one."""
    from trimesh import creation

    arrow = creation.revolve([(0, 0), (0.5, 0), (0.5, 0.77), (1, 0.77), (0, 1)], sections=16)
    arrow.vertices = rotations.rotate(rotations.exp([0, np.pi / 2, 0]), arrow.vertices)  # along x
    meshes = {
        CUBE: creation.box(),
        CYLINDER: creation.cylinder(0.5, 1.0),
        SPHERE: creation.icosphere(2, 0.5),
        ARROW: arrow,
    }
    return {kind: (np.array(mesh.vertices), np.array(mesh.faces)) for kind, mesh in meshes.items()}


NODE, main = ViewerNode, ViewerNode.main
