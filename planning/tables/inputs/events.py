"""The input tables about spans that are known ahead: promotions and closures."""

from planning.tables.inputs.columns import ITEM, RECORDED
from planning.tables.spec import SHARE, Table, day, number, text

_SPAN = (
    day("starts_on", "Its first day.", required=True),
    day("ends_on", "Its last day.", required=True),
)

PROMOTIONS = Table(
    "promotions",
    "item and span, past or planned",
    (
        ITEM,
        *_SPAN,
        text("location_id", "Default: every location."),
        text("kind", "Such as `flyer` or `display`. Each kind has its own effect."),
        number("discount", SHARE, "Off the regular price. 20 is read as 0.2."),
        number("reach", SHARE, "The share of the item's demand that is exposed. Default: 1."),
        RECORDED,
    ),
    key=("item_id", "location_id", "kind", "starts_on", "ends_on"),
)

CLOSURES = Table(
    "closures",
    "span in which a supplier takes no orders, or a location sells nothing",
    (
        *_SPAN,
        text("supplier_id", "The supplier that takes no orders."),
        text(
            "location_id",
            "The location that sells nothing or, beside a supplier, whose orders it does not take. "
            "With neither, every location is closed.",
        ),
        RECORDED,
    ),
    key=("supplier_id", "location_id", "starts_on", "ends_on"),
)

TABLES = (PROMOTIONS, CLOSURES)
