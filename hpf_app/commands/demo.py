"""hpf demo"""

from pathlib import Path

from hpf_app.commands.options import ForceOption, OutOption


def demo(out: OutOption = Path("out/demo"), force: ForceOption = False) -> None:
    """Make a synthetic trial, estimate it, and print the error against its truth."""
    from hpf_app.demonstration import run_demo

    run_demo(out, replace=force)
