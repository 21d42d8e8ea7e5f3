"""What wearables measure, and the files that hold it."""

from hpf_wearables import sensors
from hpf_wearables.devices import Remapper, WearableDevice
from hpf_wearables.files.motion import read_motion
from hpf_wearables.mvn.suit import XsensSuit
from hpf_wearables.recording import Recording
from hpf_wearables.samples import MotionSample
from hpf_wearables.sensors import SensorStatus
from hpf_wearables.signals.derivatives import CausalDerivatives
from hpf_wearables.signals.filters import FilterParameters
from hpf_wearables.wrench_series import WrenchSeries

__all__ = [
    "CausalDerivatives",
    "FilterParameters",
    "MotionSample",
    "Recording",
    "Remapper",
    "SensorStatus",
    "WearableDevice",
    "WrenchSeries",
    "XsensSuit",
    "read_motion",
    "sensors",
]
