"""A sensor that was not zeroed is named, and the remedy works."""

import numpy as np
import pytest

import hpf


def with_offset(source, target, header_lines, delimiter, column, newtons):
    header = source.read_text().splitlines()[:header_lines]
    rows = np.loadtxt(source, skiprows=header_lines, delimiter=delimiter)
    rows[:, column] += newtons
    np.savetxt(target, rows, delimiter=delimiter, header="\n".join(header), comments="")
    return target


def findings(data, forces, **options):
    result = hpf.estimate(data / "walk" / "motion.mvnx", forces, mass=72.6, **options)
    return [(finding["code"], finding["message"]) for finding in result.summary["findings"]]


@pytest.mark.parametrize(
    ("name", "layout", "foot"),
    [("shoes.csv", (1, ",", 3), "LeftFoot"), ("plates.mot", (7, "\t", 2), "RightFoot")],
)
def test_a_foot_that_is_loaded_in_the_air_is_named(data, tmp_path, name, layout, foot):
    biased = with_offset(data / "walk" / name, tmp_path / name, *layout, 35.0)
    ((code, message),) = findings(data, biased)
    assert code == "force_sensor"
    assert f"{foot} is about 35 N while it is in the air" in message
    assert findings(data, biased, tare="swing") == []


def test_a_small_offset_draws_no_alarm(data, tmp_path):
    biased = with_offset(data / "walk" / "shoes.csv", tmp_path / "shoes.csv", 1, ",", 3, 8.0)
    assert findings(data, biased) == []
