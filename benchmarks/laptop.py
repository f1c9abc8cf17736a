"""The app on a laptop: assessing, saving, printing and memory."""

import io
import json
import tempfile
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import median

import psutil
from pypdf import PdfReader
from werkzeug.datastructures import FileStorage

from benchmarks import village
from benchmarks.client import Client, answer_forms, running
from benchmarks.figures import MB, Figure, milliseconds, percentile
from rules.engine import assess, read_answers
from rules.examples.liaoning import EXAMPLES
from rules.liaoning_2021 import STANDARD
from sync import Store
from webapp.records.loading import load_survey
from webapp.survey import photos
from webapp.survey.questionnaire import SECTIONS

TWO_STOREYS, MORTAR_RANGE = "brick-two-storeys-strengthen", "brick-estimated-mortar-incomplete"
HOUSES, SAVES, PHOTOS = 2000, 200, 20


def measure() -> Iterator[Figure]:
    yield from assessing(TWO_STOREYS, "Assess two storeys with appendix A")
    yield from assessing(MORTAR_RANGE, "Assess the same with a mortar range")
    with tempfile.TemporaryDirectory(prefix="anju-benchmark-") as folder:
        with Store(Path(folder)) as store:
            surveys = village.fill(store, HOUSES)[TWO_STOREYS]
            for photo in (survey := load_survey(store, surveys[0])).photos:  # it gets full-size ones below
                photos.remove(store, survey, photo.id, author=village.AUTHOR)
        with running(Path(folder)) as client:
            yield from saving(client, surveys)
            yield from printing(client, surveys[0])
            yield Figure("The app's resident memory after all this", client.server.memory_info().rss / MB, "MB", 150)


def assessing(example_id: str, name: str) -> Iterator[Figure]:
    text = json.dumps(next(example for example in EXAMPLES if example.id == example_id).survey())
    answers = read_answers(STANDARD, json.loads(text)["answers"])

    def whole(from_json: bool) -> object:
        found = assess(STANDARD, read_answers(STANDARD, json.loads(text)["answers"]) if from_json else answers)
        return found.conclusion, found.deciding, found.unanswered

    for from_json, label in ((False, "median"), (True, "read from JSON, median")):
        yield Figure(f"{name}, {label}", median(milliseconds(partial(whole, from_json)) for _ in range(200)), "ms", 10)


def saving(client: Client, surveys: Sequence[str]) -> Iterator[Figure]:
    """Each answer in the largest section in turn is cleared, then answered: the timed save completes the house."""
    section = max(SECTIONS, key=lambda id: len(client.get(f"/surveys/{surveys[0]}/sections/{id}")))
    times = []
    for turn in range(SAVES):
        page = client.get(f"/surveys/{surveys[turn % len(surveys)]}/sections/{section}")
        forms = [(name, form) for name, form in answer_forms(page).items() if form.is_answered]
        name, form = forms[turn % len(forms)]
        cleared = client.post(form.action, form.values.to_dict() | {"choice": ""})
        form.values["seen"] = answer_forms(cleared)[name].values["seen"]
        start = time.perf_counter()
        reply = client.post(form.action, form.values)
        times.append((time.perf_counter() - start) * 1000)
        if answer_forms(reply)[name].values["seen"] == form.values["seen"]:
            raise RuntimeError(f"{name} was not saved.")
    name = f"Save an answer among {HOUSES:,} houses ({section}, {len(reply) // 1000} kB reply)"
    yield Figure(f"{name}, median", median(times), "ms")
    yield Figure(f"{name}, p95", percentile(times, 95), "ms", 50)


def printing(client: Client, survey: str) -> Iterator[Figure]:
    for seed in range(PHOTOS):
        file = FileStorage(io.BytesIO(village.photo(seed)), "wall.jpg")
        client.post(f"/surveys/{survey}/photos", {"about": "", "photo": file})
    download = partial(client.get, f"/surveys/{survey}/report.pdf")
    seconds = median(milliseconds(download) for _ in range(3)) / 1000
    peak = 0
    with ThreadPoolExecutor() as pool:  # once more, untimed, because watching the memory takes time
        watched = pool.submit(download)
        while not watched.done():
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, sum(child.memory_info().rss for child in client.server.children(recursive=True)))
            time.sleep(0.01)
    pdf = watched.result()
    pages = PdfReader(io.BytesIO(pdf)).pages
    if len({image.data for page in pages for image in page.images}) < PHOTOS:
        raise RuntimeError("The report lacks some of the photos.")
    yield Figure(f"Report with {PHOTOS} photos ({len(pages)} pages, {len(pdf) / MB:.1f} MB), median", seconds, "s", 5)
    yield Figure("Peak memory of the short-lived PDF process", peak / MB, "MB")
