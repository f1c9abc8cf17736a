"""Houses to exchange, and a policy for them."""

import random
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta
from itertools import cycle, islice
from pathlib import Path
from typing import Any

from benchmarks import village
from rules.examples.liaoning import EXAMPLES
from sync import Store
from sync.canonical import Json
from sync.changes import Change
from sync.policy import Policy, Values
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.model import PHOTO, REPORT, house_subject, survey_subject

ANSWERS_A_HOUSE = 150


class Houses(Policy):
    """Does the work of placing houses, but assesses none: PouchDB does not either."""

    def blobs(self, subject: str, values: Iterable[tuple[str, Any]]) -> Iterator[tuple[str, bool]]:
        for key, value in values:
            if key[0] != "a" and value:
                if key.startswith(PHOTO):
                    yield from ((value["blob"], False), (value["thumbnail"], True))
                elif key.startswith(REPORT):
                    yield key.removeprefix(REPORT), True

    def root(self, subject: str, values: Values) -> str | None:
        return next((house_subject(str(house)) for house in values("house")), None)

    def scope(self, subject: str, values: Values) -> str:
        return "".join(f"{name}/" for name in values("village")[:1])


def recorded(folder: Path) -> list[list[Change]]:
    """The logs of the examples, as the app records them. Those nearest to 150 answers are taken."""
    with Store(folder) as store:
        surveys = village.fill(store, len(EXAMPLES))
        logs = [store.history(survey_subject(ids[0])) for ids in surveys.values()]
    logs.sort(key=lambda log: abs(len(answers(log)) - ANSWERS_A_HOUSE))
    return logs[:4]


def answers(log: Iterable[Change]) -> dict[str, Json]:
    return {
        key.removeprefix(ANSWER): value
        for change in log
        for key, value in change.values.items()
        if key.startswith(ANSWER)
    }


def fill(store: Store, logs: list[list[Change]], count: int, *, varied: bool) -> list[dict[str, Any]]:
    """Repeat the logs under new ids. Returns the houses as PouchDB is given them: final answers, with no history.

    Plain repeats would flatter any compression. `varied` gives each house its own measurements, times and photos.
    """
    chance, time, documents = random.Random(1), datetime(2026, 5, 1, tzinfo=UTC), []

    def vary(key: str, value: Any) -> tuple[str, Any]:
        if key.startswith(PHOTO):  # The files are tiny, and are not sent. A store that lacked them would be damaged.
            files = {name: chance.randbytes(32) if varied else value[name].encode() for name in ("blob", "thumbnail")}
            key = PHOTO + chance.randbytes(len(key.removeprefix(PHOTO)) // 2).hex() if varied else key
            return key, value | {name: store.blobs.put(data) for name, data in files.items()}
        if varied and key.startswith(ANSWER) and str(value).replace(".", "", 1).isdecimal():
            value = measured.setdefault(value, type(value)(round(float(value) * chance.uniform(0.8, 1.2), 2)))
        return key, house if key == "house" else value

    with store.transaction():
        for number, log in enumerate(islice(cycle(logs), count), 1):
            house, survey = chance.randbytes(16).hex(), survey_subject(chance.randbytes(16).hex())
            made: dict[str, Change] = {}
            for old in log:
                measured: dict[Any, Any] = {}
                time += timedelta(seconds=chance.randint(2, 40) if varied else 0)
                values, parents = (
                    dict(vary(*pair) for pair in old.values.items()),
                    tuple(made[each].id for each in old.replaces),
                )
                made[old.id] = Change(
                    survey, values, parents, old.author, store.device_id, time.isoformat(), old.action
                )
            details = {"village": "虚构村", "address": f"{number} 号"}
            store.record(house_subject(house), details, author=village.AUTHOR, action="describe")
            store.add(made.values())
            documents.append({"_id": house, "answers": answers(made.values())})
    return documents
