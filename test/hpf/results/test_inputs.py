"""No command replaces one of its own inputs, or advises --force for it."""

import shutil
from pathlib import Path

import pytest

import hpf


@pytest.fixture(autouse=True)
def lab(standing, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in ("out", "ann"):
        Path(folder).mkdir()
    for file in standing:
        shutil.copy(file, "ann")


@pytest.fixture
def refused(run_hpf):
    def check(command, cause="this is an input"):
        before = {file: file.read_bytes() for file in Path().rglob("*") if file.is_file()}
        for force in ([], ["--force"]):
            status, _, errors = run_hpf(*command.split(), *force)
            assert (status, cause in errors, "--force" in errors) == (2, True, False), errors
        assert {file: file.read_bytes() for file in before} == before

    return check


@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
def test_an_input_is_known_under_any_name(refused, link):
    shutil.copy("ann/shoes.csv", "out/wrenches.csv")
    link(Path("link.csv"), "out/wrenches.csv")
    refused("estimate ann/motion.mvnx --forces link.csv --out ann/../out")


@pytest.mark.parametrize(
    "command",
    [
        "model --from ann/motion.mvnx --mass 70 --out ann/motion.mvnx",
        "model --fit ann --out ann/shoes.csv",
        "model --fit ann --config out/report.html --out out/report.html",
        "estimate ann/motion.mvnx --model out/model.urdf --out out",
        "retarget ann/motion.mvnx --robot out/model.urdf --out out",
        "retarget ann/motion.mvnx --robot g1 --urdf out/model.urdf --out out",
        "simulate teleop-walk --config out/report.html --out out",
        "convert out --out out",
        "batch out/summary.csv --out out",
    ],
)
def test_no_command_replaces_its_input(refused, command):
    for name in ("model.urdf", "report.html", "metadata.yaml"):
        Path("out", name).write_text("# mine")
    Path("out/summary.csv").write_text("motion\n../ann/motion.mvnx\n")
    refused(command)


def test_saving_spares_the_inputs_even_of_a_loaded_result():
    shutil.copy("ann/shoes.csv", "out/wrenches.csv")
    result = hpf.estimate("ann/motion.mvnx", "out/wrenches.csv", out="first")
    for one in (result, hpf.load("first")):
        with pytest.raises(hpf.InputError, match="this is an input"):
            one.save("out", force=True)
    assert Path("out/wrenches.csv").read_text() == Path("ann/shoes.csv").read_text()


@pytest.mark.slow
def test_a_trial_spares_the_input_of_another(run_hpf):
    run_hpf("model", "--height", 1.75, "--mass", 70, "--out", "out/a/model.urdf")
    Path("t.csv").write_text("name,motion,model\na,ann/motion.mvnx,\nb,x.mvnx,out/a/model.urdf\n")
    study = hpf.batch("t.csv", mass=60, out="out", force=True, jobs=1)
    assert "this is an input" in study.summary["error"][0]


@pytest.mark.slow
def test_a_demo_replaces_only_a_demos_recording(run_hpf, refused):
    hpf.estimate("ann/motion.mvnx", "ann/shoes.csv", out="ann")
    refused("demo --out ann", "never replaces a recording")
    assert run_hpf("demo", "--out", "out", "--force")[0] == 0
    assert run_hpf("demo", "--out", "out", "--force")[0] == 0
    shutil.copy("ann/shoes.csv", "out")
    refused("demo --out out", "never replaces a recording")
