"""The task that plans each failing house once, outside any transaction, and stores what the work would cost."""

from __future__ import annotations

import json
import logging
import time
from fractions import Fraction
from itertools import pairwise
from typing import Any

from sqlalchemy import update

from rules.planning import cost, total_cost
from sync import Store, StoreError
from sync.errors import DamagedHistory
from webapp.jobs.appraisal import planning
from webapp.office.index import costs, ledger
from webapp.office.index.tables import COSTS, MATERIAL_PARTS
from webapp.office.programme.wording import NEW_HOUSE
from webapp.records.loading import load_survey
from webapp.records.model import Survey

HOUSES_A_STEP, SECONDS_A_STEP = 50, 1.0
_SHARES = [*pairwise(["", *"2468ace", ""])]  # ranges of ids
_LOGGER = logging.getLogger(__name__)


def due_shares(store: Store) -> list[tuple[str, str]]:
    """Those that have houses to plan. Ids are random, so the shares are alike, and a worker can take each."""
    costs.notice_prices(store)
    return [share for share in _SHARES if costs.due(store, 1, *share)]


def cost_some(store: Store, *share: str) -> bool:
    """Returns whether there is more to do. A cost whose survey or prices changed meanwhile stays due."""
    costs.notice_prices(store)
    waiting, deadline, found = costs.due(store, HOUSES_A_STEP, *share), time.monotonic() + SECONDS_A_STEP, []
    prices = {county: costs.prices_of(store, county) for county in {row.county for row in waiting}}
    for row in waiting:
        found.append((row, _of_row(store, row)))
        if time.monotonic() > deadline:
            break
    with store.database.in_order():
        steady = {county for county, before in prices.items() if before == costs.prices_of(store, county)}
        ledger.new_revision(store)
        for row, values in found:
            same = update(COSTS).where(COSTS.c.house_id == row.house_id, COSTS.c.basis == row.basis)
            store.database.write(same.values(due=row.county not in steady, **values))
    return bool(costs.due(store, 1, *share))


def _of_row(store: Store, row: Any) -> dict[str, Any]:
    try:
        return estimate(store, load_survey(store, row.survey_id), row.risk)
    except Exception as error:
        if isinstance(error, StoreError) and not isinstance(error, DamagedHistory):
            raise
        _LOGGER.exception("Survey %s cannot be planned", row.survey_id)
        return costs.UNKNOWN


def estimate(store: Store, survey: Survey, risk: int) -> dict[str, Any]:
    """The columns of COSTS. A plan that an engineer has confirmed takes the place of both packages.

    `risk` is the house's. Where another survey puts it above this one's, nothing shows that this plan would lower it.
    """
    planned = planning.planned(survey, planning.prices(store, survey.house.county))
    life, standard, rebuild = planned.packages
    found, needs = {"rebuild_cost": _fen(rebuild.cost)}, {}
    for package in (life, standard):
        forecast = planned.chosen if planned.confirmation else package.forecast
        if forecast and forecast.works:
            found[f"{package.id}_cost"] = _fen(total_cost(forecast.works, planned.prices)) or None
            found[f"{package.id}_risk"] = forecast.risk if risk <= survey.assessment.risk.level else None
            needs[package.id] = {each.material.id: _parts(each.net) for each in forecast.materials}
    measures: dict[str, list[Any]] = {}
    for work in (each for each in planned.chosen.works if each.measure.builds):
        place = _parts(work.quantities[0].amount), _fen(cost(work, planned.prices))
        measures.setdefault(work.measure.id, []).append(place)
    outlook = planned.chosen.outlook
    return {
        **costs.UNKNOWN,
        **found,
        "cost": found.get("rebuild_cost" if outlook in NEW_HOUSE else "standard_cost"),
        "confirmed": planned.confirmation is not None,
        "outlook": outlook,
        "materials": json.dumps(needs),
        "measures": json.dumps(measures),
    }


def _fen(yuan: Fraction | None) -> int | None:
    return None if yuan is None else round(yuan * 100)


def _parts(amount: Fraction | None) -> int | None:
    return None if amount is None else round(amount * MATERIAL_PARTS)
