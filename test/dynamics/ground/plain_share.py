"""The sharing of a wrench between rays that can only push, stated plainly.

    minimise  |(G x - b) / sqrt(R)|^2 + |x / sqrt(w)|^2  over the pushes x >= 0

G has a ray in each column. hpf_dynamics/ground/sharing.py finds the same x from six unknowns.
"""

import numpy as np
from scipy.optimize import nnls


def plain_share(rays, weights, total, slack):
    misfit = np.diag(1 / np.sqrt(slack))
    cost = np.diag(1 / np.sqrt(weights))
    matrix = np.vstack([misfit @ rays.T, cost])
    wanted = np.concatenate([misfit @ total, np.zeros(len(rays))])
    pushes, _ = nnls(matrix, wanted)
    return pushes
