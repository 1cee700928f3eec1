"""From history to one predictive distribution per item."""
