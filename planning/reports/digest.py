"""What every report shows: the current plan's lists, with names joined in, and their totals."""

import json
from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np
import pandas as pd

from planning.reports.capital import Capital
from planning.reports.data_quality import DataQuality
from planning.reports.routes import RouteBook
from planning.scorecard.alerts import PROMISE_MISSED, standing
from planning.tables.frames import among
from planning.warehouse import PublishedPlan

WEEK = pd.Timedelta(days=7)
_ABOUT_SUPPLIERS = ("below_minimum", "lead_time_differs")
"""With no location, alerts of these kinds name a supplier."""


def review_first(lines: pd.DataFrame) -> pd.DataFrame:
    """The lines with those to review on top, and otherwise in their order."""
    return lines.sort_values("review", key=pd.isna, kind="stable", ignore_index=True)


def currency_of(plan: PublishedPlan) -> str:
    """The setting `currency` of the run that made the plan; blank if it had none."""
    return json.loads(plan.run["settings"]).get("currency") or ""


@dataclass(frozen=True)
class Digest:
    """`purchases`, `transfers` and `visits` hold the most urgent first, after any to review.

    `standing` is the `scorecard`'s latest weeks, measure by measure.
    """

    as_of: date
    currency: str
    warnings: list[str]
    stocks: int
    purchases: pd.DataFrame
    transfers: pd.DataFrame
    visits: pd.DataFrame
    alerts: pd.DataFrame
    scorecard: pd.DataFrame
    standing: pd.DataFrame
    route_book: RouteBook
    capital: Capital
    quality: DataQuality

    @classmethod
    def of(cls, plan: PublishedPlan) -> Self:
        purchases = plan.view("orders_by_supplier").drop(columns="as_of")
        purchases["supplier_name"] = purchases["supplier_name"].astype("str")
        items = plan.table("item_details", columns=("item_id", "description"))
        suppliers, sites = plan.table("supplier_details"), plan.table("site_details")
        transfers = plan.table("transfer_recommendations").merge(items, how="left", on="item_id")
        visits = plan.table("visit_recommendations").merge(sites, how="left", on="site_id")
        scorecard = plan.table("scorecard")
        return cls(
            plan.as_of,
            currency_of(plan),
            (plan.run["warnings"] or "").splitlines(),
            plan.count("reorder_points"),
            review_first(purchases.sort_values("priority")),
            review_first(transfers.sort_values("priority")),
            visits.sort_values(["visit_on", "priority"], ignore_index=True),
            _addressed(plan.table("alerts"), items, suppliers, sites),
            scorecard,
            standing(scorecard, plan.as_of),
            RouteBook.of(plan, visits),
            Capital.of(plan, items, suppliers),
            DataQuality.of(plan),
        )

    @property
    def orders(self) -> pd.DataFrame:
        return self.purchases[self.purchases["action"] == "order"]

    @property
    def orders_today(self) -> pd.DataFrame:
        return self.orders[self.orders["order_on"] <= pd.Timestamp(self.as_of)]

    @property
    def orders_later(self) -> pd.DataFrame:
        """Those whose supplier takes no orders today."""
        return self.orders[self.orders["order_on"] > pd.Timestamp(self.as_of)]

    @property
    def expedites(self) -> pd.DataFrame:
        return self.purchases[self.purchases["action"] == "expedite"]

    @property
    def arriving(self) -> pd.DataFrame:
        """The transfers, as lines of the location that they go to."""
        return self.transfers.assign(location_id=self.transfers["to_location_id"])

    @property
    def to_review(self) -> pd.DataFrame:
        """Purchases, and then transfers."""
        lines = pd.concat([self.purchases, self.arriving], ignore_index=True)
        return lines[lines["review"].notna()]

    @property
    def has_trucks(self) -> bool:
        return bool(self.visits["route_status"].notna().any())

    @property
    def visits_this_week(self) -> pd.DataFrame:
        return self.visits[self.visits["visit_on"] < pd.Timestamp(self.as_of) + WEEK]

    def by_supplier(self) -> pd.DataFrame:
        """A row per order to place: by day, then those to review, then the most urgent."""
        orders = self.orders.groupby(["supplier_id", "order_on"], sort=False)
        totals = orders.agg(
            supplier_name=("supplier_name", "first"),
            lines=("item_id", "size"),
            priced=("value", "count"),
            to_review=("review", "count"),
        )
        totals = totals.assign(value=orders["value"].sum(min_count=1)).reset_index()
        return totals.sort_values("order_on", kind="stable", ignore_index=True)


def _addressed(
    alerts: pd.DataFrame, items: pd.DataFrame, suppliers: pd.DataFrame, sites: pd.DataFrame
) -> pd.DataFrame:
    """The alerts with their subject's `name`, and the `job` of whoever should read them."""
    subject, is_placed = alerts["subject_id"], alerts["location_id"].notna()
    is_supplier = ~is_placed & alerts["kind"].isin(_ABOUT_SUPPLIERS)
    is_site = ~is_placed & ~is_supplier & among(subject, sites["site_id"])
    is_item = ~is_supplier & ~is_site & among(subject, items["item_id"])
    name = subject.map(items.set_index("item_id")["description"]).where(is_item)
    name = name.mask(is_supplier, subject.map(suppliers.set_index("supplier_id")["name"]))
    name = name.mask(is_site, subject.map(sites.set_index("site_id")["name"]))
    job = np.select(
        [is_item | is_supplier, is_site, alerts["kind"] == PROMISE_MISSED],
        ["buying", "dispatch", "management"],
        "data",
    )
    return alerts.assign(name=name.astype("str"), job=job)
