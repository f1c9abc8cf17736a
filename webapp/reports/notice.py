"""The household's page: what was found, where not to sleep, what can be done, and whom to ask."""

from __future__ import annotations

from typing import NamedTuple

from rules.planning import NoPlan, Work
from sync import Store
from webapp.houses import visits
from webapp.jobs.appraisal import planning
from webapp.records import county_settings, standing
from webapp.records.model import Survey
from webapp.reports.document import Document, printout
from webapp.reports.household import Household

CONTACT = "contact"  # a county's setting: whom its households call


class Offer(NamedTuple):
    """What the planner offers a house that needs work."""

    first_step: Work | None
    packages: tuple[object, ...] = ()


def page(store: Store, survey: Survey, language: str) -> Document:
    """Its photo is named `report/photos/<blob>.jpg`."""
    house = standing.of_house(store, survey.house.id)
    household = Household(survey, language, most=3 if survey.assessment.urgent else 4)
    front = household.photo
    photo = front and next((each for each in (front.blob, front.thumbnail) if store.blobs.has(each)), None)
    html = printout(
        "print/notice.html",
        language,
        survey=survey,
        standing=house,
        self_check=visits.household_result(survey),
        household=household,
        photo=photo,
        offer=_offer(store, survey),
        contact=contact(store, survey.house.county),
    )
    return Document(html, (photo,) if photo else ())


def contact(store: Store, county: str) -> str:
    return str(county_settings.read(store, county, CONTACT).get("", ""))


def _offer(store: Store, survey: Survey) -> Offer | None:
    if not survey.assessment.conclusion.calls_for_work:
        return None
    try:
        plan = planning.planned(survey, planning.prices(store, survey.house.county)).plan
    except NoPlan:
        return None
    return Offer(plan.first_step)
