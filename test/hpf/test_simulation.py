import json

import numpy as np
import pytest
from browser import browser, visit  # noqa: F401


def simulated(run_hpf, out, *arguments):
    status, _, errors = run_hpf("simulate", *arguments, "--out", out)
    assert status == 0, errors
    return json.loads((out / "summary.json").read_text()), np.genfromtxt(
        out / "log.csv", delimiter=",", names=True
    )


def test_help_at_the_hands_makes_it_stand_sooner(run_hpf, visit, tmp_path):  # noqa: F811
    summary, log = simulated(run_hpf, tmp_path, "standup-advancement")
    helped, alone = summary["results"], summary["classical_results"]
    assert helped["success"] and helped["standing_time_s"] < alone["standing_time_s"] - 0.5
    wanted = "time com_x com_z com_ref_x state alpha lyapunov psi psi_dot tau_l_knee"
    assert set(wanted.split()) <= set(log.dtype.names)
    assert log["com_z"][-1] - log["com_z"][0] == pytest.approx(helped["rise_m"], abs=1e-6)
    page = visit(tmp_path / "report.html")
    assert "Succeeded" in page.text_content("body") and page.locator(".js-plotly-plot").count() >= 8


def test_a_fall_is_reported_as_one(run_hpf, visit, tmp_path):  # noqa: F811
    summary, log = simulated(run_hpf, tmp_path, "teleop-walk", "--push", 400, "--velocity", 9, 0, 0)
    assert not summary["results"]["success"] and np.isnan(log["com_ref_x"][-1])
    assert "gave up" in summary["warnings"][0] and "clamped" in summary["warnings"][1]
    assert "Failed" in visit(tmp_path / "report.html").text_content("body")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["standup"], "standup-two-robots"),
        (["leg-advancement", "--hindering"], "--hindering does not apply"),
        (["teleop-walk", "--controller", "advancement"], "has no advancement controller"),
        (["teleop-balance", "--smoothing", 0], "smoothing"),
        (["teleop-walk", "--velocity", "nan", 0, 0], "velocity"),
        (["teleop-walk", "--motion", "absent.mvnx"], "absent.mvnx"),
    ],
)
def test_a_mistake_is_named(run_hpf, tmp_path, arguments, cause):
    status, _, errors = run_hpf("simulate", *arguments, "--out", tmp_path / "out")
    assert status == 2 and cause in errors and not (tmp_path / "out").exists()
