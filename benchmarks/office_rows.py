"""A made-up province: its index, written in bulk, and a day's work on one of its devices."""

import json
import random
import secrets
import tempfile
import uuid
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Table

from rules.examples import every_example
from sync import Store
from sync.changes import Change
from sync.database import chunks
from webapp.data.importing import import_survey
from webapp.data.survey_file import read_survey
from webapp.office.index import counting, deriving, ranking
from webapp.office.index.tables import COUNTS, ROWS, SEPARATOR, TAGS, Row
from webapp.records.areas import Area
from webapp.records.model import PHOTO, house_subject, survey_subject
from webapp.records.standing import Brief

HOUSES_A_VILLAGE, VILLAGES_A_TOWNSHIP, TOWNSHIPS_A_COUNTY, VILLAGES_A_SURVEYOR = 300, 15, 20, 2


def examples() -> list[Row]:
    """The rows of the examples, which give the province real conclusions, types and defects."""
    with tempfile.TemporaryDirectory() as folder, Store(Path(folder)) as store:
        files = (read_survey(json.dumps(each.survey()).encode()) for each in every_example())
        return [deriving.survey_row(import_survey(store, each, author="")[0]) for each in files]


def place(village: int) -> tuple[str, str, str]:
    township = village // VILLAGES_A_TOWNSHIP
    return f"虚构{township // TOWNSHIPS_A_COUNTY + 1}县", f"虚构{township + 1}镇", f"虚构{village + 1}村"


def surveyor(village: int) -> str:
    return f"调查员{village // VILLAGES_A_SURVEYOR + 1}"


def province(count: int) -> Iterator[Row]:
    """A campaign three quarters done. One house in fifty has a second survey, of any job."""
    chance, made = random.Random(1), examples()
    appraisals = [row for row in made if row.job == "appraisal"]
    weights = [0.1 if row.alarm else 1 for row in appraisals]
    defects = sorted({each for row in made for each in row.defects.split(SEPARATOR) if each})
    planned = appraisals[0]._replace(
        outcome="unvisited", kind="", review="", taxonomy="UNK", brief=Brief(appraises=True).to_json()
    )
    checked = planned._replace(outcome="self_check", so_far="keep_out", alarm="self_check")
    said = Brief(appraises=True, outcome="self_check", so_far="keep_out", alarm="self_check", risk=(4, 0, 0))
    checked = checked._replace(brief=said.to_json())
    seq = number = 0
    while seq < count:
        village, door = divmod(number, HOUSES_A_VILLAGE)
        county, township, name = place(village)
        north, east = divmod(village, 60)
        house = {"house_id": chance.randbytes(16).hex(), "county": county, "township": township, "village": name}
        house |= {"address": f"{door // 40 + 1}组{door + 1}号", "built": "1985", "datum": "WGS84", "accuracy_m": 8.0}
        house |= {"latitude": 40.2 + north / 40 + chance.gauss(0, 0.002), "date": "2026-05-01"}
        house |= {"longitude": 121.5 + east / 30 + chance.gauss(0, 0.002)}
        house |= dict.fromkeys(("surveyor", "assigned"), surveyor(village))
        lot = chance.random()
        rows = [checked if lot < 0.002 else planned if lot < 0.25 else chance.choices(appraisals, weights)[0]]
        rows += [chance.choice(made)] if chance.random() < 0.02 and seq + 2 <= count else []
        for at, row in enumerate(rows):
            id, seq, lot = chance.randbytes(16).hex(), seq + 1, chance.random()
            rows[at] = row._replace(
                **house,
                id=id,
                survey_id=id,
                seq=seq,
                defects=row.defects and SEPARATOR.join({*row.defects.split(SEPARATOR), *chance.sample(defects, 2)}),
                review=row.review and ("returned" if lot < 0.03 else "approved" if lot < 0.7 else "waiting"),
                flags="hasty" if row.review and lot > 0.99 else "",
                disputed=bool(row.review) and 0.5 < lot < 0.502,
            )
        yield from ranking.settle(rows)
        number += 1


def fill(store: Store, count: int) -> None:
    counts: Counter[counting.Key] = Counter()
    with store.transaction(), store.database.connection() as connection:
        for index in ROWS.indexes:
            index.drop(connection)
        for rows in chunks(province(count), 30_000):
            counts.update(counting.tally(rows))
            _load(connection, ROWS, Row._fields, rows)
            _load(connection, TAGS, TAGS.c.keys(), [(tag, row.turn) for row in rows for tag in counting.tags(row)])
        _load(connection, COUNTS, COUNTS.c.keys(), [(*key, n) for key, n in counts.items()])
        for index in ROWS.indexes:
            index.create(connection)
    if store.database.dialect != "sqlite":
        with store.database.connection() as connection:
            connection.exec_driver_sql("VACUUM ANALYZE")  # as the server does by itself in time


def record_houses(store: Store, logs: Sequence[Sequence[Change]], area: Area, count: int) -> None:
    """On a device: these logs in turn, each as a new house, with photos of its own that have not been sent."""
    with store.transaction():
        for door, log in enumerate(islice(cycle(logs), count), 1):
            house, survey, made = uuid.uuid4().hex, survey_subject(uuid.uuid4().hex), {}
            store.record(house_subject(house), {**area._asdict(), "address": f"{door}号"}, author="", action="describe")
            for old in log:
                values = {key: house if key == "house" else value for key, value in old.values.items()}
                for key in (key for key in values if key.startswith(PHOTO)):
                    values[key] = values[key] | {name: secrets.token_hex(32) for name in ("blob", "thumbnail")}
                parents = tuple(made[each].id for each in old.replaces)
                made[old.id] = replace(old, subject=survey, values=values, replaces=parents)
            store.add(made.values())


def _load(connection: Connection, table: Table, names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    driver: Any = connection.connection.driver_connection
    target = f"{table.name} ({', '.join(names)})"
    if connection.dialect.name == "sqlite":
        driver.executemany(f"INSERT INTO {target} VALUES ({', '.join('?' * len(names))})", rows)
    else:
        with driver.cursor().copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
