"""Damage that a house's own chapter has no clause for, and engineers' adverse findings (2.0.5-2)."""

from __future__ import annotations

from rules.capacity.engineer import adverse_findings
from rules.engine import (
    NONE,
    Answered,
    Chapter,
    Check,
    Choice,
    Defective,
    Expr,
    Fact,
    Missed,
    Number,
    Requirement,
    Text,
    given,
)
from rules.facts import basis, dangers, frame, roof, site, wall
from rules.liaoning_2021 import ch04_masonry, ch05_timber, ch06_stone, ch07_earth, ch08_mixed, rulings
from rules.liaoning_2021.common import DEFECTS, REPAIR, STRENGTHEN

DAMAGE = [
    *(site.settlement_crack, site.damp_course_rotten, frame.columns_damaged),
    *(fact for topic in (wall.CONDITION, roof.CONDITION) for fact in topic.facts if fact.adverse),
]
KINDS = {
    "masonry": ch04_masonry.ch,
    "timber": ch05_timber.ch,
    "stone": ch06_stone.ch,
    "earth": ch07_earth.ch,
    "mixed": ch08_mixed.ch,
}


def _tested(chapter: Chapter) -> set[Expr]:
    seen: set[Expr] = set()
    return {node for check in chapter.checks for node in check.requirement.require.walk(seen)}


_TESTED = {kind: _tested(own) for kind, own in KINDS.items()}
_NO_DAMAGE = Text("不得有此损坏：{what}", "There must be no such damage: {what}")
_NO_DANGER = Text("不得有此缺陷：{what}", "This must not be so: {what}")
_MEND = Text("请工程师查明原因，修复或更换。", "Have an engineer find the cause, then repair or replace it.")
_KEEP_OUT = Text(
    "人员撤离并支顶，请工程师评估加固还是更换。",
    "Keep people out, prop it, and have an engineer weigh strengthening against replacement.",
)


def _sound(fact: Fact) -> Expr:
    if isinstance(fact, Number) and fact.sound == NONE:
        return ~fact.exists
    if isinstance(fact, Choice):
        return fact.is_(fact.sound)
    return fact if fact.sound else ~fact


def _lacking(facts: list[Fact]) -> list[str]:
    """The kinds of house whose chapter does not test all of these."""
    return [kind for kind in site.system.options if not _TESTED.get(kind, set()).issuperset(facts)]


def _borrow(facts: list[Fact], require: Expr, says: Text, advice: Text) -> list[Check]:
    if not facts:
        return []
    when = given(Defective(*facts), site.system.is_(*_lacking(facts)))
    return [ch.shall("2.0.5-2", Requirement(require, says, advice, when, facts[0].owner), rulings.EVIDENCE)]


# These apply only to damage that was recorded, and so put no question.
ch = Chapter(applies=Defective(*DAMAGE))
for fact in DAMAGE:
    _borrow([fact], _sound(fact), _NO_DAMAGE.format(what=fact.name), _MEND)
grave = [
    check
    for sign in dangers.SIGNS
    for check in _borrow(
        [fact for fact in sign.facts if fact in DAMAGE], ~sign.when, _NO_DANGER.format(what=sign.says), _KEEP_OUT
    )
]
ch.step(
    "2.0.5-2", Missed(grave), STRENGTHEN, Text("房屋有严重缺陷。", "The house has a grave defect."), rulings.EVIDENCE
)
ch.step("2.0.5-2", Missed(ch.checks), REPAIR, DEFECTS, rulings.EVIDENCE)

# Only an earth house is asked, but a joint with nothing under it is a defect in any.
joints = Chapter(applies=given(Answered(roof.joints_on_supports), ~site.system.is_("earth") & roof.TIMBER_ROOF))
joints.borrow("2.0.5-2", [ch07_earth.on_supports])
joints.step("2.0.5-2", Missed(joints.checks), REPAIR, DEFECTS, rulings.EVIDENCE)

engineers = adverse_findings("2.0.5-2", STRENGTHEN, basis.support_adequate)
