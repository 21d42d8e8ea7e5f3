"""The estimators of a recording's two passes: one notes the balance, and one is told the forces."""

from collections.abc import Sequence

import numpy as np

from hpf_core.arrays import Array, Records
from hpf_dynamics.estimator import DynamicsEstimator
from hpf_dynamics.hands.records import blank_notes
from hpf_dynamics.inputs import Inputs
from hpf_dynamics.results import Results


class Scout(DynamicsEstimator):
    """Stops after the hands, so its results are void. It keeps the last block's `notes`."""

    time: Array = np.empty(0)  # of the instants that have a note
    notes: Records = blank_notes(0)

    def _estimate(self, inputs: Inputs, times: Sequence[float] | Array, results: Results) -> None:
        self._work.load_filter["scouting"] = True
        results.leave_empty(np.ones(len(times), bool))
        super()._estimate(inputs, times, results)
        inputs.hand_notes["other_support"] = results.records["other_support"]
        noted = np.isfinite(inputs.hand_notes["variance"])
        self.time = np.asarray(times)[noted]
        self.notes = inputs.hand_notes[noted]


class InformedEstimator(DynamicsEstimator):
    """Takes the next block's force on the hands from `hindsight`, unless that is None."""

    hindsight: Array | None = None  # (frames, 3) [N] along the level axes

    def _estimate(self, inputs: Inputs, times: Sequence[float] | Array, results: Results) -> None:
        if self.hindsight is not None:
            inputs.hand_notes["hindsight"] = self.hindsight
        super()._estimate(inputs, times, results)
