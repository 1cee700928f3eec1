"""The ordering rules: each turns a distribution of demand into an item's two levels."""
