"""The input tables about booked sales, and about locations and the goods sent between them."""

from planning.tables.inputs.columns import ERP_ID, ITEM
from planning.tables.spec import DAYS, STOCK_UNITS, Table, day, number, text

SALES_ORDERS = Table(
    "sales_orders",
    "line booked for a later day",
    (
        text("order_id", "The sales or production order.", required=True),
        ITEM,
        day("ordered_on", "When it was booked.", required=True),
        day(
            "due_on",
            "When the goods are wanted. Lines due before `as_of` are in `stock.backordered`.",
            required=True,
        ),
        number("quantity", STOCK_UNITS, "Booked.", required=True),
        text("location_id", "From where the goods will leave. Default: where the item is held."),
        text("customer_id", "The customer."),
        day("closed_on", "When it was delivered or cancelled. It is open up to that morning."),
        text("line_id", "The line. Without it, exact copies of a row count once."),
    ),
    key=("order_id", "item_id", "due_on"),
    dated_by="ordered_on",
)

LOCATIONS = Table(
    "locations",
    "warehouse, branch or depot",
    (
        text("location_id", "The location.", required=True),
        text("name", "What people call it."),
        text("supplied_by", "The location that supplies it. Default: it buys for itself."),
        number(
            "transfer_days", DAYS, "Time from a request to `supplied_by` to the goods' arrival."
        ),
        text("planned_with", "The location at which its demand, stock and orders count."),
        number("latitude", "degrees", "Where it is."),
        number("longitude", "degrees", "Where it is."),
        ERP_ID,
        text("company", "The company that buys for it, as the ERP knows it."),
        number(
            "holding_rate",
            "share of the price a year",
            "What holding stock costs here. Default: `purchasing.holding_rate`.",
        ),
        text("erp_stock_id", "What the ERP's importer calls its stock, for transfers."),
        text("erp_transfer_id", "What the ERP's importer calls a transfer out of it."),
    ),
    key=("location_id",),
)

TRANSFERS = Table(
    "transfers",
    "line sent between locations",
    (
        text("transfer_id", "The transfer.", required=True),
        ITEM,
        text("from_location_id", "Where the goods leave.", required=True),
        text("to_location_id", "Where they go.", required=True),
        number("quantity", STOCK_UNITS, "Requested or sent.", required=True),
        day("requested_on", "When they were asked for.", required=True),
        day("shipped_on", "When they left."),
        day("received_on", "When they arrived."),
    ),
    key=("transfer_id", "item_id", "from_location_id", "to_location_id"),
    dated_by="requested_on",
)

TABLES = (SALES_ORDERS, LOCATIONS, TRANSFERS)
