"""The output tables that buyers act on."""

from planning.tables.spec import DAYS, MONEY, SHARE, STOCK_UNITS, Table, day, integer, number, text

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
    ),
    key=("item_id", "location_id", "action"),
)

FORECASTS = Table(
    "forecasts",
    "item, location and period",
    (
        _ITEM,
        _LOCATION,
        day("period_start", "First day of the period."),
        number("quantity", STOCK_UNITS, "Mean demand in the period."),
    ),
    key=("item_id", "location_id", "period_start"),
)

TABLES = (REORDER_POINTS, PURCHASE_RECOMMENDATIONS, FORECASTS)
