"""A county's own questions, and its requirements for signing."""

from __future__ import annotations

from flask import Blueprint, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue

from webapp.errors import Refused
from webapp.office.access import STAFF, allow, audit, current_user
from webapp.office.households import asking
from webapp.office.villages import assignments
from webapp.records.areas import Area, area_subject, plain_name
from webapp.records.households import questions
from webapp.records.houses import clean_text
from webapp.records.model import NotFound
from webapp.web.common import _, see, store

blueprint = Blueprint("county_questions", __name__, url_prefix="/questions")


def _counties() -> list[str]:
    """Those that the user has whole."""
    user = current_user()
    known = (*user.areas, *assignments.below(store(), user, Area()))
    return sorted({each.county for each in known if each.county and user.covers(Area(each.county))})


def _county() -> str:
    county = plain_name(clean_text(request.args.get("county", ""), "county"))
    if not county or not current_user().covers(Area(county)):
        raise NotFound(county)
    return county


def _page(county: str, error: Refused | None = None) -> str:
    return render_template(
        "office/households/questions.html",
        county=county,
        counties=_counties(),
        asked=questions.asked(store(), county),
        wanted=questions.requirements(store(), county),
        kinds=questions.KINDS,
        error=error,
    )


@blueprint.get("")
@allow(*STAFF)
def index() -> str:
    return _page(_county() if "county" in request.args else next(iter(_counties()), ""))


@blueprint.post("")
@allow(*STAFF)
def save() -> ResponseReturnValue:
    county, author = _county(), current_user().name
    try:
        with store().transaction():
            if "photos" in request.form:
                asking.require(store(), county, request.form, author=author)
                audit("requirements", area_subject(county))
            else:
                audit("question", area_subject(county), asking.save(store(), county, request.form, author=author).words)
    except Refused as error:
        return _page(county, error), 422
    flash(_("Saved. Devices get it when they next sync."))
    return see(url_for(".index", county=county))
