"""What the default method learns from the fleet's past.

`spans` lists every stretch of days whose usage is known. `clock` finds the seasons that the fleet
shares. `tracking` walks through the spans in order, forecasting each before it learns from it.
`tuning` picks the tracker's settings by those forecasts, and `calibration` finds from their errors
how much margin each service level needs. Usage is a share of capacity throughout.
"""
