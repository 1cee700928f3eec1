"""The state space model behind the default method.

`spans` lists every stretch of days whose usage is known. `seasonality` fits the seasonal index that
sites share. `kalman` holds the filters, and `forecasts` runs them through the spans in order,
forecasting each before it is observed. `tuning` picks the process noise by those forecasts. Usage
is a share of capacity throughout.
"""
