"""From each site's risk by day to truck days: which day, which truck, and in what order."""
