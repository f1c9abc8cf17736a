"""What a roster says of a household. It is kept beside the householder's name, and erased, sealed and withheld with it.

All of it is one personal detail, `household:<revision>`, in JSON. Where an exchange joins two copies, both details
stay and the later revision counts, so the texts of two imports are never mixed.
"""

from __future__ import annotations

import json
import re
import secrets
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from rules.engine import Text
from sync import Store
from webapp.records.model import house_subject

DETAIL = "household:"
CATEGORIES = {
    "destitute": Text("分散供养特困人员", "Destitute, living at home"),
    "dibao": Text("低保户", "On the minimum living allowance"),
    "monitored": Text("防返贫监测户", "At risk of poverty"),
    "disabled": Text("困难残疾人家庭", "With a disability"),
    "lifted": Text("脱贫户", "Lifted out of poverty"),
    "marginal": Text("低保边缘家庭", "Just above the allowance"),
    "other_hardship": Text("其他困难户", "Other hardship"),
    "ordinary": Text("一般户", "Ordinary"),
}
# A household that is listed under several takes the first.
_WORDS = {
    "destitute": "特困|五保|destitute",
    "dibao": "低保(?!边缘)|最低生活保障(?!边缘)|dibao|minimum living",
    "monitored": "监测|易返贫|易致贫|不稳定|突发严重困难|at risk|monitored",
    "disabled": "残疾|重残|disab",
    "lifted": "脱贫|建档立卡|lifted",
    "marginal": "边缘|低收入|marginal|just above",
    "other_hardship": "困难|贫困|hardship",
}
_DENIED = re.compile(r"(非|不是|不属于|未纳入|已?取消|已?退出|\bno[nt]?\b)[^、,，;；/]*")


@dataclass(frozen=True)
class Particulars:
    """What is None or empty was not given."""

    people: int | None = None
    kind: str = ""  # 农户类型, as the clerk wrote it
    only_home: bool | None = None
    subsidised: bool | None = None  # has had a housing subsidy before
    floor_area: float | None = None  # m²
    columns: Mapping[str, str] = field(default_factory=dict)  # the roster's other cells, by heading

    @property
    def category(self) -> str:
        """The kind's key in CATEGORIES. One that names no hardship is ordinary."""
        said = _DENIED.sub("", self.kind.casefold())
        return self.kind and next((id for id, words in _WORDS.items() if re.search(words, said)), "ordinary")

    def given(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if value not in (None, "", {})}

    def over(self, other: Particulars) -> Particulars:
        """These, with their blanks filled from the other."""
        return _build(other.given() | self.given() | {"columns": {**other.columns, **self.columns}})


def read(store: Store, house_id: str) -> Particulars:
    return of(store.private.get(house_subject(house_id)))


def read_many(store: Store, house_ids: Iterable[str]) -> dict[str, Particulars]:
    """A house of which nothing is known may be left out."""
    held = store.private.get_many(map(house_subject, house_ids))
    return {subject.partition(":")[2]: of(details) for subject, details in held.items()}


def write(store: Store, house_id: str, particulars: Particulars) -> None:
    with store.transaction():
        held = store.private.get(house_subject(house_id))
        if particulars != of(held):
            store.private.set(house_subject(house_id), among(held, particulars))


def among(details: Mapping[str, str], particulars: Particulars) -> dict[str, str]:
    """The personal details, with these particulars in place of any that they hold."""
    number = _latest(details).removeprefix(DETAIL)[:6]
    name = f"{DETAIL}{int(number) + 1 if number.isdecimal() else 1:06}{secrets.token_hex(2)}"
    others = {each: text for each, text in details.items() if not each.startswith(DETAIL)}
    return others | {name: json.dumps(particulars.given(), ensure_ascii=False)}


def _latest(details: Mapping[str, str]) -> str:
    return max((name for name in details if name.startswith(DETAIL)), default="")


def of(details: Mapping[str, str]) -> Particulars:
    try:
        return _build(json.loads(details[name]) if (name := _latest(details)) else None)
    except ValueError:
        return Particulars()


def _build(stored: object) -> Particulars:
    """What a later version wrote in another form reads as not given."""
    if not isinstance(stored, dict):
        return Particulars()
    kinds = {"people": (int,), "kind": (str,), "only_home": (bool,), "subsidised": (bool,), "floor_area": (int, float)}
    known = {name: stored[name] for name, types in kinds.items() if type(stored.get(name)) in types}
    cells = stored["columns"].items() if isinstance(stored.get("columns"), dict) else ()
    return Particulars(**known, columns={heading: text for heading, text in cells if isinstance(text, str)})
