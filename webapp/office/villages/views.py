"""Village by village: who surveys which house, and what the strengthening would take."""

from __future__ import annotations

from collections.abc import Mapping

from flask import Blueprint, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue

from rules.engine.numbers import show as spell
from rules.planning import OUTLOOKS
from rules.planning import prices as priced
from sync.database import chunks
from webapp.errors import Refused
from webapp.jobs.appraisal import planning
from webapp.office import access, places
from webapp.office.access import EVERY_ROLE, STAFF, allow, audit, current_user
from webapp.office.context import queue
from webapp.office.dashboard import filters
from webapp.office.dashboard.views import render
from webapp.office.households import columns
from webapp.office.programme import money, quantities
from webapp.office.villages import assignments
from webapp.records import county_settings
from webapp.records.areas import Area, area_subject
from webapp.records.decisions import reviews
from webapp.records.households import calls
from webapp.records.houses import clean_text
from webapp.records.model import NotFound, house_subject, survey_subject
from webapp.reports import notice
from webapp.web.common import _, see, store

blueprint = Blueprint("villages", __name__)
PAGE = 400  # houses, which is the whole of most villages
UNVISITED = ("unvisited", "self_check")


def _place(*, covered: bool = False) -> Area:
    area = Area(*(clean_text(request.args.get(name, ""), name) for name in Area._fields))
    if covered and not current_user().covers(area):
        raise NotFound(places.name(area))
    return area


@blueprint.get("/villages")
@allow(*EVERY_ROLE)
def show() -> str:
    area = _place()
    while not area.village:
        below = assignments.below(store(), current_user(), area)
        if len(below) != 1 or request.args or below[0].township or below[0].village:
            return render_template("office/villages/index.html", area=area, below=below)
        area = below[0]
    groups = assignments.groups(assignments.houses_in(store(), _place(covered=True)))
    start = filters.whole_number(request.args, "start", 0, most=10**7)
    listed = [row for rows in groups.values() for row in rows]
    rows = listed[start : start + PAGE]
    surveyors = assignments.surveyors(store(), [area])
    waiting = columns.states(store(), (row for row in rows if row.outcome in UNVISITED), (reviews.ASSIGNED_DATES,))
    return render(
        "office/villages/show.html",
        area=area,
        groups=groups,
        shown={row.id for row in rows},
        start=start,
        size=PAGE,
        total=len(listed),
        surveyors=surveyors,
        unvisited=UNVISITED,
        people=store().private.get_many(house_subject(row.house_id) for row in rows if current_user().personal),
        days={id: reviews.assigned_dates(state) for id, state in waiting.items()},
        calls={id: calls.made(state) for id, state in waiting.items()},
    )


@blueprint.post("/assign")
@allow(*STAFF)
def assign() -> ResponseReturnValue:
    """The ticked surveys and the unvisited of the ticked groups, or all of a village that nobody has yet."""
    ids, name = request.form.getlist("survey"), clean_text(request.form.get("surveyor", ""), "surveyor")
    bare = request.form.getlist("house")  # those with no survey left
    days = assignments.read_days(request.form.get("first", ""), request.form.get("last", ""))
    if ticked := request.form.getlist("group"):
        groups = assignments.groups(assignments.houses_in(store(), _place(covered=True)))
        members = [row for group in ticked for row in groups.get(group, ())]
        ids += [row.survey_id for row in members if row.survey_id and row.outcome in UNVISITED]
        bare += [row.house_id for row in members if not row.survey_id]
    if "rest" in request.form:
        rows = assignments.houses_in(store(), _place(covered=True))
        ids = [row.survey_id for row in rows if row.survey_id and row.outcome in UNVISITED and not row.assigned]
        bare = [row.house_id for row in rows if not row.survey_id]
    houses = [access.house(clean_text(each, "house")) for each in dict.fromkeys(bare) if name]
    surveys, done = [access.survey(clean_text(each, "survey")) for each in dict.fromkeys(ids)], 0
    if name and not assignments.has_device(store(), name, [*houses, *(each.house for each in surveys)]):
        why = _("No device here is named “%(name)s”. The houses show on one whose surveyor gives that name.")
        flash(why % {"name": name}, "warning")
    surveys += [assignments.new_visit(store(), house.id, author=current_user().name) for house in houses]
    for batch in chunks(surveys, 50):
        with store().transaction():
            for survey in batch:
                if assignments.assign(store(), survey, name, author=current_user().name, days=days):
                    audit("assign", survey_subject(survey.id), " ".join((name, *days)).strip())
                    done += 1
    flash((_("Houses assigned: %(count)s.") if name else _("Assignments taken back: %(count)s.")) % {"count": done})
    if request.args.get("back") == "self_checks":
        return see(url_for("public.index"))
    if request.args.get("back") == "survey" and surveys:
        return see(url_for("review.survey", survey_id=surveys[0].id))
    return see(url_for(".show", **_place()._asdict()))


@blueprint.get("/villages/work")
@allow(*EVERY_ROLE)
def work() -> str:
    area = _place(covered=True)
    rows = assignments.houses_in(store(), area)
    unvisited = sum(row.outcome in UNVISITED for row in rows)
    visited = [row for row in rows if assignments.opens(row) and row.outcome not in UNVISITED]
    totals = quantities.totals(store(), visited)
    if totals.due:
        queue().wake()
    context = {"totals": totals, "yuan": money.shown, "outlooks": OUTLOOKS, "houses": len(rows), "unvisited": unvisited}
    context["unreadable"] = len(rows) - len(visited) - unvisited
    return render_template("office/villages/work.html", area=area, **context)


@blueprint.route("/contact", methods=["GET", "POST"])
@allow(*STAFF)
def contact() -> ResponseReturnValue:
    county = _place().county
    if not county or not current_user().covers(Area(county)):
        raise NotFound(county)
    if request.method != "POST":
        values = {"contact": notice.contact(store(), county)}
        return render_template("office/villages/contact.html", county=county, values=values, error=None)
    wanted = {notice.CONTACT: clean_text(request.form.get("contact", ""), "contact") or None}
    with store().transaction():
        if county_settings.write(store(), county, wanted, author=current_user().name, action="contact"):
            audit("contact", area_subject(county))
    flash(_("Saved."))
    return see(url_for(".contact", county=county))


@blueprint.route("/prices", methods=["GET", "POST"])
@allow(*STAFF)
def prices() -> ResponseReturnValue:
    def page(values: Mapping[str, str], error: Refused | None = None) -> str:
        context = {"county": county, "priced": priced, "values": values, "error": error}
        return render_template("office/villages/prices.html", **context)

    county = _place().county
    if not county or not current_user().covers(Area(county)):
        raise NotFound(county)
    if request.method != "POST":
        return page({id: spell(price) for id, price in planning.prices(store(), county).items()})
    try:
        with store().transaction():
            planning.set_prices(store(), county, request.form, author=current_user().name)
            audit("prices", area_subject(county))
    except Refused as error:
        return page(request.form, error), 422
    flash(_("Saved."))
    return see(url_for(".prices", county=county))
