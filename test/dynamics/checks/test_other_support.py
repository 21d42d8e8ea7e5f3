"""Whole trials with a seat, the knees or the hands as supports, and real ones without."""

import json

import numpy as np
import pytest
from dynamics.supported_poses import MODEL, POSES, WEIGHT, held_by, still

import hpf
from hpf.conversion import convert_trial
from hpf.trial.request import TrialRequest
from hpf_core import rotations
from hpf_model import SEGMENTS, Skeleton
from hpf_model.anatomy import INDEX
from hpf_wearables.files.forces.shoe_table import COLUMNS
from hpf_wearables.files.motion.mvnx_writer import write_mvnx
from hpf_wearables.samples import Motion

pytestmark = pytest.mark.slow

RATE = 60


def other_supports(result):
    return [each for each in result.summary["findings"] if each["code"] == "other_support"]


@pytest.mark.parametrize(
    ("name", "has_back"), [("sit", True), ("kneel", True), ("lean", False), ("lie", False)]
)
def test_a_supported_pose_is_reported_and_has_no_legs(cases, name, has_back):
    folder = cases / "seated-trunk"
    standing = hpf.estimate(folder / "stand.mvnx.gz", mass=70)
    result = hpf.estimate(folder / f"{name}.mvnx.gz", mass=70)
    assert not standing.summary["findings"]
    (finding,) = result.summary["findings"]
    assert (finding["code"], finding["start_s"]) == ("other_support", 0)
    assert finding["stop_s"] == pytest.approx(result.summary["duration_s"])
    assert np.isnan(result.torques["jLeftKnee_roty"]).all()
    assert np.isnan(result.wrenches["LeftFoot_fz"]).all()
    assert "jLeftKnee" not in result.summary["ergonomics"]["joints"]
    back = standing.torques["jL5S1_roty"] if has_back else np.nan
    np.testing.assert_allclose(result.torques["jL5S1_roty"], back, atol=0.01)


def test_a_bag_comes_with_the_reason_for_its_empty_torques(cases, tmp_path, caplog):
    request = TrialRequest(motion=cases / "seated-trunk" / "sit.mvnx.gz", mass=70)
    convert_trial(request, tmp_path / "bag", replace=False)
    assert "the person sits" in caplog.text


def write_poses(folder, time, poses):
    motions = [still(pose).motion for pose in poses]
    positions = np.array([motion.positions for motion in motions])
    positions[..., 0] -= positions[:, [INDEX["LeftFoot"]], 0]
    orientations = np.array([motion.orientations for motion in motions])
    skeleton = Skeleton.from_height(1.8)
    write_mvnx(
        folder / "motion.mvnx", skeleton, Motion(time, positions, orientations), round(1 / time[1])
    )
    return positions, orientations


def write_shoes(folder, time, wrenches):
    rows = np.column_stack([time, wrenches])
    np.savetxt(folder / "shoes.csv", rows, delimiter=",", header=",".join(COLUMNS), comments="")


def eased(time, knots):
    """Up from 0 to 1 between the first two `knots` [s], and down between the last two."""
    ramp = np.interp(time, knots, [0, 1, 1, 0])
    return ramp**3 * (10 - 15 * ramp + 6 * ramp**2)


def write_sitting_down(folder):
    """Bend and sink on to a seat at 4 s, sit upright, bend again, and leave it at 8 s."""
    time = np.arange(12 * RATE) / RATE
    stand, bent, sit = (POSES[name] for name in ("stand", "sit, bent over the feet", "sit"))
    poses = stand + np.outer(eased(time, [2, 4, 8, 10]), bent - stand)
    poses += np.outer(eased(time, [4, 5.5, 6.5, 8]), sit - bent)
    positions, orientations = write_poses(folder, time, poses)

    links = MODEL.links
    centres = positions + rotations.rotate(orientations, np.array([links[n].com for n in SEGMENTS]))
    momentum = np.gradient(np.array([links[n].mass for n in SEGMENTS]) @ centres, time, axis=0)
    forces = np.gradient(momentum, time, axis=0) + np.array([0, 0, WEIGHT])
    seated = eased(time, [4, 4.4, 7.6, 8])
    forces[:, 2] -= 0.75 * WEIGHT * seated
    under_the_body = np.average(centres[..., 0], axis=1, weights=[links[n].mass for n in SEGMENTS])
    ahead = (1 - seated) * under_the_body.clip(-0.04, 0.2) + seated * 0.05
    pressed = np.outer(ahead, [1, 0, 0]) + np.array([0, 0, -0.08])
    shoe = np.hstack([forces, np.cross(pressed, forces)]) / 2  # the soles stay level
    write_shoes(folder, time, np.hstack([shoe, shoe]))


@pytest.mark.parametrize("causal", [False, True])
def test_a_seat_under_shoes_is_neither_a_pull_nor_a_lighter_body(tmp_path, causal):
    write_sitting_down(tmp_path)
    config = {"filter": {"causal": causal}}
    result = hpf.estimate(tmp_path / "motion.mvnx", forces=tmp_path / "shoes.csv", config=config)
    (finding,) = result.summary["findings"]
    assert finding["code"] == "other_support"
    assert (finding["start_s"], finding["stop_s"]) == pytest.approx((4.2, 7.9), abs=0.15)
    assert result.summary["mass_kg"] == pytest.approx(MODEL.mass, abs=0.1)
    assert not result.summary["ergonomics"]["lifts"]
    assert np.nanmax(np.abs(result.wrenches["LeftHand_fz"])) < 25  # of 290 N, as the seat loads
    assert np.abs(result.wrenches["LeftHand_fz"][5 * RATE : 7 * RATE]).max() < 1
    assert np.isfinite(result.torques["jLeftKnee_roty"][RATE:]).all()


def write_held(folder, name, load, rate=RATE, noise=0.0):
    """Three seconds of a pose with `noise` [rad], and `load` body weights on each shoe."""
    time = np.arange(3 * rate) / rate
    random = np.random.default_rng(0)
    errors = random.normal(0, noise, (len(time), len(POSES[name])))
    write_poses(folder, time, POSES[name] + errors)
    shoes, _ = held_by("Pelvis", POSES[name], (load * WEIGHT, load * WEIGHT))
    write_shoes(
        folder, time, random.normal(np.concatenate(list(shoes.values())), 0.3, (len(time), 12))
    )


@pytest.mark.parametrize(("name", "load"), [("sit", 0.03), ("kneel", 0.04)])
def test_shoes_that_bear_little_throughout_are_not_refused(tmp_path, name, load):
    write_held(tmp_path, name, load)
    result = hpf.estimate(tmp_path / "motion.mvnx", forces=tmp_path / "shoes.csv", mass=MODEL.mass)
    assert [finding["code"] for finding in result.summary["findings"]] == ["other_support"]


@pytest.mark.parametrize(("name", "empty_share"), [("sit", 1), ("squat", 0)])
def test_a_noisy_suit_tells_a_seat_from_a_squat_live(tmp_path, name, empty_share):
    write_held(tmp_path, name, 0.5, rate=240, noise=np.radians(0.1))
    config = {"filter": {"causal": True}}
    result = hpf.estimate(tmp_path / "motion.mvnx", mass=MODEL.mass, config=config)
    assert np.isnan(result.torques["jLeftKnee_roty"][120:]).mean() == empty_share


def test_without_shoes_the_legs_are_empty_only_while_seated(tmp_path):
    write_sitting_down(tmp_path)
    result = hpf.estimate(tmp_path / "motion.mvnx", mass=MODEL.mass)
    (finding,) = other_supports(result)
    assert (finding["start_s"], finding["stop_s"]) == pytest.approx((4.9, 8.5), abs=0.4)
    time = result.torques["time"]
    seated = (time > finding["start_s"] - 1e-3) & (time < finding["stop_s"] + 1e-3)
    np.testing.assert_array_equal(np.isnan(result.torques["jLeftKnee_roty"]), seated)
    assert np.isfinite(result.torques["jL5S1_roty"]).all()


@pytest.mark.parametrize("causal", [False, True])
@pytest.mark.parametrize(
    "name", ["sitstand_opencap_s4", "squat_opencap_s4", "dropjump_opencap_s4", "run3_hamner_s08"]
)
def test_real_people_on_their_feet_have_no_other_support(data, name, causal):
    trial = data / "trials" / name
    mass = json.loads((trial / "trial.json").read_text())["mass_kg"]
    for forces in (None, trial / "shoes.csv"):
        config = {"filter": {"causal": causal}}
        result = hpf.estimate(trial / "motion.mvnx", forces=forces, mass=mass, config=config)
        assert not other_supports(result)


@pytest.mark.parametrize("file", ["squat_walk_v4_30hz", "kick_v3_240hz", "upper_body_v4_60hz"])
def test_real_suits_have_no_other_support(data, file):
    assert not other_supports(hpf.estimate(data / "mvnx" / f"{file}.mvnx", mass=70))
