import numpy as np
import pytest
from sim.loops import successful_run

pytestmark = pytest.mark.slow


def test_only_pushes_along_the_path_advance_the_leg():
    found = successful_run("leg-advancement").results
    a, b, c, *others = (found[f"advance_{name}_s"] for name in "abcdef")
    assert a > max(b, c) and min(b, c) > 0.2 * a and np.abs(others).max() < 0.05 * a
    assert found["unpushed_error_mm"] < 1 and found["unpushed_lead_s"] < 1e-6
    assert 1 < found["greatest_psi_dot"] <= 10
