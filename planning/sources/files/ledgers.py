"""Demand out of a ledger of all stock movements."""

import re
from collections.abc import Callable, Iterator

import pandas as pd

from planning.errors import InputError
from planning.settings.inputs import InputSettings
from planning.sources.account import Account
from planning.sources.mapping import status_word
from planning.sources.typed import FAULT

MOST_UNKNOWN = 0.05
"""Rows of unknown kinds are set aside up to this share. More would spoil the forecast."""

_KINDS = (
    ("other", r"purch|vendor|supplier|transfer|adj|\bpo\b"),
    ("returns", r"return|credit (memo|note)|refund|\brma\b"),
    ("demand", r"\bsales?\b|\bsold\b|invoice"),
    ("other", r"recei[pv]|\bcount|stock ?take|reconcil|opening|output|scrap|write.?off|reval"),
    ("other", r"^(bill|grn|in)$"),
    ("demand", r"issue|consum|usage|ship|deliver|dispatch|despatch|^out$"),
)
"""The first that fits a kind of movement says what it is."""
_SETTING = (
    "Under [input.movements] in the settings, list the kinds that are demand, returns and other."
)


def demand_lines(
    batches: Callable[[], Iterator[pd.DataFrame]],
    settings: InputSettings,
    origin: str,
    account: Account,
) -> Iterator[pd.DataFrame]:
    """The batches without their `movement` column; if it makes them a ledger, only the demand."""
    seen = pd.concat(map(_tally, batches())).groupby(level=0).sum()
    kinds = pd.Series({word: _kind(word, settings) for word in seen.index}, dtype="str")
    if not (kinds == "demand").any():
        if len(seen) > 1 and seen["negative"].sum() > seen["rows"].sum() / 2:
            raise InputError(
                f"{origin} looks like a ledger in which demand is negative, with the kinds "
                f"{_named(seen.index)}. {_SETTING}"
            )
        yield from (frame.drop(columns="movement") for frame in batches())
        return

    if not settings.movements and not (kinds == "other").any():
        kinds = kinds.fillna("demand")  # Kinds of sale, such as cash and on account.
    unknown, sales = seen[kinds.isna()], seen[kinds == "demand"].sum()
    if len(unknown):
        doubt = f"{origin} has movements of unknown kinds: {_named(unknown.index)}."
        if unknown["rows"].sum() > MOST_UNKNOWN * sales["rows"]:
            raise InputError(f"{doubt} {_SETTING}")
        account.note(f"{doubt} They are set aside. {_SETTING}")
    is_negative = sales["negative"] > sales["rows"] / 2
    returns = seen[kinds == "returns"].sum()
    if not settings.movements and not is_negative and returns["negative"] < returns["rows"]:
        account.note(
            f"{origin}: {_named(kinds.index[kinds == 'returns'])} are returns, whatever their "
            "sign. input.movements decides."
        )
    if not settings.movements and (is_negative or (kinds == "other").any()):
        account.note(
            f"{origin} is a ledger. Demand is {_named(kinds.index[kinds == 'demand'])}"
            f"{', which is negative there' * bool(is_negative)}; left out is "
            f"{_named(kinds.index[kinds == 'other']) or 'nothing'}. input.movements decides."
        )
    for frame in batches():
        yield _demand_of(frame, kinds, bool(is_negative), settings.demand_sign == "negative")


def _tally(frame: pd.DataFrame) -> pd.DataFrame:
    negative = frame["quantity"].astype("str").str.startswith("-")
    return negative.groupby(_words(frame)).agg(rows="size", negative="sum")


def _words(frame: pd.DataFrame) -> pd.Series:
    codes, found = frame["movement"].factorize(use_na_sentinel=False)
    return pd.Series(pd.array([*map(status_word, found)], "str").take(codes), frame.index)


def _kind(word: str, settings: InputSettings) -> str | None:
    named = (kind for kind, words in settings.movements.items() if word in map(status_word, words))
    usual = (kind for kind, pattern in _KINDS if re.search(pattern, word.replace("_", " ")))
    return next(named, None) or next(usual, None)


def _demand_of(
    frame: pd.DataFrame, kinds: pd.Series, is_negative: bool, negate: bool
) -> pd.DataFrame:
    """Sales come out with the sign that the settings expect, and returns with the other."""
    word = _words(frame)
    kind, cells = word.map(kinds), frame["quantity"].astype("str")
    size = cells.str.replace(r"^[+-]", "", regex=True)
    is_minus = ((cells.str.startswith("-") != is_negative) | (kind == "returns")) != negate
    is_number = size.str.match(r"[0-9.]")
    fault = frame.get(FAULT.name, pd.Series(None, frame.index, "str"))
    lines = frame.drop(columns="movement").assign(
        quantity=size.mask(is_minus, "-" + size).where(is_number, cells),
        fault=fault.mask(kind.isna(), 'its kind of movement, "' + word + '", is unknown'),
    )
    return lines[kind != "other"].reset_index(drop=True)


def _named(words: pd.Index) -> str:
    return ", ".join(repr(word[:40]) for word in words[:10]) + " and more" * (len(words) > 10)
