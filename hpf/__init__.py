"""How a person moves, and how hard each joint works.

result = hpf.estimate("motion.mvnx", forces="shoes.csv", mass=72.6)
result.torques["jRightKnee_roty"]
result.save("out")
"""

import importlib
from typing import TYPE_CHECKING, Any

__version__ = "0.2.0"
__all__ = [
    "HpfError",
    "InputError",
    "Result",
    "Study",
    "Table",
    "batch",
    "estimate",
    "load",
    "retarget",
]

if TYPE_CHECKING:
    from hpf.estimation import estimate
    from hpf.results.loading import load
    from hpf.results.result import Result
    from hpf.results.study import Study
    from hpf.results.table import Table
    from hpf.retargeting import retarget
    from hpf.study.running import batch
    from hpf_core.errors import HpfError, InputError

# Each is imported on first use, so that `import hpf` and `hpf --help` take no time.
_MODULES = {
    "HpfError": "hpf_core.errors",
    "InputError": "hpf_core.errors",
    "Result": "hpf.results.result",
    "Study": "hpf.results.study",
    "Table": "hpf.results.table",
    "batch": "hpf.study.running",
    "estimate": "hpf.estimation",
    "load": "hpf.results.loading",
    "retarget": "hpf.retargeting",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'hpf' has no attribute {name!r}")
    return getattr(importlib.import_module(_MODULES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
