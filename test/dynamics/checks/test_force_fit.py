"""A misfit's finding, from the files to the summary: its remedy works, and it stands alone."""

import re
from dataclasses import replace

import numpy as np
import pytest

import hpf
from benchmarks.mistakes import Person
from benchmarks.people import trial_folders
from hpf_dynamics.misfit import recorded
from hpf_wearables.synthetic import synthetic_trial

pytestmark = pytest.mark.slow


def findings(*files, **keywords):
    return hpf.estimate(files[0], forces=files[1], **keywords).summary["findings"]


def advised(finding, option):
    return re.search(rf"--{option}[ =]([-\w.,]*\w)", finding["message"])[1]


@pytest.fixture
def walk(data):
    return data / "walk" / "motion.mvnx"


def test_clean_trials_draw_no_finding(data, tmp_path):
    for folder in [*trial_folders(data), data / "lean"]:
        person = Person.read(folder, tmp_path)
        assert not person.findings({"forces": folder / "shoes.csv"}), folder.name


@pytest.mark.parametrize(
    ("file", "keyword"),
    [
        ("world-axes/world.csv", "force_axes"),
        ("wrong-cause/yup.csv", "force_axes"),
        ("moment-origin/heel.csv", "force_origin"),
        ("moment-origin/midsole.csv", "force_origin"),
    ],
)
def test_a_table_is_mended_by_the_option_that_is_advised(cases, walk, file, keyword):
    (finding,) = findings(walk, cases / file, mass=72.6)
    assert finding["code"] == "force_frame"
    mended = {keyword: advised(finding, keyword.replace("_", "-"))}
    assert not findings(walk, cases / file, mass=72.6, **mended)


def test_forces_with_y_up_weigh_nobody(cases, walk):
    with pytest.raises(hpf.InputError, match="--force-axes y-up"):
        findings(walk, cases / "wrong-cause/yup.csv")


def test_advice_adds_to_the_options_that_were_given(data, walk):
    plates = data / "walk" / "plates_original.mot"
    found = findings(walk, plates, mass=72.6, time_offset=0.45)
    (late,) = (finding for finding in found if finding["code"] != "force_gap")
    assert float(advised(late, "time-offset")) == pytest.approx(0.4, abs=0.012)
    (moved,) = findings(walk, plates, mass=72.6, time_offset=0.4, lab_transform="0.1,0,0,0")
    transform = np.array(advised(moved, "lab-transform").split(","), float)
    np.testing.assert_allclose(transform, 0, atol=0.02)


@pytest.mark.parametrize("longest", [90.0, 24.0])
def test_a_drift_is_named_once_in_a_trial_of_any_length(cases, monkeypatch, longest):
    monkeypatch.setattr(recorded, "_LONGEST", longest)
    folder = cases / "clock-drift"
    found = findings(folder / "motion.mvnx.gz", folder / "drift.csv.gz", mass=70)
    (finding,) = (each for each in found if each["code"] != "force_gap")
    assert "drifts: they are on time at first, and 0.06 s late at last" in finding["message"]


@pytest.mark.parametrize("first_row", [0, 2400])
def test_someone_elses_forces_give_neither_a_lift_nor_a_doubt_of_the_mass(tmp_path, first_row):
    trial, other = synthetic_trial(), synthetic_trial(seed=3, mass=77, height=1.85)
    wrenches = trial.shoe_wrenches.copy()
    wrenches[first_row:] = other.shoe_wrenches[first_row : len(wrenches)]
    motion, shoes = replace(trial, shoe_wrenches=wrenches).write(tmp_path)
    summary = hpf.estimate(motion, forces=shoes, mass=70).summary
    (finding,) = summary["findings"]
    assert finding["code"] == "force_mismatch"
    assert "listed apart" in summary["warnings"][0]
    assert not summary["ergonomics"]["lifts"]
    assert summary["ergonomics"]["doubtful_lifts"]


def test_a_lift_outside_the_misfit_stays(tmp_path):
    trial = synthetic_trial()
    wrenches = trial.shoe_wrenches.copy()
    wrenches[1000:1400] = wrenches[2300:2700]
    motion, shoes = replace(trial, shoe_wrenches=wrenches).write(tmp_path)
    summary = hpf.estimate(motion, forces=shoes, mass=70).summary
    (finding,) = summary["findings"]
    assert (finding["code"], finding["stop_s"] < 9) == ("force_mismatch", True)
    (lift,) = summary["ergonomics"]["lifts"]
    assert lift["load_kg"] == pytest.approx(5, abs=0.3)


def test_a_seat_is_not_taken_for_a_mistake(cases):
    folder = cases / "wrong-cause"
    (finding,) = findings(folder / "sit.mvnx.gz", folder / "sit.csv", mass=70)
    assert finding["code"] == "other_support"
