"""What an engineer decides in person, and the notes that say where Anju's own figures disagree."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from rules.capacity import loads
from rules.engine import (
    Calculation,
    Chapter,
    Checklist,
    Choice,
    Conclusion,
    Context,
    Defective,
    Expr,
    Fact,
    Gap,
    Member,
    Missed,
    Note,
    Proven,
    Reason,
    Requirement,
    Text,
    Unknown,
    Value,
    given,
)
from rules.engine.risk import COLLAPSES, COMES_APART
from rules.facts import basis, site

_CREDENTIALS = (basis.engineer, basis.qualification, basis.grounds)
_RECORDED = basis.engineer.recorded & basis.qualification.recorded & basis.grounds.recorded
_NOBODY = ("none", "unknown", "n/a", "无", "没有", "不详", "未知", "待定", "暂无", "不知道")
_NAME_THEM = Text(
    "工程师的意见须有姓名、资格和依据。", "An engineer's finding needs a name, a qualification and a source."
)


def _credit(context: Context, _: Member | None) -> Value:
    name, qualification, source = answers = [fact.evaluate(context, None) for fact in _CREDENTIALS]
    for fact, answer in zip(_CREDENTIALS, answers, strict=True):
        if isinstance(answer, str) and (answer.lower() in _NOBODY or not any(map(str.isalnum, answer))):
            return Unknown(frozenset({Gap(Reason.CONFLICT, fact.key(None), _NAME_THEM)}))
    if all(isinstance(each, str) for each in answers):
        says = Text(
            "部分限值或判定由工程师 {name}（{qualification}）给出，依据：{source}。",
            "Engineer {name} ({qualification}) gave some limits or findings, on this basis: {source}.",
        )
        context.assume(says.format(name=name, qualification=qualification, source=source))
    return _RECORDED.evaluate(context, None)


# What an engineer decides counts only with a name, a qualification and a source, which the report prints.
NAMED = Calculation(
    basis.engineer.name,
    _credit,
    _CREDENTIALS,
    working=_RECORDED.explain,
    reads=Text("已填 {0}、{1} 和 {2}", "{0}, {1} and {2} are recorded"),
)

LIGHT_LOADS_VOUCHED = Requirement(
    NAMED,
    Text(
        "所填重量比按做法算得的低 1/5 以上时，须由工程师署名并注明依据。",
        "A weight entered more than a fifth under that of the build-up needs an engineer's name and source.",
    ),
    Text("改用自动取值，或请工程师核定。", "Keep Anju's value, or have an engineer confirm the weight."),
    when=loads.ANY_TOO_LIGHT,
)


def awaited(clause: str, wanted: Requirement) -> Note:
    """Says why an engineer is asked for, until the requirement is settled."""
    assert wanted.when is not None
    return Note(clause, given(wanted.when, ~Proven(wanted.require) & ~Proven(~wanted.require)), wanted.says)


class OnTrust(Note):
    """Says that something passes only on an engineer's word. An office flags such a survey."""


def _aside(context: Context, answers: dict[str, Value], test: Callable[[Context], bool]) -> bool:
    """Try a test on other answers. It puts no questions."""
    other = context.changed(answers)
    if holds := test(other):
        context.heed(other)
    return holds


def fails_as_recorded(*methods: Expr) -> Expr:
    """Whether one of Anju's own methods fails on the answers already given. A load not given is Anju's, or no snow."""

    def fails(context: Context, _: Member | None) -> Value:
        answers: dict[str, Value] = {basis.loads.id: "standard"}
        if context.values.get(site.province.id) != "liaoning":
            answers[basis.snow_load.id] = Fraction(0)
        answers = {key: value for key, value in answers.items() if key not in context.values}
        return _aside(context, answers, lambda other: any(each.evaluate(other, None) is False for each in methods))

    name = Text("查表或附录 A 不满足", "The width table or appendix A fails")
    return Calculation(name, fails, methods, reads=name)


def missed_with(chapter: Checklist, fact: Choice, code: str) -> Expr:
    """Whether another answer to this fact would miss a check of the chapter that is not missed now."""

    def missed(context: Context, _: Member | None) -> Value:
        spared = [each for each in chapter.checks if each.binding and each.missed(context) is not True]
        answers = {fact.id: code}
        return _aside(context, answers, lambda other: any(each.missed(other) is True for each in spared))

    name = Text("改为“{answer}”则不满足", "It fails with “{answer}”").format(answer=fact.options[code])
    return Calculation(name, missed, [fact], reads=name)


def on_trust(clause: str, *methods: Expr) -> Note:
    """Says so where an engineer passes a house that one of Anju's own methods fails."""
    says = Text(
        "按已记录的数据，查宽度限值表或按附录 A 计算，承载力不满足；判为满足，依据的只是工程师的验算。",
        "On the answers recorded, the width table or appendix A fails this house. Its capacity passes only on the engineer's check.",
    )
    vouched = given(basis.method.is_("engineer"), basis.capacity_adequate)
    return OnTrust(clause, given(vouched, fails_as_recorded(*methods)), says)


def by_light_loads(chapter: Checklist, clause: str, calculated: Expr) -> Note:
    says = Text(
        "按房屋做法算得的荷载，承载力不满足；验算通过，靠的是所填的较轻荷载。",
        "With the loads of the recorded build-up, the capacity is too low. It passes only with the lighter loads entered.",
    )
    light = given(calculated, Proven(loads.ANY_TOO_LIGHT))
    return OnTrust(clause, given(light, missed_with(chapter, basis.loads, "standard")), says)


def by_table_alone(clause: str, table_passes: Expr, calculation_holds: Expr) -> Note:
    """The roof's build-up is asked for this, though no conclusion waits for it."""
    says = Text(
        "查宽度限值表满足，但按已记录的屋面做法，用附录 A 计算不满足。建议改按附录 A 验算。",
        "The width table passes this house, but appendix A fails it with the roof as recorded. Check it by appendix A.",
    )
    return Note(clause, given(table_passes, given(loads.ROOF_KNOWN, fails_as_recorded(calculation_holds))), says)


def adverse_findings(clause: str, then: Conclusion, *others: Fact) -> Chapter:
    """An engineer's "not adequate" fails the house, whether or not the method or the intensity called for one."""
    findings = (basis.site_adequate, basis.foundation_adequate, basis.capacity_adequate, *others)
    ch = Chapter(applies=Defective(*findings))
    says = Text("工程师的鉴定或验算须为满足。", "An engineer's appraisal or check must not have found it inadequate.")
    advice = Text("按工程师的意见处理，再请其复核。", "Do as the engineer advises, and have the result checked again.")
    checks = [ch.shall(clause, Requirement(fact, says, advice, when=Defective(fact))) for fact in findings]
    ch.step(clause, Missed(checks), then, Text("工程师认定不满足要求。", "An engineer has found it inadequate."))
    ch.rank(COMES_APART, Missed(checks))
    ch.rank(COLLAPSES, Missed(each for each in checks if each.about == (basis.capacity_adequate,)))
    return ch
