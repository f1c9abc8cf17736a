"""Finding what is damaged, naming it as its surveyor knows it, and going on without it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress

from sqlalchemy import Table, select

from rules.catalogue import STANDARDS
from rules.engine import Text
from sync import Store, StoreError
from sync.damage import BLOB, TABLE, Damaged
from sync.errors import DamagedBlob, DamagedHistory, MissingBlob
from sync.examining import examine, examine_blobs
from sync.log import DETAILS, HISTORY
from sync.scopes import DONE, NOWHERE, TO_SEND, Placer
from sync.tables import CARRIED, HELD, LINKS, LOGS, SUMMARIES
from webapp.device_sync import policy
from webapp.records import standing
from webapp.records.loading import load_house
from webapp.records.model import House, house_subject, survey_subject

_WORDS = {
    "survey": Text("{house}：调查记录已损坏，暂时打不开。", "{house}: the survey is damaged, and cannot be opened."),
    "house": Text(
        "{house}：房屋信息已损坏，其调查暂时打不开。",
        "{house}: the house's record is damaged, so its surveys cannot be opened.",
    ),
    HISTORY: Text("记录 {name} 已损坏。", "The record {name} is damaged."),
    DETAILS: Text("{house}：户主信息已损坏。", "{house}: the householder's details are damaged."),
    BLOB: Text("{house}：照片或文件 {name} 丢失或已损坏。", "{house}: the photo or file {name} is missing or damaged."),
    TABLE: Text("数据库的 {name} 表有内容丢失。", "Part of the database's table {name} is lost."),
}
EMPTIED = Text(
    "数据库是空的，原有的记录不见了。请恢复备份。", "The database is empty: its records are gone. Restore a backup."
)


def find(placer: Placer, *, tables: Sequence[Table] = (), read: bool = False) -> list[Damaged]:
    """Go through the whole store, and with `read` through every photo's bytes. Returns all that is damaged."""
    examine(placer.store, tables=tables)
    examine_blobs(placer, read=read)
    found = placer.store.damage.listed()
    placer.announce([*(each.name for each in found if each.kind == HISTORY), *_without_summary(placer.store)])
    return found


def met(placer: Placer, error: StoreError) -> None:
    """Deal with the damage that a page has run into. Raises StoreError if the database is beyond repair."""
    store = placer.store
    if isinstance(error, MissingBlob):
        blob = str(error.details["hash"])
        was_here = select(LINKS.c.hash).where(LINKS.c.hash == blob, LINKS.c.state.in_([TO_SEND, DONE]))
        if isinstance(error, DamagedBlob) or store.database.read(was_here):
            store.damage.note(BLOB, [blob])
    elif store.database.suspect:
        find(placer)
    else:
        placer.settle()


def _without_summary(store: Store) -> list[str]:
    """The surveys whose row in the list is lost, or cannot be read."""
    listed = set()
    for row in store.database.scan(*SUMMARIES.c["survey_id", "standard", "brief"]):
        with suppress(ValueError, TypeError):
            if row.standard in STANDARDS and standing.stored(row.survey_id, row.brief, urgent=False):
                listed.add(survey_subject(row.survey_id))
    return [subject for subject in store.subjects("survey:") if subject not in listed]


def is_found(store: Store) -> bool:
    return bool(store.damage.listed()) or is_emptied(store)


def is_emptied(store: Store) -> bool:
    """Photos are here, and no record at all."""
    has_rows = any(store.database.read(select(table.c.seq).limit(1)) for table in (LOGS, HELD, CARRIED))
    return not has_rows and any(store.blobs.hashes())


def accept(placer: Placer, wanted: Collection[str] | None = None, *, author: str = "") -> list[Damaged]:
    """Go on without the items that have these keys, or without all. A history takes the copy that has come."""
    store = placer.store
    with store.transaction():
        items = [each for each in store.damage.listed() if wanted is None or key(each) in wanted]
        subjects = [each.name for each in items if each.kind == HISTORY]
        dropped = store.log.rows(each.name for each in items if each.kind == HISTORY and not each.has_copy)
        staying = [name for name, row in dropped.items() if row.scope == NOWHERE]
        for item in items:
            store.damage.accept(item)
        for kind, _, id in (subject.partition(":") for subject in subjects):
            if kind == "survey" and not store.log.rows([survey_subject(id)]):
                store.summaries.remove(id)
            elif kind == "house" and house_subject(id) in staying and not placer.at_office:
                policy.set_stays(store, id, True, author=author)
        placer.announce(subjects)
    return items


def key(item: Damaged) -> str:
    """For a form. One from an older page does not accept a copy that has come since."""
    return f"{item.kind} {item.name} {item.has_copy:d}"


def describe(store: Store | None, item: Damaged, *, brief: bool = False) -> Text:
    """One sentence. Without a store, houses are named by their ids. `brief` shortens a file's name."""
    kind = item.name.partition(":")[0] if item.kind == HISTORY else item.kind
    house = _house(store, item.subjects) if store else ""
    unnamed = Text("房屋不详", "Unknown house") if item.kind == BLOB else item.name
    name = item.name[:8] if brief and item.kind == BLOB else item.name
    return _WORDS.get(kind, _WORDS[HISTORY]).format(house=house or unnamed, name=name)


def _house(store: Store, subjects: Sequence[str]) -> str:
    for kind, _, id in (subject.partition(":") for subject in subjects):
        rows = store.summaries.of_house(id) if kind == "house" else filter(None, [store.summaries.get(id)])
        for row in rows:
            return f"{row.title} ({House(row.house_id).number})".strip()
        if kind == "house":
            try:
                return f"{load_house(store, id).title} ({House(id).number})".strip()
            except DamagedHistory:
                return House(id).number
    return ""
