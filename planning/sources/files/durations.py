"""Lead times with a unit, such as `3 weeks`, `14D` or `10 working days`."""

import math
import re

import pandas as pd

from planning.sources.files.vocabulary import terms

_DAYS_IN = {
    "d day days calendardays t tag tage j jour jours dia dias día días": 1.0,
    "wd bd workday workdays workingday workingdays businessday businessdays werktage": 7 / 5,
    "w wk wks week weeks woche wochen semaine semaines semana semanas": 7.0,
    "m mo mos mth mths month months monat monate mois mes meses": 30.0,
}
_UNITS = {word: days for words, days in _DAYS_IN.items() for word in words.split()}
_FIGURE = r"\d{1,4}(?:[.,]\d{1,2})?|\d\.\d+e\+0\d"
_DURATION = re.compile(
    rf"<?(?P<least>(?:{_FIGURE}) ?(?:-|–|to) ?)?(?P<count>{_FIGURE}) ?(?P<unit>[^\W\d][\w ]*)?\.?>?"
)


def in_days(cells: pd.Series, header: str) -> tuple[pd.Series, list[str]]:
    """The cells with each duration as whole calendar days, and those that gave a range.

    Of a range the longer end is taken. A bare number is in the unit that the header names.
    """
    unit = next((word for word in ("weeks", "months") if word in terms(header)), "")
    days, ranges = {}, []
    for cell in cells.unique():
        found = _DURATION.fullmatch(cell.lower().removesuffix(" aro"))  # after receipt of order
        if not found or not (found["unit"] or found["least"] or unit):
            continue
        if size := _UNITS.get((found["unit"] or unit or "d").replace(" ", "")):
            days[cell] = str(math.ceil(round(float(found["count"].replace(",", ".")) * size, 6)))
            ranges += [cell] * bool(found["least"])
    return (cells.map(days).astype("str").fillna(cells) if days else cells), ranges
