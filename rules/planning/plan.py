"""A plan: the work, what the house would then be, what remains, and where to begin."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from rules.engine import Assessment, Check, Context, Fact, Finding, Gap, Outcome, Reason, Text, assess
from rules.engine.fact import Json
from rules.liaoning_2021 import STANDARD
from rules.liaoning_2021.common import DEMOLISH, OUT_OF_SCOPE, RELOCATE
from rules.planning import walls
from rules.planning.details import detail_work
from rules.planning.measures import MEASURES
from rules.planning.search import Search, is_capacity, is_layout, price
from rules.planning.work import House, Work, built, distinct

Prices: TypeAlias = Mapping[str, Fraction]  # by measure, for one of its unit

OUTLOOKS = {
    "meets": Text("房屋已满足要求，不需要加固。", "The house already meets the standard, and needs no work."),
    "would_meet": Text(
        "施工完成并复查后，可满足要求。", "The house would meet the standard, once built and surveyed again."
    ),
    "survey": Text(
        "还有情况没有查清，不能说房屋会满足要求。请先补充调查，方案可能随之改变。",
        "Some things are not known, so nothing shows that the house would meet the standard. Survey them first: the plan may change.",
    ),
    "more_work": Text(
        "只做这些，房屋仍不满足要求。", "With only this work, the house would still not meet the standard."
    ),
    "engineer": Text(
        "本软件的措施不足以使房屋满足要求。其余问题须由工程师设计处理，请在动工前咨询。",
        "Anju's measures cannot make this house meet the standard. What remains needs an engineer: ask one before any work begins.",
    ),
    "rebuild": Text(
        "这栋房屋不宜加固，建议拆除重建。", "This house is not fit to strengthen. We recommend rebuilding."
    ),
    "move": Text(
        "房屋位于危险地段，加固无济于事，应迁建。", "No work can make dangerous ground safe. The household should move."
    ),
}
_BEYOND_WORK = {RELOCATE: "move", DEMOLISH: "rebuild", OUT_OF_SCOPE: "engineer"}
_NO_PLAN = {
    "db11-1689-2019": Text(
        "文物建筑不提供加固方案：修缮须由有资质的单位专门设计，并报文物主管部门批准。",
        "Heritage buildings get no plan. Their repair needs a qualified designer, and the heritage authority's approval.",
    ),
    "wenchuan-2008": Text(
        "按汶川导则的调查不提供加固方案，应改之处已列在其结果中。要为既有住房制定方案，请按辽宁省鉴定办法调查。",
        "A Wenchuan survey gets no plan: its result already lists what to change. To plan for an existing house, survey it by the Liaoning standard.",
    ),
}
_ONLY_LIAONING = Text(
    "加固方案只适用于按辽宁省办法的调查。", "Plans are made only for surveys by the Liaoning standard."
)
_TEST_MORTAR = Text(
    "砂浆强度是估计的，承载力按最弱的情况验算。先做检测，可能少做一些。",
    "The mortar was only estimated, and the calculation takes its weakest. A test may save some of the work.",
)
_MOSTLY_NEW = Text(
    "半数以上的墙要重砌，请与拆除重建的费用比较。",
    "More than half of the walls would be built again. Compare the cost with that of a new house.",
)
_NOT_THOROUGH = Text(
    "可选的组合太多，未能全部比较。每一项都不可少，但可能有更省的做法。",
    "There were too many combinations to compare them all. No measure can be left out, but a smaller plan may exist.",
)
_UNPRICED = Text(
    "有的措施没有单价，所以按项数最少而不是费用最低选择。",
    "Some measures have no price, so the plan has the fewest measures and may not be the cheapest.",
)
_ORDER = {id: place for place, id in enumerate(MEASURES)}


class NoPlan(ValueError):
    """The survey follows a standard for which nothing is planned."""

    def __init__(self, why: Text) -> None:
        super().__init__(why.en)
        self.why = why


@dataclass(frozen=True)
class Forecast:
    """The house as it would be assessed after some work. `outlook` is a key of `OUTLOOKS`."""

    works: tuple[Work, ...]
    after: Assessment
    outlook: str

    @property
    def says(self) -> Text:
        return OUTLOOKS[self.outlook]

    @property
    def remaining(self) -> list[Finding]:
        return _missed(self.after)

    @property
    def to_survey(self) -> list[Gap]:
        return sorted(self.after.missing, key=lambda gap: (gap.key or "", gap.reason, gap.why.en if gap.why else ""))

    def answers(self, given: Mapping[str, Json]) -> dict[str, Json]:
        """A survey's answers with the works' changes, and no others."""
        return {**given, **{key: value for work in self.works for key, value in work.changes.items()}}


@dataclass(frozen=True)
class Plan:
    before: Assessment
    best: Forecast
    offered: tuple[Work, ...] = ()  # the plan's own work, and its alternatives
    notes: tuple[Text, ...] = ()
    cheapest: bool = False  # chosen by price, not by count
    thorough: bool = True
    prices: Prices = field(default_factory=dict)

    @property
    def others(self) -> list[Work]:
        """Offered, and not in the plan."""
        return [each for each in self.offered if each not in self.best.works]

    def forecast(self, ids: Iterable[str]) -> Forecast:
        """With only these of the offered works."""
        wanted = set(ids)
        works = tuple(distinct(each for each in self.offered if each.id in wanted))
        if set(works) == set(self.best.works):
            return self.best
        after = assess(STANDARD, built(self.before.answers, works))
        short = _missed_keys(after) - _missed_keys(self.best.after)
        return Forecast(works, after, "more_work" if short else _outlook(after, works))

    @cached_property
    def first_step(self) -> Work | None:
        """What ends an urgent danger; failing that, the most pressing of what decided the conclusion."""
        alarming = {
            fact.key(alarm.member)
            for alarm in self.before.alarms
            for fact in alarm.note.when.walk()
            if isinstance(fact, Fact) and fact.sound is not None and (fact.owner is None or alarm.member)
        }
        deciding = {each.clause for decision in self.before.decisions for each in decision.findings}
        building = [each for each in self.best.works if each.measure.id != "calculate"] or self.best.works
        return min(
            building,
            key=lambda work: (alarming.isdisjoint(work.changes), work.clause not in deciding, _ORDER[work.measure.id]),
            default=None,
        )


def total_cost(works: Iterable[Work], prices: Prices) -> Fraction | None:
    """None unless every one has a price and a quantity."""
    costs = [each.cost(prices) for each in works]
    return None if None in costs else sum(filter(None, costs), Fraction(0))


def plan_for(before: Assessment, prices: Prices | None = None) -> Plan:
    """Raises `NoPlan` for a survey by another standard."""
    if before.standard is not STANDARD:
        raise NoPlan(_NO_PLAN.get(before.standard.id, _ONLY_LIAONING))
    if before.conclusion in _BEYOND_WORK or not (_missed(before) or _beyond_the_table(before)):
        return Plan(before, Forecast((), before, _outlook(before, ())))
    house, asked = House(before.answers), {"calculate": Fraction(0), **(prices or {})} if prices else {}
    causes: dict[Work, list[Check]] = {}
    works, after = _supply(house, [], before, causes)
    search = None
    if any(is_layout(each.check) or is_capacity(each.check) for each in _missed(after)):
        search = Search(house, works, _checks(after), asked)
        works = distinct([*works, *search.best()])
        after = assess(STANDARD, built(house.answers, works))
        works, after = _supply(house, works, after, causes)
        if works and works[-1].id == "calculate":  # only with the new walls did the table come to be used
            search = Search(house, works, _checks(after), asked)
            works = distinct([*works, *search.best()])
            after = assess(STANDARD, built(house.answers, works))
    cheapest = bool(asked) and (search is None or bool(search.prices)) and total_cost(causes, asked) is not None
    works, after = _prune(house, works, after, causes, asked if cheapest else {})
    cheapest = cheapest and total_cost(works, asked) is not None
    offered = {each.id: each for each in (*causes, *(search.offered if search else ()), *works)}
    thorough = search is None or search.thorough
    notes = [
        (_TEST_MORTAR, before.estimated and any(each.clause == "A.2.1" for each in works)),
        (_MOSTLY_NEW, 2 * _walls_rebuilt(works) > len(house.walls)),
        (_NOT_THOROUGH, not thorough),
        (_UNPRICED, bool(asked and works) and not cheapest),
    ]
    best = Forecast(_in_order(works), after, _outlook(after, works))
    return Plan(
        before,
        best,
        _in_order(offered.values()),
        tuple(says for says, holds in notes if holds),
        cheapest,
        thorough,
        prices or {},
    )


def _supply(
    house: House, works: list[Work], after: Assessment, causes: dict[Work, list[Check]]
) -> tuple[list[Work], Assessment]:
    """Add the work that each miss calls for by itself, until it brings no other to light."""
    while True:
        missed, known = _missed(after), {each.id for each in (*causes, *works)}
        plain = [each for each in missed if not is_layout(each.check) and not is_capacity(each.check)]
        found = [*detail_work(House(after.answers), plain), *walls.wall_work(house, plain)]
        if by_table := _beyond_the_table(after):
            found.append(walls.calculate(house, by_table.clause))
        new = list({each.id: each for each in reversed(found) if each.id not in known}.values())[::-1]
        if not new:
            return works, after
        for work in new:
            causes[work] = [each.check for each in missed if each.clause == work.clause]
        works = distinct([*works, *new])
        after = assess(STANDARD, built(house.answers, works))


def _beyond_the_table(found: Assessment) -> Finding | None:
    """The width table fails the house, or has no row for it. Appendix A can take in what the table cannot."""
    if found.answers.values.get("capacity.method") != "table":
        return None
    open_ = (
        each for each in found.findings if _is_miss(each) or any(gap.reason is Reason.OFF_TABLE for gap in each.gaps)
    )
    return next((each for each in open_ if is_capacity(each.check)), None)


def _prune(
    house: House, works: list[Work], after: Assessment, causes: Mapping[Work, list[Check]], prices: Prices
) -> tuple[list[Work], Assessment]:
    """Leave out, dearest first, whatever makes no difference. The search has already done so for its own choices."""
    for work in sorted(
        (each for each in works if each in causes), key=lambda each: price([each], prices), reverse=True
    ):
        others = [each for each in works if each is not work]
        answers, left = built(house.answers, others), _missed_keys(after)
        context = Context(answers)
        if any(_key(each) not in left for check in causes[work] for each in check.findings(context) if _is_miss(each)):
            continue
        without = assess(STANDARD, answers)
        if (
            _missed_keys(without) <= left
            and without.missing <= after.missing
            and len(without.alarms) <= len(after.alarms)
        ):
            works, after = others, without
    return works, after


def _outlook(after: Assessment, works: Sequence[Work]) -> str:
    if after.conclusion in _BEYOND_WORK:
        return _BEYOND_WORK[after.conclusion]
    if after.conclusion is STANDARD.meets:
        return "would_meet" if works else "meets"
    return "engineer" if _missed(after) or any(gap.reason is Reason.OFF_TABLE for gap in after.missing) else "survey"


def _walls_rebuilt(works: Iterable[Work]) -> int:
    return len({each for work in works if work.measure.id in ("relay", "rebuild") for each in work.walls})


def _in_order(works: Iterable[Work]) -> tuple[Work, ...]:
    return tuple(sorted(works, key=lambda each: _ORDER[each.measure.id]))


def _checks(assessment: Assessment) -> list[Check]:
    return [check for chapter in assessment.chapters for check in chapter.checks]


def _is_miss(finding: Finding) -> bool:
    return finding.outcome is Outcome.NOT_MET


def _missed(assessment: Assessment) -> list[Finding]:
    return list(filter(_is_miss, assessment.findings))


def _key(finding: Finding) -> tuple[Check, str | None]:
    return finding.check, finding.member.id if finding.member else None


def _missed_keys(assessment: Assessment) -> set[tuple[Check, str | None]]:
    return set(map(_key, _missed(assessment)))
