"""Checks that a plan rests on believable data, made just before it is published."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from planning.errors import InputError
from planning.quality import repeats
from planning.settings.guards import GuardSettings
from planning.tables import INPUTS
from planning.tables.frames import Frames

Facts = dict[str, float]
"""Figures about one run, kept with its plan: `rows.<table>`, `faulty.<table>`, `spend`,
`age.<table>`, the days since its newest row, and `pause.<table>`, the most days between two rows
in the year before that."""

RECENT_NIGHTS = 14
FEWEST_ROWS = 50
"""A share of fewer rows than this says little."""
ROUTINE_RULES = (
    "cancelled",
    "special",
    "return",
    "returned",
    "zero",
    "reversed",
    "same_day",
    "superseded",
)
"""What these rules set aside is ordinary business, and no sign of a broken source."""
PAUSE_HISTORY_DAYS = 400
"""A year, and enough more to hold all of last year's off-season."""
_HALVES = (("demand",), ("visits", "readings"))
_DAY_SECONDS = 86_400
_WORKING_LISTS = ("overrides", "exclusions")


class Finding(NamedTuple):
    stops: bool
    message: str


def ages(tables: Frames, as_of: date) -> Facts:
    """The age and longest pause of each of these clean tables that should grow every day."""
    if "visits" in tables:  # A booking says nothing of whether tickets still arrive.
        tables = tables | {"visits": tables["visits"][tables["visits"]["status"] != "booked"]}
    facts: Facts = {}
    for name in (name for half in _HALVES for name in half if len(tables.get(name, ()))):
        moments = tables[name][INPUTS[name].dated_by].to_numpy("datetime64[s]")
        days = pd.unique(moments.view(np.int64) // _DAY_SECONDS)
        days = np.sort(days[days >= days.max() - PAUSE_HISTORY_DAYS])
        facts[f"age.{name}"] = (as_of - date(1970, 1, 1)).days - int(days[-1])
        if len(days) > 1:
            facts[f"pause.{name}"] = int(np.diff(days).max())
    return facts


def data_age(facts: Mapping[str, float]) -> int | None:
    """The days since the newest demand line, or since the newest visit or reading if more."""
    return max((int(min(ages.values())) for ages in _ages_by_half(facts)), default=None)


def faulty_rows(issues: pd.DataFrame) -> Facts:
    """Copies from a second load are not counted: nothing is lost with them, and an alert tells."""
    faulty = (issues["action"] == "set_aside") & ~issues["rule"].isin(
        [*ROUTINE_RULES, repeats.RULE]
    )
    counts = issues["table_name"][faulty].value_counts()
    return {f"faulty.{name}": int(count) for name, count in counts.items()}


def combined(parts: Sequence[Facts]) -> Facts:
    """The facts of the whole run, from those of its parts."""
    facts: Facts = {}
    for name, value in (fact for part in parts for fact in part.items()):
        if name not in facts:
            facts[name] = value
        else:
            is_span = name.startswith(("age.", "pause."))
            facts[name] = min(facts[name], value) if is_span else facts[name] + value
    return facts


def findings(facts: Facts, recent: Sequence[Facts], guards: GuardSettings) -> list[Finding]:
    """What the guards that are on have found. `recent` holds earlier nights, newest first."""
    causes = {
        "stale": _stale(facts, guards.stale_days),
        "dead": _dead(facts, guards),
        "shrunk": _shrunk(facts, recent[0] if recent else {}, guards.shrunk_share),
        "set_aside": _set_aside(facts, guards.set_aside_share),
        "spend": _spend(facts, recent, guards.spend_factor),
    }
    return [
        Finding(stops=getattr(guards, guard) == "stop", message=f"Guard {guard}: {cause}.")
        for guard, found in causes.items()
        if getattr(guards, guard) != "off"
        for cause in found
    ]


def check(facts: Facts, recent: Sequence[Facts], guards: GuardSettings, force: bool) -> list[str]:
    """Return the warnings, unless a guard stops the run."""
    found = findings(facts, recent, guards)
    if (stops := [finding.message for finding in found if finding.stops]) and not force:
        advice = "Nothing was published. If the data is right, run once with --force."
        raise InputError(" ".join([*stops, advice]))
    return [finding.message for finding in found]


def _ages_by_half(facts: Mapping[str, float]) -> Iterator[Facts]:
    for half in _HALVES:
        if ages := {name: facts[f"age.{name}"] for name in half if f"age.{name}" in facts}:
            yield ages


def _stale(facts: Facts, days: int) -> Iterator[str]:
    for ages in _ages_by_half(facts):
        if (age := min(ages.values())) > days:
            yield f"the newest row in {' or '.join(ages)} is {age:.0f} days old"


def _dead(facts: Facts, guards: GuardSettings) -> Iterator[str]:
    """Monthly totals, an off-season and a handful of tanks all have long pauses of their own."""
    for ages in _ages_by_half(facts) if guards.stale != "off" else ():
        usual = {name: facts.get(f"pause.{name}", 0) for name in ages}
        if all(ages[n] > max(usual[n] + guards.dead_days, guards.stale_days) for n in ages):
            yield (
                f"no row has come to {' or '.join(ages)} for {min(ages.values()):.0f} days, so the "
                "source has stopped or the date planned is wrong"
            )


def _shrunk(facts: Facts, last: Mapping[str, float], share: float) -> Iterator[str]:
    for name in INPUTS:
        before, now = last.get(f"rows.{name}", 0), facts.get(f"rows.{name}", 0)
        if name not in _WORKING_LISTS and before >= FEWEST_ROWS and now <= (1 - share) * before:
            yield f"table {name} has shrunk from {before:,.0f} rows to {now:,.0f} since last time"


def _set_aside(facts: Facts, share: float) -> Iterator[str]:
    for name in INPUTS:
        rows, faulty = facts.get(f"rows.{name}", 0), facts.get(f"faulty.{name}", 0)
        if rows >= FEWEST_ROWS and faulty >= share * rows:
            yield (
                f"{faulty:,.0f} of the {rows:,.0f} rows in {name} were set aside "
                "(`planning check` says why)"
            )


def _spend(facts: Facts, recent: Sequence[Facts], factor: float) -> Iterator[str]:
    spend, usual = (
        facts.get("spend", 0),
        max((night.get("spend", 0) for night in recent), default=0),
    )
    if usual > 0 and spend > factor * usual:
        yield f"the orders are worth {spend:,.0f}, against at most {usual:,.0f} on recent nights"
