"""When to visit each tank that drains and each container that fills."""
