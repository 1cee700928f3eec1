"""The output table that dispatchers act on."""

from planning.tables.spec import SHARE, SITE_UNITS, Table, day, integer, number, text

VISIT_RECOMMENDATIONS = Table(
    "visit_recommendations",
    "open site",
    (
        text("site_id", "The site."),
        text("direction", "Whether it drains or fills.", choices="delivery collection"),
        text("basis", "What the dates rest on.", choices="sensor visits borrowed fleet"),
        text("method", "The method that really set the dates."),
        number("level", SITE_UNITS, "Estimated quantity in the tank this morning."),
        number("daily_usage", SITE_UNITS, "Expected usage per day."),
        day("limit_on", "Median day on which it reaches its limit."),
        day("due_on", "Last morning that meets the service level. It may be past."),
        day("visit_on", "`due_on`, moved to a day on which a truck can come."),
        number("quantity", SITE_UNITS, "Expected quantity to move on `visit_on`."),
        number("risk", SHARE, "Chance that it reaches its limit before `visit_on`."),
        integer("priority", "rank", "1 is the most urgent."),
        text("reason", "Why, in one sentence."),
        day("earliest_on", "The first day that is worth a stop; never after `visit_on`."),
        text(
            "route_status",
            "With `vehicles`: `routed`; `later` than the routes reach; `left_out` for want of "
            "truck time; or `not_routed`, for a cause that an alert gives.",
            choices="routed later left_out not_routed",
        ),
        text("vehicle_id", "The truck, if it is routed."),
    ),
    key=("site_id",),
)

TABLES = (VISIT_RECOMMENDATIONS,)
