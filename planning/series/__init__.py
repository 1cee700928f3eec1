"""Lines and tickets as arrays over time, and the calendar."""
