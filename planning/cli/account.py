"""What `planning check` prints."""

from collections.abc import Iterator

from rich import box
from rich.table import Column, Table
from rich.text import Text

from planning.job.checkup import Checkup
from planning.reports.terminal import printable
from planning.tables import INPUTS
from planning.text.phrases import counted


def account(checkup: Checkup) -> Iterator[object]:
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
