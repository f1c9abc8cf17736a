"""The public self-check: its links and posters, its limits, and what has come in by it."""

from __future__ import annotations

from flask import Blueprint, flash, g, render_template, request, url_for
from flask.typing import ResponseReturnValue

from rules.self_check import OUTCOMES
from sync import Store
from webapp.errors import Refused
from webapp.jobs.self_check.views import Use, for_public
from webapp.office import access, places
from webapp.office.access import EVERY_ROLE, STAFF, allow, audit, current_user
from webapp.office.accounts import rate_limits
from webapp.office.accounts.rate_limits import Limit
from webapp.office.accounts.views.managing import doubt_spelling
from webapp.office.context import public_url
from webapp.office.devices.policy import changed
from webapp.office.models import PublicLink
from webapp.office.public import links as public_links
from webapp.office.villages import assignments
from webapp.records.model import NotFound, survey_subject
from webapp.web.common import _, see, store

blueprint = Blueprint("public", __name__)

# A whole village may share one address, and a check takes about 25 pages.
PAGES, SENDS, SENDS_BY_LINK = Limit("page", 600, 600), Limit("send", 30, 3600), Limit("link", 500, 24 * 3600)
SHOWN = 200


def self_check(store: Store) -> Blueprint:
    pages = rate_limits.Pages(store)

    def within_limits(use: Use) -> bool:
        address = rate_limits.network(request.remote_addr)
        if use == "page":
            return pages.allow(PAGES, address)
        return not rate_limits.take(store, {SENDS: address, SENDS_BY_LINK: g.self_check_link.lower()})

    return for_public(
        store,
        area=lambda link: public_links.area(store, link),
        allow=within_limits,
        kept=lambda survey: changed(store, [survey_subject(survey.id)]),
    )


@blueprint.app_template_global()
def urgent_self_checks() -> int:
    return assignments.urgent_self_checks(store(), current_user())


def _address(link: str) -> str:
    return public_url() + url_for("public_check.start", link=link).removeprefix(request.script_root)


def _link(link: str) -> PublicLink:
    row = public_links.get(store(), link)
    if row is None or not current_user().covers(row):
        raise NotFound(link)
    return row


@blueprint.get("/self-checks")
@allow(*EVERY_ROLE)
def index() -> str:
    user, assigned = current_user(), request.args.get("assigned") == "yes"
    rows = assignments.self_checks(store(), user, assigned=assigned, limit=SHOWN + 1)
    return render_template(
        "office/public/index.html",
        listed=[(row, access.house(row.house_id)) for row in rows[:SHOWN]],
        more=len(rows) > SHOWN,
        assigned=assigned,
        outcomes=OUTCOMES,
        surveyors=assignments.surveyors(store(), user.areas),
    )


@blueprint.route("/self-checks/links", methods=["GET", "POST"])
@allow(*STAFF)
def links() -> ResponseReturnValue:
    def page(error: Refused | None = None) -> str:
        own = filter(current_user().covers, public_links.every(store()))
        return render_template(
            "office/public/links.html", listed=[(row, _address(row.link)) for row in own], error=error
        )

    if request.method != "POST":
        return page()
    try:
        village = places.read_area(request.form.get("area", ""))
        if not current_user().covers(village):
            raise Refused(places.OUTSIDE, "area")
        with store().transaction():
            link = public_links.make(store(), village, request.form.get("contact", ""))
            audit("link_made", detail=places.name(village))
    except Refused as error:
        return page(error), 422
    doubt_spelling([village])
    return see(url_for(".poster", link=link))


@blueprint.get("/self-checks/links/<link>")
@allow(*STAFF)
def poster(link: str) -> str:
    row = _link(link)
    return render_template("office/public/poster.html", row=row, address=_address(row.link))


@blueprint.post("/self-checks/links/<link>/close")
@allow(*STAFF)
def close(link: str) -> ResponseReturnValue:
    row = _link(link)
    with store().transaction():
        public_links.close(store(), row.link)
        audit("link_closed", detail=places.name(row))
    flash(_("The link is closed. Its posters no longer work."))
    return see(url_for(".links"))
