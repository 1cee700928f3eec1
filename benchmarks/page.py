"""How long the page takes to write and to open, beside the page of the usual demo.

    python -m benchmarks.page [--items N] [--sites N]

The companies are synthetic. A page is open once headless Chromium has drawn all of its lists.
"""

import argparse
import shutil
import statistics
import time
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from benchmarks.nights import ITEMS, ROOT, SITES, Version, scratch_folder

USUAL = (2000, 300)
OPENINGS = 5
_DRAWN = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"


def seconds_to_open(browser: Browser, path: Path) -> float:
    page = browser.new_page(offline=True)
    started = time.perf_counter()
    page.goto(path.as_uri())
    page.evaluate(_DRAWN)
    seconds = time.perf_counter() - started
    if not page.locator("#rules tbody tr").count():
        raise RuntimeError(f"{path} did not draw its last list.")
    page.close()
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--items", type=int, default=ITEMS)
    parser.add_argument("--sites", type=int, default=SITES)
    given, opened = parser.parse_args(), []
    print("| Items | Sites | Seconds to write | MB | Seconds to open |\n|--:|--:|--:|--:|--:|")
    with scratch_folder() as scratch, sync_playwright() as playwright:
        version = Version(ROOT, scratch)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for items, sites in USUAL, (given.items, given.sites):
            path, warehouse = scratch / "report.html", f"sqlite:///{scratch}/plans-{items}.db"
            version.night(version.demo(items, sites), PLANNING_WAREHOUSE=warehouse)
            cost = version.python(
                "-m", "planning", "report", "--out", path, "--warehouse", warehouse
            )
            opened.append(
                statistics.median(seconds_to_open(browser, path) for _ in range(OPENINGS))
            )
            size = path.stat().st_size / 1e6
            print(f"| {items:,} | {sites:,} | {cost.seconds:.1f} | {size:.1f} | {opened[-1]:.2f} |")
    print(f"The second page takes {opened[1] / opened[0]:.1f} times as long to open.")


if __name__ == "__main__":
    main()
