"""Give a source's columns and statuses their declared names."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from difflib import get_close_matches
from functools import lru_cache

import pandas as pd

from planning.errors import InputError
from planning.settings import Settings
from planning.settings.inputs import MAPPED_WORDS
from planning.sources.account import Account
from planning.sources.statuses import SOLD, usual_status
from planning.tables import Table


class MissingColumnError(InputError):
    """A file or a query lacks a column that its table requires."""


def mapped(table: Table, frame: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """The columns of `frame` that `table` declares, under their declared names and statuses."""
    positions = locate_columns(table, list(frame.columns), settings)
    named = frame.iloc[:, list(positions.values())].set_axis(list(positions), axis="columns")
    return with_declared_statuses(table, named, settings, Account())


@lru_cache(maxsize=4096)
def bare(name: str) -> str:
    """A name without its case, spaces and punctuation: `Item ID` and `item_id` are one."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold()) or name.strip()


def expected_headers(table: Table, settings: Settings) -> dict[str, str]:
    """What the source calls each declared column."""
    theirs = settings.input.columns.get(table.name, {})
    return {name: theirs.get(name, name) for name in table.names}


def locate_columns(table: Table, headers: Sequence[object], settings: Settings) -> dict[str, int]:
    """The position among `headers` of each declared column that is there."""
    places: dict[str, list[int]] = {}
    for position, header in enumerate(headers):
        places.setdefault(bare(str(header)), []).append(position)
    positions = {}
    for name, header in expected_headers(table, settings).items():
        match places.get(bare(header)) or places.get(bare(name), []):
            case [position]:
                positions[name] = position
            case [first, second, *_]:
                raise InputError(
                    f"{table.name} has two columns for {name}: "
                    f"{headers[first]!r} and {headers[second]!r}. Rename or remove one."
                )
            case [] if header != name:
                raise InputError(
                    f"{table.name} has no column {header!r}, which the setting "
                    f"input.columns.{table.name}.{name} names. It has {_listed(headers)}."
                )
    return positions


def lacking(table: Table, found: Collection[str]) -> list[str]:
    """The required columns that are not among `found`. A stock list may come without dates."""
    required = (column.name for column in table.columns if column.required)
    return [n for n in required if n not in found and (table.name, n) != ("stock", "date")]


def missing_column(
    table: Table, found: Collection[str], headers: Sequence[object], origin: str
) -> MissingColumnError:
    """The refusal of a file or a query, `origin`, that lacks a required column."""
    missing = lacking(table, found)
    return MissingColumnError(
        f"{table.name} lacks the required column {' and '.join(missing)}: {origin} has "
        f"{_listed(headers)}. If yours has another name, set "
        f"input.columns.{table.name}.{missing[0]} to it."
    )


def warn_of_near_misses(
    unused: Iterable[str], absent: Iterable[str], origin: str, account: Account
) -> None:
    """An optional column with a slip in its name would otherwise go unnoticed."""
    wanted = {bare(name): name for name in absent}
    for name in unused:
        for nearest in get_close_matches(bare(name), wanted, n=1, cutoff=0.85):
            account.note(f"{origin} has {name!r}, which is not read: is it {wanted[nearest]}?")


def with_declared_statuses(
    table: Table, frame: pd.DataFrame, settings: Settings, account: Account
) -> pd.DataFrame:
    """`frame` with the user's words for statuses, and the usual ones, replaced by ours."""
    column, known = MAPPED_WORDS.get(table.name, ("", ()))
    if not known or column not in frame:
        return frame
    own = settings.input.statuses.get(table.name, {})
    meanings = {status_word(word): status for status, words in own.items() for word in words}
    codes, found = pd.factorize(frame[column], use_na_sentinel=False)
    declared = [
        meanings.get(status_word(word))
        or usual_status(table.name, status_word(word))
        or _text(word)
        for word in found
    ]
    unknown = {word for word in declared if status_word(word) not in ("", *known)}
    if unknown and table[column].choices:
        account.note(
            f"{table.name}: rows whose {column} is {_listed(sorted(map(str, unknown)))} are set "
            f"aside. Say in input.statuses.{table.name} which of {', '.join(known)} that means."
        )
    elif not own and (
        doubtful := sorted(str(w) for w in unknown if not SOLD.fullmatch(status_word(w)))
    ):
        account.note(
            f"{table.name}: lines whose {column} is {_listed(doubtful)} count as demand. List any "
            f"that should not in input.statuses.{table.name}, as {' or '.join(known)}."
        )
    return frame.assign(**{column: pd.array(declared, dtype="str").take(codes)})


def status_word(status: object) -> str:
    """A status or a kind as it is compared: as text, in lower case."""
    return (_text(status) or "").strip().casefold()


def _text(status: object) -> str | None:
    """A status code is the same whether it came as `4`, `4.0` or `"4"`."""
    return None if pd.isna(status) else str(status).removesuffix(".0")


def _listed(headers: Sequence[object]) -> str:
    shown = 30
    names = [repr(str(header)[:60]) for header in headers if str(header).strip()]
    return ", ".join(names[:shown]) + (" and more" if names[shown:] else "") or "no columns"
