"""Walk at the operator's velocity, and copy their upper body while standing (thesis ch. 10)."""

from hpf_control.walking.controller import WalkingController, WalkingParameters

__all__ = ["WalkingController", "WalkingParameters"]
