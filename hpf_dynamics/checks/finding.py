"""What a check says."""

from dataclasses import dataclass
from typing import Any

from hpf_core.arrays import Array, Mask, true_runs

_MOST_SPANS = 5  # that a message lists


@dataclass(frozen=True)
class Finding:
    """A doubt about a trial. What makes a trial useless is an `InputError` instead."""

    code: str
    message: str  # with its remedy
    start_s: float | None = None  # None for the whole trial
    stop_s: float | None = None

    @classmethod
    def during(cls, code: str, message: str, time: Array, mask: Mask) -> "Finding":
        """From the first frame in `mask` to the last."""
        marked = time[mask]
        return cls(code, message, float(marked[0]), float(marked[-1]))

    def to_mapping(self, duration: float) -> dict[str, Any]:
        """As summary.json has it, in a trial of `duration` [s]."""
        return {
            "code": self.code,
            "message": self.message,
            "start_s": 0.0 if self.start_s is None else self.start_s,
            "stop_s": duration if self.stop_s is None else self.stop_s,
        }


def spans_as_text(time: Array, mask: Mask) -> str:
    """As in "0.50 to 0.80 s, 2.10 to 2.20 s"."""
    runs = true_runs(mask)
    spans = [f"{time[run.start]:.2f} to {time[run.stop - 1]:.2f} s" for run in runs[:_MOST_SPANS]]
    more = f" and {len(runs) - _MOST_SPANS} more times" if len(runs) > _MOST_SPANS else ""
    return ", ".join(spans) + more
