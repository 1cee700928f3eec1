"""The input tables about tanks."""

from planning.tables.inputs.columns import MAIN_LOCATION, RECORDED
from planning.tables.spec import DAYS, SHARE, SITE_UNITS, Table, day, moment, number, text

_SITE = text("site_id", "The site.", required=True)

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
        RECORDED,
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
        RECORDED,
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

TABLES = (SITES, VISITS, READINGS, WEATHER)
