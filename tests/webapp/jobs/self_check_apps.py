"""The self-check in its two homes."""

from flask import Flask

from webapp.app import create_app
from webapp.host import PHONE, Host
from webapp.jobs.self_check import views
from webapp.jobs.self_check.storing import Area
from webapp.paths import STATIC, TEMPLATES
from webapp.web.setup import configure

AREA = Area(
    "示例县", "示例镇", "示例村", {"site.province": "liaoning", "site.intensity": "8"}, "示例村委会 0000-0000000"
)


def public_app(store, allow=lambda use: True):
    app = Flask(__name__, template_folder=TEMPLATES, static_folder=STATIC)
    configure(app, store, Host(None), cookie="anju", uploads={}, language=lambda: None)
    app.register_blueprint(views.for_public(store, area={"v1": AREA}.get, allow=allow))
    return app


def device_app(store, phone):
    return create_app(store, PHONE if phone else Host(None))
