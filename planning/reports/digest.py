"""What every report shows: the current plan's lists, with names joined in, and their totals."""

from dataclasses import dataclass
from datetime import date
from typing import Self

import pandas as pd

from planning.reports.capital import Capital
from planning.reports.routes import RouteBook
from planning.warehouse import PublishedPlan

WEEK = pd.Timedelta(days=7)


def review_first(lines: pd.DataFrame) -> pd.DataFrame:
    """The purchase lines with those to review on top, and otherwise in their order."""
    return lines.sort_values("review", key=pd.isna, kind="stable", ignore_index=True)


@dataclass(frozen=True)
class Digest:
    """`purchases` and `visits` hold the most urgent first, after any lines to review."""

    as_of: date
    purchases: pd.DataFrame
    visits: pd.DataFrame
    alerts: pd.DataFrame
    route_book: RouteBook
    capital: Capital

    @classmethod
    def of(cls, plan: PublishedPlan) -> Self:
        purchases = plan.view("orders_by_supplier").drop(columns="as_of")
        purchases["supplier_name"] = purchases["supplier_name"].astype("str")
        sites = plan.table("site_details")
        visits = plan.table("visit_recommendations").merge(sites, how="left", on="site_id")
        return cls(
            plan.as_of,
            review_first(purchases.sort_values("priority")),
            visits.sort_values(["visit_on", "priority"], ignore_index=True),
            plan.table("alerts"),
            RouteBook.of(plan, visits),
            Capital.of(plan),
        )

    @property
    def orders(self) -> pd.DataFrame:
        return self.purchases[self.purchases["action"] == "order"]

    @property
    def expedites(self) -> pd.DataFrame:
        return self.purchases[self.purchases["action"] == "expedite"]

    @property
    def to_review(self) -> pd.DataFrame:
        return self.purchases[self.purchases["review"].notna()]

    @property
    def visits_this_week(self) -> pd.DataFrame:
        return self.visits[self.visits["visit_on"] < pd.Timestamp(self.as_of) + WEEK]

    @property
    def late_visits(self) -> pd.DataFrame:
        """Those that no truck can make in time for their service level."""
        return self.visits[self.visits["due_on"] < self.visits["visit_on"]]

    def by_supplier(self) -> pd.DataFrame:
        """One row per order to place, the one with the most urgent line first."""
        orders = self.orders.groupby("supplier_id", sort=False)
        totals = orders.agg(
            supplier_name=("supplier_name", "first"),
            order_on=("order_on", "min"),
            lines=("item_id", "size"),
        )
        return totals.assign(value=orders["value"].sum(min_count=1)).reset_index()
