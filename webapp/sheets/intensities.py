"""Design intensities by place, as defaults for a surveyor to confirm."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import product

from rules.engine import Text
from webapp.sheets import fields
from webapp.sheets.addresses import places_in_title
from webapp.sheets.cleaning import clean, squeeze
from webapp.sheets.header import Column, Layout
from webapp.sheets.problems import Problem, quoted
from webapp.sheets.table import Record, read_table

COLUMNS = (
    Column("province", Text("省", "Province"), "省份 省市 省区市 省级"),
    Column("city", Text("市", "City"), "地级市 地市 市州 州市 城市 prefecture"),
    fields.COUNTY,
    fields.TOWNSHIP,
    Column(
        "intensity",
        Text("抗震设防烈度", "Intensity"),
        "设防烈度 基本烈度 地震烈度 烈度 seismicintensity designintensity",
    ),
    Column(
        "pga",
        Text("设计基本地震加速度", "PGA"),
        "设计基本地震加速度值 地震动峰值加速度 基本地震动峰值加速度 峰值加速度 地震加速度 加速度 pgag acceleration",
    ),
)
_PLACE = ("province", "city", "county", "township")
_BY_PGA = {0.05: "6", 0.1: "7", 0.15: "7(0.15g)", 0.2: "8", 0.3: "8(0.30g)", 0.4: "9"}
_DEGREES = {
    name: degree
    for degree, names in {
        "5": "五 v <6 6度以下 below6",
        "6": "六 vi",
        "7": "七 vii",
        "8": "八 viii",
        "9": "九 ix ≥9",
    }.items()
    for name in (degree, *names.split())
}
_ENDS = "[镇乡道区县市旗场木]"
_BETWEEN = re.compile(
    rf"[、,;/|。]|\n(?!(?:{_ENDS}|街道)(?:\W|$))|(?<=\S{_ENDS})(?: |以及|[和及与])(?!街道)(?=[^\W\d]{{2}})"
)
_THE_REST = re.compile(
    r"全[县区市旗境域部](各?乡镇)?|(其[余他它]|所有|全部|各)(各?乡镇(街道)?|地区)?|all|others?|rest", re.IGNORECASE
)
_VAGUE = re.compile(r"(?<=[镇乡道区县])等.*|^除|以?外$|除外|不含|不包括|[(\[].*?[、,除含].*")
_HALVES = {"7.5": "7(0.15g)", "8.5": "8(0.30g)", "7度半": "7(0.15g)", "8度半": "8(0.30g)"}


@dataclass(frozen=True)
class PlaceIntensity:
    """`intensity` is an option of the fact `site.intensity`. With no township it holds for the county."""

    province: str
    city: str
    county: str
    township: str
    intensity: str
    sheet: str = ""
    row: int = 0


@dataclass
class Intensities:
    """`doubtful` holds the places whose figure was refused, so that none falls back on a lower one."""

    rows: list[PlaceIntensity] = field(default_factory=list)
    doubtful: list[PlaceIntensity] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    headings: dict[str, str] = field(default_factory=dict)

    def look_up(self, county: str, township: str = "", *, province: str = "", city: str = "") -> str | None:
        """The township's figure, else its county's. None if unlisted, or if places of that name disagree."""
        wanted = [squeeze(clean(name)) for name in (province, city, county, township)]
        rows = [
            row
            for row in (*self.rows, *self.doubtful)
            if (not row.county or squeeze(row.county) == wanted[2])
            and _within(row.province, wanted[0])
            and _within(row.city, wanted[1])
        ]
        own = [row for row in rows if row.township and squeeze(row.township) == wanted[3]]
        found = {row.intensity for row in own or [row for row in rows if not row.township]}
        return (found.pop() or None) if len(found) == 1 else None


def _within(listed: str, wanted: str) -> bool:
    name = squeeze(listed)
    return name.startswith(wanted) or wanted.startswith(name)  # 辽宁 is 辽宁省, and a blank is anywhere


def read_intensities(source: bytes | str, *, matched: Mapping[str, str] | None = None) -> Intensities:
    """`matched` gives a field to headings that are not recognised."""
    needs = [("county", "township"), ("intensity", "pga")]
    table = read_table(source, Layout(COLUMNS, needs, needs[0], _PLACE[:3], _county_in_title, matched or {}))
    result = Intensities(notices=table.notices, headings=table.headings)
    places: dict[tuple[str, ...], list[tuple[Record, PlaceIntensity]]] = {}
    several = len({record.titles.values.get("county") for record in table.records}) > 1
    for record in table.records:
        intensity = _intensity(record)
        if several and not record["county"]:  # a sheet or a table for each county
            record.values["county"] = record.titles.values.get("county", "")
        if not record["county"] and (several or "county" in record.columns or not record["township"]):
            record.refuse("county", Text("缺少地名。", "The place is missing."))
            result.errors += record.problems
            continue
        counties, townships = _listed(record, "county"), _listed(record, "township")
        if len(counties) > 1 and any(townships):
            why = Text(
                "有几个县，分不清乡镇属于哪一个。请每县写一行。", "Which county are the townships in? Give each a row."
            )
            record.refuse("county", why)
        result.errors += record.problems
        intensity = "" if record.problems else intensity
        for county, township in product(counties, townships):
            place = (record["province"], record["city"], county, township)
            row = PlaceIntensity(*place, intensity=intensity, sheet=record.sheet, row=record.row)
            places.setdefault(tuple(map(squeeze, place)), []).append((record, row))
    for (first, row), *others in places.values():
        agreed = all(other.intensity == row.intensity for _, other in others)
        if agreed and row.intensity:
            result.rows.append(row)
        else:
            result.doubtful.append(replace(row, intensity=""))
        for record, _ in others:
            if agreed:
                why = Text("与{first}重复。", "Repeats {first}.")
                result.notices.append(record.problem("", why.format(first=first.seen_from(record))))
            else:
                why = Text(
                    "{first}是同一地点，烈度不一致，均未采用。",
                    "The figures for this place, first in {first}, disagree. None is used.",
                )
                result.errors.append(record.problem("intensity", why.format(first=first.seen_from(record))))
    if bare := next((each for each in table.records if _is_bare(each)), None):
        why = Text(
            "未给出加速度，7 度按 0.10g、8 度按 0.20g 计。0.15g 和 0.30g 的地区须写明。",
            "With no acceleration, 7 is read as 0.10g and 8 as 0.20g. Places at 0.15g or 0.30g must say so.",
        )
        result.notices.append(bare.problem("intensity", why))
    return result


def _county_in_title(text: str) -> dict[str, str]:
    county = places_in_title(text).get("county")
    return {"county": county} if county else {}


def _listed(record: Record, column: str) -> list[str]:
    """The places in one cell. "" stands for the whole county, or for all of it that is not listed."""
    text = record.values.get(column, "")
    if _VAGUE.search(text):
        why = Text(
            "“{text}”没有逐个写出地名。请写全，用顿号分开。", "“{text}” does not name each place. List them all."
        )
        record.refuse(column, why.format(text=quoted(text)))
        text = _VAGUE.sub("、", text)
    names = [" ".join(name.split()) for name in _BETWEEN.split(text) if name.strip()]
    return ["" if column == "township" and _THE_REST.fullmatch(name) else name for name in names] or [""]


def _figure(text: str) -> str:
    return squeeze(unicodedata.normalize("NFKC", text)).replace(",", ".")


def _is_bare(record: Record) -> bool:
    return "pga" not in record.columns and _DEGREES.get(_figure(record["intensity"]).rstrip("度")) in ("7", "8")


def _intensity(record: Record) -> str:
    text = _figure(record["intensity"])
    degree, _, inline = _HALVES.get(text, text).rstrip(")").partition("(")
    degree = re.sub(r"(\.0+)?[度°]?$", "", degree)
    if degree and degree not in _DEGREES:
        record.refuse(
            "intensity", Text("烈度须为 6 至 9 度，如 7 或 7(0.15g)。", "Give 6 to 9, such as 7 or 7(0.15g).")
        )
        return ""
    found = set()
    for column, pga in (("intensity", inline), ("pga", _figure(record["pga"]))):
        number = re.fullmatch(r"(?:≥(?=0?\.4))?(\d*\.\d+(?:e-\d+)?|\de-\d+)g?", pga)
        if number and float(number[1]) in _BY_PGA:
            found.add(_BY_PGA[float(number[1])])
        elif pga in ("<0.05", "<0.05g"):
            found.add("5")
        elif pga:
            why = Text("加速度须为以下之一（g）：{values}。", "The acceleration is one of these, in g: {values}.")
            record.refuse(column, why.format(values=", ".join(f"{each:.2f}" for each in _BY_PGA)))
    intensity = min(found, default=_DEGREES.get(degree, ""))
    if not intensity and not record["pga"]:
        record.refuse("intensity", Text("缺少烈度。", "The intensity is missing."))
    elif len(found) > 1 or (degree and intensity[0] != _DEGREES[degree]):
        record.refuse("intensity", Text("烈度与加速度不一致。", "The intensity and the acceleration disagree."))
    elif not found and intensity in ("7", "8") and "pga" in record.columns:
        record.refuse(
            "pga", Text("7 度和 8 度各有两档，请填写加速度。", "7 and 8 each have two steps. Give the acceleration.")
        )
    return intensity
