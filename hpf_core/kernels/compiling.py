"""The decorator that turns a function into a cached numba kernel."""

import functools
import hashlib
import logging
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.dispatcher import Dispatcher

F = TypeVar("F", bound=Callable[..., Any])

# Sums may be reordered and fused, but NaN and infinity keep their meaning: limits can be infinite.
_FAST_MATH = {"contract", "reassoc", "arcp", "nsz"}
_DIGEST_LENGTH = 8


class _CompilingNotice(event.Listener):
    """Says once why the first run is slow. numba raises this event only on a cache miss."""

    _said = False

    def on_start(self, started: Any) -> None:
        if not self._said and started.data["dispatcher"].__module__.startswith("hpf"):
            self._said = True
            logging.getLogger("hpf").warning("Compiling for this computer. Later runs skip this.")

    def on_end(self, _: Any) -> None:
        pass


event.register("numba:compile", _CompilingNotice())


def kernel(function: F) -> F:
    """Compile `function` on its first call, and keep the machine code on disk.

    A kernel makes no arrays. Then none needs its references counted, which is slow.
    """
    return _compiled(function)


def inlined_kernel(function: F) -> F:
    """For other kernels only. It is copied into them, where its arrays' strides are constants."""
    return _compiled(function, forceinline=True, no_cpython_wrapper=True)


def block_kernel(function: F) -> F:
    """A kernel that runs for long, and lets other threads run meanwhile."""
    return _compiled(function, nogil=True)


def _compiled(function: F, **options: Any) -> F:
    # numba notices edits to a kernel's own file only, and would go on running stale copies of the
    # kernels that it calls. It names cache files after __qualname__, so a digest there cures that.
    function.__qualname__ += "_" + _source_digest(function.__module__)
    options |= {"no_cfunc_wrapper": True, "_nrt": False}
    jit = numba.njit(cache=True, fastmath=_FAST_MATH, error_model="numpy", **options)
    return cast(F, jit(function))


@functools.cache
def _source_digest(module_name: str) -> str:
    """A digest of a module's text and of the kernels and constants that it has imported."""
    module = sys.modules[module_name]
    digest = hashlib.sha256(Path(str(module.__file__)).read_bytes() + Path(__file__).read_bytes())
    for name, value in vars(module).items():
        if isinstance(value, Dispatcher):
            digest.update(value.py_func.__qualname__.encode())
        elif name.isupper() and isinstance(value, int | float | tuple):
            digest.update(repr(value).encode())
    return digest.hexdigest()[:_DIGEST_LENGTH]
