"""Who is asking, and whether they may. A route that does not say who may use it is refused to all."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from flask import abort, current_app, g, jsonify, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import ColumnElement

from webapp.office import places
from webapp.office.accounts import unsent, users
from webapp.office.accounts.users import ADMINISTRATOR, READ_ONLY, REVIEWER, SURVEYOR, User
from webapp.office.audit import note
from webapp.records.loading import load_house, load_survey
from webapp.records.model import House, NotFound, Survey, house_subject
from webapp.web.common import see, store

EVERY_ROLE = (ADMINISTRATOR, REVIEWER, SURVEYOR, READ_ONLY)
STAFF = (ADMINISTRATOR, REVIEWER)
# Made elsewhere, for people with no account.
OPEN_BLUEPRINTS = ("phone_site", "public_check")

View = TypeVar("View", bound=Callable[..., Any])


@dataclass(frozen=True)
class Rule:
    roles: tuple[str, ...] = ()
    everywhere: bool = False  # only for users whose area is the whole office
    public: bool = False

    def admits(self, user: User | None) -> bool:
        return self.public or bool(user and user.role in self.roles and (user.everywhere or not self.everywhere))


def allow(*roles: str, everywhere: bool = False) -> Callable[[View], View]:
    """Goes under the route's decorator. A `survey_id` or `house_id` in the address must lie in the user's areas."""
    return lambda view: _declare(view, Rule(roles, everywhere))


def anyone(view: View) -> View:
    return _declare(view, Rule(public=True))


def _declare(view: View, rule: Rule) -> View:
    view.__dict__["access"] = rule
    return view


def rule_for(endpoint: str) -> Rule:
    if endpoint == "static" or endpoint.partition(".")[0] in OPEN_BLUEPRINTS:
        return Rule(public=True)
    return getattr(current_app.view_functions.get(endpoint), "access", Rule())


def may(endpoint: str) -> bool:
    """For showing only the links that will open."""
    return rule_for(endpoint).admits(visitor())


def visitor() -> User | None:
    """By the session, or for reading also by a bearer token."""
    if "user" not in g:
        bearer = request.authorization
        if bearer and bearer.type == "bearer":
            reading = request.method in ("GET", "HEAD")
            g.user = users.by_key(store(), bearer.token or "", "api") if reading else None
        else:
            g.user = users.by_key(store(), session["key"], "session") if "key" in session else None
    found: User | None = g.user
    return found


def current_user() -> User:
    return visitor() or abort(401)


def guard() -> ResponseReturnValue | None:
    """Runs before every request."""
    if request.endpoint is None or (rule := rule_for(request.endpoint)).public:
        return None
    if visitor() is None:
        if request.path.startswith("/api/") or "bearer" in request.headers.get("Authorization", "").lower():
            refusal = jsonify(error="unauthorized", message="Send a valid API token as a bearer token.")
            return refusal, 401, {"WWW-Authenticate": "Bearer"}
        if typed := unsent.of_request():
            return render_template("office/account/log_in.html", unsent=typed), 401
        return see(url_for("account.log_in", next=request.full_path.rstrip("?") if request.method == "GET" else None))
    if not rule.admits(visitor()):
        abort(403)
    named = request.view_args or {}
    if any("\0" in str(each) for each in named.values()):
        abort(404)
    if "survey_id" in named:
        survey(named["survey_id"])
    if "house_id" in named:
        house(named["house_id"])
    return None


def house(house_id: str) -> House:
    """As this user may see it. One outside their areas is not found."""
    if not store().history(house_subject(house_id)):
        raise NotFound(house_id)
    return _shown(load_house(store(), house_id))


def survey(survey_id: str) -> Survey:
    """As this user may see it, and as it was when the request first asked for it."""
    loaded: dict[str, Survey] = g.setdefault("surveys", {})
    if survey_id not in loaded:
        found = load_survey(store(), survey_id)
        loaded[survey_id] = replace(found, house=_shown(found.house))
    return loaded[survey_id]


def _shown(found: House) -> House:
    if not current_user().covers(found):
        raise NotFound(found.id)
    return found if current_user().personal else replace(found, personal={})


def within(user: User, county: Any, township: Any, village: Any) -> ColumnElement[bool]:
    """The condition, on these three columns, that a row lies in the user's areas."""
    return places.condition(user.areas, (county, township, village))


def audit(action: str, subject: str = "", detail: str = "") -> None:
    """Note what the current user did. Inside a transaction, the note is kept only if the deed is."""
    user = visitor()
    note(store(), user.login if user else "", action, subject, detail)
