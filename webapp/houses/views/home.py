"""The list of houses, and each house's details."""

from __future__ import annotations

import secrets
from collections.abc import Mapping
from dataclasses import replace

from flask import Blueprint, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue

from webapp.device_sync import joining, policy
from webapp.errors import Refused
from webapp.houses import details, erasure, visits
from webapp.houses.listing import Listing
from webapp.jobs import starting
from webapp.records import houses, offers, surveyor
from webapp.records.areas import Area
from webapp.records.decisions import removing, reviews, roles
from webapp.records.loading import load_survey
from webapp.records.model import LONGEST_NOTE, Survey, house_subject
from webapp.survey import disputes
from webapp.survey.views.sections import begin
from webapp.web.common import _, author, see, store

blueprint = Blueprint("home", __name__)
blueprint.add_app_template_global(author)
PAGE = 30


@blueprint.get("/")
def index() -> str:
    text, only = request.args.get("q", "")[:100], request.args.get("only", "")
    page = min(max(request.args.get("page", 1, type=int), 1), 10**6)
    surveys = Listing(store())
    rows, total = surveys.page(text, only, limit=PAGE, offset=(page - 1) * PAGE)
    return render_template(
        "home/index.html",
        rows=rows,
        total=total,
        listing=surveys,
        groups=surveys.groups,
        joined=surveys.joined,
        offers=offers.OFFERS,
        text=text,
        only=only,
        page=page,
        page_size=PAGE,
    )


@blueprint.route("/houses/new", methods=["GET", "POST"])
def new() -> ResponseReturnValue:
    like = request.values.get("like")
    neighbour = load_survey(store(), like) if like else None
    nearby = neighbour or starting.latest(store())
    offer = offers.OFFERS.get(request.args.get("job", "")) or (
        offers.offer_of(neighbour) if neighbour else offers.APPRAISAL
    )
    own_areas = joining.membership(store()).areas
    place = _place(nearby) if nearby else Area()
    values: Mapping[str, str] = (
        own_areas[0] if not neighbour and joining.is_outside(own_areas, place) else place
    )._asdict()
    if neighbour and policy.stays(store(), neighbour.house.id):
        values = {**values, "stays": "1"}
    error = None
    if request.method == "POST":
        values = {**request.form, **details.position_typed(request.form)}
        try:
            with store().transaction():
                namesakes = list(starting.namesakes(store(), values))
                if "surveyor" in values:
                    surveyor.save(store(), surveyor.read(values))
                survey = _start(values, namesakes, neighbour, offer)
            if any(each.house.id != survey.house.id for each in namesakes):
                flash(_("Another survey has this address. If it is the same house, remove one of them."), "warning")
            _check_area(survey)
            return begin(survey)
        except Refused as refusal:
            error = refusal
    page = render_template(
        "home/new.html",
        values=values,
        error=error,
        neighbour=neighbour,
        nearby=nearby if nearby and offers.offer_of(nearby) is offer else None,
        types=visits.types_for(offer),
        chosen=visits.types_for(offer).get(values.get("type", "")),
        offer=offer,
        once=secrets.token_hex(16),
        ask_surveyor=not author(),
        datums=houses.DATUMS,
    )
    return page, 422 if error else 200


def _start(values: Mapping[str, str], namesakes: list[Survey], neighbour: Survey | None, offer: offers.Offer) -> Survey:
    """At an address that waits for its visit, or whose visit has only just begun, no second house is made."""
    waiting = [each for each in namesakes if offers.offer_of(each) is offer and visits.is_untouched(each)]
    if len({each.house.id for each in waiting}) == 1:
        typed = {name: text for name, text in values.items() if text.strip() and name not in (*Area._fields, "address")}
        houses.describe(store(), waiting[0].house.id, typed, author=author())
        survey = visits.start(store(), waiting[0].id, author=author())
        if values.get("stays") == "1":
            policy.set_stays(store(), survey.house.id, True, author=author())
    else:
        survey = starting.start_house(store(), values, author=author(), neighbour=neighbour, offer=offer)
        policy.set_stays(store(), survey.house.id, values.get("stays") == "1", author=author())
    return visits.offer(store(), survey, like=neighbour, type_id=values.get("type", ""), author=author())


@blueprint.route("/surveys/<survey_id>/house", methods=["GET", "POST"])
def house(survey_id: str) -> ResponseReturnValue:
    if request.method != "POST":
        return _house_page(load_survey(store(), survey_id))
    try:
        survey = details.correct(store(), survey_id, request.form, author=author())
    except Refused as refusal:
        return _house_page(load_survey(store(), survey_id), error=refusal), 422
    flash(_("Saved"))
    _check_area(survey)
    return see(url_for(".house", survey_id=survey.id))


def _house_page(survey: Survey, **errors: Refused | None) -> str:
    shown = details.shown(store(), survey)
    others = [
        row for row in store().summaries.of_house(survey.house.id) if row.survey_id != survey.id and not row.removed
    ]
    return render_template(
        "home/house.html",
        survey=survey,
        values=shown | details.edited(request.form, shown),
        shown=shown,
        signed=houses.signed_surveys(store(), survey.house.id),
        holds_details=erasure.holds_details(store(), survey.house.id),
        office_erases=erasure.office_decides(store(), survey.house.id),
        called_for=policy.is_called_for(store(), survey.house.id),
        has_office=roles.reaches_reviewers(store(), store().state(house_subject(survey.house.id))),
        others=list(map(Listing(store()).row, others)) if others else [],
        disputed=survey.disputed_details,
        positions=disputes.rivals(survey, "position"),
        offer=offers.offer_of(survey),
        offers=offers.OFFERS,
        datums=houses.DATUMS,
        **errors,
    )


def _place(survey: Survey) -> Area:
    return Area(survey.house.county, survey.house.township, survey.house.village)


def _check_area(survey: Survey) -> None:
    outside = joining.is_outside(joining.membership(store()).areas, _place(survey))
    if outside and not policy.stays(store(), survey.house.id):
        why = _("This place is outside your area, so the office will set it aside for review. Check how it is spelt.")
        flash(why, "warning")


@blueprint.post("/surveys/<survey_id>/sections/<section_id>/surveyor")
def introduce(survey_id: str, section_id: str) -> ResponseReturnValue:
    """A device that was restored from a backup has houses, but no name to put to its edits."""
    survey = load_survey(store(), survey_id)
    surveyor.save(store(), replace(surveyor.current(store()), name=surveyor.read(request.form).name))
    return see(url_for("survey.section", survey_id=survey.id, section_id=section_id))


@blueprint.post("/surveys/<survey_id>/again")
def again(survey_id: str) -> ResponseReturnValue:
    before = load_survey(store(), survey_id)
    offer = offers.OFFERS.get(request.form.get("job", "")) or offers.offer_of(before)
    return begin(starting.start_again(store(), before, offer, author=author()))


@blueprint.post("/surveys/<survey_id>/erase-personal")
def erase_personal(survey_id: str) -> ResponseReturnValue:
    house_id = load_survey(store(), survey_id).house.id
    erasure.erase(store(), house_id)
    if erasure.office_decides(store(), house_id):
        flash(
            _(
                "The householder's details were erased on this device. The office decides whether to erase them everywhere."
            )
        )
    else:
        flash(_("The householder's details were erased."))
    return see(url_for(".house", survey_id=survey_id))


@blueprint.post("/surveys/<survey_id>/reply")
def reply(survey_id: str) -> ResponseReturnValue:
    text = houses.clean_text(request.form.get("reply", ""), "reply", LONGEST_NOTE)
    survey = reviews.reply(store(), survey_id, text, to=request.form.get("to", "").split(), author=author())
    return see(url_for("survey.resume" if visits.awaited(survey) else "result.result", survey_id=survey_id))


@blueprint.post("/surveys/<survey_id>/removed")
def remove(survey_id: str) -> ResponseReturnValue:
    seen, result = request.form.get("seen", ""), url_for("result.result", survey_id=survey_id)
    if request.form.get("removed") != "1":
        removing.keep(store(), survey_id, seen=seen, author=author())
        return see(result)
    try:
        survey = removing.remove(store(), survey_id, request.form.get("reason", ""), seen=seen, author=author())
    except Refused as refusal:
        return _house_page(load_survey(store(), survey_id), removal_error=refusal), 422
    if not survey.removed:
        return see(result)
    flash(_("The survey was removed. It can be brought back from the Removed list."))
    return see(url_for(".index"))
