"""Plates, clocks, gaps and bias, through `hpf estimate`."""

import ezc3d
import numpy as np
import pytest
from results import rms, summary, table
from scipy.spatial.transform import Rotation

from hpf_wearables.files.forces.shoe_table import COLUMNS
from hpf_wearables.synthetic import synthetic_trial


def save(path, rows, header=COLUMNS):
    np.savetxt(path, rows, "%.16g", ",", header=",".join(header), comments="")
    return path


def load_plates(data):
    """Time, then (rows, plate, force | point | moment, xyz), with y up."""
    rows = np.loadtxt(data / "walk" / "plates.mot", skiprows=7)
    return rows[:, 0], rows[:, 1:].reshape(-1, 2, 3, 3)


def save_plates(path, time, plates):
    names = [f"{q}{n}_{axis}" for n in range(plates.shape[1]) for q in "fpm" for axis in "xyz"]
    rows = np.column_stack([time, plates.reshape(len(time), -1)])
    np.savetxt(path, rows, header="endheader\n" + " ".join(["time", *names]), comments="")
    return path


@pytest.mark.slow
def test_plates_give_the_torques_of_the_shoes(estimated, walk, data, differs_by):
    assert differs_by(estimated(*walk, data / "walk" / "plates.mot")) < 1
    original = data / "walk" / "plates_original.mot"
    assert differs_by(estimated(*walk, original, "--time-offset", 0.4)) < 1
    found = summary(estimated(*walk, original, "--time-offset", "auto"))["time_offset"]
    assert found["seconds"] == pytest.approx(0.4, abs=1 / 60)
    assert found["runner_up_misfit"] > 3 * found["misfit"]


def test_plates_in_another_frame_need_its_transform(
    estimated, refused, walk, data, tmp_path, differs_by
):
    time, plates = load_plates(data)
    plates = (
        Rotation.from_euler("x", 90, degrees=True)
        .apply(plates.reshape(-1, 3))
        .reshape(plates.shape)
    )
    plates[:, :, 1] -= [2, 1, 0]
    plates = (
        Rotation.from_euler("z", -30, degrees=True)
        .apply(plates.reshape(-1, 3))
        .reshape(plates.shape)
    )
    path = save_plates(tmp_path / "lab.mot", time, plates[:, ::-1])
    assert "--lab-transform" in refused(*walk, path)
    assert differs_by(estimated(*walk, path, "--lab-transform", "2,1,0,30")) < 1


def test_c3d_plates_go_to_the_feet_that_are_on_them(estimated, walk, data, tmp_path, differs_by):
    _, plates = load_plates(data)
    plates = (
        Rotation.from_euler("x", 90, degrees=True)
        .apply(plates[:720].reshape(-1, 3))
        .reshape(720, 2, 3, 3)
    )
    force, point, free = np.moveaxis(plates, 2, 0)
    wrenches = np.concatenate([force, 1000 * (np.cross(point, force) + free)], axis=-1)
    content = ezc3d.c3d()
    parameters = content["parameters"]
    parameters["POINT"]["RATE"]["value"], parameters["POINT"]["LABELS"]["value"] = [60], ["one"]
    parameters["POINT"]["UNITS"]["value"] = ["mm"]
    parameters["ANALOG"]["RATE"]["value"] = [600]
    parameters["ANALOG"]["LABELS"]["value"] = [f"c{n}" for n in range(12)]
    content["data"]["points"] = np.ones((4, 1, 72))
    content["data"]["analogs"] = wrenches.reshape(720, 12).T[None]
    corners = 900.0 * np.array([[1, -1, -1, 1], [1, 1, -1, -1], [0, 0, 0, 0]])
    for name, value in {
        "USED": np.array([2.0]),
        "TYPE": np.array([2.0, 2.0]),
        "CORNERS": np.stack([corners] * 2, axis=-1),
        "ORIGIN": np.zeros((3, 2)),
        "CHANNEL": np.arange(1.0, 13).reshape(2, 6).T,
    }.items():
        content.add_parameter("FORCE_PLATFORM", name, value)
    for name in ("USED", "TYPE", "CHANNEL"):
        entry = parameters["FORCE_PLATFORM"][name]
        entry["type"], entry["value"] = ezc3d.ezc3d.INT, np.array(entry["value"], int)
    content.write(str(tmp_path / "trial.c3d"))
    assert differs_by(estimated(*walk, tmp_path / "trial.c3d")) < 1


def test_a_step_beside_the_plates_is_predicted(estimated, walk, data, tmp_path):
    time, plates = load_plates(data)
    out = estimated(*walk, save_plates(tmp_path / "left.mot", time, plates[:, 1:]))
    assert "RightFoot misses the plates" in summary(out)["warnings"][0]
    contacts = table(out / "contacts.csv")
    assert (contacts["RightFoot_predicted"].all(), contacts["LeftFoot_predicted"].any()) == (
        True,
        False,
    )
    true = np.interp(contacts["time"], time, plates[:, 0, 0, 1])
    assert rms(table(out / "wrenches.csv")["RightFoot_fz"] - true) < 0.08 * np.ptp(true)


@pytest.mark.parametrize(("scale", "start"), [(1e3, 0), (1, 1.7e9), (1e3, 1.7e12)])
def test_time_in_milliseconds_or_unix_time(
    estimated, walk, data, tmp_path, differs_by, scale, start
):
    rows = np.loadtxt(data / "walk" / "shoes.csv", delimiter=",", skiprows=1)
    rows[:, 0] = start + scale * rows[:, 0]
    assert differs_by(estimated(*walk, save(tmp_path / "shoes.csv", rows))) < 0.01


def test_clocks_that_cannot_be_told_are_refused(refused, walk, data, tmp_path):
    rows = np.loadtxt(data / "walk" / "shoes.csv", delimiter=",", skiprows=1)
    counted = np.column_stack([np.arange(len(rows)), rows[:, 1:]])
    assert "row counter" in refused(*walk, save(tmp_path / "counted.csv", counted))
    cut = rows[:400] + np.eye(13)[0] * 1.7e9
    assert "Unix time" in refused(*walk, save(tmp_path / "cut.csv", cut))
    strides = np.tile(rows[:-1], (3, 1))
    strides[:, 0] = np.arange(len(strides)) / 600
    assert "equally well" in refused(
        *walk, save(tmp_path / "three.csv", strides), "--time-offset", "auto"
    )
    stand = data / "stand" / "motion.mvnx", "--forces", data / "stand" / "shoes.csv"
    assert "equally well" in refused(*stand, "--time-offset", "auto")


def test_a_short_gap_is_bridged_and_a_long_one_left_empty(estimated, walk, data, tmp_path):
    rows = np.loadtxt(data / "walk" / "shoes.csv", delimiter=",", skiprows=1)
    out = estimated(
        *walk, save(tmp_path / "gaps.csv", np.delete(rows, np.r_[60:80, 300:480], axis=0))
    )
    torques = table(out / "joint_torques.csv")
    empty = torques["time"][np.isnan(torques["jL5S1_roty"])]
    assert (empty[0], empty[-1]) == pytest.approx((0.51, 0.79), abs=0.01)
    warnings = " ".join(summary(out)["warnings"])
    assert "1 short gap(s), first after 0.098 s" in warnings
    assert "left empty" in warnings


@pytest.mark.slow
def test_bias_is_tared_in_swing_and_the_offset_found_despite_it(estimated, tmp_path):
    truth, bias = synthetic_trial(rate=30), np.array([15, -10, 25, 1, -2, 0.5])
    motion, _ = truth.write(tmp_path)
    rows = np.column_stack([truth.shoe_time + 7.25, (truth.shoe_wrenches + bias).reshape(-1, 12)])
    shoes = save(tmp_path / "biased.csv", rows[200:])
    result = summary(
        estimated(motion, "--forces", shoes, "--tare", "swing", "--time-offset", "auto")
    )
    assert result["time_offset"]["seconds"] == pytest.approx(7.25, abs=0.01)
    np.testing.assert_allclose(result["tare"]["LeftFoot"], bias, atol=1)
    assert result["mass_kg"] == pytest.approx(70, abs=0.3)


def test_the_real_shoes_bias_is_tared_in_standing(estimated, refused, data):
    stand = data / "stand" / "motion.mvnx", "--forces", data / "stand" / "shoes.csv"

    def horizontal(*options):
        wrenches = table(estimated(*stand, *options) / "wrenches.csv")
        return np.hypot(
            *(np.mean(wrenches[f"LeftFoot_f{a}"] + wrenches[f"RightFoot_f{a}"]) for a in "xy")
        )

    assert horizontal() > 20
    assert horizontal("--tare", "standing") < 2
    assert "never lifted" in refused(*stand, "--tare", "swing")


def test_real_shoe_dumps_weigh_a_person_and_their_moments_are_doubted(estimated, refused, data):
    logs = [word for log in sorted((data / "shoes").iterdir()) for word in ("--forces", log)]
    motion = data / "stand" / "motion.mvnx"
    assert "--time-offset" in refused(motion, *logs)
    result = summary(estimated(motion, *logs, "--time-offset", 0.5))
    assert result["mass_kg"] == pytest.approx(73.6, abs=1)
    assert any(
        "RightFoot" in warning and "uncalibrated" in warning for warning in result["warnings"]
    )
