"""What bounds each row's lot, once its demand is forecast."""

from dataclasses import replace

import pandas as pd

from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.purchasing.levels import daily_demand
from planning.purchasing.lots import Baskets, line_costs
from planning.purchasing.past import own_past
from planning.purchasing.price_breaks import usual_break
from planning.purchasing.sales_orders import booked_lines
from planning.purchasing.shelf_life import shelf_limits
from planning.purchasing.supply import Supply
from planning.series.panel import Panel
from planning.settings.purchasing import PurchasingSettings
from planning.tables.frames import Frames


def with_limits(
    supply: Supply,
    panel: Panel,
    demand: LeadTimeDemand,
    tables: Frames,
    book: pd.DataFrame,
    baskets: Baskets,
    settings: PurchasingSettings,
) -> Supply:
    """With each row's `own_past`, `shelf_limits`, `line_cost` and `usual_break`.

    `usual_demand` is that of a day with no event. `foreseen_sales` are the booked lines within the
    cover that the forecast holds.
    """
    daily, every_line = (
        daily_demand(demand.usual, panel),
        booked_lines(tables, supply.items, supply.orders, panel.as_of),
    )
    columns = {
        **own_past(panel, supply, tables, book),
        **shelf_limits(supply.items, demand, daily, settings.shortage == "lost"),
        "usual_demand": daily,
        "foreseen_sales": replace(supply, booked=every_line).booked_due - supply.booked_due,
        "is_unstocked": False,
        "reason": None,
        "line_cost": line_costs(supply.items, baskets),
    }
    items = pd.concat([supply.items, pd.DataFrame(columns)], axis=1)
    items["usual_break"] = usual_break(items, daily, settings.holding_rate)
    return replace(supply, items=items)
