"""A list of formats chooses the reader, and words the error."""

import pytest

from hpf_core.errors import InputError
from hpf_wearables.files.file_format import FileFormat, first_text, read_as_any, suffixes_of


def starting_with(word):
    return FileFormat(
        name=word,
        suffixes=(f".{word.lower()}",),
        recognises=lambda path: first_text(path).startswith(word),
        read=lambda path: word,
    )


FORMATS = [starting_with(word) for word in ("AB", "A", "X")]


@pytest.mark.parametrize(("content", "reader"), [("ABC", "AB"), ("AC", "A"), ("XY", "X")])
def test_the_first_format_that_recognises_the_content_reads_it(tmp_path, content, reader):
    (tmp_path / "trial.x").write_text(content)
    assert read_as_any(tmp_path / "trial.x", FORMATS, remedy="") == reader


def test_every_format_is_looked_for_and_named(tmp_path):
    assert suffixes_of(FORMATS) == (".ab", ".a", ".x")
    (tmp_path / "trial.x").write_text("?")
    with pytest.raises(InputError, match=r"trial.x.*not an X, AB or A file"):
        read_as_any(tmp_path / "trial.x", FORMATS, remedy="Export it again.")
