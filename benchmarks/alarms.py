"""Surveyors and a reviewer use the real application at random, and no alarm may vanish on its way to the office.

The run keeps its own account of each alarm. One ends only when somebody whose store or page held it withdraws or
changes the answer, finishes a later survey of the house, removes its survey as a reviewer, or discards it while it is
shown as urgent. It is lost only when every store that held it is put back to an earlier state.
"""

import io
import random
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from sqlalchemy import select

from benchmarks.figures import Figure
from benchmarks.simulation import Machine, command, measure_runs, quick_disk
from rules.examples import every_example
from sync import Store, write_backup
from sync.bundles import receive_bundle, write_replies
from sync.exchange import Exchange, synchronise
from sync.holding import DISCARD
from sync.packs import Pack
from webapp import dates
from webapp.data import backups
from webapp.device_sync import bundles, policy
from webapp.errors import Refused
from webapp.jobs import starting
from webapp.office import maintenance
from webapp.office.accounts.users import REVIEWER, User
from webapp.office.devices import enrolment, held, held_houses
from webapp.office.devices.policy import changed
from webapp.office.index.tables import ROWS
from webapp.office.review import reviewing
from webapp.records import houses, saving
from webapp.records.answers import evidence
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.areas import Area
from webapp.records.decisions import removing
from webapp.records.loading import load_survey
from webapp.records.model import NOTE, Survey, house_subject, survey_subject

QUICK_RUNS, STEPS, DEVICES = 100, 40, 3
EAST, WEST, MISTYPED = (Area("示例县", "示例镇", village) for village in ("东村", "西村", "冬村"))
COUNTY = Area("示例县")
CLOCKS = ("2001-01-01T00:00:00+00:00", "2026-05-01T00:00:00+00:00", "2040-01-01T00:00:00+00:00")
CRACKS = tuple(f"{ANSWER}wall.crack_mm@1-{wall}" for wall in ("front", "back"))
WIDE_MM = 12
USER = User("reviewer", "Reviewer", REVIEWER)
SOUND = next(each for each in every_example() if each.id == "brick-meets").survey()["answers"]


@dataclass(frozen=True)
class Alarm:
    change_id: str
    house_id: str
    survey_id: str
    key: str


class HeldPage(NamedTuple):
    ids: set[str]
    urgent_changes: set[str]


class World:
    """Made once, and put back for each run. The office is the last machine."""

    def __init__(self, folder: Path) -> None:
        self.machines = [Machine(folder / str(number)) for number in range(DEVICES + 1)]
        self.office = maintenance.open_office(self.machines[DEVICES].store)
        self.devices = [policy.device(machine.store) for machine in self.machines[:DEVICES]]
        for device, area in zip(self.devices, (EAST, EAST, COUNTY), strict=True):
            code = self.office.devices.invite("a phone", enrolment.grants([area], True))
            device.join(self.office.handle(device.join_request(code)))
        self.surveys = [_start_house(self.devices[who].store, place) for who, place in enumerate((EAST, MISTYPED))]
        for device in self.devices:
            synchronise(device, self.office.handle)
        self.start = [machine.image() for machine in self.machines]

    def close(self) -> None:
        for machine in self.machines:
            machine.store.close()


def _start_house(store: Store, place: Area) -> str:
    survey = starting.start_house(store, {**place._asdict(), "address": "1号"}, author="Surveyor")
    return _find_sound(store, survey).id


def _find_sound(store: Store, survey: Survey) -> Survey:
    answers = {ANSWER + key: value for key, value in SOUND.items()}
    return saving.record(store, survey.id, answers, author="Surveyor", action="answer")


class Run:
    def __init__(self, world: World, seed: int) -> None:
        self.chance = random.Random(seed)
        self.office, self.devices, self.machines = world.office, world.devices, world.machines
        for machine, image in zip(self.machines, world.start, strict=True):
            machine.restore(image)
            machine.time = self.chance.choice(CLOCKS)
        self.images, self.surveys = list(world.start), list(world.surveys)
        self.backups: list[bytes] = []
        self.alarms: set[Alarm] = set()
        self.survey_page: Survey | None = None  # what the reviewer has open, which may be out of date
        self.held_page: HeldPage | None = None
        self.story: list[str] = []

    def play(self) -> None:
        on_device: dict[Callable[[int], None], int] = {
            self.sync: 22, self.lose_reply: 3, self.by_file: 3, self.find_danger: 12, self.withdraw: 2, self.note: 3,
            self.new_house: 3, self.revisit: 3, self.rename: 5, self.remove: 4, self.remove_as_released: 3,
            self.bring_back: 1, self.back_up: 3, self.restore: 3, self.roll_back: 1,
        }  # fmt: skip
        at_office: dict[Callable[[int], None], int] = {
            self.open_pages: 6, self.approve: 3, self.send_back: 3, self.decide_removal: 4, self.move: 4,
            self.grant: 2, self.accept: 2, self.discard: 4, self.roll_back: 1,
        }  # fmt: skip
        acts = [(act, False) for act in on_device] + [(act, True) for act in at_office]
        for act, is_office in self.chance.choices(acts, [*on_device.values(), *at_office.values()], k=STEPS):
            who = DEVICES if is_office else self.chance.randrange(DEVICES)
            self.story.append(f"{act.__name__} {who}")
            now = datetime.fromisoformat(self.machines[who].time)
            with patch.object(dates, "now", return_value=now), suppress(Refused):
                act(who)
        self.check()

    def check(self) -> None:
        store = self.office.store
        for _ in range(2):  # A restored office may learn from the last device what the first one needs.
            for who in range(DEVICES):
                self.sync(who)
        shown = {each.house_id for each in held_houses.alarms(store) if each.kind == held_houses.URGENT}
        assert not self._unseen_alarms(shown), "an alarm is neither counted nor shown among the held records"
        known = self._known(DEVICES)
        overruled = {id for each in self.machines[DEVICES].changes() if each.action == DISCARD for id in each.replaces}
        for who, device in enumerate(self.devices):
            lacking = {each.subject for each in self.machines[who].changes() if each.id not in known | overruled}
            assert lacking <= device.unsent(), "a device does not say that the office lacks its work"
        held.accept(self.office, {id for line in held.lines(store) for id in line.ids}, USER)
        assert not self._unseen_alarms(set()), "an alarm is not counted once every held record is accepted"

    def _unseen_alarms(self, shown: set[str]) -> list[Alarm]:
        urgent = select(ROWS.c.house_id).where(ROWS.c.status != "", ROWS.c.urgent != "")
        counted = {row.house_id for row in self.office.store.database.read(urgent)}
        return [each for each in self.alarms if each.house_id not in counted | shown]

    def _known(self, who: int) -> set[str]:
        return {change.id for change in self.machines[who].changes()}

    def _pick(self, who: int, *, removed: bool = False) -> tuple[Store, Survey]:
        """A survey that this machine lists."""
        store = self.machines[who].store
        rows = (store.summaries.get(id) for id in self.surveys)
        if not (listed := [row.survey_id for row in rows if row and row.removed == removed]):
            raise Refused(reviewing.CHANGED)
        return store, load_survey(store, self.chance.choice(listed))

    def _end(self, seen: Iterable[str], which: Callable[[Alarm], bool]) -> None:
        saw = set(seen)
        self.alarms = {each for each in self.alarms if not (each.change_id in saw and which(each))}

    # Carrying

    def sync(self, who: int) -> None:
        policy.Verdicts(self.devices[who]).state()
        synchronise(self.devices[who], self.office.handle)

    def lose_reply(self, who: int) -> None:
        self.office.handle(Exchange(self.devices[who]).next_request() or b"")

    def by_file(self, who: int) -> None:
        store, out, back = self.machines[who].store, io.BytesIO(), io.BytesIO()
        bundles.write(store, out)
        write_replies(self.office, receive_bundle(self.office, out).answer, back)
        if self.chance.random() < 0.7:
            bundles.read(store, back, courier=False)

    # Surveyors

    def find_danger(self, who: int) -> None:
        (store, survey), key = self._pick(who), self.chance.choice(CRACKS)
        if survey.state and WIDE_MM not in survey.state.values(key):
            found = saving.record(store, survey.id, {key: WIDE_MM}, author="Surveyor", action="answer")
            self.alarms.add(Alarm(found.changes[-1].id, survey.house.id, survey.id, key))

    def withdraw(self, who: int) -> None:
        (store, survey), key = self._pick(who), self.chance.choice(CRACKS)
        if survey.state and survey.state.values(key) and self.chance.random() < 0.5:
            heads = list(survey.state.heads([key]))
            evidence.withdraw(
                store, survey.id, [key.removeprefix(ANSWER)], "Only plaster", seen=heads, author="Surveyor"
            )
        else:
            saving.record(store, survey.id, {key: 0}, author="Surveyor", action="answer")
        self._end(self._known(who), lambda each: (each.survey_id, each.key) == (survey.id, key))

    def note(self, who: int) -> None:
        store, survey = self._pick(who)
        saving.record(store, survey.id, {NOTE: str(len(self.story))}, author="Surveyor", action="note")

    def new_house(self, who: int) -> None:
        self.surveys.append(_start_house(self.machines[who].store, self.chance.choice([EAST, WEST, MISTYPED])))

    def revisit(self, who: int) -> None:
        """Half of them are left unfinished, and so end nothing."""
        store, earlier = self._pick(who)
        survey = starting.start_survey(store, earlier.house.id, author="Surveyor", like=earlier)
        self.surveys.append(survey.id)
        if self.chance.random() < 0.5:
            _find_sound(store, survey)
            self._end(self._known(who), lambda each: each.house_id == survey.house.id)

    def rename(self, who: int) -> None:
        store, survey = self._pick(who)
        village = self.chance.choice([EAST, EAST, WEST, MISTYPED]).village
        houses.describe(store, survey.house.id, {"village": village}, author="Surveyor")

    def remove(self, who: int) -> None:
        store, survey = self._pick(who)
        removing.remove(store, survey.id, "A mistake", seen=survey.seen, author="Surveyor")

    def remove_as_released(self, who: int) -> None:
        """The first release named nothing that it saw, and asked nobody."""
        store, survey = self._pick(who)
        saving.record(store, survey.id, {"removed": True}, author="Surveyor", action="remove")

    def bring_back(self, who: int) -> None:
        store, survey = self._pick(who, removed=True)
        removing.keep(store, survey.id, seen=survey.seen, author="Surveyor")

    # Backups

    def back_up(self, who: int) -> None:
        write_backup(self.machines[who].store, out := io.BytesIO())
        self.backups.append(out.getvalue())
        for each in (who, DEVICES):
            self.images[each] = self.machines[each].image()

    def restore(self, who: int) -> None:
        """A backup of any device is merged in."""
        if self.backups:
            backups.restore(self.machines[who].store, io.BytesIO(self.chance.choice(self.backups)))

    def roll_back(self, who: int) -> None:
        self.machines[who].restore(self.images[who])
        surviving = self._held_changes(each.id for each in self.office.review.held(limit=10**6))
        surviving.update(*map(self._known, range(DEVICES + 1)))
        self.alarms = {each for each in self.alarms if each.change_id in surviving}

    # The reviewer

    def open_pages(self, _: int) -> None:
        lines = [line for line in held.lines(self.office.store) if self.chance.random() < 0.7]
        urgent = (id for line in lines if line.alarm == held_houses.URGENT for id in line.ids)
        self.held_page = HeldPage({id for line in lines for id in line.ids}, self._held_changes(urgent))
        self.survey_page = self._pick(DEVICES)[1]

    def _held_changes(self, ids: Iterable[str]) -> set[str]:
        packs = (each for each in map(self.office.review.content, ids) if isinstance(each, Pack))
        return {change.id for pack in packs for change in pack.changes}

    def _looking(self) -> tuple[Survey, HeldPage]:
        if not (self.survey_page and self.held_page) or self.chance.random() < 0.4:
            self.open_pages(DEVICES)
        assert self.survey_page and self.held_page
        if not self.office.store.history(survey_subject(self.survey_page.id)):  # The office was put back.
            raise Refused(reviewing.CHANGED)
        return self.survey_page, self.held_page

    def approve(self, _: int) -> None:
        page = self._looking()[0]
        reviewing.approve(self.office.store, page.id, seen=page.seen, user=USER)

    def send_back(self, _: int) -> None:
        page = self._looking()[0]
        reviewing.send_back(self.office.store, page.id, "", "Look again", seen=page.seen, user=USER)

    def decide_removal(self, _: int) -> None:
        page = self._looking()[0]
        if page.removal and self.chance.random() < 0.5:
            reviewing.keep(self.office.store, page.id, seen=page.seen, user=USER)
        else:
            reviewing.remove(self.office.store, page.id, "Entered twice", seen=page.seen, user=USER)
            self._end((each.id for each in page.changes), lambda each: each.survey_id == page.id)

    def move(self, _: int) -> None:
        store, survey = self._pick(DEVICES)
        with store.transaction():
            houses.describe(store, survey.house.id, self.chance.choice([EAST, WEST])._asdict(), author=USER.name)
            changed(store, [house_subject(survey.house.id)])
        self.office.reconsider()

    def grant(self, _: int) -> None:
        token, area = self.chance.choice(self.devices).link.token, self.chance.choice([EAST, WEST, COUNTY])
        self.office.devices.grant(token, enrolment.grants([area], True))
        self.office.reconsider()

    def accept(self, _: int) -> None:
        held.accept(self.office, self._looking()[1].ids, USER)

    def discard(self, _: int) -> None:
        page = self._looking()[1]
        held.discard(self.office, page.ids, USER)
        waiting = self._held_changes(each.id for each in self.office.review.held(limit=10**6))
        self._end(page.urgent_changes - waiting - self._known(DEVICES), lambda _: True)


def failures(seeds: Iterable[int]) -> list[str]:
    found = []
    with quick_disk() as folder, closing(World(folder)) as made:
        for seed in seeds:
            run = Run(made, seed)
            try:
                run.play()
            except Exception as error:
                found.append(f"seed {seed}: {error!r} after {', '.join(run.story)}")
    return found


def measure() -> Iterator[Figure]:
    return measure_runs(failures, QUICK_RUNS, 0)


if __name__ == "__main__":
    command("alarms", failures, QUICK_RUNS)()
