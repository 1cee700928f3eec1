"""The time that routing takes, beside the rest of a night.

    python -m benchmarks.routes

The night is the synthetic demo's, with 100,000 items, 20,000 sites and 100 trucks. It is planned as
it stands, and again after three weeks with no visits, when there is more than the trucks can do.
"""

from datetime import timedelta

from benchmarks.nights import ITEMS, SITES, TODAY, Version, scratch_folder

NIGHTS = {"A usual night": TODAY, "With a backlog": TODAY + timedelta(weeks=3)}


def main() -> None:
    with scratch_folder() as scratch:
        current = Version.current(scratch)
        erp = current.demo(ITEMS, SITES)
        for name, day in NIGHTS.items():
            cost = current.command("run", erp, "--as-of", day, "--force")
            routing = cost.stages["Routing"]
            rest = cost.seconds - routing
            print(
                f"{name}: routing {routing:.1f} s, and the rest {rest:.1f} s: {routing / rest:.2f}."
                f" Peak memory {cost.gib:.2f} GiB."
            )


if __name__ == "__main__":
    main()
