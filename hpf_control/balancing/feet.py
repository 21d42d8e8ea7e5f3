"""Where the feet belong on the floor, and where a raised one is to be."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pinocchio as pin

from hpf_control.balancing.stance import Phase, Stance
from hpf_control.biped import about_z, heading_of, leftwards
from hpf_control.robot import HORIZONTAL, Contact, Robot, Y, Z, orientation_error
from hpf_control.trajectories import MinimumJerkFilter
from hpf_control.whole_body import Swing
from hpf_core.arrays import Array
from hpf_core.parameters import Parameters, parameter

_SMOOTHING = 0.25  # [s]


@dataclass(frozen=True, kw_only=True)
class FeetParameters(Parameters):
    foot_clearance: float = parameter(0.045, "Least height of a raised foot [m]", above=0)
    foot_gap: float = parameter(0.13, "Least distance sideways from the other foot [m]", above=0)


class Pose(NamedTuple):
    position: Array  # [m], in the world
    orientation: Array  # W_R_sole


class Feet:
    """`homes` are the soles' poses on the floor, from `start` on."""

    def __init__(
        self, robot: Robot, soles: tuple[Contact, Contact], parameters: FeetParameters
    ) -> None:
        self.homes: list[Pose] = []
        self._robot = robot
        self._soles = soles
        self._parameters = parameters
        self._filter = MinimumJerkFilter(np.zeros(3), _SMOOTHING)

    def start(self) -> None:
        self.homes = [Pose(*self._robot.pose(sole)) for sole in self._soles]

    def step(self, dt: float, stance: Stance, reference: Robot) -> Swing | None:
        """The free foot's goal, if it is in the air. `reference` has its base at the origin."""
        if stance.phase is not Phase.ONE_FOOT:
            self._stay_down(stance)
            return None
        position, orientation = self._raised(stance, reference)
        home = self.homes[stance.free_side].position
        lifted = stance.lifted
        goal = home + lifted * (position - home)
        goal[Z] = home[Z] + math.sqrt(lifted) * (position[Z] - home[Z])  # up first, and down last
        return Swing(stance.free_side, self._filter.step(goal, dt), orientation, leg_only=True)

    def _stay_down(self, stance: Stance) -> None:
        side = stance.free_side
        home = self.homes[side]
        position = home.position
        if stance.barely_touching:  # it may have come down beside its old place
            position, _ = self._robot.pose(self._soles[side])
            on_floor = np.append(position[HORIZONTAL], home.position[Z])
            self.homes[side] = Pose(on_floor, home.orientation)
        self._filter.restart(position)

    def _raised(self, stance: Stance, reference: Robot) -> Pose:
        """Where the reference posture has it under the real pelvis, but clear of floor and leg."""
        sole = self._soles[stance.free_side]
        home = self.homes[stance.free_side]
        loaded = self.homes[stance.side]
        state = self._robot.state

        W_R_base = pin.Quaternion(state.base_orientation).normalized().matrix()
        B_p_sole, B_R_sole = reference.pose(sole)
        position = state.base_position + W_R_base @ B_p_sole
        turn = orientation_error(W_R_base @ B_R_sole, home.orientation)
        orientation = pin.exp3(stance.lifted * turn) @ home.orientation

        outwards = leftwards(stance.free_side) * about_z(heading_of(loaded.orientation))[:, Y]
        gap = (position - loaded.position) @ outwards
        position += outwards * max(self._parameters.foot_gap - gap, 0)

        corner_drop = np.abs(orientation[Z, HORIZONTAL]) @ np.array(sole.half_size)
        lowest = home.position[Z] + self._parameters.foot_clearance + corner_drop
        position[Z] = max(position[Z], lowest)
        return Pose(position, orientation)
