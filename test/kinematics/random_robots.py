"""Robots of any shape, and targets for them."""

import numpy as np
from hypothesis import strategies as st

from hpf_kinematics import Target
from hpf_model import parse_model

SEEDS = st.integers(0, 10**6)
UPRIGHT = np.array([0.0, 0.0, 0.0, 1.0])


def random_robot(random, count=9):
    """A branching tree of revolute, continuous, prismatic and fixed joints in any direction."""
    parts = ['<link name="l0"/>']
    for index in range(1, count + 1):
        kind = (
            "revolute"
            if index < 3
            else random.choice(["revolute", "continuous", "prismatic", "fixed"])
        )
        xyz, rpy, axis = (" ".join(map(str, row)) for row in random.normal(0, 0.4, (3, 3)))
        parts.append(
            f'<link name="l{index}"/><joint name="j{index}" type="{kind}">'
            f'<parent link="l{random.integers(max(index - 2, 0), index)}"/><child link="l{index}"/>'
            f'<origin xyz="{xyz}" rpy="{rpy}"/><axis xyz="{axis}"/>'
            '<limit lower="-0.6" upper="0.6" effort="1" velocity="3"/></joint>'
        )
    return parse_model(f'<robot name="random">{"".join(parts)}</robot>')


def pose_targets(links, position_weight=2.0):
    return [Target(link=link, position_weight=position_weight) for link in links]
