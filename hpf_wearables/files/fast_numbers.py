"""Read plain decimal numbers several times as fast as NumPy does, to the same bits.

The plain way is `np.loadtxt`: test/wearables/files/test_fast_numbers.py compares the two.
"""

import numpy as np
from numpy.typing import NDArray

from hpf_core.arrays import Array
from hpf_core.kernels.compiling import block_kernel

_SPACE, _LINE_END, _MINUS, _POINT, _ZERO = b" \n-.0"
_MOST_DIGITS = 15  # the digits and the power of ten are then exact, so their quotient rounds right
_NO_POINT = -1
_POWERS = tuple(10.0**power for power in range(_MOST_DIGITS + 1))


def plain_table(lines: list[str], count: int) -> Array | None:
    """A row of `count` numbers for each line, or None if they are not all as plain as -12.345."""
    text = np.frombuffer("\n".join([*lines, ""]).encode(errors="replace"), np.uint8)
    table = np.empty((len(lines), count))
    return table if _parse(text, table) else None


@block_kernel
def _parse(text: NDArray[np.uint8], table: Array) -> bool:
    """Fill `table` with digits / 10^decimals, as `np.loadtxt` would. False if that cannot do."""
    at = 0
    for row in range(len(table)):
        for column in range(table.shape[1]):
            while text[at] == _SPACE:
                at += 1
            negative = text[at] == _MINUS
            if negative:
                at += 1
            whole = 0  # the number without its point
            digits = 0
            point = _NO_POINT  # or how many digits precede it
            while True:
                digit = int(text[at]) - _ZERO
                if 0 <= digit <= 9:
                    whole = 10 * whole + digit
                    digits += 1
                elif text[at] == _POINT and point == _NO_POINT:
                    point = digits
                else:
                    break
                at += 1
            if not 0 < digits <= _MOST_DIGITS or (text[at] != _SPACE and text[at] != _LINE_END):
                return False
            decimals = 0 if point == _NO_POINT else digits - point
            value = whole / _POWERS[decimals]
            table[row, column] = -value if negative else value
        while text[at] == _SPACE:
            at += 1
        if text[at] != _LINE_END:
            return False
        at += 1
    return at == len(text)
