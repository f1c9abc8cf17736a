"""The rules engine beside zen-engine: 150 limit checks on each of 500 made-up houses, in turns within one run."""

import json
import operator
import random
from collections.abc import Callable, Iterator
from statistics import median
from time import process_time
from typing import Any

import zen

from benchmarks.figures import Figure
from rules.engine import (
    Chapter,
    Conclusion,
    Const,
    Missed,
    Number,
    Outcome,
    Requirement,
    Standard,
    Text,
    Topic,
    assess,
    number,
    read_answers,
)
from rules.engine.units import M

HOUSES, MEASUREMENTS, CHECKS, ROUNDS = 500, 100, 150, 7
SIGNS = {"<=": operator.le, ">=": operator.ge}
Limit = tuple[str, str, str, float]  # the check's id, the measurement, the sign and the limit


def measure() -> Iterator[Figure]:
    chance = random.Random(1)
    houses = [{f"q{n}": chance.randrange(1000) / 100 for n in range(MEASUREMENTS)} for _ in range(HOUSES)]
    limits = [
        (f"r{n}", f"q{n % MEASUREMENTS}", "<=" if n % 2 else ">=", chance.randrange(1000) / 100) for n in range(CHECKS)
    ]
    standard, peer = _standard(limits), _decision(limits)
    for house in houses:
        expected = {id: SIGNS[sign](house[key], limit) for id, key, sign, limit in limits}
        found = assess(standard, read_answers(standard, house)).findings
        ours = {each.clause: each.outcome is Outcome.MET for each in found}
        if not ours == peer.evaluate(house)["result"] == expected:
            raise RuntimeError("The engines disagree.")

    def explained(house: dict[str, float]) -> object:
        found = assess(standard, read_answers(standard, house))
        return [found.working(each) for each in found.findings]

    runs: dict[str, Callable[[dict[str, float]], object]] = {
        "zen-engine, with tracing": lambda house: peer.evaluate(house, {"trace": True}),
        "Anju, from the same plain numbers": lambda house: assess(standard, read_answers(standard, house)),
    }
    times: dict[str, list[float]] = {name: [] for name in runs}
    for _ in range(ROUNDS):
        for name, run in runs.items():
            times[name].append(_each(run, houses))
    yield from (Figure(f"{name}, a house", median(taken) * 1000, "µs") for name, taken in times.items())
    theirs, mine = times.values()
    yield Figure("Anju's time over zen-engine's", median(map(operator.truediv, mine, theirs)), "×", 0.5)
    yield Figure("Anju, with all 150 workings worded in both languages", _each(explained, houses[:50]) * 1000, "µs")


def _each(run: Callable[[dict[str, float]], object], houses: list[dict[str, float]]) -> float:
    """Milliseconds of CPU time, that of the peer's own threads included."""
    start = process_time()
    for house in houses:
        run(house)
    return (process_time() - start) * 1000 / len(houses)


def _standard(limits: list[Limit]) -> Standard:
    words = Text.same("made up")
    topic, chapter = Topic("all", words), Chapter(applies=Const(True), passes="all")
    facts = {f"q{n}": topic.add(Number(f"q{n}", words, M, "0~10")) for n in range(MEASUREMENTS)}
    for id, key, sign, limit in limits:
        chapter.shall(id, Requirement(SIGNS[sign](facts[key], number(str(limit), M)), words, words))
    meets, fails, incomplete = (Conclusion(id, words, words) for id in ("meets", "fails", "incomplete"))
    chapter.step("all", Missed(chapter.checks), fails, words)
    return Standard(
        id="made-up", name=words, topics=[topic], chapters=[chapter], order=[fails], meets=meets, incomplete=incomplete
    )


def _decision(limits: list[Limit]) -> Any:
    rows = [{"id": id, "key": id, "value": f"{key} {sign} {limit}"} for id, key, sign, limit in limits]
    kinds = {"in": "inputNode", "checks": "expressionNode", "out": "outputNode"}
    nodes: list[dict[str, Any]] = [{"id": id, "name": id, "type": kind} for id, kind in kinds.items()]
    nodes[1]["content"] = {"expressions": rows}
    edges = [{"id": to, "sourceId": start, "targetId": to} for start, to in (("in", "checks"), ("checks", "out"))]
    return zen.ZenEngine().create_decision(json.dumps({"nodes": nodes, "edges": edges}))
