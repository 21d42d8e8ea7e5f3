"""`hpf estimate` on real recordings, against what is known of them."""

import numpy as np
import pytest
from results import rms, summary, table

OPENSIM_TOLERANCES = {"Hip": 5.0, "Knee": 2.5, "Ankle": 2.0}  # [N m] RMS


def estimate(run_hpf, folder, out, *options):
    forces = folder / "shoes.csv"
    status, _, errors = run_hpf(
        "estimate", folder / "motion.mvnx", "--forces", forces, "--out", out, *options
    )
    assert status == 0, errors


@pytest.mark.parametrize(
    "options", [(), ("--dof", 48), ("--ik", "whole-body"), ("--ik", "pairwise")]
)
def test_walking_torques_are_opensims(run_hpf, data, tmp_path, options):
    estimate(run_hpf, data / "walk", tmp_path, "--mass", 72.6, *options)
    reference = table(data / "walk" / "reference_torques.csv")
    torques, wrenches = table(tmp_path / "joint_torques.csv"), table(tmp_path / "wrenches.csv")
    inside = (reference["time"] >= 0.1) & (reference["time"] <= reference["time"][-1] - 0.1)
    for side in ("Right", "Left"):
        for joint, tolerance in OPENSIM_TOLERANCES.items():
            name = f"j{side}{joint}_roty"
            ours = np.interp(reference["time"], torques["time"], torques[name])
            assert rms((ours - reference[name])[inside]) < tolerance, name
        phantom = np.linalg.norm([wrenches[f"{side}Hand_f{axis}"] for axis in "xyz"], axis=0)
        assert rms(phantom) < 10
    assert summary(tmp_path)["warnings"] == []


def test_quiet_standing_gives_the_mass(run_hpf, data, tmp_path):
    estimate(run_hpf, data / "stand", tmp_path)
    assert summary(tmp_path)["mass_kg"] == pytest.approx(82.3, abs=0.3)
    contacts = table(tmp_path / "contacts.csv")
    assert contacts["LeftFoot"].all()
    assert contacts["RightFoot"].all()


def test_a_public_model_takes_the_given_mass(run_hpf, data, tmp_path):
    urdf = data / "urdf" / "humanSubject01_66dof.urdf"
    estimate(run_hpf, data / "walk", tmp_path, "--mass", 72.6, "--model", urdf)
    result = summary(tmp_path)
    assert any("scaled from 62.2 to 72.6 kg" in warning for warning in result["warnings"])
    assert result["residuals"]["force_rms_n"] < 80


def test_without_forces_there_are_angles_and_a_reason(run_hpf, data, tmp_path):
    status, _, errors = run_hpf("estimate", data / "walk" / "motion.mvnx", "--out", tmp_path)
    assert status == 0
    assert "no torques" in errors
    assert summary(tmp_path)["forces"] == "none"
    assert len(table(tmp_path / "joint_angles.csv")) == 73
    assert not (tmp_path / "joint_torques.csv").exists()
