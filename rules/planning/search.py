"""Choosing the work. Each open finding gets its lightest remedy, and a heavier one only if that is not enough.

Whatever then makes no difference is left out. All trials suppose that the plan's conditions will be fulfilled.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import islice
from typing import TypeAlias

from rules.engine import Assessment, Check, Context, Finding, Gap, Member, Outcome, Reason, assess
from rules.engine.alarms import raised
from rules.engine.risk import COLLAPSES
from rules.engine.values import bounds
from rules.facts import basis, openings, plan, strengthening, wall
from rules.liaoning_2021 import STANDARD
from rules.liaoning_2021.load_path import shared
from rules.liaoning_2021.traditional import CONTINUOUS
from rules.planning import conditions, details, home, walls
from rules.planning.conditions import MOST_ASKED, Gain
from rules.planning.gains import needed_gains
from rules.planning.house import House
from rules.planning.measures import MEASURES, ORDER
from rules.planning.work import FACES, Draft

MOST_ROUNDS = 12
PLAINLY_WEAK = Fraction("1.1")  # a wall that needs more gain than this cannot do without its facing
Cause: TypeAlias = tuple[Check, Member | None]  # a check, and the block in which it is open
Remedy: TypeAlias = tuple[Draft, list[Finding]]  # with the findings that call for it
Key: TypeAlias = tuple[Check, str | None]
_FACING = MEASURES["mesh_facing"]
_RELIEVING = ("rebuild", "relay", "new_wall", "light_roof", "purlin_truss", "widen_piers")  # may spare a facing
_BADNESS = {Outcome.UNKNOWN: 1, Outcome.NOT_MET: 2}


@cache
def is_capacity(check: Check) -> bool:
    """Whether a check rests on appendix A or the width table."""
    return check.clause == "A.2.1" or check.clause.removesuffix("-1") in ("4.2.12", "5.2.13", "6.2.12")


@cache
def is_layout(check: Check) -> bool:
    """Whether a check is about where the cross walls stand."""
    wanted = check.requirement
    spacing = wanted.each is plan.STOREYS and plan.wall_present in check.about
    return check.verb != "agree" and not is_capacity(check) and (spacing or wanted.require is CONTINUOUS.require)


def _key(finding: Finding) -> Key:
    return finding.check, finding.member.id if finding.member else None


def open_findings(findings: Iterable[Finding]) -> dict[Key, int]:
    """1 for each that is unknown, and 2 for each that is missed."""
    return {_key(each): _BADNESS[each.outcome] for each in findings if each.outcome in _BADNESS and each.check.binding}


def is_worse(now: Mapping[Key, int], than: Mapping[Key, int]) -> bool:
    return any(badness > than.get(key, 0) for key, badness in now.items())


def in_order(drafts: Iterable[Draft]) -> list[Draft]:
    return sorted(drafts, key=lambda each: ORDER[each.measure.id])


def merged(first: Draft, second: Draft) -> Draft:
    """The same work, for more facts or more blocks."""
    records = {id: tuple(dict.fromkeys((*first.records[id], *keys))) for id, keys in second.records.items()}
    return replace(
        first,
        fixed={**first.fixed, **second.fixed},
        blocks=tuple(dict.fromkeys((*first.blocks, *second.blocks))),
        records=records,
        piers=first.piers | second.piers,
    )


def checks_of(found: Assessment, wanted: Callable[[Check], bool]) -> list[Cause]:
    return [(check, part.part) for chapter, part in found.applied for check in chapter.checks if wanted(check)]


class Search:
    def __init__(self, before: Assessment, gain: Gain) -> None:
        self.before, self.gain, self.house = before, gain, House(before.answers)
        self.tested = conditions.supposed(self.house, conditions.tests(self.house))
        self.tried: dict[str, Draft] = {}  # every remedy that was thought of
        self.causes: dict[str, dict[Cause, None]] = {}
        self.finished = True
        self._for_strength: set[str] = set()  # facings on weak walls that nothing has relieved since

    def with_gain(self, draft: Draft) -> Draft:
        """A facing records the confirming engineer's figure and its source."""
        if draft.measure is not _FACING or draft.member is None:
            return draft
        figure = getattr(self.gain, FACES[int(draft.size("faces"))])
        given = conditions.gain_answers(draft.member, figure, self.gain.source) if figure else {}
        stale = {key: None for key in conditions.gain_answers(draft.member, MOST_ASKED) if key in self.house.values}
        return replace(draft, fixed={**draft.fixed, **stale, **given}) if stale or given else draft

    def built(self, drafts: Iterable[Draft], house: House | None = None) -> House:
        """With the work, and with any gain that a county has decided."""
        after = (house or self.house).changed(*(self.with_gain(each).changes for each in in_order(drafts)))
        decided = [conditions.decided_gain(after, each) for each in ungained(after)]
        return after.changed(*decided) if any(decided) else after

    def trial(self, drafts: Iterable[Draft]) -> House:
        after = self.built(drafts, self.tested)
        asked = [conditions.gain_answers(each, MOST_ASKED) for each in ungained(after)]
        return after.changed(*asked) if asked else after

    def best(self) -> tuple[list[Draft], Assessment]:
        """The work, and its trial."""
        chosen: dict[str, Draft] = {}
        for _ in range(MOST_ROUNDS):
            house = self.trial(chosen.values())
            found, grown = assess(STANDARD, house.answers), False
            house.context = found.context
            for draft, causes in self._remedies(house, found, chosen):
                blamed = ((each.check, house.block_of(each.member)) for each in causes)
                self.causes.setdefault(draft.id, {}).update(dict.fromkeys(blamed))
                if _adds(draft, chosen):
                    grown = True
                    chosen[draft.id] = self.tried[draft.id] = merged(chosen.get(draft.id, draft), draft)
                    if draft.measure.id in _RELIEVING:
                        self._for_strength.clear()
            if not grown:
                break
        else:
            self.finished, found = False, assess(STANDARD, self.trial(chosen.values()).answers)
        return self._on_one_face(*self._pruned(list(chosen.values()), found))

    def _remedies(self, house: House, found: Assessment, chosen: Mapping[str, Draft]) -> Iterator[Remedy]:
        open_ = [each for each in found.findings if self._calls_for_work(each)]
        lighter = list(self._details(house, [each for each in open_ if not is_capacity(each.check)], found))
        if house.values.get(basis.method.id) == "table":
            beyond = (each for each in open_ if is_capacity(each.check) and not _waits(each, Reason.CANNOT_TELL))
            lighter += [(walls.calculate(house, each.clause), [each]) for each in beyond][:1]
        new = [draft for draft, _ in lighter if _adds(draft, chosen)]
        yield from lighter
        if not any(each.measure.id in _RELIEVING for each in new):
            weak = [(each.member, each) for each in open_ if each.clause == "A.2.1" and each.member]
            yield from self._stronger(house, [each for each in weak if "wall" in each[0].ids], settled=not new)

    def _calls_for_work(self, finding: Finding) -> bool:
        """It is open, and not for want of an answer that the survey asks for."""
        blank = (gap for gap in finding.gaps if gap.reason is Reason.UNANSWERED and gap.key in self.before.asked)
        binds = finding.outcome in _BADNESS and finding.check.binding and finding.check.verb != "agree"
        return binds and all(map(_work_answers, blank))

    def _details(self, house: House, open_: Sequence[Finding], found: Assessment) -> Iterator[Remedy]:
        """All but what the calculation calls for."""
        plain = [each for each in open_ if not is_layout(each.check)]
        yield from details.detail_work(house, plain, self.before.asked)
        for each in plain:
            yield from ((draft, [each]) for draft in walls.wall_work(house, each))
            if each.check is shared and each.outcome is Outcome.NOT_MET:
                yield details.supply(house, house.block_of(each.member), "tie_junctions", each.clause), [each]
        banded = strengthening.built(strengthening.piers_banded)
        too_open = (
            each
            for each in plain
            if strengthening.piers_banded not in each.check.about or house(banded, house.block_of(each.member)) is True
        )
        # One at a time, as each starts from the openings that the last one left.
        yield from islice(((draft, [each]) for each in too_open for draft in home.narrowing(house, each)), 1)
        if astray := [each for each in open_ if is_layout(each.check) and each.outcome is Outcome.NOT_MET]:
            yield from ((draft, astray) for draft in self._fewest_walls(house, found, astray))

    def _stronger(self, house: House, open_: Sequence[tuple[Member, Finding]], *, settled: bool) -> Iterator[Remedy]:
        """A facing; then a lighter roof; then more cross walls; then narrower windows; and last of all relaying."""
        weak: dict[Member, Finding] = {}
        for member, finding in open_:
            least = conditions.weakest_mortar(house, member)
            if least and bounds(house(wall.mortar, member))[1] < least:
                yield from ((each, [finding]) for each in walls.relay(house, member, "A.2.1"))
            elif all(map(_work_answers, finding.gaps)) and walls.is_faced(house, member):
                weak[member] = finding
            elif all(map(_work_answers, finding.gaps)):
                for draft in walls.facing(house, member, "A.2.1"):
                    self._for_strength.add(draft.id)
                    yield draft, [finding]
        if not weak or not settled:
            return
        self._for_strength.clear()
        blocks = dict.fromkeys(house.block_of(each) for each in weak if "cross" in each.tags)
        old = (each for each in weak if house.values.get(strengthening.relaid.key(each)) is not True)
        for drafts in (
            walls.light_roof(house, "A.2.1"),
            (draft for block in blocks for draft in walls.new_walls(house, block, "A.2.1")),
            islice((draft for each in weak for draft in home.half_open(house, each)), 1),
            (draft for each in old for draft in walls.relay(house, each, "A.2.1")),
        ):
            if listed := list(drafts):
                yield from ((each, list(weak.values())) for each in listed)
                return

    def _fewest_walls(self, house: House, found: Assessment, astray: Sequence[Finding]) -> list[Draft]:
        """Start with every new wall, and leave out each that the spacing can do without, upstairs first."""
        checks = checks_of(found, is_layout)
        blocks = dict.fromkeys(house.block_of(each.member) for each in astray)
        kept = [draft for block in blocks for draft in walls.new_walls(house, block, astray[0].clause)]

        def left(drafts: Iterable[Draft]) -> dict[Key, int]:
            return open_findings(house.changed(*(each.changes for each in drafts)).findings(checks))

        unavoidable = left(kept)
        for draft in reversed(kept.copy()):
            fewer = [each for each in kept if each is not draft]
            kept = kept if is_worse(left(fewer), unavoidable) else fewer
        return kept

    def _as_good(self, drafts: Sequence[Draft], found: Assessment, first: Iterable[Cause]) -> Assessment | None:
        """The assessment with these, unless it is worse. The `first` checks are the likeliest to show that."""
        house, allowed = self.trial(drafts), open_findings(found.findings)
        quickest = sorted(first, key=lambda each: is_capacity(each[0]))
        if any(is_worse(open_findings(house.findings([each])), allowed) for each in quickest):
            return None
        other = assess(STANDARD, house.answers)
        worse = is_worse(open_findings(other.findings), allowed) or len(other.alarms) > len(found.alarms)
        return None if worse or len(other.unplaced) > len(found.unplaced) else other

    def _pruned(self, drafts: list[Draft], found: Assessment) -> tuple[list[Draft], Assessment]:
        """Leave out, heaviest first, whatever makes no difference; and then what was needed only for that."""
        needed = needed_gains(found, piers=False) if self._for_strength else {}
        self._for_strength &= {
            f"mesh_facing:{id}" for id, gain in needed.items() if gain is None or gain > PLAINLY_WEAK
        }
        waiting = _heaviest_first(drafts)
        while waiting:
            draft = waiting.pop(0)
            if draft not in drafts or draft.id in self._for_strength:
                continue
            others = standing([each for each in drafts if each is not draft], self.house)
            if without := self._as_good(others, found, self.causes[draft.id]):
                drafts, found = others, without
                if draft.measure.id in _RELIEVING:
                    self._for_strength.clear()
                    waiting = _heaviest_first(drafts)
                else:  # the house may be lighter without it
                    waiting += [each for each in drafts if each.measure is _FACING and each not in waiting]
        return drafts, found

    def _on_one_face(self, drafts: list[Draft], found: Assessment) -> tuple[list[Draft], Assessment]:
        """Only where somebody has given a figure for one face."""
        for n, draft in enumerate(drafts.copy()):
            if draft.measure is _FACING and draft.member:
                lighter = [*drafts[:n], draft.resized({"faces": Fraction(1)}), *drafts[n + 1 :]]
                given = draft.member.id not in (each.id for each in ungained(self.built(lighter)))
                if given and (other := self._as_good(lighter, found, self.causes[draft.id])):
                    drafts, found = lighter, other
        return drafts, found

    def life_saving(self, drafts: Sequence[Draft], found: Assessment) -> list[Draft]:
        """The part of the work that ends every alarm, and every cause of collapse that is proven or in doubt."""
        ranks = [(when, part.part) for each, part in found.applied for level, when in each.ranks if level >= COLLAPSES]
        calculated = checks_of(found, is_capacity)

        def dangers(context: Context) -> Iterator[int]:
            yield len(raised(STANDARD.urgent, context))
            for when, block in ranks:
                holds = when.evaluate(context.of(block), None)
                yield 2 if holds is True else int(holds is not False)

        least, kept = list(dangers(found.context)), list(drafts)
        if least[0] or 2 in least[1:]:
            return kept  # not even all of it is enough
        groups = [
            [each for each in _heaviest_first(drafts) if each.id not in self._for_strength and _bears(each) is bears]
            for bears in (True, False)
        ]
        while groups:
            group = groups.pop()
            fewer = standing([each for each in kept if each not in group], self.house)
            context = self.trial(fewer).context
            if not any(map(_bears, group)):  # leaving it out can only lighten the house
                for check, block in calculated:
                    context.of(block).memo[check] = check.findings(found.context.of(block))
            kinds = dict.fromkeys(each.measure for each in reversed(group))
            if not group or all(now <= most for now, most in zip(dangers(context), least, strict=True)):
                kept = fewer
            elif len(kinds) > 1:
                groups += [[each for each in group if each.measure is kind] for kind in kinds]
            elif len(group) > 1:
                groups += [[each] for each in group]
        return kept


def _adds(draft: Draft, chosen: Mapping[str, Draft]) -> bool:
    """Whether it is new, or extends a detail that is already chosen."""
    old = chosen.get(draft.id)
    return old is None or (draft.member is None and not draft.changes.items() <= old.changes.items())


def _bears(draft: Draft) -> bool:
    """Whether it bears on the capacity, other than by its weight."""
    return draft.measure.kind == "change" or draft.measure.id in _RELIEVING


def _waits(finding: Finding, reason: Reason) -> bool:
    return bool(finding.gaps) and all(gap.reason is reason for gap in finding.gaps)


def _work_answers(gap: Gap) -> bool:
    """Work can answer a range, or doubt over slender piers, by allowing for the worst. It never answers another blank."""
    return gap.reason is Reason.RANGE or (gap.key or "").startswith(openings.slender_piers.id)


def ungained(house: House) -> list[Member]:
    """The faced walls for which nobody has given a gain."""
    faced = (plan.WALLS.parse(id) for id in house.context.answered(strengthening.facing.id))
    return [
        each
        for each in faced
        if each and walls.is_faced(house, each) and strengthening.gain.key(each) not in house.values
    ]


def standing(drafts: Sequence[Draft], house: House) -> list[Draft]:
    """Without the work on a new wall that is not itself built."""
    new = {each.member.id for each in drafts if each.member and each.measure.id == "new_wall"}
    return [each for each in drafts if each.member is None or each.member.id in new or each.member.id in house.walls]


def _heaviest_first(drafts: Iterable[Draft]) -> list[Draft]:
    return sorted(drafts, key=lambda each: -each.measure.effort)
