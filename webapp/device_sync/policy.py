"""What the log's values mean to the exchange, on a device and at the office alike."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import AbstractContextManager
from itertools import islice

from sqlalchemy import select

from rules.engine import Text
from sync import Store
from sync.canonical import Json
from sync.database import chunks
from sync.device import Device
from sync.policy import Policy, Values
from sync.prepared import Prepared
from sync.scopes import NOWHERE
from sync.summaries import Summary
from sync.tables import LOGS
from webapp import progress
from webapp.errors import Refused
from webapp.records import summaries
from webapp.records.decisions import reviews, roles
from webapp.records.decisions.roles import STAYS
from webapp.records.loading import load_survey
from webapp.records.model import ACCEPTANCE, PHOTO, REPORT, WORK_PHOTO, Survey, house_subject, survey_subject

ATTACHMENT = "attachment:"  # a key of a survey, whose value has a `blob`
_NAMING_BLOBS = (REPORT, ACCEPTANCE, PHOTO, WORK_PHOTO, ATTACHMENT)
_STAYING = Prepared(select(LOGS.c.subject).where(LOGS.c.scope == NOWHERE, LOGS.c.subject.startswith("house:")))
CALLED_FOR = Text(
    "这栋房屋是办公室分派或列入名册的，不能只存在本机。",
    "The office has assigned this house, or has it on its roster, so it cannot stay on this device.",
)


class Houses(Policy):
    version = "2"

    def blobs(self, subject: str, values: Iterable[tuple[str, Json]]) -> Iterator[tuple[str, bool]]:
        for key, value in (each for each in values if each[0].startswith(_NAMING_BLOBS)):
            if key.startswith((REPORT, ACCEPTANCE)):
                yield key.partition(":")[2], True
            elif isinstance(value, dict):
                yield from ((str(value[name]), name == "thumbnail") for name in ("blob", "thumbnail") if name in value)

    def root(self, subject: str, values: Values) -> str | None:
        return next((house_subject(str(id)) for id in values("house") if subject.startswith("survey:")), None)

    def stays(self, subject: str, values: Values) -> bool:
        return bool(values(STAYS))

    def arrived(self, store: Store, subjects: Collection[str]) -> None:
        purged = store.purged_among(subjects)
        for subject in purged:
            if subject.startswith("survey:"):
                store.summaries.remove(subject.removeprefix("survey:"))
        summaries.refresh(store, (subject for subject in subjects if subject not in purged))
        release_assigned(store)

    def details_arrived(self, store: Store, subjects: Collection[str]) -> None:
        if others := summaries.take_first_details(store, subjects):
            self.arrived(store, others)

    def preparing(self, store: Store, subjects: Collection[str]) -> AbstractContextManager[None]:
        return summaries.preparing(store, subjects)


class Verdicts:
    """States what this device concludes of each survey that it is about to send, or has sent a verdict of before."""

    def __init__(self, device: Device) -> None:
        self._device, self._store = device, device.store
        self._seen: int | None = None  # the log's position at the last look
        self._waiting: dict[str, bool] = {}  # each survey, with whether it is unsent

    @property
    def are_current(self) -> bool:
        return not self._waiting and self._seen == self._store.position()

    def state(self, most: int | None = None) -> bool:
        """Whether there is none left."""
        store = self._store
        if self._seen is None:
            release_assigned(store)
        if not self._waiting and not self.are_current:
            position, unsent = store.position(), self._device.unsent()
            changed = unsent if self._seen is None else store.subjects_since(self._seen)
            surveys = (subject for subject in changed if subject.startswith("survey:"))
            self._waiting = {subject.removeprefix("survey:"): subject in unsent for subject in surveys}
            self._seen = position
        due = list(islice(self._waiting, most))
        for number, part in enumerate(chunks(due, summaries.MOST_HELD)):
            progress.tell_share(number * summaries.MOST_HELD, len(due))
            with store.transaction():
                nothing_new = self._seen == store.position()
                reviews.state_verdicts(store, part, only_again={id for id in part if not self._waiting[id]})
                seen = store.position() if nothing_new else self._seen
            self._seen = seen
            for id in part:
                del self._waiting[id]
        return not self._waiting


def device(store: Store) -> Device:
    return Device(store, Houses())


def not_at_the_office(store: Store) -> set[str] | None:
    """The subjects that are unsent or that stay here. None on a device that has no office."""
    own = device(store)
    if not own.joined:
        return None
    unsent = own.unsent()  # which also places every subject
    staying = select(LOGS.c.subject).where(LOGS.c.scope == NOWHERE)
    return unsent | {row.subject for row in store.database.read(staying)}


def withheld_houses(own: Device, most: int = 20) -> list[Summary]:
    """A survey of each house of which the office holds something back, the urgent ones first."""
    surveys = (own.store.summaries.of_house(id) for id in sorted(summaries.houses_of(own.store, own.withheld())))
    pressing = [max(rows, key=lambda row: row.urgent) for rows in surveys if rows]
    return sorted(pressing, key=lambda row: not row.urgent)[:most]


def stays(store: Store, house_id: str) -> bool:
    return bool(store.readable_state(house_subject(house_id)).values(STAYS))


def set_stays(store: Store, house_id: str, wanted: bool, *, author: str) -> None:
    if wanted != stays(store, house_id):
        if wanted and is_called_for(store, house_id):
            raise Refused(CALLED_FOR, "stays")
        store.record(house_subject(house_id), {STAYS: wanted or None}, author=author, action="describe")
        summaries.refresh(store, [house_subject(house_id)])


def is_called_for(store: Store, house_id: str) -> bool:
    """Whether an office waits to hear of this house, and would take silence for "not visited"."""
    return roles.has_office(store) and any(map(reviews.called_for, _surveys(store, house_id)))


def release_assigned(store: Store) -> None:
    """A house that was kept back, and that the office has assigned meanwhile, is sent after all."""
    for row in store.database.read(_STAYING):
        house_id = row.subject.removeprefix("house:")
        states = (store.readable_state(survey_subject(each.survey_id)) for each in store.summaries.of_house(house_id))
        if any(state.values(reviews.ASSIGNED) for state in states):
            set_stays(store, house_id, False, author="")


def _surveys(store: Store, house_id: str) -> Iterator[Survey]:
    return (load_survey(store, row.survey_id) for row in store.summaries.of_house(house_id))
