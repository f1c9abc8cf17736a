"""The first administrator, logging in and out, and a user's own password and API tokens."""

from __future__ import annotations

import hmac
import re
from typing import Any

from flask import Blueprint, abort, flash, g, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from rules.engine import Text
from webapp import i18n
from webapp.errors import Refused
from webapp.office import maintenance, options
from webapp.office.access import EVERY_ROLE, allow, anyone, audit, current_user
from webapp.office.accounts import rate_limits, readmission, unsent, users
from webapp.office.accounts.rate_limits import Limit
from webapp.office.accounts.users import ADMINISTRATOR, User
from webapp.office.audit import note
from webapp.records.houses import clean_text
from webapp.web.common import _, see, store

blueprint = Blueprint("account", __name__)

# Wrong passwords: for one name from one address, from one address, and for one name from anywhere.
GUESSES = Limit("guess", 5, 15 * 60), Limit("guesser", 50, 15 * 60), Limit("guessed", 100, 3600)
MOST_TOKENS = 20


class TooMany(Refused):
    pass


def _onward() -> str:
    """Only to a page of this office."""
    wanted = request.values.get("next", "")
    return (
        request.script_root + wanted
        if re.fullmatch(r"/(?![/\\])[^\s\\\x00-\x1f]*", wanted)
        else url_for("dashboard.index")
    )


def _prove(login: str, password: str, field: str) -> User:
    address, name = (
        rate_limits.network(request.remote_addr),
        f"{users.fold(login)} {users.password_mark(store(), login)}",
    )
    counters = dict(zip(GUESSES, (f"{address} {name}", address, name), strict=True))
    if seconds := rate_limits.take(store(), counters):
        why = Text("输错的次数太多。请 {n} 分钟后再试。", "Too many wrong tries. Try again in {n} min.")
        raise TooMany(why.format(n=-(-seconds // 60)), field)
    if (user := users.check_password(store(), login, password)) is None:
        known = users.get(store(), login)  # An unknown name is often a password typed in the wrong box.
        note(store(), known.login if known else "", "wrong_password", detail=address)
        raise Refused(Text("用户名或密码不对。", "The user name or the password is wrong."), field)
    rate_limits.give_back(store(), counters)
    if user.waiting:
        why = Text(
            "办公室刚从备份恢复，须由管理员确认您的账号后才能登录。",
            "The office was restored from a backup. You can log in once an administrator has confirmed your account.",
        )
        raise Refused(why, field)
    return user


def _start_session(login: str) -> None:
    session.clear()
    session["key"] = users.issue_key(store(), login, "session")


def _new_password() -> str:
    if request.form.get("password") != request.form.get("again"):
        raise Refused(Text("两次输入的密码不一样。", "The two passwords differ."), "again")
    return users.hash_password(request.form.get("password", ""))


def _status(error: Refused) -> int:
    return 429 if isinstance(error, TooMany) else 422


@blueprint.route("/log-in", methods=["GET", "POST"])
@anyone
def log_in() -> ResponseReturnValue:
    if not users.any_exist(store()):
        return see(url_for(".set_up"))
    if request.method != "POST":
        return render_template("office/account/log_in.html")
    try:
        user = _prove(request.form.get("login", ""), request.form.get("password", ""), "password")
    except Refused as error:
        return render_template("office/account/log_in.html", error=error, unsent=unsent.of_request()), _status(error)
    _start_session(user.login)
    note(store(), user.login, "log_in", detail=request.remote_addr or "")
    if typed := unsent.of_request():
        g.pop("user", None)
        g.pop("csrf_token", None)  # both belong to the session that has just ended
        return render_template("office/review/unsent.html", unsent=typed)
    return see(_onward())


@blueprint.route("/set-up", methods=["GET", "POST"])
@anyone
def set_up() -> ResponseReturnValue:
    if not (code := maintenance.setup_code(store())):
        return see(url_for(".log_in"))
    if request.method != "POST":
        return render_template("office/account/set_up.html")
    form = request.form
    try:
        if not hmac.compare_digest(users.fold(form.get("code", "")).encode(), code.encode()):
            raise Refused(Text("这不是服务器显示的设置码。", "That is not the code that the server printed."), "code")
        login, hashed = users.fold(form.get("login", "")), _new_password()
        user = User(login, clean_text(form.get("name", ""), "name") or login, ADMINISTRATOR, personal=True)
        with store().transaction():
            if users.any_exist(store()):
                abort(403)
            users.add(store(), user, hashed)
            name = clean_text(form.get("office", ""), "office")
            options.put(store(), name=name or options.get(store(), options.NAME))
            note(store(), login, "user_added", f"user:{login}", ADMINISTRATOR)
    except Refused as error:
        return render_template("office/account/set_up.html", error=error), 422
    _start_session(login)
    if readmission.anyone_waits(store()):
        return see(url_for("managing.waiting"))
    flash(_("The office is ready. Next, import a roster and add a device."))
    return see(url_for("dashboard.index"))


@blueprint.post("/log-out")
@allow(*EVERY_ROLE)
def log_out() -> ResponseReturnValue:
    users.drop_key(store(), current_user().login, key=session["key"])
    session.clear()
    return see(url_for(".log_in"))


@blueprint.post("/language")
@anyone
def set_language() -> ResponseReturnValue:
    response = see(_onward())
    if (chosen := request.form.get("language", "")) in i18n.LANGUAGES:
        response.set_cookie("language", chosen, max_age=366 * 24 * 3600, samesite="Lax", httponly=True)
    return response


def _page(**context: Any) -> str:
    tokens = users.api_tokens(store(), current_user().login)
    return render_template("office/account/show.html", tokens=tokens, roles=users.ROLES, **context)


@blueprint.get("/account")
@allow(*EVERY_ROLE)
def show() -> str:
    return _page()


@blueprint.post("/account/password")
@allow(*EVERY_ROLE)
def change_password() -> ResponseReturnValue:
    try:
        user = _prove(current_user().login, request.form.get("current", ""), "current")
        users.set_password(store(), user.login, _new_password())
    except Refused as error:
        return _page(error=error), _status(error)
    audit("password_changed", f"user:{user.login}")
    _start_session(user.login)
    flash(_("The password is changed. Your other sessions and your API tokens have ended."))
    return see(url_for(".show"))


@blueprint.post("/account/tokens")
@allow(*EVERY_ROLE)
def add_token() -> ResponseReturnValue:
    login, label = current_user().login, clean_text(request.form.get("label", ""), "label")
    if len(users.api_tokens(store(), login)) >= MOST_TOKENS:
        why = Text("最多 {most} 个令牌，请先撤销一个。", "At most {most} tokens. Revoke one first.")
        return _page(error=Refused(why.format(most=MOST_TOKENS), "label")), 422
    with store().transaction():
        made = users.issue_key(store(), login, "api", label)
        audit("token_made", f"user:{login}", label)
    return _page(made=made)


@blueprint.post("/account/tokens/revoke")
@allow(*EVERY_ROLE)
def revoke_token() -> ResponseReturnValue:
    login = current_user().login
    if users.drop_key(store(), login, digest=users.fold(request.form["digest"])):
        audit("token_revoked", f"user:{login}")
    return see(url_for(".show"))
