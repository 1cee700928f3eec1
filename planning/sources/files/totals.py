"""The total and subtotal rows of a report, which are no data."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np
import pandas as pd

from planning.tables import Kind, Table

_TOTAL = r"(?:totals?|totaal|totale|summe|gesamt)"
_SURE = (
    rf"(?:(?:grand|report|overall|sub|sous)[ -]?{_TOTAL}|gesamtsumme|zwischensumme)\b.*"
    rf"|{_TOTAL}(?: ?:.*| (?:for|général|general) ?.*| ?\(\d+.*)"
)
_ROWS_AT_A_GLANCE = 256
_LABEL = re.compile(
    rf"(?P<sure>{_SURE})|(?P<bare>{_TOTAL})|{_TOTAL} (?P<a>.+)|(?P<b>.+) {_TOTAL}:?"
)
_SUBJECTS = ("item_id", "site_id", "supplier_id")


class Totals:
    """Leaves them out, and keeps their labels. An item or a supplier may be called Total too."""

    def __init__(self, table: Table, positions: dict[str, int]) -> None:
        self.labels: list[str] = []
        self._table = table
        self._subjects = {positions[name]: name for name in _SUBJECTS if name in positions}
        self._date = positions.get(table.dated_by or "")

    def rows_without(self, rows: Iterator[list[str]]) -> Iterator[list[str]]:
        """A total starts with its label, and has no other subject and no date."""
        before: list[str] = []
        for chunk in iter(lambda: list(islice(rows, _ROWS_AT_A_GLANCE)), []):
            if not _may_hold_a_label(chain.from_iterable(chunk)):
                before = chunk[-1]
                yield from chunk
                continue
            for row in chunk:
                if _may_hold_a_label(row) and self._is_total(row, before):
                    self.labels.append(next(cell for cell in row if cell.strip()))
                else:
                    before = row
                    yield row

    def frame_without(self, frame: pd.DataFrame) -> pd.DataFrame:
        """A bare `Total` among undated items has no other text, and a sum or no number at all."""
        subject = next((name for name in _SUBJECTS[:2] if name in frame), None)
        if subject is None or self._table.name not in ("items", "stock", "sites"):
            return frame
        labelled = frame[subject].str.fullmatch(f"(?i){_TOTAL}").to_numpy(bool)
        if not labelled.any():
            return frame
        kinds = {column.name: column.kind for column in self._table.columns if column.name in frame}
        texts = frame[[name for name in kinds if kinds[name] is Kind.TEXT and name != subject]]
        numbers = frame[[name for name in kinds if kinds[name] is Kind.NUMBER]]
        values = numbers.apply(pd.to_numeric, errors="coerce").to_numpy(float)
        is_sum = np.isclose(values, np.nansum(values[~labelled], axis=0), rtol=0.01).any(axis=1)
        is_sum |= np.isnan(values).all(axis=1) | (labelled.sum() > 1)
        is_total = labelled & is_sum & texts.isna().all(axis=1).to_numpy()
        self.labels += frame[subject][is_total].tolist()
        return frame[~is_total].reset_index(drop=True)

    def stock_without_sums(self, frame: pd.DataFrame) -> pd.DataFrame:
        """In grouped stock, a row with no bin or lot that equals the sum of those with one."""
        parts = [name for name in ("bin", "lot", "batch", "serial", "location_id") if name in frame]
        blank = frame[parts].isna().all(axis=1)
        if "location_id" in parts and len(parts) > 1:  # It may have been filled down.
            blank |= frame[parts[:-1]].isna().all(axis=1)
        on_hand = pd.to_numeric(frame["on_hand"], errors="coerce")
        counted = on_hand.mask(blank)
        of_item = counted.groupby(frame["item_id"]).transform("sum", min_count=1)
        of_run = counted.groupby(blank.shift(fill_value=False).cumsum()).transform(
            "sum", min_count=1
        )
        sums = (of_item, of_run, counted.sum(min_count=1))
        is_sum = blank & np.any([np.isclose(on_hand, each) for each in sums], axis=0)
        self.labels += [f"the subtotal under {item}" for item in frame["item_id"][is_sum]]
        return frame[~is_sum].reset_index(drop=True)

    def _is_total(self, row: list[str], before: list[str]) -> bool:
        filled = [at for at, cell in enumerate(row) if cell.strip()]
        label = _LABEL.fullmatch(row[filled[0]].strip(" *").lower())
        if not label or {*self._subjects, self._date}.intersection(filled[1:]):
            return False
        subject = self._subjects.get(filled[0])
        if label["sure"] or subject is None:
            return True
        if (of := label["a"] or label["b"]) and of in (cell.strip().lower() for cell in before):
            return True
        if self._date is None:  # as in demand with a column per period
            return self._table.name == "demand" and bool(label["bare"])
        return self._table.name != "stock" and subject != "supplier_id"


def _may_hold_a_label(cells: Iterable[str]) -> bool:
    text = "".join(cells).lower()
    return "tota" in text or "summe" in text or "gesamt" in text
