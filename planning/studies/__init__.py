"""The backtest, and the papers' experiments repeated on the user's data."""
