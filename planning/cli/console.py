"""Results go to stdout; progress goes to stderr, and only if that is a terminal."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from planning.progress import Progress, Step, silent

_PIPED_WIDTH = 160


def show(*renderables: object) -> None:
    """Print without markup, so that the source's text stays text."""
    from rich.console import Console

    width = None if sys.stdout.isatty() else _PIPED_WIDTH
    console = Console(markup=False, highlight=False, emoji=False, width=width)
    for renderable in renderables:
        console.print(renderable, soft_wrap=isinstance(renderable, str))


@contextmanager
def progress_bars() -> Iterator[Progress]:
    """A bar for each loop under way."""
    if not sys.stderr.isatty():
        yield silent
        return
    from rich import progress as rich
    from rich.console import Console

    columns = (
        rich.SpinnerColumn(),
        rich.TextColumn("{task.description}", markup=False),
        rich.BarColumn(),
        rich.MofNCompleteColumn(),
        rich.TimeElapsedColumn(),
    )
    with rich.Progress(*columns, console=Console(stderr=True), transient=True) as bars:

        def track(steps: Sequence[Step], label: str) -> Iterable[Step]:
            bar = bars.add_task(label, total=len(steps))
            for step in steps:
                yield step
                bars.advance(bar)

        yield track
