"""Users, settings and the audit trail."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from datetime import UTC, datetime, timedelta
from typing import Any

from flask import Blueprint, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue

from rules.engine import Text
from webapp.errors import Refused
from webapp.office import options, places
from webapp.office.access import allow, audit, current_user
from webapp.office.accounts import audit_wording, readmission, users
from webapp.office.accounts.users import ADMINISTRATOR, ROLES, SURVEYOR, User
from webapp.office.audit import ACTIONS, PAGE, page
from webapp.office.config import origin, read_address
from webapp.office.context import config, exchange, public_url
from webapp.office.devices import enrolment
from webapp.office.devices.policy import areas_of
from webapp.office.villages import assignments
from webapp.records.areas import Area
from webapp.records.houses import clean_text
from webapp.records.model import House, NotFound
from webapp.web.common import _, language, see, store

blueprint = Blueprint("managing", __name__)


def read_grant(form: Mapping[str, str]) -> tuple[tuple[Area, ...], bool]:
    """The areas, and the right to personal details, that the current user is handing on."""
    areas, personal = places.read_areas(form.get("areas", "")), "personal" in form
    if not current_user().may_grant(areas, personal):
        why = Text(
            "不能授予您自己没有的区域或权限。", "You cannot grant an area or a right that you do not have yourself."
        )
        raise Refused(why, "areas")
    doubt_spelling(areas)
    return areas, personal


def doubt_spelling(areas: Sequence[Area]) -> None:
    if empty := assignments.without_houses(store(), areas):
        warning = _("No house is known in %(areas)s. Check that it is spelled as in the roster.")
        flash(warning % {"areas": "; ".join(map(places.name, empty[:5]))}, "warning")


def describe_grant(areas: tuple[Area, ...], personal: bool) -> str:
    return places.as_typed(areas).replace("\n", "; ") + (" +personal" if personal else "")


def _read_user(login: str) -> User:
    form = request.form
    name, organisation, training = (clean_text(form.get(n, ""), n) for n in ("name", "organisation", "training"))
    if form.get("role") not in ROLES:
        raise Refused(Text("请选择角色。", "Choose a role."), "role")
    return User(login, name or login, form["role"], *read_grant(form), organisation, training, "disabled" in form)


def _form(values: Mapping[str, Any], **context: Any) -> str:
    return render_template("office/managing/user.html", values=values, roles=ROLES, **context)


def _note(action: str, user: User) -> None:
    standing = "disabled" if user.disabled else user.role
    audit(action, f"user:{user.login}", f"{standing}: {describe_grant(user.areas, user.personal)}")


@blueprint.get("/users")
@allow(ADMINISTRATOR)
def people() -> str:
    listed = [each for each in users.every(store()) if current_user().may_grant(each.areas, each.personal)]
    return render_template("office/managing/users.html", listed=listed, roles=ROLES)


@blueprint.route("/new-user", methods=["GET", "POST"])
@allow(ADMINISTRATOR)
def add_user() -> ResponseReturnValue:
    if request.method != "POST":
        return _form(
            {"role": SURVEYOR, "areas": "" if current_user().everywhere else places.as_typed(current_user().areas)}
        )
    try:
        user = _read_user(users.fold(request.form.get("login", "")))
        hashed = users.hash_password(request.form.get("password", ""))
        with store().transaction():
            users.add(store(), user, hashed)
            _note("user_added", user)
    except Refused as error:
        return _form(request.form, error=error), 422
    flash(_("Saved."))
    return see(url_for(".people"))


@blueprint.route("/users/<login>", methods=["GET", "POST"])
@allow(ADMINISTRATOR)
def edit_user(login: str) -> ResponseReturnValue:
    edited = users.get(store(), login)
    if edited is None or not current_user().may_grant(edited.areas, edited.personal):
        raise NotFound(login)
    if request.method != "POST":
        return _form(asdict(edited) | {"areas": places.as_typed(edited.areas)}, edited=edited)
    try:
        user, password = _read_user(edited.login), request.form.get("password")
        user = replace(user, waiting=edited.waiting and not user.disabled)
        hashed = password and users.hash_password(password)
        with store().transaction():
            users.change(store(), user)
            _note("user_changed", user)
            if hashed:
                users.set_password(store(), user.login, hashed)
                audit("password_changed", f"user:{user.login}")
    except Refused as error:
        return _form(request.form, edited=edited, error=error), 422
    flash(_("Saved."))
    return see(url_for(".people"))


@blueprint.app_template_global()
def anyone_waits() -> bool:
    return readmission.anyone_waits(store())


@blueprint.route("/waiting", methods=["GET", "POST"])
@allow(ADMINISTRATOR, everywhere=True)
def waiting() -> ResponseReturnValue:
    if request.method != "POST":
        found = readmission.waiting(exchange())
        return render_template("office/managing/waiting.html", waiting=found, roles=ROLES, areas_of=areas_of)
    logins, tokens = request.form.getlist("login"), request.form.getlist("token")
    count = readmission.confirm(exchange(), logins, tokens, by=current_user().login)
    flash(_("Confirmed: %(count)s.") % {"count": count})
    return see(url_for(".waiting"))


@blueprint.app_template_global()
def lost_work() -> list[tuple[str, str]]:
    """The record number and the device, for each purge that overtook unsent work in the last week."""
    since = (datetime.now(UTC) - timedelta(days=7)).isoformat()
    rows = (row for row in page(store(), action="work_lost") if row.at > since)
    return [(House(row.subject.partition(":")[2]).number, row.detail) for row in rows]


@blueprint.route("/settings", methods=["GET", "POST"])
@allow(ADMINISTRATOR, everywhere=True)
def settings() -> ResponseReturnValue:
    def page(values: Mapping[str, str], error: Refused | None = None) -> str:
        shown = {"address": public_url(), "database": store().database.dialect, "s3": bool(config().photos_url)}
        return render_template("office/managing/settings.html", values=values, error=error, **shown)

    keys = (options.NAME, options.PHONE_APP, options.ORIGINS)
    if request.method != "POST":
        return page({key: options.get(store(), key) for key in keys})
    try:
        name, phone_app, origins = (
            clean_text(request.form.get(key, ""), key, 2000 if key != "name" else 100) for key in keys
        )
        phone_app = phone_app and read_address(phone_app, options.PHONE_APP)
        origins = "\n".join(origin(read_address(each, options.ORIGINS)) for each in origins.split())
    except Refused as error:
        return page(request.form, error), 422
    with store().transaction():
        options.put(store(), name=name, phone_app=phone_app, origins=origins)
        audit("settings", detail=f"{name} {phone_app} {origins}")
        for device in exchange().devices.all():
            enrolment.tell(exchange(), device.token)
    flash(_("Saved."))
    return see(url_for(".settings"))


@blueprint.get("/audit")
@allow(ADMINISTRATOR, everywhere=True)
def audit_trail() -> str:
    wanted = {name: request.args.get(name, "").strip() for name in ("login", "action", "subject")}
    rows = page(store(), before=request.args.get("before", ""), **wanted)
    details = {row.id: audit_wording.detail(row, language()) for row in rows}
    older = url_for(".audit_trail", before=rows[-1].id, **wanted) if len(rows) == PAGE else None  # type: ignore[arg-type]
    return render_template(
        "office/managing/audit.html", rows=rows, wanted=wanted, older=older, actions=ACTIONS, details=details
    )
