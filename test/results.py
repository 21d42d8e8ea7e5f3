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
