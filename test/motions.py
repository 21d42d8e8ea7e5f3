"""Small motions whose derivatives are known exactly."""

import numpy as np
from scipy.spatial.transform import Rotation

from hpf_model import SEGMENTS, Skeleton
from hpf_wearables.files.forces.shoe_table import COLUMNS
from hpf_wearables.samples import Motion

SKELETON = Skeleton.from_height(1.75)


def swaying(rate, duration=2.0, *, frequency=1.0, size=0.2):
    """A rigid T-pose that slides along x and turns about z, by `size` [m, rad] sinusoidally."""
    time = np.arange(round(duration * rate) + 1) / rate
    pace = 2 * np.pi * frequency
    shift, speed, push = (
        size * pace**order * np.sin(pace * time + order * np.pi / 2) for order in range(3)
    )
    along = np.tile([1.0, 0.0, 0.0], (len(SEGMENTS), 1))
    up = np.tile([0.0, 0.0, 1.0], (len(SEGMENTS), 1))
    turn = Rotation.from_rotvec(np.outer(shift, [0, 0, 1]))
    lever = np.einsum("tij,sj->tsi", turn.as_matrix(), SKELETON.t_pose)
    spin, spin_rate = np.multiply.outer(speed, up), np.multiply.outer(push, up)
    around = np.cross(spin, lever)
    return Motion(
        time,
        np.multiply.outer(shift, along) + lever,
        np.repeat(turn.as_quat()[:, None], len(SEGMENTS), axis=1),
        np.multiply.outer(speed, along) + around,
        spin,
        np.multiply.outer(push, along) + np.cross(spin_rate, lever) + np.cross(spin, around),
        spin_rate,
    )


def poses_of(motion):
    return Motion(motion.time, motion.positions, motion.orientations)


def standing_shoes(duration=2.0, *, mass=70.0, rate=100):
    """A shoe table's text, for someone who stands still."""
    foot = f"0,0,{mass * 9.81 / 2:.3f},0,-5.5,0"
    rows = (f"{row / rate:.3f},{foot},{foot}" for row in range(round(duration * rate) + 1))
    return "\n".join([",".join(COLUMNS), *rows]) + "\n"
