"""hpf demo"""

from pathlib import Path

from hpf_app.commands.options import ForceOption, OutOption
from hpf_app.terminal import print_estimate


def demo(out: OutOption = Path("out/demo"), force: ForceOption = False) -> None:
    """Make a synthetic trial, estimate it, and print the error against its truth."""
    from rich.console import Console
    from rich.table import Table

    from hpf.demonstration import JOINTS, LOAD, demonstrate

    shown = demonstrate(out, replace=force)
    table = Table(
        "Joint",
        "Angle error [deg]",
        "Torque error [N m]",
        "Peak torque [N m]",
        title="RMS error against the synthetic truth",
        caption=f"A {LOAD:g} kg box in the right hand: "
        f"found {shown.load_found('RightHand'):.2f} kg there, "
        f"{shown.load_found('LeftHand'):.2f} kg in the left",
    )
    for joint in JOINTS:
        score = shown.score(joint)
        errors = f"{score.angle_error:.2f}", f"{score.torque_error:.2f}"
        table.add_row(joint, *errors, f"{score.peak_torque:.0f}")
    Console(markup=False, highlight=False).print(table)
    print_estimate(shown.result.summary, out)
