"""The refusals that only an office gives, and the QR codes of its pages."""

from __future__ import annotations

import segno
from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue
from markupsafe import Markup

from webapp.web.common import _

blueprint = Blueprint("wording", __name__)


@blueprint.app_errorhandler(403)
def forbidden(_error: Exception) -> ResponseReturnValue:
    return render_template("office/error.html", message=_("Your role or your areas do not allow this.")), 403


@blueprint.app_template_filter()
def qr(address: str) -> Markup:
    return Markup(segno.make_qr(address, error="m").svg_inline(omitsize=True, light="#fff"))
