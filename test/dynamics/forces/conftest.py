import pytest
from results import columns, rms


@pytest.fixture
def walk(data):
    return data / "walk" / "motion.mvnx", "--mass", 72.6, "--forces"


@pytest.fixture
def differs_by(estimated, walk, data):
    """The largest RMS difference [N m] of any torque from that with the clean shoe table."""
    clean = columns(estimated(*walk, data / "walk" / "shoes.csv") / "joint_torques.csv")
    return lambda out: max(map(rms, (columns(out / "joint_torques.csv") - clean).T))
