"""mink's differential inverse kinematics on a human URDF, with the same targets as hpf's."""

import mink
import mujoco
import numpy as np

from benchmarks.peers.conventions import (
    DAMPING,
    LIMIT_GAIN,
    ORIENTATION_COST,
    QP_SOLVER,
    TIME_STEP,
    position_cost,
    to_wxyz,
    to_xyzw,
)
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_kinematics import KinematicState
from hpf_model import SEGMENTS, Model
from hpf_wearables import MotionSample

_TRACE = 1e-6  # [kg] and [kg m^2]


def floating_mujoco_model(model: Model) -> mujoco.MjModel:
    """`model` on a free joint. Massless links get a trace of mass, which MuJoCo insists on."""
    spec = mujoco.MjSpec.from_string(model.urdf)
    spec.compiler.fusestatic = False
    spec.compiler.boundmass = _TRACE
    spec.compiler.boundinertia = _TRACE
    spec.compiler.discardvisual = True
    for geom in list(spec.geoms):
        spec.delete(geom)
    spec.body(model.root).add_freejoint()
    return spec.compile()


class MinkIK:
    """Orientation targets on the 23 segments and a position target on the pelvis."""

    def __init__(self, model: Model, *, limits: bool, iterations: int = 1) -> None:
        self._model = floating_mujoco_model(model)
        self._configuration = mink.Configuration(self._model)
        self._tasks = [
            mink.FrameTask(name, "body", position_cost(name), ORIENTATION_COST) for name in SEGMENTS
        ]
        self._limits = [mink.ConfigurationLimit(self._model, gain=LIMIT_GAIN)] if limits else []
        self._iterations = iterations
        self._addresses = [self._model.joint(name).qposadr[0] for name in model.dof_names]

    def start_at(self, state: KinematicState) -> None:
        base = state.base_position, to_wxyz(state.base_orientation)
        configuration = np.concatenate([*base, state.joint_positions])
        configuration[self._addresses] = state.joint_positions
        self._configuration.update(configuration)

    def step(self, sample: MotionSample) -> None:
        poses = np.hstack([to_wxyz(sample.orientations), sample.positions])
        for task, pose in zip(self._tasks, poses, strict=True):
            task.set_target(mink.SE3(pose))
        for _ in range(self._iterations):
            change = mink.solve_ik(
                self._configuration,
                self._tasks,
                TIME_STEP,
                QP_SOLVER,
                damping=DAMPING,
                limits=self._limits,
            )
            self._configuration.integrate_inplace(change, TIME_STEP)

    def orientation_errors(self, sample: MotionSample) -> Array:
        """[rad] for each segment."""
        reached = np.array([self._configuration.data.body(name).xquat for name in SEGMENTS])
        turns = rotations.difference(sample.orientations, to_xyzw(reached))
        return np.linalg.norm(turns, axis=1)
