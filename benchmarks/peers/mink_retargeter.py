"""mink on a robot, iterated as GMR does."""

from typing import Any

import mink
import numpy as np

from benchmarks.peers.mink_ik import floating_mujoco_model
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model import Model
from hpf_retargeting import Retargeter, RobotReference


class MinkRetargeter:
    """Two passes of up to eleven damped steps, each until the error falls by less than 0.001.

    It is handed hpf's goals and weights, and the same position and speed limits.
    """

    def __init__(
        self, model: Model, retargeter: Retargeter, start: RobotReference, dt: float
    ) -> None:
        self._model, self._dt = floating_mujoco_model(model), dt
        self._configuration, self._position_limit = (
            mink.Configuration(self._model),
            mink.ConfigurationLimit(self._model),
        )
        self._addresses = [self._model.joint(name).qposadr[0] for name in model.dof_names]
        self._ranges = self._position_limit.lower.copy(), self._position_limit.upper.copy()
        self._travel = dt * np.array([joint.speed_limit for joint in model.dofs])
        body, self._start = retargeter.body, start
        self._links = [body.frames[segment].link for segment in retargeter.segments]
        self._offsets = np.array([np.concatenate(body.in_link(s)) for s in retargeter.segments])

    def run(self, goals: list[Array], weights: list[Array]) -> list[Array]:
        """The configuration, in hpf's layout, for each frame."""
        start, configuration, found = self._start, self._configuration, []
        q = np.concatenate(
            [start.base_position, np.roll(start.base_orientation, 1), start.joint_positions]
        )
        q[self._addresses] = start.joint_positions
        configuration.update(q)
        tasks = [mink.FrameTask(link, "body", 1.0, 1.0) for link in self._links]
        for goal, costs in zip(goals, weights, strict=True):
            for task, pose, (position, *orientation) in zip(tasks, goal, costs, strict=True):
                task.set_target(mink.SE3(pose))
                task.cost[:3], task.cost[3:] = position, orientation
            joints, limit = configuration.q[self._addresses], self._position_limit
            limit.lower[self._addresses] = np.maximum(
                self._ranges[0][self._addresses], joints - self._travel
            )
            limit.upper[self._addresses] = np.minimum(
                self._ranges[1][self._addresses], joints + self._travel
            )
            for _ in range(2):
                self._converge(tasks)
            q = configuration.q
            found.append(np.concatenate([q[:3], np.roll(q[3:7], -1), q[self._addresses]]))
        return found

    def link_goals(self, goals: Array) -> Array:
        """For the links themselves, as mink has poses: wxyz, then position."""
        orientations = rotations.compose(goals[:, 3:], rotations.inverse(self._offsets[:, 3:]))
        positions = goals[:, :3] - rotations.rotate(orientations, self._offsets[:, :3])
        return np.hstack([np.roll(orientations, 1, axis=1), positions])

    def link_costs(self, targets: Any) -> Array:
        """Roots of the weights. A limb's twist axis is taken as the link's nearest axis."""
        axes = np.abs(rotations.rotate(self._offsets[:, 3:], targets["twist_axis"]))
        shares = np.where(
            axes == axes.max(axis=1, keepdims=True), targets["twist_share"][:, None], 1.0
        )
        return np.sqrt(
            np.column_stack(
                [targets["position_weight"], targets["orientation_weight"][:, None] * shares]
            )
        )

    def frames(self, model: Model, configuration: Array) -> Array:
        poses = model.link_poses(configuration[:, :3], configuration[:, 3:7], configuration[:, 7:])
        positions, orientations = (
            np.stack([poses[n][part] for n in self._links], 1) for part in (0, 1)
        )
        positions = positions + rotations.rotate(orientations, self._offsets[:, :3])
        return np.concatenate(
            [positions, rotations.compose(orientations, self._offsets[:, 3:])], -1
        )

    def _converge(self, tasks: list[mink.FrameTask]) -> None:
        def error() -> float:
            return float(
                np.linalg.norm([task.compute_error(self._configuration) for task in tasks])
            )

        before = error()
        for _ in range(11):
            limits = [self._position_limit]
            step = mink.solve_ik(
                self._configuration, tasks, 1.0, "daqp", damping=0.5, limits=limits
            )
            self._configuration.integrate_inplace(step, 1.0)
            if before - (before := error()) < 1e-3:
                return
