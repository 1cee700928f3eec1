"""The output tables that drivers follow."""

from planning.tables.spec import SHARE, SITE_UNITS, Table, day, integer, number, text

_DAY = day("route_on", "The day.")
_TRUCK = text("vehicle_id", "The truck.")

ROUTES = Table(
    "routes",
    "truck and day",
    (
        _DAY,
        _TRUCK,
        integer("stops", "stops", "Sites visited."),
        number("quantity", SITE_UNITS, "Expected quantity moved, on all trips."),
        number("km", "km", "Driven, from the depot and back."),
        number("hours", "hours", "Driving, stops and reloads."),
        integer("trips", "trips", "How often it leaves the depot."),
        number("capacity", SITE_UNITS, "What the truck carries on one trip."),
        number("shift_hours", "hours", "Its longest day."),
        text("location_id", "Its depot."),
        number("latitude", "degrees", "Where the depot is."),
        number("longitude", "degrees", "Where the depot is."),
    ),
    key=("route_on", "vehicle_id"),
)

ROUTE_STOPS = Table(
    "route_stops",
    "stop",
    (
        _DAY,
        _TRUCK,
        integer("trip", "rank", "The trip of that day, from 1."),
        integer("stop", "rank", "The stop of that trip, from 1."),
        text("site_id", "The site."),
        number("quantity", SITE_UNITS, "Expected quantity to move."),
        text("reason", "Why on this day, in one sentence."),
        text("kind", "Why, in a word.", choices="must_go on_the_way booked"),
        number("km", "km", "Driven since the stop before, or the depot."),
        number("arrival_hours", "hours", "Time from the start of the truck's day."),
        number("risk", SHARE, "Chance that the site reaches its limit before this day."),
    ),
    key=("route_on", "vehicle_id", "trip", "stop"),
)

TABLES = (ROUTES, ROUTE_STOPS)
