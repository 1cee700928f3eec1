"""What to buy, and when to visit each customer's tank.

The names in `__all__` are the public Python interface. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from planning.errors import InputError, SettingsError

if TYPE_CHECKING:
    from planning.forecasting.frames import forecast
    from planning.job.in_memory import plan

__all__ = ["InputError", "SettingsError", "__version__", "forecast", "plan"]
__version__ = "0.1.0"

# Imported on first use: the scheduler parses DAG files often, and `--help` must answer at once.
_LAZY = {"forecast": "planning.forecasting.frames", "plan": "planning.job.in_memory"}


def __getattr__(name: str) -> Any:
    if name in _LAZY:
        return getattr(import_module(_LAZY[name]), name)
    raise AttributeError(f"module 'planning' has no attribute {name!r}")
