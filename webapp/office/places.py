"""Areas, as people type them and as the office compares them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any, Protocol

from sqlalchemy import ColumnElement, and_, false, or_, true

from rules.engine import Text
from webapp.errors import Refused
from webapp.records.areas import Area, plain_name
from webapp.records.houses import clean_text

EVERYWHERE = (Area(),)
MOST_AREAS = 200
OUTSIDE = Text("这个地点不在您负责的区域内。", "This place is outside your areas.")


class Placed(Protocol):
    """A house, an area or a summary row."""

    @property
    def county(self) -> str: ...
    @property
    def township(self) -> str: ...
    @property
    def village(self) -> str: ...


def area_of(place: Placed) -> Area:
    return Area(place.county, place.township, place.village)


def covers(areas: Iterable[Area], place: Placed) -> bool:
    return any(all(not part or part == its for part, its in zip(area, area_of(place), strict=True)) for area in areas)


def condition(areas: Iterable[Area], columns: Sequence[Any]) -> ColumnElement[bool]:
    """`covers`, in SQL."""
    each = ([column == part for column, part in zip(columns, area, strict=True) if part] for area in areas)
    return or_(false(), *(and_(true(), *parts) for parts in each))


def from_json(listed: Any) -> tuple[Area, ...]:
    return tuple(Area(*each) for each in listed)


def name(area: Placed) -> str:
    return " / ".join(filter(None, area_of(area)))


def as_typed(areas: Iterable[Area]) -> str:
    return "\n".join(name(area) or "*" for area in areas)


def read_areas(typed: str, field: str = "areas") -> tuple[Area, ...]:
    """One area a line, as `county / township / village`, or `*` for everywhere."""
    lines = [line.strip() for line in re.split(r"[\n;；]", typed) if line.strip()]
    if not 0 < len(lines) <= MOST_AREAS:
        why = Text("请填写 1 至 {most} 个区域，每行一个。", "Give 1 to {most} areas, one a line.")
        raise Refused(why.format(most=MOST_AREAS), field)
    if {"*", "＊"}.intersection(lines):
        return EVERYWHERE
    return tuple(dict.fromkeys(read_area(line, field) for line in lines))


def read_area(typed: str, field: str = "area") -> Area:
    line = typed.strip().rstrip("/／ ")
    # Chinese names hold no spaces, so there a space divides too.
    parts = re.split(r"[/／\\>]" if re.search(r"[A-Za-z/／]", line) else r"[\\>\s]+", line)
    if len(parts) > len(Area._fields) or not all(map(plain_name, parts)):
        why = Text(
            "“{typed}”不是区域。请写成“县”“县 / 乡镇”或“县 / 乡镇 / 村”。",
            "“{typed}” is not an area. Write “county”, “county / township” or “county / township / village”.",
        )
        raise Refused(why.format(typed=line[:100]), field)
    return Area(*(clean_text(plain_name(part), field) for part in parts))
