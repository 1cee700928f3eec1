"""The input tables."""

from planning.tables.spec import (
    DAYS,
    MONEY,
    SHARE,
    SITE_UNITS,
    STOCK_UNITS,
    Table,
    day,
    flag,
    moment,
    number,
    text,
)

MAIN_LOCATION = "main"

_ITEM = text("item_id", "The item.", required=True)
_SITE = text("site_id", "The site.", required=True)
_ORDER = text("order_id", "The purchase order.", required=True)
_LOCATION = text("location_id", f"Where the stock is held. Default: `{MAIN_LOCATION}`.")
_RECORDED = moment("recorded_at", "When the row was entered. It is invisible until the next day.")

ITEMS = Table(
    "items",
    "item",
    (
        _ITEM,
        text("description", "What buyers call it."),
        text("category", "Items of one category share seasons, and lend demand to new items."),
        number("unit_cost", MONEY, "Value of one stock unit."),
        number("service_level", SHARE, "Replaces `purchasing.service_level` for this item."),
        flag("whole_units", "Bought in whole units. Default: whether all its demand is whole."),
        day("discontinued_on", "From this day on, the item is not bought."),
        text("replaced_by", "The item that succeeds this one, and inherits its history."),
        number("replacement_factor", "ratio", "Units of the successor per unit. Default: 1."),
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
    ),
    key=("supplier_id",),
)

ITEM_SUPPLIERS = Table(
    "item_suppliers",
    "offer",
    (
        _ITEM,
        text("supplier_id", "Who offers the item.", required=True),
        number("lead_time_days", DAYS, "Quoted time from order to receipt.", required=True),
        number("unit_price", MONEY, "Price of one stock unit."),
        number("min_order_qty", STOCK_UNITS, "The smallest quantity that can be ordered."),
        number("order_multiple", STOCK_UNITS, "Orders are multiples of this."),
        text("purchase_unit", "What the supplier counts in, such as `box`."),
        number("units_per_purchase_unit", STOCK_UNITS, "Size of one purchase unit."),
        flag("preferred", "Choose this offer over the item's others."),
    ),
    key=("item_id", "supplier_id"),
)

DEMAND = Table(
    "demand",
    "sales or issue line",
    (
        _ITEM,
        day("date", "When the customer wanted it.", required=True),
        number("quantity", STOCK_UNITS, "Negative for a return.", required=True),
        _LOCATION,
        text("order_id", "The sales order or invoice."),
        text("customer_id", "The customer. Returns are matched to sales by it."),
        text("status", "`cancelled` and `special` lines are no stock demand; any other is."),
        _RECORDED,
    ),
    key=("item_id", "location_id", "date", "order_id", "quantity"),
    dated_by="date",
)

STOCK = Table(
    "stock",
    "count at the end of a day",
    (
        _ITEM,
        day("date", "The day at whose end the count held.", required=True),
        number("on_hand", STOCK_UNITS, "Physically in stock.", required=True),
        _LOCATION,
        number("backordered", STOCK_UNITS, "Owed to customers. Default: 0."),
    ),
    key=("item_id", "location_id", "date"),
    dated_by="date",
)

PURCHASE_ORDERS = Table(
    "purchase_orders",
    "order and item",
    (
        _ORDER,
        _ITEM,
        day("ordered_on", "When the order was placed.", required=True),
        number("quantity", STOCK_UNITS, "Ordered.", required=True),
        _LOCATION,
        text("supplier_id", "From whom."),
        day("due_on", "The promised day of receipt."),
        text("status", "Default: `open`.", choices="draft open closed cancelled"),
        day("closed_on", "When it was closed or cancelled. It is open up to that morning."),
    ),
    key=("order_id", "item_id"),
    dated_by="ordered_on",
)

RECEIPTS = Table(
    "receipts",
    "delivery against an order",
    (
        _ORDER,
        _ITEM,
        day("received_on", "When the goods arrived.", required=True),
        number("quantity", STOCK_UNITS, "Received.", required=True),
    ),
    key=("order_id", "item_id", "received_on"),
    dated_by="received_on",
)

OVERRIDES = Table(
    "overrides",
    "buyer's decision",
    (
        _ITEM,
        text("location_id", "Default: every location."),
        day("starts_on", "First day on which it applies. Default: always."),
        day("ends_on", "Last day on which it applies. Default: for ever."),
        number("reorder_point", STOCK_UNITS, "Replaces the computed reorder point."),
        number("order_up_to", STOCK_UNITS, "Replaces the computed order-up-to level."),
        number("service_level", SHARE, "Replaces the item's service level."),
        number("demand_factor", "ratio", "Multiplies the forecast."),
        flag("hold", "Stops all buying of the item."),
        text("author", "Who decided."),
        text("note", "Why."),
    ),
    key=("item_id", "location_id", "starts_on", "ends_on"),
)

SITES = Table(
    "sites",
    "tank or container",
    (
        _SITE,
        text(
            "direction",
            "`delivery`: it drains. `collection`: it fills.",
            required=True,
            choices="delivery collection",
        ),
        number("capacity", SITE_UNITS, "What it holds when full.", required=True),
        text("name", "What dispatchers call it."),
        text("unit", "Its unit of measure, such as `L`."),
        text("category", "Kind of customer or product."),
        number("reserve", SITE_UNITS, "A quantity kept clear of the limit. Default: 0."),
        number("service_level", SHARE, "Replaces `tanks.service_level` for this site."),
        number("lead_time_days", DAYS, "Replaces `tanks.lead_time_days` for this site."),
        text("visit_days", "Weekdays on which a truck can come, such as `Mon,Thu`. Default: all."),
        text("area", "Matches `weather.area`."),
        number("latitude", "degrees", "Where it is."),
        number("longitude", "degrees", "Where it is."),
        text("item_id", "The item that is delivered to it."),
        text("location_id", f"The location that supplies it. Default: `{MAIN_LOCATION}`."),
        day("closed_on", "From this day on, it is not visited."),
    ),
    key=("site_id",),
)

VISITS = Table(
    "visits",
    "stop at a site",
    (
        _SITE,
        day("date", "The day of the stop.", required=True),
        number("quantity", SITE_UNITS, "Delivered or collected.", required=True),
        number(
            "level_after",
            SITE_UNITS,
            "Level on leaving. Default: full after a delivery, empty after a collection.",
        ),
        text(
            "status",
            "`done` (the default); `empty`: nothing to move; `cancelled`: never took place.",
            choices="done empty cancelled",
        ),
        _RECORDED,
    ),
    key=("site_id", "date", "quantity"),
    dated_by="date",
)

READINGS = Table(
    "readings",
    "sensor message",
    (
        _SITE,
        moment("read_at", "In the business time zone unless it says otherwise.", required=True),
        number("level", SITE_UNITS, "Quantity in the tank.", required=True),
        _RECORDED,
    ),
    key=("site_id", "read_at"),
    dated_by="read_at",
)

WEATHER = Table(
    "weather",
    "day",
    (
        day("date", "The day.", required=True),
        number("temperature", "°C", "Mean of the day.", required=True),
        text("area", "Matches `sites.area`. Default: everywhere."),
    ),
    key=("area", "date"),
    dated_by="date",
)

EXCLUSIONS = Table(
    "exclusions",
    "span not to learn from",
    (
        day("starts_on", "First day of the span.", required=True),
        day("ends_on", "Last day of the span.", required=True),
        text("item_id", "The item. With neither item nor site, the span covers everything."),
        text("site_id", "The site."),
        text("reason", "Why."),
    ),
    key=("item_id", "site_id", "starts_on", "ends_on"),
)

INPUTS = {
    table.name: table
    for table in (
        ITEMS,
        SUPPLIERS,
        ITEM_SUPPLIERS,
        DEMAND,
        STOCK,
        PURCHASE_ORDERS,
        RECEIPTS,
        OVERRIDES,
        SITES,
        VISITS,
        READINGS,
        WEATHER,
        EXCLUSIONS,
    )
}

NEEDED_FOR_PURCHASING = ("items", "item_suppliers", "demand", "stock")

ITEM_TABLES = (
    "items",
    "item_suppliers",
    "demand",
    "stock",
    "purchase_orders",
    "receipts",
    "overrides",
)
"""Each row of these belongs to one item, so they can be cut into shards."""
CLEAN_ITEM_TABLES = (*ITEM_TABLES, "netted")
"""Cleaning adds `netted`: what setting returns against sales took out of `demand`."""
COMMON_TABLES = tuple(name for name in INPUTS if name not in ITEM_TABLES)
TANK_ONLY_TABLES = ("readings", "weather")
