"""Tell the recording that a demo wrote from a user's own of the same name."""

import tempfile
from pathlib import Path

from hpf.results.folder import sha256
from hpf_core.errors import InputError
from hpf_core.files import read_text
from hpf_core.writing import needing_temporary_room
from hpf_wearables.synthetic import SyntheticTrial

RECORDING = ("motion.mvnx", "shoes.csv")
DIGESTS = ".demo.sha256"

# Of the recording of the release that wrote no file of digests.
_RELEASED = (
    "836f59ff235266dccaccc1e4474bfa704a78589dec65351a3a7088e050226a8d",
    "dae4f51f47a4c8ff7b1dd72ee654fb81bc057380badeca353ff211a50a7e4bed",
)


def write_digests(folder: Path) -> None:
    (folder / DIGESTS).write_text("".join(f"{sha256(folder / n)}  {n}\n" for n in RECORDING))


def require_no_other_recording(out: Path, trial: SyntheticTrial) -> None:
    noted = read_text(out / DIGESTS).split() if (out / DIGESTS).is_file() else []
    for file in filter(Path.is_file, map(out.joinpath, RECORDING)):
        digest = sha256(file)
        if digest not in (*noted, *_RELEASED) and digest not in _digests_of(trial):
            cause = "this is not as a demo wrote it, and hpf never replaces a recording"
            raise InputError(cause, file=file, remedy="Choose another folder.")


def _digests_of(trial: SyntheticTrial) -> list[str]:
    with needing_temporary_room(), tempfile.TemporaryDirectory() as folder:
        return list(map(sha256, trial.write(folder)))
