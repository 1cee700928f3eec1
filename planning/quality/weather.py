"""Cleaning rules for weather."""

import pandas as pd

from planning.quality.log import IssueLog
from planning.quality.rows import one_per_key


def clean_weather(weather: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """The latest row of each area and day. One with no `recorded_at` is an observation, and so
    later than any forecast. Forecasts are revised daily, so the earlier ones are no fault."""
    weather = one_per_key("weather", weather, log)
    if weather["recorded_at"].isna().all():
        return weather
    day_after = (weather["date"] + pd.Timedelta(days=1)).dt.tz_localize("UTC")
    revised = weather.loc[weather["recorded_at"].fillna(day_after).sort_values(kind="stable").index]
    return revised.drop_duplicates(["area", "date"], keep="last").sort_index()
