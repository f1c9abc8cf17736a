"""A reading beside its limit, with the room that is left."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from rules.engine import Assessment, BadAnswer, Finding, Line, Member, Outcome, Text, Unknown, locate
from rules.engine.numbers import show_quantity
from rules.facts.heritage.kinds import Look
from webapp.records.model import Survey
from webapp.survey.answering import spelt
from webapp.survey.feedback import Feedback, Remark
from webapp.survey.fields import Field

_SPARE, _OVER = Text("余量 {by}", "{by} to spare"), Text("超限 {by}", "{by} past it")
_AT_LIMIT = Text("恰在限值", "exactly on it")


def margin(line: Line) -> Text | None:
    if line.margin is None or line.holds is None:
        return None
    if not line.margin:
        return _AT_LIMIT
    places = next(n for n in range(3, 99) if round(line.margin, n))  # a near miss must not print as nothing
    return (_SPARE if line.margin > 0 else _OVER).format(by=show_quantity(abs(line.margin), line.unit, places))


class Margins(Feedback):
    """For the page of one member, or of none."""

    def __init__(self, assessment: Assessment, member: Member | None, kind: str) -> None:
        def shown(each: Member | None) -> bool:
            if member is None:
                return each is None or ("level" in each.ids and each.id == each.ids["level"])
            return each is not None and each.ids.get(kind) == member.id

        members = {each: shown(each) for each in {finding.member for finding in assessment.findings}}
        self.findings = [each for each in assessment.findings if members[each.member] and each.check.binding]
        self.narrowed = replace(assessment, findings=self.findings)
        super().__init__(self.narrowed)

    def remarks(self, field: Field) -> list[Remark]:
        if isinstance(field.fact, Look) or field.value is None:
            return []
        self._findings[field.fact].sort(key=lambda each: self._room(each, field))  # the nearest limit first
        return [self._worded(each, field) for each in super().remarks(field)]

    def limit(self, field: Field) -> Text | None:
        """What a reading will be held to, before it is taken."""
        if field.value is not None or field.fact.type != "number":
            return None
        own = (each for each in self._findings[field.fact] if field.keys[0] in each.check.keys(each.member))
        lines = (line for each in own if each.outcome is Outcome.UNKNOWN for line in self._assessment.working(each))
        known = (line for line in lines if line.name == field.fact.name and line.limit and line.limit.en[0] in "≤<≥>")
        return next((line.limit for line in known), None)

    def _room(self, finding: Finding, field: Field) -> Fraction:
        lines = (line for line in self._assessment.working(finding) if line.name == field.fact.name)
        return min((line.margin for line in lines if line.margin is not None), default=Fraction(0))

    def _worded(self, remark: Remark, field: Field) -> Remark:
        line = remark.line
        if line is None or line.limit is None or (room := margin(line)) is None:
            return remark
        return remark._replace(line=replace(line, limit=Text("，", ", ").join([line.limit, room])))


def supposing(survey: Survey, key: str, typed: str) -> tuple[Field, Margins] | None:
    """A field as it would stand if what is being typed were saved. Nothing while that cannot be read."""
    try:
        fact, member = locate(survey.standard, key, guess=False)
        value = fact.read(typed, key)
    except BadAnswer:
        return None
    if type(value) is Unknown:
        return None
    supposed = replace(survey, given={**survey.given, key: spelt(fact, value)}, state=None)
    margins = Margins(supposed.assessment, member, fact.owner.id if fact.owner else "")
    return Field(supposed, fact, key, {key: member}), margins
