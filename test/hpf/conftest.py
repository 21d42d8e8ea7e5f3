import pytest
from motions import SKELETON, poses_of, standing_shoes, swaying

from hpf_wearables.files.motion.mvnx_writer import write_mvnx


@pytest.fixture(scope="session")
def standing(tmp_path_factory):
    """The motion and the shoes of 70 kg that stand still for two seconds."""
    folder = tmp_path_factory.mktemp("standing")
    write_mvnx(folder / "motion.mvnx", SKELETON, poses_of(swaying(20, size=0)), 20)
    (folder / "shoes.csv").write_text(standing_shoes())
    return folder / "motion.mvnx", folder / "shoes.csv"
