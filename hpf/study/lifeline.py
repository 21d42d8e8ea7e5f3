"""Tie a worker process to its parent."""

import ctypes
import os
import signal
import sys

from hpf.progress import hide_progress

_PR_SET_PDEATHSIG = 1  # Linux's request for a signal when the parent ends


def start_worker(parent: int) -> None:
    """The worker leaves Ctrl-C to the process `parent`, and ends with it, however that ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGTERM))
    if os.getppid() != parent:  # it has ended already
        signal.raise_signal(signal.SIGTERM)
    hide_progress()
