"""A plan: three packages of work, what the house would be after each, and where to begin."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeAlias

from rules.engine import Assessment, Fact, Finding, Gap, Member, Outcome, Reason, Text, assess
from rules.engine.fact import Json
from rules.engine.risk import COLLAPSES, NOTHING_PROVEN
from rules.engine.values import gaps_of
from rules.facts import basis, plan, strengthening, wall
from rules.liaoning_2021 import STANDARD
from rules.liaoning_2021.common import DEMOLISH, OUT_OF_SCOPE, RELOCATE
from rules.planning import conditions, details, home, walls
from rules.planning.conditions import MOST_ASKED, Condition, Gain
from rules.planning.drawing_up import draw_up
from rules.planning.gains import needed_gains
from rules.planning.house import House, Unmeasured
from rules.planning.materials import Need, bill
from rules.planning.measures import MEASURES, ORDER
from rules.planning.prices import NEW_HOUSE, Prices, total_cost
from rules.planning.search import (
    Search,
    checks_of,
    in_order,
    is_capacity,
    is_worse,
    merged,
    open_findings,
    standing,
    ungained,
)
from rules.planning.work import Draft, Work

Sizes: TypeAlias = Mapping[str, Mapping[str, Fraction]]  # by work, then by size

OUTLOOKS = {
    "meets": Text("房屋已满足要求，不需要加固。", "The house already meets the standard, and needs no work."),
    "would_meet": Text(
        "施工完成并复查后，可满足要求。", "The house would meet the standard, once built and surveyed again."
    ),
    "conditional": Text(
        "所列条件落实后，施工完成并复查，可满足要求。",
        "The house would meet the standard once built and surveyed again, but only on the conditions listed.",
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
PACKAGES = {
    "life": Text("先保命", "Life first"),
    "standard": Text("达标", "Meet the standard"),
    "rebuild": Text("重建", "Rebuild"),
}
_CALCULATED = (Outcome.MET, Outcome.NOT_MET, Outcome.UNKNOWN)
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
_PRESUMED = Text(
    "看不到的构造按“没有”处理，已列入补做。打开查实确有的，可以不做。",
    "Details that could not be seen are presumed absent, and the plan adds them. Opening up may save some of the work.",
)
_MOSTLY_NEW = Text(
    "半数以上的墙要重砌，请与拆除重建的费用比较。",
    "More than half of the walls would be built again. Compare the cost with that of a new house.",
)
_SAVES_LIFE = Text("只消除眼前的危险和可能倒塌的原因。", "Only ends present dangers and the causes of collapse.")
_MAY_SAVE_LIFE = Text(
    "条件落实后，只消除眼前的危险和可能倒塌的原因。",
    "On conditions, ends only present dangers and the causes of collapse.",
)
_NOTHING_URGENT = Text(
    "没有查出可能倒塌的原因，这一档不用施工。", "No cause of collapse was found, so this needs no work."
)
_CANNOT_SAVE = Text("本软件的措施不能消除倒塌的危险。", "Anju's measures cannot end the danger of collapse.")
_NEW_HOUSE = Text(
    "拆除旧房，按抗震要求新建同样面积的住房。", "A new house of the same floor area, built to resist earthquakes."
)
_ELSEWHERE = Text("在安全地段新建同样面积的住房。", "A new house of the same floor area, on safe ground.")


class NoPlan(ValueError):
    """The survey follows a standard for which nothing is planned."""

    def __init__(self, why: Text) -> None:
        super().__init__(why.en)
        self.why = why


@dataclass(frozen=True)
class Forecast:
    """Some work, in building order. `outlook` is a key of `OUTLOOKS`.

    `after` assesses the house with the work alone; `fulfilled` supposes the conditions too.
    """

    works: tuple[Work, ...]
    house: House
    fulfilled: Assessment
    outlook: str
    conditions: tuple[Condition, ...] = ()
    presumed: int = NOTHING_PROVEN  # the risk class of what is unseen, and is made good only by work that is left out

    @cached_property
    def after(self) -> Assessment:
        return assess(STANDARD, self.house.answers) if self.conditions else self.fulfilled

    @property
    def says(self) -> Text:
        return OUTLOOKS[self.outlook]

    @property
    def ids(self) -> list[str]:
        return [each.id for each in self.works]

    @property
    def risk(self) -> int:
        return max(self.fulfilled.risk.level, self.presumed)

    @property
    def materials(self) -> list[Need]:
        return bill(self.works)

    @property
    def remaining(self) -> list[Finding]:
        return [each for each in self.fulfilled.findings if each.outcome is Outcome.NOT_MET]

    @property
    def to_survey(self) -> list[Gap]:
        return sorted(
            self.fulfilled.missing, key=lambda gap: (gap.key or "", gap.reason, gap.why.en if gap.why else "")
        )

    def answers(self, given: Mapping[str, Json]) -> dict[str, Json]:
        """A survey's answers with the works' changes, and no others."""
        return {**given, **{key: value for work in self.works for key, value in work.changes.items()}}


class Package(NamedTuple):
    """Rebuilding has no forecast. `risk` is the class afterwards, once any conditions are fulfilled."""

    id: str
    says: Text
    forecast: Forecast | None
    risk: int
    cost: Fraction | None

    @property
    def name(self) -> Text:
        return PACKAGES[self.id]


class Plan:
    """The work is chosen without regard to prices, so it stays the same when they change."""

    def __init__(self, before: Assessment, gain: Gain) -> None:
        self._forecasts: dict[str, Forecast] = {}
        self.before, self.gain, self._search = before, gain, Search(before, gain)
        self._workable = before.conclusion not in _BEYOND_WORK
        needs_work = self._workable and before.conclusion is not STANDARD.meets
        self._drafts, self._trial = self._search.best() if needs_work else ([], before)
        self.best = self._forecast(self._drafts)

    @property
    def thorough(self) -> bool:
        return self._search.finished

    @cached_property
    def life(self) -> Forecast:
        return self.forecast(each.id for each in self._search.life_saving(self._drafts, self._trial))

    def packages(self, prices: Prices) -> tuple[Package, Package, Package]:
        def of(id: str, says: Text, forecast: Forecast) -> Package:
            cost = total_cost(forecast.works, prices) if forecast.works else None
            return Package(id, says, forecast, forecast.risk, cost)

        life = _CANNOT_SAVE if self.life.risk >= COLLAPSES else _SAVES_LIFE if self.life.works else _NOTHING_URGENT
        if life is _SAVES_LIFE and self.life.conditions:
            life = _MAY_SAVE_LIFE
        area, price = self.floor_area, prices.get(NEW_HOUSE)
        anew = _ELSEWHERE if self.best.outlook == "move" else _NEW_HOUSE
        rebuild = Package("rebuild", anew, None, NOTHING_PROVEN, area * price if area and price else None)
        return of("life", life, self.life), of("standard", self.best.says, self.best), rebuild

    @cached_property
    def floor_area(self) -> Fraction | None:
        house = self._search.house
        with suppress(Unmeasured):
            areas = (
                house.bay_lines(each)[-1] * house.size(plan.depth, each) * house.levels(each) for each in house.blocks
            )
            return sum(areas, Fraction(0))
        return None

    @cached_property
    def notes(self) -> tuple[Text, ...]:
        works = self.best.works
        relaid = sum(each.measure.id in ("relay", "rebuild") for each in works)
        unseen = {gap.key for gap in self.before.missing if gap.reason is Reason.CANNOT_TELL}
        notes = (
            (_TEST_MORTAR, self.before.estimated and any(each.clause == "A.2.1" for each in works)),
            (_PRESUMED, works and unseen - {gap.key for gap in self.best.after.missing}),
            (_MOSTLY_NEW, 2 * relaid > len(self._search.house.walls)),
        )
        return tuple(says for says, holds in notes if holds)

    @cached_property
    def _offered(self) -> dict[str, Draft]:
        """The plan's own work, what was tried on the way, and what else an engineer might want."""
        if not self._workable:
            return {}
        house, after = self._search.tested, self.best.house
        extras: dict[str, Draft] = {}
        advised = [each for each in self.before.findings if each.outcome is Outcome.ADVISORY and not each.check.binding]
        for draft in (
            *(each for each, _ in details.detail_work(house, advised, self.before.asked)),
            *details.extras(after),
        ):
            extras[draft.id] = merged(extras[draft.id], draft) if draft.id in extras else draft
        taken = {key for each in self._search.tried.values() for key in each.changes}
        on_walls = [
            *walls.light_roof(house, "A.2.1"),
            *(draft for block in house.blocks for draft in walls.new_walls(house, block, "A.2.1")),
            *(draft for each in house.walls.values() for draft in walls.facing(house, each, "A.2.1")),
            *(draft for each in house.walls.values() for draft in walls.relay(house, each, "A.2.1")),
            *(
                draft
                for each in house.walls.values()
                for draft in home.infill(house, each)
                if taken.isdisjoint(draft.changes)
            ),
        ]
        listed = (*extras.values(), *on_walls, *self._search.tried.values(), *self._drafts)
        return {each.id: each for each in listed}

    @cached_property
    def offered(self) -> tuple[Work, ...]:
        """Each as it would be on its own, beside the plan's work."""
        own, search = {each.id: each for each in self.best.works}, self._search
        others = (each for each in self._offered.values() if each.id not in own)
        drawn = (draw_up(each, self.best.house.changed(each.changes), search.house) for each in others)
        return tuple(sorted((*own.values(), *drawn), key=lambda each: ORDER[each.measure.id]))

    def forecast(self, ids: Iterable[str], sizes: Sizes | None = None) -> Forecast:
        """With only these of the offered works, at these sizes. Propping is added where it is needed."""
        wanted, own = set(ids) - {"prop"}, {each.id: each for each in self._drafts}
        drafts = own if wanted <= own.keys() else own | self._offered
        chosen = [each.resized((sizes or {}).get(id, {})) for id, each in drafts.items() if id in wanted]
        if set(chosen) == set(self._drafts):
            return self.best
        found = self._forecast(standing(chosen, self._search.house))
        short = is_worse(*(open_findings(each.fulfilled.findings) for each in (found, self.best)))
        return replace(found, outlook="more_work") if short and found.outlook in ("survey", "engineer") else found

    def _forecast(self, drafts: Sequence[Draft]) -> Forecast:
        """The last few are kept: a screen shows the confirmed work beside the ticked."""
        key = repr(sorted((each.id, sorted(each.chosen.items())) for each in drafts))
        if key not in self._forecasts:
            self._forecasts = dict(list(self._forecasts.items())[-3:]) | {key: self._worked_out(drafts)}
        return self._forecasts[key]

    def _worked_out(self, drafts: Sequence[Draft]) -> Forecast:
        search = self._search
        house = search.built(drafts)
        trial = self._trial if set(drafts) == set(self._drafts) else assess(STANDARD, search.trial(drafts).answers)
        presumed = _presumed_risk(trial, self._trial)
        if not drafts:
            return Forecast((), search.house, self.before, _outlook(self.before, (), ()), presumed=presumed)
        needed = needed_gains(trial)
        gains = self._gain_conditions(drafts, trial, needed)
        wanted = [
            *gains.values(),
            *conditions.tests(house, _in_doubt(conditions.supposed(house, gains.values()), trial)),
        ]
        wanted += [*conditions.findings(house, trial), *conditions.strays(trial), *conditions.looks(trial)]
        fulfilled = conditions.supposed(house, wanted).answers
        found = trial if fulfilled.values == trial.answers.values else assess(STANDARD, fulfilled)
        works = []
        for draft in in_order([*drafts, *self._props(drafts, house)]):
            work = draw_up(search.with_gain(draft), house, search.house)
            if draft.measure.id == "mesh_facing" and draft.member:
                condition = gains.get(draft.member.id)
                work = replace(
                    work, gain_needed=needed.get(draft.member.id), condition=condition.says if condition else None
                )
            works.append(work)
        return Forecast(tuple(works), house, found, _outlook(found, works, wanted), tuple(wanted), presumed)

    def _gain_conditions(
        self, drafts: Sequence[Draft], trial: Assessment, needed: Mapping[str, Fraction | None]
    ) -> dict[str, Condition]:
        """By wall. A facing that only mends a crack leans on no gain."""
        house = self._search.built(drafts, self._search.tested)
        waiting = [each for each in ungained(house) if each.id in needed]
        doubts = _details_in_doubt(house, trial) if waiting else ()
        return {
            each.id: conditions.gain_condition(house.walls[each.id], min(needed[each.id] or MOST_ASKED, MOST_ASKED))
            for each in waiting
            if needed[each.id] != 1 or strengthening.gain.key(each) in doubts
        }

    def _props(self, drafts: Sequence[Draft], house: House) -> Iterator[Draft]:
        """Under whatever raises an alarm, and wherever work takes the load off a member."""
        places: list[Member | None] = [member for _, member in self.before.alarms]
        for draft in (each for each in drafts if each.measure.propped):
            places += [draft.member] if draft.member else draft.blocks
        on_walls = dict.fromkeys(each.id for each in places if each and each.id in house.walls)
        blocks = dict.fromkeys(house.block_of(each) for each in places if not (each and each.id in on_walls))
        if places:
            yield Draft(MEASURES["prop"], "2.0.5-2", None, {}, blocks=tuple(blocks), propped=tuple(on_walls))

    @cached_property
    def first_step(self) -> Work | None:
        """What ends an urgent danger; failing that, a cause of collapse, a wall that is proven weak first; or else what decided."""
        alarming = {
            fact.key(alarm.member)
            for alarm in self.before.alarms
            for fact in alarm.note.when.walk()
            if isinstance(fact, Fact) and fact.sound is not None and (fact.owner is None or alarm.member)
        }
        deciding, saving = (
            {each.clause for decision in self.before.decisions for each in decision.findings},
            self.life.ids,
        )
        missed = [(each.check, each.member) for each in self.before.findings if each.outcome is Outcome.NOT_MET]
        proven = {member.id for _, member in missed if member}
        weak = {member.id for check, member in missed if member and is_capacity(check)}
        building = [each for each in self.best.works if each.measure.id not in ("calculate", "prop")] or self.best.works
        return min(
            building,
            key=lambda work: (
                alarming.isdisjoint(work.changes),
                work.id not in saving,
                not (work.member and work.member.id in weak and work.measure.kind == "change"),
                work.clause not in deciding,
                work.member is not None and work.member.id not in proven,
                -(work.gain_needed or 0),
            ),
            default=None,
        )


def plan_for(before: Assessment, gain: Gain | None = None) -> Plan:
    """Raises `NoPlan` for a survey by another standard."""
    if before.standard is not STANDARD:
        raise NoPlan(_NO_PLAN.get(before.standard.id, _ONLY_LIAONING))
    return Plan(before, gain or Gain())


def _presumed_risk(trial: Assessment, whole: Assessment) -> int:
    """The worst class that this work leaves in doubt, and the whole plan would rule out."""
    ranks = ((level, when, part.part) for chapter, part in whole.applied for level, when in chapter.ranks)
    doubted = (
        level
        for level, when, block in (ranks if trial is not whole else ())
        if [when.evaluate(each.context.of(block), None) is False for each in (trial, whole)] == [False, True]
    )
    return max(doubted, default=NOTHING_PROVEN)


def _details_in_doubt(house: House, trial: Assessment) -> set[str]:
    """The answers for which checks other than the calculation wait."""
    found = house.findings(checks_of(trial, lambda check: check.binding and not is_capacity(check)))
    return {gap.key for each in found for gap in each.gaps if gap.key}


def _in_doubt(house: House, trial: Assessment) -> set[str]:
    """The same, with the strengths that the calculation reads."""
    calculated = (each.member for each in trial.findings if each.clause == "A.2.1" and each.outcome in _CALCULATED)
    walls_ = [each for each in calculated if each and "wall" in each.ids]
    read = [house(wall.mortar, each) for each in walls_]
    read += [house(wall.unit_strength, each) for each in walls_ if house.is_of(each, "adobe")]
    by_table = house.values.get(basis.method.id) == "table"
    read += [house(wall.mortar, each) for each in house.walls.values() if by_table]
    return _details_in_doubt(house, trial) | {gap.key for gap in gaps_of(*read) if gap.key}


def _outlook(after: Assessment, works: Sequence[Work], wanted: Sequence[Condition]) -> str:
    if after.conclusion in _BEYOND_WORK:
        return _BEYOND_WORK[after.conclusion]
    if after.conclusion is STANDARD.meets:
        return "conditional" if wanted else "would_meet" if works else "meets"
    missed = any(each.outcome is Outcome.NOT_MET for each in after.findings)
    return "engineer" if missed or any(gap.reason is Reason.OFF_TABLE for gap in after.missing) else "survey"
