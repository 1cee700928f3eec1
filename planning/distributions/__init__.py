"""The predictive distribution of demand, as forecasting makes it and inventory reads it."""
