"""Our bytes against rclpy's own serialiser, in both directions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nav_msgs.msg import Odometry
from rclpy.serialization import deserialize_message, serialize_message
from scipy.spatial.transform import Rotation
from sensor_msgs.msg import JointState
from trajectory_msgs.msg import MultiDOFJointTrajectory

from hpf_model import SEGMENTS, InputError, Skeleton
from hpf_ros.messages import payloads
from hpf_wearables import MotionSample
from hpf_wearables.samples import DERIVATIVES

STAMP = 1_797_000_000_123_456_789
FIELDS = ("positions", "orientations", *DERIVATIVES)


def xyz(vector):
    return [vector.x, vector.y, vector.z]


def random_sample(seed, present=(True,) * 4):
    random = np.random.default_rng(seed)
    rates = [random.normal(size=(23, 3)) if has else None for has in present]
    return MotionSample(0.0, random.normal(size=(23, 3)), random.normal(size=(23, 4)), *rates)


def assert_same(decoded, sample):
    for field in FIELDS:
        np.testing.assert_array_equal(getattr(decoded, field), getattr(sample, field))


@given(st.integers(0, 2**31 * 10**9 - 1), st.tuples(*[st.booleans()] * 4))
def test_segments_survive_rclpy(stamp, present):
    sample = random_sample(stamp, present)
    data = payloads.encode_segments(stamp, sample)
    message = deserialize_message(data, MultiDOFJointTrajectory)
    assert (message.header.stamp.sec, message.header.stamp.nanosec) == divmod(stamp, 10**9)
    assert (message.header.frame_id, tuple(message.joint_names)) == ("world", SEGMENTS)
    (point,) = message.points
    assert [xyz(pose.translation) for pose in point.transforms] == sample.positions.tolist()
    assert [pose.rotation.w for pose in point.transforms] == sample.orientations[:, 3].tolist()
    if present[3]:
        angular = [xyz(twist.angular) for twist in point.accelerations]
        assert angular == sample.angular_accelerations.tolist()
    for again in (data, serialize_message(message)):
        decoded_stamp, decoded = payloads.decode_segments(again, stamp - 10**9)
        assert (decoded_stamp, decoded.time) == (stamp, 1.0)
        assert_same(decoded, sample)


def test_segments_in_another_order_are_sorted_and_a_missing_one_is_named():
    sample = random_sample(0)
    message = deserialize_message(payloads.encode_segments(STAMP, sample), MultiDOFJointTrajectory)
    point = message.points[0]
    for values in (message.joint_names, point.transforms, point.velocities, point.accelerations):
        values.reverse()
    assert_same(payloads.decode_segments(serialize_message(message))[1], sample)
    message.joint_names[0] = "Tail"
    with pytest.raises(InputError, match="lacks LeftToe"):
        payloads.decode_segments(serialize_message(message))


def test_joints_are_found_by_name():
    data = payloads.encode_joints(
        STAMP, ["a", "bb"], position=np.array([1.0, 2]), effort=np.ones(2)
    )
    message = deserialize_message(data, JointState)
    assert (message.name, list(message.position), list(message.velocity)) == (
        ["a", "bb"],
        [1, 2],
        [],
    )
    stamp, (positions,) = payloads.decode_joints(
        serialize_message(message), ["bb", "a"], "position"
    )
    assert (stamp, positions.tolist()) == (STAMP, [2, 1])


@pytest.mark.parametrize("sent", ["position", "velocity", "effort"])
@pytest.mark.parametrize("wanted", ["position", "velocity", "effort"])
def test_one_field_is_never_taken_for_another(sent, wanted):
    data = payloads.encode_joints(STAMP, ["a", "b"], **{sent: np.array([1.0, 2.0])})
    if sent == wanted:
        assert payloads.decode_joints(data, ["a", "b"], wanted)[1][0].tolist() == [1, 2]
    else:
        with pytest.raises(InputError, match=f"lacks a {wanted}"):
            payloads.decode_joints(data, ["a", "b"], wanted)


def test_the_base_twist_travels_in_the_bases_axes():
    turn = Rotation.random(random_state=1)
    twist = np.arange(6.0)
    data = payloads.encode_base(STAMP, "human/Pelvis", np.ones(3), turn.as_quat(), twist)
    message = deserialize_message(data, Odometry)
    assert message.child_frame_id == "human/Pelvis"
    np.testing.assert_allclose(xyz(message.twist.twist.angular), turn.inv().apply(twist[3:]))
    _, base = payloads.decode_base(serialize_message(message))
    np.testing.assert_allclose(base.twist, twist, atol=1e-12)


def test_a_skeleton_comes_back():
    skeleton = Skeleton.from_height(1.62)
    decoded = payloads.decode_skeleton(payloads.encode_skeleton(STAMP, skeleton))
    np.testing.assert_allclose(decoded.offsets, skeleton.offsets, atol=1e-12)
    assert decoded.height == pytest.approx(1.62)


@given(st.integers(0, 900), st.binary(max_size=40))
def test_broken_bytes_are_refused(length, tail):
    data = payloads.encode_segments(STAMP, random_sample(0))[:length] + tail
    with pytest.raises(InputError):
        payloads.decode_segments(data)
