"""Write a file so that a reader finds the old one or the new one, never a part."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from planning.errors import SettingsError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` if the block ends well."""
    if url := re.match(r"[a-z][a-z0-9]+(?=:/)", path.as_posix()):  # `Path` drops one slash.
        raise SettingsError(f"Cannot write to {url[0]}://. Write a local file, and copy it there.")
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.touch()
        yield draft
        draft.replace(path)
    except OSError as error:
        raise OSError(f"Cannot write {path}: {error.strerror or error}") from error
    finally:
        draft.unlink(missing_ok=True)
