"""A hall's report with 300 photos, as a PDF and as a Word file, from the running app."""

import io
import json
import tempfile
import time
import zipfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import cycle
from pathlib import Path

import psutil
from pypdf import PdfReader

from benchmarks import village
from benchmarks.client import Client, running
from benchmarks.figures import MB, Figure
from rules.db11_1689_2019 import field
from rules.examples.heritage import EXAMPLES
from rules.facts.heritage.timber import COLUMNS
from sync import Store
from webapp.convert.images import prepare_photo
from webapp.data import importing, survey_file
from webapp.records import saving
from webapp.records.model import PHOTO

PHOTOS, SCENES = 300, 6


def measure(count: int = PHOTOS) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory(prefix="anju-benchmark-") as folder:
        with Store(Path(folder)) as store:
            survey_id = hall(store, count)
        with running(Path(folder)) as client:
            for kind, name in (("pdf", "PDF"), ("docx", "Word file")):
                start = time.perf_counter()
                made, peak, told = watch(client, f"/surveys/{survey_id}/report.{kind}")
                seconds = time.perf_counter() - start
                if pictures_in(made) < count or len(told) < 2:
                    raise RuntimeError(f"The {name} lacks photos, or showed no progress.")
                yield Figure(f"{name} with {count} photos ({len(made) / MB:.0f} MB)", seconds, "s")
                yield Figure(f"{name}: peak memory of the app and its renderer together", peak / MB, "MB", 1000)


def hall(store: Store, count: int) -> str:
    """Bytes after a JPEG's end make each copy of a scene a file of its own, which no renderer takes for another."""
    example = survey_file.read_survey(json.dumps(EXAMPLES[0].survey()).encode())
    survey, _ = importing.import_survey(store, example, author=village.AUTHOR)
    scenes = [prepare_photo(village.photo(seed)) for seed in range(SCENES)]
    columns, values = field.members(survey.assessment, COLUMNS), {}
    for n, scene, column in zip(range(count), cycle(scenes), cycle(columns)):
        values[f"{PHOTO}{n}"] = {
            "blob": store.blobs.put(scene.jpeg + str(n).encode()),
            "thumbnail": store.blobs.put(scene.thumbnail),
            "width": scene.width,
            "height": scene.height,
            "about": f"column.seen@{column.id}",
            "order": n,
        }
    return saving.record(store, survey.id, values, author=village.AUTHOR, action="photo").id


def watch(client: Client, path: str) -> tuple[bytes, int, set[bytes]]:
    """The file, the most memory in use while it was made, and what the screen was told meanwhile."""
    peak, told = 0, set()
    with ThreadPoolExecutor() as pool:
        making = pool.submit(Client(client.address, client.server).get, path)
        for turn in cycle(range(20)):
            if making.done():
                break
            with suppress(psutil.NoSuchProcess):
                processes = (client.server, *client.server.children(recursive=True))
                peak = max(peak, sum(each.memory_info().rss for each in processes))
            if not turn:
                told.add(client.get("/making"))
            time.sleep(0.02)
    return making.result(), peak, told - {b""}


def pictures_in(made: bytes) -> int:
    if made.startswith(b"%PDF"):
        pages = PdfReader(io.BytesIO(made)).pages
        return len({name for page in pages for name in page["/Resources"].get("/XObject", ()) if name.startswith("/i")})
    return sum(name.endswith(".jpg") for name in zipfile.ZipFile(io.BytesIO(made)).namelist())
