"""Write rows of numbers with a fixed count of decimals, twenty times as fast as `%f` does."""

import math

import numpy as np
from numpy.typing import NDArray

from hpf_core.arrays import Array
from hpf_core.kernels.compiling import block_kernel

_LINE_END, _MINUS, _POINT, _ZERO = b"\n-.0"
_LARGEST, _WIDEST = 1e15, 20  # in units of the last decimal; characters of a cell


def rows_as_text(values: Array, decimals: int, delimiter: str, missing: str) -> bytes:
    """A line a row. NaN is written as `missing`."""
    text = np.empty(values.size * _WIDEST, np.uint8)
    gap = np.frombuffer(missing.encode(), np.uint8)
    length = _write(np.ascontiguousarray(values, float), decimals, ord(delimiter), gap, text)
    if length >= 0:
        return text[:length].tobytes()
    row = delimiter.join([f"%.{decimals}f"] * values.shape[1]) + "\n"
    return ((row * len(values)) % tuple(values.ravel().tolist())).replace("nan", missing).encode()


@block_kernel
def _write(
    values: Array, decimals: int, delimiter: int, gap: NDArray[np.uint8], text: NDArray[np.uint8]
) -> int:
    """Returns the length of the text, or -1 if a number is too large."""
    at, scale = 0, 10.0**decimals
    for row in range(len(values)):
        for column in range(values.shape[1]):
            value = values[row, column]
            if math.isnan(value):
                for character in gap:
                    text[at] = character
                    at += 1
            elif abs(value) * scale < _LARGEST:
                rest = np.uint64(abs(value) * scale + 0.5)
                text[at] = _MINUS
                at += int(value < 0 and rest > 0)
                digits, bound = decimals + 1, 10 * scale
                while rest >= bound:
                    digits, bound = digits + 1, 10 * bound
                for place in range(digits):
                    text[at + digits - place - (place >= decimals)] = _ZERO + int(
                        rest % np.uint64(10)
                    )
                    rest //= np.uint64(10)
                text[at + digits - decimals] = _POINT
                at += digits + 1
            else:
                return -1
            text[at] = delimiter
            at += 1
        text[at - 1] = _LINE_END
    return at
