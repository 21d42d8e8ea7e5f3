"""Measurements of hpf against its peers. Each module runs alone with `python -m`."""

import os

# Threads only slow matrices this small, for hpf and for its peers.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
