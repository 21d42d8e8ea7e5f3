"""mink on a robot, iterated as GMR does."""

from typing import Any

import mink
import numpy as np

from benchmarks.peers.mink_ik import floating_mujoco_model
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model import Model
from hpf_retargeting import Retargeter, RobotReference
from hpf_retargeting.poses import ORIENTATION, POSE_SIZE, POSITION

_PASSES = 2
_MOST_STEPS = 11  # in a pass
_LEAST_PROGRESS = 1e-3  # of the error, in a step
_DAMPING = 0.5
_UNIT_TIME = 1.0  # so that mink's velocity is a step


class MinkRetargeter:
    """Passes of damped steps, each until the error hardly falls.

    It is handed hpf's goals and weights, and the same position and speed limits.
    """

    def __init__(
        self, model: Model, retargeter: Retargeter, start: RobotReference, dt: float
    ) -> None:
        mujoco_model = floating_mujoco_model(model)
        self._start = start
        self._configuration = mink.Configuration(mujoco_model)
        self._limit = mink.ConfigurationLimit(mujoco_model)
        self._addresses = [mujoco_model.joint(name).qposadr.item() for name in model.dof_names]
        self._lower = self._limit.lower[self._addresses]
        self._upper = self._limit.upper[self._addresses]
        self._travel = dt * np.array([joint.speed_limit for joint in model.dofs])
        body = retargeter.body
        self._links = [body.frames[segment].link for segment in retargeter.segments]
        offsets = map(body.in_link, retargeter.segments)
        self._link_p_frames, self._link_q_frames = map(np.array, zip(*offsets, strict=True))

    def run(self, goals: list[Array], weights: list[Array]) -> list[Array]:
        """The configuration, in hpf's layout, for each frame."""
        start = self._start
        q = np.concatenate(
            [start.base_position, _to_wxyz(start.base_orientation), start.joint_positions]
        )
        q[self._addresses] = start.joint_positions
        self._configuration.update(q)
        tasks = [mink.FrameTask(link, "body", 1.0, 1.0) for link in self._links]
        found = []
        for poses, costs in zip(goals, weights, strict=True):
            for task, pose, cost in zip(tasks, poses, costs, strict=True):
                task.set_target(mink.SE3(pose))
                task.cost[:] = cost
            self._limit_speeds()
            for _ in range(_PASSES):
                self._converge(tasks)
            q = self._configuration.q
            found.append(
                np.concatenate([q[POSITION], _to_xyzw(q[ORIENTATION]), q[self._addresses]])
            )
        return found

    def link_goals(self, goals: Array) -> Array:
        """For the links themselves, as mink has poses: wxyz, then position."""
        W_q_links = rotations.compose(goals[:, ORIENTATION], rotations.inverse(self._link_q_frames))
        positions = goals[:, POSITION] - rotations.rotate(W_q_links, self._link_p_frames)
        return np.hstack([_to_wxyz(W_q_links), positions])

    def link_costs(self, targets: Any) -> Array:
        """Roots of the weights, linear first. A twist is about the link's nearest axis."""
        axes = np.abs(rotations.rotate(self._link_q_frames, targets["twist_axis"]))
        is_twist = axes == axes.max(axis=1, keepdims=True)
        shares = np.where(is_twist, targets["twist_share"][:, None], 1.0)
        linear = np.outer(targets["position_weight"], np.ones(3))
        angular = targets["orientation_weight"][:, None] * shares
        return np.sqrt(np.hstack([linear, angular]))

    def frames(self, model: Model, configurations: Array) -> Array:
        """The segments' poses, as in a `RobotReference`, for each configuration."""
        base, joints = np.hsplit(configurations, [POSE_SIZE])
        poses = model.link_poses(base[:, POSITION], base[:, ORIENTATION], joints)
        parts = zip(*(poses[link] for link in self._links), strict=True)
        origins, W_q_links = (np.stack(part, axis=1) for part in parts)
        positions = origins + rotations.rotate(W_q_links, self._link_p_frames)
        return np.concatenate([positions, rotations.compose(W_q_links, self._link_q_frames)], -1)

    def _limit_speeds(self) -> None:
        """Narrow each joint's range to what it can reach in one frame."""
        joints = self._configuration.q[self._addresses]
        self._limit.lower[self._addresses] = np.maximum(self._lower, joints - self._travel)
        self._limit.upper[self._addresses] = np.minimum(self._upper, joints + self._travel)

    def _converge(self, tasks: list[mink.FrameTask]) -> None:
        error = self._error(tasks)
        for _ in range(_MOST_STEPS):
            step = mink.solve_ik(
                self._configuration,
                tasks,
                _UNIT_TIME,
                "daqp",
                damping=_DAMPING,
                limits=[self._limit],
            )
            self._configuration.integrate_inplace(step, _UNIT_TIME)
            before = error
            error = self._error(tasks)
            if before - error < _LEAST_PROGRESS:
                return

    def _error(self, tasks: list[mink.FrameTask]) -> float:
        return float(np.linalg.norm([task.compute_error(self._configuration) for task in tasks]))


def _to_wxyz(xyzw: Array) -> Array:
    return np.roll(xyzw, 1, axis=-1)


def _to_xyzw(wxyz: Array) -> Array:
    return np.roll(wxyz, -1, axis=-1)
