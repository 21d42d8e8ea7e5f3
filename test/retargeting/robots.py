"""Robots and motions for the tests of retargeting."""

import numpy as np
from motions import SKELETON

from hpf_core import rotations
from hpf_core.yaml_file import parse_parameters
from hpf_model import load_model
from hpf_model.robots import robot_path
from hpf_retargeting import RobotMap, load_robot
from hpf_retargeting.suggestion import suggest_map
from hpf_wearables import MotionSample
from hpf_wearables.calibration import N_POSE


def robot(data, name, skeleton=None):
    if name == "romeo":
        model = load_model(robot_path(name))
        return model, parse_parameters(RobotMap, suggest_map(model))
    urdf = str(data / "urdf" / f"{name}.urdf") if name in ("nao", "atlas") else None
    return load_robot(name, urdf=urdf, skeleton=skeleton)


def turned(sample):
    half = rotations.exp([0, 0, np.pi])
    poses = rotations.rotate(half, sample.positions), rotations.compose(half, sample.orientations)
    return MotionSample(sample.time, *poses)


def standing_still(frames, orientations=N_POSE):
    return [MotionSample(n / 60, SKELETON.t_pose, orientations) for n in range(frames)]
