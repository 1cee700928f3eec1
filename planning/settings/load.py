"""Read settings from a file, `PLANNING_*` variables and flags. The later wins."""

import json
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from planning.errors import InputError, SettingsError, unknown_name
from planning.settings.root import Settings
from planning.text.decoding import decode

DEFAULT_FILE = Path("planning.toml")
_PREFIX, _NESTING, _FILE_VARIABLE = "PLANNING_", "__", "PLANNING_CONFIG"
_PLACES = ("source", "warehouse", "queries", "expectations", "snapshots", "reports")
_RELATIVE_SQLITE = re.compile(r"(sqlite(?:\+\w+)?:///)(?!/|:memory:|file:)(.+)")


def load_settings(config: Path | str | None = None, **flags: Any) -> Settings:
    """Merge the three layers. `config` defaults to `PLANNING_CONFIG`, then `./planning.toml`."""
    config = config or os.environ.get(_FILE_VARIABLE)
    values = _from_file(Path(config or DEFAULT_FILE)) if config or DEFAULT_FILE.exists() else {}
    for (*sections, key), value in _from_environment():
        target = values
        for section in sections:
            if not isinstance(target.get(section), dict):
                target[section] = {}
            target = target[section]
        target[key] = value
    return parse_settings(values | {k: value for k, value in flags.items() if value is not None})


def parse_settings(values: Mapping[str, Any] | Settings | None) -> Settings:
    """Check nested `values`, and say in plain words what is wrong with them."""
    try:
        return Settings.model_validate({} if values is None else values)
    except ValidationError as refusal:
        # Not chained: pydantic's own message quotes the values, and one may be a password.
        raise SettingsError("\n".join(map(_explain, refusal.errors()))) from None


def setting_names(model: type[BaseModel] = Settings, prefix: str = "") -> Iterator[str]:
    """The dotted name of every section and setting."""
    for name, field in model.model_fields.items():
        yield prefix + name
        if isinstance(field.default, BaseModel):
            yield from setting_names(type(field.default), f"{prefix}{name}.")


def _explain(error: ErrorDetails) -> str:
    name = ".".join(map(str, error["loc"]))
    if error["type"] == "extra_forbidden":
        names = list(setting_names())
        misplaced = [known for known in names if known.split(".")[-1] == error["loc"][-1]]
        if misplaced:
            return f"Unknown setting {name!r}: did you mean {' or '.join(map(repr, misplaced))}?"
        return unknown_name("setting", name, names)
    cause = error["msg"].removeprefix("Value error, ").rstrip(".")
    quotable = name not in _PLACES and isinstance(error["input"], str | int | float)
    given = f" = {error['input']!r}" if quotable else ""
    return f"Setting {name or 'settings'}{given}: {cause}" + "." * (not cause.endswith("?"))


def _from_file(path: Path) -> dict[str, Any]:
    """The file's values. Its relative paths, and the default ones, start from its folder."""
    try:
        text = decode(path.read_bytes(), path.name)
        values = tomllib.loads(re.sub(r"\r\n?", "\n", text))
    except OSError as error:
        raise SettingsError(f"Cannot read the settings file {path}: {error.strerror}.") from None
    except InputError as error:
        raise SettingsError(f"Cannot read the settings file {path}: save it as UTF-8.") from error
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(
            f"The settings file {path} is not valid TOML: {error}. Text goes in straight quotes, "
            "a Windows path in single ones, and decimals take a point."
        ) from None
    for name in _PLACES:
        place = values.get(name, Settings.model_fields[name].default)
        if isinstance(place, str):
            if not place.isprintable():
                raise SettingsError(
                    f"Setting {name}: put a path with backslashes in single quotes."
                )
            values[name] = _anchored(place, path.resolve().parent)
    return values


def _anchored(place: str, folder: Path) -> str:
    if sqlite := _RELATIVE_SQLITE.fullmatch(place):
        return sqlite[1] + str(folder / sqlite[2])
    return place if "://" in place else str(folder / Path(place).expanduser())


def _from_environment() -> Iterator[tuple[list[str], Any]]:
    """`PLANNING_TANKS__METHOD` is `tanks.method`. Lists and tables are given as JSON.

    A variable that resembles no setting is someone else's: Kubernetes, for one, makes them.
    """
    names = list(setting_names())
    for variable, value in sorted(os.environ.items()):
        if not variable.startswith(_PREFIX) or variable == _FILE_VARIABLE or not value:
            continue
        path = variable.removeprefix(_PREFIX).lower().split(_NESTING)
        if len(path) == 1 and path[0] not in names:
            if not (meant := get_close_matches(path[0], names, n=1, cutoff=0.8)):
                continue
            spelt = _PREFIX + meant[0].upper().replace(".", _NESTING)
            raise SettingsError(f"Unknown variable {variable}: did you mean {spelt}?")
        try:
            yield path, json.loads(value) if value[0] in "[{" else value
        except json.JSONDecodeError as error:
            raise SettingsError(f"Variable {variable} is not valid JSON: {error}.") from None
