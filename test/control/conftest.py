import numpy as np
import pytest

from hpf_control import Robot, RobotState, presets
from hpf_sim.placing import standing


@pytest.fixture
def at_ease():
    """iCub's state as it stands still on both feet."""
    model, feet = presets.icub(), presets.ICUB.feet
    posture = Robot(model, floating=True).posture(presets.ICUB.standing)
    position, orientation, _ = np.split(standing(model, posture, feet, (0, 0, 0)), [3, 7])
    half_weight = np.array([0, 0, -9.81 * model.mass / 2, 0, 0, 0])  # the links' z points down
    wrenches = {foot.link: half_weight for foot in feet}
    return RobotState(0.0, posture, 0 * posture, position, orientation, wrenches=wrenches)
