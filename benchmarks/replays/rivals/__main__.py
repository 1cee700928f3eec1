"""Score the rivals again, and keep their scores.

python -m benchmarks.replays.rivals purchases CASE ...   # needs statsforecast and lightgbm
python -m benchmarks.replays.rivals chronos CASE ...     # needs chronos-forecasting
python -m benchmarks.replays.rivals rounds TERRITORY ...
"""

from importlib import import_module

from benchmarks.command import parser_with_data
from benchmarks.replays.panels import CASES, PROMOTED_CASES
from benchmarks.replays.rivals import record


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("rivals", choices=("purchases", "chronos", "rounds"))
    parser.add_argument("cases", nargs="+")
    given = parser.parse_args()
    module = import_module(f"{__package__}.{given.rivals}")
    if given.rivals == "rounds":
        replay, cases = "rounds", module.rounds.TERRITORIES
    else:
        replay, cases = "purchases", CASES | PROMOTED_CASES
    for name in given.cases:
        record(replay, name, module.rivals(cases[name](given.data)))


if __name__ == "__main__":
    main()
