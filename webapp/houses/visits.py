"""A house that comes from a roster or a self-check, and waits for a surveyor."""

from __future__ import annotations

from rules.engine.answers import unwrap
from rules.facts import plan
from rules.facts.purpose import purpose
from rules.self_check import Result, judge, read_replies
from sync import Store
from webapp import dates, jobs
from webapp.houses import local_types
from webapp.jobs import starting
from webapp.jobs.self_check import storing
from webapp.records import saving
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.decisions import revisits
from webapp.records.households import calls
from webapp.records.loading import load_survey
from webapp.records.model import REGION, NotFound, Survey, self_check_of
from webapp.records.offers import Offer, offer_of


def awaited(survey: Survey) -> str:
    """Until a surveyor starts on it: "self_check" or "roster"."""
    if _is_dated(survey):
        return ""
    preset = {purpose.id, *jobs.of(survey).first_answers}
    if survey.photos or any(key not in preset and not unwrap(given)[1] for key, given in survey.given.items()):
        return ""
    return "self_check" if self_check_of(survey) else "roster"


def is_untouched(survey: Survey) -> bool:
    """Whether it waits for its visit, or nothing has been answered since the visit began."""
    actions = [each.action for each in survey.changes]
    begun = "visit" in actions and {*actions[actions.index("visit") :]} <= {"visit", "copy", "assess"}
    return begun or bool(awaited(survey))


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


def offer(store: Store, survey: Survey, *, like: Survey | None = None, type_id: str = "", author: str) -> Survey:
    """Fill its blanks from a neighbour or a local type, for confirmation. A plan that is begun takes neither."""
    if like:
        offered = starting.copyable(like, survey, region_only=False)
    else:
        offered = {ANSWER + key: each for key, each in local_types.offered(type_id).items()}
    names = {key: key.removeprefix(ANSWER) for key in offered}
    blanks = {key: offered[key] for key, name in names.items() if name not in survey.given}
    blanks = {key: each for key, each in blanks.items() if names[key].partition("@")[0] in survey.standard.facts}
    if not blanks or plan.bays.id in survey.given:
        return survey
    return saving.record(store, survey.id, blanks, author=author, action="copy")


def neighbour(store: Store, survey: Survey) -> Survey | None:
    """The last house worked on, if it has a plan to copy."""
    found = starting.latest(store)
    alike = found and found.house.id != survey.house.id and offer_of(found) is offer_of(survey)
    return found if found and alike and plan.bays.id in found.given and plan.bays.id not in survey.given else None


def types_for(job: Offer) -> dict[str, local_types.LocalType]:
    return local_types.TYPES if job.id in ("appraisal", "repair") else {}


def record_call(store: Store, survey_id: str, outcome: str, *, author: str) -> Survey:
    """Note why there was no survey today. The house goes on counting as not visited."""
    if outcome not in calls.OUTCOMES:
        raise NotFound(outcome)
    survey, key = load_survey(store, survey_id), calls.CALL + dates.today()
    if survey.state and survey.state.values(key) == (outcome,):
        return survey
    return saving.record(store, survey_id, {key: outcome}, author=author, action="call")


def _is_dated(survey: Survey) -> bool:
    """The day of a householder's self-check is not the day of the survey."""
    change = survey.state.change("date") if survey.state else None
    return bool(survey.date and change and change.author != storing.KEY)
