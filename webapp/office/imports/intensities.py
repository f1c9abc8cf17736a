"""Taking a table of intensities in, as the defaults that devices offer their surveyors."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from rules.engine import Text
from rules.facts import site
from sync import Store
from sync.database import chunks
from webapp.errors import Refused
from webapp.office import places
from webapp.records.areas import Area, area_subject, plain_name
from webapp.sheets.cleaning import clean, squeeze
from webapp.sheets.intensities import Intensities, PlaceIntensity
from webapp.sheets.problems import Problem

KEY = "intensity:"
_WIDER = ("province", "city")
NAMESAKES = Text(
    "有几个地方都叫“{name}”，烈度不同，均未采用。请填写省或市后再导入。",
    "Several places are called {name} and their intensities differ, so none is used. Import again with a province or city.",
)


class Setting(NamedTuple):
    area: Area
    intensity: str  # empty for a township whose row was refused, so that it does not take its county's
    before: str | None = None
    province: str = ""  # an option of `site.province`


def words(intensity: str | None) -> Text | None:
    return site.intensity.options.get(intensity or "")


def stored(store: Store, county: str) -> list[Setting]:
    state = store.readable_state(area_subject(county))
    keys = sorted(key for key in state.keys() if key.startswith(KEY))  # noqa: SIM118
    return [Setting(Area(county, key.removeprefix(KEY)), str(each)) for key in keys for each in state.values(key)]


def preview(store: Store, table: Intensities, areas: Sequence[Area], only: PlaceIntensity) -> list[Setting]:
    """What the table would set within these areas. `only` narrows it, and names the county of rows that name none."""
    only = PlaceIntensity(clean(only.province), clean(only.city), clean(only.county), "", "")
    by_county: dict[str, Intensities] = defaultdict(Intensities)
    for row in (*table.rows, *table.doubtful):
        if not row.county and not only.county:
            raise Refused(Text("表中没有县名，请在此填写。", "The table names no county. Give it here."), "county")
        county, township = plain_name(row.county or only.county), plain_name(row.township)
        row = replace(row, county=county, township=township, province=row.province or only.province)
        wider = all(
            squeeze(getattr(row, n)).startswith(squeeze(getattr(only, n))) or not getattr(row, n) for n in _WIDER
        )
        if wider and squeeze(only.county) in ("", squeeze(row.county)):
            by_county[row.county].rows.append(row)
    settings = []
    for county, part in by_county.items():
        listed = {row.township: row for row in part.rows if places.covers(areas, Area(county, row.township))}
        before = {each.area: each.intensity for each in stored(store, county)} if listed else {}
        provinces = {_province(row.province) for row in part.rows}
        province = provinces.pop() if len(provinces) == 1 and places.covers(areas, Area(county)) else ""
        for township, row in listed.items():
            area, intensity = Area(county, township), part.look_up(county, township) or ""
            if not intensity and row.intensity:
                table.errors.append(Problem(row.sheet, row.row, "", NAMESAKES.format(name=township or county)))
            if intensity or (township and area not in before):
                settings.append(Setting(area, intensity, before.get(area), province))
    return settings


def write(store: Store, settings: Sequence[Setting], *, author: str) -> None:
    by_county: dict[str, dict[str, str]] = defaultdict(dict)
    for area, intensity, _, province in settings:
        by_county[area.county] |= {KEY + area.township: intensity} | ({"province": province} if province else {})
    for batch in chunks(by_county.items(), 200):
        with store.transaction():
            for county, values in batch:
                state = store.state(area_subject(county))
                if news := {key: value for key, value in values.items() if state.values(key) != (value,)}:
                    store.record(area_subject(county), news, author=author, action="import")


def _province(name: str) -> str:
    return name and ("liaoning" if squeeze(name).startswith(("辽宁", "遼寧", "liaoning")) else "other")
