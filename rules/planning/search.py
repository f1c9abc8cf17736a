"""Choosing new walls, bricked-up windows, a lighter roof and relaid walls, which bear on one another.

Relaying a wall changes no other wall's load. So the search runs over the rest, the layout, and each layout
settles which walls are relaid: those that still fail.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import count
from typing import NamedTuple

from rules.engine import Check, Context, Finding, Member, Outcome, Reason
from rules.facts import openings, plan, wall
from rules.liaoning_2021.traditional import CONTINUOUS
from rules.planning import walls
from rules.planning.work import House, Work, built, misses

# Walls calculated in one search. A count, not a clock, so that every device finds the same plan.
BUDGET = 320
Price = tuple[Fraction, int, int, Fraction]


@cache
def is_layout(check: Check) -> bool:
    """Whether a check is about where the cross walls stand."""
    return (
        check.verb != "agree"
        and not is_capacity(check)
        and (
            check.requirement.require is CONTINUOUS.require
            or (check.requirement.each is plan.STOREYS and plan.wall_present in check.about)
        )
    )


@cache
def is_capacity(check: Check) -> bool:
    """Whether a check rests on appendix A or the width table."""
    return check.verb != "agree" and {openings.openings, wall.mortar_given} <= set(check.about)


def price(works: Iterable[Work], prices: Mapping[str, Fraction]) -> Price:
    """What is kept least: money, then the number of measures, then effort and bulk."""
    listed = list(works)
    return (
        sum(filter(None, (each.cost(prices) for each in listed)), Fraction(0)),
        len(listed),
        sum(each.measure.effort for each in listed),
        sum(filter(None, (each.quantities[0].amount for each in listed)), Fraction(0)),
    )


class Choice(NamedTuple):
    faults: tuple[int, int, int]  # misses of layout, misses of capacity, and unknowns
    price: Price
    layout: frozenset[Work]
    relaid: tuple[Work, ...]
    weak: tuple[Member, ...]  # before any is relaid

    @property
    def rank(self) -> tuple[tuple[int, int, int], Price]:
        return self.faults, self.price


@dataclass
class Search:
    house: House  # as surveyed
    settled: Sequence[Work]  # needed whatever is chosen here
    checks: Sequence[Check]
    prices: Mapping[str, Fraction]

    def __post_init__(self) -> None:
        self.base = built(self.house.answers, self.settled)
        self.layout_checks = [each for each in self.checks if is_layout(each)]
        self.capacity_checks = [each for each in self.checks if is_capacity(each)]
        now, taken = House(self.base), {key for work in self.settled for key in work.changes}
        spacing = sorted(check.clause for check, _ in misses(self.layout_checks, now.context))
        self.new_walls = list(walls.new_walls(now, spacing[0] if spacing else "A.2.1"))
        self.relays: dict[str, Work] = {}
        self.options = list(self.new_walls)
        if (
            "A.2.1" in (each.clause for each in self.checks)
            and self.base.values.get("capacity.method") == "calculation"
        ):
            others = [
                *walls.light_roof(now, "A.2.1"),
                *(work for each in now.walls for work in walls.infills(now, each, "A.2.1")),
            ]
            self.options += [work for work in others if taken.isdisjoint(work.changes)]
            relays = ((each.id, work) for each in now.walls for work in walls.relay(self.house, each, "A.2.1"))
            self.relays = {id: work for id, work in relays if f"wall.mortar_mpa@{id}" not in taken}
        self.spares = {work: list(filter(work.covers, self.settled)) for work in self.relays.values()}
        self.offered: list[Work] = []
        self.tried: dict[frozenset[Work], Choice] = {}
        self.spent, self.thorough = 0, True

    def best(self) -> list[Work]:
        best = self._try(self._fewest_walls(), None)
        in_play = [*self._useful(best), *best.layout, *self._relays(best.weak)]
        if any(work.cost(self.prices) is None for work in in_play):
            self.prices = {}  # a missing price is not a low one
            best = self.tried[best.layout] = best._replace(price=self._price(*best.layout, *best.relaid))
        order = count()
        queue = [(best.rank, next(order), each) for each in self._next_to(best)]
        while queue:
            layout = heapq.heappop(queue)[2]
            if layout in self.tried or (not any(best.faults) and self._price(*layout) >= best.price):
                continue
            if self.spent >= BUDGET:
                self.thorough = False
                break
            choice = self._try(layout, best)
            best = min(best, choice, key=lambda each: each.rank)
            for each in self._next_to(choice):
                heapq.heappush(queue, (choice.rank, next(order), each))
        while better := next((each for each in self._without_one(best) if each.rank < best.rank), None):
            best = better
        self.offered = in_play
        return [*(each for each in self.options if each in best.layout), *best.relaid]

    def _price(self, *works: Work) -> Price:
        spared = {each for work in works for each in self.spares.get(work, ())}
        return price([*(each for each in self.settled if each not in spared), *works], self.prices)

    def _relays(self, members: Iterable[Member]) -> tuple[Work, ...]:
        return tuple(self.relays[each.id] for each in members if each.id in self.relays)

    def _fewest_walls(self) -> frozenset[Work]:
        """Start with every new wall, and leave out each that the spacing can do without, upstairs first."""
        kept = list(self.new_walls)
        unavoidable = misses(self.layout_checks, Context(built(self.base, kept)))
        for work in reversed(self.new_walls):
            fewer = [each for each in kept if each is not work]
            context = Context(built(self.base, fewer))
            if misses(self.layout_checks, context) <= unavoidable:
                kept = fewer
        return frozenset(kept)

    def _useful(self, choice: Choice) -> list[Work]:
        """What could help a weak wall: less weight, or more wall that runs the same way on its storey."""
        lines = {(each.ids["storey"], "cross" in each.tags) for each in choice.weak}

        def helps(work: Work) -> bool:
            if work.member is None:
                return bool(lines)
            if work in self.new_walls:  # on any storey, as an upper wall needs one below
                return any(cross for _, cross in lines)
            return (work.member.ids["storey"], "cross" in work.member.tags) in lines

        return list(filter(helps, self.options))

    def _next_to(self, choice: Choice) -> Iterator[frozenset[Work]]:
        """One more measure; or one new wall moved to another line, or left out."""
        useful = [each for each in self._useful(choice) if each not in choice.layout]
        # On the weak walls themselves first, and the most that can be done there first.
        useful.sort(
            key=lambda work: (
                work.measure.id == "infill" and work.member not in choice.weak,
                -(work.quantities[0].amount or 0),
            )
        )
        for work in useful:
            rival = work.changes.keys() if work.measure.id == "infill" else ()
            yield frozenset({work, *(each for each in choice.layout if each.changes.keys() != rival)})
        for old in self.options:
            if old in choice.layout:
                yield choice.layout - {old}
                if old in self.new_walls:
                    yield from (choice.layout - {old} | {new} for new in self.new_walls if new not in choice.layout)

    def _without_one(self, best: Choice) -> Iterator[Choice]:
        return (self._try(best.layout - {each}, best) for each in self.options if each in best.layout)

    def _try(self, layout: frozenset[Work], best: Choice | None) -> Choice:
        if layout not in self.tried:
            answers = built(self.base, layout)
            context = Context(answers)
            astray = len(misses(self.layout_checks, context))
            self.spent += 2
            hopeless = best is not None and astray > best.faults[0]
            open_ = [] if hopeless else self._open(context)
            weak = tuple(each.member for each in open_ if each.member and "wall" in each.member.ids and _settles(each))
            relaid = self._relays(weak)
            beaten = best is not None and not any(best.faults) and self._price(*layout, *relaid) >= best.price
            if relaid and not beaten:
                open_ = self._open(Context(built(answers, relaid)))
                failing = {each.member.id for each in open_ if each.member and each.outcome is Outcome.NOT_MET}
                relaid = self._relays(each for each in weak if each.id not in failing)
            elif len(relaid) == len(weak) > 0:  # taken on trust, as it cannot win either way
                open_ = []
            failed = sum(each.outcome is Outcome.NOT_MET for each in open_)
            faults = (astray, failed, len(open_) - failed)
            self.tried[layout] = Choice(faults, self._price(*layout, *relaid), layout, relaid, weak)
        return self.tried[layout]

    def _open(self, context: Context) -> list[Finding]:
        self.spent += len(context.listing(plan.WALLS).members)
        found = (each for check in self.capacity_checks for each in check.findings(context))
        return [each for each in found if each.outcome in (Outcome.NOT_MET, Outcome.UNKNOWN)]


def _settles(finding: Finding) -> bool:
    """Work may answer a miss, or a measured range that straddles the limit. It never answers a blank."""
    return all(gap.reason is Reason.RANGE for gap in finding.gaps)
