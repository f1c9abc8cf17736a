"""Made-up houses and photos, stored as a surveyor's work leaves them."""

import io
import random
import uuid
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, islice
from typing import Any

from PIL import Image

from rules.catalogue import STANDARDS
from rules.engine import locate
from rules.examples.liaoning import EXAMPLES, Example
from sync import Store
from sync.changes import Change
from webapp.convert.images import prepare_photo
from webapp.jobs import starting
from webapp.records import summaries
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.model import house_subject, survey_subject
from webapp.survey import photos

CHANGES_A_HOUSE = 70
PHOTOS_A_HOUSE = 5
AUTHOR = "示例鉴定人"


def photo(seed: int, size: tuple[int, int] = (1600, 1200)) -> bytes:
    """Detail at every scale down to the grain, so that it compresses no better than a photo of a wall."""
    chance = random.Random(seed)
    image = Image.new("RGB", size, "#9c7a5b")
    for scale, weight in ((200, 0.6), (40, 0.3), (8, 0.25), (2, 0.15), (1, 0.08)):
        width, height = (max(side // scale, 1) for side in size)
        noise = Image.frombytes("RGB", (width, height), chance.randbytes(width * height * 3))
        image = Image.blend(image, noise.resize(size, Image.Resampling.BICUBIC), weight)
    out = io.BytesIO()
    image.save(out, "JPEG", quality=92)
    return out.getvalue()


def fill(store: Store, count: int, photos_a_house: int = PHOTOS_A_HOUSE) -> dict[str, list[str]]:
    """Store this many houses, taking the examples in turn. Returns the surveys' ids by example.

    Each example is recorded once; the other houses repeat its log under their own ids, which spares assessing them.
    """
    surveys: dict[str, list[str]] = defaultdict(list)
    with store.transaction():
        for number, example in enumerate(islice(cycle(EXAMPLES), count), 1):
            made, address = surveys[example.id], f"{number} 号"
            made.append(_repeat(store, made[0], address) if made else _record(store, example, address, photos_a_house))
    return surveys


def taps(survey: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    """An action and its values: walls that share an answer get it at once, and so does all that is sound in a topic."""
    standard = STANDARDS[survey["standard"]]
    topics = {fact.id: topic.id for topic in standard.topics for fact in topic.facts}
    groups: dict[tuple[str, ...], dict[str, Any]] = defaultdict(dict)
    for key, value in survey["answers"].items():
        fact = locate(standard, key)[0]
        group = ("sound", topics[fact.id]) if value == fact.sound else ("answer", fact.id, repr(value))
        groups[group][ANSWER + key] = value
    return ((group[0], values) for group, values in groups.items())


def _record(store: Store, example: Example, address: str, photos_a_house: int) -> str:
    survey = starting.start_house(store, {"village": "虚构村", "address": address}, author=AUTHOR)
    subject, given = survey_subject(survey.id), list(taps(example.survey()))
    for seed in range(photos_a_house):
        photos.attach(store, survey.id, prepare_photo(photo(seed, (400, 300))), about="", author=AUTHOR)
    corrections = max(CHANGES_A_HOUSE - len(store.history(subject)) - len(given), 0)
    for _, values in islice(cycle(given), corrections):
        store.record(subject, dict.fromkeys(values, "cannot_tell"), author=AUTHOR, action="answer")
    for action, values in given:
        store.record(subject, values, author=AUTHOR, action=action)
    return summaries.summarise(store, survey.id).id


def _repeat(store: Store, original: str, address: str) -> str:
    house_id, survey_id, summary = uuid.uuid4().hex, uuid.uuid4().hex, store.summaries.get(original)
    assert summary
    store.record(house_subject(house_id), {"village": "虚构村", "address": address}, author=AUTHOR, action="describe")
    copies: dict[str, Change] = {}
    for change in store.history(survey_subject(original)):
        values = {key: house_id if key == "house" else value for key, value in change.values.items()}
        parents = tuple(copies[parent].id for parent in change.replaces)
        copies[change.id] = replace(change, subject=survey_subject(survey_id), values=values, replaces=parents)
    store.add(copies.values())
    title = f"虚构村 {address}"
    store.summaries.put(replace(summary, survey_id=survey_id, house_id=house_id, title=title, search_text=title))
    return survey_id
