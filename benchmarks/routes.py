"""The time that routing takes, beside the rest of a night.

    python -m benchmarks.routes

The night is the synthetic demo's, with 100,000 items, 20,000 sites and 100 trucks.
"""

from benchmarks.nights import ITEMS, SITES, Version, scratch_folder


def main() -> None:
    with scratch_folder() as scratch:
        current = Version.current(scratch)
        cost = current.night(current.demo(ITEMS, SITES))
    routing = cost.stages["Routing"]
    rest = cost.seconds - routing
    print(f"Routing {routing:.1f} s; the rest of the night {rest:.1f} s: {routing / rest:.2f}.")
    print(f"Peak memory {cost.gib:.2f} GiB.")


if __name__ == "__main__":
    main()
