"""Finding the implausible dates in a survey."""

from __future__ import annotations

from functools import lru_cache

from rules.engine import Fact, Standard, Text
from webapp.dates import doubt, doubts_of_answer, written_in
from webapp.records.model import Survey

_SURVEY_DATE = Text("调查日期", "Date of the survey")
_NAMED = Text("{name}：{why}", "{name}: {why}")


def doubts(survey: Survey) -> list[Text]:
    """Every implausible date in a survey, however it got there, each with the name of what it dates."""
    found = [(_SURVEY_DATE, doubt(day)) for day in written_in(survey.date)]
    dated = _dated(survey.standard)
    for key, stored in survey.given.items() if dated else ():
        if (fact := dated.get(key.partition("@")[0])) is not None:
            found += [(fact.name, why) for why in doubts_of_answer(fact, stored)]
    return [_NAMED.format(name=name, why=why) for name, why in found if why]


@lru_cache(8)
def _dated(standard: Standard) -> dict[str, Fact]:
    return {id: fact for id, fact in standard.facts.items() if fact.dated}


def signed_doubtfully(survey: Survey) -> bool:
    """Whether its current report or confirmed plan has an implausible date, as a device with a wrong clock gives."""
    plans = survey.state.values("plan") if survey.state else ()
    signed = [each.get("date") for each in plans if isinstance(each, dict)]
    return any(map(doubt, written_in([*signed, survey.current_report and survey.current_report.date])))
