"""The business case of a design against the baseline."""

from hres_core.design.finance.case import BusinessCase, business_case, npv_of
from hres_core.design.finance.comparison import Comparison, compare, cost_of_energy

__all__ = ["BusinessCase", "Comparison", "business_case", "compare", "cost_of_energy", "npv_of"]
