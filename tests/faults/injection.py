"""Ways to make things go wrong in a child process."""

import itertools
import multiprocessing
import os
import signal
from contextlib import contextmanager

import pytest
import sqlalchemy as sa

FORK = multiprocessing.get_context("fork")
KILLED = -signal.SIGKILL


def start(action, *arguments):
    child = FORK.Process(target=action, args=arguments, daemon=True)
    child.start()
    return child


def exit_code(child):
    child.join(timeout=600)
    return child.exitcode


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def fuse(length):
    """A function that kills this process when it is called for the `length`th time."""
    calls = itertools.count(1)

    def burn(*_, **__):
        if next(calls) == length:
            die()

    return burn


def die_at_statement(number):
    """Die after that many SQL statements; a commit counts as one, and is not reached."""
    burn = fuse(number)
    for event in ("after_cursor_execute", "commit"):
        sa.event.listen(sa.Engine, event, burn)


@contextmanager
def before(owner, name, action):
    """Have `action` called, with the same arguments, ahead of the function `name` of `owner`."""
    original = getattr(owner, name)

    def preceded(*arguments):
        action(*arguments)
        return original(*arguments)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(owner, name, preceded)
        yield
