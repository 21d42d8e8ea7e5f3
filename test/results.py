"""Read a result as a user would."""

import json

import numpy as np


def table(path):
    """A CSV file, with its columns by name."""
    return np.genfromtxt(path, delimiter=",", names=True, deletechars="")


def summary(folder):
    return json.loads((folder / "summary.json").read_text())


def rms(values):
    return float(np.sqrt(np.mean(np.square(values))))


def columns(path, names=None):
    """These columns of a CSV file, or all but time, side by side."""
    values = table(path)
    return np.column_stack([values[name] for name in names or values.dtype.names[1:]])
