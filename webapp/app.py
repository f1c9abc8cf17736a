"""The app factory, and the guards that every request passes."""

from __future__ import annotations

import secrets

from flask import Flask, Response, g, request

from sync import Store
from sync.examining import contained
from webapp import i18n
from webapp.data import backups
from webapp.data.views import damage, settings
from webapp.device_sync import views as syncing
from webapp.host import Host
from webapp.houses.views import home, standing
from webapp.jobs.appraisal import views as planning
from webapp.jobs.heritage.views import survey as heritage
from webapp.jobs.heritage.views import word
from webapp.jobs.self_check.views import on_device
from webapp.jobs.wenchuan import views as wenchuan
from webapp.paths import STATIC, TEMPLATES, template_cache
from webapp.records import summaries
from webapp.records.standing import of_house
from webapp.reports.views import report
from webapp.survey.views import evidence, photos, result, sections
from webapp.web import errors
from webapp.web.common import Device

LARGEST_FORM = 1 << 20
LARGEST_UPLOAD = {
    "syncing.read_file": 32 << 30,
    "syncing.take_reply": 25 << 20,
    "heritage.attach": 64 << 20,
    "heritage.import_sheet": 21 << 20,
    "photos.upload": 1 << 30,
    "data.import_file": 16 << 20,
    "data.restore": 64 << 30,
}
POLICY = "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"


@contained
def create_app(store: Store, host: Host) -> Flask:
    app = Flask(__name__, template_folder=TEMPLATES, static_folder=STATIC)
    app.extensions["anju"] = Device(store, host)
    app.config.update(
        SECRET_KEY=_secret(store),
        TRUSTED_HOSTS=["localhost", "127.0.0.1"],
        MAX_CONTENT_LENGTH=LARGEST_FORM,
        # Cookies ignore ports, so two data folders open at once need different names.
        SESSION_COOKIE_NAME=f"anju-{store.device_id[:8]}",
        SESSION_COOKIE_SAMESITE="Lax",
        WTF_CSRF_TIME_LIMIT=None,  # a form may lie open for days
    )
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.bytecode_cache = template_cache()
    app.jinja_env.globals.update(in_browser=host.in_browser, only_here=lambda: backups.only_here(store))
    i18n.install(app.jinja_env, lambda: g.get("language") or _asked_language())

    @app.before_request
    def prepare() -> None:
        request.max_content_length = LARGEST_UPLOAD.get(request.endpoint or "", LARGEST_FORM)
        if request.endpoint != "static":
            chosen = store.settings.get("language")
            g.language = chosen if chosen in i18n.LANGUAGES else _asked_language()

    @app.after_request
    def protect(response: Response) -> Response:
        response.headers.setdefault("Content-Security-Policy", POLICY)
        response.headers.setdefault("Cache-Control", "no-store")
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Referrer-Policy"] = "same-origin"
        return response

    if host.in_browser:
        app.jinja_env.globals["csrf_token"] = str
    else:
        _guard_forms(app)
    for views in (
        errors,
        evidence,
        home,
        sections,
        photos,
        result,
        report,
        settings,
        damage,
        syncing,
        wenchuan,
        heritage,
        word,
        planning,
        standing,
    ):
        app.register_blueprint(views.blueprint)
    app.register_blueprint(on_device(store))
    standing.install(app, store, of_house, "result.result", "standing.confirm")
    summaries.catch_up(store)
    return app


def _guard_forms(app: Flask) -> None:
    from flask_wtf.csrf import CSRFError, CSRFProtect  # not shipped to phones

    CSRFProtect(app)
    app.register_error_handler(CSRFError, errors.out_of_date)


def _asked_language() -> str:
    asked = (tag[:2].lower() for tag in request.accept_languages.values())
    return next(
        (language for language in asked if language in i18n.LANGUAGES), "en" if request.accept_languages else "zh"
    )


def _secret(store: Store) -> str:
    if not store.settings.get("secret_key"):
        store.settings.set("secret_key", secrets.token_hex(32))
    return str(store.settings.get("secret_key"))
