"""The input tables about items, their demand and their supply."""

from planning.tables.inputs.columns import ERP_ID, ITEM, LOCATION, RECORDED
from planning.tables.spec import DAYS, MONEY, SHARE, STOCK_UNITS, Table, day, flag, number, text

_ORDER = text("order_id", "The purchase order.", required=True)

ITEMS = Table(
    "items",
    "item",
    (
        ITEM,
        text("description", "What buyers call it."),
        text("category", "Items of one category share seasons, and lend demand to new items."),
        number("unit_cost", MONEY, "Value of one stock unit."),
        number("service_level", SHARE, "Replaces `purchasing.service_level` for this item."),
        flag("whole_units", "Bought in whole units. Default: whether all its demand is whole."),
        day("discontinued_on", "From this day on, the item is not bought."),
        text("replaced_by", "The item that succeeds this one, and inherits its history."),
        number("replacement_factor", "ratio", "Units of the successor per unit. Default: 1."),
        flag("stocked", "No: bought only for what customers have ordered. Default: yes."),
        number("shelf_life_days", DAYS, "How long it keeps from receipt. Empty or 0: for ever."),
        ERP_ID,
        number(
            "transfer_multiple",
            STOCK_UNITS,
            "Transfers are multiples of this. Default: as the item is bought.",
        ),
    ),
    key=("item_id",),
)

SUPPLIERS = Table(
    "suppliers",
    "supplier",
    (
        text("supplier_id", "The supplier.", required=True),
        text("name", "What buyers call it."),
        text("order_days", "Weekdays on which it takes orders, such as `Mon,Thu`. Default: all."),
        number("min_order_value", MONEY, "The smallest order that it accepts."),
        number("order_cost", MONEY, "What placing an order costs."),
        text("country", "ISO 3166 code of the country whose public holidays it keeps."),
        ERP_ID,
    ),
    key=("supplier_id",),
)

ITEM_SUPPLIERS = Table(
    "item_suppliers",
    "offer",
    (
        ITEM,
        text("supplier_id", "Who offers the item.", required=True),
        number("lead_time_days", DAYS, "Quoted time from order to receipt.", required=True),
        number("unit_price", MONEY, "Price of one stock unit."),
        number("min_order_qty", STOCK_UNITS, "The smallest quantity that can be ordered."),
        number("order_multiple", STOCK_UNITS, "Orders are multiples of this."),
        text("purchase_unit", "What the supplier counts in, such as `box`."),
        number("units_per_purchase_unit", STOCK_UNITS, "Size of one purchase unit."),
        flag("preferred", "Choose this offer over the item's others."),
        text("location_id", "The one of `locations` that buys on it. Default: any that buys."),
    ),
    key=("item_id", "supplier_id"),
)

DEMAND = Table(
    "demand",
    "sales or issue line",
    (
        ITEM,
        day("date", "When the customer wanted it.", required=True),
        number("quantity", STOCK_UNITS, "Negative for a return.", required=True),
        LOCATION,
        text("order_id", "The sales order or invoice."),
        text("customer_id", "The customer. Returns are matched to sales by it."),
        text("status", "`cancelled` and `special` lines are no stock demand; any other is."),
        RECORDED,
    ),
    key=("item_id", "location_id", "date", "order_id", "quantity"),
    dated_by="date",
)

STOCK = Table(
    "stock",
    "count at the end of a day",
    (
        ITEM,
        day("date", "The day at whose end the count held.", required=True),
        number("on_hand", STOCK_UNITS, "Physically in stock.", required=True),
        LOCATION,
        number("backordered", STOCK_UNITS, "Owed to customers. Default: 0."),
        text("bin", "Where in the location it lies. Rows that differ in it are summed."),
        text("lot", "The lot. Rows that differ in it are summed."),
        text("batch", "The batch. Rows that differ in it are summed."),
        text("serial", "The serial number. Rows that differ in it are summed."),
    ),
    key=("item_id", "location_id", "date", "bin", "lot", "batch", "serial"),
    dated_by="date",
)

PURCHASE_ORDERS = Table(
    "purchase_orders",
    "order line",
    (
        _ORDER,
        ITEM,
        day("ordered_on", "When the order was placed.", required=True),
        number("quantity", STOCK_UNITS, "Ordered.", required=True),
        text("location_id", "Where the goods go. Default: where the item is held."),
        text("supplier_id", "From whom."),
        day("due_on", "The promised day of receipt."),
        text("status", "Default: `open`.", choices="draft open closed cancelled"),
        day("closed_on", "When it was closed or cancelled. It is open up to that morning."),
        text("line_id", "The line. An order's lines of one item may differ in location or date."),
        flag("special", "Bought for one customer, and so no free supply. Default: no."),
        number("received", STOCK_UNITS, "Received so far, for a source with no `receipts`."),
    ),
    key=("order_id", "item_id", "line_id"),
    dated_by="ordered_on",
)

RECEIPTS = Table(
    "receipts",
    "delivery against an order",
    (
        _ORDER,
        ITEM,
        day("received_on", "When the goods arrived.", required=True),
        number("quantity", STOCK_UNITS, "Received.", required=True),
        text("line_id", "The line of the order. Default: the earliest due that is still open."),
        text("location_id", "Where the goods arrived. Default: where their order line says."),
    ),
    key=("order_id", "item_id", "received_on", "line_id"),
    dated_by="received_on",
)

OVERRIDES = Table(
    "overrides",
    "buyer's decision",
    (
        ITEM,
        text("location_id", "Default: every location."),
        day("starts_on", "First day on which it applies. Default: always."),
        day("ends_on", "Last day on which it applies. Default: for ever."),
        number("reorder_point", STOCK_UNITS, "Replaces the computed reorder point."),
        number("order_up_to", STOCK_UNITS, "Replaces the computed order-up-to level."),
        number("service_level", SHARE, "Replaces the item's service level."),
        number("demand_factor", "ratio", "Multiplies the forecast for the days of the span."),
        flag("hold", "Stops all buying of the item."),
        text("author", "Who decided."),
        text("note", "Why."),
        RECORDED,
    ),
    key=("item_id", "location_id", "starts_on", "ends_on"),
)

TABLES = (ITEMS, SUPPLIERS, ITEM_SUPPLIERS, DEMAND, STOCK, PURCHASE_ORDERS, RECEIPTS, OVERRIDES)
