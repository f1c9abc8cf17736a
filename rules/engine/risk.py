"""The risk class: which building needs attention first. It is Anju's own, as the standards rank nothing."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from rules.engine.assessment import Assessment
from rules.engine.check import Outcome
from rules.engine.text import Text

CLASSES = {
    4: Text("现在就有危险", "Dangerous now"),
    3: Text("可能倒塌", "Can collapse"),
    2: Text("可能散架", "Can come apart"),
    1: Text("局部可能掉落，或需修补", "Parts can fall, or need mending"),
    0: Text("未查实问题", "Nothing proven"),
}


class Risk(NamedTuple):
    """The greater comes first in a list."""

    level: int = 0  # a key of CLASSES
    intensity: int = 0  # the design ground acceleration, in hundredths of g; 0 if it is not known
    overload: Fraction = Fraction(0)  # the worst wall's demand over its capacity; 0 if it is not known


def risk_of(found: Assessment) -> Risk:
    return Risk(4 if found.urgent else int(any(each.outcome is Outcome.NOT_MET for each in found.findings)))
