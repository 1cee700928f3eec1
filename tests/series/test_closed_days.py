import numpy as np
import pandas as pd

from planning.series.closed_days import location_is_closed, supplier_is_closed
from planning.tables import INPUTS
from planning.tables.frames import conform

DAYS = np.arange("2026-08-01", "2026-08-09", dtype="datetime64[D]")


def closures(*spans):
    rows = pd.DataFrame(spans, columns=["supplier_id", "location_id", "starts_on", "ends_on"])
    dates = {edge: DAYS[rows[edge].to_numpy(int)] for edge in ("starts_on", "ends_on")}
    return conform(INPUTS["closures"], rows.assign(**dates))


def drawn(closed):
    return ["".join(".x"[int(day)] for day in row) for row in closed]


TABLE = closures(
    (None, "L", 1, 3), (None, "L", 2, 2), (None, None, 7, 7), ("S", None, 4, 5), ("S", "M", 0, 0)
)


def test_a_location_is_closed_in_its_own_spans_and_in_those_of_everyone():
    assert drawn(location_is_closed(TABLE, [["L"], ["M"]], DAYS)) == [".xxx...x", ".......x"]


def test_a_supplier_may_be_closed_for_one_location_alone():
    closed = supplier_is_closed(TABLE, [["S"], ["S"], ["T"], [None]], [["L"], *[["M"]] * 3], DAYS)
    assert drawn(closed) == ["....xx..", "x...xx..", "........", "........"]


def test_with_no_table_nothing_is_closed():
    assert drawn(location_is_closed(TABLE[:0], [["L"], ["M"]], DAYS)) == ["........"] * 2
