"""Urgent houses, until their people are told and have moved out."""

from __future__ import annotations

from typing import Any

from flask import Blueprint, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue

from webapp import dates
from webapp.errors import Refused
from webapp.office import access, places
from webapp.office.access import EVERY_ROLE, STAFF, allow, audit, current_user
from webapp.office.accounts.users import SURVEYOR
from webapp.office.households import evacuations
from webapp.office.index import queries
from webapp.office.index.tables import ROWS
from webapp.office.villages import assignments
from webapp.records.areas import Area
from webapp.records.houses import clean_text
from webapp.records.model import NotFound, house_subject
from webapp.web.common import _, see, store

blueprint = Blueprint("evacuations", __name__)
_NAMES = {"told_names": evacuations.TOLD, "moved_names": evacuations.PEOPLE}
blueprint.record_once(lambda state: state.app.jinja_env.globals.update(_NAMES))
PAGE = 100


@blueprint.app_template_global()
def urgent_houses(limit: int, *, cleared: bool = False, offset: int = 0) -> dict[str, Any]:
    """In the user's areas, and in the place that the page is about."""
    place = Area(*(clean_text(request.args.get(name, ""), name, 200) for name in Area._fields))
    columns = (ROWS.c.county, ROWS.c.township, ROWS.c.village)
    where = [places.condition(each, columns) for each in (current_user().areas, [place])]
    rows, total = evacuations.houses(store(), where, cleared=cleared, limit=limit, offset=offset)
    latest = {each.survey_id: each for each in evacuations.entries(store(), (row.urgent_id for row in rows))}
    people = store().private.get_many(house_subject(row.house_id) for row in rows if current_user().personal)
    listed = [(row, latest.get(row.urgent_id), people.get(house_subject(row.house_id), {})) for row in rows]
    return {"rows": listed, "total": total, "place": {name: part for name, part in place._asdict().items() if part}}


@blueprint.app_template_global()
def evacuation_of(house_id: str) -> dict[str, Any]:
    """The survey that makes the house urgent, if any does, and the entries under all its surveys."""
    house, rows = queries.standing_of(store(), house_id), assignments.rows_of(store(), house_id)
    alarm = house.alarm.survey_id if house and house.alarm else ""
    return {"alarm": alarm, "entries": evacuations.entries(store(), (row.survey_id for row in rows))}


@blueprint.get("/evacuations")
@allow(*EVERY_ROLE)
def index() -> str:
    page, cleared = min(max(request.args.get("page", 0, int), 0), 10**6), "cleared" in request.args
    found = urgent_houses(PAGE, cleared=cleared, offset=page * PAGE)
    more = (page + 1) * PAGE < found["total"]
    return render_template("office/households/evacuations.html", found=found, cleared=cleared, page=page, more=more)


@blueprint.route("/houses/<house_id>/evacuation", methods=["GET", "POST"])
@allow(*STAFF, SURVEYOR)
def record(house_id: str) -> ResponseReturnValue:
    def page(values: Any, error: Refused | None = None) -> str:
        house = access.house(house_id)
        return render_template("office/households/evacuation.html", house=house, values=values, error=error)

    user, form = current_user(), request.form
    if not (alarm := evacuation_of(house_id)["alarm"]):
        raise NotFound(house_id)
    if request.method != "POST":
        return page({"date": dates.today(), "teller": user.name})
    try:
        with store().transaction():
            if evacuations.record(store(), alarm, form.getlist("told"), form, login=user.login):
                audit("evacuation", house_subject(house_id), form["people"])
    except Refused as error:
        return page(form, error), 422
    flash(_("Saved."))
    return see(url_for(".index"))
