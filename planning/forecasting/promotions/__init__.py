"""Promotions: their lifts are learned, taken out of the history, and added to the forecast."""
