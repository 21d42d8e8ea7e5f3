"""A robot with every joint at zero, in its root's frame."""

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model import Model
from hpf_model.model import Joint

_PULL = 1e-3  # towards the joints' origins, along whatever their axes leave open


class ZeroPose:
    def __init__(self, model: Model) -> None:
        self.model, self._above = model, {joint.child: joint for joint in model.joints}
        self.poses = model.link_poses(np.zeros(3), rotations.IDENTITY, np.zeros(len(model.dofs)))

    def origin(self, link: str) -> Array:
        return self.poses[link][0]

    def axis(self, joint: Joint) -> Array:
        return rotations.rotate(self.poses[joint.child][1], joint.axis)

    def chain(self, link: str) -> list[Joint]:
        """The moving joints from the root down to `link`."""
        joints = []
        while joint := self._above.get(link):
            joints += [joint] * (joint.kind != "fixed")
            link = joint.parent
        return joints[::-1]

    def below(self, link: str) -> list[str]:
        """`link` and all that hangs from it."""
        found = [link]
        for joint in self.model.joints:
            found += [joint.child] * (joint.parent in found)
        return found

    def distance(self, joint: Joint, point: Array) -> float:
        """[m] from the joint's axis."""
        return float(np.linalg.norm(np.cross(point - self.origin(joint.child), self.axis(joint))))

    def centre(self, joints: list[Joint], near: Array | None = None) -> Array:
        """The point that is nearest to these joints' axes. A link's origin can be anywhere."""
        origins = [self.origin(joint.child) for joint in joints]
        across = [np.eye(3) - np.outer(axis, axis) for axis in map(self.axis, joints)]
        target = _PULL * (np.mean(origins, axis=0) if near is None else near)
        target += sum(matrix @ origin for matrix, origin in zip(across, origins, strict=True))
        return np.linalg.solve(sum(across) + _PULL * np.eye(3), target)
