"""Rivals that are slow, or need other libraries. Their scores are kept in JSON files."""

import json
from pathlib import Path


def _file(replay: str) -> Path:
    return Path(__file__).with_name(f"{replay}.json")


def recorded(replay: str) -> dict[str, dict[str, dict]]:
    """Scores by case and rival."""
    return json.loads(_file(replay).read_text())


def record(replay: str, case: str, scores: dict[str, dict]) -> None:
    kept = recorded(replay)
    rounded = json.loads(json.dumps(scores), parse_float=lambda text: round(float(text), 5))
    kept[case] = kept.get(case, {}) | rounded
    _file(replay).write_text(json.dumps(kept, indent=1) + "\n")
