"""Cleaning rules for the item master, and the families that replacements make of items."""

import numpy as np
import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from planning.quality.log import IssueLog
from planning.quality.rows import one_per_key
from planning.tables.frames import among


def clean_items(items: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """One row per item, and only replacements that lead to a known item and never back."""
    items = one_per_key("items", items, log)
    successor = items["replaced_by"]
    if successor.isna().all():
        return items
    unknown = successor.notna() & ~among(successor, items["item_id"])
    log.changed("items", items, unknown, "unknown_successor", "replaced_by is no known item.")
    loop = _components(items, "strong")
    circular = (np.bincount(loop)[loop] > 1) | (successor == items["item_id"])
    log.changed(
        "items", items, circular, "replacement_loop", "replaced_by leads back to this item."
    )
    return items.assign(replaced_by=successor.mask(unknown | circular))


def families(items: pd.DataFrame) -> pd.Series:
    """By item id, the lowest id among the items that replacements link it to."""
    ids = items["item_id"].set_axis(items["item_id"])
    if items["replaced_by"].notna().any():
        ids = ids.groupby(_components(items, "weak")).transform("min")
    return ids[~ids.index.duplicated()]


def _components(items: pd.DataFrame, connection: str) -> np.ndarray:
    """Each row's component in the graph whose edges run from an item to its successor."""
    item, ids = items["item_id"].factorize()
    successor = ids.get_indexer(items["replaced_by"])
    linked = successor >= 0
    graph = coo_array((np.ones(linked.sum()), (item[linked], successor[linked])), (len(ids),) * 2)
    return connected_components(graph, connection=connection)[1][item]
