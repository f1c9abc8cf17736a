"""The set-up that a device's app and an office's share: secret, templates, limits, language, headers and CSRF."""

from __future__ import annotations

import secrets
from collections.abc import Callable, Mapping
from functools import cache, partial

from flask import Flask, Response, g, request
from werkzeug.routing import Rule

from rules.facts import wording
from sync import Store
from webapp import i18n
from webapp.host import Host
from webapp.paths import template_cache
from webapp.web import errors, templating
from webapp.web.common import Device, asked_language, in_place, layout

LARGEST_FORM = 1 << 20
POLICY = "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"


class _Route(Rule):
    """Compiles the maker of its links when one is first wanted. Compiling them all is most of an app's start."""

    def _compile_builder(self, append_unknown: bool = True) -> Callable[..., tuple[str, str]]:
        builder = cache(partial(super()._compile_builder, append_unknown))
        return lambda route, /, **values: builder()(route, **values)


def configure(
    app: Flask, store: Store, host: Host, *, cookie: str, uploads: Mapping[str, int], language: Callable[[], object]
) -> None:
    """`uploads` gives the largest body for each endpoint that takes more than a form; `language` the user's choice."""
    app.url_rule_class = _Route
    app.extensions["anju"] = Device(store, host)
    app.config.update(
        SECRET_KEY=_secret(store),
        MAX_CONTENT_LENGTH=LARGEST_FORM,
        # Cookies ignore ports, so two data folders open at once need different names.
        SESSION_COOKIE_NAME=f"{cookie}-{store.device_id[:8]}",
        SESSION_COOKIE_SAMESITE="Lax",
    )
    app.jinja_environment = templating.Screens
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.bytecode_cache = template_cache()
    app.jinja_env.globals.update(host=host, in_place=in_place, layout=layout, asks=wording.asks, as_put=wording.as_put)
    app.jinja_env.globals["csrf_token"] = str  # blank until `guard_forms`
    i18n.install(app.jinja_env, _language)
    app.register_blueprint(errors.blueprint)
    app.after_request(_protect)

    @app.before_request
    def prepare() -> None:
        request.max_content_length = uploads.get(request.endpoint or "", LARGEST_FORM)
        if request.endpoint != "static":
            chosen = language()
            g.language = chosen if chosen in i18n.LANGUAGES else asked_language()


def guard_forms(app: Flask) -> None:
    """Refuse a form that another site sent. The check reads the body, so it runs after the guards added before it."""
    from flask_wtf.csrf import CSRFError, CSRFProtect  # not shipped to phones

    app.config["WTF_CSRF_TIME_LIMIT"] = None  # a form may lie open for days
    CSRFProtect(app)
    app.register_error_handler(CSRFError, errors.out_of_date)


def _language() -> str:
    """Asked for each phrase of a page, which is too often to go through the proxy."""
    return g._get_current_object().get("language") or asked_language()


def _protect(response: Response) -> Response:
    response.headers.setdefault("Content-Security-Policy", POLICY)
    response.headers.setdefault("Cache-Control", "no-store")
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "same-origin"
    return response


def _secret(store: Store) -> str:
    if not store.settings.get("secret_key"):
        with store.transaction():  # Workers that start together must agree.
            store.settings.set("secret_key", store.settings.get("secret_key") or secrets.token_hex(32))
    return str(store.settings.get("secret_key"))
