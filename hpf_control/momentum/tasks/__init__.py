"""What the robot should do. Where tasks conflict, their weights decide."""

from hpf_control.momentum.tasks.contact_task import ContactTask
from hpf_control.momentum.tasks.frame_task import FrameTask
from hpf_control.momentum.tasks.momentum_task import MomentumTask
from hpf_control.momentum.tasks.orientation_task import OrientationTask
from hpf_control.momentum.tasks.posture_task import PostureTask
from hpf_control.momentum.tasks.task import Task
from hpf_control.momentum.tasks.wrench_task import WrenchTask

__all__ = [
    "ContactTask",
    "FrameTask",
    "MomentumTask",
    "OrientationTask",
    "PostureTask",
    "Task",
    "WrenchTask",
]
