"""The first tables."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

TEXT, NUMBER, INTEGER = sa.Text, sa.Double, sa.BigInteger
FLAG, DATE, MOMENT = sa.Boolean, sa.Date, sa.DateTime(timezone=True)

TABLES: dict[tuple[str, str], list[tuple]] = {
    ("runs", "One row per attempt."): [
        ("status", TEXT, "How it ended, if it has. One of: running, published, failed."),
        ("started_at", MOMENT, "When it started, in UTC."),
        ("finished_at", MOMENT, "When it ended, in UTC."),
        ("version", TEXT, "The version of this package."),
        ("settings", TEXT, "The settings as JSON, without passwords."),
        ("message", TEXT, "A summary, or the cause of failure."),
    ],
    ("plans", "One row per published date."): [
        ("published_at", MOMENT, "When its rows were written, in UTC."),
        ("facts", TEXT, "Row counts and spend as JSON, with which later nights are compared."),
        ("trimmed", FLAG, "Whether its rows in the bulky tables have been deleted."),
    ],
    ("reorder_points", "One row per item and location."): [
        ("item_id", TEXT, "The item."),
        ("location_id", TEXT, "Where the stock is held."),
        ("demand_class", TEXT, "The pattern of its demand."),
        ("model", TEXT, "The model that really made the forecast."),
        ("policy", TEXT, "The policy that really set the levels."),
        ("service_level", NUMBER, "The target. Unit: 0 to 1."),
        ("lead_time_days", NUMBER, "Expected time from order to receipt. Unit: calendar days."),
        ("cover_days", NUMBER, "The lead time plus the review period. Unit: calendar days."),
        ("expected_demand", NUMBER, "Mean demand over the cover. Unit: stock units."),
        ("safety_stock", NUMBER, "The reorder point less the expected demand. Unit: stock units."),
        (
            "reorder_point",
            NUMBER,
            "An order is due when the position is below this. Unit: stock units.",
        ),
        ("order_up_to", NUMBER, "An order lifts the position to at least this. Unit: stock units."),
        ("on_hand", NUMBER, "The latest count, moved forward to this morning. Unit: stock units."),
        ("on_order", NUMBER, "Still open on orders, drafts included. Unit: stock units."),
        ("position", NUMBER, "On hand, less backorders, plus on order. Unit: stock units."),
        ("backordered", NUMBER, "Owed to customers. Unit: stock units."),
        ("counted", NUMBER, "The latest count; empty if there is none. Unit: stock units."),
        ("counted_on", DATE, "The day of that count."),
        (
            "stockout_risk",
            NUMBER,
            "Chance of a shortage over the cover if nothing is done. Unit: 0 to 1.",
        ),
        ("daily_demand", NUMBER, "Mean demand a day over the coming weeks. Unit: stock units."),
        (
            "idle_days",
            NUMBER,
            "Time since its last period with demand; empty if never. Unit: calendar days.",
        ),
        ("unit_value", NUMBER, "The item's cost, or else the price of its offer. Unit: money."),
        ("forecast_error", NUMBER, "Standard deviation of one period's demand. Unit: stock units."),
        (
            "tank_demand",
            NUMBER,
            "Part of `expected_demand` added for tank deliveries. Unit: stock units.",
        ),
        ("buying", TEXT, "Whether it may be bought. One of: active, held, discontinued, no_offer."),
        ("override", TEXT, "Who set the override in force, until when and why."),
        (
            "computed_reorder_point",
            NUMBER,
            "The reorder point before any override. Unit: stock units.",
        ),
        (
            "computed_order_up_to",
            NUMBER,
            "The order-up-to level before any override. Unit: stock units.",
        ),
        ("supplier_id", TEXT, "The supplier of the chosen offer."),
        ("quoted_lead_time_days", NUMBER, "The lead time of that offer. Unit: calendar days."),
        (
            "long_lead_time_days",
            NUMBER,
            "A lead time that about nine orders in ten keep. Unit: calendar days.",
        ),
        (
            "orders_received",
            INTEGER,
            "Orders on that offer that taught the lead time. Unit: orders.",
        ),
    ],
    ("purchase_recommendations", "One row per thing to do."): [
        ("item_id", TEXT, "The item."),
        ("location_id", TEXT, "Where the stock is held."),
        ("supplier_id", TEXT, "From whom."),
        ("action", TEXT, "Place an order, or chase an open one. One of: order, expedite."),
        ("need", NUMBER, "The quantity before rounding. Unit: stock units."),
        ("quantity", NUMBER, "The quantity after minimums and multiples. Unit: stock units."),
        ("purchase_quantity", NUMBER, "The same, as the supplier counts. Unit: purchase units."),
        ("purchase_unit", TEXT, "What the supplier counts in."),
        ("value", NUMBER, "Quantity times price. Unit: money."),
        ("order_on", DATE, "The next day on which the supplier takes orders."),
        ("expected_on", DATE, "When the goods should arrive."),
        (
            "stockout_risk",
            NUMBER,
            "Chance of a shortage over the cover if nothing is done. Unit: 0 to 1.",
        ),
        ("priority", INTEGER, "1 has the most money at risk. Unit: rank."),
        ("reason", TEXT, "Why, in one sentence."),
        ("order_id", TEXT, "The order to expedite."),
        (
            "money_at_risk",
            NUMBER,
            "Expected shortage over the cover, at the item's cost. Unit: money.",
        ),
        ("min_order_qty", NUMBER, "The least that can be ordered. Unit: stock units."),
        (
            "order_multiple",
            NUMBER,
            "The step that suits both multiple and pack. Unit: stock units.",
        ),
    ],
    ("open_orders", "One row per order and item still awaited."): [
        ("order_id", TEXT, "The purchase order."),
        ("item_id", TEXT, "The item."),
        ("location_id", TEXT, "Where the stock is held."),
        ("supplier_id", TEXT, "From whom."),
        ("ordered_on", DATE, "When it was placed."),
        ("due_on", DATE, "The promised day, or else the end of the quoted lead time."),
        ("quantity", NUMBER, "Not yet received. Unit: stock units."),
        (
            "status",
            TEXT,
            "`abandoned` is too long overdue to count. One of: draft, open, abandoned.",
        ),
    ],
    ("forecasts", "One row per item, location and period."): [
        ("item_id", TEXT, "The item."),
        ("location_id", TEXT, "Where the stock is held."),
        ("period_start", DATE, "First day of the period."),
        ("quantity", NUMBER, "Mean demand in the period. Unit: stock units."),
    ],
    ("visit_recommendations", "One row per open site."): [
        ("site_id", TEXT, "The site."),
        ("direction", TEXT, "Whether it drains or fills. One of: delivery, collection."),
        ("basis", TEXT, "What the dates rest on. One of: sensor, visits, borrowed, fleet."),
        ("method", TEXT, "The method that really set the dates."),
        ("level", NUMBER, "Estimated quantity in the tank this morning. Unit: the site's unit."),
        ("daily_usage", NUMBER, "Expected usage per day. Unit: the site's unit."),
        ("limit_on", DATE, "Median day on which it reaches its limit."),
        ("due_on", DATE, "Last morning that meets the service level. It may be past."),
        ("visit_on", DATE, "`due_on`, moved to a day on which a truck can come."),
        ("quantity", NUMBER, "Expected quantity to move on `visit_on`. Unit: the site's unit."),
        ("risk", NUMBER, "Chance that it reaches its limit before `visit_on`. Unit: 0 to 1."),
        ("priority", INTEGER, "1 is the most urgent. Unit: rank."),
        ("reason", TEXT, "Why, in one sentence."),
    ],
    ("model_scores", "One row per candidate that was tried."): [
        ("subject_id", TEXT, "The item, site or supplier; empty for what concerns all items."),
        ("location_id", TEXT, "The item's location; empty for anything else."),
        ("candidate", TEXT, "The model, policy or tank method."),
        ("measure", TEXT, "What the score measures."),
        ("score", NUMBER, "Lower is better. Unit: the measure's."),
        ("chosen", FLAG, "Whether the plan uses this candidate."),
    ],
    ("histories", "One row per series that a plan learned from."): [
        ("subject_id", TEXT, "The item, site or supplier; empty for what concerns all items."),
        ("location_id", TEXT, "The item's location; empty for anything else."),
        ("series", TEXT, "An item's demand per period, or a site's level. One of: demand, level."),
        ("first_on", DATE, "The day from which `points` counts."),
        ("points", TEXT, "JSON pairs of days since `first_on` and value; null where unknown."),
    ],
    ("alerts", "One row per thing to look at."): [
        ("subject_id", TEXT, "The item, site or supplier; empty for what concerns all items."),
        ("location_id", TEXT, "The item's location; empty for anything else."),
        ("kind", TEXT, "A short, stable name for what was noticed."),
        ("message", TEXT, "What was noticed, and what the plan did about it."),
    ],
    ("data_issues", "One row per input row changed or set aside."): [
        ("table_name", TEXT, "The input table."),
        ("row_key", TEXT, "The row, by the values of its identifying columns."),
        ("rule", TEXT, "The rule that it met."),
        ("action", TEXT, "What became of the row. One of: warned, changed, set_aside."),
        ("message", TEXT, "Why."),
        ("subject_id", TEXT, "The item, site or supplier; empty for what concerns all items."),
    ],
    ("item_details", "One row per item."): [
        ("item_id", TEXT, "The item."),
        ("description", TEXT, "What buyers call it."),
        ("category", TEXT, "Items of one category share seasons, and lend demand to new items."),
        ("unit_cost", NUMBER, "Value of one stock unit. Unit: money."),
        ("discontinued_on", DATE, "From this day on, the item is not bought."),
        ("replaced_by", TEXT, "The item that succeeds this one, and inherits its history."),
    ],
    ("supplier_details", "One row per supplier."): [
        ("supplier_id", TEXT, "The supplier."),
        ("name", TEXT, "What buyers call it."),
        ("order_days", TEXT, "Weekdays on which it takes orders, such as `Mon,Thu`. Default: all."),
        ("min_order_value", NUMBER, "The smallest order that it accepts. Unit: money."),
    ],
    ("site_details", "One row per tank or container."): [
        ("site_id", TEXT, "The site."),
        ("name", TEXT, "What dispatchers call it."),
        ("unit", TEXT, "Its unit of measure, such as `L`."),
        ("area", TEXT, "Matches `weather.area`."),
        ("capacity", NUMBER, "What it holds when full. Unit: the site's unit."),
        (
            "reserve",
            NUMBER,
            "A quantity kept clear of the limit. Default: 0. Unit: the site's unit.",
        ),
    ],
    ("backtests", "One row per backtest, segment and measure."): [
        ("starts_on", DATE, "First day replayed."),
        ("ends_on", DATE, "Last day replayed."),
        ("part", TEXT, "Which half of the plan. One of: purchasing, tanks."),
        ("segment_by", TEXT, "How items or sites are grouped. One of: all, class, category."),
        ("segment", TEXT, "The demand class, the basis of a site's dates, the category, or `all`."),
        ("measure", TEXT, "What is counted, such as `service`, `stock_value` or `visits`."),
        ("subjects", INTEGER, "The items or sites replayed in the segment. Unit: count."),
        ("promised", NUMBER, "For service, the mean target. Unit: 0 to 1."),
        ("planned", NUMBER, "Had the plans been followed. Unit: the measure's."),
        (
            "actual",
            NUMBER,
            "What the company did; empty if its records do not say. Unit: the measure's.",
        ),
        (
            "simple_rule",
            NUMBER,
            "Under a plain min/max or fixed-reserve rule. Unit: the measure's.",
        ),
        (
            "saving_on_actual",
            NUMBER,
            "1 less `planned` over `actual`, where less is better. Unit: share.",
        ),
        ("saving_on_actual_low", NUMBER, "Lower end of its 95% interval. Unit: share."),
        ("saving_on_actual_high", NUMBER, "Upper end of its 95% interval. Unit: share."),
        (
            "saving_on_rule",
            NUMBER,
            "1 less `planned` over `simple_rule`, where less is better. Unit: share.",
        ),
        ("saving_on_rule_low", NUMBER, "Lower end of its 95% interval. Unit: share."),
        ("saving_on_rule_high", NUMBER, "Upper end of its 95% interval. Unit: share."),
    ],
}

PRIMARY_KEYS = {"runs": "run_id", "plans": "as_of"}
INDEXES = {
    "reorder_points": ["as_of", "item_id"],
    "purchase_recommendations": ["as_of", "item_id"],
    "open_orders": ["as_of", "item_id"],
    "forecasts": ["as_of", "item_id"],
    "visit_recommendations": ["as_of", "site_id"],
    "model_scores": ["as_of", "subject_id"],
    "histories": ["as_of", "subject_id"],
    "alerts": ["as_of", "subject_id"],
    "data_issues": ["as_of", "subject_id"],
    "item_details": ["as_of", "item_id"],
    "supplier_details": ["as_of", "supplier_id"],
    "site_details": ["as_of", "site_id"],
}


def upgrade() -> None:
    for (table, grain), columns in TABLES.items():
        stamp: list[sa.Column] = [
            sa.Column("as_of", DATE, nullable=False, comment="The morning that was planned."),
            sa.Column("run_id", TEXT, nullable=False, comment="The attempt that wrote the row."),
        ]
        op.create_table(
            table,
            *([] if table == "backtests" else stamp),
            *(sa.Column(name, kind, comment=comment) for name, kind, comment in columns),
            *([sa.PrimaryKeyConstraint(PRIMARY_KEYS[table])] if table in PRIMARY_KEYS else []),
            comment=grain,
        )
    for table, indexed in INDEXES.items():
        op.create_index(f"{table}_by_date", table, indexed)
    op.create_table(
        "planning_views",
        sa.Column("name", TEXT, primary_key=True, comment="The view."),
        sa.Column("query", TEXT, nullable=False, comment="Its definition, as it was installed."),
        comment="Internal: one row per view that the planning job maintains.",
    )
