"""Dead, frozen and clipped sensors are named and set aside, and sound ones are left alone."""

import dataclasses
import json

import numpy as np
import pytest
from motions import standing_shoes
from results import columns, rms, summary

from hpf_dynamics.checks import force_sensor
from hpf_dynamics.forces.alignment import align_forces
from hpf_dynamics.forces.survey import survey
from hpf_dynamics.forces.types import ForceOptions
from hpf_model.anatomy import FEET
from hpf_wearables import FilterParameters, read_motion
from hpf_wearables.synthetic import synthetic_trial

TRIALS = ["walk_rajagopal_s1", "run3_hamner_s08", "squat_opencap_s4", "stairdown_falisse_s1"]


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    truth = synthetic_trial()
    return truth, *truth.write(tmp_path_factory.mktemp("demo"))


def said(folder, spoil=lambda side, time, values: None, forces="shoes.csv", *, has_mass=True):
    """The findings' messages, after `spoil` has changed each foot's readings in place."""
    recording = read_motion(folder / "motion.mvnx")
    found = align_forces(recording, [folder / forces], [], ForceOptions())
    series = {}
    for side, foot in enumerate(FEET):
        time, values = found.series[foot].time.copy(), np.array(found.series[foot].values[:])
        spoil(side, time, values)
        series[foot] = dataclasses.replace(found.series[foot], time=time, values=values)
    surveyed = survey(recording, series, FilterParameters(), found.missed)
    mass = json.loads((folder / "trial.json").read_text())["mass_kg"] if has_mass else None
    found = dataclasses.replace(found, series=series)
    faulty = force_sensor.check_sensors(recording, found, surveyed, mass)
    return [finding.message for finding in faulty.findings] if faulty else []


def noisy_zero(side, time, values):
    if side:
        values[:] = np.random.default_rng(0).normal(3, 2, values.shape)


def clipped_force(side, time, values):
    if side:
        values[:, 2] = values[:, 2].clip(max=round(0.8 * values[:, 2].max()))


def clipped_moment(side, time, values):
    if side:
        values[:, 4] = values[:, 4].clip(min=0.7 * values[:, 4].min())


def coarse(side, time, values):
    steps = np.repeat([10.0, 1.0], 3)
    values[:] = np.round(values / steps) * steps


def coarse_insole(side, time, values):
    values[:] = np.round(values / 5) * [0, 0, 5, 0, 0, 0]


def held_at_20_hz(side, time, values):
    values[:] = values[np.searchsorted(time, time[0] + np.floor((time - time[0]) * 20) / 20 - 1e-9)]


def biased(side, time, values):
    values[:, 2] += 40


def late(side, time, values):
    time += 0.2


@pytest.mark.parametrize("has_mass", [True, False])
@pytest.mark.parametrize("trial", TRIALS)
@pytest.mark.slow
def test_real_trials_with_a_spoilt_shoe(data, trial, has_mass):
    for spoil, words in [
        (noisy_zero, "RightFoot is dead"),
        (clipped_force, "RightFoot is saturated: fz"),
        (clipped_moment, "RightFoot is saturated: my"),
    ]:
        (message,) = said(data / "trials" / trial, spoil, has_mass=has_mass)
        assert words in message


@pytest.mark.slow
@pytest.mark.parametrize(
    "spoil", [lambda *_: None, coarse, coarse_insole, held_at_20_hz, biased, late]
)
def test_no_sound_sensor_is_blamed(data, spoil):
    for trial in (data / "trials").iterdir():
        assert not said(trial, spoil), trial.name


def test_a_clipped_plate_shows_through_the_filter(data, tmp_path):
    trial = data / "trials" / "walk_rajagopal_s1"
    assert not said(trial, forces="plates.mot")
    header, _, body = (trial / "plates.mot").read_text().partition("endheader\n")
    names, *rows = body.splitlines()
    table = np.loadtxt(rows)
    upward = [name.endswith("_vy") for name in names.split()]
    table[:, upward] = table[:, upward].clip(max=600)
    np.savetxt(
        tmp_path / "clipped.mot",
        table,
        "%.6f",
        "\t",
        header=f"{header}endheader\n{names}",
        comments="",
    )
    messages = said(trial, forces=tmp_path / "clipped.mot")
    assert messages and all("clipped at 600 N" in message for message in messages)


@pytest.mark.slow
def test_a_clean_trial_costs_no_second_estimate(demo, monkeypatch):
    monkeypatch.delattr(force_sensor, "_expected_loads")
    assert not said(demo[1].parent, has_mass=False)


@pytest.mark.slow
def test_exact_standing_and_one_foot_stands_are_no_fault(tmp_path):
    synthetic_trial(noise=0).write(tmp_path)
    assert not said(tmp_path, has_mass=False)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "words", "start", "lifts"),
    [
        ("dead", "RightFoot is dead", 0.0, []),
        ("dies", "RightFoot is dead", 15.0, []),
        ("frozen", "RightFoot is frozen", 16.0, []),
        ("saturated", "RightFoot is saturated: fz is clipped at 500 N", 3.9, [5.0]),
    ],
)
def test_the_demo_with_a_bad_shoe(estimated, cases, demo, case, words, start, lifts):
    truth, motion, _ = demo
    out = estimated(motion, "--forces", cases / "bad-shoe" / f"{case}.csv.gz")
    result = summary(out)
    (finding,) = (one for one in result["findings"] if words in one["message"])
    assert finding["code"] == "force_sensor"
    assert finding["start_s"] == pytest.approx(
        start, abs=0.6
    )  # it may have died in the swing before
    assert {one["code"] for one in result["findings"]} <= {"force_sensor", "mass"}
    assert result["mass_kg"] == pytest.approx(70, abs=0.5)
    assert [round(lift["load_kg"]) for lift in result["ergonomics"]["lifts"]] == lifts
    knees = ["jLeftKnee_roty", "jRightKnee_roty"]
    true = truth.torques[:, [truth.model.dof_index(name) for name in knees]]
    empty_handed = truth.motion.time < truth.phases["grasp"][0]
    assert rms((columns(out / "joint_torques.csv", knees) - true)[empty_handed]) < 4


def test_a_dead_shoe_is_not_told_of_kilograms(estimated, data, cases):
    trial = data / "walk" / "motion.mvnx", "--forces", cases / "wrong-cause" / "dead.csv"
    (finding,) = summary(estimated(*trial, "--mass", 72.6))["findings"]
    assert finding["code"] == "force_sensor" and "RightFoot is dead" in finding["message"]


def test_with_no_sound_reading_all_is_predicted(estimated, refused, data, tmp_path):
    (shoes := tmp_path / "shoes.csv").write_text(standing_shoes())
    walk = data / "walk" / "motion.mvnx", "--forces", shoes
    result = summary(estimated(*walk, "--mass", 72.6))
    assert result["forces"] == "predicted"
    assert [one["code"] for one in result["findings"]] == ["force_sensor"] * 2
    assert "frozen" in refused(*walk)
