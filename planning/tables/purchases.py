"""The output tables that buyers act on."""

from planning.tables.spec import (
    DAYS,
    MONEY,
    SHARE,
    STOCK_UNITS,
    Table,
    day,
    flag,
    integer,
    number,
    text,
)

_ITEM = text("item_id", "The item.")
_LOCATION = text("location_id", "Where the stock is held.")

REORDER_POINTS = Table(
    "reorder_points",
    "item and location",
    (
        _ITEM,
        _LOCATION,
        text("demand_class", "The pattern of its demand."),
        text("model", "The model that really made the forecast."),
        text("policy", "The policy that really set the levels."),
        number("service_level", SHARE, "The target."),
        number("lead_time_days", DAYS, "Expected time from order to receipt."),
        number("cover_days", DAYS, "The lead time plus the review period."),
        number("expected_demand", STOCK_UNITS, "Mean demand over the cover."),
        number("safety_stock", STOCK_UNITS, "The reorder point less the expected demand."),
        number("reorder_point", STOCK_UNITS, "An order is due when the position is below this."),
        number("order_up_to", STOCK_UNITS, "An order lifts the position to at least this."),
        number("on_hand", STOCK_UNITS, "The latest count, moved forward to this morning."),
        number("on_order", STOCK_UNITS, "Still open on orders, drafts included."),
        number("position", STOCK_UNITS, "On hand, less backorders, plus on order."),
        number("backordered", STOCK_UNITS, "Owed to customers."),
        number("counted", STOCK_UNITS, "The latest count; empty if there is none."),
        day("counted_on", "The day of that count."),
        number("stockout_risk", SHARE, "Chance of a shortage over the cover if nothing is done."),
        number("daily_demand", STOCK_UNITS, "Mean demand a day over the coming weeks."),
        number("idle_days", DAYS, "Time since its last period with demand; empty if never."),
        number("unit_value", MONEY, "The item's cost, or else the price of its offer."),
        number("forecast_error", STOCK_UNITS, "Standard deviation of one period's demand."),
        number("tank_demand", STOCK_UNITS, "Part of `expected_demand` added for tank deliveries."),
        text(
            "buying",
            "Whether it may be bought.",
            choices="active held discontinued no_offer transfer",
        ),
        text("override", "Who set the override in force, until when and why."),
        number("computed_reorder_point", STOCK_UNITS, "The reorder point before any override."),
        number("computed_order_up_to", STOCK_UNITS, "The order-up-to level before any override."),
        text("supplier_id", "The supplier of the chosen offer."),
        number("quoted_lead_time_days", DAYS, "The lead time of that offer."),
        number("long_lead_time_days", DAYS, "A lead time that about nine orders in ten keep."),
        integer("orders_received", "orders", "Orders on that offer that taught the lead time."),
        day(
            "runs_out_on", "The median day of the first shortage, with open orders on their dates."
        ),
        number("yearly_lines", "demand lines", "Expected in a year, under a line fill rate."),
        text("reason", "Why it has this service or no stock, under a target for all items."),
        text("supplied_by", "The location that refills it; empty if it buys."),
        number("inbound", STOCK_UNITS, "Requested or sent from other locations, and not here yet."),
        number("outbound", STOCK_UNITS, "Requested by other locations, and not sent yet."),
        number("downstream", STOCK_UNITS, "What the locations that it supplies add to `position`."),
        number("promoted_demand", STOCK_UNITS, "Part of `expected_demand` that promotions add."),
        number("booked_demand", STOCK_UNITS, "Part of `expected_demand` that is booked."),
        text("known_ahead", "The promotions, bookings, overrides and closures in its cover."),
    ),
    key=("item_id", "location_id"),
)

PURCHASE_RECOMMENDATIONS = Table(
    "purchase_recommendations",
    "thing to do",
    (
        _ITEM,
        _LOCATION,
        text("supplier_id", "From whom."),
        text("action", "Place an order, or chase an open one.", choices="order expedite"),
        number("need", STOCK_UNITS, "The quantity before rounding."),
        number("quantity", STOCK_UNITS, "The quantity after minimums and multiples."),
        number("purchase_quantity", "purchase units", "The same, as the supplier counts."),
        text("purchase_unit", "What the supplier counts in."),
        number("value", MONEY, "Quantity times price."),
        day("order_on", "The next day on which the supplier takes orders."),
        day("expected_on", "When the goods should arrive."),
        number("stockout_risk", SHARE, "Chance of a shortage over the cover if nothing is done."),
        integer("priority", "rank", "1 has the most money at risk."),
        text("reason", "Why, in one sentence."),
        text("order_id", "The order to expedite."),
        number("money_at_risk", MONEY, "Expected shortage over the cover, at the item's cost."),
        number("min_order_qty", STOCK_UNITS, "The least that can be ordered."),
        number("order_multiple", STOCK_UNITS, "The step that suits both multiple and pack."),
        text("review", "Why a person should look before sending; empty for an ordinary line."),
        number("unit_price", MONEY, "The price of one stock unit."),
    ),
    key=("item_id", "location_id", "action", "order_id"),
)

OPEN_ORDERS = Table(
    "open_orders",
    "order line still awaited",
    (
        text("order_id", "The purchase order."),
        _ITEM,
        _LOCATION,
        text("supplier_id", "From whom."),
        day("ordered_on", "When it was placed."),
        day("due_on", "The promised day, or else the end of the quoted lead time."),
        number("quantity", STOCK_UNITS, "Not yet received."),
        text("status", "`abandoned` is too long overdue to count.", choices="draft open abandoned"),
        text("line_id", "The line of the order."),
        flag("special", "Bought for one customer, and so no free supply."),
        day("expected_on", "The day from which the plan counts on it; empty if on none."),
        day("needed_on", "The day by which it is needed, if it is to be expedited."),
    ),
    key=("item_id", "location_id", "order_id", "due_on", "line_id"),
)

FORECASTS = Table(
    "forecasts",
    "item, location and period",
    (
        _ITEM,
        _LOCATION,
        day("period_start", "First day of the period."),
        number("quantity", STOCK_UNITS, "Mean demand in the period."),
        number("low", STOCK_UNITS, "The 5% quantile of demand in the period."),
        number("high", STOCK_UNITS, "The 95% quantile of demand in the period."),
        number("downstream", STOCK_UNITS, "Part of `quantity` sold at locations that it supplies."),
        number("promoted", STOCK_UNITS, "Part of `quantity` that promotions add."),
        number("booked", STOCK_UNITS, "Part of `quantity` that customers have ordered."),
    ),
    key=("item_id", "location_id", "period_start"),
)

TABLES = (REORDER_POINTS, PURCHASE_RECOMMENDATIONS, OPEN_ORDERS, FORECASTS)
