"""Reading from one survey what its house's standing needs."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from rules.catalogue import VERSION
from rules.engine import Assessment, Outcome, Severity
from rules.engine.alarms import ask
from rules.engine.answers import unwrap
from rules.facts.purpose import purpose
from webapp.records import ahead, offers, standing, succession
from webapp.records.model import LONGEST_DETAIL, REGION, Survey, self_check_of
from webapp.records.standing import DANGEROUS, NOTHING_PROVEN, REMOVED, SELF_CHECK, Brief, grade

ASSESS = "assess"  # the action of a change that states a verdict

# Where a householder's result lies among the surveyors' conclusions.
_SELF_CHECKS = {"keep_out": grade(Severity.STRENGTHEN, 2), "weak_points": grade(Severity.UNKNOWN, 2)}


@ahead.once
def of(survey: Survey) -> Brief:
    return Brief(survey.id, *_unnamed(survey)[1:])


@ahead.once_for_blanks
def _unnamed(survey: Survey) -> Brief:
    offer, checked = offers.offer_of(survey), self_check_of(survey)
    brief = Brief("", survey.standard.id, offer.id, survey.date, offer.appraises)
    if survey.removed:
        return brief._replace(outcome=REMOVED, grade=0)
    if found := appraised(survey):
        brief = _assessed(brief, found)._replace(finished=_is_finished(survey))
        brief = brief._replace(faults=offer.inspects and (brief.grade > NOTHING_PROVEN or _misses(found)))
    elif checked:
        result = str(checked.get("result", ""))[:LONGEST_DETAIL]
        place = _SELF_CHECKS.get(result, grade(Severity.SOUND, 2))
        brief = brief._replace(outcome=SELF_CHECK, so_far=result, grade=place, faults=result in _SELF_CHECKS)
    if not brief.alarm and (survey.assessment.urgent or (checked and checked.get("urgent") and not brief.finished)):
        intensity = survey.assessment.risk.intensity
        brief = brief._replace(alarm=SELF_CHECK if checked else "survey", risk=(DANGEROUS, intensity, brief.risk[2]))
    brief = brief._replace(outdated=bool(survey.reports) and survey.current_report is None)
    later = succession.later(survey)
    known_to = succession.knowing(survey) if brief.warns else later
    return brief._replace(follows=succession.followed(survey), later=later, known_to=known_to)


def verdict(survey: Survey) -> dict[str, Any]:
    """What a device tells the office that it has concluded."""
    found = survey.assessment
    said = {"conclusion": found.conclusion.id, "urgent": found.urgent, "deciding": found.deciding, "rules": VERSION}
    return said | ({"decisions": survey.decided_under} if survey.decided_under else {})


@ahead.once
def observed(survey: Survey) -> set[str]:
    """The answers that someone gave at the house: none that is unconfirmed, or that is given before any visit."""
    return _confirmed(survey).keys() - {purpose.id, *REGION, *offers.FIRST_ANSWERS}


@ahead.once
def appraised(survey: Survey) -> Assessment | None:
    """What a surveyor has found, if one has begun. What only the householder said is no part of that."""
    if not self_check_of(survey):
        return survey.assessment if survey.photos or observed(survey) else None
    if not observed(survey):
        return None
    confirmed = _confirmed(survey)
    found = (survey if len(confirmed) == len(survey.given) else replace(survey, given=confirmed)).assessment
    if found.conclusion is survey.standard.meets and survey.assessment.conclusion is not found.conclusion:
        return replace(found, conclusion=survey.standard.incomplete)  # until what the householder said is looked into
    return found


def _confirmed(survey: Survey) -> Mapping[str, Any]:
    return {key: value for key, value in survey.given.items() if not unwrap(value)[1]}


def _assessed(brief: Brief, found: Assessment) -> Brief:
    severity = max(each.severity for each in (found.conclusion, found.so_far) if each)
    risk = found.risk
    return brief._replace(
        outcome=standing.outcome_of(found),
        so_far=found.so_far.id if found.so_far else "",
        tone=found.conclusion.tone,
        grade=grade(severity),
        alarm="survey" if found.urgent else "",
        risk=(risk.level, risk.intensity, int(100 * risk.overload)),
    )


def _misses(found: Assessment) -> bool:
    """A miss that a pass has taken into account is no fault."""
    return found.conclusion.severity > Severity.SOUND and any(
        each.outcome is Outcome.NOT_MET for each in found.findings
    )


def _is_finished(survey: Survey) -> bool:
    """A failure is proven by one answer, but says nothing of the dangers that have not been looked for yet."""
    found = survey.assessment
    if found.conclusion.severity is Severity.UNKNOWN or found.missing or not survey.can_be_signed:
        return False
    return found.urgent or not ask(survey.standard.urgent, found.context)
