"""The ways in which exports write yes, no, nothing and an id."""

import pandas as pd

from planning.tables import Column, Kind

_YES = "true yes y 1 1.0 1,0 -1 x ✓ ✔ on oui vrai ja j wahr waar si sí sì sim verdadero vero"
_NO = "false no n 0 0.0 0,0 off non faux nein nee falsch onwaar não nao falso"
_FLAGS = dict.fromkeys(_YES.split(), "yes") | dict.fromkeys(_NO.split(), "no")
_NO_TEXT = ("NULL", "\\N")
"""Only what databases write: `NA` and `None` can be a country, an area or a name."""
_NO_VALUE = ("null", "\\n", "na", "n/a", "nan", "nat", "none", "-", "--", "–", "—")
_SHIELDED_ID = r"""^(?:="([^"]*)"|'([0-9]+))$"""
"""How exports stop a spreadsheet from dropping leading zeros: `="007"` and `'007`."""
_HALF_WIDTH = {0xFEE0 + code: code for code in range(ord("!"), ord("~") + 1)}


def half_width(cells: pd.Series) -> pd.Series:
    """East Asian keyboards type digits and marks at full width."""
    wide = cells.str.contains("[\uff01-\uff5e]")
    return cells.mask(wide, cells[wide].str.translate(_HALF_WIDTH))


def read(cells: pd.Series, column: Column) -> pd.Series:
    """The cells with those spellings made plain. Any other cell stays as it is."""
    if column.kind is Kind.TEXT:
        nothing = cells.isin(_NO_TEXT)
        cells = cells.str.replace(_SHIELDED_ID, r"\1\2", regex=True)
    else:
        cells = half_width(cells)
        nothing = cells.str.lower().isin(_NO_VALUE) & (column.may_be_empty or not column.required)
    if column.kind is Kind.FLAG:
        cells = cells.str.lower().map(_FLAGS).astype("str").fillna(cells)
    return cells.mask(nothing | (cells == ""))
