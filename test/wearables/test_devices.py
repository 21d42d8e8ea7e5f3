"""Sensors, devices, the remapper, shoes and calibration."""

import numpy as np
import pinocchio as pin
import pytest
from hypothesis import given
from hypothesis import strategies as st
from motions import SKELETON, swaying
from scipy.spatial.transform import Rotation

from hpf_core import rotations
from hpf_core.yaml_file import dump_parameters, parse_parameters
from hpf_model import SEGMENTS, InputError
from hpf_wearables import MotionSample, Remapper, SensorStatus, WearableDevice, sensors
from hpf_wearables.calibration import N_POSE, T_POSE, Calibration
from hpf_wearables.recording import skeleton_mismatch
from hpf_wearables.wrench_sources import FT_SHOES, LinkSensors, WrenchSource


def test_a_device_has_the_status_of_its_worst_sensor():
    emg, heat = sensors.EmgSensor("biceps", full_scale=5), sensors.TemperatureSensor("skin")
    device = WearableDevice("band", [emg, heat])
    heat.update(0.0, 33.0)
    seen = [WearableDevice("empty").status(0), device.status(0)]
    for value, status in (
        (1, SensorStatus.CALIBRATING),
        (9, SensorStatus.OK),
        (np.nan, SensorStatus.OK),
    ):
        emg.update(0.0, value, status)
        seen.append(device.status(0))
    emg.update(0.0, 1.0)
    seen += [device.status(0), device.status(1)]
    assert [status.name for status in seen] == [
        "UNKNOWN", "WAITING_FOR_FIRST_READ", "CALIBRATING", "OVERFLOW", "ERROR", "OK", "TIMEOUT",
    ]  # fmt: skip


@given(st.integers(0, 10**6))
def test_an_answer_never_changes_as_more_readings_come(seed):
    random, sensor = np.random.default_rng(seed), sensors.VirtualJoint("knee")
    remapper, answers = Remapper([WearableDevice("exo", [sensor])]), {}
    times = np.cumsum(random.choice([0.002, 0.01, 0.03, 0.3], 30, p=[0.4, 0.4, 0.15, 0.05]))
    queries = random.uniform(times[0], times[-1], 20)
    for time in times:
        sensor.update(time, time)
        for query in queries:
            if values := remapper.at(query):
                np.testing.assert_array_equal(
                    answers.setdefault(query, values["exo/knee"]), values["exo/knee"]
                )
    assert len(answers) == len(queries)
    assert not any(abs(value - query) > 0.0101 for query, value in answers.items())


def test_orientations_are_interpolated_the_short_way():
    sensor = sensors.OrientationSensor("head")
    sensor.update(0.0, rotations.exp([0, 0, 0.1]))
    sensor.update(0.1, -rotations.exp([0, 0, 0.3]))
    np.testing.assert_allclose(rotations.log(sensor.at(0.05)), [0, 0, 0.2])


def test_a_wrench_moves_to_its_link_as_in_pinocchio():
    pose, wrench = pin.SE3.Random(), pin.Force.Random()
    place = pin.SE3ToXYZQUAT(pose)
    source = WrenchSource(topic="tool", link="RightHand", position=place[:3], orientation=place[3:])
    np.testing.assert_allclose(source.to_link() @ wrench.vector, pose.act(wrench).vector)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_shoe_pushes_up_between_its_two_sensors(sign):
    shoe = LinkSensors(FT_SHOES[:2])
    assert not list(shoe.step("shoes/left/rear", 0.0, sign * np.array([0, 0, 100, 0, 0, 0])))
    ((_, wrench),) = shoe.step("shoes/left/front", 0.0, sign * np.array([0, 0, 300, 0, 0, 0]))
    assert (wrench[2], shoe.reversed) == (400, sign < 0)
    assert -wrench[4] / wrench[2] == pytest.approx(0.75 * 0.181101 - 0.0026)


@pytest.mark.parametrize("pose", [T_POSE, N_POSE], ids=["T", "N"])
def test_a_held_pose_finds_the_slip_of_each_sensor(pose):
    random, facing = np.random.default_rng(0), rotations.exp([0, 0, 3.0])
    slips = rotations.exp(random.normal(0, 0.1, (23, 3)))
    true = rotations.compose(facing, pose)
    noise = rotations.exp(random.normal(0, 0.01, (100, 23, 3)))
    held = [
        MotionSample(0, SKELETON.t_pose, q)
        for q in rotations.compose(rotations.compose(true, slips), noise)
    ]
    calibration, report = Calibration().with_pose(held, pose)
    assert "residual 0.99 degrees RMS" in report
    calibration = parse_parameters(Calibration, dump_parameters(calibration))
    found = calibration.apply(MotionSample(0, SKELETON.t_pose, rotations.compose(true, slips)))
    errors = rotations.difference(found.orientations, true)
    assert np.abs(errors - [0, 0, errors[:, 2].mean()]).max() < 0.005  # but for a common heading


def test_in_the_n_pose_the_arms_hang():
    for side, along in (("Right", -1), ("Left", 1)):
        arm = Rotation.from_quat(N_POSE[SEGMENTS.index(f"{side}ForeArm")])
        np.testing.assert_allclose(arm.apply([0, along, 0]), [0, 0, -1], atol=1e-12)


def test_a_calibrated_body_stays_in_one_piece_and_a_moving_one_is_refused():
    samples = list(swaying(60))
    calibration = Calibration(heading=1, corrections={"L5": rotations.exp([0.3, 0, 0])})
    found = calibration.apply(samples[10])
    assert skeleton_mismatch(SKELETON, found.positions, found.orientations).max() < 1e-9
    turned = Rotation.from_rotvec([0, 0, 1]).apply(samples[10].linear_accelerations)
    np.testing.assert_allclose(found.linear_accelerations, turned, atol=1e-12)
    with pytest.raises(InputError, match="moved by 8"):
        calibration.with_pose(samples, T_POSE)
