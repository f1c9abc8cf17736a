"""The nearest changes that make a failed design pass. Each is assessed before it is offered.

A detail has one remedy: its limit. Spacing and capacity have several, and the smallest step of each kind is offered.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Iterator
from fractions import Fraction
from typing import NamedTuple

from rules.engine import (
    Answers,
    Assessment,
    BadAnswer,
    Choice,
    Conclusion,
    Context,
    Fact,
    Finding,
    Number,
    Outcome,
    Reason,
    Text,
    Unknown,
    Value,
    YesNo,
    assess,
    locate,
)
from rules.engine.expr import Compare
from rules.engine.fact import Json
from rules.engine.numbers import show
from rules.engine.units import MM
from rules.facts import basis, openings, plan, roof, site, wall
from rules.facts.design import ground, walls
from rules.geometry import Rows
from rules.wenchuan_2008 import STANDARD
from rules.wenchuan_2008.common import DESIGN
from rules.wenchuan_2008.conclusions import REVISE

Edits = dict[str, Value]
Steps = Iterator[tuple[Text, Edits]]
STEP, MOST_STEPS, MOST_ROUNDS = Fraction(1, 10), 40, 5
MORTARS = tuple(map(Fraction, ("2.5", "5", "7.5", "10")))
MUDS = tuple(map(Fraction, ("0.7", "1", "1.5", "2", "2.5", "3")))
# A drawing cannot change the site or an engineer's word, and another kind of house is no near change.
_GIVEN = {
    *site.HOUSE.facts,
    *site.GROUND.facts,
    *ground.SITE.facts,
    *basis.METHOD.facts,
    *basis.ENGINEER.facts,
    *(
        walls.thin_walls_approved,
        wall.material,
        wall.bearing,
        roof.frame,
        roof.purlins_on_cross_walls,
        plan.wall_present,
        plan.shape,
        plan.storeys,
        plan.eaves_height,
    ),
} - {ground.measures}
_THEN = Text("", " ")
_CHANGE, _ALSO = Text("修改：{names}。", "Change: {names}."), Text("同时修改：{names}。", "Also change: {names}.")
_ONE = Text("{name}（{before} → {after}）", "{name} ({before} → {after})")
_SEVERAL = Text("{name}（{count} 处）", "{name} ({count} places)")


class Change(NamedTuple):
    key: str
    name: Text
    before: Text
    after: Text
    answer: Json  # to store under `key`


class Revision(NamedTuple):
    """`conclusion` is what the changed design is assessed as: incomplete only if questions are still open."""

    says: Text
    changes: tuple[Change, ...]
    conclusion: Conclusion


def nearest_changes(found: Assessment) -> list[Revision]:
    """Alternatives, each enough by itself. There are none if no near change helps, as on a dangerous site."""
    if found.conclusion is not REVISE or DESIGN.evaluate(found.context, None) is not True:
        return []
    mended = _mend(found, {})
    if revision := _verified(found, None, mended, ()):
        return [revision]
    if any(not _is_structural(each) for each in _misses(_assessed(found, mended))):
        return []
    revisions = [each for steps in (_mortar, *_PLAN_STEPS) if (each := _first(found, mended, steps))]
    for says, stronger in () if revisions else _mortar(_context(found, mended)):
        both = (_first(found, mended, steps, (says, stronger)) for steps in _PLAN_STEPS)
        if revisions := [each for each in both if each]:
            break
    return revisions


def _context(found: Assessment, edits: Edits) -> Context:
    return Context(Answers({**found.answers.values, **edits}))


def _assessed(found: Assessment, edits: Edits) -> Assessment:
    return assess(STANDARD, Answers({**found.answers.values, **edits}, found.answers.unconfirmed - edits.keys()))


def _misses(found: Assessment) -> list[Finding]:
    return [each for each in found.findings if each.outcome is Outcome.NOT_MET]


def _is_structural(finding: Finding) -> bool:
    """Spacing and capacity depend on the whole plan."""
    return (
        finding.check.requirement.each is not plan.WALLS and any(fact is plan.bay_width for fact in finding.check.about)
    ) or finding.clause == "A.2.1"


def _first(
    found: Assessment, mended: Edits, steps: Callable[[Context], Steps], earlier: tuple[Text, Edits] | None = None
) -> Revision | None:
    said, taken = ([earlier[0]], earlier[1]) if earlier else ([], {})
    base = mended | taken
    failed = {each.check for each in _misses(_assessed(found, base))}
    for says, edits in steps(_context(found, base)):
        context = _context(found, base | edits)
        cured = all(each.outcome is not Outcome.NOT_MET for check in failed for each in check.findings(context))
        title = _THEN.join([*said, says])
        if cured and (revision := _verified(found, title, _mend(found, base | edits), {*taken, *edits})):
            return revision
    return None


def _title(says: Text | None, others: list[Change]) -> Text:
    """Names every change: those that `says` describes, and the others by what they are about."""
    by_fact: dict[Fact, list[Change]] = {}
    for change in others:
        by_fact.setdefault(locate(STANDARD, change.key)[0], []).append(change)
    names = Text("；", "; ").join(
        _SEVERAL.format(name=_plain(fact.name), count=len(same))
        if same[1:]
        else _ONE.format(name=_plain(same[0].name), before=same[0].before, after=same[0].after)
        for fact, same in by_fact.items()
    )
    if says is None:
        return _CHANGE.format(names=names)
    return _THEN.join([says, _ALSO.format(names=names)]) if others else says


def _plain(name: Text) -> Text:
    return Text(name.zh.rstrip("？"), name.en.rstrip("?"))


def _verified(found: Assessment, says: Text | None, edits: Edits, described: Container[str]) -> Revision | None:
    after = _assessed(found, edits)
    failed = {each.check for each in _misses(found)}
    unsettled = any(each.outcome is Outcome.UNKNOWN and each.check in failed for each in after.findings)
    doubts = (gap for gap in after.missing - found.missing if gap.reason is not Reason.UNANSWERED)
    if after.conclusion.stands or unsettled or any(doubts):
        return None
    changes = []
    for key, value in edits.items():
        fact, member = locate(STANDARD, key)
        before = Context(found.answers).answer(key)
        if key in after.asked and (isinstance(before, Unknown) or before != value):
            name = (
                Text("{member}：{name}", "{member}: {name}").format(member=member.name, name=fact.name)
                if member
                else fact.name
            )
            changes.append(Change(key, name, fact.describe(before), fact.describe(value), fact.write(value)))
    title = _title(says, [each for each in changes if each.key not in described])
    return Revision(title, tuple(changes), after.conclusion)


# Details


def _mend(found: Assessment, edits: Edits) -> Edits:
    """Bring each missed detail to its limit, and specify whatever that brings into question."""
    edits = dict(edits)
    for _ in range(MOST_ROUNDS):
        before = dict(edits)
        for each in _assessed(found, edits).findings:
            fresh = (
                each.outcome is Outcome.UNKNOWN
                and each.check.verb != "agree"
                and all(gap.key and gap.key not in found.asked for gap in each.gaps)
            )
            if (each.outcome is Outcome.NOT_MET or fresh) and not _is_structural(each):
                edits |= _remedy(found, edits, each)
        if edits == before:
            break
    return edits


def _remedy(found: Assessment, edits: Edits, finding: Finding) -> Edits:
    wanted, member, context = finding.check.requirement, finding.member, _context(found, edits).of(finding.member)
    applies = wanted.when is None or wanted.when.evaluate(context, member) is True
    if applies and wanted.require.evaluate(context, member) is not True:
        for tried in _tries(context, finding):
            after = _context(found, edits | tried).of(member)
            if wanted.require.evaluate(after, member) is True or (
                wanted.when is not None and wanted.when.evaluate(after, member) is False
            ):
                return tried
    return {}


def _tries(context: Context, finding: Finding) -> Iterator[Edits]:
    member, about = finding.member, set(finding.check.about)
    ids = member.ids if member else {}
    free = [fact for fact in finding.check.about if fact not in _GIVEN and (not fact.owner or fact.owner.id in ids)]
    limits = dict(_at_limits(context, finding, set(free)))
    yield limits
    sound = {fact.key(member): fact.sound for fact in free if isinstance(fact, YesNo) and fact.sound is not None}
    yield limits | sound
    for fact in () if plan.eaves_height in about else free:
        if isinstance(fact, Choice):  # the guideline's own methods before concrete
            for option in sorted(fact.options, key=lambda option: option == "concrete"):
                yield limits | sound | {fact.key(member): option}
        elif isinstance(fact, Number) and fact.none and fact.picks:
            yield {fact.key(member): Fraction(fact.picks[0])} | limits | sound
    if member and openings.openings in about:
        rows = openings.openings.evaluate(context, member)
        for width in _down_from(openings.widest.evaluate(context, member), openings.WIDTH.expected[0]):
            yield {openings.openings.key(member): Rows(row._replace(width=min(row.width, width)) for row in rows)}
    if plan.eaves_height in about:
        yield from _lower(context)
    elif finding.clause.endswith(".2.1-1"):
        eaves, upper = context.answer(plan.eaves_height.id), context.answer(f"{plan.storey_height.id}@2")
        if _exact(eaves, upper):
            yield {plan.storeys.id: Fraction(1), plan.eaves_height.id: eaves - upper}
    if roof.frame in about:
        yield {roof.frame.id: "truss"}
        yield _on_trusses(context)


def _at_limits(context: Context, finding: Finding, free: set[Fact]) -> Iterator[tuple[str, Value]]:
    for node in finding.check.requirement.require.walk():
        if isinstance(node, Compare) and isinstance(fact := node.parts[0], Number) and fact in free:
            limit = node.parts[1].evaluate(context, finding.member)
            if _exact(limit) and node.evaluate(context, finding.member) is not True:
                scale = 1 if fact.whole or fact.unit == MM else 100
                rounded = {
                    "≤": math.floor(limit * scale),
                    "<": math.ceil(limit * scale) - 1,
                    "≥": math.ceil(limit * scale),
                    ">": math.floor(limit * scale) + 1,
                }
                key = fact.key(finding.member)
                try:
                    yield key, fact.read(fact.write(Fraction(rounded[node.sign], scale)), key)
                except BadAnswer:  # a dash, which no value meets
                    continue


def _exact(*values: Value) -> bool:
    return not any(isinstance(value, Unknown) for value in values)


def _down_from(start: Value, least: Fraction) -> Iterator[Fraction]:
    if _exact(start):
        top = math.ceil(start / STEP) - 1
        yield from (n * STEP for n in range(top, top - MOST_STEPS, -1) if n * STEP >= least)


def _up_from(start: Fraction, most: Fraction) -> Iterator[Fraction]:
    bottom = math.floor(start / STEP) + 1
    return (n * STEP for n in range(bottom, bottom + MOST_STEPS) if n * STEP <= most)


def _lower(context: Context) -> Iterator[Edits]:
    """The storeys come down with the eaves, and no lower than is usual."""
    eaves = context.answer(plan.eaves_height.id)
    heights = {
        plan.storey_height.key(level): plan.storey_height.evaluate(context, level)
        for level in context.listing(plan.STOREYS).members
    }
    if _exact(eaves, *heights.values()):
        for drop in (n * STEP for n in range(1, MOST_STEPS)):
            lowered = {key: height - drop / len(heights) for key, height in heights.items()}
            if min(lowered.values()) >= plan.storey_height.expected[0]:
                yield {plan.eaves_height.id: eaves - drop, **lowered}


def _on_trusses(context: Context) -> Edits:
    """Trusses take the roof from the cross walls to the long walls, or to the posts of a frame."""
    edits: Edits = {roof.frame.id: "truss"}
    if roof.purlins_on_cross_walls.id in context.values:
        edits[roof.purlins_on_cross_walls.id] = False
    framed = site.system.is_("timber").evaluate(context, None) is True
    for each in context.listing(plan.WALLS).members:
        top, long = plan.TOP_STOREY.evaluate(context, each) is True, {"long", "outer"} <= each.tags
        if top or long:
            edits[wall.bearing.key(each)] = long and not framed
    if not framed:
        # What was measured on the long walls now describes bearing walls, and the other way about.
        edits[roof.beam_bearing.id] = Fraction(240)
        for new, old in ((openings.bearing_pier, openings.other_pier), (openings.bearing_end, openings.other_end)):
            if context.answer(new.id) == "none":
                edits[new.id] = context.answer(old.id)
    return edits


# Spacing and capacity


def _mortar(context: Context) -> Steps:
    members = [
        each for each in context.listing(plan.WALLS).members if _exact(wall.mortar_given.evaluate(context, each))
    ]
    for grade in sorted({*MORTARS, *MUDS}):
        raised = {
            wall.mortar_given.key(each): grade
            for each in members
            if wall.mortar_given.evaluate(context, each) < grade
            and grade in (MUDS if wall.material.evaluate(context, each) in wall.EARTH else MORTARS)
        }
        if raised:
            says = Text("砂浆由 M{old} 提高到 M{new}。", "Use M{new} mortar in place of M{old}.")
            yield says.format(old=show(min(context.answer(key) for key in raised)), new=show(grade)), raised


def _bays(context: Context) -> dict[str, Fraction]:
    widths = {
        plan.bay_width.key(bay): plan.bay_width.evaluate(context, bay) for bay in context.listing(plan.BAYS).members
    }
    return widths if _exact(*widths.values()) else {}


def _narrower_bays(context: Context) -> Steps:
    bays = _bays(context)
    says = Text("开间不超过 {width} m。", "Make no bay wider than {width} m.")
    for most in _down_from(max(bays.values(), default=0), plan.bay_width.expected[0]):
        yield says.format(width=show(most)), {key: most for key, width in bays.items() if width > most}


def _wider_bays(context: Context) -> Steps:
    bays = _bays(context)
    says = Text("开间不小于 {width} m。", "Make no bay narrower than {width} m.")
    for least in _up_from(min(bays.values()), plan.bay_width.expected[1]) if bays else ():
        yield says.format(width=show(least)), {key: least for key, width in bays.items() if width < least}


def _depth(context: Context) -> Steps:
    depth, (least, most) = plan.depth.evaluate(context, None), plan.depth.expected
    if _exact(depth):
        says = Text("进深由 {old} m 改为 {new} m。", "Make the house {new} m deep in place of {old} m.")
        for new in sorted((*_down_from(depth, least), *_up_from(depth, most)), key=lambda new: abs(new - depth)):
            yield says.format(old=show(depth), new=show(new)), {plan.depth.id: new}


def _more_walls(context: Context) -> Steps:
    """A wall on each open bay line, built like another cross wall, with a door."""
    edits: Edits = {}
    for key, present in context.values.items():
        fact, _, member = key.partition("@")
        if fact == plan.wall_present.id and present is False and "x" in member:
            level = member.partition("-")[0]
            inner = (each.id for each in context.listing(plan.WALLS).members if each.id.startswith(f"{level}-x"))
            model = "@" + next(inner, f"{level}-left")
            edits |= {
                other.replace(model, f"@{member}"): value
                for other, value in context.values.items()
                if other.endswith(model)
            }
            edits |= {key: True, f"{openings.openings.id}@{member}": openings.openings.read("0.9x2", key)}
    if edits:
        yield Text("在各开间之间都砌横墙。", "Build a cross wall between every two bays."), edits


_PLAN_STEPS = (_more_walls, _narrower_bays, _wider_bays, _depth)
