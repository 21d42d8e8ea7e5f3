"""Small force files, as text."""

import numpy as np
from hypothesis import HealthCheck, settings

from hpf_wearables.files.forces.shoe_table import COLUMNS

VALUES = np.random.default_rng(0).normal(0, 900, (6, 12)).round(2)
TIME = np.arange(6) / 100
QUICK = settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
NAMINGS = {  # force, point and moment for a foot {0} and an axis {1}; the feet; whether they tell
    "gait": ("{0}ground_force_v{1} {0}ground_force_p{1} {0}ground_torque_{1}", ("", "1_"), False),
    "prefix": ("{0}_ground_force_v{1} {0}_ground_force_p{1} {0}_ground_torque_{1}", "RL", True),
    "infix": ("ground_force_{0}_v{1} ground_force_{0}_p{1} ground_torque_{0}_{1}", "rl", True),
    "mokka": ("ground_force{0}_v{1} ground_force{0}_p{1} ground_torque{0}_{1}", "12", False),
    "plates": ("ground_force_{0}_v{1} ground_force_{0}_p{1} ground_moment_{0}_m{1}", "12", False),
    "adapter": ("f{0}_{1} p{0}_{1} m{0}_{1}", "12", False),
    "repeated": ("ground_force_v{1} ground_force_p{1} ground_torque_{1}", "12", False),
}


def shoe_text(header=COLUMNS):
    rows = (",".join(map(str, row)) for row in np.column_stack([TIME, VALUES]))
    return "\n".join([",".join(header), *rows])


def mot_text(naming):
    patterns, feet, _ = NAMINGS[naming]
    names = [p.format(foot, axis) for foot in feet for p in patterns.split() for axis in "xyz"]
    rows = (
        f"{time}\t0\t700\t0\t1\t0\t2\t0\t5\t0\t" + "\t".join(["0"] * 3 + ["NaN"] * 6)
        for time in TIME
    )
    return "grf\nnRows=9999\nendheader\n" + "\n".join(["\t".join(["time", *names]), *rows])
