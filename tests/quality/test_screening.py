"""Screening must find just what Great Expectations finds when it sees every row."""

import numpy as np
import pandas as pd
import pytest

from planning.quality.expectations import breaches
from planning.quality.screening import can_screen
from planning.quality.suites import Rule, load_suite
from planning.quality.validation import screened_breaches
from planning.tables import INPUTS, Kind

RANGE = "expect_column_values_to_be_between"


def around_the_bounds(table, rules, rows=200):
    rng = np.random.default_rng(0)
    bounds = [rule.kwargs.get(key, 0) for rule in rules for key in ("min_value", "max_value")]
    numbers = [np.nan, *(bound + step for bound in bounds for step in (-0.5, 0, 0.5))]
    days = pd.to_datetime([None, "2026-01-01", "2026-01-02"]).as_unit("s")
    names = {name for rule in rules for name in rule.columns}
    values = {name: numbers if table[name].kind is Kind.NUMBER else days for name in sorted(names)}
    return pd.DataFrame({name: rng.choice(some, rows) for name, some in values.items()})


@pytest.mark.parametrize("table", INPUTS.values(), ids=INPUTS)
def test_the_built_in_suites_find_the_same_rows(table):
    rules = load_suite(table, None)
    assert all(can_screen(table, rule) for rule in rules)
    frame = around_the_bounds(table, rules)
    screened, whole = screened_breaches(table, frame, rules), breaches(table.name, frame, rules)
    assert len(whole) == len(rules)
    assert [(b.rule, list(b.rows)) for b in screened] == [(b.rule, list(b.rows)) for b in whole]


@pytest.mark.parametrize(
    "kwargs",
    [
        {"column": "quantity", "min_value": 0, "mostly": 0.9},
        {"column": "quantity", "min_value": 0, "row_condition": 'status=="open"'},
        {"column": "quantity", "min_value": "0"},
        {"column": "quantity", "min_value": 5, "max_value": 1},
        {"column": "quantity", "min_value": 0, "strict_min": "yes"},
        {"column": "quantity"},
        {"column": "date", "min_value": 0},
    ],
)
def test_any_other_rule_is_left_to_great_expectations(kwargs):
    assert not can_screen(INPUTS["demand"], Rule("own", "warn", "", RANGE, kwargs))
