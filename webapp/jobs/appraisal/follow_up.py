"""The survey after the work, and how it differs from the one before. Its key `follows` names that one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from rules.engine import BadAnswer, Check, Fact, Finding, Member, Outcome, Text, locate
from rules.facts import blocks, wording
from sync import Store
from webapp.jobs import starting
from webapp.records import history, offers, saving, succession
from webapp.records.model import Survey
from webapp.records.succession import FOLLOWS

if TYPE_CHECKING:
    from rules.planning import Work

_BLANK = Text.same("—")


def start(store: Store, before: Survey, works: Iterable[Work], *, author: str) -> Survey:
    """Accepted work is filled in. What other work was to change is left blank: it must be seen, and not just confirmed."""
    from webapp.jobs.appraisal import planning
    from webapp.jobs.appraisal.works import as_built

    confirmed = planning.confirmed(before)
    building = (work for work in (*works, *(confirmed.works if confirmed else ())) if work.measure.builds)
    changed = {key for work in building for key in work.changes}
    like = replace(before, given={key: value for key, value in before.given.items() if key not in changed})
    like.assessment = before.assessment
    with store.transaction():
        begun = starting.still_open(store, before, offers.APPRAISAL)
        survey = next((each for each in begun if succession.followed(each) == before.id), None)
        if survey is None:
            survey = starting.start_survey(store, before.house.id, author=author, like=like)
            survey = saving.record(store, survey.id, {FOLLOWS: before.id}, author=author, action="follow")
        return as_built.fill(store, survey, before, author=author)


class Difference(NamedTuple):
    name: Text
    before: Text
    after: Text
    members: list[Text]


def differences(before: Survey, after: Mapping[str, Any]) -> list[Difference]:
    """Those of these answers that are not as they were, each once for all the members that share it."""
    folded: dict[tuple[Text, Text, Text], list[Member | None]] = {}
    for key, value in after.items():
        try:
            fact, member = locate(before.standard, key, guess=False)
        except BadAnswer:  # from a later version
            continue
        was, now = (
            _BLANK if each is None else history.describe(before, key, each) for each in (before.given.get(key), value)
        )
        if was != now:
            folded.setdefault((wording.asks(fact), was, now), []).append(member)
    return [Difference(*words, _names(members)) for words, members in folded.items()]


class Fate(NamedTuple):
    check: Check
    before: Outcome
    after: Outcome
    members: list[Text]


def fates(before: Survey, after: Survey) -> list[Fate]:
    """Each requirement that either survey missed; first those that are missed now, then those not yet known."""
    old, new = dict(_findings(before)), dict(_findings(after))
    folded: dict[tuple[Check, Outcome, Outcome], list[Member | None]] = {}
    for key, finding in (old | new).items():
        was, now = _outcome(before, old.get(key)), _outcome(after, new.get(key))
        if Outcome.NOT_MET in (was, now):
            folded.setdefault((finding.check, was, now), []).append(finding.member)
    found = (Fate(*key, _names(members)) for key, members in folded.items())
    return sorted(found, key=lambda each: (each.after is not Outcome.NOT_MET, each.after is not Outcome.UNKNOWN))


def _findings(survey: Survey) -> Iterator[tuple[tuple[Check, str], Finding]]:
    return (((each.check, each.member.id if each.member else ""), each) for each in survey.assessment.findings)


def _outcome(survey: Survey, finding: Finding | None) -> Outcome:
    """Nothing counts as put right while it rests on copied answers, or while the survey has not reached it."""
    found = survey.assessment
    if finding is None:
        return Outcome.UNKNOWN if found.missing or found.conclusion.final else Outcome.NOT_APPLICABLE
    unconfirmed = found.answers.unconfirmed & found.asked
    if unconfirmed and finding.outcome is not Outcome.NOT_MET:
        facts = {node.id for part in finding.check.expressions for node in part.walk() if isinstance(node, Fact)}
        if any(key.partition("@")[0] in facts for key in unconfirmed):
            return Outcome.UNKNOWN
    return finding.outcome


def _names(members: list[Member | None]) -> list[Text]:
    return [each.name for each in blocks.together(members)]
