"""Numbers with either decimal mark, and with thousands, currency signs and accountants' minus."""

import pandas as pd

from planning.tables import Column
from planning.tables.spec import MONEY, SHARE

SETTING = "decimal_mark"
FORMATS = (".", ",")

_SPACERS = " \u00a0\u2009\u202f'’"
_CURRENCY = f"[{_SPACERS}]*(?:(?:US|CA|C|A|R)?[$€£¥₹]|USD|EUR|GBP|CAD|AUD|CHF|kr|zł)[{_SPACERS}]*"


def read(cells: pd.Series, mark: str, column: Column) -> pd.Series:
    """Each cell as a plain number, or null if it is no number with this decimal mark."""
    text = cells.str.replace(_CURRENCY, "", regex=True) if column.unit == MONEY else cells
    if column.unit == SHARE:
        text = text.str.replace(f"[{_SPACERS}]*%$", "", regex=True)
    text = text.str.replace(r"^(?:\((.*)\)|(.*)-|[−–](.*))$", r"-\1\2\3", regex=True)
    thousands = f"[{_SPACERS}{'.' if mark == ',' else ','}]"
    grouped = f"[1-9][0-9]{{0,2}}(?:{thousands}[0-9]{{3}})+|[1-9][0-9]?(?:,[0-9]{{2}})+,[0-9]{{3}}"
    fraction = f"[{mark}][0-9]+"
    # `1.5e3` is plain already and says nothing of its column, since programs write it anywhere.
    scientific = "|[0-9],[0-9]+[eE][+-]?[0-9]+" if mark == "," else ""
    number = f"[+-]?(?:(?:[0-9]+|{grouped})(?:{fraction})?|{fraction}{scientific})"
    plain = text.where(text.str.fullmatch(number)).str.replace(thousands, "", regex=True)
    plain = plain.str.replace(mark, ".", regex=False)
    plain = plain.mask(plain.str.contains(r"\..*\."))
    return plain.mask(cells.str.endswith("%"), plain + "e-2")


def customary(cell: str, comma_separated: bool) -> str | None:
    """Where commas part the cells, `1.250` is what it is to any program."""
    return "." if comma_separated and "," not in cell else None
