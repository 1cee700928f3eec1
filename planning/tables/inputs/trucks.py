"""The input tables about trucks and roads."""

from planning.tables.spec import SITE_UNITS, Table, day, number, text

VEHICLES = Table(
    "vehicles",
    "truck",
    (
        text("vehicle_id", "The truck.", required=True),
        number("capacity", SITE_UNITS, "What it carries on one trip.", required=True),
        text(
            "location_id",
            "Its depot. It serves the sites supplied from there. Default: `main`, or the only "
            "location with coordinates.",
        ),
        number("shift_hours", "hours", "Its longest day. Default: `routing.shift_hours`."),
        text("work_days", "Weekdays on which it runs, such as `Mon-Fri`. Default: all."),
        text("item_id", "The only item that it carries. Default: any."),
        text("direction", "The only work that it does.", choices="delivery collection"),
        text("category", "The only `sites.category` that it serves. Default: any."),
        day("off_from", "First day off the road. With no `off_until`, it stays off."),
        day("off_until", "Last day off the road."),
    ),
    key=("vehicle_id",),
)

ROAD_TIMES = Table(
    "road_times",
    "drive from one place to another",
    (
        text("from_id", "A `site_id`, or a depot's `location_id`.", required=True),
        text("to_id", "Likewise. The way back is the same, unless it has a row.", required=True),
        number("minutes", "minutes", "Driving time.", required=True),
        number("km", "km", "Road distance. Default: `minutes` at `routing.speed_kmh`."),
    ),
    key=("from_id", "to_id"),
)

TABLES = (VEHICLES, ROAD_TIMES)
