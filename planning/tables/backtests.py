"""The summary of a backtest, which the warehouse keeps apart from the plans."""

from planning.tables.spec import Column, Table, day, integer, number, text

_UNIT = "the measure's"


def _saving(name: str, other: str) -> tuple[Column, ...]:
    return (
        number(name, "share", f"1 less `planned` over `{other}`, where less is better."),
        number(f"{name}_low", "share", "Lower end of its 95% interval."),
        number(f"{name}_high", "share", "Upper end of its 95% interval."),
    )


BACKTESTS = Table(
    "backtests",
    "backtest, segment and measure",
    (
        day("starts_on", "First day replayed."),
        day("ends_on", "Last day replayed."),
        text("part", "Which half of the plan.", choices="purchasing tanks"),
        text("segment_by", "How items or sites are grouped.", choices="all class category"),
        text("segment", "The demand class, the basis of a site's dates, the category, or `all`."),
        text("measure", "What is counted, such as `service`, `stock_value` or `visits`."),
        integer("subjects", "count", "The items or sites replayed in the segment."),
        number("promised", "0 to 1", "For service, the mean target."),
        number("planned", _UNIT, "Had the plans been followed."),
        number("actual", _UNIT, "What the company did; empty if its records do not say."),
        number("simple_rule", _UNIT, "Under a plain min/max or fixed-reserve rule."),
        *_saving("saving_on_actual", "actual"),
        *_saving("saving_on_rule", "simple_rule"),
    ),
    key=("starts_on", "ends_on", "part", "segment_by", "segment", "measure"),
)
