"""Two records side by side, to be merged or told apart."""

from __future__ import annotations

from typing import Any

from flask import Blueprint, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue

from rules.engine import Text
from webapp.errors import Refused
from webapp.houses import visits
from webapp.office import access
from webapp.office.access import STAFF, allow, audit, current_user
from webapp.office.review import merges, merging
from webapp.office.villages import assignments
from webapp.records.houses import clean_text
from webapp.records.loading import load_house
from webapp.records.model import House, house_subject
from webapp.web.common import _, see, store

blueprint = Blueprint("merging", __name__, url_prefix="/houses/<house_id>")


def _visible(house_ids: list[str]) -> list[House]:
    return [access.house(id) for id in house_ids if current_user().covers(load_house(store(), id))]


@blueprint.app_template_global()
def other_records(house_id: str) -> dict[str, list[House]]:
    into = merges.of(store(), house_id).get("into")
    return {
        "into": _visible([into] if into else []),
        "absorbed": _visible(merges.absorbed(store(), house_id)),
        "apart": _visible(merging.apart_from(store(), house_id)),
    }


def _other() -> House:
    return access.house(clean_text(request.form["other"], "other"))


def _side(house: House) -> tuple[House, list[Any]]:
    rows = assignments.rows_of(store(), house.id)
    surveys = [access.survey(row.survey_id) for row in rows if assignments.opens(row)]
    return house, [each for each in surveys if not each.removed]


@blueprint.get("/compare")
@allow(*STAFF)
def compare(house_id: str) -> str:
    others = _visible([each for each in merging.numbered(store(), request.args.get("other", "")) if each != house_id])
    if len(others) != 1:
        raise Refused(Text("没有找到这个档案编号的另一栋房屋。", "No other house has that record number."), "other")
    apart = others[0].id in merging.apart_from(store(), house_id)
    sides = [_side(access.house(house_id)), _side(others[0])]
    return render_template("office/review/compare.html", sides=sides, apart=apart, awaited=visits.awaited)


@blueprint.post("/merge")
@allow(*STAFF)
def merge(house_id: str) -> ResponseReturnValue:
    """The house in the address is the one that is kept."""
    with store().transaction():
        if merging.merge(store(), house_id, (other := _other()).id, author=current_user().name):
            audit("merge", house_subject(house_id), other.number)
    flash(_("Merged. This page can undo it."))
    return see(url_for("review.house", house_id=house_id))


@blueprint.post("/unmerge")
@allow(*STAFF)
def undo(house_id: str) -> ResponseReturnValue:
    """The house in the address is the one that was merged away."""
    with store().transaction():
        kept = access.house(merges.of(store(), house_id).get("into", house_id))
        if merging.undo(store(), house_id, author=current_user().name):
            audit("unmerge", house_subject(kept.id), access.house(house_id).number)
    flash(_("They are two records again."))
    return see(url_for("review.house", house_id=house_id))


@blueprint.post("/apart")
@allow(*STAFF)
def apart(house_id: str) -> ResponseReturnValue:
    other, are_two = _other(), "undo" not in request.form
    with store().transaction():
        merging.set_apart(store(), house_id, other.id, apart=are_two)
        audit("apart" if are_two else "apart_withdrawn", house_subject(house_id), other.number)
    flash(_("Saved."))
    return see(url_for("review.house", house_id=house_id))
