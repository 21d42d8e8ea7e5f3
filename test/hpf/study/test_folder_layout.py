"""Which force files go with a motion."""

from hpf.study.folder_layout import trials_in_folder


def test_zipped_forces_are_found_as_plain_ones_are(tmp_path):
    for name in ("motion.mvnx.gz", "shoes.csv.gz", "plates.mot", "notes.txt.gz"):
        (tmp_path / name).touch()
    ((_, options),) = trials_in_folder(tmp_path, tmp_path / "out")
    assert options["forces"] == [tmp_path / "shoes.csv.gz"]
