"""One spoilt row must not put a visit off in silence, or sway the other sites."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from planning.quality.cleaning import clean_common_tables
from planning.quality.log import IssueLog
from planning.settings import Settings
from planning.tanks.stage import plan_visits
from tests.tanks.telemetry.gauges import AS_OF, fleet_tables, sawtooth

SITES = 24


@cache
def fleet(seed):
    """A year of steady sites. Every other one has a sensor, and some of those have no tickets."""
    random = np.random.default_rng(seed)
    usage = random.uniform(12, 30, (SITES, 1)) * random.gamma(16, 1 / 16, (SITES, 380))
    used, moved = sawtooth(usage, random.uniform(550, 750, SITES))
    used += random.normal(0, 4, used.shape)
    used[::2], moved[1::4] = np.nan, 0
    tables = fleet_tables(used, moved)
    return tables, planned(tables)


def planned(tables):
    log, settings = IssueLog(), Settings()
    result = plan_visits(clean_common_tables(tables, AS_OF, settings, log), AS_OF, settings)
    named = pd.concat([result["alerts"], result["data_issues"], log.frame()])
    named = named[named["kind"] != "past_limit"]["subject_id"].value_counts()
    return result["visit_recommendations"].set_index("site_id")["visit_on"], named


def spoilt(tables, random):
    """A slip of the keys, a wrong date, a copy or a lost row; as often as not the latest."""
    name, value, when = [("visits", "quantity", "date"), ("readings", "level", "read_at")][
        random.integers(2)
    ]
    rows = tables[name].copy()
    subject = random.choice(rows["site_id"].unique())
    own = rows.index[rows["site_id"] == subject]
    row = own[-1] if random.random() < 0.5 else random.choice(own)
    match random.integers(8):
        case 0:
            rows = rows.drop(row)
        case 1:
            rows = pd.concat([rows, rows.loc[[row]]], ignore_index=True)
        case 2:
            moved = rows.loc[row, when] + pd.Timedelta(days=int(random.integers(-20, 21)))
            rows.loc[row, when] = min(moved, rows[when].max())
        case 3:
            rows.loc[row, value] = random.uniform(0, 1000)
        case _:
            rows.loc[row, value] *= random.choice([0, -1, 0.1, 0.5, 1.5, 10])
    return tables | {name: rows}, subject


@pytest.mark.parametrize("seed", range(40))
def test_a_spoilt_row_is_harmless_or_named(seed):
    tables, (dates, named) = fleet(seed % 4)
    tables, subject = spoilt(tables, np.random.default_rng(seed))
    new_dates, new_named = planned(tables)
    moved = (new_dates - dates).dt.days
    assert moved[subject] <= 7 or new_named.get(subject, 0) > named.get(subject, 0)
    assert moved.drop(subject).abs().max() <= 1
