"""Static, dynamic or learned ordering (St-Aubin, 2020, chapter 6).

The last year is held out. At each of its reviews every policy sets levels from the same forecast
and from its own stock, and real demand draws on what it bought.
"""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from planning.distributions.cover import Cover
from planning.forecasting import point
from planning.forecasting.metrics import observed_mean
from planning.forecasting.probabilistic.interface import ForecastInputs
from planning.inventory.policies.interface import PolicyInputs
from planning.inventory.simulation import Replay, simulate
from planning.progress import Progress
from planning.purchasing.lead_times import learn_supplier_delays
from planning.purchasing.order_book import order_book
from planning.purchasing.policies import POLICIES, PolicyPool, fit_pool, predict, set_levels
from planning.purchasing.supply import assess_supply
from planning.series.classes import demand_classes
from planning.series.panel import Panel
from planning.series.periods import PERIOD_DAYS, in_periods, period_edges, periods_per_year
from planning.series.seeds import sample
from planning.settings import Settings
from planning.studies.finding import Chart, Finding
from planning.studies.intervals import advice, saving
from planning.studies.sampling import items_used, study_panel
from planning.tables.frames import Frames
from planning.text.phrases import percent

QUESTION = "Static, dynamic or learned ordering?"
BENCHMARK = "static"
MOST_ITEMS, FEWEST_ITEMS, FEWEST_PERIODS = 2500, 10, 18
MOST_REVIEWS, REFITS = 52, 4
"""Policies that learn do so this many times in the span held out."""

NEW_YEAR = date(2018, 1, 1)
"""The span held out is dated from here, as the thesis's is. So `static` sets its levels once, as
the span begins, whatever the day on which the study is run."""

THESIS_BOUGHT, THESIS_HELD, THESIS_SHORT = 40.0, 0.5, 5.0
"""What the thesis charges for a unit bought, held for a period and short for a period. It states
the last two. The first is about what the totals of its table 6.3 imply. Buying then
outweighs the rest, and stock left at the end earns nothing, so this cost rewards running short.
Unlike the thesis, we scale items to count alike, and price the stock at the end of each period."""


class HoldOut:
    """The terms in whole periods, and the demand from period `first` on."""

    def __init__(self, panel: Panel, first: int, tables: Frames, settings: Settings) -> None:
        book = order_book(tables, panel.as_of, settings)
        delays = learn_supplier_delays(tables, book, panel.as_of)
        supply = assess_supply(panel, tables, book, delays, settings)
        self.panel, self.first, self.demand = panel, first, panel.values[:, first:]
        self.stride, self.lost = _stride(settings), settings.purchasing.shortage == "lost"
        self.fill_rate = settings.purchasing.service_measure != "cycle"
        self.target = supply.items["service_level"].to_numpy()
        self.leads = np.rint(in_periods(supply.lead_days, panel.period)).astype(np.int64)
        turn = np.random.default_rng(0).integers(self.leads.shape[1], size=self.demand.shape)
        self.lead = np.take_along_axis(self.leads, turn, axis=1)

    def known(self, period: int, settings: Settings) -> ForecastInputs:
        """What was known of demand when `period` of the span began."""
        values = self.panel.values[:, : self.first + period]
        as_of = period_edges(NEW_YEAR, self.panel.period, 0, period)[-1].item()
        panel = replace(self.panel, as_of=as_of, values=values, demand_class=demand_classes(values))
        terms = point.Terms(np.rint(self.leads.mean(1)).astype(int) + self.stride, self.target)
        horizon = self.leads.max() + self.stride + 1
        pool = point.fit_pool(panel, settings, terms)
        made = point.forecast_panel(panel, pool, horizon, settings, terms)
        cover = Cover(self.leads.astype(float), np.full(len(panel), float(self.stride)))
        return ForecastInputs(panel, made, cover, panel.whole, self.target)

    def stock(self, levels: np.ndarray, period: int) -> PolicyInputs:
        """The stock and open orders that the `levels` so far have led to; no lots or minimums."""
        none = on_hand = np.zeros(len(self.panel))
        arrivals = np.zeros((len(self.panel), self.leads.max() + 1))
        if period:
            replay = self.replay(levels)
            due = np.arange(period) + self.lead[:, :period] - period
            row, placed = np.nonzero(due >= 0)
            np.add.at(arrivals, (row, due[row, placed]), replay.ordered[row, placed])
            on_hand = replay.closing[:, period - 1]
        return PolicyInputs(self.target, none, none, on_hand, arrivals, self.fill_rate, self.lost)

    def replay(self, levels: np.ndarray) -> Replay:
        """From no stock, under `levels` [reorder point or order-up-to, item, period]."""
        return simulate(self.demand, levels[0], levels[1], self.lead, lost=self.lost)


def run(tables: Frames, as_of: date, settings: Settings, progress: Progress) -> Finding:
    panel = study_panel(tables, as_of, settings)
    past, stride = panel.values.shape[1], _stride(settings)
    held_out = min(round(periods_per_year(panel.period)), past // 3, MOST_REVIEWS * stride)
    able = np.flatnonzero((panel.values[:, : past - held_out] > 0).sum(axis=1) >= 2)
    if past < FEWEST_PERIODS or len(able) < FEWEST_ITEMS:
        return Finding(
            QUESTION,
            f"The data cannot say: it takes {FEWEST_PERIODS} periods of history, and "
            f"{FEWEST_ITEMS} items with two demands before its last third.",
        )
    panel = panel.take(able[sample(panel.item_id[able], MOST_ITEMS)])
    hold_out = HoldOut(panel, past - held_out, tables, settings)
    counts = np.isfinite(hold_out.demand) & (np.arange(held_out) >= hold_out.leads[:, -1:])
    if counts.any(axis=1).sum() < FEWEST_ITEMS:
        return Finding(QUESTION, "The data cannot say: lead times outlast the span held out.")
    replays = _replays(hold_out, progress(range(0, held_out, stride), "Ordering"), settings)
    results, costs = _results(hold_out, replays, counts)
    answer, setting = _answer(results, costs, settings.purchasing.policy)
    notes = [
        f"{items_used(len(panel), len(able))}, and holds out the "
        f"last {held_out} periods. Policies that learn do so {REFITS} times in them.",
        "Stock starts at none, and an item counts once its first order could have arrived. Lead "
        "times are rounded to whole periods. There are no minimums, multiples or order costs. "
        "Each item has its own target, and a line fill rate counts as a fill rate.",
        "`cost` prices stock and shortage so that each item's target is its cheapest service. "
        f"`saving` is in `cost`, on `{BENCHMARK}`, with a 95% interval over items. Items count "
        "alike in every figure.",
        f"`thesis_cost` counts {THESIS_BOUGHT:g} for a unit bought, {THESIS_HELD} for one held and "
        f"{THESIS_SHORT:g} for one short. Like `bought`, it covers every period. It gives no "
        "credit for the stock that is left at the end, so it rewards holding too little.",
    ]
    charts = [
        Chart(f"Saving on the {BENCHMARK} policy", "bar", "policies", "policy", "saving"),
        Chart("Service against stock", "scatter", "policies", "stock", "service", "policy"),
    ]
    return Finding(QUESTION, answer, setting, notes, {"policies": results}, charts)


def _stride(settings: Settings) -> int:
    return max(round(settings.purchasing.review_days / PERIOD_DAYS[settings.purchasing.period]), 1)


def _replays(hold_out: HoldOut, reviews: Iterable[int], settings: Settings) -> dict[str, Replay]:
    levels = {name: np.full((2, *hold_out.demand.shape), np.nan) for name in POLICIES}
    pools: dict[str, PolicyPool] = {}
    measure = "fill_rate" if hold_out.fill_rate else "cycle"
    between_refits = -(-hold_out.demand.shape[1] // (hold_out.stride * REFITS))
    for review, period in enumerate(reviews):
        inputs = hold_out.known(period, settings)
        for name, own in levels.items():
            update = {"policy": name, "service_scope": "item", "service_measure": measure}
            purchasing = settings.purchasing.model_copy(update=update)
            chosen = settings.model_copy(update={"purchasing": purchasing})
            if review % between_refits == 0:
                pools[name] = fit_pool(inputs, chosen)
            demand = predict(inputs, pools[name], chosen).demand
            own[:, :, period] = set_levels(demand, hold_out.stock(own, period), pools[name], chosen)
    return {name: hold_out.replay(own) for name, own in levels.items()}


def _results(
    hold_out: HoldOut, replays: dict[str, Replay], counts: np.ndarray
) -> tuple[pd.DataFrame, dict[str, np.ndarray]]:
    """A row per policy, cheapest first, and each policy's cost per item."""
    scale = np.sqrt(observed_mean(np.square(hold_out.panel.values[:, : hold_out.first])))
    weight = counts / (scale[:, None] * counts.sum())
    costs = {name: (weight * each.cost(hold_out.target)).sum(1) for name, each in replays.items()}
    rows = []
    for name, replay in replays.items():
        saved, low, high = saving(costs[name], costs[BENCHMARK])
        penalty = THESIS_HELD * replay.held + THESIS_SHORT * replay.short
        thesis_cost = THESIS_BOUGHT * replay.ordered + penalty
        wanted = (weight * replay.demand).sum()
        rows.append(
            {
                "policy": name,
                "cost": costs[name].sum(),
                "saving": saved,
                "saving_low": low,
                "saving_high": high,
                "service": replay.served[counts].mean(),
                "fill_rate": 1 - (weight * replay.missed).sum() / wanted if wanted else np.nan,
                "stock": (weight * replay.held).sum(),
                "bought": (replay.ordered / scale[:, None]).mean(),
                "thesis_cost": (thesis_cost / scale[:, None]).mean(),
            }
        )
    return pd.DataFrame(rows).sort_values("cost", kind="stable", ignore_index=True), costs


def _answer(
    results: pd.DataFrame, costs: dict[str, np.ndarray], present: str
) -> tuple[str, str | None]:
    best = results.iloc[0]
    answer = f"`{best['policy']}` was cheapest, at {percent(best['service'])} service"
    if best["saving"] > 0:
        answer += f", and {percent(best['saving'])} below `{BENCHMARK}`"
    if best["policy"] == present:
        return f"{answer}. It is the present setting.", None
    words, change = advice(costs[best["policy"]], costs[present], present)
    return f"{answer}. {words}", f'purchasing.policy = "{best["policy"]}"' if change else None
