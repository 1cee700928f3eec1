"""The output tables that say how a plan came about."""

from planning.tables.spec import Table, day, flag, moment, number, text

_SUBJECT = text("subject_id", "The item, site or supplier; empty for what concerns all items.")
_LOCATION = text("location_id", "The item's location; empty for anything else.")

RUNS = Table(
    "runs",
    "attempt",
    (
        text("status", "How it ended, if it has.", choices="running published failed withdrawn"),
        moment("started_at", "When it started, in UTC."),
        moment("finished_at", "When it ended, in UTC."),
        text("version", "The version of this package."),
        text("settings", "The settings as JSON, without passwords."),
        text("message", "A summary, or the cause of failure."),
        text(
            "failure",
            "The kind of cause, if it failed.",
            choices="source_down input settings stopped other",
        ),
        text("warnings", "What needs attention though the run went on, one to a line."),
    ),
    key=(),
)

MODEL_SCORES = Table(
    "model_scores",
    "candidate that was tried",
    (
        _SUBJECT,
        _LOCATION,
        text("candidate", "The model, policy or tank method."),
        text("measure", "What the score measures."),
        number("score", "the measure's", "Lower is better."),
        flag("chosen", "Whether the plan uses this candidate."),
    ),
    key=("subject_id", "location_id", "measure", "candidate"),
)

HISTORIES = Table(
    "histories",
    "series that a plan learned from",
    (
        _SUBJECT,
        _LOCATION,
        text(
            "series",
            "An item's demand per period, or a site's level: past, or as the plan expects it.",
            choices="demand level expected_level",
        ),
        day("first_on", "The day from which `points` counts."),
        text("points", "JSON pairs of days since `first_on` and value; null where unknown."),
    ),
    key=("series", "subject_id", "location_id"),
)

ALERTS = Table(
    "alerts",
    "thing to look at",
    (
        _SUBJECT,
        _LOCATION,
        text("kind", "A short, stable name for what was noticed."),
        text("message", "What was noticed, and what the plan did about it."),
    ),
    key=("kind", "subject_id", "location_id", "message"),
)

DATA_ISSUES = Table(
    "data_issues",
    "input row changed or set aside",
    (
        text("table_name", "The input table."),
        text("row_key", "The row, by the values of its identifying columns."),
        text("rule", "The rule that it met."),
        text("action", "What became of the row.", choices="warned changed set_aside"),
        text("message", "Why."),
        _SUBJECT,
    ),
    key=("table_name", "row_key", "rule", "message"),
)

TABLES = (MODEL_SCORES, HISTORIES, ALERTS, DATA_ISSUES)
