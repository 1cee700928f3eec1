"""A synthetic distributor of parts and fuel, with three years of history in every input table."""

from planning.demo.company import write_demo

__all__ = ["write_demo"]
