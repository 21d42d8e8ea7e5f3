import pytest

from hpf_control import BalancingParameters
from hpf_core.errors import InputError


def test_the_posture_cannot_stop_before_it_slows_down():
    with pytest.raises(InputError, match="must be above calm_error"):
        BalancingParameters(calm_error=0.03)
