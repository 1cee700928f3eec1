"""Follow the plans on public data, and set the result beside the rivals'.

    python -m benchmarks.replays REPLAY [CASE ...] [--data DIR]

The `geomean` column is the geometric mean of the cases.
"""

import numpy as np
import pandas as pd

from benchmarks.command import parser_with_data
from benchmarks.replays import capital, contest, fleets, network, panels, purchases, rounds, visits

REPLAYS = {
    "purchases": (purchases.judge, panels.CASES),
    "promotions": (purchases.judge, panels.PROMOTED_CASES),
    "contest": (contest.judge, {"vn2": contest.vn2}),
    "capital": (capital.judge, capital.SHOPS),
    "network": (network.judge, network.NETWORKS),
    "visits": (visits.judge, fleets.FLEETS),
    "rounds": (rounds.judge, rounds.TERRITORIES),
}


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("replay", choices=REPLAYS)
    parser.add_argument("cases", nargs="*", help="default: all")
    given = parser.parse_args()
    judge, cases = REPLAYS[given.replay]
    if set(given.cases) - set(cases):
        parser.error(f"the cases of {given.replay} are {', '.join(cases)}")
    columns: dict[str, dict[str, float]] = {}
    for name in given.cases or cases:
        columns |= judge(cases[name](given.data))
    table = pd.DataFrame(columns)
    print(table.assign(geomean=np.exp(np.log(table).mean(axis=1))).round(3).to_string())


if __name__ == "__main__":
    main()
