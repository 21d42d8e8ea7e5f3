"""A made-up trial as a track, whose forces are known to be right."""

import numpy as np
import pytest

from hpf_dynamics.misfit.track import Body, track_of
from hpf_wearables.synthetic import synthetic_trial


@pytest.fixture(scope="session")
def make_track():
    def make(**keywords):
        trial = synthetic_trial(**keywords)
        columns = trial.shoe_wrenches.reshape(len(trial.shoe_time), -1).T
        wrenches = np.column_stack(
            [np.interp(trial.motion.time, trial.shoe_time, c) for c in columns]
        )
        body = Body.of(trial.skeleton)
        return track_of(body, trial.motion, wrenches.reshape(-1, 2, 6), mass=trial.model.mass)

    return make


@pytest.fixture(scope="session")
def track(make_track):
    return make_track()
