"""Read a database's URL as people write it."""

import re
from importlib.util import find_spec
from urllib.parse import unquote

import sqlalchemy as sa

from planning.errors import SettingsError
from planning.text.urls import redact_url

_AFTER_PASSWORD = re.compile(r"://[^:/]*:[^@]*@(.*)", re.DOTALL)
_OPTION = re.compile(r"[?&]\w+=[^&]*")


def parse_url(text: str, setting: str) -> sa.URL:
    """The URL in the setting `source` or `warehouse`, with a driver that our extras install."""
    # A driver would take the rest of such a password for the host, and quote it in its error.
    if (rest := _AFTER_PASSWORD.search(text)) and "@" in _OPTION.sub("", rest[1]):
        raise SettingsError(f"Write the @ in the {setting}'s password as %40.")
    try:
        url = sa.make_url(text)
    except (sa.exc.ArgumentError, ValueError):
        raise SettingsError(
            f"The {setting} {redact_url(text)} is no database URL. One looks like "
            "postgresql://USER@HOST/DATABASE or sqlite:///FILE."
        ) from None
    backend = url.drivername.lower().partition("+")[0]
    if backend in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if backend == "sqlite":  # SQLAlchemy unquotes the path only from version 2.1 on.
        path = unquote(text.partition(":///")[2].partition("?")[0])
        if "\0" in path:
            raise SettingsError(f"The {setting}'s path holds a NUL character.")
        return sa.URL.create("sqlite", database=path, query=url.query)
    if url.drivername in ("mysql", "mariadb") and not find_spec("MySQLdb"):
        return url.set(drivername=f"{backend}+pymysql")
    return url
