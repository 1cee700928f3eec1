from datetime import date

import pandas as pd
import pytest

from planning.job.ingestion import from_source
from planning.settings import Settings
from planning.sources.account import Account


class Read(dict):
    """The typed tables of a folder, and the `notes` that reading it gave."""

    def rows(self, table, columns):
        cells = self[table][columns.split()].astype("str").fillna("-")
        return [" ".join(row).replace(".0", "") for row in cells.to_numpy()]


@pytest.fixture
def exported(tmp_path):
    """Saves text as files, and dictionaries of rows as workbooks, and reads the folder."""

    def exported(files, /, **input):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            if isinstance(content, dict):
                with pd.ExcelWriter(tmp_path / name) as book:
                    for sheet, rows in content.items():
                        pd.DataFrame(rows).to_excel(
                            book, sheet_name=sheet, header=False, index=False
                        )
            else:
                (tmp_path / name).write_text(content, encoding="utf-8")
        account, settings = Account(logged=False), Settings(source=str(tmp_path), input=input)
        tables = from_source(settings, date(2026, 3, 2), account)
        read = Read({t.name: pd.concat(batches, ignore_index=True) for t, batches in tables})
        read.notes = "\n".join(account.notes)
        return read

    return exported
