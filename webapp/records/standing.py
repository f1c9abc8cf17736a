"""How a house stands: its conclusion, urgency and risk class, from all its surveys.

Every list, page, export and notice asks `of`. A survey counts until a later one ends it, and only a finished survey
that knew of all its warnings does so (see succession.py). Of those that count, the worst stands for the house.
Dates only choose between surveys that say the same.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from rules.catalogue import STANDARDS
from rules.engine import Assessment, Conclusion, Severity
from sync import Store
from sync.summaries import Summary

# What a survey or a house has in place of a conclusion.
UNVISITED, SELF_CHECK, REMOVED, INCOMPLETE = "unvisited", "self_check", "removed", "incomplete"
OTHER_JOB, VILLAGE = "other_job", "village"
NOT_SURVEYED = (UNVISITED, SELF_CHECK, REMOVED)
NO_CONCLUSION = (*NOT_SURVEYED, INCOMPLETE)

DANGEROUS = 4  # the risk class of any alarm
_MOST_INTENSITY, _MOST_OVERLOAD, _MOST_GRADE = 63, 1023, 31
URGENT_RANK = DANGEROUS * (_MOST_INTENSITY + 1) * (_MOST_OVERLOAD + 1) * (_MOST_GRADE + 1)  # the least of that class
MOST_RANK = URGENT_RANK // DANGEROUS * (DANGEROUS + 1)


def grade(severity: Severity, step: int = 0) -> int:
    """A severity on a finer scale, with steps between for self-checks and for houses that nobody has seen."""
    return 1 + 4 * severity + step


NOTHING_PROVEN, _UNSEEN = grade(Severity.UNKNOWN), grade(Severity.SOUND, 1)


def outcome_of(found: Assessment) -> str:
    """The conclusion's id. Having none is INCOMPLETE under every standard."""
    return INCOMPLETE if found.conclusion is found.standard.incomplete else found.conclusion.id


class Brief(NamedTuple):
    """What one survey says for its house's standing. It is derived from the log, by briefs.py."""

    survey_id: str = ""
    standard: str = ""
    job: str = ""
    date: str = ""
    appraises: bool = False  # whether its job says if a standing building is sound
    outcome: str = UNVISITED  # a conclusion's id, or one of NO_CONCLUSION
    so_far: str = ""  # the worst that is proven beside no conclusion or a silent one, or a self-check's result
    tone: str = "open"
    grade: int = _UNSEEN
    alarm: str = ""  # what makes it urgent: "survey" or SELF_CHECK
    faults: bool = False  # whether it has found something wrong with the building as it stands
    risk: Sequence[int] = (0, 0, 0)  # the class, the intensity, and demand over capacity in hundredths
    finished: bool = False  # it has reached a conclusion, and waits for no answer
    outdated: bool = False  # it was signed, and has been changed since
    follows: str = ""  # the survey whose plan of work it was started from
    later: Sequence[str] = ()  # the surveys that were made after it
    known_to: Sequence[str] = ()  # those of them that knew of every warning that it holds now
    verdict: Sequence[Any] = ()  # in a summary only: how many changes it was drawn from, and `briefs.verdict`

    def to_json(self) -> str:
        held = zip(self._fields[1:], self[1:], _NO_BRIEF[1:], strict=True)  # all but the survey's id
        return json.dumps({name: value for name, value, usual in held if value != usual})

    @property
    def rank(self) -> int:
        return rank(self.risk, self.grade)

    @property
    def warns(self) -> bool:
        return bool(self.alarm or self.faults)

    @property
    def conclusion(self) -> Conclusion | None:
        if self.standard not in STANDARDS:
            return None
        standard = STANDARDS[self.standard]
        return standard.incomplete if self.outcome in NO_CONCLUSION else standard.conclusions.get(self.outcome)

    @property
    def proven(self) -> Conclusion | None:
        known = self.standard in STANDARDS and self.outcome != SELF_CHECK
        return STANDARDS[self.standard].conclusions.get(self.so_far) if known else None

    def precedes(self, other: Brief) -> bool:
        return other.survey_id in self.later or other.follows == self.survey_id

    def could_end(self, other: Brief) -> bool:
        """Whether it would end the other, if it knew of it. Two surveys that each claim to be the later end nothing."""
        fit = self.appraises or self.job == other.job
        return self.finished and fit and self.survey_id != other.survey_id and not self.precedes(other)


_NO_BRIEF = Brief()


def unread(survey_id: str, *, urgent: bool = False) -> Brief:
    """Of a survey that cannot be read. No house that has one passes."""
    alarm, risk = ("survey", (DANGEROUS, 0, 0)) if urgent else ("", (0, 0, 0))
    return Brief(
        survey_id, appraises=True, outcome=INCOMPLETE, grade=NOTHING_PROVEN, alarm=alarm, faults=True, risk=risk
    )


def stored(survey_id: str, brief: str, *, urgent: bool) -> Brief:
    """From `to_json`. A row that the first release wrote has no brief until it has been assessed again."""
    return Brief(survey_id, **json.loads(brief)) if brief else unread(survey_id, urgent=urgent)


class Standing(NamedTuple):
    lead: Brief  # the survey that stands for the house
    alarm: Brief | None  # the survey that makes it urgent
    risk: Sequence[int]
    current: Sequence[Brief]  # the surveys that count
    ended: Sequence[Brief]

    @property
    def status(self) -> str:
        lead = self.lead
        if lead.job == VILLAGE:
            return VILLAGE
        return lead.outcome if lead.appraises or lead.outcome in NOT_SURVEYED else OTHER_JOB

    @property
    def urgent(self) -> str:
        return self.alarm.alarm if self.alarm else ""

    @property
    def rank(self) -> int:
        return rank(self.risk, self.lead.grade)

    def counts(self, survey_id: str) -> bool:
        return any(each.survey_id == survey_id for each in self.current)

    def is_unvisited(self, survey_id: str) -> bool:
        return any((each.survey_id, each.outcome) == (survey_id, UNVISITED) for each in (*self.current, *self.ended))

    def is_spare(self, survey_id: str) -> bool:
        """Whether it is a roster's blank survey of a house that has been surveyed, as after a merge of two records."""
        blank = any(
            (each.survey_id, each.outcome, each.warns) == (survey_id, UNVISITED, False) for each in self.current
        )
        return blank and self.lead.appraises and self.lead.outcome not in NOT_SURVEYED

    def overrules(self, survey_id: str) -> bool:
        """Whether the house stands worse than this survey alone would have a reader believe."""
        own = next((each for each in (*self.current, *self.ended) if each.survey_id == survey_id), Brief())
        worse = self.lead.grade > own.grade and (self.lead.warns or own.grade < NOTHING_PROVEN <= self.lead.grade)
        return worse or bool(self.alarm and not own.alarm)

    def unsettled_by(self, survey_id: str) -> list[Brief]:
        """The surveys that this one might end, and that count only because it is not recorded as knowing of them."""
        return [
            other
            for own in self.current
            for other in self.current
            if own.survey_id == survey_id and own.could_end(other) and other.standard
            if (other.warns and (other.grade > own.grade or other.risk[0] > own.risk[0]))
            or (other is self.lead and other.grade > own.grade)
        ]


def of(briefs: Iterable[Brief]) -> Standing | None:
    """The standing of the house that has these surveys. None if they have all been removed."""
    live = [each for each in briefs if each.outcome != REMOVED]
    if not live:
        return None
    if not live[1:]:
        return Standing(live[0], live[0] if live[0].alarm else None, tuple(live[0].risk), live, [])
    ended = [each for each in live if _is_ended(each, live)]
    current = [each for each in live if each not in ended]
    surveyed = [each for each in current if each.appraises and each.outcome not in NOT_SURVEYED]
    lead = max((each for each in surveyed if each.warns or each.outcome != INCOMPLETE), key=_worst, default=None)
    warnings = [each for each in current if each.warns]
    if lead is None:
        lead = max(warnings or current, key=_furthest)
    elif lead.grade < NOTHING_PROVEN:  # a pass gives way to a warning of any kind
        lead = max((each for each in warnings if each is not lead), key=_worst, default=lead)
    alarms = (each for each in current if each.alarm)
    alarm = max(alarms, key=lambda each: (each.alarm != SELF_CHECK, each is lead, each.survey_id), default=None)
    return Standing(lead, alarm, max(tuple(each.risk) for each in (lead, *warnings)), current, ended)


def of_house(store: Store, house_id: str) -> Standing | None:
    return of(briefs_in(store.summaries.of_house(house_id)))


def briefs_in(rows: Iterable[Summary]) -> Iterator[Brief]:
    return (stored(row.survey_id, row.brief, urgent=row.urgent) for row in rows if not row.removed)


def rank(risk: Sequence[int], grade: int) -> int:
    """The order of every list, greatest first: risk class, intensity, demand over capacity, and then the finding."""
    level, intensity, overload = risk if risk[0] else (0, 0, 0)
    found = level * (_MOST_INTENSITY + 1) + min(intensity, _MOST_INTENSITY)
    return (found * (_MOST_OVERLOAD + 1) + min(overload, _MOST_OVERLOAD)) * (_MOST_GRADE + 1) + grade


def _is_ended(earlier: Brief, live: Sequence[Brief]) -> bool:
    """Records made on several devices can put surveys in a ring, each after the last. Within one, none is ended."""
    enders = (each for each in live if each.survey_id in earlier.known_to and each.could_end(earlier))
    return any(earlier not in _after(each, live) for each in enders)


def _after(first: Brief, live: Sequence[Brief]) -> list[Brief]:
    found = [first]
    for each in found:
        found += [other for other in live if each.precedes(other) and other not in found]
    return found


def _worst(brief: Brief) -> tuple[object, ...]:
    concluded = brief.outcome not in NO_CONCLUSION
    return brief.grade, concluded, tuple(brief.risk), -len(brief.later), brief.date, brief.survey_id


def _furthest(brief: Brief) -> tuple[object, ...]:
    """With no conclusion: an appraisal under way, a self-check, another job, and last a visit that is only planned."""
    stage = {UNVISITED: 0, SELF_CHECK: 2}.get(brief.outcome, 3 if brief.appraises else 1)
    return stage, *_worst(brief)
