"""What an engineer decides in person."""

from __future__ import annotations

from rules.engine import (
    Answers,
    Calculation,
    Chapter,
    Conclusion,
    Context,
    Defective,
    Expr,
    Fact,
    Gap,
    Member,
    Missed,
    Note,
    Reason,
    Requirement,
    Text,
    Unknown,
    Value,
    given,
)
from rules.facts import basis

_RECORDED = basis.engineer.recorded & basis.grounds.recorded
_NOBODY = ("none", "-", "无", "没有")
_NAME_THEM = Text("工程师的意见须有姓名和依据。", "An engineer's finding needs a name and a source.")


def _credit(context: Context, _: Member | None) -> Value:
    name, source = basis.engineer.evaluate(context, None), basis.grounds.evaluate(context, None)
    for fact, answer in ((basis.engineer, name), (basis.grounds, source)):
        if isinstance(answer, str) and answer.lower() in _NOBODY:
            return Unknown(frozenset({Gap(Reason.CONFLICT, fact.key(None), _NAME_THEM)}))
    if isinstance(name, str) and isinstance(source, str):
        says = Text(
            "部分限值或判定由工程师 {name} 给出，依据：{source}。",
            "Engineer {name} gave some limits or findings, on this basis: {source}.",
        )
        context.assume(says.format(name=name, source=source))
    return _RECORDED.evaluate(context, None)


# What an engineer decides counts only with a name and a source, which the report prints.
NAMED = Calculation(basis.engineer.name, _credit, [basis.engineer, basis.grounds], working=_RECORDED.explain)


def on_trust(clause: str, *methods: Expr) -> Note:
    """Says so where an engineer passes a house that one of Anju's own methods fails on the answers already given."""

    def fails(context: Context, _: Member | None) -> Value:
        aside = Context(Answers(context.values), context.end)  # so that the methods put no questions
        failed = any(method.evaluate(aside, None) is False for method in methods)
        if failed:
            context.heed(aside)
        return failed

    name = Text("查表或附录 A 不满足", "The width table or appendix A fails")
    says = Text(
        "按已记录的数据，查宽度限值表或按附录 A 计算，承载力不满足；判为满足，依据的只是工程师的验算。",
        "On the answers recorded, the width table or appendix A fails this house. Its capacity passes only on the engineer's check.",
    )
    vouched = given(basis.method.is_("engineer"), basis.capacity_adequate)
    return Note(clause, given(vouched, Calculation(name, fails, methods, reads=name)), says)


def adverse_findings(clause: str, then: Conclusion, *others: Fact) -> Chapter:
    """An engineer's "not adequate" fails the house, whether or not the method or the intensity called for one."""
    findings = (basis.site_adequate, basis.foundation_adequate, basis.capacity_adequate, *others)
    ch = Chapter(applies=Defective(*findings))
    says = Text("工程师的鉴定或验算须为满足。", "An engineer's appraisal or check must not have found it inadequate.")
    advice = Text("按工程师的意见处理，再请其复核。", "Do as the engineer advises, and have the result checked again.")
    checks = [ch.shall(clause, Requirement(fact, says, advice, when=Defective(fact))) for fact in findings]
    ch.step(clause, Missed(checks), then, Text("工程师认定不满足要求。", "An engineer has found it inadequate."))
    return ch
