"""Past plans against what then happened. It reports on plans, and never feeds them."""
