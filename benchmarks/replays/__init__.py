"""Replays that do what the plans recommend, against real demand, and count the result."""
