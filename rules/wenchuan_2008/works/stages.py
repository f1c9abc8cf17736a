"""Where each stage of building stands, its sign-off, and the warning before work is covered up."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property, reduce
from operator import or_

from rules.engine import (
    Answers,
    Assessment,
    Calculation,
    Chapter,
    Check,
    Const,
    Context,
    Expr,
    Finding,
    Gap,
    Member,
    Missed,
    MissedBy,
    Note,
    Proven,
    Reason,
    Text,
    Unknown,
    Value,
    given,
    need,
    once,
)
from rules.engine.check import Sieve
from rules.engine.values import spelling
from rules.facts import plan, sitework
from rules.wenchuan_2008.ch01_scope import WITHIN
from rules.wenchuan_2008.common import AIM, FRAMED, TWO_STOREYS, OnRecord
from rules.wenchuan_2008.whole_house import MAIN_BLOCK, counted, in_any_block
from rules.wenchuan_2008.works import as_designed, conclusions, rulings
from rules.wenchuan_2008.works.recorded import Limits
from rules.wenchuan_2008.works.scene import UPPER, Scene
from rules.wenchuan_2008.works.supervision import CHECKLISTS, missed_by_kind
from rules.wenchuan_2008.works.terms import SUPERVISION

WALLS_FIRST = ("footing", "walls", "ring", "upper_walls", "upper_ring", "frame", "roof")
FRAME_FIRST = ("footing", "frame", "walls", "ring", "upper_walls", "upper_ring", "roof")

_COVERS = Text(
    "{stage}还没有通过，后面的工序已经开始。趁还没盖住，先检查{stage}。",
    "{stage}: not passed, yet later work has begun. Check it before it is covered up.",
)
_BEYOND = Text(
    "按已记录的数据，房屋的层数、尺寸或结构不符合导则。先修改设计，再继续施工。",
    "As recorded, the house's storeys, sizes or structure break the guideline. Change the design before building on.",
)
_FAILS = Text("{stage}有不合格项。", "{stage}: some work fails.")
_FAULTED = Text("二层的施工记有不合格项", "a fault is on record for the upper storey")
_BEGUN = Text("{stage}已开工", "{stage}: begun")
_SOUND = Text("{stage}已开工，且各项均合格", "{stage}: begun, and every item passes")
_UNCHANGED = Text("本阶段的记录在签字后没有改动", "this stage's answers are the ones that were signed")
_EARLIER = Text("检查日期早于前面的工序", "it is dated before an earlier stage")
_STRANDED = Text(
    "二层的施工记有不合格项，层数却不是两层。请改正层数。",
    "A fault is on record for the upper storey, but the house is not said to have two. Correct the count.",
)
_OUT_OF_ORDER = Text(
    "{stage}的检查日期早于前面的工序。请核对日期；前面的工序复查过的，请确认本工序不受影响。",
    "{stage}: dated before an earlier stage. Check the dates or, if that stage was checked again, that this one is unaffected.",
)
_SIGNED_EARLY = Text("{stage}已签字，但还有项目未查或不合格。", "{stage}: signed off with items still open or failed.")
_LAPSED = Text(
    "{stage}：现在的记录不是签字时的那一份，签字已失效。请复查后重新签字。",
    "{stage}: these are not the answers that were signed, so the sign-off has lapsed. Check and sign again.",
)


class Standing(StrEnum):
    NOT_REACHED = "not_reached"
    OPEN = "open"
    FAILED = "failed"
    TO_SIGN = "to_sign"
    PASSED = "passed"


STANDINGS = {
    Standing.NOT_REACHED: Text("未开工", "Not begun"),
    Standing.OPEN: Text("未查完", "Not fully checked"),
    Standing.FAILED: Text("须整改", "To be put right"),
    Standing.TO_SIGN: Text("待签字", "To be signed off"),
    Standing.PASSED: Text("已签字验收", "Signed off"),
}


def _is_upstairs(*keys: str) -> bool:
    """Whether any of these keys is of the upper storey."""
    lines = "\n".join(("", *keys))
    return f"\n{UPPER}" in lines or "@2-" in lines


class Stage:
    def __init__(self, record: sitework.Record, scene: Scene, checks: list[Check]) -> None:
        self.id, self.name, self.record, self._scene = record.id, record.topic.name, record, scene
        self.checks = [scene.holding(check) for check in checks]
        self.upstairs = scene.storey == 2
        self.exists = in_any_block(TWO_STOREYS) if self.upstairs else Const(True)
        missed = in_any_block(self._if_built(Missed(self.checks)))
        self.signed = Calculation(
            record.signed_by.name, self._is_signed, [record.signed_by], reads=Text("{0} 已填写", "{0} is filled in")
        )
        faulted = OnRecord(
            in_any_block(self._if_built(missed_by_kind(self.checks)))
        )  # such a stage has begun, whatever else is said
        begun = record.begun | self.signed | faulted
        self.reached = once(
            given(self.exists, begun) if self.upstairs else begun, called=_BEGUN.format(stage=self.name)
        )
        self.chapter = Chapter(checks=list(self.checks), applies=given(SUPERVISION, self._if_built(self.reached)))
        self.chapter.step("5.3.4", Missed(self.checks), conclusions.REWORK, _FAILS.format(stage=self.name))
        self.failed = given(self.reached, missed)
        sealed = Calculation(record.seal.name, self._is_sealed, [record.seal], working=lambda *_: (), reads=_UNCHANGED)
        sign = need(
            given(record.day.recorded & record.signed_by.recorded, sealed),
            "检查合格后，填写日期并签字。",
            "Once the work passes, date it and sign it off.",
            when=given(MAIN_BLOCK, ~Proven(self.failed)),
        )
        self.chapter.shall("1.0.5", sign, rulings.STAGES)
        self.lapsed = given(Proven(self.reached) & self.signed & Proven(record.day.recorded), ~Proven(sealed))
        is_sound = _SOUND.format(stage=self.name)
        # It lists no parts, or a step that uses it would read the checks of a stage that has not begun.
        self.sound = Calculation(is_sound, given(self.reached, ~missed).evaluate, [], reads=is_sound)
        self.passed = once(given(self.sound, sign.require))

    @cached_property
    def _sieve(self) -> Sieve:
        return Sieve(self.checks)

    def _if_built(self, holds: Expr) -> Expr:
        return given(TWO_STOREYS, holds) if self.upstairs else holds

    def _is_signed(self, context: Context, member: Member | None) -> Value:
        """Looks without asking: a stage that has not begun is not asked for its signature."""
        key = self.record.signed_by.id
        return key in context.values and context.answer(key) is not None

    def is_stranded(self, context: Context, member: Member | None) -> Value:
        """Whether this stage of the upper storey has a fault of its own, though the house is said to have one storey."""
        if not _is_upstairs(*context.values):
            return False
        two = context.supposing(plan.storeys.id, 2)
        missed = (each for each in Missed(self.checks).causes(two) if each.check.clause != as_designed.CLAUSE)
        return any(_is_upstairs(key) and key in two.values for each in missed for key in each.check.keys(each.member))

    def _is_sealed(self, context: Context, member: Member | None) -> Value:
        key = self.record.seal.id
        if key in context.values and context.answer(key) == self._digest(context.whole):
            return True
        return Unknown(frozenset({Gap(Reason.CONFLICT, self.record.signed_by.id, _LAPSED.format(stage=self.name))}))

    def asks(self, context: Context) -> set[str]:
        """The keys that its checks look at in any block, answered or not."""
        keys = set(self._reads(context))
        for id, part in self._further(context):
            keys.update(*((key, f"{key}@{id}") for key in self._reads(part)))
        return keys

    def _further(self, context: Context) -> list[tuple[str, Context]]:
        """The blocks besides the main one that have this stage."""
        return [
            (each.part.id, each)
            for each in counted(context)
            if each.part and (not self.upstairs or TWO_STOREYS.evaluate(each, None) is not False)
        ]

    def _reads(self, context: Context) -> set[str]:
        self._sieve.run(context)
        return self._scene.view(context).read

    def seal(self, answers: Answers) -> str:
        """To be stored with the date and the name. It matches only for as long as the stage's answers are these."""
        return self._digest(Context(answers))

    def _digest(self, context: Context) -> str:
        keys = sorted((self._reads(context) | {self.record.day.id, self.record.signed_by.id}) & context.values.keys())
        signed = "\n".join(f"{key}={spelling(context.values[key])}" for key in keys)
        for id, part in self._further(context):
            answers = ((key, part.answer(key)) for key in sorted(self._reads(part)))
            signed += "".join(f"\n{id}:{key}={spelling(value)}" for key, value in answers if type(value) is not Unknown)
        return hashlib.sha256(signed.encode()).hexdigest()[:20]

    def standing(self, context: Context) -> Standing:
        for holds, standing in (
            (self.failed, Standing.FAILED),
            (self.passed, Standing.PASSED),
            (self.sound, Standing.TO_SIGN),
        ):
            if holds.evaluate(context, None) is True:
                return standing
        reached = self.reached.evaluate(context, None)
        unreached = reached is False or (reached is not True and self.record.begun.id not in context.values)
        return Standing.NOT_REACHED if unreached else Standing.OPEN


STAGES = {record.id: Stage(record, scene, checks) for record, scene, checks in CHECKLISTS}


def _covered(stage: Stage) -> Expr:
    """Whether later work has begun while this stage has not passed."""
    later: Expr = Const(False)
    for other in STAGES.values():
        in_timber, in_others = (order.index(stage.id) < order.index(other.id) for order in (FRAME_FIRST, WALLS_FIRST))
        if in_timber or in_others:
            follows = Const(True) if in_timber == in_others else FRAMED if in_timber else ~FRAMED
            later |= Proven(other.reached) & Proven(follows)
    return once(later & Proven(stage.exists) & ~Proven(stage.passed))


def order_of(context: Context) -> tuple[str, ...]:
    return FRAME_FIRST if FRAMED.evaluate(context, None) is True else WALLS_FIRST


def dated_after(stage: Stage, day: str, context: Context) -> list[tuple[Stage, str]]:
    """The stages that are built before this one, but were checked after this day."""
    order = order_of(context)
    days = ((STAGES[id], context.values.get(STAGES[id].record.day.id)) for id in order[: order.index(stage.id)])
    return [(earlier, checked) for earlier, checked in days if isinstance(checked, str) and checked > day]


def _out_of_order(stage: Stage) -> Expr:
    def holds(context: Context, member: Member | None) -> Value:
        day = context.values.get(stage.record.day.id)
        return isinstance(day, str) and bool(dated_after(stage, day, context))

    return Calculation(_EARLIER, holds, [], reads=_EARLIER)


def _warnings(stage: Stage) -> Iterator[Note]:
    early = Proven(stage.reached) & stage.signed & ~stage.lapsed & ~Proven(stage.sound)
    for when, says in (
        (COVERED[stage], _COVERS),
        (stage.lapsed, _LAPSED),
        (early, _SIGNED_EARLY),
        (_out_of_order(stage), _OUT_OF_ORDER),
    ):
        yield Note("1.0.5", when, says.format(stage=stage.name))


COVERED = {stage: _covered(stage) for stage in STAGES.values()}
WARNINGS = {stage: list(_warnings(stage)) for stage in STAGES.values()}


def _procedure() -> Chapter:
    ch = Chapter(applies=given(SUPERVISION, MAIN_BLOCK), notes=[note for notes in WARNINGS.values() for note in notes])
    all_passed = none_open = WITHIN  # outside the guideline, only faults are shown
    for stage in STAGES.values():
        ch.step("1.0.5", COVERED[stage], conclusions.HOLD, _COVERS.format(stage=stage.name), rulings.STAGES)
        all_passed &= ~stage.exists | stage.passed
        none_open &= ~stage.reached | stage.passed
    upper = (stage.is_stranded for stage in STAGES.values() if stage.upstairs)
    stranded = reduce(or_, (Calculation(_FAULTED, each, [], reads=_FAULTED) for each in upper))
    ch.agree("1.0.5", plan.storeys >= 2, _STRANDED, when=given(Proven(~TWO_STOREYS), stranded))
    ch.step("1.0.5", all_passed, conclusions.STAGES_PASSED, Text("各阶段均已签字验收。", "Every stage is signed off."))
    ch.step("1.0.5", none_open, conclusions.UNDER_WAY, Text("还有阶段没有开工。", "Some stages have not begun."))
    return ch


def _form() -> Chapter:
    """No stage asks about the house's form, but none may be built on while the answers prove it forbidden."""
    limits = Limits(
        basics="5.1.2-1 5.1.2-2 5.1.2-3 5.1.2-4",
        masonry="7.2.1 7.2.2 7.2.4 7.2.7",
        timber="8.2.1 8.2.2 8.2.5 8.2.10",
        earth="9.2.1 9.2.2 9.2.4 9.2.5 9.2.7",
        stone="10.2.1 10.2.2 10.2.3 10.2.4 10.2.9",
    )
    ch = Chapter(applies=given(SUPERVISION, limits.broken))
    for check in limits.checks:
        ch.add(replace(check, requirement=replace(check.requirement, when=OnRecord(MissedBy([check])))))
    ch.step(AIM, Missed(ch.checks), conclusions.REWORK, _BEYOND, rulings.FORM)
    return ch


PROCEDURE, FORM = _procedure(), _form()
CHAPTERS = [PROCEDURE, FORM, *(stage.chapter for stage in STAGES.values())]


@dataclass(frozen=True)
class Progress:
    """`may_cover` is true once this stage and all before it have passed. `warnings` are about this stage's work."""

    stage: Stage
    standing: Standing
    date: str | None
    signed_by: str | None
    lapsed: bool
    findings: tuple[Finding, ...]
    warnings: tuple[Text, ...]
    may_cover: bool


def progress(assessment: Assessment) -> list[Progress]:
    """This house's stages, in its order of building. Empty for another purpose, or outside the guideline."""
    context = assessment.context
    if PROCEDURE not in assessment.chapters or assessment.conclusion.final:
        return []
    forbidden = (_BEYOND,) if FORM in assessment.chapters else ()
    found, clear = [], not forbidden
    for id in order_of(context):
        stage = STAGES[id]
        if stage.exists.evaluate(context, None) is not True:
            continue
        standing, own = stage.standing(context), set(stage.checks)
        clear = clear and standing is Standing.PASSED
        day, name = (context.values.get(fact.id) for fact in (stage.record.day, stage.record.signed_by))
        found.append(
            Progress(
                stage,
                standing,
                day if isinstance(day, str) else None,
                name if isinstance(name, str) else None,
                stage.lapsed.evaluate(context, None) is True,
                tuple(each for each in assessment.findings if each.check in own),
                (*forbidden, *(note.says for note in WARNINGS[stage] if note.when.evaluate(context, None) is True)),
                clear,
            )
        )
    return found
