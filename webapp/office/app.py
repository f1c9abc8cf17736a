"""The office's app factory. A worker holds no state of its own, so any number may share one store."""

from __future__ import annotations

from dataclasses import replace
from wsgiref.types import WSGIEnvironment

from flask import Flask, request
from jinja2 import FileSystemLoader
from werkzeug.middleware.proxy_fix import ProxyFix

from sync import Store
from sync.bundles import MAX_BUNDLE_BYTES
from sync.examining import contained
from sync.letters import MAX_LETTER_BYTES
from webapp import dates
from webapp.host import Host
from webapp.houses.views import standing
from webapp.office import access, api, maintenance, options, places, proxy, qr_codes, tabs
from webapp.office.accounts.views import account, managing
from webapp.office.config import Config
from webapp.office.damage import views as damage
from webapp.office.dashboard import views as dashboard
from webapp.office.dashboard.mapping import Tiles
from webapp.office.deciding import views as deciding
from webapp.office.devices import held_houses
from webapp.office.devices.views import bundles, devices, syncing
from webapp.office.households.views import evacuations, particulars, questions
from webapp.office.imports import views as imports
from webapp.office.index import queries, updating
from webapp.office.programme.views import funding, household, ledger
from webapp.office.public import views as public
from webapp.office.review.views import house, merging, survey
from webapp.office.tasks.queue import Queue
from webapp.office.villages import views as villages
from webapp.office.villages.assignments import opens
from webapp.paths import STATIC, TEMPLATES
from webapp.web.setup import LARGEST_FORM, configure, guard_forms

LARGEST_UPLOAD = {
    "exchange.sync": MAX_LETTER_BYTES,
    "bundles.receive": MAX_BUNDLE_BYTES,
    "imports.roster": imports.LARGEST_FORM,
    "imports.intensities": imports.LARGEST_FORM,
}


@contained
def create_office(store: Store, host: Host | None = None, config: Config | None = None) -> Flask:
    config = config or Config()
    app = Flask(__name__, template_folder=TEMPLATES, static_folder=STATIC)
    host = replace(host or Host(None), tells_progress=False)  # its workers share no memory
    configure(app, store, host, cookie="anju-office", uploads=LARGEST_UPLOAD, language=_chosen_language)
    app.extensions["anju.config"] = config
    app.extensions["anju.exchange"] = maintenance.open_office(store)
    app.config["SESSION_COOKIE_SECURE"] = config.public_url.startswith("https:")
    app.wsgi_app = proxy.at_address(app.wsgi_app, config.public_url)  # type: ignore[method-assign, assignment]
    if hops := config.proxies:
        app.wsgi_app = ProxyFix(app.wsgi_app, x_for=hops, x_proto=1, x_host=1, x_prefix=1)  # type: ignore[method-assign]
    _prepare_templates(app, store)
    app.before_request(_allow_large_forms)
    app.before_request(access.guard)
    guard_forms(app)  # after the guard, so that a stranger's upload is refused unread
    for views in (
        account,
        bundles,
        damage,
        deciding,
        devices,
        evacuations,
        house,
        imports,
        managing,
        merging,
        particulars,
        public,
        questions,
        survey,
        syncing,
        villages,
    ):
        app.register_blueprint(views.blueprint)
    app.register_blueprint(self_check := public.self_check(store))
    for cookieless in (syncing.blueprint, self_check):
        app.extensions["csrf"].exempt(cookieless)
    standing.install(app, store, queries.standing_of, "review.survey", "review.confirm_later")
    _install_dashboard(app, store)
    held_houses.catch_up(store)
    return app


def largest_body(app: Flask, environ: WSGIEnvironment) -> int:
    """How much a server may take in before the app sees this request, judged by its headers alone.

    A user who may upload gets the most, so that it is the page which tells them of its limit.
    """
    with app.request_context(proxy.fit(environ, app.extensions["anju.config"].public_url)):
        if request.endpoint not in LARGEST_UPLOAD or not access.may(request.endpoint):
            return LARGEST_FORM
        is_public = access.rule_for(request.endpoint).public
        return LARGEST_UPLOAD[request.endpoint] if is_public else max(LARGEST_UPLOAD.values())


def _prepare_templates(app: Flask, store: Store) -> None:
    # The office's base.html and error.html stand in for a device's.
    app.jinja_loader = FileSystemLoader([TEMPLATES / "office", TEMPLATES])
    app.jinja_env.globals.update(
        visitor=access.visitor, may=access.may, opens=opens, office_name=lambda: options.get(store, options.NAME)
    )
    app.jinja_env.globals["tabs"] = tabs
    app.jinja_env.filters |= {"place": places.name, "qr": qr_codes.svg, "when": dates.clock_time}


def _chosen_language() -> str | None:
    return request.cookies.get("language")


def _allow_large_forms() -> None:
    request.max_form_memory_size = min(request.max_content_length or 0, imports.LARGEST_FORM)
    request.max_form_parts = 20_000  # a large village, with a tick for each house


def _install_dashboard(app: Flask, store: Store) -> None:
    updating.migrate(store)
    updating.catch_up(store)
    queue = Queue(store, app.extensions["anju.config"].database_url, app.extensions["anju"].host.render_pdf)
    app.extensions |= {"anju.queue": queue, "anju.tiles": Tiles.from_environment()}
    for views in (dashboard, api, funding, household, ledger):
        app.register_blueprint(views.blueprint)
