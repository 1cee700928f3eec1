"""Routes and their stops, each visit's truck, and where the sites are."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

TABLES: dict[tuple[str, str, str], list[tuple]] = {
    ("routes", "truck and day", "location_id"): [
        ("route_on", sa.Date, "The day."),
        ("vehicle_id", sa.Text, "The truck."),
        ("stops", sa.BigInteger, "Sites visited. Unit: stops."),
        ("quantity", sa.Double, "Expected quantity moved, on all trips. Unit: the site's unit."),
        ("km", sa.Double, "Driven, from the depot and back. Unit: km."),
        ("hours", sa.Double, "Driving, stops and reloads. Unit: hours."),
        ("trips", sa.BigInteger, "How often it leaves the depot. Unit: trips."),
        ("capacity", sa.Double, "What the truck carries on one trip. Unit: the site's unit."),
        ("shift_hours", sa.Double, "Its longest day. Unit: hours."),
        ("location_id", sa.Text, "Its depot."),
        ("latitude", sa.Double, "Where the depot is. Unit: degrees."),
        ("longitude", sa.Double, "Where the depot is. Unit: degrees."),
    ],
    ("route_stops", "stop", "site_id"): [
        ("route_on", sa.Date, "The day."),
        ("vehicle_id", sa.Text, "The truck."),
        ("trip", sa.BigInteger, "The trip of that day, from 1. Unit: rank."),
        ("stop", sa.BigInteger, "The stop of that trip, from 1. Unit: rank."),
        ("site_id", sa.Text, "The site."),
        ("quantity", sa.Double, "Expected quantity to move. Unit: the site's unit."),
        ("reason", sa.Text, "Why on this day, in one sentence."),
        ("kind", sa.Text, "Why, in a word. One of: must_go, on_the_way, booked."),
        ("km", sa.Double, "Driven since the stop before, or the depot. Unit: km."),
        ("arrival_hours", sa.Double, "Time from the start of the truck's day. Unit: hours."),
        (
            "risk",
            sa.Double,
            "Chance that the site reaches its limit before this day. Unit: 0 to 1.",
        ),
    ],
}
COLUMNS: dict[str, list[tuple]] = {
    "visit_recommendations": [
        (
            "route_status",
            sa.Text,
            "With `vehicles`: `routed`; `later` than the routes reach; `left_out` for want of"
            " truck time; or `not_routed`, for a cause that an alert gives. One of: routed, "
            "later, left_out, not_routed.",
        ),
        ("vehicle_id", sa.Text, "The truck, if it is routed."),
    ],
    "site_details": [
        ("address", sa.Text, "Where the driver goes."),
        ("latitude", sa.Double, "Where it is. Unit: degrees."),
        ("longitude", sa.Double, "Where it is. Unit: degrees."),
        ("item_id", sa.Text, "The item that is delivered to it."),
        ("category", sa.Text, "Kind of customer or product."),
    ],
}


def upgrade() -> None:
    for (table, grain, subject), columns in TABLES.items():
        op.create_table(
            table,
            sa.Column("as_of", sa.Date, nullable=False, comment="The morning that was planned."),
            sa.Column("run_id", sa.Text, nullable=False, comment="The attempt that wrote the row."),
            *(sa.Column(name, kind, comment=comment) for name, kind, comment in columns),
            comment=f"One row per {grain}.",
        )
        op.create_index(f"{table}_by_date", table, ["as_of", subject])
    for table, columns in COLUMNS.items():
        for name, kind, comment in columns:
            op.add_column(table, sa.Column(name, kind, comment=comment))
