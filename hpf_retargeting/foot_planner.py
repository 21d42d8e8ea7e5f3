"""The goals and weights of a floating robot's feet."""

import numpy as np

from hpf_core.arrays import Array, Records
from hpf_model import Skeleton
from hpf_model.anatomy import INDEX
from hpf_retargeting.body import RobotBody
from hpf_retargeting.feet import FOOT, GROUND, plan_feet, sole_height
from hpf_retargeting.limbs import LEFT_LEG, LEGS, Limb, limb_length
from hpf_retargeting.poses import ORIENTATION, POSITION
from hpf_retargeting.robot_ik import RobotIK

# Weights against a limb's 1/rad^2. Those of positions are for a distance of one leg.
_PLANTED_POSITION = 5000.0
_PLANTED_ORIENTATION = 300.0
_SWINGING_POSITION = 0.1


class FootPlanner:
    """Plants the feet by their weights in `solver`.

    Where the joints are copies of the person's, it does so by moving the base alone.
    """

    def __init__(
        self, body: RobotBody, skeleton: Skeleton, solver: RobotIK, *, copies_joints: bool
    ) -> None:
        leg_length = body.limb_length(LEFT_LEG)
        self.scale = leg_length / limb_length(skeleton, LEFT_LEG)  # of the person's travel
        self._solver = solver
        self._copies_joints = copies_joints
        self._rows = [body.row(leg.end) for leg in LEGS]
        self._feet: Records = np.zeros(len(LEGS), FOOT)
        for foot, leg in zip(self._feet, LEGS, strict=True):
            _describe_foot(foot, leg, body, skeleton)
        self._ground = np.zeros(1, GROUND)
        self._ground["leg"] = leg_length
        self._ground["scale"] = self.scale
        self._swinging_orientations = [solver.orientation_weight(row) for row in self._rows]
        self._planted_position = _PLANTED_POSITION / leg_length**2
        solver.meet_positions_from(self._planted_position)

    @property
    def contacts(self) -> tuple[bool, bool]:
        """Whether the left and the right foot are planted."""
        left, right = self._feet["planted"].tolist()
        return left, right

    def plan(self, person: Array, robot: Array, goals: Array, dt: float) -> None:
        """Write the feet's rows of `goals`. See `plan_feet`."""
        plan_feet(self._feet, self._ground, person, robot, goals, dt)
        if self._copies_joints:
            goals[self._rows, ORIENTATION] = person[self._feet["foot_segment"], ORIENTATION]
        else:
            self._weigh_feet()

    def shift_onto_floor(self, robot: Array, goals: Array) -> Array:
        """The shift [m] of the whole robot that keeps every sole above the floor."""
        feet, rows = self._feet, self._rows
        x = y = z = 0.0
        if self._copies_joints:
            shares = feet["firmness"] / feet["firmness"].sum()
            x, y, z = shares @ (goals[rows, POSITION] - robot[rows, POSITION])
        left, right = (sole_height(feet[side], robot[row]) for side, row in enumerate(rows))
        return np.array([x, y, max(z, -min(left, right))])

    def _weigh_feet(self) -> None:
        firmnesses = self._feet["firmness"].tolist()
        feet = zip(self._rows, firmnesses, self._swinging_orientations, strict=True)
        for row, firmness, swinging_orientation in feet:
            share = max(firmness, _SWINGING_POSITION / _PLANTED_POSITION)
            self._solver.set_position_weight(row, self._planted_position * share)
            orientation = max(_PLANTED_ORIENTATION * firmness, swinging_orientation)
            self._solver.set_orientation_weight(row, orientation)


def _describe_foot(foot: Records, leg: Limb, body: RobotBody, skeleton: Skeleton) -> None:
    side = leg.end.removesuffix("Foot")
    foot["thigh_segment"] = INDEX[leg.upper]
    foot["shank_segment"] = INDEX[leg.lower]
    foot["foot_segment"] = INDEX[leg.end]
    foot["toe_segment"] = INDEX[f"{side}Toe"]
    foot["heel"] = skeleton.landmarks[f"p{side}HeelFoot"]
    foot["tip"] = skeleton.landmarks[f"p{side}Toe"]
    foot["row"] = body.row(leg.end)
    foot["pelvis_to_hip"] = body.bone("Pelvis", leg.upper)
    foot["hip_to_knee"] = body.bone(leg.upper, leg.lower)
    foot["knee_to_ankle"] = body.bone(leg.lower, leg.end)
    corners = body.sole(leg)
    foot["corners"] = corners
    foot["sole_middle"] = (corners.min(axis=0) + corners.max(axis=0)) / 2
