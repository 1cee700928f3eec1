"""Which way of choosing models is cheapest (St-Aubin, 2020, chapter 5).

The last year is held out. Before each of its quarters every scheme chooses, by every measure,
from what came before. Its forecasts then drive one inventory simulation.
"""

from datetime import date
from functools import cache, partial
from itertools import product
from typing import get_args

import numpy as np
import pandas as pd

from planning.forecasting import selection
from planning.forecasting.cross_validation import VALIDATION_PERIODS, CrossValidation, Hindcast
from planning.forecasting.metrics import observed_mean
from planning.forecasting.models import Options
from planning.progress import Progress
from planning.purchasing.lead_times import learn_supplier_delays
from planning.purchasing.levels import forecast_terms
from planning.purchasing.order_book import order_book
from planning.purchasing.supply import assess_supply
from planning.series.classes import demand_classes
from planning.series.panel import Panel
from planning.series.periods import periods_per_year
from planning.series.seeds import sample
from planning.settings import Settings
from planning.settings.forecasting import Measure, Scheme
from planning.studies.finding import Chart, Finding
from planning.studies.intervals import advice, saving
from planning.studies.sampling import items_used, study_panel
from planning.tables.frames import Frames
from planning.text.phrases import percent

QUESTION = "Which way of choosing models is cheapest?"
BENCHMARK = ("smss", "error")
"""The usual practice, and the thesis's benchmark: the one most accurate model for all items."""
MOST_ITEMS, FEWEST_ITEMS, FEWEST_PERIODS = 2000, 10, 18

Way = tuple[str, str]
"""A scheme and its measure, or a model and `alone`."""


def run(tables: Frames, as_of: date, settings: Settings, progress: Progress) -> Finding:
    panel = study_panel(tables, as_of, settings)
    past, year = panel.values.shape[1], periods_per_year(panel.period)
    held_out = min(round(year), past // 3)
    able = np.flatnonzero(
        ((panel.values[:, : past - held_out] > 0).sum(axis=1) >= 2)
        & np.isfinite(panel.values[:, past - held_out :]).any(axis=1)
    )
    if past < FEWEST_PERIODS or len(able) < FEWEST_ITEMS:
        return Finding(
            QUESTION,
            f"The data cannot say: it takes {FEWEST_PERIODS} periods of history, and "
            f"{FEWEST_ITEMS} items with two demands before its last third.",
        )
    panel = panel.take(able[sample(panel.item_id[able], MOST_ITEMS)])
    validation = CrossValidation.over(panel.values, held_out, _options(panel, tables, settings))
    names = tuple(dict.fromkeys(settings.forecasting.candidates))
    hindcasts = [validation.run(name) for name in names]

    firsts = np.arange(past - held_out, past, round(year / 4))
    choices = [
        _choose(validation, first, names, settings)
        for first in progress(firsts.tolist(), "Choosing")
    ]
    quarter = np.searchsorted(firsts, np.arange(past - held_out, past), side="right") - 1
    weights = {way: np.dstack([each[way] for each in choices]) for way in choices[0]}
    ways = {way: Hindcast.mixed(hindcasts, weight[..., quarter]) for way, weight in weights.items()}
    ways |= {(name, "alone"): hindcast for name, hindcast in zip(names, hindcasts, strict=True)}
    results, costs = _results(validation, ways, settings.purchasing.shortage == "lost")
    shares = [
        {"way": _label(way), "model": name, "share": share}
        for way, weight in weights.items()
        for name, share in zip(names, weight.mean(axis=0)[:, quarter].mean(axis=1), strict=True)
    ]
    answer, setting = _answer(results, costs, settings)
    notes = [
        f"{items_used(len(panel), len(able))}, holds out the last {held_out} periods, and tries "
        f"`forecasting.candidates`: {', '.join(names)}.",
        "The design is that of St-Aubin (2020), chapter 5. `smss` and `smrs` pick one model for "
        "all items, by score or by rank; `mmis` one per item; `mmps` one per quarter; `mmips` one "
        "per item and quarter. `combine` averages the candidates.",
        "`cost` prices stock and shortage so that each item's target is its cheapest service. It "
        "and `stock` are scaled so that items count alike. `saving` is on `smss by error`, with a "
        "95% interval over the items.",
        "As in the thesis there are no pooled seasons, and the safety stock is normal. The "
        "default policy sets its levels otherwise, so confirm any change with `planning backtest`.",
    ]
    charts = [
        Chart("Saving on one model chosen by error", "dot", "ways", "way", "saving"),
        Chart("Service against stock", "scatter", "ways", "stock", "service", "measure"),
    ]
    found = {"ways": results, "choices": pd.DataFrame(shares)}
    return Finding(QUESTION, answer, setting, notes, found, charts)


def _options(panel: Panel, tables: Frames, settings: Settings) -> Options:
    book = order_book(tables, panel.as_of, settings)
    delays = learn_supplier_delays(tables, book, panel.as_of)
    terms = forecast_terms(assess_supply(panel, tables, book, delays, settings), panel)
    return Options.of(settings.forecasting, panel.season_length, terms.cover, terms.service_level)


def _choose(
    whole: CrossValidation, first: int, names: tuple[str, ...], settings: Settings
) -> dict[Way, np.ndarray]:
    """Each way's weights `[row, candidate]`, knowing only the periods before `first`."""
    values, period = whole.values[:, :first], settings.purchasing.period
    validation = CrossValidation.over(values, VALIDATION_PERIODS[period], whole.options)
    hindcasts = [validation.run(name) for name in names]
    lost = settings.purchasing.shortage == "lost"
    classes, suitable = demand_classes(values), selection.suitable_candidates(values, names)
    weights = {}
    scored = cache(partial(selection.item_scores, validation, hindcasts))
    for scheme, measure in product(get_args(Scheme), get_args(Measure)):
        year = periods_per_year(period) if scheme in selection.PER_QUARTER else None
        scores = scored(measure, lost, year)
        groups = selection.group_scores(scores, classes, scheme)
        standing = selection.standings(scores, groups, classes, scheme)
        weights[scheme, measure] = selection.weigh(standing, suitable, scheme)
    return weights


def _label(way: Way) -> str:
    return " ".join(way) if way[1] == "alone" else " by ".join(way)


def _results(
    validation: CrossValidation, ways: dict[Way, Hindcast], lost: bool
) -> tuple[pd.DataFrame, dict[Way, np.ndarray]]:
    """A row per way, cheapest first, and each way's cost per item."""
    costs = {way: observed_mean(validation.losses(ways[way], "inventory", lost)) for way in ways}
    rows, seen = [], np.isfinite(validation.actual)
    for way, hindcast in ways.items():
        replay = validation.replay(hindcast, lost)
        saved, low, high = saving(costs[way], costs[BENCHMARK])
        rows.append(
            {
                "way": _label(way),
                "cost": costs[way].mean(),
                "saving": saved,
                "saving_low": low,
                "saving_high": high,
                "service": replay.served[seen].mean(),
                "stock": (replay.held / validation.scale[:, None])[seen].mean(),
                "scheme": way[0],
                "measure": way[1],
            }
        )
    return pd.DataFrame(rows).sort_values("cost", kind="stable", ignore_index=True), costs


def _answer(
    results: pd.DataFrame, costs: dict[Way, np.ndarray], settings: Settings
) -> tuple[str, str | None]:
    present = settings.forecasting.selection, settings.forecasting.selection_measure
    best = results[results["measure"] != "alone"].iloc[0]
    way = best["scheme"], best["measure"]
    answer = f"Of the schemes, `{best['way']}` was cheapest"
    if way != BENCHMARK and best["saving"] >= 0.001:
        answer += f", {percent(best['saving'])} below `{_label(BENCHMARK)}`"
    if way == present:
        return f"{answer}. It is the present setting.", None
    words, change = advice(costs[way], costs[present], _label(present))
    setting = f'forecasting.selection = "{way[0]}", forecasting.selection_measure = "{way[1]}"'
    return f"{answer}. {words}", setting if change else None
