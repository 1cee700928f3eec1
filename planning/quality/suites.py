"""Load the Great Expectations suites, and say what each of their rules does."""

import json
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from planning.errors import SettingsError, unknown_name
from planning.settings.bundle import bundled
from planning.tables import INPUTS, Kind, Table
from planning.text.decoding import decode

ACTIONS = ("warn", "clear", "set_aside", "stop")
_COMPARED = ("min_value", "max_value", "value_set")
"""The arguments that an expectation compares with its column's values."""


@dataclass(frozen=True)
class Rule:
    """One expectation, with what its `meta` says should become of the rows that fail it."""

    name: str
    action: str
    message: str
    type: str
    kwargs: dict[str, Any]

    @property
    def columns(self) -> list[str]:
        """The columns that it names; none for a rule about the table as a whole."""
        named = (self.kwargs.get(key) for key in ("column", "column_A", "column_B"))
        return [*filter(None, named), *self.kwargs.get("column_list", ())]


def load_suite(table: Table, folder: Path | None, timezone: str = "UTC") -> list[Rule]:
    """The rules in the user's `<table>.json`, or else in the built-in one.

    A moment that a rule gives with no offset is in `timezone`.
    """
    path = bundled("expectations") / f"{table.name}.json"
    if folder is not None:
        _check_folder(folder)
        path = folder / path.name if (folder / path.name).exists() else path
    try:
        entries = json.loads(decode(path.read_bytes(), path.name))["expectations"]
        rules = [_with_dates(_rule(entry, table), table, timezone) for entry in entries]
    except KeyError as error:
        raise SettingsError(f"Suite {path} lacks the key {error}.") from None
    except (ValueError, TypeError, AttributeError) as error:
        raise SettingsError(f"Suite {path}: {error}") from None
    return rules


def columns_checked(table: Table, rules: list[Rule]) -> list[str]:
    """The columns that must be in memory to run `rules`."""
    if any(not rule.columns or rule.kwargs.get("row_condition") for rule in rules):
        return table.names
    return [name for name in table.names if any(name in rule.columns for rule in rules)]


def _check_folder(folder: Path) -> None:
    if not folder.is_dir():
        raise SettingsError(f"Setting expectations: there is no folder {folder}.")
    for path in folder.glob("*.json"):
        if path.stem not in INPUTS:
            raise SettingsError(f"Suite {path}: {unknown_name('table', path.stem, INPUTS)}")


def _rule(entry: dict[str, Any], table: Table) -> Rule:
    meta = entry.get("meta") or {}
    default_message = f"fails {entry['type']} {json.dumps(entry['kwargs'], ensure_ascii=False)}"
    rule = Rule(
        name=meta.get("rule", entry["type"]),
        action=meta.get("action", "warn"),
        message=meta.get("message", default_message),
        type=entry["type"],
        kwargs=entry["kwargs"],
    )
    if rule.action not in ACTIONS:
        raise ValueError(unknown_name("action", rule.action, ACTIONS))
    for name in rule.columns:
        if name not in table.names:
            raise ValueError(unknown_name("column", name, table.names))
    if rule.action == "clear" and (len(rule.columns) != 1 or table[rule.columns[0]].required):
        raise ValueError(f"rule {rule.name} can clear only one column, and not a required one.")
    return rule


def _with_dates(rule: Rule, table: Table, timezone: str) -> Rule:
    """JSON has no dates, and Great Expectations compares a column only with its own type."""
    kind = table[rule.kwargs["column"]].kind if "column" in rule.kwargs else None
    if kind not in (Kind.DATE, Kind.MOMENT):
        return rule

    def parsed(value: Any) -> Any:
        if not isinstance(value, str):
            return [parsed(each) for each in value] if isinstance(value, list) else value
        try:
            moment = datetime.fromisoformat(value)
        except ValueError:
            raise ValueError(
                f"rule {rule.name} has {value!r}, not a date such as 2026-03-02."
            ) from None
        zone = ZoneInfo(timezone)
        local = moment.astimezone(zone) if moment.tzinfo else moment.replace(tzinfo=zone)
        return local.replace(tzinfo=None) if kind is Kind.DATE else local.astimezone(UTC)

    dates = {key: parsed(value) for key, value in rule.kwargs.items() if key in _COMPARED}
    return replace(rule, kwargs=rule.kwargs | dates)
