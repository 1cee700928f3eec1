"""The input tables about tanks."""

from planning.tables.inputs.columns import MAIN_LOCATION, RECORDED
from planning.tables.spec import (
    DAYS,
    SHARE,
    SITE_UNITS,
    Column,
    Kind,
    Table,
    day,
    moment,
    number,
    text,
)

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
        number("fill_to", SITE_UNITS, "The level after a full delivery. Default: the capacity."),
        text(
            "mode",
            "`auto` (the default); `will_call`: it orders for itself; `hold`: no visits for now.",
            choices="auto will_call hold",
        ),
        text(
            "reading_unit",
            "What `readings.level` is: the `quantity` in the tank (the default), its `percent` of "
            "the capacity, or the `empty_space` in the site's unit.",
            choices="quantity percent empty_space",
        ),
        number("min_drop", SITE_UNITS, "The least quantity that is worth a stop."),
        text("address", "Where the driver goes."),
    ),
    key=("site_id",),
)

VISITS = Table(
    "visits",
    "stop at a site",
    (
        _SITE,
        day("date", "The day of the stop.", required=True),
        Column(
            "quantity",
            Kind.NUMBER,
            "Delivered or collected. A blank cell means that it is not known.",
            SITE_UNITS,
            required=True,
            may_be_empty=True,
        ),
        number(
            "level_after",
            SITE_UNITS,
            "Level on leaving. Default: `fill_to` after a delivery, empty after a collection.",
        ),
        text(
            "status",
            "`done` (the default); `empty`: nothing to move; `cancelled`: never took place; "
            "`partial`: not a full load; `failed`: came, moved nothing; `booked`: to come.",
            choices="done empty cancelled partial failed booked",
        ),
        RECORDED,
        text("ticket_id", "Its number, which tells a second ticket from a copy of the first."),
        Column(
            "stop_hour",
            Kind.NUMBER,
            "The time of day, such as 14.5. Default: the time in `date`, if it has one.",
            "hours",
            hour_of="date",
        ),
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
        number(
            "level",
            SITE_UNITS,
            "Quantity in the tank, or as `sites.reading_unit` says.",
            required=True,
        ),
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
        moment(
            "recorded_at",
            "When the row was entered. A row dated `as_of` or later is a forecast, and is seen "
            "only if it was entered before `as_of`. Of a day's rows the latest counts.",
        ),
    ),
    key=("area", "date", "recorded_at"),
    dated_by="date",
)

TABLES = (SITES, VISITS, READINGS, WEATHER)
