"""Shoe tables in other axes, or about another origin, through `hpf estimate`."""

import numpy as np
import pytest
from results import columns, summary

from hpf_wearables.files.forces.shoe_table import COLUMNS


def save(path, rows, header=COLUMNS):
    np.savetxt(path, rows, "%.16g", ",", header=",".join(header), comments="")
    return path


@pytest.mark.parametrize(
    ("file", "option", "most"),
    [
        ("world-axes/world.csv", "--force-axes=world", 0.3),
        ("wrong-cause/yup.csv", "--force-axes=y-up", 1e-3),
        ("moment-origin/midsole.csv", "--force-origin=0.06,0,-0.07", 1e-3),
        # These tables' points are 6 mm under this skeleton's sole, and one is 5 mm behind too.
        ("moment-origin/heel.csv", "--force-origin=heel", 0.4),
        ("moment-origin/sole.csv", "--force-origin=sole", 0.4),
        ("moment-origin/midsole.csv", "--force-origin=midsole", 3),
    ],
)
def test_a_declared_table_gives_the_right_torques(
    estimated, walk, cases, differs_by, file, option, most
):
    out = estimated(*walk, cases / file, option)
    assert differs_by(out) < most
    assert summary(out)["warnings"] == []


def test_a_table_about_the_labs_origin_is_as_its_plates(
    estimated, walk, data, tmp_path, differs_by
):
    rows = np.loadtxt(data / "walk" / "plates.mot", skiprows=7)
    force, point, free = np.moveaxis(rows[:, 1:].reshape(-1, 2, 3, 3)[:, ::-1], 2, 0)
    wrenches = np.concatenate([force, np.cross(point - [2, 0, 0], force) + free], axis=-1)
    path = save(tmp_path / "lab.csv", np.column_stack([rows[:, 0], wrenches.reshape(-1, 12)]))
    options = "--force-axes=world-y-up", "--force-origin=world", "--lab-transform=2,0,0,0"
    assert differs_by(estimated(*walk, path, *options)) < 1


def test_an_origin_invents_no_moments(estimated, walk, data, tmp_path):
    rows = np.loadtxt(data / "walk" / "shoes.csv", delimiter=",", skiprows=1)
    rows[:, [4, 5, 6, 10, 11, 12]] = 0
    path = save(tmp_path / "forces.csv", rows)
    plain, moved = estimated(*walk, path), estimated(*walk, path, "--force-origin=heel")
    np.testing.assert_array_equal(*(columns(out / "joint_torques.csv") for out in (plain, moved)))


def test_frames_that_cannot_be_are_refused(refused, walk, data, tmp_path):
    shoes = data / "walk" / "shoes.csv"
    assert "--force-axes world" in refused(*walk, shoes, "--force-origin=world")
    assert "in metres" in refused(*walk, shoes, "--force-origin=-50,0,-70")
    assert "midsole" in refused(*walk, shoes, "--force-origin=toe")
    rows = np.loadtxt(shoes, delimiter=",", skiprows=1)[:, [0, 3, 9]]
    insoles = save(tmp_path / "insoles.csv", rows, ("time", "left_fz", "right_fz"))
    assert "only fz" in refused(*walk, insoles, "--force-axes=world")


@pytest.mark.slow
def test_a_study_declares_axes_for_all_and_origins_by_trial(
    run_hpf, data, cases, tmp_path, differs_by
):
    motion = data / "walk" / "motion.mvnx"
    (tmp_path / "trials.yaml").write_text(f"""
trials:
- {{name: y, motion: {motion}, forces: {cases}/wrong-cause/yup.csv}}
- {{name: heel, motion: {motion}, forces: {cases}/moment-origin/heel.csv,
   force_axes: foot, force_origin: [-0.05, 0, -0.07]}}
""")
    options = "--mass", 72.6, "--force-axes", "y-up", "--jobs", 1, "--out", tmp_path / "out"
    status, _, errors = run_hpf("batch", tmp_path / "trials.yaml", *options)
    assert status == 0, errors
    assert max(differs_by(tmp_path / "out" / name) for name in ("y", "heel")) < 1e-3
