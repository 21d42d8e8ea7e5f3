"""Call a kernel without numba's look at each argument, which takes microseconds."""

from collections.abc import Callable
from typing import Any

import numba
from numba.core.dispatcher import Dispatcher


class DirectCall:
    """Nothing checks that later arguments have the types and layouts of the first, as they must."""

    def __init__(self, kernel: Callable[..., Any]) -> None:
        self._kernel = kernel
        self._machine_code: Callable[..., Any] | None = None

    def __call__(self, *arguments: Any) -> Any:
        if self._machine_code is None:
            self._machine_code = self._compiled_for(arguments)
        return self._machine_code(*arguments)

    def _compiled_for(self, arguments: tuple[Any, ...]) -> Callable[..., Any]:
        if not isinstance(self._kernel, Dispatcher):  # under NUMBA_DISABLE_JIT
            return self._kernel
        return self._kernel.compile(tuple(map(numba.typeof, arguments)))
