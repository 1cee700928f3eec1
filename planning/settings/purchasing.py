"""The `[purchasing]` settings."""

from typing import Literal

from pydantic import Field

from planning.settings.section import Probability, Section

Period = Literal["day", "week", "month"]


class PurchasingSettings(Section):
    """What to buy."""

    period: Period = "week"
    """The span in which demand is summed. Periods end the day before `as_of`."""
    review_days: int = Field(default=7, ge=1, le=366)
    """Days until the next chance to order. A supplier's `order_days` refine it."""
    service_level: Probability = 0.95
    """The target, for items that have none of their own."""
    service_measure: Literal["cycle", "fill_rate", "line_fill_rate"] = "cycle"
    """`cycle`: the chance of no shortage over the cover. `fill_rate`: the share of units served at
    once. `line_fill_rate`: the share of demand lines served whole and at once."""
    service_scope: Literal["item", "portfolio"] = "item"
    """`item`: every item gets the target. `portfolio`: all together meet it at the least cost, and
    an item's own target is a floor."""
    shortage: Literal["backorder", "lost"] = "backorder"
    """With `lost`, unmet demand goes away, and sales while out of stock understate it."""
    model: str = "auto"
    """The forecasting model, or `auto`."""
    policy: str = "auto"
    """The ordering policy, or `auto`."""
    holding_rate: float = Field(default=0.25, gt=0)
    """The yearly cost of holding stock, as a share of its price. Weighed against order costs."""
    overdue_days: int = Field(default=90, ge=0)
    """An order overdue by more than this, and by more than its lead time, is no longer supply.
    A third of it is enough once a later order of the item has come."""
    budget: float | None = Field(default=None, ge=0)
    """The most that one plan's orders may come to. It is spent where it prevents most shortage."""
