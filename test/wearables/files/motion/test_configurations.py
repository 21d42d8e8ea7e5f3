"""What an MVNX header says of the suit."""

from hpf_model.body_parts import HEAD, LEGS, beyond
from hpf_wearables import read_motion
from hpf_wearables.files.motion.configurations import declared_untracked

RIGHT_SIDE = [
    "Pelvis",
    "T8",
    *(f"Right{name}" for name in ("UpperArm", "ForeArm", "UpperLeg", "LowerLeg", "Foot")),
]


def test_real_files(data):
    assert read_motion(data / "mvnx" / "upper_body_v4_60hz.mvnx").untracked == LEGS
    assert not read_motion(data / "mvnx" / "kick_v3_240hz.mvnx").untracked  # sensors alone


def test_the_sensors_describe_a_configuration_that_is_not_known():
    left_side = beyond("LeftShoulder") | beyond("LeftUpperLeg")
    assert declared_untracked("Custom", RIGHT_SIDE) == left_side | HEAD | {"RightHand"}


def test_a_full_body_need_not_list_all_its_sensors():
    assert not declared_untracked("FullBody", RIGHT_SIDE)
    assert not declared_untracked("", [])
