"""Inviting, following and revoking phones and laptops."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any
from urllib.parse import urlencode, urlsplit

from flask import Blueprint, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue

from rules.engine import Text
from sync.enrolment import Invitation
from sync.policy import Enrolment
from webapp.device_sync.joining import is_loopback
from webapp.errors import Refused
from webapp.office import options, places
from webapp.office.access import allow, audit, current_user
from webapp.office.accounts.users import ADMINISTRATOR
from webapp.office.accounts.views.managing import describe_grant, read_grant
from webapp.office.context import exchange, public_url
from webapp.office.devices import enrolment
from webapp.office.devices.policy import areas_of
from webapp.records.areas import device_subject
from webapp.records.houses import clean_text
from webapp.records.model import NotFound
from webapp.web.common import _, see, store

blueprint = Blueprint("devices", __name__, url_prefix="/devices")


def _device(token: str) -> Enrolment:
    device = exchange().devices.get(token)
    if device is None or not enrolment.is_under(device, current_user()):
        raise NotFound(token)
    return device


def _invitations() -> list[Invitation]:
    return [each for each in exchange().devices.invitations() if enrolment.is_under(each, current_user())]


def _listing(values: Mapping[str, Any], error: Refused | None = None) -> str:
    devices = exchange().devices
    own = sorted((each for each in devices.all() if enrolment.is_under(each, current_user())), key=lambda d: d.revoked)
    listed = [(each, areas_of(each), devices.contacts(each.token)) for each in own]
    latest = {contacts[0].device: each for each, _, contacts in listed if contacts and not each.revoked}
    earlier: dict[str, list[Enrolment]] = defaultdict(list)  # the enrolments of a device that has joined again since
    for each, _areas, contacts in listed:
        if len(contacts) == 1 and (again := latest.get(contacts[0].device, each)).token != each.token:
            earlier[again.token].append(each)
    listed = [line for line in listed if not any(line[0] in old for old in earlier.values())]
    invited = [(each, areas_of(each), datetime.fromtimestamp(each.expires, UTC).isoformat()) for each in _invitations()]
    return render_template(
        "office/devices/index.html", listed=listed, earlier=earlier, invited=invited, values=values, error=error
    )


def _phone_app() -> str:
    address = options.get(store(), options.PHONE_APP) or f"{public_url()}/phone"
    return address if address.endswith(".html") else f"{address}/"


@blueprint.get("")
@allow(ADMINISTRATOR)
def index() -> str:
    user = current_user()
    return _listing({"areas": "" if user.everywhere else places.as_typed(user.areas), "personal": user.personal})


@blueprint.post("")
@allow(ADMINISTRATOR)
def invite() -> ResponseReturnValue:
    try:
        if not (name := clean_text(request.form.get("name", ""), "name")):
            raise Refused(Text("请给设备起个名称。", "Give the device a name."), "name")
        grant = read_grant(request.form)
    except Refused as error:
        return _listing(request.form, error), 422
    with store().transaction():
        code = exchange().devices.invite(name, enrolment.grants(*grant))
        audit("device_invited", detail=f"{name}: {describe_grant(*grant)}")
    link, office = f"{_phone_app()}#/sync?{urlencode({'office': public_url(), 'code': code})}", urlsplit(public_url())
    reachable = office.scheme == "https" and not is_loopback(office.hostname or "")
    return render_template("office/devices/invitation.html", name=name, link=link, reachable=reachable)


@blueprint.post("/cancel-code")
@allow(ADMINISTRATOR)
def cancel() -> ResponseReturnValue:
    with store().transaction():
        found = next((each for each in _invitations() if each.id == request.form.get("id")), None)
        if found and exchange().devices.cancel(found.id):
            audit("invitation_cancelled", detail=found.name)
            flash(_("The code is cancelled."))
        else:
            flash(
                _("That code was already used, cancelled or expired. If a device joined with it, revoke the device."),
                "warning",
            )
    return see(url_for(".index"))


@blueprint.route("/<token>", methods=["GET", "POST"])
@allow(ADMINISTRATOR)
def edit(token: str) -> ResponseReturnValue:
    device = _device(token)
    if request.method != "POST":
        values = {**device.grants, "areas": places.as_typed(areas_of(device))}
        return render_template("office/devices/edit.html", device=device, values=values)
    try:
        grant = read_grant(request.form)
    except Refused as error:
        return render_template("office/devices/edit.html", device=device, values=request.form, error=error), 422
    with store().transaction():
        exchange().devices.grant(token, enrolment.grants(*grant))
        enrolment.tell(exchange(), token)
        audit("device_changed", device_subject(token), f"{device.name}: {describe_grant(*grant)}")
    exchange().reconsider()
    flash(_("Saved."))
    return see(url_for(".index"))


@blueprint.post("/<token>/revoke")
@allow(ADMINISTRATOR)
def revoke(token: str) -> ResponseReturnValue:
    device = _device(token)
    with store().transaction():
        exchange().devices.revoke(token)
        audit("device_revoked", device_subject(token), device.name)
    flash(_("The device is revoked."))
    return see(url_for(".index"))
