"""The output tables about the money that is tied up in stock."""

from planning.tables.spec import MONEY, SHARE, STOCK_UNITS, Table, day, flag, number, text

SERVICE_CURVE = Table(
    "service_curve",
    "overall service level",
    (
        number("service_level", SHARE, "The service of all items together."),
        number("stock_value", MONEY, "The mean value on hand, once stock has settled at it."),
        number("yearly_cost", MONEY, "Of holding that stock, and of placing its orders."),
        number("yearly_orders", "order lines", "How many are placed in a year."),
        flag("is_target", "Whether tonight's levels are set for it."),
    ),
    key=("service_level",),
)

SURPLUS = Table(
    "surplus",
    "stock or open order line that is not needed",
    (
        text("item_id", "The item."),
        text("location_id", "Where the stock is held."),
        text(
            "kind",
            "Stock that is `dead`, in `excess` or `expiring`; an order to `cancel` or `defer`.",
            choices="dead excess expiring cancel defer",
        ),
        text("order_id", "The open order."),
        text("line_id", "Its line."),
        text("supplier_id", "With whom it was placed."),
        number("quantity", STOCK_UNITS, "What is not needed, or not yet."),
        number("value", MONEY, "That quantity, at the item's cost."),
        day("needed_on", "The day to which the line can be put off."),
        text("reason", "Why, in one sentence."),
    ),
    key=("item_id", "location_id", "kind", "order_id", "line_id", "reason"),
)

TABLES = (SERVICE_CURVE, SURPLUS)
