"""The roster's columns that describe a household, and those that are only kept. None of them refuses a row's house."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from rules.engine import Text
from webapp.records.households.particulars import Particulars
from webapp.sheets.cleaning import clean, squeeze
from webapp.sheets.grid import STRUCK, column_letters
from webapp.sheets.header import LONGEST_VALUE, UNUSED, Column, Layout
from webapp.sheets.problems import Problem, quoted
from webapp.sheets.table import NOTHING, Record, fault_in

KEPT = "keep"  # the field of a column that is kept as it stands
LONGEST_KEPT = 20_000  # characters, in all of a row's kept cells
COLUMNS = (
    Column(
        "people",
        Text("家庭人口", "People"),
        "家庭人口数 家庭人数 常住人口 常住人口数 居住人数 人口 人口数 人数 户内人数 householdsize familysize occupants",
    ),
    Column(
        "kind",
        Text("农户类型", "Household type"),
        "农户类别 户类型 户类别 家庭类型 家庭类别 对象类型 对象类别 保障对象类型 贫困类型 困难类型 户属性 农户属性",
    ),
    Column("only_home", Text("唯一住房", "Only home"), "是否唯一住房 是否为唯一住房 是否唯一"),
    Column(
        "subsidised",
        Text("曾享受补助", "Earlier subsidy"),
        "是否曾享受补助 是否享受过补助 是否享受过危房改造 是否享受过危房改造补助 是否享受危改政策 是否享受过危改 已享受补助",
    ),
    Column("floor_area", Text("建筑面积", "Floor area"), "房屋面积 住房面积 房屋建筑面积 住房建筑面积"),
    Column(
        "built",
        Text("建造年份", "Year built"),
        "建造年代 建成年份 建成年代 建房年份 建房时间 建造时间 建设年代 建筑年代 建成时间 built",
    ),
)
_NUMERALS = {name: str(number) for number, name in enumerate("一二三四五六七八九十", 1)} | {"两": "2"}
_UNUSABLE = Text("{what}：“{text}”无法识别，留空。", "{what}: “{text}” cannot be read, so it is left blank.")


def _people(text: str) -> int | None:
    number = re.sub(r"(\.0+)?(口?人|口)?$", "", squeeze(text))
    number = _NUMERALS.get(number, number)
    return int(number) if re.fullmatch("[0-9]{1,2}", number) else None


def _yes(text: str) -> bool | None:
    if re.fullmatch(r"是|有|[√✓]|唯一|已享受|享受过?|y(es)?|true|1|(19|20)\d\d年?", squeeze(text)):
        return True
    return False if re.fullmatch("否|不是|无|没有|[×x✗]|[非不]唯一|未享受|no?|false|0", squeeze(text)) else None


def _ungrouped(text: str) -> str:
    return re.sub(r"^([0-9]{1,2}),([0-9]{3})(?![0-9])", r"\1\2", squeeze(text))


def _area(text: str) -> float | None:
    number = re.sub(r"^([0-9]+),([0-9]{1,2})(?![0-9])", r"\1.\2", _ungrouped(text))
    found = re.fullmatch(r"([0-9]{1,5}(\.[0-9]+)?(e\+0[0-4])?)(㎡|m2|m²|平方米|平米|平方?)?", number)
    return (round(float(found[1]), 2) or None) if found else None


def _year(text: str) -> str | None:
    found = re.match(r"((?:1[6-9]|20)[0-9]{2})(?![0-9]|年代|s)", _ungrouped(text) if len(text) < 9 else text)
    return found[1] if found else None if re.fullmatch(r"[0-9., ]+", text) else text


_READERS: dict[str, Callable[[str], Any]] = {
    "people": _people,
    "kind": str,
    "only_home": _yes,
    "subsidised": _yes,
    "floor_area": _area,
    "built": _year,
}


class OtherColumns:
    """The columns that do not say which house a row is about."""

    def __init__(self, matched: Mapping[str, str], *, keep: bool) -> None:
        self._layout, self._keep = Layout(COLUMNS, (), matched=matched), keep
        self.field = cache(self._field)

    def _field(self, heading: str) -> str:
        """One of COLUMNS, KEPT, or "" for a column that is not read."""
        heading = re.sub(r" \([A-Z]{1,2}\)$", "", clean(heading))
        match = self._layout.match(heading) or self._layout.match(heading.rpartition(" ")[2])
        if match and match.field == UNUSED:
            return ""
        if match and match.field == "floor_area" and re.search("亩|ft|feet", heading):
            match = None
        return match.field if match and match.field in (*_READERS, KEPT) else KEPT * self._keep

    def read(self, record: Record, notices: list[Problem], *, code: str) -> tuple[Particulars, str]:
        """The row's particulars, and the year built. Its code, which nothing else stores, is kept with the rest."""
        found: dict[str, Any] = {}
        kept = {record.headings["code"]: code} if code and self._keep else {}
        for heading, (at, cell) in record.others.items():
            field, text = self.field(heading), clean(cell.text).replace("\n", " ")
            if not text or cell.note == STRUCK:
                continue
            if field in _READERS and field not in found:
                value = None if cell.fault or fault_in(text) else _READERS[field](text)
                if NOTHING.fullmatch(text) and value is not False:
                    continue
                if value is not None:
                    found[field] = value
                    continue
                label = next(each.label for each in COLUMNS if each.id == field)
                why = _UNUSABLE.format(what=label, text=quoted(text[:LONGEST_VALUE]))
                notices.append(Problem(record.sheet, record.row, column_letters(at), why))
            if (field == KEPT or self._keep) and cell.fault:
                notices.append(Problem(record.sheet, record.row, column_letters(at), cell.fault))
            elif field == KEPT or self._keep:
                kept[heading] = cell.text.encode(errors="replace").decode()
        if sum(map(len, kept.values())) > LONGEST_KEPT:
            why = Text(
                "要保留的各列合计最多 {most} 个字。", "The kept columns of a row hold at most {most} characters."
            )
            record.refuse("", why.format(most=LONGEST_KEPT))
        built = found.pop("built", "")
        return Particulars(**found, columns=kept), built
