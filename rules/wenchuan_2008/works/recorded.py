"""The limits on a new house's form, applied to whatever a site or a damaged house has on record."""

from __future__ import annotations

from dataclasses import replace

from rules.engine import Check, Expr, Missed, given
from rules.facts import site
from rules.wenchuan_2008 import ch05_basics, ch07_brick, ch08_timber, ch09_earth, ch10_stone
from rules.wenchuan_2008.common import OnRecord


class Limits:
    """Binding design checks: some of chapter 5's for every house, and some of its own chapter's for each kind."""

    def __init__(self, basics: str, masonry: str, timber: str, earth: str, stone: str) -> None:
        self.checks = _binding(ch05_basics.ch.under(*basics.split()))
        missed: Expr = Missed(self.checks)
        for system, chapter, clauses in (
            ("masonry", ch07_brick, masonry),
            ("timber", ch08_timber, timber),
            ("earth", ch09_earth, earth),
            ("stone", ch10_stone, stone),
        ):
            own, is_one = _binding(chapter.ch.under(*clauses.split())), site.system.is_(system)
            self.checks += [replace(check, requirement=check.requirement.only(is_one)) for check in own]
            missed |= given(is_one, Missed(own))
        self.broken = OnRecord(missed)


def _binding(checks: list[Check]) -> list[Check]:
    return [check for check in checks if check.binding and check.verb != "agree"]
