"""What a buyer can see in a chart, through `planning.plan`, beside the true reorder point."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import planning

MONDAY, OCTOBER, JANUARY = map(pd.Timestamp, ("2026-03-02", "2026-10-05", "2027-01-04"))


def company(series, today, lead):
    lines = pd.concat(
        pd.DataFrame({"item_id": item, "date": days_before(today, len(sold)), "quantity": sold})
        for item, sold in series.items()
    )
    items = pd.DataFrame({"item_id": list(series)})
    return {
        "items": items,
        "item_suppliers": items.assign(supplier_id="S", lead_time_days=lead),
        "demand": lines[lines["quantity"] > 0],
        "stock": items.assign(date=days_before(today, 1)[0], on_hand=0),
    }


def days_before(today, count):
    return pd.date_range(end=today - pd.Timedelta(days=1), periods=count)


def steady(count, days):
    random = np.random.default_rng(1)
    return {
        f"x{n}": random.poisson(rate, days) for n, rate in enumerate(np.geomspace(0.3, 20, count))
    }


def plan(tables, today, **purchasing):
    return planning.plan(tables, as_of=today.date(), settings={"purchasing": purchasing})


def item(result, name="A"):
    return result["reorder_points"].set_index("item_id").loc[name]


def kinds(result):
    return set(result["alerts"]["kind"])


def shaped(rate, today=MONDAY, days=730, lead=60, others=4):
    """The plan for an item whose daily rate is rate(days from today), and its true point."""
    daily = rate(np.arange(-days, lead + 7))
    series = {"A": np.random.default_rng(2).poisson(daily[:days]), **steady(others, days)}
    return plan(company(series, today, lead), today), stats.poisson.ppf(0.95, daily[days:].sum())


def christmas(today, otherwise=0):
    def rate(offsets):
        day = (today + pd.to_timedelta(offsets, "D")).day_of_year
        return np.where((day >= 305) & (day <= 355), 25, otherwise)

    return rate


SHAPES = {
    "steady": (lambda n: 10 + 0 * n, {}, 0.97, 1.15),
    "a season seen twice": (christmas(OCTOBER), {"today": OCTOBER, "days": 900}, 0.85, 1.5),
    "a season seen once": (christmas(OCTOBER, 6), {"today": OCTOBER, "days": 500}, 0.8, 1.6),
    "steady growth": (lambda n: 10 * 1.4 ** (n / 365), {}, 0.97, 1.25),
    "a spike that has passed": (lambda n: np.where((n >= -38) & (n < -15), 40, 10), {}, 0.95, 1.3),
    "ten days old": (lambda n: np.where(n >= -10, 10, 0), {}, 0.95, 1.7),
}


@pytest.mark.parametrize("others", [4, 30])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_reorder_point_is_near_the_true_one(shape, others):
    rate, given, least, most = SHAPES[shape]
    result, true = shaped(rate, others=others, **given)
    assert least < item(result)["reorder_point"] / true < most


@pytest.mark.parametrize(
    ("rate", "today"),
    [(christmas(JANUARY), JANUARY), (lambda n: np.where(n >= -120, 0, 10), MONDAY)],
    ids=["the season is over", "it has stopped"],
)
def test_next_to_nothing_is_stocked_for_demand_that_has_ended(rate, today):
    assert item(shaped(rate, today, others=30)[0])["reorder_point"] < 40


def test_the_forecast_shows_a_season_that_begins_after_the_cover():
    result, _ = shaped(christmas(OCTOBER), OCTOBER, 900, lead=7)
    weeks = result["forecasts"].query("item_id == 'A'")["quantity"].to_numpy()
    assert weeks[:2].max() < 20 and 120 < weeks[5:].min() < 220


def test_forecast_interval_level_and_risk_are_one_distribution():
    random, today = np.random.default_rng(0), MONDAY
    rates = np.geomspace(2, 40, 40)
    series = {
        f"x{n}": random.poisson(rate * random.gamma(1, 1, 400)) for n, rate in enumerate(rates)
    }
    tables = company(series, today, 14)
    first = plan(tables, today)
    points, weeks = first["reorder_points"].set_index("item_id"), first["forecasts"]
    in_cover = weeks.groupby("item_id").head(3).groupby("item_id")["quantity"].sum()
    assert points["expected_demand"].to_numpy() == pytest.approx(in_cover[points.index].to_numpy())

    rate = weeks["item_id"].map(dict(zip(series, rates, strict=True))).to_numpy()
    demand = random.poisson(rate * random.gamma(7, 1, (200, len(rate))))
    inside = (demand >= weeks["low"].to_numpy()) & (demand <= weeks["high"].to_numpy())
    assert 0.85 < inside.mean() < 0.95

    tables["stock"]["on_hand"] = tables["stock"]["item_id"].map(points["reorder_point"])
    assert plan(tables, today)["reorder_points"]["stockout_risk"].between(0.035, 0.065).all()


def test_a_named_model_decides_the_orders():
    sold = np.r_[np.full(693, 10), np.full(7, 20)]
    tables = company({"A": sold, **steady(20, 700)}, MONDAY, 14)
    latest, average = (
        item(plan(tables, MONDAY, model=name)) for name in ("naive", "moving_average")
    )
    assert (latest["model"], latest["expected_demand"]) == ("naive", pytest.approx(420))
    assert average["expected_demand"] == pytest.approx(3 * 70 * 13 / 12)
    assert 420 < latest["reorder_point"] < 500 and average["reorder_point"] < 300


@pytest.mark.parametrize(("counted", "sold_out"), [(range(1, 100, 7), True), ([1], False)])
def test_an_empty_shelf_explains_a_silence_only_if_counts_show_it(counted, sold_out):
    sold = np.r_[np.random.default_rng(0).poisson(10, 600), np.zeros(100)]
    tables = company({"A": sold, **steady(4, 700)}, MONDAY, 14)
    days = MONDAY - pd.to_timedelta(list(counted), "D")
    tables["stock"] = pd.DataFrame({"item_id": "A", "date": days, "on_hand": 0})
    result = plan(tables, MONDAY)
    assert (item(result)["reorder_point"] > 200) == ("sold_out" in kinds(result)) == sold_out


def closed_at_christmas(today, days):
    dates = days_before(today, days)
    is_open = (dates.day_of_year > 4) & (dates.day_of_year < 356) & (dates.day_of_week < 5)
    series = {"A": np.random.default_rng(0).poisson(14, days), **steady(8, days)}
    return plan(company({name: sold * is_open for name, sold in series.items()}, today, 14), today)


def test_a_closure_lowers_no_forecast_after_it():
    result = closed_at_christmas(pd.Timestamp("2026-01-05"), 330)
    assert item(result)["expected_demand"] == pytest.approx(210, rel=0.07)
    assert kinds(result) == {"no_sales"}


def test_a_closure_seen_twice_is_expected_again():
    result = closed_at_christmas(pd.Timestamp("2026-12-14"), 800)
    weeks = result["forecasts"].query("item_id == 'A'")["quantity"].to_numpy()
    assert weeks[2] < 10 and weeks[[0, 4, 5]] == pytest.approx(70, rel=0.15)


@pytest.mark.parametrize("period", ["week", "month"])
@pytest.mark.parametrize("dated", ["MS", "ME"])
@pytest.mark.parametrize("today", pd.to_datetime(["2026-03-02", "2026-03-27"]))
def test_monthly_totals_are_spread_over_their_months(period, dated, today):
    dates = pd.date_range(end="2026-02-28", periods=20, freq=dated)
    totals = pd.DataFrame({"item_id": "A", "date": dates, "quantity": 10 * dates.days_in_month})
    result = plan(company({"A": [1]}, today, 14) | {"demand": totals}, today, period=period)
    assert item(result)["expected_demand"] == pytest.approx(210, rel=0.05)
    assert 220 <= item(result)["reorder_point"] < 290 and "monthly_totals" in kinds(result)


def test_monthly_totals_before_daily_lines_are_spread_and_a_standing_order_is_not():
    tables = company({"A": np.full(60, 10)}, MONDAY, 14)
    dates = pd.date_range(end="2025-12-01", periods=18, freq="MS")
    totals = pd.DataFrame({"item_id": "A", "date": dates, "quantity": 10 * dates.days_in_month})
    mixed = plan(tables | {"demand": pd.concat([totals, tables["demand"]])}, MONDAY)
    assert 205 < item(mixed)["reorder_point"] < 260
    standing = totals.assign(order_id=dates.strftime("SO%y%m"))
    assert "monthly_totals" not in kinds(plan(tables | {"demand": standing}, MONDAY))


def test_steady_demand_raises_no_alert():
    assert not kinds(plan(company(steady(30, 730), MONDAY, 14), MONDAY))


def test_a_run_in_the_daytime_takes_a_young_items_sale_of_today():
    tables = company({"A": np.full(10, 10)}, MONDAY + pd.Timedelta(days=1), 14)
    result = planning.plan(tables, MONDAY.date(), {"input": {"include_today": True}})
    assert item(result)["expected_demand"] == pytest.approx(210, rel=0.05)


def test_intermittent_demand_in_fractions_has_a_low_of_nothing():
    random = np.random.default_rng(0)
    sold = (random.random(700) < 0.08) * random.gamma(2, 1.3, 700)
    assert not plan(company({"A": sold}, MONDAY, 110), MONDAY)["forecasts"]["low"].any()
