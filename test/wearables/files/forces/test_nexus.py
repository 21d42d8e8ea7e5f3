"""Nexus' export of the walk's plates, against the same plates as OpenSim has them."""

import numpy as np
import pytest
from results import columns, rms
from scipy.spatial.transform import Rotation

from hpf_model import InputError
from hpf_wearables.files.forces import may_hold_forces, read_force_file

MIDDLES = np.array([[0.9, -0.25, 0], [0.9, 0.25, 0]])
OUTPUTS = {"Force": ("F", "N"), "Moment": ("M", "N.mm"), "CoP": ("C", "mm")}
EVENTS = "Events\n60\nSubject,Context,Name,Time (s),Description\nAnna,Left,Foot Strike,1.2,\n\n"
MARKERS = "Trajectories\n60\n,,Anna:LTOE,,\nFrame,Sub Frame,X,Y,Z\n,,mm,mm,mm\n31,0,1,2,3\n"


@pytest.fixture(scope="module")
def walk_plates(data):
    """Force, point and free moment on the body, each (plate, row, xyz), with z up."""
    rows = np.loadtxt(data / "walk" / "plates.mot", skiprows=7)[:720, 1:]
    upright = Rotation.from_euler("x", 90, degrees=True).apply(rows.reshape(-1, 3))
    return upright.reshape(720, 2, 3, 3).transpose(2, 1, 0, 3)


def exported(force, point, free, pivots=MIDDLES):
    """Each device's outputs: the load on the plate, with its moment about the pivot."""
    moment = free if pivots is None else np.cross(point - pivots[:, None], force) + free
    return {
        f"AMTI #{n + 1}": {"Force": -force[n], "Moment": -1000 * moment[n], "CoP": 1000 * point[n]}
        for n in range(len(force))
    }


def nexus_text(devices):
    labels, names, units, tables = ["", ""], ["Frame", "Sub Frame"], ["", ""], []
    for device, outputs in devices.items():
        for output, values in outputs.items():
            letter, unit = OUTPUTS[output]
            labels += [f"{device} - {output}", "", ""]
            names += [letter + axis for axis in "xyz"]
            units += [unit] * 3
            tables.append(values)
    head = [[*labels, "IMU - Accel"], [*names, "ACCX1"], [*units, "mm/s^2"]]
    rows = [
        [str(31 + n // 10), str(n % 10), *(f"{value:.6g}" for value in row), ""]
        for n, row in enumerate(np.hstack(tables))
    ]
    return "\n".join(["Devices", "600", *map(",".join, head + rows), "", MARKERS])


@pytest.fixture
def read(tmp_path):
    def read_text(text):
        (tmp_path / "trial.csv").write_text(text)
        return read_force_file(tmp_path / "trial.csv")

    return read_text


def assert_are(channels, force, point, free):
    expected = np.concatenate([force, np.cross(point, force) + free], axis=-1)
    np.testing.assert_allclose([channel.values[:] for channel in channels], expected, atol=0.02)
    np.testing.assert_allclose(channels[0].time, np.arange(720) / 600)


@pytest.mark.parametrize("pivots", [MIDDLES, MIDDLES - [0, 0, 0.04], 0 * MIDDLES, None])
def test_the_moment_may_be_about_any_point(read, walk_plates, pivots):
    assert_are(read(nexus_text(exported(*walk_plates, pivots))), *walk_plates)


@pytest.mark.parametrize(
    "edit",
    [
        lambda text: EVENTS + text,
        lambda text: MARKERS + "\n" + text,
        lambda text: text.replace(",", "\t"),
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: text.replace("\n", ",,,\n"),
        lambda text: text.replace("AMTI #1", "").replace("AMTI #2", ""),
    ],
    ids=["events", "markers first", "tabs", "decimal commas", "padded", "nameless"],
)
def test_however_it_was_saved(read, walk_plates, edit):
    assert_are(read(edit(nexus_text(exported(*walk_plates)))), *walk_plates)


def test_the_sum_of_the_plates_is_no_plate(read, walk_plates):
    devices = exported(*walk_plates)
    assert_are(read(nexus_text({"Combined": devices["AMTI #1"]} | devices)), *walk_plates)


def test_forces_that_were_turned_into_reactions(read, walk_plates):
    force, point, free = walk_plates
    assert_are(read(nexus_text(exported(-force, point, -free))), *walk_plates)


def test_a_baseline_is_removed(read, walk_plates):
    devices = exported(*walk_plates)
    for outputs, middle in zip(devices.values(), MIDDLES, strict=True):
        force = outputs["Force"] = outputs["Force"] + [10, 0, -32]
        moment = outputs["Moment"]
        outputs["CoP"] = 1000 * middle + np.cross([0, 0, 1], moment) / force[:, 2:]
    for found, force in zip(read(nexus_text(devices)), walk_plates[0], strict=True):
        np.testing.assert_allclose(found.values[:][:, :3], force, atol=0.5)


def test_what_cannot_be_placed_is_said_to_be(read, walk_plates):
    force, point, free = walk_plates
    own = (
        point
        - np.array(
            [np.median(p[f[:, 2] > 150], axis=0) for p, f in zip(point, force, strict=True)]
        )[:, None]
    )
    with pytest.raises(InputError, match="cannot be placed: both are at the origin"):
        read(nexus_text(exported(force, own, free, 0 * MIDDLES)))
    z_down = [vectors[:1] * [1, -1, -1] for vectors in (force, own, free)]
    with pytest.raises(InputError, match="its z points down"):
        read(nexus_text(exported(*z_down, 0 * MIDDLES[:1])))
    devices = exported(*walk_plates)
    devices["AMTI #2"]["CoP"] = devices["AMTI #2"]["CoP"][:, [1, 0, 2]]
    with pytest.raises(InputError, match=r"plate 2 \(AMTI #2\) cannot be placed.*disagree"):
        read(nexus_text(devices))
    del devices["AMTI #1"]["CoP"]
    with pytest.raises(InputError, match="cannot be placed in the lab: it has no CoP"):
        read(nexus_text(devices))
    with pytest.raises(InputError, match="no Devices block"):
        read(MARKERS)


def test_the_export_gives_the_torques_of_the_shoes(estimated, data, walk_plates, tmp_path):
    (tmp_path / "trial.txt").write_text(nexus_text(exported(*walk_plates)))
    assert may_hold_forces(tmp_path / "trial.txt")
    walk = (data / "walk" / "motion.mvnx", "--mass", 72.6, "--forces")
    found, expected = (
        columns(estimated(*walk, forces) / "joint_torques.csv")
        for forces in (tmp_path / "trial.txt", data / "walk" / "shoes.csv")
    )
    assert max(map(rms, (found - expected).T)) < 1
