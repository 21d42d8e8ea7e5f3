"""A robot with every joint at zero, in its root's frame."""

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model import Model
from hpf_model.model import Joint

_PULL = 1e-3  # towards the joints' origins, along whatever their axes leave open


class ZeroPose:
    def __init__(self, model: Model) -> None:
        self.model = model
        self._above = {joint.child: joint for joint in model.joints}
        self.poses = model.link_poses(np.zeros(3), rotations.IDENTITY, np.zeros(len(model.dofs)))

    def origin(self, link: str) -> Array:
        position, _ = self.poses[link]
        return position

    def height(self, link: str) -> float:
        _, _, z = self.origin(link)
        return float(z)

    def axis(self, joint: Joint) -> Array:
        _, orientation = self.poses[joint.child]
        return rotations.rotate(orientation, joint.axis)

    def chain(self, link: str) -> list[Joint]:
        """The moving joints from the root down to `link`."""
        joints = []
        while joint := self._above.get(link):
            if joint.kind != "fixed":
                joints.append(joint)
            link = joint.parent
        return joints[::-1]

    def between(self, upper: str, lower: str) -> list[Joint]:
        """The joints that move `lower` but not `upper`."""
        shared = self.chain(upper)
        return [joint for joint in self.chain(lower) if joint not in shared]

    def below(self, link: str) -> list[str]:
        """`link` and all that hangs from it."""
        found = [link]
        for joint in self.model.joints:
            if joint.parent in found:
                found.append(joint.child)
        return found

    def distance(self, joint: Joint, point: Array) -> float:
        """[m] from the joint's axis."""
        return float(np.linalg.norm(np.cross(point - self.origin(joint.child), self.axis(joint))))

    def clearance(self, joint: Joint, start: Array, tip: Array) -> float:
        """[m] from the joint's axis to a limb's nearer end. The limb's hinge has the most."""
        return min(self.distance(joint, start), self.distance(joint, tip))

    def centre(self, joints: list[Joint], near: Array | None = None) -> Array:
        """The point that is nearest to these joints' axes. A link's origin can be anywhere."""
        origins = [self.origin(joint.child) for joint in joints]
        across = [np.eye(3) - np.outer(axis, axis) for axis in map(self.axis, joints)]
        target = _PULL * (np.mean(origins, axis=0) if near is None else near)
        target += sum(matrix @ origin for matrix, origin in zip(across, origins, strict=True))
        return np.linalg.solve(sum(across) + _PULL * np.eye(3), target)
