"""Surveys that deserve a second look. A flag changes no conclusion."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from sqlalchemy import bindparam, delete, func, select

from rules.engine import Text
from sync import Store
from sync.prepared import Prepared
from webapp.office.index.queries import read_parts
from webapp.office.index.tables import CLUES, ROW, ROWS, Row, parts
from webapp.office.models import APART

MOST_OTHERS = 20
FLAGS = {
    "duplicate": (
        Text("疑似重复", "Likely duplicate"),
        Text(
            "另一栋房屋的地址相同，或实测位置相同。",
            "Another house has the same address, or was measured at the same spot.",
        ),
    ),
    "shared_photo": (
        Text("照片重复使用", "Photo in two houses"),
        Text("同一张照片也出现在另一栋房屋的调查中。", "The same photo is in a survey of another house."),
    ),
    "hasty": (
        Text("用时过短", "Done too quickly"),
        Text(
            "按设备的时钟，全部答案在 3 分钟内填完。", "By the device's clock, all answers were given within 3 minutes."
        ),
    ),
    "on_trust": (
        Text("仅凭工程师意见", "On an engineer's word"),
        Text(
            "按本软件的限值、荷载或验算不满足，按工程师给出的才满足。请核对其资格和依据。",
            "Anju's own limits, loads or checks fail what the engineer's pass. Check their qualification and source.",
        ),
    ),
    "differs": (
        Text("与设备结论不同", "Office and device disagree"),
        Text(
            "办公室算出的结论或紧急标记与设备上的不同，调查员看到的可能是另一个结果。",
            "The office's conclusion or urgent flag is not the device's, so the surveyor may have seen another result.",
        ),
    ),
    "removal": (
        Text("待决定是否删除", "Removal to decide"),
        Text(
            "有人要删除这份调查。请审核人决定删除还是保留。",
            "Someone wants this survey removed. A reviewer removes it, or keeps it.",
        ),
    ),
    "date": (
        Text("日期可疑", "Unlikely date"),
        Text(
            "调查中有日期过早，或到达办公室时还没到那一天。设备的时钟可能不准。",
            "A date in the survey is too early, or lay in the future when it arrived. A device's clock may be wrong.",
        ),
    ),
    "unsettled": (
        Text("先后待确认", "May end a warning"),
        Text(
            "另一份调查的结果更差，而没有记录表明这份调查知道它。有人确认之前，房屋按较差的计。",
            "Another survey found worse, and this one is not recorded as knowing of it. The worse counts until someone confirms that.",
        ),
    ),
    "unreadable": (
        Text("无法读取", "Cannot be read"),
        Text(
            "这份调查已损坏，或出自更新的版本，无法读取。房屋可能有危险，请向调查员核实。",
            "The survey is damaged, or comes from a later version. The house may be in danger: ask the surveyor.",
        ),
    ),
}

_OTHER = CLUES.alias("other")
_APART = select(APART).where(APART.c.house_id == CLUES.c.house_id, APART.c.other_id == _OTHER.c.house_id)
_ELSEWHERE = (
    (_OTHER.c.clue == CLUES.c.clue)
    & (_OTHER.c.house_id != CLUES.c.house_id)
    & ~(CLUES.c.clue.startswith("duplicate:") & _APART.correlate(CLUES, _OTHER).exists())
)
_DROP = Prepared(delete(CLUES).where(*(column == bindparam(column.name) for column in CLUES.c)))
_ADD, _NAMES = Prepared(CLUES.insert()), CLUES.c.keys()
_OF_HOUSES, _AMONG = (each.in_(bindparam("part", expanding=True)) for each in (CLUES.c.house_id, CLUES.c.clue))
_HELD = Prepared(select(CLUES).where(_OF_HOUSES))
_SHARED = Prepared(select(CLUES.c.id, CLUES.c.clue).where(_OF_HOUSES, select(_OTHER.c.clue).where(_ELSEWHERE).exists()))
_FIRST, _LAST = func.min(CLUES.c.house_id), func.max(CLUES.c.house_id)
_HOLDERS = (
    Prepared(select(_FIRST.label("house_id")).where(_AMONG).group_by(CLUES.c.clue).having(_FIRST == _LAST)),
    Prepared(
        select(CLUES.c.house_id).where(_AMONG, select(APART).where(APART.c.house_id == CLUES.c.house_id).exists())
    ),
)


@dataclass(frozen=True)
class Flag:
    id: str
    name: Text
    says: Text
    others: tuple[Row, ...]  # of other houses, which may lie in any area


def of_row(store: Store, row_id: str) -> list[Flag]:
    found = []
    for row in store.database.read(select(ROWS.c.flags).where(ROWS.c.id == row_id)):
        for flag in parts(row.flags):
            ids = select(_OTHER.c.id).where(_ELSEWHERE, CLUES.c.id == row_id, CLUES.c.clue.startswith(f"{flag}:"))
            ids = ids.where(CLUES.c.house_id == select(ROWS.c.house_id).where(ROWS.c.id == row_id).scalar_subquery())
            others = store.database.read(select(*ROW).where(ROWS.c.id.in_(ids)).order_by(ROWS.c.seq).limit(MOST_OTHERS))
            found.append(Flag(flag, *FLAGS[flag], tuple(Row(*other) for other in others)))
    return found


def replace_clues(
    store: Store, houses: Iterable[str], row_ids: Collection[str], clues: set[tuple[str, str, str]]
) -> set[str]:
    """Give these rows these clues. Returns the houses whose flags may have changed with that."""
    old = {(row.clue, row.house_id, row.id) for row in read_parts(store, _HELD, houses)}
    old = {each for each in old if each[2] in row_ids}
    changed = {clue for clue, _, _ in old ^ clues}
    touched = _sole_holders(store, changed)
    for statement, rows in ((_DROP, old - clues), (_ADD, clues - old)):
        if rows:
            store.database.write(statement, [dict(zip(_NAMES, row, strict=True)) for row in rows])
    return touched | _sole_holders(store, changed)


def shared(store: Store, houses: Iterable[str]) -> dict[str, set[str]]:
    """For each row of these houses, the flags that its clues raise."""
    found: dict[str, set[str]] = defaultdict(set)
    for row in read_parts(store, _SHARED, houses):
        found[row.id].add(row.clue.partition(":")[0])
    return found


def _sole_holders(store: Store, clues: Collection[str]) -> set[str]:
    """A flag comes or goes only for a house that holds a clue alone, or shares it with one found to be another."""
    return {row.house_id for query in _HOLDERS for row in read_parts(store, query, clues)}
