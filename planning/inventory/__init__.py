"""From a distribution of demand to stock levels, on arrays alone."""
