"""Keeping the index in step with the log."""

from __future__ import annotations

import logging
import time
from collections import defaultdict
from collections.abc import Collection, Iterable
from contextlib import AbstractContextManager
from typing import Any

from sqlalchemy import bindparam, delete, func, select

from rules.catalogue import VERSION
from sync import Store, StoreError
from sync.database import chunks
from sync.errors import DamagedHistory
from sync.prepared import Prepared
from sync.tables import LOGS
from webapp.office import migrations
from webapp.office.index import costs, counting, deriving, flagging, households, ledger, ranking
from webapp.office.index.queries import rows_where
from webapp.office.index.tables import ROWS, SEPARATOR, TAGS, Row, parts
from webapp.office.passes import Numbered, Pass
from webapp.records import ahead, county_decisions, set_aside, standing, summaries
from webapp.records.decisions import removals, reviews
from webapp.records.loading import load_house, load_survey
from webapp.records.model import MERGED, NotFound, Survey, house_subject, survey_subject

SUBJECTS_A_STEP, START_SECONDS = 50, 5.0
_REBUILT_TO = "index_rebuilt_to"  # a position in the log, while the index is being rebuilt
_REBUILT_UNDER = "index_rebuilt_under"  # the version of the rules when that began
_LOGGER = logging.getLogger(__name__)
_DROP_ROW = Prepared(delete(ROWS).where(ROWS.c.turn == bindparam("which")))
_DROP_TAG = Prepared(delete(TAGS).where(TAGS.c.tag == bindparam("tag"), TAGS.c.turn == bindparam("turn")))
_ADD_ROW, _ADD_TAG = Prepared(ROWS.insert(), Row._fields), Prepared(TAGS.insert())
_LAST = Prepared(select(func.max(ROWS.c.seq).label("seq")))


def refresh(store: Store, subjects: Iterable[str]) -> set[str]:
    """Derive anew the rows that these subjects touch. Returns the houses."""
    named: dict[str, dict[str, None]] = defaultdict(dict)
    for subject in subjects:
        kind, _, id = subject.partition(":")
        named[kind][id] = None
    with store.transaction(), ahead.batch():
        of_houses = [row.survey_id for row in rows_where(store, ROWS.c.house_id, named["house"]) if row.survey_id]
        survey_ids = [*dict.fromkeys([*named["survey"], *of_houses])]
        houses = named["house"] | dict.fromkeys(row.house_id for row in rows_where(store, ROWS.c.id, survey_ids))
        derived = _derive(store, survey_ids)
        houses |= dict.fromkeys(row.house_id for row, _ in derived)
        before = rows_where(store, ROWS.c.house_id, houses)
        redone = {*survey_ids, *map(house_subject, houses)}
        outdated = [
            row.id
            for row in before
            if row.id not in redone and (ranking.is_outdated(row) or ranking.brief(row).follows in redone)
        ]
        derived += _derive(store, outdated)  # a house under one set of rules
        redone.update(outdated)
        fresh = [row for row, _ in derived]
        clues = {(clue, row.house_id, row.id) for row, found in derived for clue in found}
        by_house = _by_house([*(row for row in before if row.id not in redone), *fresh])
        for house_id in houses:
            try:
                bare = _bare_row(store, house_id, by_house[house_id])
            except DamagedHistory:
                bare = next((row for row in before if row.id == house_subject(house_id)), None)
            if bare:
                by_house[house_id].append(bare)
                clues |= {(clue, house_id, bare.id) for clue in deriving.clues(bare, None)}
        peers = flagging.replace_clues(store, houses, redone, clues) - houses.keys()
        around = rows_where(store, ROWS.c.house_id, peers)
        shared = flagging.shared(store, [*houses, *peers])
        numbered = _numbered(store, before, [row for house_id in houses for row in by_house[house_id]])
        earlier = _by_house(before)
        after = [
            row
            for house_id, rows in _by_house(numbered).items()
            for row in ranking.note_change(earlier[house_id], ranking.settle(rows))
        ]
        _write(store, [*before, *around], [_flagged(row, shared[row.id]) for row in (*after, *around)])
        households.refresh(store, houses)
        costs.refresh(store, houses, after)
        ledger.refresh(store, houses, by_field=not rebuilding(store))
    return set(houses)


def refresh_households(store: Store, subjects: Iterable[str]) -> None:
    """All that the index takes from personal details which nobody disputes or has erased."""
    households.refresh(store, [each.removeprefix("house:") for each in subjects if each.startswith("house:")])
    ledger.new_revision(store)


def preparing(store: Store, subjects: Iterable[str]) -> AbstractContextManager[None]:
    """Do the slow part of `refresh` now, for a transaction in the block."""
    return summaries.preparing(store, subjects, _row_and_clues)


@ahead.once
def _row_and_clues(survey: Survey) -> tuple[Row, set[str]]:
    row = deriving.survey_row(survey)
    return row, deriving.clues(row, survey)


def begin_rebuild(store: Store) -> None:
    Pass(store, _REBUILT_TO).begin()


def rebuild(store: Store) -> None:
    """Bring every row up to date. If this is cut short, the office goes on with it when it next starts."""
    begin_rebuild(store)
    while rebuild_some(store):
        pass


def catch_up(store: Store) -> None:
    """Rebuild an index that is empty, or was made under other rules.

    Does what a few seconds allow, and leaves the rest to `rebuild_some`.
    """
    any_row = select(ROWS.c.turn).limit(1)
    outdated = any_row.where((ROWS.c.brief == "") | ((ROWS.c.survey_id != "") & (ROWS.c.rules != VERSION)))
    if not store.database.read(any_row) or store.database.read(outdated):
        with store.transaction():
            if store.settings.get(_REBUILT_UNDER) != VERSION or not rebuilding(store):
                begin_rebuild(store)
                store.settings.set(_REBUILT_UNDER, VERSION)
    rebuild_awhile(store, START_SECONDS)


def rebuild_awhile(store: Store, seconds: float) -> bool:
    """Returns whether there is more to do."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline and rebuild_some(store):
        pass
    return rebuilding(store)


def follow_decisions(store: Store, subjects: Iterable[str]) -> None:
    """Have every house assessed again, if a standing decision has come or gone among these subjects."""
    if county_decisions.newly_changed(store, subjects):
        begin_rebuild(store)


def rebuilding(store: Store) -> bool:
    return Pass(store, _REBUILT_TO).is_on


def rebuild_some(store: Store) -> bool:
    """One short step, which any number of workers may take at once. Returns whether there is more to do."""

    def after(position: int) -> Numbered:
        query = select(LOGS.c.seq, LOGS.c.subject).where(LOGS.c.seq > position).order_by(LOGS.c.seq)
        return [(row.seq, row.subject) for row in store.database.read(query.limit(SUBJECTS_A_STEP))]

    def needed(subjects: list[str]) -> list[str]:
        known = rows_where(store, ROWS.c.house_id, (each.partition(":")[2] for each in subjects))
        surveyed = {house_subject(row.house_id) for row in known if row.survey_id}  # done with their surveys
        return [each for each in subjects if each not in surveyed]

    return Pass(store, _REBUILT_TO).step(
        SUBJECTS_A_STEP,
        after,
        lambda subjects: preparing(store, needed(subjects)),
        lambda subjects, _: refresh_each(store, needed(subjects)),
    )


def refresh_each(store: Store, subjects: list[str]) -> int:
    """Returns how many could not be read."""
    try:
        refresh(store, subjects)
    except Exception as error:
        if isinstance(error, StoreError) and error.code not in ("bad_value", "bad_change"):
            raise
        if len(subjects) > 1:
            return sum(refresh_each(store, [subject]) for subject in subjects)
        _LOGGER.exception("The index cannot take in %s", subjects)
        return 1
    return 0


def _derive(store: Store, survey_ids: list[str]) -> list[tuple[Row, set[str]]]:
    derived = []
    for part in chunks(survey_ids, summaries.MOST_HELD):
        with ahead.batch():
            read = summaries.summarise_many(store, part)
            derived += [each for id in part for each in _derive_one(store, id, read.get(id))]
    return derived


def _derive_one(store: Store, survey_id: str, survey: Survey | None) -> list[tuple[Row, set[str]]]:
    """The survey's row and clues, unless it is purged or names no house. One assessment serves its summary too."""
    try:
        return [_row_and_clues(survey or summaries.summarise(store, survey_id))]
    except DamagedHistory:
        return [(row, set()) for row in _damaged_rows(store, survey_id)]
    except StoreError:
        raise
    except Exception as error:
        if not isinstance(error, NotFound):  # which is a purge, or a standard that this version does not have
            _LOGGER.exception("Survey %s cannot be read", survey_id)
    store.summaries.remove(survey_id)
    state = store.state(survey_subject(survey_id))
    removal = removals.current(store, store.log.changes(survey_subject(survey_id)), state)
    gone = removal and removal.decided and not removal.overtaken  # it may be urgent, so no device's word is enough
    houses = [str(each) for each in state.values("house")[:1] if not gone]
    return [(deriving.unreadable_row(survey_id, id, store.state(house_subject(id))), set()) for id in houses]


def _damaged_rows(store: Store, survey_id: str) -> list[Row]:
    """The survey stays in its place in the lists, flagged, with any warning that it held."""
    if (summary := set_aside.summarise(store, survey_id)) is None:
        return []
    house = store.readable_state(house_subject(summary.house_id))
    row = next(iter(rows_where(store, ROWS.c.id, [survey_id])), None)
    row = row or deriving.unreadable_row(survey_id, summary.house_id, house)
    outcome = standing.stored(survey_id, summary.brief, urgent=summary.urgent).outcome
    found: dict[str, Any] = {"outcome": outcome, "brief": summary.brief, "rules": summary.rules_version}
    return [row._replace(own_flags="unreadable", signed=False, review="", **found)]


def _bare_row(store: Store, house_id: str, surveys: list[Row]) -> Row | None:
    """A house goes with its last survey, unless the office had asked for that survey."""
    if any(row.outcome != "removed" for row in surveys):
        return None
    if surveys and not any(reviews.called_for(load_survey(store, row.survey_id)) for row in surveys):
        return None
    if store.purged(house_subject(house_id)) or store.state(house_subject(house_id)).values(MERGED):
        return None
    house = load_house(store, house_id)
    return deriving.house_row(house) if house.full_address or house.position else None


def _by_house(rows: Iterable[Row]) -> dict[str, list[Row]]:
    found: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        found[row.house_id].append(row)
    return found


def _numbered(store: Store, before: list[Row], rows: list[Row]) -> list[Row]:
    """A row keeps its number, and a house's first survey takes over that of the house."""
    kept = {row.id for row in rows}
    numbers = {row.id: row.seq for row in before}
    last = int(store.database.read(_LAST)[0][0] or 0)
    for row in rows:
        bare = house_subject(row.house_id)
        if row.id not in numbers and bare in numbers and bare not in kept:
            numbers[row.id] = numbers.pop(bare)
        elif row.id not in numbers:
            numbers[row.id] = last = last + 1
    return [row._replace(seq=numbers[row.id]) for row in rows]


def _flagged(row: Row, shared: Collection[str]) -> Row:
    flags = SEPARATOR.join(sorted({*parts(row.own_flags), *shared}))
    return row if flags == row.flags else row._replace(flags=flags)


def _write(store: Store, before: list[Row], after: list[Row]) -> None:
    old, new = {*before}, {*after}
    old, new = old - new, new - old
    database = store.database
    for statement, parameters in (
        (_DROP_ROW, [{"which": row.turn} for row in old]),
        (_DROP_TAG, [{"tag": tag, "turn": row.turn} for row in old for tag in counting.tags(row)]),
        (_ADD_ROW, [row._asdict() for row in new]),
        (_ADD_TAG, [{"tag": tag, "turn": row.turn} for row in new for tag in counting.tags(row)]),
    ):
        if parameters:
            database.write(statement, parameters)
    counting.move(store, old, new)


def migrate(store: Store) -> None:
    """The ledger is derived from the office's own tables too."""
    store.migrate("office", migrations.OFFICE)
    store.migrate("dashboard", migrations.DASHBOARD)
