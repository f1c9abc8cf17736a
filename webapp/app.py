"""The app factory of a laptop or a phone."""

from __future__ import annotations

from flask import Flask

from sync import Store
from sync.examining import contained
from webapp.data import backups
from webapp.data.views import catching_up, damage, settings
from webapp.device_sync import views as syncing
from webapp.editor import views as editor
from webapp.host import Host
from webapp.houses.views import home, standing, today
from webapp.jobs.appraisal import views as planning
from webapp.jobs.appraisal.works import views as works
from webapp.jobs.heritage.views import survey as heritage
from webapp.jobs.heritage.views import word
from webapp.jobs.self_check.views import on_device
from webapp.jobs.wenchuan import views as wenchuan
from webapp.paths import STATIC, TEMPLATES
from webapp.records.standing import of_house
from webapp.reports.views import report
from webapp.survey.views import county, evidence, photos, result, sections
from webapp.web.setup import configure, guard_forms
from webapp.web.templating import DeviceApp

LARGEST_UPLOAD = {
    "syncing.read_file": 32 << 30,
    "syncing.take_reply": 25 << 20,
    "heritage.attach": 64 << 20,
    "heritage.import_sheet": 21 << 20,
    "photos.upload": 1 << 30,
    "data.import_file": 16 << 20,
    "data.restore": 64 << 30,
}


@contained
def create_app(store: Store, host: Host) -> Flask:
    app = DeviceApp(__name__, template_folder=TEMPLATES, static_folder=STATIC)
    app.config["TRUSTED_HOSTS"] = ["localhost", "127.0.0.1"]
    configure(app, store, host, cookie="anju", uploads=LARGEST_UPLOAD, language=lambda: store.settings.get("language"))
    app.jinja_env.globals["only_here"] = lambda: backups.only_here(store)
    if host.listens:
        guard_forms(app)
    for views in (
        editor,
        county,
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
        works,
        standing,
        today,
    ):
        app.register_blueprint(views.blueprint)
    app.register_blueprint(on_device(store))
    standing.install(app, store, of_house, "result.result", "standing.confirm")
    catching_up.install(app, store)
    return app
