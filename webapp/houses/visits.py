"""A house that comes from a roster or a self-check, and waits for a surveyor."""

from __future__ import annotations

from rules.engine.answers import unwrap
from rules.facts.purpose import purpose
from rules.self_check import Result, judge, read_replies
from sync import Store
from webapp import dates, jobs
from webapp.jobs import starting
from webapp.jobs.self_check import storing
from webapp.records import saving
from webapp.records.decisions import revisits
from webapp.records.loading import load_survey
from webapp.records.model import REGION, Survey, self_check_of
from webapp.records.stored_answers import ANSWER


def awaited(survey: Survey) -> str:
    """Until a surveyor starts on it: "self_check" or "roster"."""
    if _is_dated(survey):
        return ""
    preset = {purpose.id, *jobs.of(survey).first_answers}
    if survey.photos or any(key not in preset and not unwrap(given)[1] for key, given in survey.given.items()):
        return ""
    return "self_check" if self_check_of(survey) else "roster"


def household_result(survey: Survey) -> Result | None:
    """What the household's own answers show, for as long as no surveyor has started on them."""
    replies = (self_check_of(survey) or {}).get("replies")
    if not (isinstance(replies, dict) and awaited(survey)):
        return None
    return judge(read_replies(replies), {id: unwrap(survey.given[id])[0] for id in REGION if id in survey.given})


def start(store: Store, survey_id: str, *, author: str) -> Survey:
    """Date the survey, and give it what a new one starts with."""
    with store.transaction():
        survey = load_survey(store, survey_id)
        if not awaited(survey):
            return survey
        offered = {ANSWER + key: value for key, value in jobs.of(survey).first_answers.items()}
        offered |= starting.suggested(store, survey)
        blanks = {key: value for key, value in offered.items() if key.removeprefix(ANSWER) not in survey.given}
        revisits.begin(store, survey, author=author)
        survey = saving.record(store, survey_id, {"date": dates.today(), **blanks}, author=author, action="visit")
        return revisits.ask_again(store, survey, author=author)


def _is_dated(survey: Survey) -> bool:
    """The day of a householder's self-check is not the day of the survey."""
    change = survey.state.change("date") if survey.state else None
    return bool(survey.date and change and change.author != storing.KEY)
