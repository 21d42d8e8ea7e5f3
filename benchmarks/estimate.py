"""The whole `hpf estimate` as a process: `python -m benchmarks.estimate [MINUTES]...`.

The trial is the real kick with all its elements, played to and fro for as long as is asked.
"""

import gzip
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.harness import data_folder, print_table, side_by_side
from benchmarks.peers.idyntree_map import IDynTreeMap
from benchmarks.peers.mink_ik import MinkIK
from benchmarks.trials import SECOND_TASK_ONLY, on_predicted_shoes, tracked_segments
from hpf_model import human_model
from hpf_model.anatomy import FEET
from hpf_wearables import read_motion
from hpf_wearables.files.forces.shoe_table import COLUMNS

_RATE, _MASS, _KICK = 240, 70.0, "mvnx/kick_v3_240hz.mvnx"
_FRAME = re.compile(r'<frame [^>]*type="normal">(.*?</frame>)', re.DOTALL)
_PACKED_FROM = 20  # [min]: a hundred minutes are 11 GB of text


def write_trial(folder: Path, minutes: float) -> list[str]:
    """Returns the command that estimates it. The shoes read what hpf predicts for the kick."""
    source = data_folder() / _KICK
    text, recording = source.read_text(), read_motion(source)
    frames, model = list(_FRAME.finditer(text)), human_model(recording.skeleton, _MASS)
    samples = on_predicted_shoes(model, recording.samples())
    shoes = [",".join(f"{x:.3f}" for foot in FEET for x in s.wrenches[foot]) for s in samples]
    last, packed = len(frames) - 1, minutes >= _PACKED_FROM
    motion, forces = folder / ("motion.mvnx" + ".gz" * packed), folder / "shoes.csv"
    with (
        gzip.open(motion, "wt", compresslevel=1) if packed else motion.open("w") as file,
        forces.open("w") as table,
    ):
        file.write(text[: frames[0].start()])
        table.write(",".join(COLUMNS) + "\n")
        for index in range(round(minutes * 60 * _RATE)):
            played = last - abs(index % (2 * last) - last)
            stamp = f'time="{index * 1000 // _RATE}" index="{index}"'
            file.write(f'<frame {stamp} type="normal">{frames[played][1]}\n')
            table.write(f"{index / _RATE:.6f},{shoes[played]}\n")
        file.write(text[frames[-1].end() :])
    options = ["--forces", forces, "--mass", _MASS, "--out", folder / "out", "--force"]
    return ["estimate", *map(str, (motion, *options))]


def _hpf(*arguments: str) -> float:
    """Returns the peak memory [MB]. A shell in between keeps this process's out of the count."""
    command = ["sh", "-c", '"$0" "$@" >/dev/null 2>&1 & echo $!; wait $!', f"{sys.prefix}/bin/hpf"]
    with subprocess.Popen([*command, *arguments], stdout=subprocess.PIPE, text=True) as shell:
        status, peak = Path("/proc", str(int(shell.stdout.readline())), "status"), 0.0  # type: ignore[union-attr]
        while shell.poll() is None:
            try:
                peak = float(re.findall(r"VmHWM:\s*(\d+)", status.read_text())[0]) / 1000
            except (OSError, IndexError):
                break
            time.sleep(0.01)
    if shell.returncode:
        sys.exit(f"hpf {' '.join(arguments)} failed")
    return peak


def _against_the_peers(folder: Path) -> None:
    command, recording = write_trial(folder, 1), read_motion(data_folder() / _KICK)
    model = human_model(recording.skeleton, _MASS)
    samples = on_predicted_shoes(model, recording.samples())
    angles, start = MinkIK(model, limits=False), samples[0].state
    torques = IDynTreeMap(
        model, SECOND_TASK_ONLY, accelerometers=tracked_segments(samples[0].motion)
    )
    inputs = list(map(torques.inputs, samples))

    def peers() -> None:
        angles.start_at(start)
        for sample, converted in zip(samples, inputs, strict=True):
            angles.step(sample.motion)
            torques.solve(converted)

    runs = {"hpf": lambda: _hpf(*command), "peers": peers, "help": lambda: _hpf("--help")}
    times = side_by_side(runs, rounds=7)
    ours, theirs = 1e6 * times["hpf"] / (60 * _RATE), 1e6 * times["peers"] / len(samples)
    print_table(
        f"A minute at {_RATE} Hz. `hpf --help` takes {times['help']:.2f} s.",
        ("hpf, all of it [s]", "A frame [us]", "mink and iDynTree, solving [us]", "Ratio"),
        [(f"{times['hpf']:.2f}", f"{ours:.0f}", f"{theirs:.0f}", f"{theirs / ours:.1f}")],
    )


def _long(folder: Path, minutes: float) -> list[str]:
    command, start = write_trial(folder, minutes), time.perf_counter()
    memory, elapsed = _hpf(*command), time.perf_counter() - start
    report = (folder / "out/report.html").stat().st_size / 1e6
    return [f"{minutes:g}", f"{elapsed:.1f}", f"{memory:.0f}", f"{report:.1f}"]


def main(*minutes: float) -> None:
    with tempfile.TemporaryDirectory() as folder:
        _against_the_peers(Path(folder))
        rows = [_long(Path(folder), length) for length in minutes or (10,)]
    print_table("Long trials", ("Minutes", "Time [s]", "Memory [MB]", "Report [MB]"), rows)


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
