"""Time the real command in a process of its own, from an ERP in SQLite to a new warehouse."""

import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parents[1]
TODAY = date(2026, 3, 2)
ITEMS, SITES = 100_000, 20_000
SAMPLE_SECONDS = 0.1
WRITE_DEMO = """
import datetime, pathlib, sys
from planning.demo import write_demo
path, items, sites, day = sys.argv[1:]
write_demo(pathlib.Path(path), int(items), int(sites), as_of=datetime.date.fromisoformat(day))
"""


@dataclass(frozen=True)
class Cost:
    """`gib` is the peak of the resident memory of the command and its workers together."""

    seconds: float
    cpu_seconds: float
    gib: float
    stages: dict[str, float]


@dataclass(frozen=True)
class Version:
    """A checkout of the project, run with this environment's libraries."""

    checkout: Path
    scratch: Path

    @classmethod
    def current(cls, scratch: Path) -> "Version":
        return cls(ROOT, scratch).compiled()

    @classmethod
    def of(cls, commit: str, scratch: Path) -> "Version":
        return cls(check_out(commit, scratch / commit), scratch).compiled()

    def compiled(self) -> "Version":
        self.night(self.demo(2000, 300))
        return self

    def demo(self, items: int, sites: int) -> Path:
        erp = self.scratch / f"{self.checkout.name}-{items}-{sites}.db"
        if not erp.exists():
            self.python("-c", WRITE_DEMO, erp, items, sites, TODAY)
        return erp

    def night(self, source: Path, day: date = TODAY, **variables: str) -> Cost:
        return self.command("run", source, "--as-of", day, **variables)

    def command(self, name: str, source: Path, *arguments: object, **variables: str) -> Cost:
        address = source if source.is_dir() else f"sqlite:///{source}"
        return self.python("-m", "planning", name, "--source", address, *arguments, **variables)

    def python(self, *arguments: object, **variables: str) -> Cost:
        variables = os.environ | variables | {"PYTHONPATH": str(self.checkout)}
        with tempfile.TemporaryDirectory(dir=self.scratch) as folder:
            return measure([sys.executable, *map(str, arguments)], Path(folder), variables)


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def check_out(commit: str, folder: Path) -> Path:
    folder.mkdir()
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    return folder


def measure(command: list[str], folder: Path, variables: dict[str, str] | None = None) -> Cost:
    with tempfile.TemporaryFile("w+") as output:
        before, started, peak = os.times(), time.perf_counter(), 0
        child = psutil.Popen(command, cwd=folder, env=variables, stdout=output, stderr=output)
        while child.poll() is None:
            with suppress(psutil.Error):
                family = [child, *child.children(recursive=True)]
                peak = max(peak, sum(process.memory_info().rss for process in family))
            time.sleep(SAMPLE_SECONDS)
        seconds, cpu = time.perf_counter() - started, sum(os.times()[2:4]) - sum(before[2:4])
        output.seek(0)
        log = output.read()
    if child.returncode:
        sys.exit(log)
    stages = {name: float(took) for name, took in re.findall(r"(.+) took ([\d.]+) s", log)}
    return Cost(seconds, cpu, peak / 2**30, stages)


def print_costs(costs: dict[str, Cost]) -> None:
    """A Markdown table with a column per night."""
    stages = dict.fromkeys(stage for cost in costs.values() for stage in cost.stages)
    rows = {stage: [c.stages.get(stage, 0) for c in costs.values()] for stage in stages}
    rows["In all, with start-up"] = [c.seconds for c in costs.values()]
    rows["CPU time"] = [c.cpu_seconds for c in costs.values()]
    rows["Peak memory, GiB"] = [c.gib for c in costs.values()]
    print(f"| Seconds | {' | '.join(costs)} |\n|---|{'--:|' * len(costs)}")
    for name, values in rows.items():
        print(f"| {name} | {' | '.join(f'{value:.1f}' for value in values)} |", flush=True)
