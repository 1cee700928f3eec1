"""Daily usage for sites with no sensor, imputed from similar sites that have one (the donors).

After Ducharme (2021), chapter 4. The number of donors is bounded, so the cost is linear in the
size of the fleet. The thesis also compares sizes, and smooths deliveries by SBA; here only shapes
are compared, and deliveries are spread between visits.
"""

from planning.tanks.imputation.selection import Imputation, impute

__all__ = ["Imputation", "impute"]
