"""What is damaged at the office, for its administrators."""

from __future__ import annotations

from flask import Blueprint, request, url_for
from flask.typing import ResponseReturnValue

from webapp.data.views import damage as shared
from webapp.office import maintenance
from webapp.office.access import allow, current_user
from webapp.office.accounts.users import ADMINISTRATOR
from webapp.office.context import exchange
from webapp.web.common import see

blueprint = Blueprint("damage", __name__)
blueprint.add_app_template_global(shared.damaged)


@blueprint.get("/damage")
@allow(ADMINISTRATOR, everywhere=True)
def index() -> str:
    return shared.index()


@blueprint.post("/damage/check")
@allow(ADMINISTRATOR, everywhere=True)
def check() -> ResponseReturnValue:
    maintenance.find_damage(exchange())
    return shared.checked()


@blueprint.post("/damage/accept")
@allow(ADMINISTRATOR, everywhere=True)
def accept() -> ResponseReturnValue:
    maintenance.accept_damage(exchange(), request.form.getlist("item"), login=current_user().login)
    return see(url_for(".index"))
