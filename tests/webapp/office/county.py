"""A made-up county for the dashboard's tests, and ways to read its pages."""

import html
import json
import re
from collections import Counter
from dataclasses import asdict
from functools import cache

from sqlalchemy import select

from rules.examples import every_example
from tests.webapp.office.site import EAST, WEST
from webapp.jobs.self_check import storing
from webapp.office.index import counting, updating
from webapp.office.index.queries import rows_where
from webapp.office.index.tables import COUNTS, ROW, ROWS, TAGS, Row
from webapp.office.tasks import erasures
from webapp.records import offers
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.decisions import revisits
from webapp.records.loading import load_survey
from webapp.records.model import PHOTO, Position, house_subject, survey_subject


@cache
def example(id):
    return json.loads(json.dumps(next(each for each in every_example() if each.id == id).survey()))


def write(store, subject, values, author="Surveyor A", action="import"):
    with store.transaction():
        store.record(subject, values, author=author, action=action)
        erasures.withdraw_exports(store, updating.refresh(store, [subject]))


def house(store, id, area=EAST, address=None, at=None, **personal):
    if personal:
        store.private.set(house_subject(id), personal)
    position = {"position": asdict(Position(*at))} if at else {}
    write(store, house_subject(id), {**area._asdict(), "address": address or f"door {id}", **position})


def survey(store, id, house_id, example_id="brick-repair", date="2026-05-01", more=None, **how):
    """With no example, a visit that is only planned."""
    given = example(example_id) if example_id else {"standard": "liaoning-2021", "answers": offers.FIRST_ANSWERS}
    values = {"house": house_id, "standard": given["standard"], "date": date}
    answers = {ANSWER + key: value for key, value in given["answers"].items()}
    write(store, survey_subject(id), values | answers | (more or {}), **how)


def revisit(store, id, house_id, *what, **how):
    """A survey that begins in knowledge of the house's others."""
    survey(store, id, house_id, *what, **how)
    revisits.begin(store, load_survey(store, id), author="Surveyor A")
    updating.refresh(store, [house_subject(house_id)])


def surveyed(store, id, example_id, area=EAST, author="Surveyor A", **details):
    house(store, id, area, **details)
    survey(store, f"s-{id}", id, example_id, author=author)


def photo(digit):
    stored = {"blob": digit * 64, "thumbnail": digit * 64, "width": 4, "height": 3, "about": "", "order": 1}
    return {PHOTO + digit: stored}


def self_checked(store, id, result="keep_out", answers_of=None, area=EAST):
    house(store, id, area)
    answers = example(answers_of)["answers"] if answers_of else {}
    values = {ANSWER + key: {"value": value, "unconfirmed": storing.KEY} for key, value in answers.items()}
    values[storing.KEY] = {"replies": {}, "result": result, "urgent": result == "keep_out", "consent": True}
    survey(store, f"s-{id}", id, None, more=values, author=storing.KEY)


def fill(store):
    """Eleven houses, three of them in the west, and one village check."""
    with store.transaction():
        surveyed(
            store, "sound", "brick-meets", at=(41.1, 123.1, 5), householder="张示例", id_number="000000190001010011"
        )
        surveyed(store, "cracked", "brick-repair", at=(41.102, 123.107, 5, "GCJ-02"), address="=1+1")
        surveyed(store, "slope", "brick-landslide-relocate", at=(41.101, 123.102, 5))
        surveyed(store, "earth", "earth-demolish", WEST, "Surveyor B", at=(41.2, 122.9, 5), householder="李示例")
        surveyed(store, "timber", "timber-strengthen", WEST, "Surveyor B")
        surveyed(store, "gate", "heritage-gatehouse-fails")
        surveyed(store, "drawn", "design-brick-meets")
        surveyed(store, "layout", "village-ready")
        survey(store, "older", "sound", "brick-repair", "2025-01-01")
        revisit(store, "s-sound", "sound", "brick-meets")
        self_checked(store, "checked")
        house(store, "listed", WEST, at=(41.201, 122.901))
        house(store, "planned")
        survey(store, "s-planned", "planned", None, more={"assigned": "Surveyor B"})
        surveyed(store, "twin", "brick-repair", address="door sound")


def row(store, id):
    return rows_where(store, ROWS.c.id, [id])[0]


def statuses(store):
    return {each.house_id: each.status for each in store.database.read(select(ROWS)) if each.status}


def assert_consistent(store):
    """The counters and tags that were kept up change by change are those of the rows as they are now."""
    rows = [Row(*each) for each in store.database.read(select(*ROW))]
    held = {tuple(each[:-1]): each.n for each in store.database.read(select(COUNTS))}
    assert held == {key: n for key, n in counting.tally(rows).items() if n}
    tags = {(tag, each.turn) for each in rows for tag in counting.tags(each)}
    assert set(map(tuple, store.database.read(select(TAGS)))) == tags
    assert set(Counter(each.house_id for each in rows if each.status).values()) <= {1}
    return sorted(rows)


def listed(client, url):
    """The houses or surveys of a list, through all its pages."""
    found = []
    while url:
        page = client.get(url)
        assert page.status_code == 200, url
        found += [
            each.rstrip("/").rpartition("/")[2] for each in re.findall(r'class="address" href="(.+?)"', page.text)
        ]
        url = html.unescape("".join(re.findall(r'rel="next" href="(.+?)"', page.text)))
    return found
