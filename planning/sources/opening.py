"""Open the source that the settings name."""

from contextlib import AbstractContextManager
from datetime import date
from pathlib import Path

from planning.errors import SettingsError
from planning.settings import Settings
from planning.sources.account import Account
from planning.sources.known import first_unseen_day
from planning.sources.source import Source


def open_source(
    settings: Settings, as_of: date, account: Account | None = None
) -> AbstractContextManager[Source]:
    """Open `settings.source`. Queries see `as_of`, but later rows may still be among the read."""
    # Imported here, because `planning.plan` needs neither drivers nor file readers.
    from planning.sources.databases import open_database
    from planning.sources.files import open_folder

    if not settings.source:
        raise SettingsError("No source is set: give --source a folder of files or a database URL.")
    account = account or Account()
    if "://" in settings.source:
        return open_database(
            settings.source,
            settings,
            first_unseen_day(as_of, settings.input.include_today),
            account,
        )
    return open_folder(Path(settings.source).expanduser(), settings, account)
