"""What a check says."""

from dataclasses import dataclass

from hpf_core.arrays import Array, Mask, true_runs

_MOST_SPANS = 5  # that a message lists


@dataclass(frozen=True)
class Finding:
    """A doubt about a trial. What makes a trial useless is an `InputError` instead."""

    code: str
    message: str


def spans_as_text(time: Array, mask: Mask) -> str:
    """As in "0.50 to 0.80 s, 2.10 to 2.20 s"."""
    runs = true_runs(mask)
    spans = [f"{time[run.start]:.2f} to {time[run.stop - 1]:.2f} s" for run in runs[:_MOST_SPANS]]
    more = f" and {len(runs) - _MOST_SPANS} more times" if len(runs) > _MOST_SPANS else ""
    return ", ".join(spans) + more
