"""Chapter 11: the three parts, each with its own result, and the engineer's stricter finding."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from rules.db11_1689_2019 import (
    appendix_a,
    ch04_general,
    ch07_ground,
    ch08_timber,
    ch09_brick_timber,
    ch09_indices,
    ch10_masonry,
    opinions,
    protected,
    rulings,
    timbers,
)
from rules.db11_1689_2019.common import (
    ADVERSE,
    COVERED,
    ENGINEER_NAMED,
    FAILS,
    INCOMPLETE,
    KIND_GIVEN,
    MEETS,
    OUT_OF_SCOPE,
    TOO_INTENSE,
    said,
)
from rules.db11_1689_2019.tabulate import Sheet
from rules.engine import (
    Assessment,
    Chapter,
    Conclusion,
    Context,
    Decision,
    Defective,
    Expr,
    Finding,
    Gap,
    Member,
    Missed,
    Outcome,
    Reason,
    Text,
    Unknown,
    given,
    need,
)
from rules.engine.values import gaps_of
from rules.facts.heritage import analysis, building, form, masonry
from rules.facts.heritage.kinds import Volunteered

_ANALYSED = (
    ch08_timber.level_two.applies
    | ch09_indices.whole.applies
    | ch09_indices.members.applies
    | ch10_masonry.WALL_ANALYSED
    | ch10_masonry.pagoda_two.applies
    | ch10_masonry.bridge_two.applies
    | given(KIND_GIVEN, Volunteered(analysis.effect))
)
_STRUCTURAL = (
    analysis.sections,
    analysis.whole_building,
    analysis.drift,
    masonry.pagoda_check,
    masonry.eaves_check,
    masonry.section_check,
    masonry.bridge_check,
)
_adverse = Chapter(applies=KIND_GIVEN)  # whichever kind of structure the analysis was entered under
_adverse.step(
    "11.1",
    reduce(or_, (said(each.result, each.result.is_("unsatisfactory")) for each in _STRUCTURAL)),
    FAILS,
    ADVERSE,
    rulings.ENTERED,
)
_unclassed = Chapter(applies=building.kind.is_("other"))
_unclassed.step(
    "8.3.10",
    Defective(*timbers.GRAVE_FINDINGS),
    FAILS,
    Text("木构件有 8.3.10 所列情形。", "The timbers have a defect that 8.3.10 fails outright."),
)
_credentials = Chapter(applies=KIND_GIVEN)
_credentials.shall(
    "11.1",
    need(
        ENGINEER_NAMED,
        "认可不符合项或自定系数的，须写明工程师的姓名、资格和依据。",
        "Accepting a miss, or giving a factor, needs the engineer's name, qualification and source.",
        advice=Text("在“工程师的判断”中补填。", "Give them under the engineer's judgement."),
        when=Volunteered(*opinions.ACCEPTED) | ch09_indices.OWN_FACTORS,
    ),
    rulings.LAPSING,
)
LEVEL_TWO = {
    "site": [ch07_ground.level_two],
    "structure": [
        ch08_timber.level_two,
        ch08_timber.drift,
        ch09_indices.ch,
        ch09_indices.whole,
        ch09_indices.members,
        ch10_masonry.pagoda_two,
        ch10_masonry.bridge_two,
        appendix_a.member_results(_ANALYSED),
    ],
    "key_parts": [],
}
LEVEL_ONE = {
    "site": [ch07_ground.ch],
    "structure": [
        ch08_timber.ch,
        ch09_brick_timber.ch,
        ch10_masonry.wall,
        ch10_masonry.pagoda,
        ch10_masonry.bridge,
        _adverse,
        _unclassed,
        _credentials,
    ],
    "key_parts": [protected.ch],
}


def _stricter(part: str) -> Chapter:
    ch = Chapter(applies=KIND_GIVEN)
    chosen = building.stricter.has(part)
    advice = Text("见工程师所述理由。", "See the engineer's reason.")
    finding = ch.shall(
        "11.1", need(~chosen, "工程师可从严评定。", "The engineer may be stricter than the rules.", advice=advice)
    )
    signed = building.why_stricter.recorded & building.engineer.recorded
    ch.shall(
        "11.1",
        need(
            signed,
            "从严评定须署名并说明理由。",
            "A stricter finding needs a name and a reason.",
            advice=advice,
            when=chosen,
        ),
    )
    says = Text("工程师从严评定：{part}不满足。", "The engineer fails this part: {part}.").format(
        part=building.stricter.signs[part]
    )
    ch.step("11.1", Missed([finding]), FAILS, says, rulings.PROVISIONAL)
    return ch


_STRICTER = {part: _stricter(part) for part in LEVEL_ONE}
CHAPTERS = {part: [*LEVEL_ONE[part], *LEVEL_TWO[part], _STRICTER[part]] for part in LEVEL_ONE}


class Fails(Expr):
    """Whether one of these parts is proven to fail."""

    def __init__(self, *parts: str) -> None:
        self.names = [building.stricter.signs[part] for part in parts]
        self.chapters = [chapter for part in parts for chapter in CHAPTERS[part]]

    def evaluate(self, context: Context, member: Member | None) -> bool:
        applying = (each for each in self.chapters if each.applies.evaluate(context, None) is True)
        return any(step.when.evaluate(context, None) is True for each in applying for step in each.steps)

    def spell(self, write: Callable[[Expr], str]) -> Text:
        return Text("已判为不满足：{parts}", "found to fail: {parts}").format(parts=Text.same(" / ").join(self.names))


too_intense = Chapter(applies=COVERED)
too_intense.step(
    "4.2",
    given(TOO_INTENSE, ~Fails(*CHAPTERS)),
    OUT_OF_SCOPE,
    Text("设防烈度高于 8 度（0.20g）。", "The design intensity is above 8 (0.20g)."),
    rulings.RAISED,
)


class Part(NamedTuple):
    id: str
    name: Text
    conclusion: Conclusion
    level: int  # 2 once level 2 is owed; the key parts have only one
    decisions: list[Decision]  # what failed it
    level_one: list[Finding]
    level_two: list[Finding]
    missing: frozenset[Gap]


class Reasoned(NamedTuple):
    """An accepted “should” or a stricter finding, to be printed beside the conclusion."""

    clause: str
    member: Member | None
    says: Text
    reason: Text
    engineer: Text


class Analysis(NamedTuple):
    """Work done outside Anju. `fields` are its answers in the order of `Entry.facts`: (answer key, label, text)."""

    name: Text
    member: Member | None
    fields: list[tuple[str, Text, Text]]


class Verdict(NamedTuple):
    conclusion: Conclusion
    parts: list[Part]
    final: bool  # no part is pending, so a report may be issued
    reasoned: list[Reasoned]


def verdict(found: Assessment) -> Verdict:
    parts = [_part(found, id) for id in CHAPTERS]
    reasoned = _reasoned(found)
    unsigned = any(
        each.outcome is Outcome.UNKNOWN and each.clause == "11.1" for part in parts for each in part.level_one
    )
    final = (
        found.conclusion is not INCOMPLETE and not unsigned and all(part.conclusion is not INCOMPLETE for part in parts)
    )
    return Verdict(found.conclusion, parts, final, reasoned)


def _part(found: Assessment, id: str) -> Part:
    context = found.context
    chapters = [each for each in CHAPTERS[id] if each in found.chapters]
    steps = [step for chapter in chapters for step in chapter.steps]
    decisions = [decision for decision in found.decisions if decision.step in steps]
    doubts = [each.applies.evaluate(context, None) for each in CHAPTERS[id]]
    doubts += [step.when.evaluate(context, None) for step in steps]
    levels: tuple[list[Finding], list[Finding]] = [], []
    for chapter in [ch04_general.scope, *chapters]:
        for check in chapter.checks:
            findings = check.findings(context)
            doubts += [Unknown(each.gaps) for each in findings if each.gaps and check.binding]
            if check.verb != "agree":
                levels[chapter in LEVEL_TWO[id] or check.clause == "10.2.3.5"].extend(findings)
    outside = (~COVERED | TOO_INTENSE).evaluate(context, None)
    missing = gaps_of(*doubts, outside)
    if found.conclusion is not MEETS:  # a copied answer supports no part until it is confirmed
        missing |= {gap for gap in found.missing if gap.reason is Reason.UNCONFIRMED}
    conclusion = FAILS if decisions else OUT_OF_SCOPE if outside is True else INCOMPLETE if missing else MEETS
    second = any(each in LEVEL_TWO[id] for each in chapters)
    return Part(id, building.stricter.signs[id], conclusion, 1 + second, decisions, *levels, missing)


def _reasoned(found: Assessment) -> list[Reasoned]:
    context = found.context
    told = (context.values.get(fact.id) for fact in (building.engineer, building.qualification, building.source))
    engineer = Text("，", ", ").join(Text.same(each) for each in told if isinstance(each, str))
    listed = []
    for each in found.findings:
        if each.outcome is Outcome.ACCEPTED and each.check.accepted is not None:
            reason = next(node for node in each.check.accepted.walk() if hasattr(node, "id"))
            words = reason.describe(reason.evaluate(context, each.member))
            listed.append(Reasoned(each.clause, each.member, each.check.requirement.says, words, engineer))
    why = building.why_stricter.describe(building.why_stricter.evaluate(context, None))
    stricter = [step for chapter in _STRICTER.values() for step in chapter.steps]
    return listed + [
        Reasoned(step.clause, None, step.says, why, engineer) for step, _ in found.decisions if step in stricter
    ]


def analyses(found: Assessment) -> list[Analysis]:
    """Every outside analysis that is owed or entered."""
    listed = []
    for entry in form.ENTRIES:
        owner = entry.result.owner
        members: Sequence[Member | None] = found.context.listing(owner).members if owner else [None]
        for member in members:
            if entry.result.key(member) in found.asked:
                fields = [
                    (fact.key(member), fact.name, fact.describe(fact.evaluate(found.context, member)))
                    for fact in entry.facts
                ]
                listed.append(Analysis(entry.name, member, fields))
    return listed


def sheets(found: Assessment) -> dict[str, Sheet]:
    """The calculation sheets that this building has, in the order of the report."""
    every = {name: found.sheet(name) for chapter in found.chapters for name in chapter.sheets}
    return {name: sheet for name, sheet in every.items() if isinstance(sheet, Sheet)}
