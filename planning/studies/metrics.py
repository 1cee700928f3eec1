"""Which error measures tell models apart, and rank them rightly (St-Aubin, 2020, chapter 4).

The models are made up: each is the true demand plus noise whose bias and spread are known shares
of the item's mean. So their true order is known, and each measure can be marked against it.
"""

from dataclasses import dataclass
from datetime import date
from itertools import product

import numpy as np
import pandas as pd
from scipy.special import ndtri
from scipy.stats import rankdata

from planning.forecasting.metrics import (
    METRICS,
    observed_mean,
    outcomes,
    rank_by_bias_then_accuracy,
    score,
    tick_loss,
)
from planning.forecasting.models import Options, rolling_forecasts
from planning.progress import Progress
from planning.series.seeds import sample
from planning.settings import Settings
from planning.studies.finding import Chart, Finding
from planning.studies.sampling import items_used, study_panel, without_gaps
from planning.tables.frames import Frames

QUESTION = "Which error measures tell models apart, and rank them rightly?"
MOST_ITEMS, LEAST_ITEMS, LEAST_HISTORY = 2000, 10, 12

# The design and the results of the thesis: sections 4.4.1 to 4.4.5, and tables 4.2 to 4.4.
HORIZON, RIVALS, REPEATS, ITEMS_AVERAGED = 23, 25, 35, (1, 10, 100, 1000)
STEP = 0.05
SPREADS, BIASES = 0.01 + STEP * np.arange(11), STEP * np.arange(-10, 11)
THESIS_RATES = {
    "spread": {"spis": 0.01, "sapis": 2.65, "mase": 0.67, "srmse": 0.96, "smape": 0.21},
    "bias": {"spis": 12.00, "sapis": 11.87, "mase": 0.80, "srmse": 0.95, "smape": 0.28},
}
MEASURES = tuple(THESIS_RATES["bias"])
CONTESTS = [
    (fixed, first, step)
    for fixed in (0.02, 0.001)
    for first, step in ((0.01, 0.001), (0.01, 0.0001), (0.0001, 0.0001))
]
"""The fault that all rivals share, the best rival's other fault, and the step between rivals."""

# The product's own models are scored over this many periods from each origin.
MODEL_HORIZON = 4


@dataclass(frozen=True)
class Items:
    """Each item's history, and the `HORIZON` periods that followed it."""

    history: np.ndarray
    actual: np.ndarray

    def errors(self, bias: np.ndarray, spread: np.ndarray, noise: np.ndarray) -> np.ndarray:
        """What made-up models add to the demand: `[item, model, step]`."""
        shares = np.reshape(bias, (-1, 1)) + np.reshape(spread, (-1, 1)) * noise
        return observed_mean(self.history)[:, np.newaxis, np.newaxis] * shares

    def scores(self, measure: str, errors: np.ndarray) -> np.ndarray:
        """`[item, model]`, over as many steps as there are errors."""
        actual = self.actual[:, np.newaxis, : errors.shape[-1]]
        return METRICS[measure](actual, actual + errors, self.history)


def run(tables: Frames, as_of: date, settings: Settings, progress: Progress) -> Finding:
    panel = study_panel(tables, as_of, settings)
    values = without_gaps(panel.values)
    history, actual = values[:, :-HORIZON], values[:, -HORIZON:]
    able = np.flatnonzero(
        (np.isfinite(history).sum(axis=1) >= LEAST_HISTORY)
        & (observed_mean(np.abs(np.diff(history))) > 0)
    )
    if len(able) < LEAST_ITEMS:
        return Finding(
            QUESTION,
            f"The data cannot say: it takes {LEAST_ITEMS} items with "
            f"{LEAST_HISTORY + HORIZON} observed periods of varying demand.",
        )
    rows = able[sample(panel.item_id[able], MOST_ITEMS)]
    items, random = Items(history[rows], actual[rows]), np.random.default_rng(0)
    noise = random.standard_normal((len(rows), 1, HORIZON))
    contests = list(product(THESIS_RATES, CONTESTS))
    reliability = pd.concat(
        [_contest(items, fault, *sizes, random) for fault, sizes in progress(contests, "Ranking")]
    )
    target = settings.purchasing.service_level
    options = Options.of(settings.forecasting, panel.season_length, MODEL_HORIZON, target)
    found = {
        "sensitivity": _sensitivity(items, noise),
        "interaction": _interaction(items, noise),
        "reliability": reliability.reset_index(drop=True),
        **{f"ranking_by_{fault}": _by_items(reliability, fault) for fault in THESIS_RATES},
        "models": _own_models(values[rows], settings.forecasting.candidates, options),
    }
    return Finding(
        QUESTION,
        _answer(found),
        notes=[
            f"{items_used(len(rows), len(able))}, and their last {HORIZON} observed periods. The "
            "design is that of St-Aubin (2020), chapter 4.",
            "A rate is how much a measure moves when the fault grows by the item's mean. `rate` "
            "follows the thesis's formulas. `rate_by_horizon` averages each measure over horizons "
            f"1 to {HORIZON}, with sPIS as the error summed once, which is what its tables show.",
            f"In each contest {RIVALS} made-up models differ in one fault. Spearman's correlation "
            f"and nDCG are 1 for the true order, and are averaged over {REPEATS} draws of items.",
            f"`models` scores `forecasting.candidates` {MODEL_HORIZON} periods ahead on rolling "
            "origins, and ranks them by the order of their bias and then by accuracy. "
            "`tick_loss` is that of the forecast plus a normal safety stock, over mean demand.",
        ],
        tables=found,
        charts=[
            Chart("Sensitivity", "bar", "sensitivity", "measure", "rate_by_horizon", "fault"),
            *map(_ranking_chart, THESIS_RATES),
        ],
    )


def _ranking_chart(fault: str) -> Chart:
    title = f"Ranking by {fault}, on 1 to {ITEMS_AVERAGED[-1]:,} items"
    return Chart(title, "dot", f"ranking_by_{fault}", "measure", "spearman", "items")


def _rate(curve: np.ndarray) -> float:
    """The mean absolute slope: equation 4.8."""
    return float(np.abs(np.diff(curve)).mean() / STEP)


def _sensitivity(items: Items, noise: np.ndarray) -> pd.DataFrame:
    """Tables 4.2 and 4.3. The same noise serves every model, so only the fault differs."""
    faults = {
        "spread": items.errors(np.zeros(1), SPREADS, noise),
        "bias": items.errors(BIASES, SPREADS[:1], noise),
    }
    return pd.DataFrame(
        {
            "fault": fault,
            "measure": measure,
            "rate": _rate(items.scores(measure, errors).mean(axis=0)),
            "rate_by_horizon": _rate(_by_horizon(items, measure, errors).mean(axis=0)),
            "thesis": THESIS_RATES[fault][measure],
        }
        for (fault, errors), measure in product(faults.items(), MEASURES)
    )


def _by_horizon(items: Items, measure: str, errors: np.ndarray) -> np.ndarray:
    """A measure averaged over every horizon, as the thesis's tables have it.

    Its equations 4.5 and 4.6 sum the error twice, so the bias rate of sPIS is 23 × 24 / 2 = 276:
    the column `rate`. Its tables' 12 comes from one sum, averaged over horizons 1 to 23.
    """
    if measure in ("spis", "sapis"):
        stock = errors.cumsum(axis=-1) / observed_mean(items.history)[:, np.newaxis, np.newaxis]
        return (np.abs(stock) if measure == "sapis" else stock).mean(axis=-1)
    return np.mean([items.scores(measure, errors[..., : h + 1]) for h in range(HORIZON)], axis=0)


def _interaction(items: Items, noise: np.ndarray) -> pd.DataFrame:
    """Figures 4.6 and 4.8: the rate for each fault, as the other one grows."""
    rows = []
    for measure in MEASURES:
        errors = (items.errors(BIASES, spread, noise) for spread in SPREADS)
        surface = np.array([items.scores(measure, error).mean(axis=0) for error in errors])
        for fault, others, curves in (("spread", BIASES, surface.T), ("bias", SPREADS, surface)):
            pairs = zip(others.round(2), curves, strict=True)
            rows += [(fault, measure, other, _rate(curve)) for other, curve in pairs]
    return pd.DataFrame(rows, columns=["fault", "measure", "other_fault", "rate"])


def _contest(
    items: Items, fault: str, fixed: float, first: float, step: float, random: np.random.Generator
) -> pd.DataFrame:
    """How well each measure orders rivals whose `fault` grows from `first` by `step`."""
    count, varied, shared = len(items.actual), first + step * np.arange(RIVALS), np.array(fixed)
    bias, spread = (varied, shared) if fault == "bias" else (shared, varied)
    errors = items.errors(bias, spread, random.standard_normal((count, RIVALS, HORIZON)))
    draws = np.array([random.permutation(count) for _ in range(REPEATS)])
    rows = []
    for measure, horizon in product(MEASURES, (1, HORIZON)):
        scores = items.scores(measure, errors[..., :horizon])
        for size in (size for size in ITEMS_AVERAGED if size <= count):
            means = np.abs(scores[draws[:, :size]].mean(axis=1))
            rows.append((measure, horizon, size, *ranking_quality(means, random)))
    table = pd.DataFrame(rows, columns=["measure", "horizon", "items", "spearman", "ndcg"])
    return table.assign(fault=fault, other_fault=fixed, least_fault=first, step=step)


def ranking_quality(scores: np.ndarray, random: np.random.Generator) -> tuple[float, float]:
    """The mean Spearman correlation and nDCG of `scores[repeat, model]`, truly in rising order.

    A model's relevance is 1 over its true rank. Ties are broken at random.
    """
    models = scores.shape[1]
    truth = random.permutation(models) + 1
    ranks = rankdata(scores[:, truth - 1], method="ordinal", axis=1)
    spearman = 1 - 6 * ((ranks - truth) ** 2).sum(axis=1) / (models * (models**2 - 1))
    gain, ideal = (1 / truth / np.log2(place + 1) for place in (ranks, truth))
    return float(spearman.mean()), float(gain.sum(axis=1).mean() / ideal.sum())


def _by_items(reliability: pd.DataFrame, fault: str) -> pd.DataFrame:
    """One fault's contests together, at the whole horizon."""
    rows = reliability[(reliability["fault"] == fault) & (reliability["horizon"] == HORIZON)]
    return rows.groupby(["items", "measure"], as_index=False)[["spearman", "ndcg"]].mean()


def _own_models(values: np.ndarray, names: tuple[str, ...], options: Options) -> pd.DataFrame:
    periods = values.shape[1]
    origins = np.arange(periods - HORIZON, periods - MODEL_HORIZON + 1, MODEL_HORIZON)
    actual, history = outcomes(values, origins, MODEL_HORIZON), values[:, : origins[0]]
    safety = ndtri(options.service_level) * np.nanstd(history, axis=1)[:, np.newaxis, np.newaxis]
    rows = []
    for name in names:
        forecast = rolling_forecasts(name, values, origins, MODEL_HORIZON, options)
        scores = {measure: score(measure, actual, forecast, history).mean() for measure in METRICS}
        ticks = tick_loss(actual, forecast + safety, options.service_level).mean(axis=(1, 2))
        rows.append({"model": name, **scores, "tick_loss": (ticks / observed_mean(history)).mean()})
    table = pd.DataFrame(rows)
    ranks = rank_by_bias_then_accuracy(table["spis"].to_numpy(), table["srmse"].to_numpy())
    return table.assign(rank=ranks + 1).sort_values("rank", ignore_index=True)


def _answer(found: dict[str, pd.DataFrame]) -> str:
    sentences = []
    for fault in THESIS_RATES:
        means = found[f"ranking_by_{fault}"].groupby("measure")["spearman"].mean()
        best, second = means.sort_values(ascending=False, kind="stable").index[:2]
        sentences.append(
            f"Models that differ in {fault} are ranked best by `{best}`, whose correlation with "
            f"the true order is {means[best]:.2f} against {means[second]:.2f} for `{second}`."
        )
    winner = found["models"]["model"].iloc[0]
    return " ".join([*sentences, f"By bias and then accuracy, the best candidate is `{winner}`."])
