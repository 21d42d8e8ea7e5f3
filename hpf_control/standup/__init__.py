"""Stand up from a chair, with a partner's help (thesis ch. 8 and 9)."""

from hpf_control.standup.controller import StandUpController
from hpf_control.standup.parameters import StandUpParameters
from hpf_control.standup.phases import Phase
from hpf_control.standup.plan import Partner, StandUpPlan

__all__ = ["Partner", "Phase", "StandUpController", "StandUpParameters", "StandUpPlan"]
