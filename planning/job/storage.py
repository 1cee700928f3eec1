"""A folder on this machine, or at any fsspec location, whose files appear whole or not at all."""

import io
import shutil
import tempfile
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cached_property
from pathlib import Path
from typing import IO, Any, cast

import fsspec
from fsspec.implementations.local import LocalFileSystem

from planning.errors import SettingsError
from planning.text.urls import redact, redact_url

SSH_WAIT_SECONDS = 120
"""Without a limit, paramiko waits for ever for a server that has gone without a word."""

_EXTRAS = {"s3": "s3", "s3a": "s3", "sftp": "sftp", "ssh": "sftp"}
_ONE_CALL_AT_A_TIME = threading.RLock()
"""For drivers such as SFTP's, whose one connection cannot serve two threads."""


class StorageError(OSError):
    """A remote folder could not be reached, read or written. Trying again may help."""


class Folder:
    """The `location` that a `setting` names. Every failure to use it is an `OSError`."""

    def __init__(self, location: str, setting: str) -> None:
        self._location, self._setting = location, setting
        self._name = f"{setting} = {redact_url(location)}"
        self.is_remote = "://" in location and not location.startswith(("file:", "local:"))

    def __reduce__(self) -> tuple[type, tuple[str, str]]:
        """Another process makes its own connection."""
        return Folder, (self._location, self._setting)

    def check(self) -> None:
        """Raise if a remote folder's server or bucket is not there. Nothing is created."""
        if self.is_remote:
            with self._using() as (files, root):
                files.ls(root.partition("/")[0]) if _is_in_bucket(root) else files.exists(root)

    def names(self) -> list[str]:
        """What lies directly in the folder; nothing, if there is no such folder yet."""
        with suppress(FileNotFoundError, NotADirectoryError), self._using() as (files, root):
            return [path.rstrip("/").rpartition("/")[2] for path in files.ls(root, detail=False)]
        return []

    def remove(self, name: str) -> None:
        """Delete a file or a folder, if it is there."""
        with suppress(FileNotFoundError), self._using() as (files, root):
            files.rm(f"{root}/{name}", recursive=True)

    @contextmanager
    def reading(self, name: str) -> Iterator[IO[bytes]]:
        with self._using() as (files, root):
            file = files.open(f"{root}/{name}", "rb")
        try:
            yield cast(IO[bytes], _RemoteFile(file, self)) if self.is_remote else file
        finally:
            with self._using():
                file.close()

    @contextmanager
    def replacing(self, name: str) -> Iterator[IO[bytes]]:
        """A file that takes the place of `name` if the block ends well."""
        if not self.is_remote:
            with self._draft(name) as file:
                yield file
            return
        # Sent afterwards, so that the driver's errors are never mixed with the block's.
        with tempfile.TemporaryDirectory() as scratch:
            with (local := Path(scratch, "file")).open("wb") as file:
                yield file
            with self._using() as (files, root):
                if _is_in_bucket(root):  # An upload is atomic. `makedirs` would create the bucket.
                    files.put_file(str(local), f"{root}/{name}")
                    return
                with local.open("rb") as written, self._draft(name) as file:
                    shutil.copyfileobj(written, file)

    def upload(self, folder: Path) -> None:
        """Copy all the files of a local folder here."""
        for path in sorted(path for path in folder.rglob("*") if path.is_file()):
            with self.replacing(path.relative_to(folder).as_posix()) as file:
                file.write(path.read_bytes())

    @contextmanager
    def _draft(self, name: str) -> Iterator[IO[bytes]]:
        files, root = self._opened
        path = f"{root}/{name}"
        draft = f"{path}.{uuid.uuid4().hex}.part"
        _make_folder(files, path.rpartition("/")[0])
        try:
            with files.open(draft, "wb") as file:
                yield file
            files.mv(draft, path)
        except BaseException:
            with suppress(Exception):
                files.rm_file(draft)
            raise

    @contextmanager
    def _using(self) -> Iterator[tuple[fsspec.AbstractFileSystem, str]]:
        """Each driver has errors of its own, and few of them say which folder failed."""
        if not self.is_remote:
            yield self._opened
            return
        try:
            with nullcontext() if self._opened[0].async_impl else _ONE_CALL_AT_A_TIME:
                yield self._opened
        except SettingsError:
            raise
        except Exception as error:
            kind = FileNotFoundError if isinstance(error, FileNotFoundError) else StorageError
            cause = f"{type(error).__name__}: {redact(error)}".removesuffix(": ")
            raise kind(f"The folder {self._name} failed. {cause}") from None

    @cached_property
    def _opened(self) -> tuple[fsspec.AbstractFileSystem, str]:
        if "://" not in self._location:  # fsspec would read a `::` in a path as a chain of URLs.
            return LocalFileSystem(), Path(self._location).expanduser().absolute().as_posix()
        protocol = self._location.partition("://")[0]
        try:
            files, root = fsspec.url_to_fs(self._location)
        except (ImportError, ValueError) as error:
            is_ours = isinstance(error, ImportError) and protocol in _EXTRAS
            cause = f"install planning[{_EXTRAS[protocol]}]." if is_ours else redact(error)
            raise SettingsError(f"Setting {self._name}: {cause}") from None
        # Other workers write here too, so a remembered listing would be out of date.
        files.dircache.use_listings_cache = False
        if _EXTRAS.get(protocol) == "sftp":
            files.ftp.get_channel().settimeout(SSH_WAIT_SECONDS)
        return files, root.rstrip("/")


class _RemoteFile(io.RawIOBase):
    """A file that is open for reading, with its folder's way of failing."""

    def __init__(self, file: IO[bytes], folder: Folder) -> None:
        self._file, self._using = file, folder._using

    def read(self, size: int = -1) -> bytes:
        with self._using():
            return self._file.read(size)

    def seek(self, offset: int, whence: int = 0) -> int:
        with self._using():
            self._file.seek(offset, whence)
            return self._file.tell()

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True


def _is_in_bucket(root: str) -> bool:
    return bool(root) and not (root.startswith("/") or Path(root).is_absolute())


def _make_folder(files: Any, path: str) -> None:
    """SFTP looks first and then makes, so another worker may come between."""
    for tries_left in reversed(range(path.count("/") + 1)):
        try:
            return files.makedirs(path, exist_ok=True)
        except OSError:
            if not tries_left:
                raise
    return None
