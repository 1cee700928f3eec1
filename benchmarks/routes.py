"""Routing: the hours that its trucks work, and the time that it takes.

Usage: python -m benchmarks.routes hours [TERRITORY ...]
       python -m benchmarks.routes speed

`hours` drives each morning's routes for 16 weeks, with the tanks of `benchmarks.visits` on
synthetic maps. `speed` runs one night of the synthetic demo, with 100,000 items, 20,000 sites and
100 trucks, and sets routing beside the rest of that night.
"""

import argparse
import json
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from benchmarks.visits import SHARED

sys.path.insert(0, str(Path(__file__).parent))
nightly = import_module("nightly")


def hours(territories: list[str]) -> None:
    sys.path.insert(0, str(SHARED / "referee"))
    rounds = import_module("rounds")
    rivals = json.loads((SHARED / "referee/round_rivals.json").read_text())
    maps = [rounds.TERRITORIES[name]() for name in territories or rounds.TERRITORIES]
    print(rounds.judge(maps, rivals).round(3))


def speed() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        nightly.night(nightly.demo(Path(scratch), 100, 300))  # compiles the kernels
        cost = nightly.night(nightly.demo(Path(scratch), nightly.ITEMS, nightly.SITES))
    routing = cost.stages["Routing"]
    rest = cost.seconds - routing
    print(f"Routing {routing:.1f} s; the rest of the night {rest:.1f} s: {routing / rest:.2f}.")
    print(f"Peak memory {cost.gib:.2f} GiB.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("table", choices=("hours", "speed"))
    parser.add_argument("territories", nargs="*")
    arguments = parser.parse_args()
    if arguments.table == "hours":
        hours(arguments.territories)
    else:
        speed()


if __name__ == "__main__":
    main()
