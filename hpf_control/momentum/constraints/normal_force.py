"""A contact pushes and never pulls, and one that is about to leave is unloaded."""

import numpy as np

from hpf_control.momentum.constraints.constraint import Inequality
from hpf_control.momentum.unknowns import FORCE_Z, Unknowns
from hpf_core.arrays import GRAVITY


class NormalForce:
    """0 <= f_z <= load m g, where a contact's load is its greatest share of the weight."""

    def inequality(self, unknowns: Unknowns) -> Inequality:
        normals = np.array([wrench[FORCE_Z] for wrench in unknowns.layout.wrenches.values()])
        most = np.array([GRAVITY * load for load in unknowns.loads.values()])
        return Inequality(normals, np.zeros(len(normals)), most)
