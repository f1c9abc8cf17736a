"""Saying, beside any survey, how its house stands; and confirming that a later survey covers an earlier."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from flask import Blueprint, Flask, flash, request, url_for
from flask.typing import ResponseReturnValue

from rules.engine.risk import CLASSES
from sync import Store
from webapp.records import houses, offers, succession
from webapp.records.decisions import revisits
from webapp.records.loading import load_survey
from webapp.records.model import LONGEST_NOTE
from webapp.records.standing import Standing
from webapp.reports import signing
from webapp.web.common import _, author, see, store

blueprint = Blueprint("standing", __name__)


def install(app: Flask, held: Store, read: Callable[[Store, str], Standing | None], page: str, confirming: str) -> None:
    """What templates/_standing.html needs. The endpoints are those of a survey's page, and of the confirmation."""
    app.jinja_env.globals.update(
        house_standing=partial(read, held),
        survey_page=page,
        confirming=confirming,
        job_offers=offers.OFFERS,
        risk_classes=CLASSES,
        confirmations=succession.confirmations,
        succession_token=partial(revisits.token, held),
        older_rules=partial(signing.older_rules, held),
    )


def confirm_from_form(survey_id: str, by: str) -> str:
    """Returns the reason that was given."""
    why = houses.clean_text(request.form.get("why", ""), "why", LONGEST_NOTE)
    revisits.confirm(store(), survey_id, request.form["earlier"], why=why, shown=request.form["seen"], author=by)
    flash(_("Confirmed. The earlier survey no longer counts for this house."))
    return why


@blueprint.post("/surveys/<survey_id>/covers")
def confirm(survey_id: str) -> ResponseReturnValue:
    confirm_from_form(load_survey(store(), survey_id).id, author())
    return see(url_for("result.result", survey_id=survey_id))
