"""Rosters that give a row to each member of a family."""

from __future__ import annotations

import re
from collections import defaultdict
from itertools import groupby

from rules.engine import Text
from webapp.records.model import PERSONAL
from webapp.sheets.addresses import spot
from webapp.sheets.cleaning import squeeze
from webapp.sheets.problems import Problem, row_ranges
from webapp.sheets.table import Record

_HEAD = re.compile(
    r"户主(本人)?|本人(或户主)?|户主\(?[或/]?本人\)?|是|[√✓]|0?[12]户主|head(ofhousehold)?|householder|self|yes|y"
)
_PLACE = ("county", "township", "village", "hamlet", "group")
_NO_HEAD = Text(
    "这一户没有标明户主的行，家庭成员的个人信息未读取。",
    "No row of this household is marked as its head, so its members' details are not read.",
)


def heads_of_families(records: list[Record], notices: list[Problem]) -> list[Record]:
    """One row for each household: its head's. A table with no column of relations is left as it is."""
    kept = []
    for (sheet, _), run in groupby(records, lambda record: (record.sheet, id(record.columns))):
        table = list(run)
        if "relation" not in table[0].columns:
            kept += table
            continue
        _share_numbers(table, notices)
        families: dict[object, list[Record]] = defaultdict(list)
        for record in table:
            families[_house(record)].append(record)
        heads = {id(head) for house, family in families.items() for head in _heads(family, bool(house), notices)}
        kept += [record for record in table if id(record) in heads]
        if members := [record.row for record in table if id(record) not in heads]:
            why = Text(
                "这些行是家庭成员，不是户主，已略过：{rows}。",
                "Passed over as members of a family, not its head: rows {rows}.",
            )
            notices.append(Problem(sheet, members[0], "", why.format(rows=row_ranges(members))))
    return kept


def _is_head(record: Record) -> bool:
    return bool(_HEAD.fullmatch(squeeze(record["relation"])))


def _house(record: Record) -> tuple[str, ...]:
    number = spot(record["door"]) or (record["code"] and f"#{spot(record['code'])}")
    return (*(spot(record[name]) for name in _PLACE), number) if number else ()


def _share_numbers(table: list[Record], notices: list[Problem]) -> None:
    """Where a family's door number stands only in its first row, and its head comes later."""
    numbered = [_house(record) for record in table if _house(record)]
    if len(set(numbered)) < len(numbered):
        return
    first = None
    for record in table:
        if _house(record):
            first = record if record["relation"] and not _is_head(record) else None
        elif first and _is_head(record) and all(record[name] in ("", first[name]) for name in _PLACE):
            record.values |= {name: first.values[name] for name in (*_PLACE, "door", "code") if first[name]}
            why = Text("空白，沿用本户{first}的号码。", "Blank, so the number is taken from the family's {first}.")
            notices.append(record.problem("door", why.format(first=first.seen_from(record))))
            first = None


def _heads(family: list[Record], numbered: bool, notices: list[Problem]) -> list[Record]:
    """A house whose rows are all of members is kept, without their details."""
    marked = [record for record in family if _is_head(record)]
    unmarked = [record for record in family if not record["relation"]]
    if not numbered:
        return marked + unmarked
    if marked or unmarked:
        return marked or unmarked
    first = family[0]
    for column in PERSONAL:
        first.values.pop(column, None)
    first.others = {}
    notices.append(first.problem("relation", _NO_HEAD))
    return [first]
