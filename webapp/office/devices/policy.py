"""Which device reads and writes what, and what the office derives from each arrival."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from contextlib import AbstractContextManager, suppress

from sync import Store
from sync.canonical import sha256
from sync.enrolment import Invitation
from sync.errors import DamagedHistory
from sync.policy import Access, Enrolment, Values
from webapp.device_sync.policy import Houses
from webapp.office import audit, places
from webapp.office.devices import held_houses
from webapp.office.index import updating
from webapp.office.review import check_codes, merges
from webapp.office.tasks import erasures
from webapp.records.areas import Area, device_subject
from webapp.records.decisions import removals
from webapp.records.decisions.reviews import OFFICE_KEYS
from webapp.records.loading import load_survey
from webapp.records.model import ACCEPTANCE, REPORT, NotFound

_OWN_KEYS, _OWN_PREFIXES = frozenset(OFFICE_KEYS), tuple(each for each in OFFICE_KEYS if each.endswith(":"))
_NOTABLE = [f'"{key}'.encode() for key in (REPORT, ACCEPTANCE, removals.REMOVED)]  # as a pack spells them


class OfficePolicy(Houses):
    """A device's grants are `areas`, as lists of county, township and village, and `personal`."""

    version = f"{Houses.version}.1"

    def scope(self, subject: str, values: Values) -> str:
        kind, _, name = subject.partition(":")
        if kind == "house":
            return "house:" + _path(str(next(iter(values(part)), "")) for part in Area._fields)
        return f"{kind}:{_path([name])}" if kind in ("area", "device") else "other:"

    def access(self, device: Enrolment) -> Access:
        areas = areas_of(device)
        houses = ["house:" + _path(filter(None, area)) for area in areas]
        counties = {"area:" + _path(filter(None, area[:1])) for area in areas}
        read = [*houses, *sorted(counties), "area:/", f"{device_subject(device.token)}/"]
        return Access(read, houses, sees_personal(device))

    def may_write(self, device: Enrolment, subject: str, keys: Collection[str]) -> bool:
        return _OWN_KEYS.isdisjoint(keys) and not any(key.startswith(_OWN_PREFIXES) for key in keys)

    def arrived(self, store: Store, subjects: Collection[str]) -> None:
        """The dashboard keeps the store's summaries too, from the same assessment."""
        merges.move_surveys(store, subjects)
        rows = store.log.rows(each for each in subjects if each.startswith("survey:")).values()
        notable = [row.subject for row in rows if row.purged or _is_notable(row.body)]
        check_codes.refresh(store, notable)
        erasures.withdraw_exports(store, updating.refresh(store, subjects))
        updating.follow_decisions(store, subjects)
        _audit_removals(store, notable)
        held_houses.refresh(store, subjects)

    def details_arrived(self, store: Store, subjects: Collection[str]) -> None:
        super().details_arrived(store, subjects)
        updating.refresh_households(store, subjects)

    def preparing(self, store: Store, subjects: Collection[str]) -> AbstractContextManager[None]:
        return updating.preparing(store, subjects)

    def lost(self, store: Store, device: Enrolment, roots: Collection[str]) -> None:
        for root in roots:
            audit.note(store, "", "work_lost", root, device.name, once=sha256(f"lost {device.token} {root}".encode()))

    def held(self, store: Store, subjects: Collection[str]) -> None:
        held_houses.refresh(store, subjects)


def changed(store: Store, subjects: Collection[str]) -> None:
    """Call it in the transaction in which the office itself wrote to these houses or surveys."""
    store.database.at_commit(lambda: OfficePolicy().arrived(store, subjects))


def _is_notable(body: object) -> bool:
    """Whether a survey's log may hold a signature or a removal."""
    return isinstance(body, bytes) and any(key in body for key in _NOTABLE)


def _audit_removals(store: Store, subjects: Collection[str]) -> None:
    """Those made on devices. A reviewer's are audited under the reviewer's log-in."""
    for subject, row in store.log.rows([each for each in subjects if each.startswith("survey:")]).items():
        if row.purged or not store.log.is_sound(row) or removals.REMOVED not in store.log.pack(row).keys:
            continue
        with suppress(NotFound, DamagedHistory):
            survey = load_survey(store, subject.removeprefix("survey:"))
            for change in filter(removals.concerns, survey.changes):
                if change.device != store.device_id and removals.DECIDED not in change.values:
                    action = "remove" if survey.removed and change.values.get(removals.REMOVED) else "ask_removal"
                    if not any(change.values.values()):
                        action = "keep" if change.action == "keep" else "bring_back"
                    audit.note(store, change.author, action, subject, removals.reason_in(change), once=change.id)


def sees_personal(device: Enrolment | Invitation) -> bool:
    return device.grants.get("personal") is True


def areas_of(device: Enrolment | Invitation) -> tuple[Area, ...]:
    return places.from_json(device.grants.get("areas", ()))


def _path(parts: Iterable[str]) -> str:
    return "".join(part.replace("%", "%25").replace("/", "%2F") + "/" for part in parts)
