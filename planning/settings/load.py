"""Read settings from a file, `PLANNING_*` variables and flags. The later wins."""

import json
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from difflib import get_close_matches
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails
from pydantic_settings import (
    BaseSettings,
    EnvSettingsSource,
    InitSettingsSource,
    SettingsConfigDict,
)

from planning.errors import InputError, SettingsError, unknown_name
from planning.settings.root import Settings
from planning.text.decoding import decode
from planning.text.urls import sqlite_url

DEFAULT_FILE = Path("planning.toml")
_PREFIX, _NESTING, _FILE_VARIABLE = "PLANNING_", "__", "PLANNING_CONFIG"
_PLACES = ("source", "warehouse", "queries", "expectations", "snapshots", "reports")
_RELATIVE_SQLITE = re.compile(r"sqlite(?:\+\w+)?:///(?!/|[A-Za-z]:[/\\]|:memory:|file:)(.+)")


class _Variables(EnvSettingsSource):
    def __init__(self, settings: type[BaseSettings]) -> None:
        super().__init__(settings)
        self.env_vars = dict(sorted(self.env_vars.items()))  # A key goes on top of its table.

    def decode_complex_value(self, field_name: str, field: Any, value: Any) -> Any:
        """What is no JSON list or table stays text, so that validation names its setting."""
        return json.loads(value) if value.startswith(("[", "{")) else value


def load_settings(config: Path | str | None = None, **flags: Any) -> Settings:
    """Merge the three layers. `config` defaults to `PLANNING_CONFIG`, then `./planning.toml`."""
    config = config or os.environ.get(_FILE_VARIABLE)
    file = _from_file(Path(config or DEFAULT_FILE)) if config or DEFAULT_FILE.exists() else {}
    for path, value in _checked_variables():
        if value.startswith("{"):  # A table in a variable replaces the file's, and is not merged.
            with suppress(LookupError, TypeError):
                del reduce(getitem, path[:-1], file)[path[-1]]

    class Layers(Settings, BaseSettings):
        model_config = SettingsConfigDict(
            env_prefix=_PREFIX, env_nested_delimiter=_NESTING, env_ignore_empty=True
        )

        @classmethod
        def settings_customise_sources(cls, *_: Any, **sources: Any) -> tuple[Any, ...]:
            return sources["init_settings"], _Variables(cls), InitSettingsSource(cls, file)

    with _explained():
        merged = Layers(**{name: value for name, value in flags.items() if value is not None})
    return Settings.model_construct(merged.model_fields_set, **dict(merged))


def parse_settings(values: Mapping[str, Any] | Settings | None) -> Settings:
    """Check nested `values`, and say in plain words what is wrong with them."""
    with _explained():
        return Settings.model_validate({} if values is None else values)


def setting_names(model: type[BaseModel] = Settings, prefix: str = "") -> Iterator[str]:
    """The dotted name of every section and setting."""
    for name, field in model.model_fields.items():
        yield prefix + name
        if isinstance(field.default, BaseModel):
            yield from setting_names(type(field.default), f"{prefix}{name}.")


@contextmanager
def _explained() -> Iterator[None]:
    """Not chained: pydantic's own message quotes the values, and one may be a password."""
    try:
        yield
    except ValidationError as refusal:
        raise SettingsError("\n".join(map(_explain, refusal.errors()))) from None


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
        return f"{sqlite_url(folder).rstrip('/')}/{sqlite[1]}"
    return place if "://" in place else str(folder / Path(place).expanduser())


def _checked_variables() -> Iterator[tuple[list[str], str]]:
    """Our variables, refusing the slips that pydantic-settings would pass over or leave unnamed.

    `PLANNING_TANKS__METHOD` is `tanks.method`. Lists and tables are given as JSON. A variable
    that resembles no setting is someone else's: Kubernetes, for one, makes them.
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
        if len(path) > 1 and not any(name.startswith(f"{path[0]}.") for name in names):
            parse_settings({path[0]: {path[1]: value}})
        try:
            if value[0] in "[{":
                json.loads(value)
        except json.JSONDecodeError as error:
            raise SettingsError(f"Variable {variable} is not valid JSON: {error}.") from None
        yield path, value
