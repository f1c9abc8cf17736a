"""An assessment as JSON, and as text to read."""

from collections.abc import Iterable, Iterator
from typing import Any

from rules.catalogue import VERSION
from rules.engine import Assessment, Finding, Line, Number, Outcome, Reason, Text, locate
from rules.engine.context import DECIDED
from rules.engine.values import Gap, is_bounded
from rules.facts import county
from rules.settling import forms
from rules.settling.remarks import remarks
from rules.settling.things import Thing, to_settle
from webapp import dates
from webapp.cli.terminal import both, pick, say, say_table, words

_OUTCOMES = {
    Outcome.MET: Text("符合", "met"),
    Outcome.NOT_MET: Text("不符合", "NOT MET"),
    Outcome.ADVISORY: Text("建议改进", "advisory"),
    Outcome.UNKNOWN: Text("未知", "unknown"),
    Outcome.NOT_APPLICABLE: Text("不适用", "not applicable"),
    Outcome.WAIVED: Text("免除", "waived"),
    Outcome.ACCEPTED: Text("工程师认可", "accepted"),
}
_REASONS = {
    Reason.UNANSWERED: Text("未填", "unanswered"),
    Reason.CANNOT_TELL: Text("无法判断", "cannot tell"),
    Reason.RANGE: Text("范围跨过限值", "lies on both sides of a limit"),
    Reason.LIST_OPEN: Text("构件未确定", "the members are not settled"),
    Reason.UNCONFIRMED: Text("尚未确认", "not confirmed"),
    Reason.CONFLICT: Text("答案互相矛盾", "answers contradict each other"),
    Reason.UNPLACED: Text("已记录损坏，位置待核实", "a recorded defect whose place is not settled"),
    Reason.OFF_TABLE: Text("超出表格范围", "off the table"),
}
_TO_ACT_ON = (Outcome.NOT_MET, Outcome.ADVISORY, Outcome.ACCEPTED)


def as_json(assessment: Assessment) -> dict[str, Any]:
    ends, said = assessment.ends, remarks(assessment)
    return {
        "standard": assessment.standard.id,
        "rules_version": VERSION,
        "conclusion": assessment.conclusion.id,
        "says": both(assessment.conclusion.says),
        "urgent": assessment.urgent,
        "risk": assessment.risk.level,
        "alarms": [
            {"clause": note.clause, "member": member.id if member else None, "says": both(note.says)}
            for note, member in assessment.alarms
        ],
        "so_far": assessment.so_far.id if assessment.so_far else None,
        "ends": {"low": ends[0].id, "high": ends[1].id} if ends else None,
        "to_settle": [_thing(each) for each in to_settle(assessment)],
        "decisions": [forms.write(each.decision) | {"says": both(each.says)} for each in said.grounds],
        "by_reading_alone": both(said.by_reading_alone),
        "deciding": assessment.deciding,
        "unanswered": sorted({key.partition("@")[0] for key in assessment.unanswered}),
        "unanswered_keys": assessment.unanswered,
        "gaps": _gaps(assessment.missing),
        "unused": sorted(assessment.answers.values.keys() - assessment.asked - {DECIDED}),
        "unusual": [{"key": key, "why": both(why)} for key, why in _unusual(assessment)],
        "findings": [_finding(assessment, finding) for finding in assessment.findings],
        "assumptions": [both(each) for each in assessment.assumptions],
        "rulings": [{"id": each.id, "clauses": each.clauses, "says": both(each.says)} for each in assessment.rulings],
        "notes": [{"clause": note.clause, "says": both(note.says)} for note in assessment.notes],
    }


def _thing(thing: Thing) -> dict[str, Any]:
    return {
        "id": thing.way.id,
        "says": both(thing.way.name),
        "why": [*map(both, thing.whys)],
        "keys": [key for each in thing.questions for key in each.keys],
        "at_best": thing.at_best and thing.at_best.id,
        "outcomes": [
            {"fact": each.fact.id, "answers": both(answers), "conclusion": conclusion.id, "at_once": at_once}
            for each in thing.questions
            for answers, conclusion, at_once in each.results
        ],
    }


def _finding(assessment: Assessment, finding: Finding) -> dict[str, Any]:
    return {
        "clause": finding.clause,
        "outcome": finding.outcome.value,
        "member": finding.member.id if finding.member else None,
        "verb": finding.check.verb,
        "says": both(finding.check.requirement.says),
        "advice": both(finding.check.requirement.advice) if finding.outcome in _TO_ACT_ON else None,
        "working": [
            {"name": both(line.name), "value": both(line.value), "limit": both(line.limit), "holds": line.holds}
            for line in assessment.working(finding)
        ],
        "gaps": _gaps(finding.gaps),
    }


def _in_order(gaps: Iterable[Gap]) -> list[Gap]:
    return sorted(gaps, key=lambda gap: (gap.key or "", gap.reason, gap.why.en if gap.why else ""))


def _gaps(gaps: Iterable[Gap]) -> list[dict[str, Any]]:
    return [{"key": gap.key, "reason": gap.reason.value, "why": both(gap.why)} for gap in _in_order(gaps)]


def _unusual(assessment: Assessment) -> Iterator[tuple[str, Text]]:
    """Numbers and dates that are possible, but that the screens would query as a likely slip."""
    filled_in = county.presumed(assessment.answers.values)
    for key, value in assessment.answers.values.items():
        if key == DECIDED or key in filled_in:
            continue
        fact, _ = locate(assessment.standard, key)
        if isinstance(fact, Number) and is_bounded(value) and (doubt := fact.query(value)):
            yield key, doubt.why
        if fact.dated and (written := type(value) in (str, tuple) and fact.write(value)):
            yield from ((key, why) for why in dates.doubts_of_answer(fact, written))


def show(title: str, assessment: Assessment, everything: bool) -> None:
    """The conclusion, then what decided it, then what is still missing."""
    say(f"{title}: {pick(assessment.conclusion.name)}")
    say(assessment.conclusion.says)
    say(words("依据：{name}", "Standard: {name}", name=pick(assessment.standard.name)))
    for note, member in assessment.alarms:
        where = f"{pick(member.name)}: " if member else ""
        say(words("紧急！", "URGENT! ") + f"{where}{pick(note.says)} ({note.clause})")
    if assessment.so_far:
        say(words("已能确定至少为：{name}", "Already proven: {name}", name=pick(assessment.so_far.name)))
    if assessment.risk.level:
        says = ("风险等级 {level}（本软件自定）：{name}", "Risk class {level} (Anju's own): {name}")
        say(words(*says, level=assessment.risk.level, name=pick(assessment.risk.name)))
    if assessment.ends:
        say(
            words(
                "按估计值的下限为“{low}”，按上限为“{high}”，建议检测。",
                "The low end of the estimate gives “{low}” and the high end “{high}”. Have it tested.",
                low=pick(assessment.ends[0].name),
                high=pick(assessment.ends[1].name),
            )
        )
    said = remarks(assessment)
    if said.by_reading_alone:
        say(said.by_reading_alone)
    _section(words("怎样才能下结论", "What would settle it"), _to_settle(assessment))
    _section(words("县级认定", "The county's decisions"), (f"{pick(g.says)} {pick(g.credit)}" for g in said.grounds))
    _section(words("判定依据", "Decided by"), (f"{s.clause} {pick(s.says)}" for s, _ in assessment.decisions))
    _show_findings(assessment, everything)
    _section(words("还缺什么", "Still missing"), _missing(assessment))
    _section(words("请核对", "Please check"), (f"{key}: {pick(why)}" for key, why in _unusual(assessment)))
    _section(words("说明", "Notes"), (f"{note.clause} {pick(note.says)}" for note in assessment.notes))
    _section(words("假定", "Assumptions"), map(pick, assessment.assumptions))
    say()


def _to_settle(assessment: Assessment) -> Iterator[str]:
    """The questions that have no outcome to show are listed among the missing."""
    for number, thing in enumerate(to_settle(assessment), 1):
        yield f"{number}. {pick(thing.way.name)}"
        for each in (each for each in thing.questions if each.results):
            yield f"   {each.fact.id} ({pick(each.fact.name)})"
            yield from (f"     {pick(result.answers)} → {pick(result.conclusion.name)}" for result in each.results)


def _section(head: str, lines: Iterable[str]) -> None:
    if listed := list(lines):
        say("\n  ".join([f"\n{head}", *listed]))


def _show_findings(assessment: Assessment, everything: bool) -> None:
    outcomes = [finding.outcome for finding in assessment.findings]
    if outcomes:
        counts = (
            f"{pick(name)} {outcomes.count(outcome)}" for outcome, name in _OUTCOMES.items() if outcome in outcomes
        )
        say("\n" + words("各项结果：", "Findings: ") + ", ".join(counts))
    rows = [
        (
            finding.clause,
            _OUTCOMES[finding.outcome],
            finding.member.name if finding.member else None,
            finding.check.requirement.says,
            _working(assessment.working(finding)),
        )
        for finding in assessment.findings
        if finding.outcome in _TO_ACT_ON or (everything and finding.outcome is not Outcome.NOT_APPLICABLE)
    ]
    if rows:
        heads = words("条款|结果|构件|要求|实测（限值）", "Clause|Outcome|Member|Requirement|Found (limit)")
        say_table(heads.split("|"), rows, whole=2)


def _working(lines: list[Line]) -> str:
    """Comparisons say the most, where there are any."""
    return "\n".join(
        f"{pick(line.name)}: {pick(line.value)}" + (f" ({pick(line.limit)})" if line.limit else "")
        for line in [line for line in lines if line.limit] or lines
    )


def _missing(assessment: Assessment) -> Iterator[str]:
    for reason, key, why in _in_order(assessment.missing):
        fact = assessment.standard.facts.get((key or "").partition("@")[0])
        about = f"{key} ({pick(fact.name)}): " if fact is not None else ""
        yield about + pick(_REASONS.get(reason, reason.value)) + (f" - {pick(why)}" if why else "")
