"""The household's page: what was found, where not to sleep, what can be done, and whom to ask."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from rules.engine import Text
from rules.engine.risk import CLASSES
from rules.planning import NoPlan, Package
from sync import Store
from webapp.houses import visits
from webapp.jobs.appraisal import planning
from webapp.records import county_settings, standing
from webapp.records.model import Survey
from webapp.reports.document import Document, printout
from webapp.reports.household import Household

CONTACT = "contact"  # a county's setting: whom its households call
MOST_MEASURES = 2
_AND_MORE = Text("{first}等\u00a0{count}\u00a0项", "{first} and {others} more")


class Choice(NamedTuple):
    """One of the planner's packages, in a few words."""

    name: Text
    cost: Fraction | None
    work: Text
    risk: int | None  # the class afterwards; None where there is no work
    meets: bool
    falls_short: bool = False  # it is the package that was to meet the standard, and cannot


def page(store: Store, survey: Survey, language: str) -> Document:
    """Its photo is named `report/photos/<blob>.jpg`."""
    house = standing.of_house(store, survey.house.id)
    household = Household(survey, language, most=3 if survey.assessment.urgent else 4)
    planned = _planned(store, survey)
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
        first_step=planned and planned.plan.first_step,
        choices=[_choice(each) for each in planned.packages] if planned and planned.plan.best.works else [],
        risks=CLASSES,
        contact=contact(store, survey.house.county),
    )
    return Document(html, (photo,) if photo else ())


def contact(store: Store, county: str) -> str:
    return str(county_settings.read(store, county, CONTACT).get("", ""))


def _planned(store: Store, survey: Survey) -> planning.Planned | None:
    if not survey.assessment.conclusion.calls_for_work:
        return None
    try:
        return planning.planned(survey, planning.prices(store, survey.house.county))
    except NoPlan:
        return None


def _choice(package: Package) -> Choice:
    """Its measures are named, the heaviest first. One that has none speaks for itself."""
    forecast = package.forecast
    if forecast is None or not forecast.works:
        return Choice(package.name, package.cost, package.says, None if forecast else package.risk, False)
    measures = dict.fromkeys(each.measure for each in forecast.works if each.changes and each.measure.builds)
    names = [each.name for each in sorted(measures, key=lambda each: -each.effort)]
    work = Text("、", "; ").join(names[:MOST_MEASURES])
    if others := len(names[MOST_MEASURES:]):
        work = _AND_MORE.format(first=work, count=len(names), others=others)
    meets, short = forecast.outlook in ("would_meet", "conditional"), forecast.outlook == "engineer"
    return Choice(package.name, package.cost, work, package.risk, meets, short and package.id == "standard")
