"""What a design that does not pass can do next: a near change, or appendix A."""

from __future__ import annotations

from typing import NamedTuple

from rules.engine import Reason, Text
from rules.facts import basis
from rules.wenchuan_2008.revision import Revision, nearest_changes
from sync import Store
from webapp.errors import Refused
from webapp.records import saving
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.loading import load_survey
from webapp.records.model import NotFound, Survey
from webapp.reports.content import grouped

CHANGED = Text(
    "您查看之后，设计又有改动。请回到结果页，重新选择。",
    "The design has changed since you looked at it. Go back to the result, and choose again.",
)
_SEVERAL = Text("{name}（{count} 处）", "{name} ({count} places)")


class Way(NamedTuple):
    """`rows` are the revision's changes as name, before and after, with those that read alike folded into one."""

    revision: Revision
    rows: list[tuple[Text, Text, Text]]


def ways(survey: Survey) -> list[Way]:
    found = []
    for revision in nearest_changes(survey.assessment):
        alike = grouped(revision.changes, lambda each: (each.key.partition("@")[0], each.before, each.after))
        rows = []
        for (id, before, after), same in alike.items():
            several = _SEVERAL.format(name=survey.standard.facts[id].name, count=len(same))
            rows.append((several if same[1:] else same[0].name, before, after))
        found.append(Way(revision, rows))
    return found


def adopt(store: Store, survey_id: str, way: int, *, seen: str, author: str) -> Survey:
    """Make one of the nearest changes, as a single edit that can be undone."""
    with store.transaction():
        survey = load_survey(store, survey_id)
        if seen != survey.fingerprint:
            raise Refused(CHANGED)
        revisions = nearest_changes(survey.assessment)
        if not 0 <= way < len(revisions):
            raise NotFound(way)
        answers = {ANSWER + change.key: change.answer for change in revisions[way].changes}
        return saving.record(store, survey_id, answers, author=author, action="answer")


def off_table(survey: Survey) -> list[Text]:
    """Why the width tables cannot judge this design, where they are the method chosen."""
    assessment = survey.assessment
    if assessment.answers.values.get(basis.method.id) != "table" or assessment.conclusion.final:
        return []
    capacity = (each for each in assessment.findings if each.gaps and basis.method in set(each.check.about))
    whys = {gap.why for each in capacity for gap in each.gaps if gap.reason is Reason.OFF_TABLE and gap.why}
    return sorted(whys, key=lambda why: why.en)


def use_appendix_a(store: Store, survey_id: str, *, author: str) -> Survey:
    with store.transaction():
        survey = load_survey(store, survey_id)
        if not off_table(survey):
            return survey
        return saving.record(
            store, survey_id, {ANSWER + basis.method.id: "calculation"}, author=author, action="answer"
        )
