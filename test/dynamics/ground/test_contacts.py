"""When a foot counts as down."""

import dataclasses

import numpy as np
from dynamics.exact_samples import MODELS, exact_sample

from hpf_core import rotations
from hpf_core.arrays import GRAVITY
from hpf_dynamics import DynamicsEstimator, DynamicsParameters
from hpf_model.anatomy import INDEX


def test_a_foot_lands_at_the_threshold_and_lifts_off_at_half_of_it():
    sample, _, _ = exact_sample(66, 0)
    foot_q_W = rotations.inverse(sample.motion.orientations[INDEX["LeftFoot"]])
    exact_shoes = DynamicsParameters(wrench_variances=(1e-6,) * 6, contact_threshold=0.1)
    estimator = DynamicsEstimator(MODELS[66], exact_shoes)
    contacts = []
    for time, share in enumerate([0.09, 0.11, 0.06, 0.04, 0.06]):
        force = rotations.rotate(foot_q_W, [0, 0, share * MODELS[66].mass * GRAVITY])
        wrenches = {"LeftFoot": np.append(force, np.zeros(3)), "RightFoot": np.zeros(6)}
        state = dataclasses.replace(sample.state, time=time)
        result = estimator.step(dataclasses.replace(sample, state=state, wrenches=wrenches))
        contacts.append(result.contacts)
    assert contacts == [(down, False) for down in (False, True, True, False, False)]
