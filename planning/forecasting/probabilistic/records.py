"""How the default forecast fared on the latest reviews, as rows about no single item."""

import numpy as np
import pandas as pd

from planning.forecasting.probabilistic.ensemble import BLEND, CANDIDATES, SIMPLE, Ensemble
from planning.tables.frames import Frames, conform
from planning.tables.records import ALERTS, MODEL_SCORES
from planning.text.phrases import percent


def ensemble_records(ensemble: Ensemble) -> Frames:
    """Rows for `model_scores`, and for `alerts` if the service has drifted."""
    scores = pd.DataFrame(
        {"candidate": CANDIDATES, "measure": "relative_inventory_cost", "score": ensemble.costs}
    )
    scores["chosen"] = scores["candidate"] == (BLEND if ensemble.networks else SIMPLE)
    records = {"model_scores": conform(MODEL_SCORES, scores[np.isfinite(ensemble.costs)])}
    if (service := ensemble.service) and service.has_drifted:
        message = (
            f"Replayed on the latest reviews, the levels gave {percent(service.achieved)} service "
            f"where {percent(service.promised)} is promised. They were raised to close the gap."
        )
        alert = pd.DataFrame({"kind": ["service_drift"], "message": message})
        records["alerts"] = conform(ALERTS, alert)
    return records
