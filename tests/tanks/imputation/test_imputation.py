import numpy as np
import pytest
from pytest import approx

from planning.tanks.fleet import Visits, build_fleet
from planning.tanks.imputation import donors, impute
from planning.tanks.imputation.intervals import Intervals
from planning.tanks.imputation.parameters import ImputationParameters
from planning.tanks.imputation.variants import VARIANTS
from planning.tanks.imputation.warping import UNLIKE, distances, warped_distance
from tests.tanks.telemetry.gauges import AS_OF, fleet_tables, sawtooth, seasonal_fleet, telemetry_of

METERED = 12


def half_metered(usage, metered=METERED, unit=1.0):
    used, moved = sawtooth(usage)
    used[metered:] = np.nan
    tables = fleet_tables(used * unit, moved * unit, capacity=1000 * unit)
    return build_fleet(tables, AS_OF), telemetry_of(tables)


@pytest.fixture(scope="module")
def seasonal():
    return half_metered(seasonal_fleet())


def column(*values):
    return np.array(values, float)[:, None]


def test_warping_by_hand():
    # The path (1,1) (1,2) (2,3) (3,3) costs 2·0 + 0 + 2·0 + 1; in lockstep it is 2·(0 + 2 + 1).
    one, other = column(1, 3, 4), column(1, 1, 3)
    assert warped_distance(one, other, 1) == approx(1 / 6)
    assert warped_distance(one, other, 0) == approx(6 / 6)


@pytest.mark.parametrize("band", [1, 3, 20])
def test_warping_agrees_with_the_full_table(band):
    one, other = np.random.default_rng(band).random((2, 12, 2))
    table = np.full((13, 13), np.inf)
    table[0, 0] = 0
    for i, j in np.ndindex(12, 12):
        apart = np.abs(one[i] - other[j]).sum() if abs(i - j) <= band else np.inf
        table[i + 1, j + 1] = apart + min(table[i, j + 1], table[i + 1, j], table[i, j] + apart)
    assert warped_distance(one, other, band) == approx(table[-1, -1] / 24)


def test_shapes_are_compared_on_shared_weeks_whatever_their_size():
    site = column(np.nan, 1, 2, 3, 4)
    others = np.stack([column(9, 10, 20, 30, 40), column(1, 2, np.nan, np.nan, 3)])
    assert distances(site[None], others)[0] == approx([0, UNLIKE])


def test_intervals_spread_usage_over_weeks():
    day, usage = np.array([-21, -14, -4]), np.array([np.nan, 70, 200])
    visits = Visits(np.zeros(3, int), day, usage, np.zeros(3), usage)
    intervals = Intervals.of(visits, np.array([0, 1]), 100)
    assert intervals.count.tolist() == [2, 0]
    assert intervals.weekly()[0, -4:] == approx([np.nan, 10, 20, 20], nan_ok=True)
    assert intervals.totals(np.tile(np.arange(-21.0, 0), (2, 1)))[0, -2:] == approx([-126, -95])


def test_clusters_part_winter_sites_from_summer_ones(seasonal):
    members, medoids = donors.choose_donors(*seasonal, np.arange(METERED)).clusters(2)
    assert sorted(np.flatnonzero(row).tolist() for row in members) == [
        list(range(start, METERED, 2)) for start in (0, 1)
    ]
    assert members[[0, 1], medoids].all()


@pytest.mark.parametrize("variant", [name for name in VARIANTS if name != "everyone"])
def test_every_variant_that_tells_donors_apart_lends_the_right_season(seasonal, variant):
    borrowed = impute(*seasonal, variant)
    assert borrowed.site.tolist() == list(range(METERED, 24))
    assert borrowed.usage.min() >= 0
    truth = seasonal_fleet()[METERED:, -14:].sum(axis=1)
    assert borrowed.usage[:, -14:].sum(axis=1) == approx(truth, rel=0.25)


def test_the_tuned_number_of_clusters_tells_the_seasons_apart(seasonal):
    assert int(impute(*seasonal, "clusters_tuned").variant.removeprefix("clusters_")) >= 2


def test_the_hold_out_finds_that_seasonal_sites_gain(seasonal):
    borrowed = impute(*seasonal)
    assert borrowed.helps
    assert borrowed.scores[borrowed.variant] < borrowed.scores["own_visits"] / 2


def test_the_hold_out_finds_that_unrelated_sites_do_not():
    usage = np.random.default_rng(0).gamma(2, 15, (24, 400))
    assert not impute(*half_metered(usage)).helps


def test_the_unit_does_not_matter(seasonal):
    in_thousands = impute(*half_metered(seasonal_fleet(), unit=0.001))
    assert 1000 * in_thousands.usage == approx(impute(*seasonal).usage)


def test_donors_are_bounded(seasonal, monkeypatch):
    monkeypatch.setattr(donors, "IMPUTATION", ImputationParameters(most_donors=5))
    assert len(donors.choose_donors(*seasonal, np.arange(METERED))) == 5


@pytest.mark.parametrize(("metered", "length"), [(0, 300), (2, 300), (8, 300), (4, 30)])
def test_nothing_is_borrowed_without_donors_borrowers_or_history(metered, length):
    borrowed = impute(*half_metered(seasonal_fleet(8, length), metered))
    assert not len(borrowed.site)
    assert not borrowed.helps
