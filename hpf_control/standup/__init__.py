"""Stand up from a chair, with a partner's help (thesis ch. 8 and 9)."""

from hpf_control.standup.controller import Partner, Phase, StandUpController, StandUpPlan

__all__ = ["Partner", "Phase", "StandUpController", "StandUpPlan"]
