"""What commit bc82c16 gave its users. record.py made the folder; the data in it is synthetic."""

from pathlib import Path

from planning.cli import main

RELEASE = Path(__file__).parent / "bc82c16"
NIGHTS = ["2026-03-02", "2026-03-03"]
NEXT_NIGHT = "2026-03-04"

ALERT_KINDS = """
below_minimum discontinued_on_order forecast_drift freak_demand lead_time_differs likely_leak
negative_stock no_offer no_stock_count over_budget overdue_order past_limit replaced_in_stock
sensor_echoing sensor_erratic sensor_silent sensor_stuck service_drift ticket_not_seen
visit_without_ticket
"""
RULES = """
above_capacity cancelled conflict duplicate empty_with_quantity false_reading impossible_level
far_above_capacity negative_quantity replacement_loop reserve_too_large return returned reversed
same_day special split_line stuck too_old unknown_order unknown_successor unreadable zero
"""


def exit_status(*arguments):
    try:
        main(list(map(str, arguments)))
    except SystemExit as stop:
        return stop.code
    return 0
