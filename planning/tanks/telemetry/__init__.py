"""From raw sensor readings to daily usage and this morning's level.

Each sensor's readings pass through `faults` (stuck values), `echoes` (which readings to believe),
`refills` (what was moved, by ticket or not) and `smoothing`; `readings` runs them in order. All
work on the share of the capacity that is used, so neither direction nor unit matters.
"""

from planning.tanks.telemetry.readings import Telemetry, read_sensors

__all__ = ["Telemetry", "read_sensors"]
