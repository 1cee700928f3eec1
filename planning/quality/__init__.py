"""Validation and cleaning: what the deciders may rely on, and the record of what it took."""
