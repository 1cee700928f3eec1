"""The studies, by the names that `planning study` takes."""

from importlib import import_module

from planning.errors import SettingsError, unknown_name
from planning.studies.finding import Study

STUDIES = (
    "metrics",
    "selection",
    "policies",
    "fitting",
    "usage",
    "visit-dates",
    "borrowing",
    "sensors",
)


def find_study(name: str) -> Study:
    """The `run` function of the module that bears the study's name."""
    if name not in STUDIES:
        raise SettingsError(unknown_name("study", name, STUDIES))
    run: Study = import_module(f"planning.studies.{name.replace('-', '_')}").run
    return run
