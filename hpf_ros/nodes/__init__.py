"""One node a file. Each converts messages, calls an algorithm, and publishes its result."""

import os

# Before NumPy loads: its threads would spin on the other core, for matrices too small to share.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
