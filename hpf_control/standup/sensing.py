"""What the robot feels at its feet and hands. Wrenches are in world axes."""

import numpy as np

from hpf_control.robot import LINEAR, Robot, Z
from hpf_control.standup.plan import StandUpPlan
from hpf_control.trajectories import low_pass_share
from hpf_core.arrays import Array

_SMOOTHING = 0.03  # [s]


class FeltWrenches:
    """The measured wrenches, low-passed: quickly to decide by, and slowly to cancel."""

    def __init__(self, plan: StandUpPlan, cancelling_time: float) -> None:
        self._plan = plan
        self._cancelling_time = cancelling_time
        self._feet = np.zeros((len(plan.feet), 6))
        self._hands = np.zeros((len(plan.hands), 6))
        self.to_cancel = np.zeros((len(plan.hands), 6))

    @property
    def pull(self) -> Array:
        """The force [N] on the hands together."""
        return self._hands[:, LINEAR].sum(axis=0)

    @property
    def on_feet(self) -> float:
        """The vertical force [N] on the feet together."""
        return self._feet[:, Z].sum()

    @property
    def support(self) -> float:
        """The vertical force [N] on feet and hands together."""
        return self.on_feet + self._hands[:, Z].sum()

    def update(self, dt: float, robot: Robot) -> None:
        feet = np.array([robot.measured(foot.link) for foot in self._plan.feet])
        hands = np.array([robot.measured(hand.link) for hand in self._plan.hands])
        share = low_pass_share(dt, _SMOOTHING)
        self._feet += share * (feet - self._feet)
        self._hands += share * (hands - self._hands)
        self.to_cancel += low_pass_share(dt, self._cancelling_time) * (hands - self.to_cancel)
