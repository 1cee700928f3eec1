"""The output table that sets past plans against what then happened."""

from planning.tables.spec import Table, day, integer, number, text

SCORECARD = Table(
    "scorecard",
    "week of past plans, and measure",
    (
        day("week_start", "The Monday of the week. Its first plan is the one that is judged."),
        text("part", "What was planned.", choices="purchasing tanks"),
        text("measure", "What is compared; see scorecard.md."),
        number("promised", "the measure's", "What the plan said; empty if it says nothing."),
        number("achieved", "the measure's", "What then happened."),
        integer("subjects", "items or sites", "How many the figures rest on."),
    ),
    key=("part", "measure", "week_start"),
)

TABLES = (SCORECARD,)
