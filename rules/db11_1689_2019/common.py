"""The conclusions, and the terms that every chapter uses."""

from __future__ import annotations

from rules.db11_1689_2019 import rulings
from rules.engine import (
    Calculation,
    Chapter,
    Check,
    Conclusion,
    Const,
    Context,
    Declared,
    Expr,
    Fact,
    Member,
    Members,
    Missed,
    Reason,
    Requirement,
    Ruling,
    Severity,
    Span,
    Text,
    Value,
    any_of,
    given,
    mm,
    named,
    number,
    once,
)
from rules.engine.risk import COLLAPSES
from rules.facts.heritage import building, ground
from rules.facts.heritage.form import Entry
from rules.facts.heritage.kinds import Volunteered

OUT_OF_SCOPE = Conclusion(
    "out_of_scope",
    Text("不在本标准适用范围", "Outside the standard"),
    Text(
        "本标准不适用于这座建筑或其所在烈度，不能据此认为它安全。",
        "The standard does not cover this building or its intensity, so nothing here shows it to be safe.",
    ),
    stands=True,
    final=True,
    silent=True,
    short=Text("不适用", "Out of scope"),
)
FAILS = Conclusion(
    "fails",
    Text("不满足抗震要求", "Does not meet the standard"),
    Text(
        "建筑不满足抗震鉴定要求，应按最小干预原则加固或采取其他措施。",
        "The building does not meet the seismic requirements. It needs strengthening or other measures, with the least intervention.",
    ),
    stands=True,
    severity=Severity.STRENGTHEN,
    tone="bad",
    short=Text("文物不满足", "Heritage fails"),
)
INCOMPLETE = Conclusion(
    "incomplete",
    Text("待定", "Pending"),
    Text(
        "勘查或验算尚未完成，还不能下结论；这不表示建筑安全。",
        "Survey or analysis is still owed, so there is no conclusion. This does not mean that the building is safe.",
    ),
    short=Text("尚无结论", "No conclusion"),
)
MEETS = Conclusion(
    "meets",
    Text("满足抗震要求", "Meets the standard"),
    Text(
        "三个部分均满足抗震鉴定要求；这不表示地震时不会损坏。",
        "All three parts meet the seismic requirements. An earthquake may still damage the building.",
    ),
    severity=Severity.SOUND,
    tone="good",
    short=Text("满足要求", "Meets"),
)

# Advice keeps historic fabric (4.3).
STUDY = Text(
    "请专业人员完成分析；不满足时作专项设计，优先采用可逆措施。",
    "Have a specialist do the analysis. If it is adverse, design a remedy, reversible where possible.",
)
TIE = Text(
    "按原做法补齐连接，或加设隐蔽、可逆的铁件。",
    "Restore the connection in the original manner, or add hidden, reversible ironwork.",
)
MEND = Text(
    "先消除病因，再局部修补；尽量保留原构件。",
    "Remove the cause first, then mend locally, keeping all the original material that can serve.",
)
WATCH = Text(
    "查明原因并监测；经验算确有必要时才支顶或纠偏。",
    "Find the cause and monitor it. Prop or straighten only if analysis shows the need.",
)
CALCULATE = Text(
    "先经第二级鉴定，再决定是否作最小限度的加固。",
    "Let level 2 show whether any strengthening is needed, and keep it to the least.",
)
SUPPORT = Text(
    "不改动原形制，另设可逆的支承或拉结。", "Add reversible support or ties, leaving the original form as it is."
)
ADVERSE = Text("第二级鉴定或专项分析不满足。", "Level 2 or a special analysis is not satisfactory.")


def fraction(printed: str) -> Expr:
    """A ratio that is written as the standard prints it, such as 1/250."""
    ratio = number(printed)
    ratio.name = Text.same(printed)
    return ratio


def quantity(fact: Expr, symbol: str, per: Members | None = None) -> Expr:
    """An answer under its symbol in the standard's formulas."""
    return named(fact.name, fact, per, symbol=symbol)


def said(fact: Fact, holds: Expr | None = None) -> Expr:
    """Whether this was answered, and so. It asks nothing, and marking the member sound cannot bury it."""
    return given(Volunteered(fact), fact if holds is None else holds)


def entered(entry: Entry, when: Expr | None = None, each: Members | None = None) -> Requirement:
    """An analysis that is owed `when`. One that nobody asked for counts too, once it is begun."""
    says = Text("{name}须完成且结果满足。", "{name}: must be done, and be satisfactory.").format(name=entry.name)
    owed = None if when is None else when | entry.begun
    return Requirement(Declared(entry.passes, rulings.ENTERED), says, STUDY, owed, each)


def acceptable(chapter: Chapter, clause: str, what: Requirement, reason: Fact) -> Check:
    """A “should” that counts as a miss until a named engineer accepts it."""
    accepted = given(reason.recorded, building.engineer.recorded)
    return chapter.should(clause, what, rulings.SHOULD, binding=True, accepted=accepted)


def decides(chapter: Chapter, clause: str, *grounds: Ruling) -> None:
    """Any miss among the chapter's checks so far fails the part."""
    chapter.step(clause, Missed(chapter.checks), FAILS, ADVERSE, *grounds)
    chapter.rank(COLLAPSES, Missed(chapter.checks))


def _oldest(context: Context, _: Member | None) -> Value:
    age = building.age.evaluate(context, None)
    return age.high if isinstance(age, Span) and age.because(Reason.RANGE) else age


_OLDEST = Text("{0}（为范围时取较早者）", "{0}, at the older end of a range")
AGE = Declared(Calculation(building.age.name, _oldest, [building.age], reads=_OLDEST), rulings.AGE)
COVERED = once(~building.kind.is_("other") & ~building.status.is_("ordinary"))
KIND_GIVEN = once(building.kind.recorded)  # a building outside the scope is still checked as far as it can be
WIDE_CRACK = mm("5")  # Anju's own, where the standard has no figure
ENGINEER_NAMED = building.engineer.given & building.qualification.given & building.source.given
TOO_INTENSE = building.intensity.is_("8(0.30g)", "9")
ONE_STOREY = once(building.storeys <= 1)
POOR_SITE = once(ground.site_class.is_("iii", "iv"))
SECTIONS_FORCED = once(
    POOR_SITE | building.special | (AGE >= 300), called=Text("8.1.4 要求截面验算", "8.1.4 demands a section check")
)  # 8.1.4


def is_a(*kinds: str) -> Expr:
    return once(building.kind.is_(*kinds))


TIMBER, BRICK_TIMBER, CITY_WALL, PAGODA, BRIDGE = map(is_a, ("timber", "brick_timber", "city_wall", "pagoda", "bridge"))


def has_any(kind: Members, within: Members | None = None) -> Expr:
    return any_of(kind, Const(True), within)
