import numpy as np
from motions import SKELETON
from retargeting.robots import standing_still

from hpf_core import rotations
from hpf_model.anatomy import INDEX
from hpf_retargeting import Retargeter, RetargetingParameters, load_robot
from hpf_retargeting.arms import from_axis
from hpf_retargeting.limbs import LEFT_ARM, limb_length
from hpf_wearables.calibration import N_POSE


def test_the_way_from_a_segment_is_the_shortest_that_a_search_finds():
    for point, start, end in np.random.default_rng(0).normal(size=(30, 3, 3)):
        ways = point - np.linspace(start, end, 10_001)
        shortest = ways[np.linalg.norm(ways, axis=1).argmin()]
        np.testing.assert_allclose(from_axis(point, start, end), shortest, atol=1e-3)


def test_a_hands_goal_is_the_persons_reach_scaled_to_the_robots_arm():
    parameters = RetargetingParameters(avoid_collisions=False)
    retargeter = Retargeter(*load_robot("g1"), SKELETON, parameters)
    *_, before, last = map(retargeter.step, standing_still(3))
    body = retargeter.body
    reach = SKELETON.t_pose[INDEX["LeftHand"]] - SKELETON.t_pose[INDEX["LeftUpperArm"]]
    scale = body.limb_length(LEFT_ARM) / limb_length(SKELETON, LEFT_ARM)
    shoulder = before.frames[body.row("LeftUpperArm"), :3]
    np.testing.assert_allclose(last.goals[body.row("LeftHand"), :3], shoulder + scale * reach)


def test_a_hand_is_kept_out_of_the_trunk():
    pose = N_POSE.copy()
    through_the_belly = rotations.exp([0, 0, np.pi + 0.15])
    pose[[INDEX["LeftForeArm"], INDEX["LeftHand"]]] = through_the_belly

    def distance_from_spine(**settings):
        retargeter = Retargeter(*load_robot("g1"), SKELETON, RetargetingParameters(**settings))
        *_, last = map(retargeter.step, standing_still(60, pose))
        at = dict(zip(retargeter.segments, last.frames[:, :3], strict=True))
        fingers = at["LeftHand"] + 0.5 * (at["LeftHand"] - at["LeftForeArm"])
        spine = np.linspace(at["Pelvis"], at["T8"], 200)
        return min(np.linalg.norm(spine - p, axis=1).min() for p in (at["LeftHand"], fingers))

    assert distance_from_spine(avoid_collisions=False) < 0.09
    assert distance_from_spine(avoid_collisions=True) > 0.1
