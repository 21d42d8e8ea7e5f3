"""A result's table, as its user sees it."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from numpy.typing import NDArray

from hpf_core.errors import InputError, require_extra, suggest

ColumnReader = Callable[[Sequence[int]], Sequence[NDArray[Any]]]

_NAMES_SHOWN = 4


class UnknownNameError(InputError, KeyError):
    """Both what hpf raises for a mistake, and what a mapping raises."""

    @classmethod
    def among(cls, what: str, name: object, names: Sequence[str]) -> "UnknownNameError":
        return cls(f"there is no {what} {name!r}", remedy=suggest(str(name), names))


class Table:
    """Columns by name: `table["time"]` is an array. A number that is not known is NaN."""

    def __init__(self, columns: Sequence[str], rows: int, read: ColumnReader) -> None:
        self.columns = tuple(columns)
        self._rows = rows
        self._read = read

    def __getitem__(self, column: str) -> NDArray[Any]:
        if column not in self.columns:
            raise UnknownNameError.among("column", column, self.columns)
        return self._read([self.columns.index(column)])[0]

    def keys(self) -> tuple[str, ...]:
        """With this, `dict(table)` gives every column."""
        return self.columns

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def __len__(self) -> int:
        """The number of rows."""
        return self._rows

    def to_pandas(self) -> Any:
        """A `pandas.DataFrame` with the same columns."""
        require_extra("pandas", "notebook")
        import pandas

        columns = self._read(range(len(self.columns)))
        return pandas.DataFrame(dict(zip(self.columns, columns, strict=True)))

    def __repr__(self) -> str:
        names = ", ".join(self.columns[:_NAMES_SHOWN])
        more = ", ..." if len(self.columns) > _NAMES_SHOWN else ""
        return f"<hpf.Table of {self._rows} rows and {len(self.columns)} columns: {names}{more}>"
