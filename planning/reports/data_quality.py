"""What became of the input: how many rows met each rule, and the faulty rows themselves."""

from dataclasses import dataclass
from typing import Self

import pandas as pd

from planning.quality.guards import ROUTINE_RULES
from planning.warehouse import PublishedPlan


@dataclass(frozen=True)
class DataQuality:
    """`set_aside` leaves out what is ordinary business, such as cancelled lines."""

    rules: pd.DataFrame
    set_aside: pd.DataFrame

    @classmethod
    def of(cls, plan: PublishedPlan) -> Self:
        rules = plan.issues_by_rule()
        is_faulty = (rules["action"] == "set_aside") & ~rules["rule"].isin(ROUTINE_RULES)
        rules = rules.assign(is_faulty=is_faulty).sort_values(
            ["is_faulty", "rows"], ascending=False, kind="stable", ignore_index=True
        )
        return cls(rules, plan.rows_set_aside(but=ROUTINE_RULES))
