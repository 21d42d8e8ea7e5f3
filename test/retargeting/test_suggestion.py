import numpy as np
import pytest
from browser import browser, visit  # noqa: F401
from results import summary, table
from retargeting.robots import robot

from hpf_core.yaml_file import parse_parameters
from hpf_model import Skeleton
from hpf_retargeting import Retargeter, RobotMap
from hpf_retargeting.suggestion import suggest_map


@pytest.mark.parametrize("name", ["icub", "g1", "talos", "nao", "atlas", "baxter"])
def test_a_suggested_map_has_the_joints_of_the_shipped_one(data, name):
    (model, shipped), skeleton = robot(data, name), Skeleton.from_height(1.7)
    suggested = parse_parameters(RobotMap, suggest_map(model))
    theirs, ours = (Retargeter(model, m, skeleton).body.frames for m in (shipped, suggested))
    assert suggested.fixed_base == shipped.fixed_base
    for segment in theirs.keys() - {"Head", "Pelvis", "T8"}:
        np.testing.assert_allclose(ours[segment].position, theirs[segment].position, atol=0.03)


def test_the_command_from_a_suggested_map_to_a_report(run_hpf, data, tmp_path, visit):  # noqa: F811
    urdf = "package://example-robot-data/robots/romeo_description/urdf/romeo_small.urdf"
    (tmp_path / "map.yaml").write_text(
        text := run_hpf("retarget", "--robot", urdf, "--suggest-map")[1]
    )
    command = (
        "retarget",
        data / "mvnx" / "kick_v3_240hz.mvnx",
        "--out",
        tmp_path,
        "--force",
        "--robot",
    )
    assert run_hpf(*command, urdf, "--map", tmp_path / "map.yaml")[0] == 0
    arrays, angles = np.load(tmp_path / "motion.npz"), table(tmp_path / "joint_angles.csv")
    assert angles.dtype.names[8:] == tuple(arrays["joint_names"])
    np.testing.assert_allclose(angles["base_z"], arrays["base_position"][:, 2], atol=1e-6)
    page = visit(tmp_path / "report.html")
    assert f"{summary(tmp_path)['direction_median_deg']:.1f}°" in page.inner_text("body")
    assert "LKneePitch" in page.inner_text("body")

    assert run_hpf(*command, "baxter")[0] == 0
    assert table(tmp_path / "joint_angles.csv").dtype.names[:2] == ("time", "head_pan")
    (tmp_path / "map.yaml").write_text(text.replace("l_wrist", "l_wirst"))
    status, _, errors = run_hpf(*command, urdf, "--map", tmp_path / "map.yaml")
    assert status == 2
    assert (
        "map.yaml, links.LeftHand: the model has no link 'l_wirst'. Did you mean 'l_wrist'"
        in errors
    )
    assert "Give --urdf" in run_hpf(*command, "nao")[2]


def test_a_robot_under_a_floating_joint_is_mapped_from_its_base(run_hpf, cases):
    urdf = cases / "urdf-floating-joint" / "bot.urdf"
    status, text, _ = run_hpf("retarget", "--robot", urdf, "--suggest-map")
    links = parse_parameters(RobotMap, text).links
    assert (status, links["Pelvis"], links["LeftFoot"]) == (0, "base", "left_foot")
