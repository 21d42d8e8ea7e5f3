"""Users' files, however they were saved."""

import gzip
import io

import pytest

from hpf_core import files
from hpf_core.errors import InputError

TEXT = "mass: 70\nname: Zoë\n"
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_text_is_the_same_however_it_was_saved(tmp_path, encoding, pack):
    (tmp_path / "a").write_bytes(pack(TEXT.replace("\n", "\r\n").encode(encoding)))
    assert files.read_text(tmp_path / "a") == TEXT


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.csv: cannot be read"):
        files.read_text(tmp_path / "absent.csv")


def test_a_gzip_file_that_was_cut_short_is_named(tmp_path):
    (tmp_path / "a.gz").write_bytes(gzip.compress(TEXT.encode())[:-9])
    with pytest.raises(InputError, match=r"a\.gz: not a complete gzip file"):
        files.read_text(tmp_path / "a.gz")


def test_a_settings_file_has_a_largest_size(tmp_path):
    (tmp_path / "a").write_text("x" * (files.LARGEST_SETTINGS + 1))
    with pytest.raises(InputError, match="over the limit of 16 MB"):
        files.read_text(tmp_path / "a")


def test_blank_lines_are_skipped_but_counted():
    assert list(files.numbered_lines(io.StringIO("a\n\n \nb"))) == [(1, "a"), (4, "b")]


def test_an_endless_line_is_named():
    with pytest.raises(InputError, match="line 2: the line is over the limit of 1 MB"):
        list(files.numbered_lines(io.StringIO("a\n" + "b" * files.LONGEST_LINE)))


def test_replacing_a_text_leaves_no_draft(tmp_path):
    (tmp_path / "a").write_text("old")
    files.replace_text(tmp_path / "a", "new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "new"}
