"""Who is funded, by the rule that `Terms.rule` prints. It reads nothing, so the same houses always give the same list."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import NamedTuple

from rules.engine import Text
from rules.engine.risk import COLLAPSES
from webapp.office.index.costs import FAILING
from webapp.office.programme import money
from webapp.office.programme.terms import Terms
from webapp.office.programme.wording import NEW_HOUSE, TYPES

FURTHER = 100_000 * 100  # fen: the page says what this much more would buy
FUNDED = "funded"
WAITING = ("no_budget", "no_quota")
REASONS = {
    FUNDED: Text("{facts}，排第 {place} 位", "{facts}: number {place} in the order"),
    "no_budget": Text("{facts}，排第 {place} 位，资金已安排完", "{facts}: number {place}, beyond the budget"),
    "no_quota": Text(
        "{facts}，排第 {place} 位，乡镇额度已用完", "{facts}: number {place}, beyond its township's quota"
    ),
    "excluded": Text("人工排除", "Left out by hand"),
    "no_conclusion": Text("已查出危险，但鉴定还没有结论", "Danger was found, but its appraisal has no conclusion"),
    "duplicate": Text(
        "疑似与另一条记录是同一栋房屋，请先核实", "It may be a second record of one house. Settle that first"
    ),
    "unapproved": Text("调查尚未审核通过", "Its survey is not approved"),
    "not_only_home": Text("名册未注明是唯一住房", "The roster does not say that it is the only home"),
    "had_subsidy": Text("已享受过补助", "It has had a subsidy before"),
    "no_rate": Text("没有为这类农户设定补助标准", "No subsidy is set for its type of household"),
    "same_household": Text(
        "同一身份证号已有房屋列入计划或排在前面", "Another house under its ID number is listed, or comes first"
    ),
}
_NEW = {"demolish": "rebuild", "relocate": "move"}


class Candidate(NamedTuple):
    """A house that needs work, and is not in the ledger."""

    house_id: str
    township: str
    village: str
    status: str
    risk: int
    review: str
    duplicate: bool
    people: int | None
    hardship: str
    household: str  # the same for two houses under one ID number; blank if there is none
    only_home: bool | None
    subsidised: bool | None
    standard_cost: int | None  # fen
    standard_risk: int | None  # the class that the work would leave
    life_cost: int | None
    life_risk: int | None
    rebuild_cost: int | None


class Override(NamedTuple):
    include: bool
    reason: str = ""
    fen: int = 0  # in place of the usual subsidy
    work: str = ""


@dataclass(slots=True)
class Line:
    house: Candidate
    work: str
    cost: int | None
    after: int  # the risk class once the work is done. Where that is not known, it is today's
    fen: int
    override: Override | None
    why: str = FUNDED  # a key of REASONS
    place: int = 0

    def reason(self, *, personal: bool) -> Text:
        """What a person typed may speak of the household."""
        house = self.house
        facts = [Text("风险 {n} 级", "Risk {n}").format(n=house.risk), TYPES.get(house.hardship, TYPES[""])]
        facts += [Text("{n} 口人", "{n} living there").format(n=house.people)] * (house.people is not None)
        facts += [Text("估算 {n} 元", "about ¥{n}").format(n=money.shown(self.cost))] if self.cost else []
        facts = [Text("人工列入", "Put in by hand")] if self.override and self.override.include else facts
        said = REASONS[self.why].format(facts=Text("，", ", ").join(facts), place=self.place)
        given = self.override.reason if self.override and personal else ""
        return Text("{said}（{given}）", "{said} ({given})").format(said=said, given=given) if given else said


@dataclass
class Buys:
    """What some subsidies buy, once the work is done. `out` counts houses, by the class that they leave for 2 or less."""

    houses: int = 0
    fen: int = 0
    out: Counter[int] = field(default_factory=Counter)
    people: Counter[int] = field(default_factory=Counter)
    uncounted: int = 0  # of those houses, the ones whose people the roster does not give
    staying: int = 0  # funded, and not shown to leave classes 4 and 3

    def add(self, fen: int, risk: int, after: int, people: int | None) -> None:
        self.houses, self.fen = self.houses + 1, self.fen + fen
        if after >= COLLAPSES:
            self.staying += 1
        elif risk >= COLLAPSES:
            self.out[risk] += 1
            self.people[risk] += people or 0
            self.uncounted += people is None


def buys(lines: Iterable[Line]) -> Buys:
    found = Buys()
    for line in lines:
        found.add(line.fen, line.house.risk, line.after, line.house.people)
    return found


@dataclass(frozen=True)
class Proposal:
    lines: Sequence[Line]  # in the rule's order, and then those that take no part
    funded: Sequence[Line]
    further: Sequence[Line]  # those that FURTHER would add

    def within(self, covers: Callable[[str, str], bool]) -> Proposal:
        """The part that lies in some townships and villages."""
        covers = cache(covers)
        parts = (self.lines, self.funded, self.further)
        return Proposal(*([each for each in part if covers(each.house.township, each.house.village)] for part in parts))

    @cached_property
    def parts(self) -> dict[str, Sequence[Line]]:
        return {
            "funded": self.funded,
            "waiting": [each for each in self.lines if each.why in WAITING],
            "apart": [each for each in self.lines if each.why != FUNDED and each.why not in WAITING],
        }

    @cached_property
    def houses(self) -> dict[str, Counter[str]]:
        """How many each part has, by township."""
        return {name: Counter(each.house.township for each in part) for name, part in self.parts.items()}

    @cached_property
    def seal(self) -> str:
        """Changes with who is funded, for what, and with how much."""
        listed = [(each.house.house_id, each.work, each.fen) for each in self.funded]
        return hashlib.sha256(repr(listed).encode()).hexdigest()[:32]


def propose(
    terms: Terms,
    candidates: Iterable[Candidate],
    overrides: Mapping[str, Override],
    committed: Mapping[str, int],
    households: Collection[str],
) -> Proposal:
    """`committed` is what this year's batches hold, by township. `households` were funded in any year."""
    last = max(terms.order.values(), default=0) + 1

    def turn(line: Line) -> tuple[object, ...]:
        house = line.house
        return (
            line.why != FUNDED,
            line.override is None,
            -house.risk,
            terms.order.get(house.hardship, last),
            -(house.people or 0),
            line.cost or money.MOST_FEN,
            house.house_id,
        )

    lines = sorted((_line(terms, each, overrides.get(each.house_id)) for each in candidates), key=turn)
    seen, place, left = set(households), 0, terms.budget - sum(committed.values())
    quotas = {township: fen - committed.get(township, 0) for township, fen in terms.quotas.items()}
    funded: list[Line] = []
    further: list[Line] = []
    for line in lines:
        township, household, why = line.house.township, line.house.household, line.why
        if why == FUNDED and household and household in seen:
            why = "same_household"
        elif why == FUNDED:
            seen.add(household)
            place += 1
            # A remainder that has gone below zero stays there, so no cheaper house gets past one that did not fit.
            if township in quotas:
                quotas[township] -= line.fen
            if quotas.get(township, 0) < 0:
                why = "no_quota" if left >= 0 else "no_budget"
            else:
                left -= line.fen
                why = FUNDED if left >= 0 else "no_budget"
                if left + FURTHER >= 0:
                    (funded if left >= 0 else further).append(line)
        line.why, line.place = why, place
    return Proposal(lines, funded, further)


def _line(terms: Terms, house: Candidate, override: Override | None) -> Line:
    work = _NEW.get(house.status, terms.package)
    if override and override.work:
        work = override.work
    elif work == "life" and house.life_risk is None:  # nothing in it threatens life, so that package is empty
        work = "standard"
    if work in NEW_HOUSE:  # a new house on dangerous ground is no safer
        cost, after = house.rebuild_cost, None if (house.status, work) == ("relocate", "rebuild") else 0
    elif work == "life":
        cost, after = house.life_cost, house.life_risk
    else:
        cost, after = house.standard_cost, house.standard_risk
    rate = terms.rate(house.hardship, work)
    fen = override.fen if override and override.fen else min(rate, cost or rate)
    why = (_held_back(terms, house) if override is None else "" if override.include else "excluded") or FUNDED
    why = "no_rate" if why == FUNDED and not fen else why
    return Line(house, work, cost, house.risk if after is None else after, fen, override, why)


def _held_back(terms: Terms, house: Candidate) -> str:
    if house.status not in FAILING:
        return "no_conclusion"
    if house.duplicate:
        return "duplicate"
    if house.review == "returned" or (terms.approved and house.review != "approved"):
        return "unapproved"
    if terms.only_home and not house.only_home:
        return "not_only_home"
    return "had_subsidy" if terms.first_time and house.subsidised else ""
