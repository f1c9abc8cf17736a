"""Assessing houses of several blocks, beside the two-storey example in the same run."""

from collections.abc import Iterator
from time import process_time

from benchmarks.figures import Figure
from rules.engine import assess, read_answers, recent
from rules.examples import liaoning, shapes
from rules.examples.builder import as_block, otherwise_sound, placed
from rules.liaoning_2021 import STANDARD

RUNS = 150


def three_blocks() -> liaoning.Answers:
    """Two storeys, one storey beside them and a wing in front, all under planks that twist."""
    wing = placed("wing", "front", "start", "right") | shapes.rooms([3.3], 3.6, 3.0, front="1x2.1@1.15")
    return shapes.set_back() | as_block("c", wing)


def measure() -> Iterator[Figure]:
    houses = {
        "Two storeys, one block": liaoning.brick_two_storeys(),
        "Three blocks and two storeys": three_blocks(),
        "An L under timber": shapes.l_plan(),
    }
    read = {name: read_answers(STANDARD, otherwise_sound(STANDARD, house)) for name, house in houses.items()}
    least = dict.fromkeys(houses, float("inf"))
    for _ in range(RUNS):
        for name, answers in read.items():
            recent.forget()
            start = process_time()
            found = assess(STANDARD, answers)
            assert found.asked and not found.missing, name
            least[name] = min(least[name], process_time() - start)
    yield from (Figure(f"Assess: {name}", seconds * 1000, "ms") for name, seconds in least.items())
    plain, several, _ = least.values()
    yield Figure("Three blocks, over one", several / plain, "×", 2)
