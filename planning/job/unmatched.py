"""The ids that one table uses and another lacks, for `planning check`."""

from collections.abc import Iterator
from functools import cache

import pandas as pd

from planning.job.snapshot import Snapshot
from planning.sources.files.ids import MASTERS, loosely
from planning.tables import INPUTS
from planning.tables.frames import among
from planning.text.phrases import counted

EXAMPLES = 5


def unmatched_ids(snapshot: Snapshot) -> Iterator[str]:
    """A sentence for each pair of extracted tables whose ids do not match."""
    present = snapshot.noted("input/rows")

    @cache
    def ids(table: str, column: str) -> pd.Series:
        if table not in present:
            return pd.Series(dtype="str")
        return snapshot.read(f"input/{table}", [column])[column].dropna().drop_duplicates()

    stand_ins = {"supplier_id": "item_suppliers", "location_id": "stock"}
    masters = MASTERS | {c: table for c, table in stand_ins.items() if ids(MASTERS[c], c).empty}
    links = [(t, c, m) for c, m in masters.items() for t in present if c in INPUTS[t].names]
    for table, column, master in [*links, ("receipts", "order_id", "purchase_orders")]:
        used, known = ids(table, column), ids(master, column)
        if len(known) and len(unknown := used[~among(used, known)].sort_values()):
            yield (
                f"{table}.{column}: {len(unknown):,} of {counted(len(used), 'value')} not in "
                f"{master}: {_examples(unknown, known)}."
            )


def _examples(unknown: pd.Series, known: pd.Series) -> str:
    shown = unknown[:EXAMPLES]
    like = loosely(shown).map(dict(zip(loosely(known), known, strict=True)))
    names = (f"{a} (is it {b}?)" if pd.notna(b) else a for a, b in zip(shown, like, strict=True))
    return ", ".join(names) + " and more" * (len(unknown) > EXAMPLES)
