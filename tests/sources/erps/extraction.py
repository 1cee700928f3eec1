"""What the ready query sets give, in the terms in which an ERP shows its own figures."""

import pandas as pd

import planning
from planning.job.ingestion import from_source
from planning.settings import Settings
from planning.settings.bundle import bundled
from planning.sources.known import known_on

MONTREAL = "America/Montreal"
PLACE = ["item_id", "location_id"]


def extracted(url, erp, as_of, timezone=MONTREAL):
    settings = Settings(source=url, queries=bundled("sql") / erp, timezone=timezone)
    tables = {table.name: pd.concat(batches) for table, batches in from_source(settings, as_of)}
    assert not any(frame["fault"].count() for frame in tables.values())
    return known_on(tables, as_of, timezone)


def rows(frame, columns):
    cells = frame[columns.split()].astype("str").fillna("").to_numpy()
    return sorted(" ".join(row).strip() for row in cells)


class Planned(dict):
    """The output tables of a plan, with the input tables as `tables`."""

    def __init__(self, tables, as_of, timezone=MONTREAL):
        super().__init__(planning.plan(tables, as_of=as_of, settings={"timezone": timezone}))
        self.tables = tables

    def about(self, table, item):
        frame = self[table] if table in self else self.tables[table]
        return frame[frame["item_id"] == item]

    def ordered(self, item):
        return self.about("purchase_recommendations", item).query("action == 'order'")

    def figures(self):
        """On hand, incoming and outgoing by item and location, where any is not zero."""
        points = self["reorder_points"].set_index(PLACE)
        booked = self.tables["sales_orders"].query("closed_on.isna()")
        sent = self.tables["transfers"].query("received_on.isna()")
        coming = sent.rename(columns={"to_location_id": "location_id"})
        going = sent.query("shipped_on.isna()").rename(columns={"from_location_id": "location_id"})

        def total(planned, *lines):
            return pd.concat([planned, *(each.set_index(PLACE)["quantity"] for each in lines)])

        parts = {
            "on_hand": points["on_hand"],
            "incoming": total(points["on_order"], coming),
            "outgoing": total(points["backordered"], booked, going),
        }
        sums = {name: part.groupby(PLACE).sum() for name, part in parts.items()}
        return not_all_zero(pd.DataFrame(sums))


def not_all_zero(figures):
    figures = figures.fillna(0).astype(float)
    return {place: tuple(row) for place, row in figures[figures.any(axis=1)].iterrows()}
