"""What `planning check` prints."""

from collections.abc import Iterator

from rich import box
from rich.table import Column, Table
from rich.text import Text

from planning.job.checkup import Checkup
from planning.reports.terminal import printable
from planning.sources.account import Account
from planning.sources.mapping import bare
from planning.tables import INPUTS
from planning.text.phrases import counted

MOST_UNREAD = 20


def understanding(account: Account) -> Iterator[object]:
    """How each file and column was understood, what was assumed, and which ids do not match."""
    if account.readings:
        headings = (
            Column(name, overflow="fold") for name in ("From", "Table", "Columns", "Unread")
        )
        table = Table(*headings, box=box.SIMPLE_HEAD)
        for reading in account.readings:
            columns = (
                name if bare(header) == bare(name) else f"{name} = {header!r}"
                for name, header in reading.columns.items()
            )
            unread = ", ".join(reading.unread[:MOST_UNREAD])
            unread += " and more" * (len(reading.unread) > MOST_UNREAD)
            cells = reading.origin, reading.table, ", ".join(columns), unread
            table.add_row(*(Text(printable(cell)) for cell in cells))
        yield table
    for heading, lines in ("To confirm", account.notes), ("Unmatched ids", account.unmatched):
        if lines:
            yield "\n".join([f"{heading}:", *(f"- {printable(line)}" for line in lines), ""])


def findings(checkup: Checkup) -> Iterator[object]:
    """What was read, what is wrong with it, and whether it can be planned."""
    yield "Read: " + ", ".join(f"{name} {rows:,}" for name, rows in checkup.rows.items()) + "."
    if absent := [name for name in INPUTS if name not in checkup.rows]:
        yield f"Not in the source: {', '.join(absent)}."

    issues = checkup.issues
    faults, routine = issues[~issues["routine"]], issues[issues["routine"]]
    if len(routine):
        rules = (f"{r.rows:,} {r.rule} in {r.table_name}" for r in routine.itertuples())
        yield f"Ordinary business, taken into account: {', '.join(rules)}."
    if len(faults):
        rows, example = Column("Rows", justify="right"), Column("For example", overflow="fold")
        table = Table("Table", "Rule", rows, "Action", example, box=box.SIMPLE_HEAD)
        for r in faults.itertuples():
            cells = r.table_name, r.rule, f"{r.rows:,}", r.action.replace("_", " "), r.example
            table.add_row(*(Text(printable(cell)) for cell in cells))
        yield table
    yield from map(printable, checkup.advice)
    if len(faults):
        yield f"{counted(faults['rows'].sum(), 'row')} to mend. A run lists them in data_issues."
    else:
        yield "No faulty rows."
