"""Load or compile every kernel before data flow."""

import numpy as np

from hpf_dynamics import DynamicsEstimator, DynamicsSample
from hpf_kinematics import CoupledLimit, DynamicalIK, KinematicsParameters
from hpf_model import Skeleton, human_model, parse_model
from hpf_model.anatomy import FEET
from hpf_model.human import NOMINAL_MASS
from hpf_ros.messages.scene import Scene
from hpf_wearables import MotionSample
from hpf_wearables.calibration import N_POSE

NOMINAL_HEIGHT = 1.75  # [m] of the person who is rehearsed with


def warm_up(*, dynamics: bool) -> None:
    skeleton = Skeleton.from_height(NOMINAL_HEIGHT)
    model = human_model(skeleton, NOMINAL_MASS)
    still = np.zeros_like(skeleton.t_pose)
    coupled = CoupledLimit(coefficients={model.dof_names[0]: 1.0}, lower=0.1)  # the pose breaks it
    for limits in ((), (coupled,)):  # they take different paths
        solver = DynamicalIK(model, KinematicsParameters(coupled_limits=limits))
        for time in (0.0, 0.001):
            sample = MotionSample(time, skeleton.t_pose, N_POSE, still, still, still, still)
            state = solver.step(sample)
    if dynamics:
        wrenches = {foot: np.zeros(6) for foot in FEET}
        DynamicsEstimator(model).step(DynamicsSample(state, sample, wrenches))


def warm_up_scene() -> None:
    Scene(parse_model('<robot name="block"><link name="block"/></robot>'), "")
