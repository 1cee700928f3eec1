"""Write references.json: what statsforecast 2.1.1 forecasts for a few synthetic series.

make peers && .venv-peers/bin/python tests/forecasting/models/make_references.py
"""

import json
from pathlib import Path

import numpy as np
import statsforecast
from statsforecast import models

HORIZON = 6


def series():
    """By name: the season length and the values."""
    random = np.random.default_rng(7)
    t = np.arange(72)
    wave = np.sin(2 * np.pi * t / 12)
    return {
        "two_demands": (1, np.bincount([61, 93], [1, 4], 100)),
        "intermittent": (1, random.poisson(0.4, 60)),
        "lumpy": (1, random.geometric(0.05, 80) * (random.random(80) < 0.25)),
        "fading": (1, random.poisson(np.linspace(6, 0.1, 50))),
        "steady": (1, random.normal(50, 4, 60)),
        "wandering": (1, 100 + random.normal(0, 3, 80).cumsum() + random.normal(0, 2, 80)),
        "trending": (1, 20 + 1.5 * t + random.normal(0, 3, 72)),
        "added_season": (12, 60 + 20 * wave + random.normal(0, 2, 72)),
        "growing_season": (12, (80 + t) * (1 + 0.3 * wave) * random.normal(1, 0.02, 72)),
    }


def forecasts(cycle, values):
    peers = {
        "croston": models.CrostonClassic(),
        "sba": models.CrostonSBA(),
        "tsb": models.TSB(alpha_d=0.1, alpha_p=0.1),
        "croston_optimized": models.CrostonOptimized(),
        "adida": models.ADIDA(),
        "imapa": models.IMAPA(),
        "theta": models.Theta(season_length=cycle),
        "ets": models.AutoETS(season_length=cycle),
        "arima": models.AutoARIMA(season_length=cycle),
    }
    means = {name: peer.forecast(y=values, h=HORIZON)["mean"] for name, peer in peers.items()}
    return {name: [float(f"{value:.9g}") for value in mean] for name, mean in means.items()}


if __name__ == "__main__":
    assert statsforecast.__version__ == "2.1.1"
    lines = []
    for name, (cycle, raw) in series().items():
        values = raw.astype(float).round(1)
        case = {"season_length": cycle, "values": values.tolist(), **forecasts(cycle, values)}
        fields = ",\n".join(f'  "{key}": {json.dumps(value)}' for key, value in case.items())
        lines.append(f' "{name}": {{\n{fields}\n }}')
    Path(__file__).with_name("references.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
