"""What a track says that the motion needs, against the true wrenches of a made-up trial."""

import numpy as np

from hpf_core.arrays import GRAVITY
from hpf_dynamics.misfit.bands import slow_part, smoothed
from hpf_dynamics.misfit.track import Body, track_of
from hpf_model.anatomy import CONTACT_LINKS, INDEX
from hpf_wearables.synthetic import synthetic_trial


def test_the_needed_wrench_is_the_sum_of_the_true_ones():
    trial = synthetic_trial(noise=0)
    motion = trial.motion
    track = track_of(Body.of(trial.skeleton), motion, np.zeros((len(motion), 2, 6)))
    levers = motion.positions[:, [INDEX[link] for link in CONTACT_LINKS]] - track.centre[:, None]
    true = trial.wrenches.copy()
    true[..., 3:] += np.cross(levers, true[..., :3])
    true = true.sum(axis=1)
    errors = smoothed(track.needed * trial.model.mass * GRAVITY - true, track.rate)
    assert np.abs(true[:, 3:]).max() > 10
    assert np.nanmax(np.abs(errors[:, :3])) < 3
    assert np.nanmax(np.abs(errors[:, 3:])) < 1


def test_the_filters_keep_columns_and_gaps_apart():
    values = np.tile([1.0, 5.0], (100, 1))
    values[50, 0] = np.nan
    smooth, slow = smoothed(values, 50.0), slow_part(values, 50.0)
    assert np.isnan(smooth[[0, 48, 52, -1], 0]).all()
    np.testing.assert_allclose(smooth[5:-5, 1], 5)
    np.testing.assert_allclose(slow, values)
