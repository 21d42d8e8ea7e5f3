"""Which force files go with a motion."""

from motions import standing_shoes

from hpf.study.folder_layout import trials_in_folder


def test_zipped_forces_are_found_as_plain_ones_are(tmp_path):
    for name in ("motion.mvnx.gz", "shoes.csv.gz", "plates.mot", "notes.txt.gz"):
        (tmp_path / name).touch()
    ((_, options),) = trials_in_folder(tmp_path, tmp_path / "out")
    assert options["forces"] == [tmp_path / "shoes.csv.gz"]


def forces_by_trial(root, motions, forces):
    for name in motions:
        (root / name).touch()
    for name in forces:
        (root / name).write_text(standing_shoes())
    trials = trials_in_folder(root, root / "out")
    return {name: [file.name for file in options["forces"]] for name, options in trials}


def test_case_counts_only_where_it_tells_motions_apart(tmp_path, caplog):
    motions = ("Walk1.mvnx", "run.mvnx", "Run.mvnx")
    forces = ("walk1_shoes.csv", "run_shoes.csv", "RUN_shoes.csv")
    found = forces_by_trial(tmp_path, motions, forces)
    assert found == {"Walk1": ["walk1_shoes.csv"], "run": ["run_shoes.csv"], "Run": []}
    assert "RUN_shoes.csv" in caplog.text


def test_force_files_that_no_trial_takes_are_named_and_no_other_tables(tmp_path, caplog):
    (tmp_path / "trials.csv").write_text("motion,forces\na.mvnx,a_shoes.csv\n")
    (tmp_path / "a_notes.csv").write_text("time,event\n1,start\n")
    (tmp_path / "force_plan.csv").write_text("plate,place\n1,by the door\n")
    (tmp_path / "cut_shoes.csv").write_text(standing_shoes() + "9,1")
    found = forces_by_trial(tmp_path, ("a.mvnx", "b.mvnx"), ("a_shoes.csv", "of_b.csv"))
    assert found == {"a": ["a_shoes.csv"], "b": []}
    assert [record.args[0].name for record in caplog.records] == ["cut_shoes.csv", "of_b.csv"]
