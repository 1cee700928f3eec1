"""The SQLite or PostgreSQL database to which plans are published."""

from planning.warehouse.database import WarehouseError
from planning.warehouse.reading import PublishedPlan
from planning.warehouse.store import Warehouse

__all__ = ["PublishedPlan", "Warehouse", "WarehouseError"]
