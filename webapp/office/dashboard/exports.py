"""A filtered list as a file, a page of rows at a time. Nothing is kept once it has been sent."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any

from rules.engine import Text
from sync import Store
from webapp.office.dashboard import exposure, filters, wording
from webapp.office.dashboard.filters import Filter
from webapp.office.households.columns import Columns
from webapp.office.index.tables import Row, parts
from webapp.office.programme import columns as programme
from webapp.records.model import House, Position
from webapp.sheets import writers
from webapp.sheets.writers import Cell

# Each form's file name and media type.
FORMS = {
    "xlsx": ("anju.xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "csv": ("anju.csv", "text/csv"),
    "geojson": ("anju.geojson", "application/geo+json"),
    "gem": ("anju-exposure.csv", "text/csv"),
    "openquake": ("anju-exposure.zip", "application/zip"),
}
EXPOSURE = {"gem": exposure.table, "openquake": exposure.model}
_PERSONAL = (Text("户主", "Householder"), Text("联系电话", "Phone"), Text("身份证号", "ID number"))


def number(row: Row) -> str:
    return House(row.house_id).number


def summary(form: str, chosen: Filter, *, personal: bool) -> str:
    """For the audit trail."""
    return f"{form} personal={'yes' if personal else 'no'} {chosen.summary}".strip()


def records(store: Store, rows: list[Row], extra: Columns, *, personal: bool) -> list[dict[str, Any]]:
    """In codes, for programs: docs/api.md lists the keys."""
    details = filters.personal_details(store, rows) if personal else {}
    funding, more = programme.records(store, rows), extra.records(rows)
    return [_record(row, details.get(row.house_id, {})) | funding[row.id] | more[row.id] for row in rows]


def _record(row: Row, details: Mapping[str, str]) -> dict[str, Any]:
    names = "county township village address built standard job kind taxonomy date surveyor assigned outcome so_far"
    return {
        "house_id": row.house_id,
        "survey_id": row.survey_id or None,
        "number": number(row),
        **{name: getattr(row, name) or None for name in f"{names} status urgent review rules".split()},
        "urgent_survey_id": row.urgent_id or None,
        "signed": row.signed,
        "disputed": row.disputed,
        "defects": parts(row.defects),
        "flags": parts(row.flags),
        "latitude": row.latitude,
        "longitude": row.longitude,
        "recorded_datum": row.datum or None,
        "accuracy_m": row.accuracy_m,
        **details,
        "risk": row.risk,
        "intensity": row.intensity or None,
        "main_problem": next(iter(parts(row.problem)), None),
    }


def chunks(store: Store, chosen: Filter, form: str, language: str, *, personal: bool) -> Iterator[bytes]:
    """New columns go after the old, the householder's among them, so that no program's count of columns shifts."""
    if form in EXPOSURE:
        return EXPOSURE[form](store, chosen)
    extra = Columns(store, chosen.places, personal=personal)
    if form == "geojson":
        paired = (
            zip(page, records(store, page, extra, personal=personal), strict=True) for page in chosen.pages(store)
        )
        return writers.geojson_chunks((_position(row), _properties(each)) for page in paired for row, each in page)
    first, later = _columns(language), _later_columns(language)
    named = (*first, *(_PERSONAL if personal else ()), *later, *programme.HEADINGS.values())

    def cells() -> Iterator[list[Cell]]:
        for page in chosen.pages(store):
            details = filters.personal_details(store, page) if personal else {}
            funding, more = programme.records(store, page), extra.cells(page, language)
            for row in page:
                yield [
                    *(read(row) for read in first.values()),
                    *details.get(row.house_id, {}).values(),
                    *(read(row) for read in later.values()),
                    *programme.cells(funding[row.id], language),
                    *more[row.id],
                ]

    header = [heading[language] for heading in named] + extra.headings(language)
    return writers.xlsx_chunks(header, cells()) if form == "xlsx" else writers.csv_chunks(header, cells())


def _position(row: Row) -> Position | None:
    located = row.latitude is not None and row.longitude is not None
    return Position(row.latitude or 0, row.longitude or 0, row.accuracy_m) if located else None


def _properties(record: dict[str, Any]) -> dict[str, Cell]:
    del record["latitude"], record["longitude"]
    return record | {name: "; ".join(record[name]) for name in ("defects", "flags")}


def _columns(language: str) -> dict[Text, Callable[[Row], Cell]]:
    @cache
    def say(name: str, code: str, job: str = "") -> str:
        return wording.value(name, code, job)[language] if code else ""

    def heading(name: str) -> Text:
        return wording.FILTERS[name][0]

    yes = wording.YES[language]
    return {
        Text("档案编号", "Record number"): number,
        heading("county"): lambda row: row.county,
        heading("township"): lambda row: row.township,
        heading("village"): lambda row: row.village,
        Text("地址", "Address"): lambda row: row.address,
        heading("urgent"): lambda row: say("urgent", row.urgent),
        heading("status"): lambda row: say("status", row.status),
        heading("job"): lambda row: say("job", row.job),
        heading("outcome"): lambda row: say("outcome", row.outcome, row.job),
        Text("目前已发现", "Found so far"): lambda row: row.so_far and wording.so_far(row)[language],
        Text("不符合的条文", "Clauses not met"): lambda row: "; ".join(
            dict.fromkeys(map(wording.clause, parts(row.defects)))
        ),
        heading("kind"): lambda row: say("kind", row.kind),
        Text("建造年代", "Built"): lambda row: row.built,
        Text("调查日期", "Date"): lambda row: row.date,
        heading("surveyor"): lambda row: row.surveyor,
        heading("assigned"): lambda row: row.assigned,
        heading("review"): lambda row: say("review", row.review),
        Text("已签署", "Signed"): lambda row: yes if row.signed else "",
        heading("disputed"): lambda row: yes if row.disputed else "",
        heading("flag"): lambda row: "; ".join(say("flag", each) for each in parts(row.flags)),
        Text("纬度（WGS84）", "Latitude (WGS84)"): lambda row: row.latitude,
        Text("经度（WGS84）", "Longitude (WGS84)"): lambda row: row.longitude,
        Text("GEM 分类", "GEM taxonomy"): lambda row: row.taxonomy,
        Text("调查编号", "Survey id"): lambda row: row.survey_id,
    }


def _later_columns(language: str) -> dict[Text, Callable[[Row], Cell]]:
    return {
        wording.FILTERS["risk"][0]: lambda row: row.risk,
        Text("设防烈度", "Design intensity"): lambda row: wording.intensity(row.intensity)[language],
        Text("主要问题", "Main problem"): lambda row: wording.problem(row.problem)[language],
    }
