"""A made-up trial whose true angles, torques and wrenches are known."""

from hpf_wearables.synthetic.trial import SyntheticTrial, synthetic_trial

__all__ = ["SyntheticTrial", "synthetic_trial"]
