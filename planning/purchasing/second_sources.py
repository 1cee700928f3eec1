"""The offer that takes the place of the usual one while its supplier is closed."""

import numpy as np
import pandas as pd

from planning.purchasing.offers import choose_offers
from planning.purchasing.rows import ABSENT, pick
from planning.purchasing.shutdowns import days_closed
from planning.series.panel import Panel
from planning.settings import Settings
from planning.tables.frames import Frames


def open_offers(
    keys: pd.DataFrame, panel: Panel, tables: Frames, lead_days: np.ndarray, settings: Settings
) -> tuple[np.ndarray, np.ndarray]:
    """Each row's offer, and the closed supplier that was passed over for it, if any.

    A supplier is passed over if it stays closed beyond the next review, and the best of the open
    ones delivers sooner. `lead_days` has a figure per offer.
    """
    usual = choose_offers(keys, panel, tables, lead_days, settings)
    offers, closures = tables["item_suppliers"], tables["closures"]
    if closures["supplier_id"].isna().all():
        return usual, np.full(len(keys), None)
    supplier = pick(offers["supplier_id"], usual)
    wait = days_closed(closures, keys.assign(supplier_id=supplier), panel.as_of)
    anywhere = closures.assign(location_id=None)
    is_open = days_closed(anywhere, offers.assign(location_id=""), panel.as_of) == 0
    others = tables | {"item_suppliers": offers[is_open].reset_index(drop=True)}
    best = choose_offers(keys, panel, others, lead_days[is_open], settings)
    second = pick(np.flatnonzero(is_open), best, ABSENT)
    is_sooner = pick(lead_days, second) < wait + pick(lead_days, usual)
    is_passed = is_sooner & (wait > settings.purchasing.review_days)
    passed_over = np.where(is_passed, usual, ABSENT)
    return np.where(is_passed, second, usual), pick(offers["supplier_id"], passed_over)
