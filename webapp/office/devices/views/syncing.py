"""The one route that devices call. Each request is signed, so it needs no log-in."""

from __future__ import annotations

from flask import Blueprint, Response, current_app, request

from sync import StoreError
from sync.letters import NO_TOKEN, Letter, open_letter, token_of
from webapp.device_sync.joining import is_loopback
from webapp.office import options
from webapp.office.access import anyone
from webapp.office.config import origin
from webapp.office.context import config, exchange
from webapp.office.devices import enrolment
from webapp.web.common import store

blueprint = Blueprint("exchange", __name__)


@blueprint.post("/sync")
@anyone
def sync() -> Response:
    if not (request.is_secure or config().public_url.startswith("https:") or is_loopback(request.remote_addr or "")):
        return Response(Letter({"refused": "not_https"}).seal(), mimetype="application/octet-stream")
    body = request.get_data()
    try:
        reply = exchange().handle(body)
        if token_of(reply) == NO_TOKEN and (joined := open_letter(reply).head.get("token")):
            enrolment.tell(exchange(), joined)
    except StoreError as error:
        current_app.logger.error("Sync failed: %s", error)
        return Response(error.code, 503, {"Retry-After": "30"}, mimetype="text/plain")
    return Response(reply, mimetype="application/octet-stream")


@blueprint.after_request
def let_other_sites_call(response: Response) -> Response:
    """For a phone app that is served from elsewhere."""
    response.vary.add("Origin")
    if request.origin and request.origin in _origins():
        response.access_control_allow_origin = request.origin
        if request.method == "OPTIONS":
            response.headers["Access-Control-Allow-Methods"] = "POST"
            response.headers["Access-Control-Allow-Headers"] = "Content-Type"
            response.access_control_max_age = 7200
    return response


def _origins() -> set[str]:
    return {origin(each) for key in (options.PHONE_APP, options.ORIGINS) for each in options.get(store(), key).split()}
