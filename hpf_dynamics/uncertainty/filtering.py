"""The filter's error: it takes quick changes out of the accelerations, and more near the ends."""

import numpy as np

from hpf_core.arrays import Array, Records
from hpf_core.kernels.compiling import kernel
from hpf_wearables import FilterParameters, Recording

# Of the zero-phase filter, away from the ends.
_INERTIAL_ERROR = 0.12  # share of the inertial moments
_TIMING_ERROR = 0.001  # [s]
# Where the filter lacks samples on one side.
_ACCELERATION_ERROR = 0.1  # [m/s^2] for each unit of the factor above 1, even at rest
_AT_AN_END = 4.0  # what the factor gains at a run's first and last frame
_END_CYCLES = 0.15  # of the cutoff, in which that fades by e
_WITHOUT_LOOK_AHEAD = 1.5  # what it gains everywhere when causal
_LOOK_AHEAD_CYCLES = 0.15  # of the cutoff, in which waiting makes that fade by e
_WITHOUT_A_TRUNK = 2.0  # on the factor, where the trunk's accelerations are a stand-in's


def filter_errors(recording: Recording, parameters: FilterParameters) -> Array:
    """For each frame, the factor by which the filter errs more than a zero-phase one mid-trial."""
    factors = np.ones(len(recording), np.float32)
    if parameters.causal:
        waited = parameters.look_ahead * parameters.cutoff
        factors += _WITHOUT_LOOK_AHEAD * np.exp(-waited / _LOOK_AHEAD_CYCLES)
    for run in recording.runs(parameters):
        time = recording.time[run.start : run.stop]
        cycles = np.minimum(time - time[0], time[-1] - time) * parameters.cutoff
        factors[run.start : run.stop] += _AT_AN_END * np.exp(-cycles / _END_CYCLES)
    return factors * _WITHOUT_A_TRUNK if "T8" in recording.untracked else factors


@kernel
def filter_variance(carried: Records, torque_rate: float, factor: float) -> float:
    """g^2 ((e_a sum(m |a| |r|))^2 + (e_t dtau/dt)^2) + ((g - 1) a_0 sum(m |r|))^2 [N^2 m^2]."""
    of_size = _INERTIAL_ERROR * carried.inertial_moment
    of_timing = _TIMING_ERROR * torque_rate
    of_missing_samples = (factor - 1.0) * _ACCELERATION_ERROR * carried.mass_moment
    return factor**2 * (of_size**2 + of_timing**2) + of_missing_samples**2
