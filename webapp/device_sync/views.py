"""Joining an office, and exchanging records with it."""

from __future__ import annotations

import math
import tempfile
from typing import Any, BinaryIO

from flask import Blueprint, Response, abort, current_app, flash, render_template, request, send_file, url_for
from flask.blueprints import BlueprintSetupState
from flask.typing import ResponseReturnValue

from sync.errors import file_errors
from sync.relay import Courier
from sync.sealing import CRYPTOGRAPHY, Cipher
from webapp import dates
from webapp.device_sync import joining, notices, policy, refusals
from webapp.device_sync.syncer import Syncer
from webapp.error_wording import worded
from webapp.errors import Refused
from webapp.records import summaries
from webapp.records.loading import load_survey
from webapp.records.model import House, survey_subject
from webapp.web.common import _, device, see, store

blueprint = Blueprint("syncing", __name__, url_prefix="/sync")
SYNCER = "anju.syncer"  # among the app's extensions


@blueprint.record_once
def _install(state: BlueprintSetupState) -> None:
    held = state.app.extensions["anju"].store
    state.app.extensions[SYNCER] = Syncer(held)
    state.app.jinja_env.globals.update(
        sync_status=_status, is_here=held.blobs.has, news_of=lambda survey: notices.News(held, survey)
    )


def syncer() -> Syncer:
    found: Syncer = current_app.extensions[SYNCER]
    return found


def _status() -> dict[str, Any]:
    link = syncer().device.link
    return {
        "phase": "joining" if syncer().invitation else "joined" if syncer().device.joined else "alone",
        "stage": syncer().stage,
        "problem": worded("sync", syncer().problem) if syncer().problem else None,
        "needs_code": syncer().problem in refusals.NEEDS_CODE,
        "synced_at": dates.clock_time(link.synced_at) if link.synced_at else "",
        "needs_address": syncer().problem == "not_https",
        "lost": [House(root.partition(":")[2]).number for root in syncer().device.losses.unseen()],
        "held": bool(link.withheld and syncer().device.withheld()),
    }


def _progress() -> dict[str, Any]:
    own = syncer().device
    if not own.joined:
        return {"status": _status()}
    return {
        "status": _status(),
        "progress": own.progress(),
        "unsent": len(summaries.houses_of(store(), own.unsent())),
        "withheld": policy.withheld_houses(own),
        "membership": joining.membership(store()),
        "address": syncer().address,
        "unreadable": own.review.count(),
    }


def _page(invitation: joining.Invitation | None = None, error: Refused | None = None) -> str:
    return render_template(
        "sync/index.html",
        invitation=invitation,
        awaited=syncer().invitation,
        error=error,
        carried=len({row.token for row in Courier(syncer().device).waiting()}),
        **_progress(),
    )


@blueprint.get("")
def index() -> ResponseReturnValue:
    """A link or QR code only offers to join. Anyone can make a link, and joining sends every house."""
    asked = request.args
    try:
        if "link" in asked:
            return _page(joining.read_link(asked["link"]))
        if "office" in asked or "code" in asked:
            return _page(joining.read_invitation(asked.get("office", ""), asked.get("code", "")))
    except Refused as error:
        return _page(error=error), 422
    return _page()


@blueprint.get("/status")
def status() -> ResponseReturnValue:
    shown = _progress()
    if request.args.get("phase", shown["status"]["phase"]) != shown["status"]["phase"]:
        return "", {"HX-Refresh": "true"}
    return render_template("sync/_status.html", **shown)


@blueprint.post("/join")
def join() -> ResponseReturnValue:
    form = request.form
    syncer().join(joining.read_invitation(form["office"], form["code"]))
    return see(url_for(".index"))


@blueprint.post("/give-up")
def give_up() -> ResponseReturnValue:
    syncer().join(None)
    return see(url_for(".index"))


@blueprint.post("/now")
def now() -> ResponseReturnValue:
    syncer().sync_now()
    return see(url_for(".index"))


@blueprint.post("/address")
def change_address() -> ResponseReturnValue:
    try:
        syncer().move(joining.read_address(request.form["address"]))
    except Refused as error:
        return _page(error=error), 422
    return see(url_for(".index"))


@blueprint.post("/noted")
def noted() -> ResponseReturnValue:
    syncer().device.losses.mark_seen()
    return see(url_for(".index"))


@blueprint.post("/leave")
def leave() -> ResponseReturnValue:
    syncer().leave()
    flash(_("This device has left the office. Its houses are still here."))
    return see(url_for(".index"))


@blueprint.post("/photos/<survey_id>")
def fetch_photos(survey_id: str) -> ResponseReturnValue:
    syncer().device.fetch([survey_subject(load_survey(store(), survey_id).id)])
    syncer().sync_now()
    return see(url_for(".index"))


@blueprint.post("/file")
def write_file() -> ResponseReturnValue:
    from webapp.device_sync import bundles

    with file_errors(store().folder):
        out = tempfile.TemporaryFile(dir=store().folder)  # noqa: SIM115  closed once it has been sent
        bundles.write(store(), out)  # type: ignore[arg-type,unused-ignore]
        size = out.tell()
        out.seek(0)
    response = send_file(out, "application/zip", as_attachment=True, download_name=bundles.file_name(store()))
    response.content_length = size
    return response


@blueprint.post("/read")
def read_file() -> ResponseReturnValue:
    try:
        return read_from(request.files["bundle"].stream)  # type: ignore[arg-type]
    except Refused as error:
        return _page(error=error), 400


def read_from(source: BinaryIO, cipher: Cipher = CRYPTOGRAPHY) -> ResponseReturnValue:
    from webapp.device_sync import bundles

    delivery = bundles.read(store(), source, courier=device().host.relays, cipher=cipher)
    surveys = sum(subject.startswith("survey:") for subject in delivery.received.subjects)
    flash(_("The file was read. Surveys added or updated: %(count)s.") % {"count": surveys})
    if delivery.carried:
        flash(
            _("It held records for other devices or their office. This device passes them on, and does not list them.")
        )
    if delivery.receipts:
        flash(_("It held the office's receipt for this device."))
    return see(url_for("syncing.index"))  # in full, as a phone calls this from outside the blueprint


# On a phone the page's script carries the bytes (static/phone/calling.js).


def _for_script() -> Syncer:
    return abort(404) if device().host.connects else syncer()


@blueprint.post("/next")
def next_request() -> Response:
    if "now" in request.args and _for_script().wait() is not None:
        syncer().sync_now()
    if found := _for_script().next_request():
        return Response(found.data, headers={"Office": found.url}, mimetype="application/octet-stream")
    wait = syncer().wait()
    return Response(status=204, headers={} if wait is None else {"Retry-After": str(math.ceil(wait))})


@blueprint.post("/reply")
def take_reply() -> Response:
    """The office's `status` and body, or a `failure`."""
    code = request.args.get("status", 0, type=int)
    if code == 200:
        _for_script().take_reply(request.get_data())
    else:
        _for_script().fail(request.args.get("failure") or refusals.reason_of_status(code))
    return Response(status=204)
