"""The columns that the programme adds to an export or the API. Only the row that stands for a house carries its money."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from rules.engine import Text
from sync import Store
from webapp.office.index import costs, ledger
from webapp.office.index.tables import Funded, Row
from webapp.office.programme import money
from webapp.office.programme.wording import STAGES, WORKS
from webapp.sheets.writers import Cell

# By the API's keys.
FUNDED = {
    "funding_year": Text("计划年度", "Programme year"),
    "batch": Text("批次", "Batch"),
    "work": Text("改造方式", "Work"),
    "stage": Text("改造进度", "Stage"),
    "subsidy_fen": Text("补助金额（元）", "Subsidy (yuan)"),
    "paid_fen": Text("已拨付（元）", "Paid (yuan)"),
    "listed_on": Text("列入日期", "Listed on"),
    "planned_on": Text("方案确认日期", "Plan confirmed on"),
    "begun_on": Text("开工日期", "Begun on"),
    "finished_on": Text("竣工日期", "Finished on"),
    "accepted_on": Text("验收日期", "Accepted on"),
    "paid_on": Text("最近拨付日期", "Last paid on"),
}
HEADINGS = {"cost_fen": Text("估算费用（元）", "Estimated cost (yuan)"), **FUNDED}


def records(store: Store, rows: Sequence[Row]) -> dict[str, dict[str, Any]]:
    """By each row's id."""
    houses = [row.house_id for row in rows if row.status]
    cost, funded = costs.of_houses(store, houses), ledger.of_houses(store, houses)
    standing = {row.id: row.house_id if row.status else "" for row in rows}
    return {id: {"cost_fen": cost.get(house), **record(funded.get(house))} for id, house in standing.items()}


def record(house: Funded | None) -> dict[str, Any]:
    if house is None:
        return dict.fromkeys(FUNDED)
    dates = (house.listed, house.planned, house.begun, house.finished, house.accepted, house.paid_on)
    values = (house.year, house.number, house.work, house.stage_id, house.fen, house.paid)
    return dict(zip(FUNDED, (*values, *(each or None for each in dates)), strict=True))


def cells(found: Mapping[str, Any], language: str) -> list[Cell]:
    words = {"work": WORKS, "stage": STAGES}
    return [
        money.cell(value) if key.endswith("_fen") else words[key][value][language] if value and key in words else value
        for key, value in found.items()
    ]
