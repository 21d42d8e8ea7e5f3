"""The force on real people's hands, offline and as it would be live."""

import json

import numpy as np
import pytest

import hpf
from hpf_core.arrays import GRAVITY
from hpf_model.anatomy import HANDS

pytestmark = pytest.mark.slow
both_ways = pytest.mark.parametrize("causal", [False, True], ids=["offline", "causal"])


def estimate(folder, causal):
    mass = json.loads((folder / "trial.json").read_text())["mass_kg"]
    config = {"filter": {"causal": causal}}
    return hpf.estimate(folder / "motion.mvnx", folder / "shoes.csv", mass=mass, config=config)


def estimate_held(cases, **options):
    folder = cases / "held-at-start"
    return hpf.estimate(folder / "motion.mvnx.gz", folder / "shoes.csv.gz", **options)


def hand_forces(result):
    """(hands, axes, frames)."""
    return np.array([[result.wrenches[f"{hand}_f{axis}"] for axis in "xyz"] for hand in HANDS])


@both_ways
@pytest.mark.parametrize("name", ["squat_opencap_s4", "run_bmclab_s1", "dropjump_opencap_s4"])
def test_empty_hands_stay_empty(data, name, causal):
    result = estimate(data / "trials" / name, causal)
    assert np.nanmax(np.abs(hand_forces(result))) < 3
    assert result.summary["ergonomics"]["lifts"] == []


@both_ways
def test_leaning_shows_on_both_hands_while_it_lasts(data, causal):
    result = estimate(data / "lean", causal)
    time, upward = result.wrenches["time"], hand_forces(result)[:, 2]
    assert upward[:, (time > 0.7) & (time < 1.25)].min() > 50
    assert np.abs(upward[:, time > 1.8]).max() < 5


@both_ways
def test_a_load_held_from_the_start_is_in_its_own_hand(cases, causal):
    result = estimate_held(cases, mass=70, config={"filter": {"causal": causal}})
    loads = -np.nanmedian(hand_forces(result)[:, 2], axis=1) / GRAVITY
    assert loads == pytest.approx([0, 10], abs=0.5)


def test_a_declared_load_is_not_weighed_as_body(cases):
    result = estimate_held(cases, load=["right=10"])
    assert result.summary["mass_kg"] == pytest.approx(70, abs=0.2)
    assert result.summary["warnings"] == []
    assert np.abs(hand_forces(result)[0]).max() < 3


def test_a_load_that_was_weighed_as_body_is_named(cases):
    (finding,) = estimate_held(cases).summary["findings"]
    assert "a load in the right hand" in finding["message"]
