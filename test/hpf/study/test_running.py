"""`hpf batch`, here and on a real Dask cluster."""

import csv
import json
import subprocess
import sys

import pytest
from motions import SKELETON, poses_of, standing_shoes, swaying
from results import summary
from ros_harness import free_port, interrupt

import hpf
from hpf_wearables.files.motion.mvnx_writer import write_mvnx

pytestmark = pytest.mark.slow


@pytest.fixture
def study(tmp_path):
    root = tmp_path / "study"
    for name, mass in (("ann/stand1", 60), ("ann/stand10", 61), ("=cmd()", 80)):
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        write_mvnx(root / f"{name}.mvnx", SKELETON, poses_of(swaying(20, size=0)), 20)
        (root / f"{name}_shoes.csv").write_text(standing_shoes(mass=mass))
    (root / "broken.mvnx").write_text("<mvnx>")
    return root


def rows(out):
    with (out / "summary.csv").open() as file:
        return {row["trial"]: row for row in csv.DictReader(file)}


def test_a_folder_is_run_once_despite_a_bad_trial(run_hpf, study, tmp_path):
    out = tmp_path / "out"
    status, output, errors = run_hpf("batch", study, "--out", out)
    assert (status, "3 done, 0 skipped, 1 failed" in output, "broken.mvnx" in errors) == (
        2,
        True,
        True,
    )
    masses = {name: row["mass_kg"] for name, row in rows(out).items()}
    assert masses == {"'=cmd()": "80.0", "ann/stand1": "60.0", "ann/stand10": "61.0", "broken": ""}
    (study / "broken.mvnx").unlink()
    (study / "ann/stand10_shoes.csv").write_text(standing_shoes(mass=90))
    assert "0 done, 2 skipped, 1 failed" in run_hpf("batch", study, "--out", out)[1]
    assert "other inputs" in rows(out)["ann/stand10"]["error"]
    assert summary(out / "ann/stand10")["mass_kg"] == pytest.approx(61)


def test_a_study_from_python_is_saved_and_loaded(study, tmp_path, caplog):
    results = hpf.batch(study, jobs=1)
    assert list(results) == ["=cmd()", "ann/stand1", "ann/stand10"]
    assert "broken.mvnx" in caplog.text
    results.save(tmp_path / "out")
    with pytest.raises(hpf.InputError, match="already exists"):
        results.save(tmp_path / "out")
    loaded = hpf.load(tmp_path / "out")
    table = loaded.summary.to_pandas().set_index("trial")
    assert table["mass_kg"].dropna().to_dict() == {
        "=cmd()": 80,
        "ann/stand1": 60,
        "ann/stand10": 61,
    }
    assert table["status"]["broken"] == "failed"
    assert loaded["ann/stand1"].wrenches["LeftFoot_fz"] == pytest.approx(30 * 9.81, abs=0.5)
    with pytest.raises(KeyError, match="Did you mean 'ann/stand1'"):
        loaded["ann/stan1"]


def test_a_script_needs_no_guard_of_its_main_module(study, tmp_path):
    script = tmp_path / "script.py"
    script.write_text("import sys, hpf\nprint(len(hpf.batch(sys.argv[1], jobs=1)))")
    done = subprocess.run([sys.executable, script, study], capture_output=True, text=True)
    assert done.stdout == "3\n", done.stderr


def test_a_result_is_kept_if_only_new_options_differ_but_not_if_parameters_do(study, tmp_path):
    out = tmp_path / "out"
    hpf.batch(study / "ann", out=out, jobs=1)
    older = summary(out / "stand1")
    del older["options"]["tare"]
    (out / "stand1" / "summary.json").write_text(json.dumps(older))
    assert set(hpf.batch(study / "ann", out=out, jobs=1).summary["status"]) == {"skipped"}
    changed = hpf.batch(study / "ann", out=out, jobs=1, config={"filter": {"cutoff": 3}})
    assert set(changed.summary["status"]) == {"failed"}


MANIFESTS = {
    "trials.csv": "Name;Motion;Forces;Mass (kg)\n../a;ann\\stand1.mvnx;;55,5\nb;x;;fat\n",
    "trials.yaml": "trials:\n- {name: ../a, motion: ann/stand1.mvnx, mass: 55.5}\n- {name: b, mas}",
}


@pytest.mark.parametrize("name", MANIFESTS)
def test_a_manifest_gives_each_trial_its_options(run_hpf, study, tmp_path, name):
    (study / name).write_text(MANIFESTS[name], encoding="utf-16")
    run_hpf("batch", study / name, "--out", tmp_path / "out", "--mass", 99, "--jobs", 1)
    found = rows(tmp_path / "out")
    assert (found["_/a"]["mass_kg"], found["_/a"]["forces"]) == ("55.5", "predicted")
    assert "mass" in found["b"]["error"]
    assert not (tmp_path / "a").exists()


def test_a_cluster_of_a_scheduler_and_two_workers(run_hpf, study, tmp_path):
    address, quiet = (
        f"tcp://127.0.0.1:{free_port()}",
        ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"],
    )
    worker = ["worker", address, "--host", "127.0.0.1", "--nthreads", "1", "--no-nanny"]
    processes = [
        subprocess.Popen([f"{sys.prefix}/bin/dask", *words, *quiet], cwd=tmp_path)
        for words in (["scheduler", "--host", address], worker, worker)
    ]
    try:
        output = run_hpf("batch", study, "--out", tmp_path / "out", "--scheduler", address)[1]
    finally:
        list(map(interrupt, reversed(processes)))
    assert "3 done, 0 skipped, 1 failed" in output
    assert summary(tmp_path / "out" / "ann/stand1")["mass_kg"] == pytest.approx(60)
