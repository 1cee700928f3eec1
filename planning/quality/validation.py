"""Apply each table's declaration and suite: warn, clear a cell, set a row aside, or stop."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date
from functools import partial, reduce

import numpy as np
import pandas as pd

from planning.errors import InputError
from planning.quality.expectations import Breach, breaches
from planning.quality.log import IssueLog, row_keys, shown
from planning.quality.screening import can_screen, screen
from planning.quality.signs import sales_positive
from planning.quality.suites import Rule, columns_checked, load_suite
from planning.settings import Settings
from planning.sources.typed import FAULT
from planning.tables import INPUTS, Kind, Table
from planning.tables.frames import Frames, conform
from planning.tables.inputs import NEEDED_FOR_PURCHASING
from planning.tables.limits import MAX_HISTORY_YEARS

# To drop one of these rows for a bad optional cell would leave an item or a tank unplanned.
_WORTH_KEEPING = ("items", "suppliers", "sites", "locations", "vehicles")
_NEVER_EMPTY = {
    "demand": ": it has no line known before {}",
    "stock": " before {}: the source has no stock history for that date",
    "items": "",
    "sites": "",
}


def validate(tables: Frames, as_of: date, settings: Settings, log: IssueLog) -> Frames:
    """All input tables, absent ones empty, with only the rows that are fit to use."""
    check_present({name: len(frame) for name, frame in tables.items()}, as_of)
    check_absent(INPUTS.keys() - tables.keys(), settings, log)
    valid = {name: conform(table) for name, table in INPUTS.items()}
    for name, table in INPUTS.items():
        if name in tables:
            (valid[name],) = valid_batches(
                table, partial(iter, [tables[name]]), as_of, settings, log
            )
    return valid


def valid_batches(
    table: Table,
    batches: Callable[[], Iterable[pd.DataFrame]],
    as_of: date,
    settings: Settings,
    log: IssueLog,
) -> Iterator[pd.DataFrame]:
    """The rows of each typed batch that are fit to use.

    A suite of plain comparisons is run on each batch's doubtful rows. Any other must first see
    the whole table, though only the columns that it names, and then `batches` is read twice.
    """

    def signed() -> Iterable[pd.DataFrame]:
        if table.name == "demand":
            return sales_positive(batches(), settings.input.demand_sign)
        return batches()

    rules = load_suite(table, settings.expectations, settings.timezone)
    columns, found = columns_checked(table, rules), []
    if not (by_row := all(can_screen(table, rule) for rule in rules)):
        checked = (readable(table, batch, as_of, IssueLog())[columns] for batch in signed())
        found = find_breaches(table, pd.concat(checked, ignore_index=True), rules, log)
    rows = seen = kept = 0
    for typed in signed():
        batch = readable(table, typed, as_of, log)
        if by_row:
            found = screened_breaches(table, batch[columns], rules, offset=seen)
        valid = enforce(table, batch, found, log, offset=seen)
        rows, seen, kept = rows + len(typed), seen + len(batch), kept + len(valid)
        yield valid
    check_usable(table, rows, kept, log)


def check_present(rows: Mapping[str, int], as_of: date) -> None:
    """Refuse a source that lacks what one of its halves needs. `rows` omits absent tables."""
    tanks = any(rows.get(name) for name in ("sites", "visits", "readings"))
    purchasing = any(rows.get(name) for name in ("item_suppliers", "demand", "stock"))
    needed = [*NEEDED_FOR_PURCHASING * (purchasing or not tanks), *["sites"] * tanks]
    if missing := [name for name in needed if name not in rows]:
        which = f"Tables {', '.join(missing)} are" if missing[1:] else f"Table {missing[0]} is"
        raise InputError(
            f"{which} missing. Purchasing needs {', '.join(NEEDED_FOR_PURCHASING)}; "
            "tanks need sites."
        )
    for name in _NEVER_EMPTY:
        if name in needed and not rows[name]:
            raise InputError(f"Table {name} is empty{_NEVER_EMPTY[name].format(as_of)}.")


def check_absent(names: Iterable[str], settings: Settings, log: IssueLog) -> None:
    """Apply the user's suites to tables that the source lacks. No `stop` rule passes unchecked."""
    for table in (INPUTS[name] for name in sorted(names) if settings.expectations):
        rules = load_suite(table, settings.expectations, settings.timezone)
        if stop := next((rule for rule in rules if rule.action == "stop"), None):
            raise InputError(
                f"Table {table.name} is missing, so it cannot pass rule {stop.name}, which stops "
                f"the run. Supply the table, even with no rows, or change the rule."
            )
        find_breaches(table, conform(table), [rule for rule in rules if not rule.columns], log)


def check_usable(table: Table, rows: int, valid_rows: int, log: IssueLog) -> None:
    """Refuse a needed table of which validation left nothing."""
    if rows and not valid_rows and table.name in _NEVER_EMPTY:
        issues = log.frame().query("table_name == @table.name and action == 'set_aside'")
        first = issues.sort_values("row_key").iloc[0]
        raise InputError(
            f"Table {table.name} has no usable row among its {rows:,}. "
            f"For example, row {first.row_key}: {first.message}"
        )


def readable(table: Table, frame: pd.DataFrame, as_of: date, log: IssueLog) -> pd.DataFrame:
    """The typed rows that have what the declaration asks for, and a believable date."""
    fault = frame[FAULT.name]
    unusable = fault.notna()
    if table.name in _WORTH_KEEPING:
        unusable = frame[[c.name for c in table.columns if c.required]].isna().any(axis=1)
        spared = fault.notna() & ~unusable
        log.changed(table.name, frame, spared, "unreadable", fault[spared] + ", and is ignored.")
    frame = log.set_aside(table.name, frame, unusable, "unreadable", fault[unusable] + ".")
    if table.dated_by:
        earliest = pd.Timestamp(as_of) - pd.DateOffset(years=MAX_HISTORY_YEARS)
        if table[table.dated_by].kind is Kind.MOMENT:
            earliest = earliest.tz_localize("UTC")
        message = f"{table.dated_by} is beyond the limit of {MAX_HISTORY_YEARS} years of history."
        frame = log.set_aside(
            table.name, frame, frame[table.dated_by] < earliest, "too_old", message
        )
    return frame[table.names].reset_index(drop=True)


def find_breaches(
    table: Table, frame: pd.DataFrame, rules: list[Rule], log: IssueLog
) -> list[Breach]:
    """Run the rules on the whole table, of which `frame` needs only the columns that they name.

    A breach by the table as a whole is dealt with here. Those by rows are returned.
    """
    found = breaches(table.name, frame, rules)
    for breach in found:
        if breach.rows is None:
            message = f"{breach.rule.message} (found: {breach.observed})."
            if breach.rule.action != "warn":
                raise InputError(f"Table {table.name} fails rule {breach.rule.name}: {message}")
            log.warned_of_table(table.name, breach.rule.name, message)
    return [breach for breach in found if breach.rows is not None]


def screened_breaches(
    table: Table, frame: pd.DataFrame, rules: list[Rule], offset: int = 0
) -> list[Breach]:
    """The breaches of plain comparisons in `frame`, the table's rows from `offset` on."""
    rows, in_doubt = screen(frame, rules)
    found = breaches(table.name, frame.iloc[rows], in_doubt)
    return [Breach(breach.rule, offset + rows[breach.rows]) for breach in found]


def enforce(
    table: Table, frame: pd.DataFrame, found: list[Breach], log: IssueLog, offset: int = 0
) -> pd.DataFrame:
    """Act on the breaches within `frame`, which holds the table's rows from `offset` on."""
    kept, cleared = np.ones(len(frame), dtype=bool), frame.copy(deep=False)
    for breach in found:
        rule = breach.rule
        failed = pd.RangeIndex(offset, offset + len(frame)).isin(breach.rows)
        if not failed.any():
            continue
        message = _with_values(table, rule, frame[failed])
        if rule.action == "stop":
            row, cause = min(zip(row_keys(table, frame[failed]), message, strict=True))
            raise InputError(f"Table {table.name}, row {row}, fails rule {rule.name}: {cause}.")
        failed &= kept
        if rule.action == "set_aside":
            log.set_aside(table.name, frame, failed, rule.name, message + ".")
            kept &= ~failed
        elif rule.action == "clear":
            log.changed(table.name, frame, failed, rule.name, message + ", and is ignored.")
            cleared[rule.columns[0]] = cleared[rule.columns[0]].mask(failed)
        else:
            log.warned(table.name, frame, failed, rule.name, message + ".")
    return cleared if kept.all() else cleared[kept].reset_index(drop=True)


def _with_values(table: Table, rule: Rule, rows: pd.DataFrame) -> pd.Series:
    values = [shown(rows[name], table[name].kind).fillna("empty") for name in rule.columns]
    return f"{rule.message} (" + reduce(lambda a, b: a + ", " + b, values) + ")"
