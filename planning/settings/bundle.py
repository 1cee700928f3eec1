"""Find the queries, suites and DAGs that ship with the package."""

from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).parents[1]


def bundled(folder: Literal["dags", "expectations", "sql"]) -> Path:
    """A wheel holds the folder inside the package; a checkout holds it beside the package."""
    installed = _PACKAGE / "bundled" / folder
    return installed if installed.is_dir() else _PACKAGE.parent / folder
