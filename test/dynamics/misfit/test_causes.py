"""Each mistake in a made-up trial gets its own cause and size, and none where there is none."""

from dataclasses import replace

import numpy as np
import pytest

from hpf_dynamics.checks.misfit import explain
from hpf_dynamics.misfit.causes import find_causes
from hpf_dynamics.misfit.lab import moved, rough_lab
from hpf_dynamics.misfit.timing import delayed
from hpf_dynamics.misfit.track import turned


def y_up(wrenches):
    return wrenches[..., [0, 2, 1, 3, 5, 4]] * np.tile([1, 1, -1], 2)


def rolled(track, rows):
    return track.with_wrenches(np.roll(track.wrenches, rows, axis=0))


TABLES = {
    "swapped": lambda track: track.wrenches[:, ::-1],
    "world": lambda track: turned(track.W_R_feet, track.wrenches),
    "y-up": lambda track: y_up(track.wrenches),
    "world-y-up": lambda track: y_up(turned(track.W_R_feet, track.wrenches)),
    "lab": lambda track: track.in_world(),
    "lab-y-up": lambda track: y_up(track.in_world()),
    "moments negated": lambda track: track.wrenches * [1, 1, 1, -1, -1, -1],
    "x back": lambda track: track.wrenches * np.tile([-1, -1, 1], 2),
    "x left": lambda track: track.wrenches[..., [1, 0, 2, 4, 3, 5]] * np.tile([1, -1, 1], 2),
}


@pytest.mark.parametrize(
    "keywords",
    [
        {"seed": 1, "load": 30, "hands": ("LeftHand", "RightHand")},
        {"seed": 2, "load": 20, "mass": 50, "height": 1.55, "noise": 2, "rate": 30},
    ],
)
@pytest.mark.slow
def test_a_heavy_lift_is_no_misfit(make_track, keywords):
    assert not find_causes(make_track(**keywords))


@pytest.mark.slow
def test_a_wrong_mass_or_a_biased_shoe_is_no_misfit(track):
    assert not find_causes(replace(track, mass=55))
    assert not find_causes(track.with_wrenches(track.wrenches + [15, -10, 10, 0, 0, 0]))


@pytest.mark.parametrize("kind", TABLES)
def test_a_misread_table_is_named(track, kind):
    (cause,) = find_causes(track.with_wrenches(TABLES[kind](track)))
    assert (cause.kind, cause.is_throughout) == (kind, True)


@pytest.mark.parametrize("rows", [-30, -2, 3, 70])
def test_a_delay_is_found_with_its_sign(track, rows):
    (cause,) = find_causes(rolled(track, rows))
    assert (cause.kind, *cause.values) == ("delay", pytest.approx(rows / 60, abs=0.003))


def test_insoles_show_a_delay(track):
    insoles = replace(track, wrenches=track.wrenches * [0, 0, 1, 0, 0, 0], is_whole=False)
    assert not find_causes(insoles)
    walking = rolled(insoles, 12)[600:950]
    assert [(cause.kind, round(cause.values[0], 1)) for cause in find_causes(walking)] == [
        ("delay", 0.2)
    ]


def test_a_drift_is_told_from_a_delay(track):
    (cause,) = find_causes(delayed(track, 0.05, -0.15))
    assert (cause.kind, cause.values) == ("drift", pytest.approx((-0.05, 0.15), abs=0.02))


@pytest.mark.parametrize("ahead", [-0.06, 0.08])
def test_another_origin_is_found(track, ahead):
    wrenches = track.wrenches.copy()
    wrenches[..., 3:] -= np.cross((ahead, 0, track.body.sole), wrenches[..., :3])
    (cause,) = find_causes(track.with_wrenches(wrenches))
    assert (cause.kind, cause.values[0]) == ("origin", pytest.approx(ahead, abs=0.01))


def test_a_moved_lab_is_moved_back(track):
    plates = replace(track, from_plates=True)
    (cause,) = find_causes(moved(plates, 0.08, -0.05))
    assert (cause.kind, cause.values) == ("move", pytest.approx((-0.08, 0.05, 0), abs=0.01))
    far = moved(moved(plates, -2.0, 1.0), 0.0, 0.0, -2.5).in_world().sum(axis=1)
    assert rough_lab(track, far) == pytest.approx((2.0, -1.0, 2.5), abs=0.03)


@pytest.mark.slow
def test_forces_of_another_pace_have_no_known_cause(track, make_track):
    other = make_track(seed=3, height=1.85)
    (cause,) = find_causes(track.with_wrenches(other.wrenches[: len(track)]))
    assert cause.kind == "unknown"


def test_a_misfit_in_a_part_has_that_span(track):
    wrenches = track.wrenches.copy()
    wrenches[120:240] = wrenches[700:820]  # a walk's, while the person stands
    (cause,) = find_causes(track.with_wrenches(wrenches))
    assert (cause.kind, cause.start, cause.stop) == (
        "unknown",
        pytest.approx(2, abs=0.8),
        pytest.approx(4, abs=0.8),
    )


def test_a_live_window_is_explained_without_flags(track):
    assert not any(explain(track[start : start + 240]) for start in range(0, len(track) - 9, 60))
    (finding,) = explain(rolled(track, 6)[660:900])
    assert finding.code == "force_timing"
    assert finding.message.startswith("The forces are 0.10 s late. Stamp")
