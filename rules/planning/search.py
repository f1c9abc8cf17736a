"""Choosing the work. Each open finding gets its lightest remedy, and a heavier one only if that is not enough.

Whatever then makes no difference is left out. All trials suppose that the plan's conditions will be fulfilled.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import TypeAlias

from rules.engine import Assessment, Check, Finding, Gap, Member, Outcome, Reason, assess
from rules.engine.alarms import raised
from rules.engine.fact import Json
from rules.engine.risk import COLLAPSES
from rules.engine.values import bounds
from rules.facts import basis, openings, plan, strengthening, wall
from rules.liaoning_2021 import STANDARD
from rules.liaoning_2021.traditional import CONTINUOUS
from rules.planning import conditions, details, home, walls
from rules.planning.conditions import MOST_ASKED, Gain
from rules.planning.house import House
from rules.planning.measures import ORDER
from rules.planning.work import FACES, Draft

MOST_ROUNDS = 12
GAIN_STEP = Fraction(1, 20)
Key: TypeAlias = tuple[Check, str | None]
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


def checks_of(found: Assessment, wanted: object) -> list[tuple[Check, Member | None]]:
    assert callable(wanted)
    return [(check, part.part) for chapter, part in found.applied for check in chapter.checks if wanted(check)]


class Search:
    def __init__(self, before: Assessment, gain: Gain) -> None:
        self.before, self.gain, self.house = before, gain, House(before.answers)
        self.tested = conditions.supposed(self.house, conditions.tests(self.house))
        self.tried: dict[str, Draft] = {}  # every remedy that was thought of
        self.causes: dict[str, dict[tuple[Check, Member | None], None]] = {}
        self.finished = True

    def with_gain(self, draft: Draft) -> Draft:
        """A facing records the confirming engineer's figure and its source."""
        if draft.measure.id != "mesh_facing" or draft.member is None:
            return draft
        figure = getattr(self.gain, FACES[int(draft.size("faces"))])
        given = conditions.gain_answers(draft.member, figure, self.gain.source) if figure else {}
        stale = {key: None for key in conditions.gain_answers(draft.member, MOST_ASKED) if key in self.house.values}
        return replace(draft, fixed={**draft.fixed, **stale, **given})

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
        chosen: dict[str, Draft] = {}
        for _ in range(MOST_ROUNDS):
            house = self.trial(chosen.values())
            found, grown = assess(STANDARD, house.answers), False
            house.context = found.context
            for draft, causes in self._remedies(house, found, chosen):
                self.causes.setdefault(draft.id, {}).update(
                    {(each.check, house.block_of(each.member)): None for each in causes}
                )
                old = chosen.get(draft.id)
                new = draft if old is None else old if old.member else merged(old, draft)
                grown |= old is None or new.changes != old.changes
                chosen[draft.id] = self.tried[draft.id] = new
            if not grown:
                break
        else:
            self.finished, found = False, assess(STANDARD, self.trial(chosen.values()).answers)
        drafts, found = self._pruned(list(chosen.values()), found)
        return self._on_one_face(drafts, found), found

    def _remedies(
        self, house: House, found: Assessment, chosen: Mapping[str, Draft]
    ) -> Iterator[tuple[Draft, list[Finding]]]:
        asked = self.before.asked
        open_ = [
            each
            for each in found.findings
            if each.outcome in _BADNESS
            and each.check.binding
            and each.check.verb != "agree"
            and not any(
                gap.reason is Reason.UNANSWERED and gap.key in asked and not _work_answers(gap) for gap in each.gaps
            )
        ]
        plain = [each for each in open_ if not is_layout(each.check) and not is_capacity(each.check)]
        lighter = list(details.detail_work(house, plain, asked))
        narrowed = False
        for each in plain:
            lighter += ((draft, [each]) for draft in walls.wall_work(house, each))
            if each.clause == "8.1.1" and each.outcome is Outcome.NOT_MET:
                lighter.append(
                    (details.supply(house, house.block_of(each.member), "tie_junctions", each.clause), [each])
                )
            banded = house(strengthening.built(strengthening.piers_banded), house.block_of(each.member)) is True
            if not narrowed and (banded or strengthening.piers_banded not in each.check.about):
                for draft in home.narrowing(house, each):  # one at a time, as each starts from the last
                    lighter.append((draft, [each]))
                    narrowed = True
        if astray := [each for each in open_ if is_layout(each.check) and each.outcome is Outcome.NOT_MET]:
            lighter += ((draft, astray) for draft in self._fewest_walls(house, found, astray))
        if house.values.get(basis.method.id) == "table":
            beyond = (
                each
                for each in open_
                if each.outcome is Outcome.NOT_MET
                or any(gap.reason in (Reason.OFF_TABLE, Reason.RANGE) for gap in each.gaps)
            )
            if cause := next((each for each in beyond if is_capacity(each.check)), None):
                lighter.append((walls.calculate(house, cause.clause), [cause]))
        yield from lighter
        settled = all(
            draft.id in chosen and draft.changes.items() <= chosen[draft.id].changes.items()
            for draft, _ in lighter
            if not draft.member
        ) and all(draft.id in chosen for draft, _ in lighter)
        yield from self._stronger(house, [each for each in open_ if each.clause == "A.2.1" and each.member], settled)

    def _stronger(self, house: House, open_: Sequence[Finding], settled: bool) -> Iterator[tuple[Draft, list[Finding]]]:
        """A facing; then a lighter roof; then more cross walls; and last of all relaying."""
        still_weak = []
        for finding in open_:
            member = finding.member
            assert member is not None
            if "wall" not in member.ids:
                continue
            least = conditions.weakest_mortar(house, member)
            if least and bounds(house(wall.mortar, member))[1] < least:
                yield from ((each, [finding]) for each in walls.relay(house, member, "A.2.1"))
            elif all(map(_work_answers, finding.gaps)):
                if walls.is_faced(house, member):
                    still_weak.append(finding)
                else:
                    yield from ((each, [finding]) for each in walls.facing(house, member, "A.2.1"))
        if not still_weak or not settled:
            return
        weak = [each.member for each in still_weak if each.member]
        blocks = dict.fromkeys(house.block_of(each) for each in weak if "cross" in each.tags)
        for drafts in (
            walls.light_roof(house, "A.2.1"),
            (draft for block in blocks for draft in walls.new_walls(house, block, "A.2.1")),
            (
                draft
                for each in weak
                if not house.values.get(strengthening.relaid.key(each))
                for draft in walls.relay(house, each, "A.2.1")
            ),
        ):
            if listed := list(drafts):
                yield from ((each, still_weak) for each in listed)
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

    def _as_good(
        self, drafts: Sequence[Draft], found: Assessment, first: Iterable[tuple[Check, Member | None]]
    ) -> Assessment | None:
        """The assessment with these, unless it is worse. The `first` checks are the likeliest to show that."""
        house, allowed = self.trial(drafts), open_findings(found.findings)
        if any(
            is_worse(open_findings(house.findings([each])), allowed)
            for each in sorted(first, key=lambda each: is_capacity(each[0]))
        ):
            return None
        other = assess(STANDARD, house.answers)
        worse = is_worse(open_findings(other.findings), allowed) or len(other.alarms) > len(found.alarms)
        return None if worse or len(other.unplaced) > len(found.unplaced) else other

    def _pruned(self, drafts: list[Draft], found: Assessment) -> tuple[list[Draft], Assessment]:
        """Leave out, heaviest first, whatever makes no difference; and then what was needed only for that."""
        waiting = _heaviest_first(drafts)
        while waiting:
            draft = waiting.pop(0)
            others = standing([each for each in drafts if each is not draft], self.house)
            if draft in drafts and (without := self._as_good(others, found, self.causes[draft.id])):
                drafts, found = others, without
                if draft.measure.kind == "change":
                    waiting = _heaviest_first(drafts)
        return drafts, found

    def _on_one_face(self, drafts: list[Draft], found: Assessment) -> list[Draft]:
        """Only where somebody has given a figure for one face."""
        for n, draft in enumerate(drafts):
            if draft.measure.id == "mesh_facing" and draft.member:
                lighter = [*drafts[:n], draft.resized({"faces": Fraction(1)}), *drafts[n + 1 :]]
                given = self.gain.one or draft.member.id not in (each.id for each in ungained(self.built(lighter)))
                if given and self._as_good(lighter, found, self.causes[draft.id]):
                    drafts[n] = lighter[n]
        return drafts

    def life_saving(self, drafts: Sequence[Draft], found: Assessment) -> list[Draft]:
        """The part of the work that ends every alarm, and every cause of collapse that is proven or in doubt."""
        ranks = [
            (when, part.part) for chapter, part in found.applied for level, when in chapter.ranks if level >= COLLAPSES
        ]

        def dangers(house: House) -> Iterator[int]:
            yield len(raised(STANDARD.urgent, house.context))
            for when, block in ranks:
                holds = when.evaluate(house.context.of(block), None)
                yield 2 if holds is True else int(holds is not False)

        least, kept = list(dangers(self.trial(drafts))), list(drafts)
        if least[0] or 2 in least[1:]:
            return kept  # not even all of it is enough
        groups = [_heaviest_first(drafts)]
        while groups:
            group = groups.pop()
            fewer = standing([each for each in kept if each not in group], self.house)
            if all(now <= most for now, most in zip(dangers(self.trial(fewer)), least, strict=True)):
                kept = fewer
            elif len({each.measure for each in group}) > 1:
                groups += [
                    [each for each in group if each.measure is kind]
                    for kind in dict.fromkeys(each.measure for each in reversed(group))
                ]
            elif len(group) > 1:
                groups += [[each] for each in group]
        return kept

    def needed_gains(self, house: House, found: Assessment) -> dict[str, Fraction | None]:
        """The least gain, in twentieths, at which each faced wall holds; None where no possible gain is enough.

        A gain changes no wall's load, so one calculation tries a figure on every wall.
        """
        faced = {id: each for id, each in house.walls.items() if walls.is_faced(house, each)}
        checks = checks_of(found, lambda check: check.clause == "A.2.1")
        first, beyond = int(1 / GAIN_STEP), int(strengthening.MOST_GAIN / GAIN_STEP) + 1
        ranges, tries = dict.fromkeys(faced, (first, beyond)), dict.fromkeys(faced, first)
        while tries:
            answers: list[Mapping[str, Json]] = [
                conditions.gain_answers(
                    faced[id], min(low, beyond - 1) * GAIN_STEP if id not in tries else tries[id] * GAIN_STEP
                )
                for id, (low, _) in ranges.items()
            ]
            weak = {
                each.member.id
                for each in house.changed(*answers).findings(checks)
                if each.member
                and each.outcome in _BADNESS
                and not any(gap.reason is Reason.OFF_TABLE for gap in each.gaps)
            }
            ranges |= {id: (at + 1, ranges[id][1]) if id in weak else (ranges[id][0], at) for id, at in tries.items()}
            tries = {id: (low + high) // 2 for id, (low, high) in ranges.items() if low < high}
        return {id: None if low == beyond else low * GAIN_STEP for id, (low, _) in ranges.items()}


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
