"""The most probable body, given the table and some trials."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import least_squares

from hpf_core.arrays import Array
from hpf_dynamics.fitting.changes import LARGEST_CHANGE, Changes
from hpf_dynamics.fitting.misfit import Misfit
from hpf_dynamics.fitting.regressor import inertial_parameters
from hpf_model.bodies import Masses
from hpf_model.skeleton import Skeleton

# The errors come with the movement, so neither a higher rate nor endless repeats average them out.
_INDEPENDENT_RATE = 12.0  # [Hz], twice the usual cutoff
_MOST_INDEPENDENT = 60  # samples in one trial
_LEAST_NOISE = np.repeat([2.0, 1.0], 3)  # [N] and [N m]
_ROUNDS = 3


def fit_masses(table: Masses, skeleton: Skeleton, misfits: Sequence[Misfit]) -> Masses:
    """Minimise |x|^2 + sum n |(Y p(x) - f) / s|^2 over the bounded changes x to the table.

    A trial counts as n samples, and its noise s along each axis is what the last round left.
    """
    changes = Changes.of(table, skeleton)
    amounts = np.zeros(len(changes))
    for _ in range(_ROUNDS):
        root = _weighted_root(misfits, changes.body(amounts))
        bounds = (-LARGEST_CHANGE, LARGEST_CHANGE)
        amounts = least_squares(_errors, amounts, bounds=bounds, args=(changes, root)).x
    return changes.body(amounts)


def _errors(amounts: Array, changes: Changes, root: Array) -> Array:
    extended = np.append(inertial_parameters(changes.body(amounts)), -1.0)
    return np.concatenate([amounts, root @ extended])


def _weighted_root(misfits: Sequence[Misfit], body: Masses) -> Array:
    """R, such that |R (p, -1)|^2 is the sum of every trial's weighted squares."""
    squares = sum(np.tensordot(_weights(misfit, body), misfit.squares, 1) for misfit in misfits)
    values, vectors = np.linalg.eigh(squares)
    return np.sqrt(np.maximum(values, 0.0))[:, None] * vectors.T


def _weights(misfit: Misfit, body: Masses) -> Array:
    samples = min(_INDEPENDENT_RATE * misfit.seconds, _MOST_INDEPENDENT)
    return samples / (misfit.rms(body) ** 2 + _LEAST_NOISE**2)
