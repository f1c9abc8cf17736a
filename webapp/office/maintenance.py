"""The office's data as a whole: opening it, erasing from it, backing it up and moving it."""

from __future__ import annotations

import secrets
from collections.abc import Collection
from typing import BinaryIO

from sqlalchemy import select

import sync.office
from sync import Store, restore_backup, write_backup
from sync.backup import BackupCounts, Restored
from sync.batches import BATCH
from sync.copying import copy_store
from sync.damage import TABLE, Damaged
from sync.database import chunks
from sync.errors import MissingBlob
from sync.examining import contained, examine_blobs
from sync.office import Office
from sync.tables import LOGS
from webapp import progress
from webapp.data import damage
from webapp.office import audit, migrations, models
from webapp.office.accounts import readmission, users
from webapp.office.devices import held_houses
from webapp.office.devices.policy import OfficePolicy, changed
from webapp.office.imports import roster_marks
from webapp.office.index import ledger, tables, updating
from webapp.office.review import merges
from webapp.records import ahead
from webapp.records.model import house_subject

TABLES = (*sync.office.TABLES, *models.KEPT)
_SETUP = "setup_code"


def migrate(store: Store) -> None:
    updating.migrate(store)


@contained
def open_office(store: Store) -> Office:
    migrate(store)
    return Office(store, OfficePolicy())


def catch_up(office: Office) -> None:
    """Index what may have been written past the office's policy, as by an earlier version's import."""
    store = office.store
    unplaced = sorted(store.database.read(select(LOGS.c.seq, LOGS.c.subject).where(~LOGS.c.placed)))
    for done, batch in enumerate(chunks((row.subject for row in unplaced), BATCH)):  # a house beside its survey
        progress.tell_share(done * BATCH, len(unplaced))
        with updating.preparing(store, batch), store.transaction():
            changed(store, batch)
    office.placer.settle()
    office.reconsider()
    held_houses.catch_up(store)
    office.placer.sweep()


def setup_code(store: Store) -> str:
    """Shown only on the server's console, and only until there is a user: whoever has it becomes the administrator."""
    if users.any_exist(store):
        return ""
    with store.transaction():
        if not store.settings.get(_SETUP):
            store.settings.set(_SETUP, secrets.token_hex(12))
        return str(store.settings.get(_SETUP))


def erase(store: Store, house_id: str, *, login: str) -> None:
    """Here and in a purge, the records that were merged with it go too."""
    with store.transaction():
        for each in merges.records(store, house_id):
            roster_marks.remember(store, each)
            store.private.erase(house_subject(each))
            changed(store, [house_subject(each)])
            audit.note(store, login, "erase", house_subject(each))


def purge(office: Office, house_id: str, *, login: str) -> None:
    for each in reversed(merges.records(office.store, house_id)):
        roster_marks.remember(office.store, each)
        office.purge(house_subject(each))
        audit.note(office.store, login, "purge", house_subject(each))


def find_damage(office: Office, *, read: bool = False) -> list[Damaged]:
    """As on a device. If the index has lost rows, it is made again."""
    store, derived = office.store, tables.SCHEMA.sorted_tables
    passing = [each for each in models.SCHEMA.sorted_tables if each not in TABLES]
    damage.find(office.placer, tables=[*TABLES, *derived, *passing], read=read)
    if lost := store.damage.names(TABLE) & {each.name for each in (*derived, *passing)}:
        with store.transaction(), store.database.connection() as connection:
            migrations.empty_index(connection)
            store.damage.clear(TABLE, lost)
        updating.rebuild(store)
    return store.damage.listed()


def accept_damage(office: Office, wanted: Collection[str] | None = None, *, login: str = "") -> None:
    with office.store.transaction():
        for item in damage.accept(office.placer, wanted):
            audit.note(office.store, login, "damage_accepted", item.subjects[0] if item.subjects else "", item.name)


def back_up(store: Store, out: BinaryIO) -> BackupCounts:
    migrate(store)
    counts = write_backup(store, out, tables=TABLES)
    audit.note(store, "", "backup")
    return counts


@ahead.batch()
def restore(store: Store, source: BinaryIO) -> Restored:
    office = open_office(store)
    contained(lambda _: catch_up(office))(store)
    restored = restore_backup(
        store,
        source,
        tables=TABLES,
        entering=readmission.held_back,
        placer=office.placer,
        progress=progress.tell_share,
    )
    catch_up(office)
    ledger.rebuild(store)
    examine_blobs(office.placer)
    audit.note(store, "", "restore")
    return restored


def move(source: Store, target: Store) -> tuple[str, ...]:
    """Copy a stopped office. Returns the blobs that stay behind because they are damaged."""
    if source.database.path != target.database.path:
        migrate(source)
        migrate(target)
        damaged = copy_store(source, target, tables=[*models.MOVED, *tables.INDEX_TABLES])
        audit.note(target, "", "move")
        return damaged
    lost = []
    for blob in source.blobs.hashes():
        try:
            if not target.blobs.has(blob):
                target.blobs.put(source.blobs.get(blob))
        except MissingBlob:
            lost.append(blob)
    return tuple(lost)
