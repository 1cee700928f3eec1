"""Decide one format for each column of a file, or stop where its cells leave a doubt."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import permutations

import pandas as pd

from planning.errors import InputError
from planning.settings.inputs import InputSettings
from planning.sources.account import Account
from planning.sources.files import dates, numbers, words
from planning.tables import Column, Kind
from planning.tables.limits import MAX_ID_LENGTH

OUTNUMBER = 10
"""Cells that fit only another format count as slips while outnumbered this many times."""

_NOTATIONS = {Kind.NUMBER: numbers, Kind.DATE: dates, Kind.MOMENT: dates}

Proof = Callable[[], list["FileFormats"]]
"""Gives what every file of the source shows of its formats."""


class Evidence:
    """What the cells of one column say about its format."""

    def __init__(self, column: Column) -> None:
        self.column = column
        self.notation = _NOTATIONS[column.kind]
        self.fits = Counter(dict.fromkeys(self.notation.FORMATS, 0))
        self.only: Counter[tuple[str, str]] = Counter()
        """Cells that the first format reads and the second does not."""
        self.disputed: Counter[tuple[str, str]] = Counter()
        """Cells that both read, but differently."""
        self.examples: dict[tuple[str, str], tuple[str, str, str]] = {}
        """A disputed cell, and its two readings."""

    def add(self, cells: pd.Series) -> None:
        counted = cells.value_counts(sort=False)
        distinct, counts = words.half_width(pd.Series(counted.index)), counted.to_numpy()
        readings = {form: self.notation.read(distinct, form, self.column) for form in self.fits}
        for form, values in readings.items():
            self.fits[form] += counts[values.notna()].sum()
        for pair in permutations(readings, 2):
            one, other = (readings[form] for form in pair)
            self.only[pair] += counts[one.notna() & other.isna()].sum()
            if (differ := one.notna() & other.notna() & (one != other)).any():
                self.disputed[pair] += counts[differ].sum()
                at = differ.idxmax()
                self.examples.setdefault(pair, (distinct[at], one[at], other[at]))

    @property
    def best(self) -> str:
        return self.fits.most_common(1)[0][0]

    def rivals(self) -> list[str]:
        """The formats that read some cell differently from the best, and are not ruled out."""
        best = self.best
        return [
            form
            for form in self.fits
            if self.disputed[best, form] and not self.rules_out(best, form)
        ]

    def rules_out(self, form: str, other: str) -> bool:
        return self.only[form, other] >= max(1, OUTNUMBER * self.only[other, form])

    def allows(self, form: str) -> bool:
        """Whether `form` reads most of the cells on which it and the best one differ."""
        best = self.best
        return self.only[form, best] + self.disputed[form, best] >= self.only[best, form]


class FileFormats:
    """Surveys a file's batches, and then converts them. `headers` are the file's own names."""

    def __init__(
        self, name: str, headers: dict[Column, str], comma_separated: bool, settings: InputSettings
    ) -> None:
        self._name = name
        self._headers = headers
        self._comma_separated = comma_separated
        self._settings = settings
        self._evidence = [Evidence(column) for column in headers if column.kind in _NOTATIONS]

    def survey(self, frame: pd.DataFrame) -> None:
        for evidence in self._evidence:
            evidence.add(frame[evidence.column.name])

    def decide(self, others: Proof, account: Account) -> Callable[[pd.DataFrame], pd.DataFrame]:
        formats = {each.column: self._format(each, others, account) for each in self._evidence}
        return partial(_convert, formats={column: formats.get(column) for column in self._headers})

    def _format(self, evidence: Evidence, others: Proof, account: Account) -> str:
        """By the setting, the column's cells, the file's other columns, custom, or other files."""
        best, notation = evidence.best, evidence.notation
        if (chosen := getattr(self._settings, notation.SETTING)) and evidence.allows(chosen):
            return chosen
        if not (rivals := evidence.rivals()):
            return best
        cell, reading, other_reading = evidence.examples[best, rivals[0]]
        if not any(evidence.only[form, best] for form in rivals):
            custom = notation.customary(cell, self._comma_separated)
            shown = self._proven(evidence, [best, *rivals])
            hint = shown.pop() if len(shown) == 1 else custom
            if hint and hint in (best, *rivals):
                return hint
            files = {
                form: file._name
                for file in others()
                for form in file._proven(evidence, [best, *rivals])
            }
            if len(files) == 1:
                ((form, name),) = files.items()
                account.note(
                    f"{self._name}, column {self._headers[evidence.column]!r}: {cell!r} is read "
                    f'with {notation.SETTING} = "{form}", as {name} is written. '
                    f"input.{notation.SETTING} decides."
                )
                return form
        raise InputError(
            f"{self._name}, column {self._headers[evidence.column]!r}: {cell!r} could be "
            f"{reading} or {other_reading}, and the other cells do not settle it. Under [input] "
            f'in the settings, write {notation.SETTING} = "{best}" for the first or '
            f'{notation.SETTING} = "{rivals[0]}" for the second.'
        )

    def _proven(self, evidence: Evidence, formats: list[str]) -> set[str]:
        """Those of `formats` that some column of this file, of the same notation, proves."""
        return {
            form
            for sibling in self._evidence
            if sibling.notation is evidence.notation
            for form in formats
            if all(sibling.rules_out(form, other) for other in formats if other != form)
        }


def _convert(frame: pd.DataFrame, formats: dict[Column, str | None]) -> pd.DataFrame:
    for column, form in formats.items():
        codes, distinct = frame[column.name].factorize()
        cells = words.read(pd.Series(distinct), column)
        if form:
            cells = _NOTATIONS[column.kind].read(cells.fillna(""), form, column).fillna(cells)
        if cells.dtype == "str" and cells.str.len().max() > MAX_ID_LENGTH:
            # Arrow would reserve the mean length of the distinct cells for every row.
            frame[column.name] = pd.array(cells.to_numpy()[codes], "str")
        else:
            frame[column.name] = cells.array.take(codes)
    return frame
