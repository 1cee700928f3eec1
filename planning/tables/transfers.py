"""The output tables about goods that move between locations."""

from planning.tables.spec import MONEY, SHARE, STOCK_UNITS, Table, day, integer, number, text

_ITEM = text("item_id", "The item.")
_FROM = text("from_location_id", "Where the goods leave.")
_TO = text("to_location_id", "Where they go.")

TRANSFER_RECOMMENDATIONS = Table(
    "transfer_recommendations",
    "move to make today",
    (
        _ITEM,
        _FROM,
        _TO,
        text(
            "kind",
            "From the hub, between branches, or back.",
            choices="refill lateral return",
        ),
        number("quantity", STOCK_UNITS, "How much to send."),
        day("expected_on", "When the goods should arrive."),
        integer("priority", "rank", "1 has the most money at risk."),
        text("reason", "Why, in one sentence."),
        text("review", "Why a person should look before sending; empty for an ordinary line."),
        number("value", MONEY, "The quantity at the item's cost."),
        number("stockout_risk", SHARE, "Chance of a shortage there, if nothing is sent."),
        number("money_at_risk", MONEY, "Expected shortage there, at the item's cost."),
    ),
    key=("item_id", "from_location_id", "to_location_id"),
)

OPEN_TRANSFERS = Table(
    "open_transfers",
    "transfer line not yet received",
    (
        text("transfer_id", "The transfer."),
        _ITEM,
        _FROM,
        _TO,
        number("quantity", STOCK_UNITS, "Requested or sent."),
        day("requested_on", "When they were asked for."),
        day("expected_on", "The day from which the plan counts on them; empty if on none."),
        text(
            "status",
            "`abandoned` is too long overdue to count.",
            choices="requested shipped abandoned",
        ),
    ),
    key=("item_id", "from_location_id", "to_location_id", "transfer_id"),
)

TABLES = (TRANSFER_RECOMMENDATIONS, OPEN_TRANSFERS)
