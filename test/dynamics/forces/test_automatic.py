"""`auto` for the time offset, with drift, and for the lab transform."""

import json

import numpy as np
import pytest
from results import summary
from scipy.spatial.transform import Rotation

from hpf_core.errors import InputError
from hpf_dynamics.forces.alignment import align_forces
from hpf_dynamics.forces.types import ForceOptions
from hpf_wearables import WrenchSeries, read_motion
from hpf_wearables.synthetic import synthetic_trial

FEET = ("LeftFoot", "RightFoot")


def offset_of(recording, time, wrenches):
    """As for a bag's own forces. `wrenches` are (rows, foot, 6)."""
    shoes = [WrenchSeries(foot, time, wrenches[:, side]) for side, foot in enumerate(FEET)]
    return align_forces(recording, [], shoes, ForceOptions(time_offset="auto")).offset


@pytest.mark.slow
@pytest.mark.parametrize(("offset", "drift"), [(0.1, 0.0), (31.0, -0.04)])
def test_offset_and_drift_are_found_to_milliseconds(tmp_path, offset, drift):
    truth = synthetic_trial(rate=30)
    recording = read_motion(truth.write(tmp_path)[0])
    time = offset + truth.shoe_time * (1 + drift / recording.time[-1])
    found = offset_of(recording, time, truth.shoe_wrenches)
    assert found.seconds == pytest.approx(offset, abs=0.002)
    assert found.drift_s == pytest.approx(drift, rel=0.1, abs=0)


@pytest.mark.slow
def test_an_even_gait_is_refined_only_where_the_stamps_nearly_fit(run_hpf, cases, tmp_path):
    motion, drifting = (cases / "clock-drift" / name for name in ("motion.mvnx.gz", "drift.csv.gz"))
    options = "--forces", drifting, "--time-offset", "auto", "--out", tmp_path / "out"
    _, printed, _ = run_hpf("estimate", motion, *options)
    assert "clock gains 0.060 s" in printed
    assert summary(tmp_path / "out")["findings"] == []

    recording = read_motion(motion)
    rows = np.loadtxt(cases / "clock-drift" / "shoes.csv.gz", delimiter=",", skiprows=1)
    time, wrenches = rows[:, 0], rows[:, 1:].reshape(-1, 2, 6)
    assert offset_of(recording, time, wrenches).drift_s == 0
    assert offset_of(recording, time * 0.996, wrenches).drift_s == pytest.approx(-0.24, abs=0.003)
    middle = (time > 20) & (time < 40)
    with pytest.raises(InputError, match="equally well"):
        offset_of(recording, time[middle], wrenches[middle])


@pytest.mark.slow
def test_a_bags_own_forces_are_aligned(run_hpf, estimated, walk, data, tmp_path):
    late = data / "walk" / "shoes.csv", "--time-offset", -0.05
    assert run_hpf("convert", *walk, *late, "--out", tmp_path / "bag")[0] == 0
    result = summary(estimated(tmp_path / "bag", "--time-offset", "auto"))
    assert result["time_offset"]["seconds"] == pytest.approx(0.05, abs=0.01)
    assert [one["code"] for one in result["findings"]] == ["force_gap"]  # the bag's last rows


def plates_elsewhere(folder, path, transform, *, y_up=False, late=0.0, kept=slice(None)):
    """A trial's plates in a lab of that pose. Returns where they bear it, in the lab and truly."""
    rows = np.loadtxt(folder / "plates.mot", skiprows=7)
    upright = Rotation.from_euler("x", 90, degrees=True)
    plates = upright.apply(rows[:, 1:].reshape(-1, 3)).reshape(len(rows), -1, 3, 3)[:, kept].copy()
    loaded = plates[:, :, 0, 2] > 300
    true = plates[loaded, 1]
    plates[:, :, 1] -= transform[:3]
    lab_R_suit = Rotation.from_euler("z", -transform[3], degrees=True)
    plates = lab_R_suit.apply(plates.reshape(-1, 3)).reshape(plates.shape)
    written = upright.inv().apply(plates.reshape(-1, 3)) if y_up else plates
    names = [f"{q}{n}_{axis}" for n in range(plates.shape[1]) for q in "fpm" for axis in "xyz"]
    table = np.column_stack([rows[:, 0] + late, written.reshape(len(rows), -1)])
    np.savetxt(path, table, header="endheader\n" + " ".join(["time", *names]), comments="")
    return plates[loaded, 1], true


def error_at_feet(transform, in_lab, true):
    placed = Rotation.from_euler("z", transform[3], degrees=True).apply(in_lab) + transform[:3]
    return np.sqrt(np.mean(np.sum((placed - true) ** 2, axis=1)))


@pytest.mark.slow
@pytest.mark.parametrize("offset", [3.0, "auto"])
@pytest.mark.parametrize(
    ("name", "transform"),
    [
        ("childwalk_goncalves_p01", (4, -7, 0, 170)),
        ("run3_hamner_s08", (-2, 1, 0, -95)),
        ("squat_opencap_s4", (0.3, 12, 0, 180)),
        ("walk_rajagopal_s1", (-5, -5, 0, 47)),
    ],
)
def test_a_lab_is_found_from_anywhere(data, tmp_path, name, transform, offset):
    folder, path = data / "trials" / name, tmp_path / "lab.mot"
    points = plates_elsewhere(folder, path, transform, y_up=transform[3] > 0, late=3.0)
    mass = json.loads((folder / "trial.json").read_text())["mass_kg"]
    options = ForceOptions(lab_transform="auto", time_offset=offset, mass=mass)
    forces = align_forces(read_motion(folder / "motion.mvnx"), [path], [], options)
    assert error_at_feet(forces.lab.transform, *points) < 0.025
    if offset == "auto":
        assert forces.offset.seconds == pytest.approx(3.0, abs=0.01)


@pytest.mark.parametrize(
    ("height", "kept", "most"), [(0, slice(1, 2), 0.03), (0.4, slice(None), 0.1)]
)
def test_a_lab_is_found_from_one_plate_or_at_another_height(data, tmp_path, height, kept, most):
    """A height shows only to 0.1 m, which is why a smaller one is not believed."""
    folder, path = data / "trials" / "walk_rajagopal_s1", tmp_path / "lab.mot"
    points = plates_elsewhere(folder, path, (1, 2, height, -130), kept=kept)
    options = ForceOptions(lab_transform="auto")
    forces = align_forces(read_motion(folder / "motion.mvnx"), [path], [], options)
    assert error_at_feet(forces.lab.transform, *points) < most


def test_a_found_lab_is_given_as_the_option_takes_it(run_hpf, estimated, walk, data, tmp_path):
    path, out = tmp_path / "lab.mot", tmp_path / "out"
    plates_elsewhere(data / "walk", path, (-3, 2, 0, 120))
    _, printed, _ = run_hpf("estimate", *walk, path, "--lab-transform", "auto", "--out", out)
    option = "--lab-transform=" + summary(out)["lab_transform"]["transform"]
    assert option in printed
    assert "Lab transform" in (out / "report.html").read_text()
    assert summary(out)["findings"] == []
    again = estimated(*walk, path, option)
    assert (again / "joint_torques.csv").read_text() == (out / "joint_torques.csv").read_text()


def test_a_lab_that_the_trial_cannot_tell_is_refused(refused, walk, data, tmp_path):
    stand = data / "stand" / "motion.mvnx"
    rows = [[time, 0, 0, 800, 1, 2, 0, 0, 0, 0] for time in np.arange(0, 10, 0.02)]
    names = " ".join(f"{q}0_{axis}" for q in "fpm" for axis in "xyz")
    np.savetxt(tmp_path / "one.mot", rows, header=f"endheader\ntime {names}", comments="")
    assert "--lab-transform X,Y,Z,YAW" in refused(
        stand, "--forces", tmp_path / "one.mot", "--lab-transform", "auto"
    )
    run = data / "trials" / "run3_hamner_s08" / "plates.mot"
    assert "of one trial" in refused(*walk, run, "--lab-transform", "auto")
