"""The thesis's three inverse-kinematics solvers (ch. 5)."""

import math

from hpf_kinematics.steps import ease_goals
from hpf_kinematics.tracker import Tracker


class DynamicalIK(Tracker):
    """One step a sample: J nu = v + K r, integrated over the sample's period.

    v is the targets' velocity and r their error, in world axes. The decay of r is discretised
    exactly, as exp(-K dt), so that any gain is stable at any rate.
    """

    def _advance(self, dt: float) -> None:
        lead, keep = self._parameters.feed_forward * dt, math.exp(-self._parameters.gain * dt)
        if keep > 1e-6:
            ease_goals(self._bodies, self._targets, lead, keep)
        self._iterate(dt, pairwise=False)


class WholeBodyIK(Tracker):
    """Minimises the weighted squared errors of all targets together, anew for each sample."""

    def _advance(self, dt: float) -> None:
        parameters = self._parameters
        self._converge(dt, parameters.max_iterations, parameters.tolerance, pairwise=self._pairwise)


class PairwiseIK(WholeBodyIK):
    """Fits the joints between each pair of neighbouring targets to that pair's relative rotation.

    What a joint cannot reach is not made up by others, so errors add along a chain.
    """

    _pairwise = True


SOLVERS: dict[str, type[Tracker]] = {
    "dynamical": DynamicalIK,
    "whole-body": WholeBodyIK,
    "pairwise": PairwiseIK,
}
