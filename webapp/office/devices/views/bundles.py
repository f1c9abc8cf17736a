"""Sync by file, and the records that are held for review."""

from __future__ import annotations

import tempfile
from contextlib import ExitStack
from typing import BinaryIO, NamedTuple, cast

from flask import Blueprint, flash, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from sync.errors import BadBundle
from webapp.error_wording import explain
from webapp.office import access
from webapp.office.access import STAFF, allow, audit, current_user
from webapp.office.accounts.users import SURVEYOR
from webapp.office.context import exchange
from webapp.office.devices import deliveries, held, held_houses
from webapp.office.models import HELD_SUBJECTS
from webapp.records.model import NotFound
from webapp.web.common import _, language, see, store

blueprint = Blueprint("bundles", __name__)


class Waiting(NamedTuple):
    houses: int
    urgent: int


@blueprint.app_template_global()
def held_waiting() -> Waiting:
    """For the menu."""
    urgent = sum(each.kind == held_houses.URGENT for each in held_houses.alarms(store()))
    return Waiting(held_houses.count(store()), urgent)


@blueprint.app_template_global()
def held_alarms() -> list[held_houses.Alarm]:
    """The held houses in the user's areas that are urgent or could not be read: all, or the one that the page shows."""
    table, named = HELD_SUBJECTS.c, request.view_args or {}
    where = [access.within(current_user(), table.county, table.township, table.village)]
    if "house_id" in named:
        where.append(table.house_id == named["house_id"])
    elif "survey_id" in named:
        where.append(table.house_id.in_(store().summaries.houses_of([named["survey_id"]])))
    return held_houses.alarms(store(), *where)


def _page(problem: str = "") -> str:
    user = current_user()
    listed = [(each, deliveries.senders(exchange(), each, user)) for each in deliveries.of(store(), user.login)]
    return render_template("office/bundles/index.html", listed=listed, problem=problem, deliveries=deliveries)


@blueprint.get("/bundles")
@allow(*STAFF, SURVEYOR)
def index() -> str:
    return _page()


@blueprint.post("/bundles")
@allow(*STAFF, SURVEYOR)
def receive() -> ResponseReturnValue:
    if not (file := request.files.get("file")):
        return _page(_("Choose a file first.")), 422
    try:
        delivery = deliveries.receive(
            exchange(), cast(BinaryIO, file.stream), login=current_user().login, name=file.filename or ""
        )
    except BadBundle as error:
        return _page(explain(error)[language()]), 422
    if any(deliveries.senders(exchange(), delivery, current_user()).values()):
        flash(_("The bundle is in. Take its reply back to the device, which waits for it as a receipt."))
    else:
        flash(_("The bundle was read. There is no receipt for you to take back."))
    return see(url_for(".index"))


@blueprint.post("/bundles/<delivery_id>/reply")
@allow(*STAFF, SURVEYOR)
def reply(delivery_id: str) -> ResponseReturnValue:
    delivery = next((each for each in deliveries.of(store(), current_user().login) if each.id == delivery_id), None)
    if delivery is None:
        raise NotFound(delivery_id)
    with ExitStack() as until_sent:
        out = cast(BinaryIO, until_sent.enter_context(tempfile.TemporaryFile(dir=store().folder)))
        deliveries.write_reply(exchange(), delivery, out, current_user())
        audit("reply_written", detail=delivery.name)
        size = out.tell()
        out.seek(0)
        name = f"anju-reply-{delivery.at[:10]}-{delivery.id[-4:]}.zip"
        response = send_file(out, "application/zip", as_attachment=True, download_name=name)
        response.content_length = size
        until_sent.pop_all()
    return response


@blueprint.get("/held")
@allow(*STAFF, everywhere=True)
def held_records() -> str:
    every = held.lines(store())
    number = max(0, min(request.args.get("page", 0, int), (len(every) - 1) // held.PAGE))
    return render_template(
        "office/bundles/held.html",
        groups=held.page(exchange(), every, number),
        preview=lambda line: held.preview(store(), line),
        number=number,
        more=(number + 1) * held.PAGE < len(every),
    )


@blueprint.post("/held")
@allow(*STAFF, everywhere=True)
def decide() -> ResponseReturnValue:
    """Each `id` holds the ids of one house's records, as the page showed them."""
    form = request.form
    seen = {id for each in form.getlist("id") for id in each.split()}
    if "all" in form:
        seen = held.all_from(store(), form["all"], form.get("latest", 0, int))
    if "accept" in form or "all" in form:
        done, left = held.accept(exchange(), seen, current_user())
        if done:
            flash(_("Accepted: %(count)s.") % {"count": done})
        if left:
            flash(_("Some were left: they cannot be read, or only an administrator may accept them."), "warning")
    elif "sure" in form:
        done, left = held.discard(exchange(), seen, current_user())
        if done:
            flash(_("Discarded: %(count)s.") % {"count": done})
        if left:
            flash(_("Some were left: more of them has arrived since you looked. Check them again."), "warning")
    else:
        flash(_("Nothing was discarded. Tick the box to confirm."), "warning")
        return see(url_for(".held_records"))
    if not (done or left):
        flash(_("Nothing was changed: none was ticked, or they were dealt with already."), "warning")
    return see(url_for(".held_records"))
