"""Assessing each job of the Wenchuan guideline, and working out what its screens add."""

from collections.abc import Callable, Iterator
from functools import partial
from statistics import median

from benchmarks.figures import Figure, milliseconds
from rules.engine import Answers, Assessment, assess, read_answers
from rules.engine.fact import Json
from rules.examples import wenchuan as designs
from rules.examples import wenchuan_works as works
from rules.examples.builder import otherwise_sound
from rules.wenchuan_2008 import STANDARD
from rules.wenchuan_2008.allowance import what_may_i_build
from rules.wenchuan_2008.revision import nearest_changes
from rules.wenchuan_2008.works.stages import WALLS_FIRST

RUNS = 60


def measure() -> Iterator[Figure]:
    two_storeys = designs.brick_two_storeys()
    for name, given in {
        "Assess a design of two storeys by the width table": two_storeys,
        "Assess the same by appendix A": two_storeys | {"capacity.method": "calculation"},
        "Assess a site of one storey, every stage signed": works.sealed(works.site(designs.brick(), *WALLS_FIRST)),
        "Assess a site of two storeys, every stage signed": works.sealed(works.site(two_storeys, *WALLS_FIRST)),
        "Assess a cracked house for repair": works.cracked_brick(),
        "Assess a village": works.village(),
    }.items():
        yield Figure(name, _typical(partial(_whole, _read(given))), "ms", 10)
    failed: Assessment = assess(STANDARD, _read(designs.brick_two_storeys(5)))
    yield Figure("Find the nearest changes to a failed design", _typical(partial(nearest_changes, failed), 5), "ms")
    yield Figure("Work out “What may I build?”", _typical(partial(what_may_i_build, "8", "brick", 2), 5), "ms")


def _whole(answers: Answers) -> object:
    return assess(STANDARD, answers).asked


def _read(given: dict[str, Json]) -> Answers:
    return read_answers(STANDARD, otherwise_sound(STANDARD, given))


def _typical(work: Callable[[], object], runs: int = RUNS) -> float:
    work()
    return median(milliseconds(work) for _ in range(runs))
