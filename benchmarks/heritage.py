"""Saving an answer in a large timber hall, and how that grows with ten times the members."""

import json
import tempfile
import time
import tracemalloc
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.client import Client, answer_forms, running
from benchmarks.figures import MB, Figure, percentile
from rules.db11_1689_2019 import STANDARD, field
from rules.examples import heritage as made_up
from rules.facts.heritage.grid import LETTERS
from rules.facts.heritage.timber import BEAMS, COLUMNS, JOINTS
from sync import Store
from webapp.data import importing, survey_file
from webapp.hosts.laptop import laptop_app
from webapp.records.loading import load_survey

SMALL, LARGE = (11, 10, 1), (19, 12, 5)  # bays, rows and storeys: 505 and 5,035 members
SAVES = 100
PAGE = "/surveys/{}/sections/column@1-B3"
KEY = "column.head_shift_mm@1-B3"


def measure() -> Iterator[Figure]:
    results = []
    for size, saves in ((SMALL, SAVES), (LARGE, SAVES // 5)):
        with tempfile.TemporaryDirectory(prefix="anju-benchmark-") as folder:
            with Store(Path(folder)) as store:
                survey, members = hall(store, *size)
                allocated = peak_memory(store, survey)
            with running(Path(folder)) as client:
                times = list(saving(client, survey, saves))
                resident = client.server.memory_info().rss
        results.append((members, median(times), allocated))
        name = f"Save a reading among {members:,} members"
        yield Figure(f"{name}, median", median(times), "ms")
        yield Figure(f"{name}, p95", percentile(times, 95), "ms", 100 if size is SMALL else None)
        yield Figure(f"Memory that their page takes at its peak, {members:,} members", allocated / MB, "MB")
        yield Figure(f"The app's resident memory, {members:,} members", resident / MB, "MB")
    growth, slower, larger = (large / small for small, large in zip(*results, strict=True))
    yield Figure("Growth of the median time", slower, "times", round(growth, 2))
    yield Figure("Growth of the peak memory", larger, "times", round(growth, 2))


def hall(store: Store, bays: int, rows: int, storeys: int) -> tuple[str, int]:
    """Every member is seen, and each gable column has a measured crack."""
    answers = (
        made_up.hall()
        | made_up.frame(bays, rows)
        | made_up.FLOOR
        | {"heritage.storeys": storeys, "heritage.height_m": 12}
    )
    for level in range(1, storeys + 1):
        suffix = f"-{level}" if level > 1 else ""
        answers |= made_up.on("timber_type", f"gable_column{suffix}", column_diameter_mm=360)
        for letter in LETTERS[1:rows]:
            for axis in (1, bays + 1):
                answers |= made_up.on("column", f"{level}-{letter}{axis}", seen=["crack"], crack_depth_mm=30)
    content = {"standard": STANDARD.id, "answers": made_up.otherwise_sound(answers)}
    survey, _ = importing.import_survey(
        store, survey_file.read_survey(json.dumps(content).encode()), author="Benchmark"
    )
    found = load_survey(store, survey.id).assessment
    if found.conclusion is not STANDARD.meets:
        raise RuntimeError("The hall should meet the standard.")
    return survey.id, sum(len(field.members(found, kind)) for kind in (COLUMNS, BEAMS, JOINTS))


def saving(client: Client, survey: str, saves: int) -> Iterator[float]:
    page = client.get(PAGE.format(survey))
    for turn in range(saves):
        form = answer_forms(page)[f"answer-{KEY}"]
        typed = str(turn % 19 + 1)
        start = time.perf_counter()
        page = client.post(form.action, form.values.to_dict() | {"value": typed})
        yield (time.perf_counter() - start) * 1000
        if answer_forms(page)[f"answer-{KEY}"].values["seen"] == form.values["seen"]:
            raise RuntimeError("The reading was not saved.")


def peak_memory(store: Store, survey: str) -> int:
    """Of one request, once the code and templates are loaded."""
    client = laptop_app(store).test_client()
    client.get(PAGE.format(survey))
    tracemalloc.start()
    try:
        client.get(PAGE.format(survey))
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
