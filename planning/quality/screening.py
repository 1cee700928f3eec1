"""Clear rows by comparing whole columns, so that Great Expectations sees only the doubtful ones."""

import operator

import numpy as np
import pandas as pd

from planning.quality.suites import Rule
from planning.tables import Kind, Table

_RANGE = "expect_column_values_to_be_between"
_PAIR = "expect_column_pair_values_a_to_be_greater_than_b"
_SWITCHES = {_RANGE: {"strict_min", "strict_max"}, _PAIR: {"or_equal"}}


def can_screen(table: Table, rule: Rule) -> bool:
    """Whether the rule is a plain comparison within each row, with no option such as `mostly`."""
    kinds = {table[name].kind for name in rule.columns}
    given = {
        key: value
        for key, value in rule.kwargs.items()
        if not (key in _SWITCHES.get(rule.type, ()) and isinstance(value, bool))
    }
    if rule.type == _RANGE and kinds == {Kind.NUMBER} and given.pop("column", None):
        return (
            bool(given)
            and given.keys() <= {"min_value", "max_value"}
            and all(type(bound) in (int, float) for bound in given.values())
            and given.get("min_value", -np.inf) <= given.get("max_value", np.inf)
        )
    return (
        rule.type == _PAIR
        and kinds in ({Kind.NUMBER}, {Kind.DATE}, {Kind.MOMENT})
        and given.keys() == {"column_A", "column_B", "ignore_row_if"}
        and given["ignore_row_if"] == "either_value_is_missing"
    )


def doubtful(rule: Rule, frame: pd.DataFrame) -> np.ndarray:
    """Which rows may fail a rule that `can_screen`. An empty cell fails none."""
    given, first = rule.kwargs, frame[rule.columns[0]]
    if rule.type == _PAIR:
        fails = operator.lt if given.get("or_equal") else operator.le
        return fails(first, frame[given["column_B"]]).to_numpy()
    below = operator.le if given.get("strict_min") else operator.lt
    above = operator.ge if given.get("strict_max") else operator.gt
    least, most = given.get("min_value", -np.inf), given.get("max_value", np.inf)
    return below(first.to_numpy(), least) | above(first.to_numpy(), most)


def screen(frame: pd.DataFrame, rules: list[Rule]) -> tuple[np.ndarray, list[Rule]]:
    """The positions of the rows that may fail any of these rules, and the rules in doubt."""
    masks = [doubtful(rule, frame) for rule in rules]
    rows = np.flatnonzero(np.any(masks, axis=0))
    return rows, [rule for rule, mask in zip(rules, masks, strict=True) if mask.any()]
