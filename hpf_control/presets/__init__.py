"""The thesis's robots and tasks: their frames, postures and paths. One file a robot."""

from hpf_control.presets.icub_humanoid import ICUB, ICUB_STAND_UP, icub
from hpf_control.presets.icub_humanoid import ICUB_FEET as ICUB_FEET
from hpf_control.presets.icub_humanoid import ICUB_HANDS as ICUB_HANDS
from hpf_control.presets.icub_humanoid import ICUB_ON_POLE as ICUB_ON_POLE
from hpf_control.presets.icub_humanoid import ICUB_STANDING as ICUB_STANDING
from hpf_control.presets.icub_humanoid import ICUB_THIGHS as ICUB_THIGHS
from hpf_control.presets.icub_humanoid import both_sides as both_sides
from hpf_control.presets.icub_humanoid import leg_swing as leg_swing
from hpf_control.presets.icub_humanoid import partner_of as partner_of
from hpf_control.presets.icub_humanoid import stand_up as stand_up
from hpf_control.presets.panda_arm import PANDA_READY as PANDA_READY
from hpf_control.presets.panda_arm import PICK_AND_PLACE as PICK_AND_PLACE
from hpf_control.presets.panda_arm import panda
from hpf_control.presets.panda_arm import pick_and_place as pick_and_place

# Only these are stable. The rest serve hpf's own scenarios and nodes.
__all__ = ["ICUB", "ICUB_STAND_UP", "icub", "panda"]
