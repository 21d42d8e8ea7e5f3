"""`hpf estimate` with the live graph's filters."""

import re

import numpy as np
import pytest
from results import rms

import hpf

pytestmark = pytest.mark.slow

LOOK_AHEAD = 0.05


def estimate(motion, look_ahead=LOOK_AHEAD, **options):
    causal = {"causal": True, "look_ahead": look_ahead}
    return hpf.estimate(motion, config={"filter": {} if look_ahead is None else causal}, **options)


def torques(result):
    return np.array(
        [result.torques[f"j{joint}_roty"] for joint in ("L5S1", "LeftHip", "RightKnee")]
    ).T


@pytest.mark.parametrize("with_forces", [False, True])
def test_no_sample_later_than_the_look_ahead_is_used(data, tmp_path, with_forces):
    frames, lag = 50, 3
    text = (data / "walk" / "motion.mvnx").read_text()
    late = re.findall(r'<frame [^>]*type="normal".*?</frame>', text, flags=re.DOTALL)[frames:]
    for frame in late:
        text = text.replace(frame, "")
    (tmp_path / "cut.mvnx").write_text(text)
    options = {"mass": 72.6}
    if with_forces:  # an offset is found from the whole trial, unless it is given
        options |= {"forces": data / "walk" / "shoes.csv", "time_offset": 0}
    whole = torques(estimate(data / "walk" / "motion.mvnx", **options))
    cut = torques(estimate(tmp_path / "cut.mvnx", **options))
    assert len(cut) == frames and np.isfinite(cut).all()
    np.testing.assert_allclose(cut[:-lag], whole[: frames - lag], atol=1e-6)
    assert np.abs(cut[-lag] - whole[frames - lag]).max() > 1e-3


def test_a_noisy_fast_suit_that_sends_only_poses_is_near_to_offline(data, tmp_path):
    text = (data / "mvnx" / "kick_v3_240hz.mvnx").read_text()
    rates = r"<(velocity|acceleration|angularVelocity|angularAcceleration)>.*?</\1>"
    (poses := tmp_path / "poses.mvnx").write_text(re.sub(rates, "", text, flags=re.DOTALL))
    offline, waited, prompt = (estimate(poses, wait, mass=70) for wait in (None, LOOK_AHEAD, 0))

    def force(result):
        """[body weights]"""
        return (result.wrenches["LeftFoot_fz"] + result.wrenches["RightFoot_fz"]) / (70 * 9.81)

    def peak(result):
        return np.nanmax(result.efforts["jL5S1"])

    assert rms(force(waited) - force(offline)) < 0.03
    assert force(waited).min() == pytest.approx(force(offline).min(), abs=0.05)
    assert force(waited).max() == pytest.approx(force(offline).max(), abs=0.05)
    assert peak(waited) == pytest.approx(peak(offline), rel=0.1)
    assert peak(prompt) > 1.3 * peak(offline)
