"""`hpf demo` and `hpf estimate` on synthetic trials, whose truth is known."""

import hashlib

import numpy as np
import pytest
from motions import SKELETON, poses_of, swaying
from results import columns, rms, summary, table

from hpf_core import rotations
from hpf_core.arrays import GRAVITY
from hpf_model import JOINTS, load_model
from hpf_wearables.files.motion.mvnx_writer import write_mvnx
from hpf_wearables.synthetic import synthetic_trial


def estimated_trial(run_hpf, folder, **settings):
    truth = synthetic_trial(**settings)
    motion, shoes = truth.write(folder)
    status, _, errors = run_hpf("estimate", motion, "--forces", shoes, "--out", folder / "out")
    assert status == 0, errors
    return truth, folder / "out"


@pytest.mark.slow
def test_the_demo_writes_every_file_with_its_columns(run_hpf, tmp_path):
    status, output, _ = run_hpf("demo", "--out", tmp_path)
    assert status == 0
    assert "Torque error" in output
    dofs = load_model(tmp_path / "model.urdf").dof_names
    links = ("LeftFoot", "RightFoot", "LeftHand", "RightHand")
    expected = {
        "joint_angles": (*(f"base_{part}" for part in "x y z qx qy qz qw".split()), *dofs),  # noqa: SIM905
        "joint_torques": dofs,
        "joint_torques_std": dofs,
        "joint_efforts": JOINTS,
        "wrenches": [f"{link}_{kind}{axis}" for link in links for kind in "fm" for axis in "xyz"],
    }
    result = summary(tmp_path)
    for name, names in expected.items():
        values = table(tmp_path / f"{name}.csv")
        assert values.dtype.names == ("time", *names)
        assert len(values) == result["frames"]
    assert (result["format_version"], result["rate_hz"], result["forces"]) == (1, 60, "measured")
    assert result["warnings"] == []
    digest = hashlib.sha256((tmp_path / "motion.mvnx").read_bytes()).hexdigest()
    assert result["inputs"][0]["sha256"] == digest


@pytest.mark.parametrize(
    ("hand", "other", "settings"),
    [
        ("RightHand", "LeftHand", {"seed": 1}),
        ("LeftHand", "RightHand", {"seed": 2, "mass": 55, "height": 1.6, "rate": 30}),
    ],
)
@pytest.mark.slow
def test_five_kilograms_are_found_in_the_right_hand_within_two_seconds(
    run_hpf, tmp_path, hand, other, settings
):
    truth, out = estimated_trial(run_hpf, tmp_path, hands=[hand], **settings)
    wrenches = table(out / "wrenches.csv")
    column = 2 + (hand == "RightHand")
    true_load = -truth.wrenches[:, column, 2] / GRAVITY
    carried, stray = (-wrenches[f"{link}_fz"] / GRAVITY for link in (hand, other))
    time = wrenches["time"]
    later = (time > truth.phases["grasp"][0] + 2) & (time < truth.phases["hold"][1])
    assert true_load[later] == pytest.approx(5, abs=0.1)
    assert np.abs(carried + stray - true_load)[later].max() < 0.3
    assert (carried / (carried + stray))[later].min() > 0.8
    exposure, efforts = summary(out)["ergonomics"], table(out / "joint_efforts.csv")["jL5S1"]
    (lift,), back = exposure["lifts"], exposure["joints"]["jL5S1"]
    assert lift["load_kg"] == pytest.approx(5, abs=0.3)
    assert lift["start_s"] == pytest.approx(truth.phases["grasp"][0], abs=0.5)
    true_back = truth.torques[:, [truth.model.dof_index(f"jL5S1_rot{axis}") for axis in "xyz"]]
    assert lift["peak_l5s1_nm"] == pytest.approx(np.linalg.norm(true_back, axis=1).max(), rel=0.05)
    assert (back["peak_nm"], back["cumulative_nm_s"], back["time_above_s"]) == pytest.approx(
        (efforts.max(), efforts.sum() / truth.rate, np.sum(efforts > 60) / truth.rate)
    )


@pytest.mark.slow
def test_torques_contacts_and_uncertainty_fit_the_truth(run_hpf, tmp_path):
    truth, out = estimated_trial(
        run_hpf, tmp_path, hands=["LeftHand", "RightHand"], load=12, seed=3
    )
    names = truth.model.dof_names
    errors = columns(out / "joint_torques.csv", names) - truth.torques
    assert max(map(rms, errors.T)) < 4
    assert np.mean(np.abs(errors) < 3 * columns(out / "joint_torques_std.csv", names)) > 0.95
    contacts = columns(out / "contacts.csv", ("LeftFoot", "RightFoot"))
    assert np.mean(contacts == truth.contacts) > 0.97


@pytest.mark.parametrize("causal", [False, True])
@pytest.mark.parametrize(("shift", "turn"), [(1.0, 0.0), (0.0, 1.5)], ids=["origin", "heading"])
def test_a_reset_of_the_suit_adds_no_torque(estimated, tmp_path, causal, shift, turn):
    motion, reset = poses_of(swaying(60, size=0)), rotations.exp([0, 0, turn])
    motion.positions[60:] = rotations.rotate(reset, motion.positions[60:]) + [shift, 0, 0]
    motion.orientations[60:] = rotations.compose(reset, motion.orientations[60:])
    write_mvnx(tmp_path / "motion.mvnx", SKELETON, motion, 60)
    (tmp_path / "config.yaml").write_text(f"filter: {{causal: {causal}}}")
    out = estimated(tmp_path / "motion.mvnx", "--mass", 70, "--config", tmp_path / "config.yaml")
    torques = columns(out / "joint_torques.csv")
    assert np.nanmax(np.abs(torques - torques[30])) < 0.5
    assert "jumps in 1 place(s), first at 1.000 s" in " ".join(summary(out)["warnings"])
