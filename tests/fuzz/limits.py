"""What every fuzzed parser is held to: a value or a refusal, within a cap on time and memory.

The suite tries the same few inputs each time. `make fuzz` tries many more, and new ones.
"""

import os
import resource
import signal
from contextlib import contextmanager

import psutil
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

CPU_SECONDS = 10
"""For one input, of at most a megabyte. Only a parser that backtracks comes near it."""
MORE_BYTES = 2**31
SCALE = int(os.environ.get("FUZZ_SCALE", "1"))


class TooSlowError(BaseException):
    """No `except Exception` in a parser can swallow it."""


def fuzzed(examples, *strategies):
    """Try the test on this many inputs, or on `FUZZ_SCALE` times as many."""
    chosen = settings(
        max_examples=examples * SCALE,
        derandomize=SCALE == 1,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    return lambda test: chosen(given(*strategies)(test))


@contextmanager
def capped():
    def too_slow(*_):
        raise TooSlowError(f"One input took over {CPU_SECONDS} seconds of processor time.")

    memory = resource.getrlimit(resource.RLIMIT_DATA)
    in_use = getattr(usage := psutil.Process().memory_info(), "data", usage.vms)
    handler = signal.signal(signal.SIGPROF, too_slow)
    resource.setrlimit(resource.RLIMIT_DATA, (in_use + MORE_BYTES, memory[1]))
    signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)
    try:
        yield
    except TooSlowError as error:
        raise AssertionError(str(error)) from error
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        resource.setrlimit(resource.RLIMIT_DATA, memory)
        signal.signal(signal.SIGPROF, handler)


def made_of(*pieces, longest=60_000):
    """Text from a notation's own pieces and any others, at times with a long run in it."""
    piece = st.one_of(st.sampled_from(pieces), st.sampled_from(pieces), st.text(max_size=2))
    short = st.lists(piece, max_size=8).map("".join)
    run = st.lists(piece, min_size=1, max_size=3).map("".join).filter(bool)
    long = st.tuples(short, run.map(lambda text: text * (longest // len(text))), short)
    return st.one_of(*[short] * 5, long.map("".join))
