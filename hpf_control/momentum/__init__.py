"""Whole-body momentum control as a QP (the thesis's appendix), for any floating robot.

`unknowns.py` gives motion and torques in terms of the unknowns. `tasks/` are what the robot should
do, `constraints/` are what it must respect, and `solver.py` puts them together.
"""

from hpf_control.momentum.parameters import MomentumParameters
from hpf_control.momentum.solver import MomentumControl

__all__ = ["MomentumControl", "MomentumParameters"]
