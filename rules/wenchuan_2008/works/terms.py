"""Short ways to write the checklists."""

from rules.engine import Expr, once
from rules.facts.purpose import purpose

SUPERVISION, REPAIR, VILLAGE = (once(purpose.is_(each)) for each in ("supervision", "repair", "village"))


def between(value: Expr, least: Expr, most: Expr) -> Expr:
    return (value >= least) & (value <= most)
