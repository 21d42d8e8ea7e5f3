"""A noisy suit and shoes on a simulated person, and hpf's live estimate from them."""

import math

import numpy as np

from hpf_control import RobotState
from hpf_core import rotations
from hpf_dynamics import DynamicsEstimator, DynamicsSample
from hpf_kinematics import DynamicalIK
from hpf_model import SEGMENTS
from hpf_model.anatomy import FEET
from hpf_sim.body import Body
from hpf_sim.partners import toe_of
from hpf_wearables import CausalDerivatives, MotionSample

# Standard deviations of the suit's noise.
_TURN_NOISE = 2e-4  # [rad]
_TWIST_NOISE = 3e-3  # [m/s] or [rad/s]


class Wearables:
    def __init__(self, body: Body) -> None:
        self._body = body
        self._random = np.random.default_rng(0)
        self._derivatives = CausalDerivatives()
        self._kinematics = DynamicalIK(body.agent.model)
        self._dynamics = DynamicsEstimator(body.agent.model)
        self.torque_error = math.nan  # [N m] of the last estimate, RMS over the joints

    def estimate(self, time: float) -> RobotState | None:
        """None until there are samples enough for accelerations."""
        sample = self._derivatives.step(self._read_suit(time))
        state = self._kinematics.step(sample)
        if not sample.has_accelerations:
            return None
        shoes = {foot: self._body.wrench(foot, toe_of(foot)) for foot in FEET}
        torques = self._dynamics.step(DynamicsSample(state, sample, shoes)).torques
        self.torque_error = float(np.sqrt(np.mean((torques - self._body.torques) ** 2)))
        return RobotState(
            time=time,
            joint_positions=state.joint_positions,
            joint_velocities=state.joint_velocities,
            base_position=state.base_position,
            base_orientation=state.base_orientation,
            base_twist=state.base_twist,
            joint_torques=torques,
        )

    def _read_suit(self, time: float) -> MotionSample:
        poses = [self._body.pose(segment) for segment in SEGMENTS]
        positions, orientations = map(np.array, zip(*poses, strict=True))
        tilts = rotations.exp(self._random.normal(0, _TURN_NOISE, positions.shape))
        twists = np.array([self._body.twist(segment) for segment in SEGMENTS])
        twists += self._random.normal(0, _TWIST_NOISE, twists.shape)
        linear, angular = np.hsplit(twists, 2)
        return MotionSample(
            time, positions, rotations.compose(tilts, orientations), linear, angular
        )
