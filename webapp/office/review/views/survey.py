"""One survey at the office: reading it, returning, approving and signing it, and verifying its report."""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from flask import Blueprint, Response, abort, flash, make_response, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError

from rules.catalogue import VERSION
from rules.self_check import OUTCOMES
from sync import apart
from webapp import jobs
from webapp.device_sync.policy import ATTACHMENT
from webapp.errors import Refused
from webapp.houses.views import standing
from webapp.lettering import legible
from webapp.office import access
from webapp.office.access import EVERY_ROLE, STAFF, allow, audit, current_user
from webapp.office.accounts import unsent
from webapp.office.audit import ACTIONS
from webapp.office.context import exchange
from webapp.office.devices.policy import changed
from webapp.office.index import flagging
from webapp.office.places import area_of
from webapp.office.review import check_codes, reviewing
from webapp.office.review.views import house as house_views
from webapp.office.villages import assignments
from webapp.records import history, offers, works
from webapp.records.decisions import returns, reviews
from webapp.records.households import calls, questions
from webapp.records.model import NotFound, house_subject, self_check_of, survey_subject
from webapp.reports.document import files
from webapp.reports.drawing.pictures import Pictures
from webapp.reports.views import printing
from webapp.survey import photos, result
from webapp.web import errors
from webapp.web.common import _, device, language, see, store

blueprint = Blueprint("review", __name__)


@blueprint.errorhandler(CSRFError)
def out_of_date(error: CSRFError) -> ResponseReturnValue:
    """Logging in again, as in another tab, outdates every open form."""
    if typed := unsent.of_request():
        return render_template("office/review/unsent.html", unsent=typed), 403
    return errors.out_of_date(error)


def _page(survey_id: str, **context: Any) -> str:
    found, subject = access.survey(survey_id), survey_subject(survey_id)
    kept = self_check_of(found)
    return render_template(
        "office/review/survey.html",
        survey=found,
        may_sign=jobs.of(found).may_sign(found),
        notes=jobs.of(found).notes(found),
        offer=offers.offer_of(found),
        outcome=result.Outline(jobs.of(found).walk(found)),
        answers=reviewing.answers(found),
        disputes=list(reviewing.disputes(store(), found)),
        differing=reviewing.differing(found),
        rules_version=VERSION,
        flags=[each for each in flagging.of_row(store(), survey_id) if each.id not in ("differs", "removal")],
        self_check=OUTCOMES.get(str(kept.get("result"))) if kept else None,
        arrived=exchange().progress([subject]),
        last_arrival=max(store().arrivals(subject).values(), default=""),
        attachments=_attachments(survey_id),
        surveyors=assignments.surveyors(store(), [area_of(found.house)]),
        reviews=reviews,
        pictures=Pictures(found, language()) if offers.offer_of(found) is offers.APPRAISAL else None,
        county_asks=questions.of_survey(store(), found),
        county_lacks=questions.lacking(store(), found),
        calls=calls.made(found.state),
        replies=returns.replies(found),
        item_name=reviewing.item_name,
        **context,
    )


def _back(survey_id: str, anchor: str | None = None) -> ResponseReturnValue:
    return see(url_for(".survey", survey_id=survey_id, _anchor=anchor))


@contextmanager
def _deciding(action: str, survey_id: str, detail: str = "") -> Iterator[None]:
    """A decision is audited once, however often it is sent. A refusal shows the survey as it is now, and what was typed."""
    subjects = survey_subject(survey_id), house_subject(access.survey(survey_id).house.id)
    try:
        with apart.changing(exchange().placer, subjects):
            before = store().log.rows(subjects)
            yield
            if store().log.rows(subjects) != before:
                audit(action, survey_subject(survey_id), detail)
    except Refused as error:
        abort(make_response(_page(survey_id, error=error), 422 if {"text", "reason"} & request.form.keys() else 400))


def _attachments(survey_id: str) -> dict[str, dict[str, Any]]:
    state = access.survey(survey_id).state
    keys = (key for key in state.keys() if key.startswith(ATTACHMENT)) if state else ()  # noqa: SIM118
    return {str(each.get("blob")): each for key in keys for each in state.values(key) if isinstance(each, dict)}  # type: ignore[union-attr]


@blueprint.get("/surveys/<survey_id>")
@allow(*EVERY_ROLE)
def survey(survey_id: str) -> str:
    return _page(survey_id)


@blueprint.get("/houses/<house_id>")
@allow(*EVERY_ROLE)
def house(house_id: str) -> str:
    return house_views.page(house_id)


@blueprint.get("/surveys/<survey_id>/history")
@allow(*EVERY_ROLE)
def changes(survey_id: str) -> str:
    found = access.survey(survey_id)
    entries = history.entries(store(), found)
    arrivals = store().arrivals(survey_subject(survey_id)) | store().arrivals(house_subject(found.house.id))
    actions = {**ACTIONS, "restore": ACTIONS["bring_back"]}
    return render_template(
        "office/review/history.html", survey=found, entries=entries, arrivals=arrivals, actions=actions
    )


@blueprint.get("/surveys/<survey_id>/photos/<photo_id>")
@allow(*EVERY_ROLE)
def photo(survey_id: str, photo_id: str) -> Response:
    found = photos.find(access.survey(survey_id), photo_id)
    return printing.photo(found.thumbnail if "small" in request.args else found.blob)


@blueprint.get("/surveys/<survey_id>/report/photos/<blob>.jpg")
@allow(*EVERY_ROLE)
def report_photo(survey_id: str, blob: str) -> Response:
    """A signed report may show a photo that has been removed since."""
    if not any(each == blob and not small for each, small in reviewing.blobs(store(), survey_id)):
        raise NotFound(blob)
    return printing.photo(blob)


@blueprint.get("/surveys/<survey_id>/attachments/<blob>")
@allow(*EVERY_ROLE)
def attachment(survey_id: str, blob: str) -> Response:
    if blob not in (held := _attachments(survey_id)):
        raise NotFound(blob)
    name = legible(str(held[blob].get("name", ""))) or blob[:12]
    return send_file(io.BytesIO(store().blobs.get(blob)), "application/octet-stream", True, name)


@blueprint.get("/surveys/<survey_id>/report/")
@allow(*EVERY_ROLE)
def show_report(survey_id: str) -> ResponseReturnValue:
    found, signed = access.survey(survey_id), request.args.get("signed", "")
    document = reviewing.document(
        store(), found, printing.wanted_language(), personal=current_user().personal, signed=signed
    )
    audit("report", survey_subject(survey_id))
    back, name = url_for(".survey", survey_id=survey_id), f"anju-{found.house.number}"
    if "word" in request.args and (render := device().host.render_word):
        made = render(document.html, files(store(), document))
        return send_file(io.BytesIO(made), as_attachment=True, download_name=f"{name}.docx")
    return printing.serve(document.html, back=back, name=name, files=lambda: files(store(), document), survey=found)


@blueprint.post("/surveys/<survey_id>/settle")
@allow(*STAFF)
def settle(survey_id: str) -> ResponseReturnValue:
    form = request.form
    with _deciding("settle", survey_id, form["key"]):
        reviewing.settle(store(), survey_id, form["key"], form["choice"], seen=form["seen"], user=current_user())
    flash(_("Saved."))
    return _back(survey_id)


@blueprint.post("/surveys/<survey_id>/return")
@allow(*STAFF)
def send_back(survey_id: str) -> ResponseReturnValue:
    about, text = request.form.get("about", ""), request.form.get("text", "")
    with _deciding("return", survey_id, about):
        reviewing.send_back(store(), survey_id, about, text, seen=request.form["seen"], user=current_user())
    if exchange().following.reaches_a_writer(survey_subject(survey_id)):
        flash(_("Returned. The comment reaches the surveyor at the next sync."))
    else:
        flash(_("Returned, but the surveyor's device does not receive this house. Tell them yourself."), "warning")
    return _back(survey_id)


@blueprint.post("/surveys/<survey_id>/withdraw")
@allow(*STAFF)
def withdraw(survey_id: str) -> ResponseReturnValue:
    with _deciding("comment_withdrawn", survey_id, request.form["about"]):
        reviewing.withdraw_comment(store(), survey_id, request.form["comment"], user=current_user())
    return _back(survey_id, "decision")


@blueprint.post("/surveys/<survey_id>/approve")
@allow(*STAFF)
def approve(survey_id: str) -> ResponseReturnValue:
    with _deciding("approve", survey_id):
        reviewing.approve(store(), survey_id, seen=request.form["seen"], user=current_user())
    if "next" in request.form:
        flash(_("Approved: %(house)s.") % {"house": access.survey(survey_id).house.title})
        if onward := reviewing.next_waiting(store(), survey_id, current_user()):
            return _back(onward)
        flash(_("No other survey awaits review."))
    else:
        flash(_("The survey is approved."))
    return _back(survey_id)


@blueprint.post("/surveys/<survey_id>/sign")
@allow(*STAFF)
def sign(survey_id: str) -> ResponseReturnValue:
    with _deciding("sign", survey_id):
        reviewing.sign(store(), survey_id, seen=request.form["seen"], user=current_user())
    flash(_("The report is signed and frozen."))
    return _back(survey_id)


@blueprint.post("/surveys/<survey_id>/remove")
@allow(*STAFF)
def remove(survey_id: str) -> ResponseReturnValue:
    reason = request.form.get("reason", "")
    with _deciding("remove", survey_id, reason):
        reviewing.remove(store(), survey_id, reason, seen=request.form["seen"], user=current_user())
    return _back(survey_id)


@blueprint.post("/surveys/<survey_id>/keep")
@allow(*STAFF)
def keep(survey_id: str) -> ResponseReturnValue:
    with _deciding("bring_back" if access.survey(survey_id).removed else "keep", survey_id):
        reviewing.keep(store(), survey_id, seen=request.form["seen"], user=current_user())
    return _back(survey_id)


@blueprint.post("/surveys/<survey_id>/covers")
@allow(*STAFF)
def confirm_later(survey_id: str) -> ResponseReturnValue:
    access.survey(survey_id)
    with store().transaction():
        why, earlier = (
            standing.confirm_from_form(survey_id, current_user().name),
            survey_subject(request.form["earlier"]),
        )
        changed(store(), [survey_subject(survey_id), earlier])
        audit("end_warning", earlier, why)
    return _back(survey_id)


@blueprint.get("/verify")
@allow(*EVERY_ROLE)
def verify() -> ResponseReturnValue:
    if not request.args.get("code", "").strip():
        return render_template("office/review/verify.html")
    try:
        survey_id, blob = check_codes.find(store(), request.args["code"]) or ("", "")
        found = access.survey(survey_id)
        signed = next(each for each in (*found.reports, *found.acceptances) if each.blob == blob)
    except Refused as error:
        return render_template("office/review/verify.html", error=error), 422
    except (NotFound, StopIteration):
        return render_template("office/review/verify.html", unknown=True), 404
    if signed in found.acceptances:
        shown = {"survey": found, "sheet": signed, "current": signed == works.acceptance(found)}
        return render_template("office/review/verify.html", **shown)
    return render_template(
        "office/review/verify.html", survey=found, signed=signed, approved=reviews.is_approved(found, signed)
    )
