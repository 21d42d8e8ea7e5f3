"""Insoles are told from shoes, and go the whole way that shoes do."""

import shutil

import numpy as np
import pytest
from results import columns, summary

from benchmarks.insoles import insole_rows
from hpf_dynamics.forces.measured_parts import FeetWatch

WHOLE = [1, 2, 500, 4, 5, 6]


@pytest.mark.parametrize(
    ("readings", "parts"),
    [
        ([[0] * 6], None),  # in the air
        ([[0] * 6, WHOLE], None),
        ([[0, 0, 500, 0, 0, 0], WHOLE, [0, 0, 500, 0, 0, 0]], None),
        ([[0, 0, 340, 0, -5.5, 0], [0, 0, 400, 0, -9, 0]], None),  # a simulated stand
        ([[0, 0, 340, 0, -5.5, 0], [0] * 6], "fz my"),  # an insole with two zones
        ([[0, 0, 340, 0, 0, 0]], "fz"),
        ([[0] * 6, [1e-14, 0, 340, 1, -5, 0]], "fz mx my"),
        ([[1, 0, 500, 4, 5, 6]], "fx fz mx my mz"),
    ],
)
def test_parts_that_were_always_zero_are_not_measured(readings, parts):
    watch = FeetWatch()
    for reading in readings:
        found = watch.add({"LeftFoot": np.array(reading), "RightFoot": np.array(WHOLE)})
    assert found == ({"LeftFoot": tuple(parts.split())} if parts else {})


def test_a_foot_in_the_air_has_a_sensor_like_the_others():
    found = FeetWatch().add({"LeftFoot": np.zeros(6), "RightFoot": np.array([0, 0, 700, 0, 0, 0])})
    assert found == {"LeftFoot": ("fz",), "RightFoot": ("fz",)}


def save_insoles(path, trial, *, delay=0.0, bias=0.0):
    rows = insole_rows(trial, ["fz"])[:, [0, 3, 9]] + (delay, bias, bias)
    np.savetxt(path, rows, "%.9g", ",", header="time,left_fz,right_fz", comments="")
    return path


def torques(out):
    return columns(out / "joint_torques.csv")


@pytest.mark.slow
def test_insoles_are_aligned_and_tared(estimated, data, tmp_path):
    walk = data / "walk" / "motion.mvnx", "--mass", 72.6, "--forces"
    clean = estimated(*walk, save_insoles(tmp_path / "clean.csv", data / "walk"))
    assert not summary(clean)["findings"]
    late = save_insoles(tmp_path / "late.csv", data / "walk", delay=3.0)
    found = summary(estimated(*walk, late, "--time-offset", "auto"))["time_offset"]
    assert found["seconds"] == pytest.approx(3.0, abs=0.02)
    biased = save_insoles(tmp_path / "biased.csv", data / "walk", bias=40.0)
    tared = estimated(*walk, biased, "--tare", "swing")
    np.testing.assert_allclose(torques(tared), torques(clean), atol=0.5)


@pytest.mark.slow
def test_insoles_weigh_and_standing_tares_nothing(estimated, data, tmp_path):
    stand = data / "stand" / "motion.mvnx", "--forces"
    insoles = save_insoles(tmp_path / "insoles.csv", data / "stand")
    out = estimated(*stand, insoles)
    assert summary(out)["mass_kg"] == pytest.approx(82.3, abs=0.5)
    tared = estimated(*stand, insoles, "--tare", "standing")
    np.testing.assert_array_equal(torques(tared), torques(out))


@pytest.mark.slow
def test_a_bag_and_a_study_give_what_the_files_do(estimated, run_hpf, data, cases, tmp_path):
    study = tmp_path / "study"
    study.mkdir()
    shutil.copy(data / "walk" / "motion.mvnx", study / "walk.mvnx")
    shutil.copy(cases / "loadsol-export" / "insoles.txt", study)
    (study / "walk_notes.txt").write_text("Went well.")
    trial = study / "walk.mvnx", "--forces", study / "insoles.txt", "--mass", 55
    expected = torques(estimated(*trial))
    assert run_hpf("convert", *trial, "--out", tmp_path / "bag")[0] == 0
    np.testing.assert_allclose(torques(estimated(tmp_path / "bag")), expected, atol=0.05)
    assert run_hpf("batch", study, "--mass", 55, "--out", tmp_path / "all")[0] == 0
    np.testing.assert_allclose(torques(tmp_path / "all" / "walk"), expected)
