"""Sets the risk that plans state beside the share of their dates that were late.

Usage: python -m benchmarks.stated_risk [--data DIR] [--every DAYS] [--target P]

Frankfurt's glass containers are planned on past mornings, from the raw readings known by then. A
date was late if the container would have been full before it, going by the level and the usage that
the whole year's readings show. No date is revised. A day with no reading counts as average.
"""

from datetime import timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.command import parser_with_data
from examples import frankfurt_glass as glass
from planning.settings import Settings
from planning.sources.known import known_on
from planning.tanks.data import FleetData
from planning.tanks.fleet import days_from
from planning.tanks.stage import plan_visits

FIRST_DAYS_AGO, LAST_DAYS_AGO = 300, 35
WAITS = (0, 3, 7, 14, 28, 400)


def dates(data: Path, every: int, target: float) -> pd.DataFrame:
    """A row per container and morning: the wait, the stated risk, and whether it was late."""
    tables = glass.clean_tables(glass.source_tables(data))
    settings = Settings(timezone=glass.TIMEZONE, tanks={"service_level": target})
    truth = FleetData.of(tables, glass.AS_OF, settings)
    site, daily = truth.sensors.site, pd.DataFrame(truth.sensors.usage.T)
    totals = np.pad(daily.fillna(daily.mean()).to_numpy().T.cumsum(axis=1), ((0, 0), (1, 0)))
    parts = []
    for ago in range(FIRST_DAYS_AGO, LAST_DAYS_AGO, -every):
        day, now = glass.AS_OF - timedelta(ago), totals.shape[1] - 1 - ago
        plan = plan_visits(known_on(tables, day, glass.TIMEZONE), day, settings)
        visits = plan["visit_recommendations"].iloc[site]
        wait = days_from(day, visits["visit_on"].fillna(pd.Timestamp(glass.AS_OF)))
        used = truth.sensors.used[:, now]
        meanwhile = totals[np.arange(len(site)), now + np.minimum(wait, ago)] - totals[:, now]
        late = used + meanwhile >= truth.fleet.usable[site]
        in_time = visits["visit_on"] <= visits["due_on"]
        rows = visits[["site_id", "risk"]].assign(ago=ago, wait=wait, late=late, in_time=in_time)
        parts.append(rows[np.isfinite(used) & (wait < ago)])
    return pd.concat(parts)


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("--every", type=int, default=9, help="days between the mornings")
    parser.add_argument("--target", type=float, default=0.95)
    arguments = parser.parse_args()
    rows = dates(arguments.data, arguments.every, arguments.target)
    in_time = rows[rows["in_time"]]
    groups = {"all dates": rows, "not yet due": in_time}
    groups |= {
        f"  {days} days": own for days, own in in_time.groupby(pd.cut(in_time["wait"], WAITS))
    }
    print(f"{'':20} dates stated   late")
    for name, own in groups.items():
        print(f"{name:20}{len(own):6,}{own['risk'].mean():7.1%}{own['late'].mean():7.1%}")


if __name__ == "__main__":
    main()
