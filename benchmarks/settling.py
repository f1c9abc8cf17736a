"""What would settle a house, and a save under a county's decisions, each beside a plain assessment or save."""

import json
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

from benchmarks.figures import Figure
from rules.engine import CANNOT_TELL, assess, read_answers
from rules.examples import every_example
from rules.liaoning_2021 import STANDARD
from rules.settling.things import to_settle
from sync import Store
from webapp.data.importing import import_survey
from webapp.data.survey_file import read_survey
from webapp.records import county_settings, summaries

UNSEEN = ("wall.unit_mpa", "ring.plinth", "walls.toothing", "roof.purlin", "roof.eaves_tie", "timber.members_joined")
DECISIONS = 20
_BY = {"name": "Made up", "qualification": "Made up", "basis": "Made up", "date": "2026-05-01", "county": "With"}


def _ratio(work: Callable[[], object], plain: Callable[[], object], runs: int) -> float:
    """By CPU time, in turns."""

    def timed(each: Callable[[], object]) -> float:
        start = time.process_time()
        each()
        return time.process_time() - start

    return median(timed(work) / timed(plain) for _ in range(runs))


def _unseen(id: str) -> dict[str, object]:
    [answers] = [each.answers() for each in every_example() if each.id == id]
    return {key: CANNOT_TELL if key.startswith(UNSEEN) else value for key, value in answers.items()}


def _settling(id: str) -> Figure:
    answers = read_answers(STANDARD, _unseen(id))
    found = assess(STANDARD, answers)
    ratio = _ratio(lambda: to_settle(found), lambda: assess(STANDARD, answers).asked, 5)
    return Figure(f"What would settle {id}, over one assessment", ratio, "times")


def measure() -> Iterator[Figure]:
    yield from map(_settling, ("brick-meets", "u-plan"))
    least = {"kind": "strength", "materials": ["fired_solid"], "values": {"wall.unit_mpa": 10}, **_BY}
    with tempfile.TemporaryDirectory(prefix="anju-benchmark-") as folder, Store(Path(folder)) as store:
        decisions = {f"decision:{n}": least | {"id": str(n)} for n in range(DECISIONS)}
        county_settings.write(store, "With", decisions, author="", action="decide")
        files = (
            {"standard": STANDARD.id, "house": {"county": county}, "answers": _unseen("brick-meets")}
            for county in ("With", "Without")
        )
        decided, plain = (
            import_survey(store, read_survey(json.dumps(each).encode()), author="")[0].id for each in files
        )
        ratio = _ratio(lambda: summaries.summarise(store, decided), lambda: summaries.summarise(store, plain), 60)
    yield Figure(f"A saved house under {DECISIONS} decisions, over none", ratio, "times", 1.25)
