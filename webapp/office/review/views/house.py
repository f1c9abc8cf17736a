"""A house as a whole: its surveys and address, erasing its personal details, and purging it."""

from __future__ import annotations

import re
from typing import Any

from flask import Blueprint, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue

from rules.engine import Text
from webapp.errors import Refused
from webapp.houses import details
from webapp.office import access, maintenance, places
from webapp.office.access import STAFF, allow, audit, current_user
from webapp.office.accounts import users
from webapp.office.accounts.users import ADMINISTRATOR
from webapp.office.context import exchange
from webapp.office.devices.policy import changed
from webapp.office.index import flagging
from webapp.office.villages import assignments
from webapp.records import houses
from webapp.records.areas import Area
from webapp.records.model import House, house_subject
from webapp.web.common import _, see, store

blueprint = Blueprint("house", __name__, url_prefix="/houses/<house_id>")


def page(house_id: str, **context: Any) -> str:
    house, rows = access.house(house_id), assignments.rows_of(store(), house_id)
    return render_template(
        "office/review/house.html",
        house=house,
        shown=_address(house),
        values=_address(house) | details.edited(request.form, _address(house)),
        surveys=[access.survey(row.survey_id) for row in rows if assignments.opens(row)],
        flags=[flag for row in rows if not assignments.opens(row) for flag in flagging.of_row(store(), row.id)],
        erased=bool(store().private.entry(house_subject(house_id)).erasures),
        **context,
    )


def _address(house: House) -> dict[str, str]:
    return {name: getattr(house, name) for name in (*Area._fields, "address")}


def _confirm(house_id: str, field: str) -> None:
    """Typing the record number shows that the deed is meant, and for this house."""
    typed, number = (
        re.sub(r"\W", "", users.fold(each)) for each in (request.form.get(field, ""), access.house(house_id).number)
    )
    if typed != number:
        raise Refused(Text("请照抄本页的档案编号以确认。", "To confirm, type this page's record number."), field)


@blueprint.post("/address")
@allow(*STAFF)
def correct(house_id: str) -> ResponseReturnValue:
    try:
        with store().transaction():
            now = _address(access.house(house_id))
            typed = {name: houses.clean_text(text, name) for name, text in details.unopposed(request.form, now).items()}
            if not current_user().covers(Area(*((now | typed)[name] for name in Area._fields))):
                raise Refused(places.OUTSIDE, "village")
            houses.describe(store(), house_id, typed, author=current_user().name)
            changed(store(), [house_subject(house_id)])
            audit("house_changed", house_subject(house_id))
    except Refused as error:
        return page(house_id, error=error), 422
    exchange().reconsider()
    flash(_("Saved."))
    return see(url_for("review.house", house_id=house_id))


@blueprint.post("/erase")
@allow(ADMINISTRATOR)
def erase(house_id: str) -> ResponseReturnValue:
    try:
        _confirm(house_id, "erase")
    except Refused as error:
        return page(house_id, error=error), 422
    maintenance.erase(store(), house_id, login=current_user().login)
    flash(_("The personal details are erased. Each device erases its copy when it next syncs."))
    return see(url_for("review.house", house_id=house_id))


@blueprint.post("/purge")
@allow(ADMINISTRATOR)
def purge(house_id: str) -> ResponseReturnValue:
    try:
        _confirm(house_id, "purge")
    except Refused as error:
        return page(house_id, error=error), 422
    maintenance.purge(exchange(), house_id, login=current_user().login)
    flash(_("The house is purged. Each device removes its copy when it next syncs."))
    return see(url_for("dashboard.listing"))
