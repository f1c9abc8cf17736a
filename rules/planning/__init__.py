"""From a verdict to the work after which a house would meet the Liaoning standard."""

from rules.planning.conditions import Condition, Gain
from rules.planning.materials import MATERIALS, Need, bill
from rules.planning.measures import MEASURES, Measure, Size
from rules.planning.plan import OUTLOOKS, PACKAGES, Forecast, NoPlan, Package, Plan, plan_for
from rules.planning.prices import Prices, cost, total_cost
from rules.planning.work import Place, Quantity, Work

__all__ = [
    "MATERIALS",
    "MEASURES",
    "OUTLOOKS",
    "PACKAGES",
    "Condition",
    "Forecast",
    "Gain",
    "Measure",
    "Need",
    "NoPlan",
    "Package",
    "Place",
    "Plan",
    "Prices",
    "Quantity",
    "Size",
    "Work",
    "bill",
    "cost",
    "plan_for",
    "total_cost",
]
