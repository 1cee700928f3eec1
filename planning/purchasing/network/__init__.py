"""Locations that supply one another: echelon levels, and the transfers to make today."""
