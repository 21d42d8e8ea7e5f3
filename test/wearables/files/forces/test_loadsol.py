"""loadsol's text export."""

import numpy as np
import pytest

from hpf_model import InputError
from hpf_wearables.files.forces import may_hold_forces, read_force_file

TIME = [0.0, 0.01, 0.02, 0.03, 0.04]


def export(path, *sensors, time=TIME, comma=False):
    """Each sensor maps its columns' labels to their constant values."""
    labels, header, rows = [], [], [[] for _ in time]
    for sensor in sensors:
        labels += ["", *sensor]
        header += ["Time[secs]", *("[g]" if "Acc" in name else "Force[N]" for name in sensor)]
        for row, stamp in zip(rows, time, strict=True):
            row += [f"{value:.3f}" for value in (stamp, *sensor.values())]
    body = "".join("\t".join(row) + "\t\t\n" for row in rows)
    head = "\n".join(["a.loadflux", "comment", "\t".join(labels), "\t".join(header) + "\t\n"])
    path.write_text(head + (body.replace(".", ",") if comma else body))
    return path


@pytest.mark.parametrize("comma", [False, True])
def test_each_foot_gets_its_total_or_else_the_sum_of_its_zones(tmp_path, comma):
    right = {"B2-R::heel": 100.5, "B2-R::forefoot": 200.0, "B2-R": 301.0}
    left = {"A1-L::heel": 10.25, "A1-L::medial": 20.0, "A1-L::lateral": 30.0}
    path = export(tmp_path / "a.txt", right, {"B2-R::xAcc": 1.0}, left, comma=comma)
    channels = {channel.link: channel for channel in read_force_file(path)}
    for foot, force in ("LeftFoot", 60.25), ("RightFoot", 301.0):
        assert channels[foot].measures == ("fz",)
        assert channels[foot].time.tolist() == TIME
        assert channels[foot].values[:].tolist() == [[0, 0, force, 0, 0, 0]] * len(TIME)


def test_one_repeated_stamp_is_mended_and_more_are_a_gap(tmp_path):
    time = [0.0, 0.02, 0.02, 0.03, 0.06, 0.06, 0.06, 0.07]
    (channel,) = read_force_file(export(tmp_path / "a.txt", {"A1-L": 5.0}, time=time))
    np.testing.assert_allclose(channel.time, [0.0, 0.01, 0.02, 0.03, 0.06, 0.07])


@pytest.mark.parametrize(
    ("sensors", "time", "cause"),
    [
        ([{"A1": 1.0}], TIME, "does not say its side"),
        ([{"A1-L": 1.0}, {"A2-L": 1.0}], TIME, "more than one left"),
        ([{"A1-L": 1.0}, {"": 1.0}], TIME, "names 1 of its 2"),
        ([{"A1-L": 1.0}], [], "no rows"),
        ([{"A1-L": 1.0}], [0.0, 0.02, 0.01], "line 7"),
    ],
)
def test_what_cannot_be_placed_is_refused(tmp_path, sensors, time, cause):
    with pytest.raises(InputError, match=cause):
        read_force_file(export(tmp_path / "a.txt", *sensors, time=time))


def test_notes_are_not_taken_for_forces(tmp_path):
    (tmp_path / "walk_notes.txt").write_text("The left insole slipped.")
    assert not may_hold_forces(tmp_path / "walk_notes.txt")
    assert may_hold_forces(export(tmp_path / "walk.txt", {"A1-L": 1.0}))
