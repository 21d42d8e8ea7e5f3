"""Read plain decimal numbers several times as fast as NumPy does, to the same bits."""

import numpy as np
from numpy.typing import NDArray

from hpf_core.arrays import Array
from hpf_core.kernels.compiling import block_kernel

_SPACE, _LINE_END, _MINUS, _POINT, _ZERO = b" \n-.0"
_MOST_DIGITS = 15  # the digits and the power of ten are then exact, so their quotient rounds right
_POWERS = tuple(10.0**power for power in range(_MOST_DIGITS + 1))


def plain_table(lines: list[str], count: int) -> Array | None:
    """A row of `count` numbers for each line, or None if they are not all as plain as -12.345."""
    text = np.frombuffer("\n".join([*lines, ""]).encode(errors="replace"), np.uint8)
    table = np.empty((len(lines), count))
    return table if _parse(text, table) else None


@block_kernel
def _parse(text: NDArray[np.uint8], table: Array) -> bool:
    at = 0
    for row in range(len(table)):
        for column in range(table.shape[1]):
            while text[at] == _SPACE:
                at += 1
            negative = text[at] == _MINUS
            at += negative
            whole, digits, point = 0, 0, -1
            while True:
                digit = int(text[at]) - _ZERO
                if 0 <= digit <= 9:
                    whole, digits = 10 * whole + digit, digits + 1
                elif text[at] == _POINT and point < 0:
                    point = digits
                else:
                    break
                at += 1
            if not 0 < digits <= _MOST_DIGITS or (text[at] != _SPACE and text[at] != _LINE_END):
                return False
            value = whole / _POWERS[digits - point if point >= 0 else 0]
            table[row, column] = -value if negative else value
        while text[at] == _SPACE:
            at += 1
        if text[at] != _LINE_END:
            return False
        at += 1
    return at == len(text)
