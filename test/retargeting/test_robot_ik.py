import numpy as np
from oracle import Oracle

from hpf_core import rotations
from hpf_kinematics import Target
from hpf_retargeting import load_robot
from hpf_retargeting.robot_ik import RobotIK
from hpf_wearables import MotionSample

LINKS = ["left_wrist_yaw_link", "right_wrist_yaw_link"]


def hands_after_a_jump_of_their_goals(prepare):
    """How far [m] each hand is from its goal, by Pinocchio."""
    model, _ = load_robot("g1")
    oracle = Oracle(model)
    start = oracle.place(np.zeros(3), rotations.IDENTITY, np.zeros(len(model.dofs))).poses(LINKS)
    positions, orientations = start
    targets = [Target(link=link, orientation_weight=0.01) for link in LINKS]
    solver = RobotIK(model, targets=targets, floating_base=False)
    solver.step(MotionSample(0.0, positions, orientations))
    prepare(solver)
    goals = positions + [0.03, 0, 0.06]
    state = solver.step(MotionSample(1.0, goals, orientations))
    found, _ = oracle.place(np.zeros(3), rotations.IDENTITY, state.joint_positions).poses(LINKS)
    np.testing.assert_allclose(solver.poses()[:, :3], found, atol=1e-9)
    return np.linalg.norm(found - goals, axis=1)


def test_a_weight_counts_from_the_next_sample_and_a_firm_target_is_met():
    def weigh(solver):
        solver.set_position_weight(0, 1000.0)

    def make_firm(solver):
        weigh(solver)
        solver.meet_positions_from(1000.0)

    weighed, unweighed = hands_after_a_jump_of_their_goals(weigh)
    firm, _ = hands_after_a_jump_of_their_goals(make_firm)
    assert firm < 1e-4 < 1e-3 < weighed < 0.02 < unweighed
