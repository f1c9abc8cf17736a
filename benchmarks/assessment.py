"""python -m benchmarks.assessment RELEASE: whole assessments beside those of another checkout, in turns, by CPU time.

Each version takes its own copy of the examples that both have, and assesses each in a new size at every turn. The
engine speeds up the rules that run often, so the first turns are shown apart from those after `--practice` turns.
"""

import argparse
import json
import os
import random
import subprocess
import sys
from collections import defaultdict
from importlib import import_module
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import process_time
from typing import Any

SIZES = 3
RESIZED = ("bay.width_m", "plan.depth_m")
ONE_ANSWER = {"site.ground": "dangerous"}
Times = dict[str, dict[str, float]]  # seconds, by the kind of work and the house
Examples = dict[str, tuple[str, dict[str, Any]]]  # the standard and the answers, by id


def examples() -> Examples:
    """Making them assesses them, so this runs in a process of its own."""
    return {each.id: (each.standard.id, each.answers()) for each in import_module("rules.examples").every_example()}


def timed(houses: Examples, seed: int, practice: int) -> Times:
    """Runs in a process of its own, on the rules of either checkout."""
    times: Times = defaultdict(dict)
    for module in ("catalogue", "liaoning_2021", "wenchuan_2008", "db11_1689_2019"):
        start = process_time()
        import_module(f"rules.{module}")
        times[f"Then import rules.{module}" if times else "Import rules.catalogue"][""] = process_time() - start
    engine, standards = import_module("rules.engine"), import_module("rules.catalogue").STANDARDS
    for turn in range(1 + SIZES + practice + SIZES):
        for id, (standard_id, given) in houses.items():
            standard, house = standards[standard_id], f"{id} {seed} {turn}"
            job = id.partition("-")[0] if standard_id.startswith("wenchuan") else "appraisal"
            # Other sizes would void a supervisor's signatures.
            scale = 1 if job == "supervision" else random.Random(house).uniform(0.97, 1.03)
            resized = given | {key: round(value * scale, 3) for key, value in given.items() if key.startswith(RESIZED)}
            reading, concluding, closing = _steps(engine, standard, resized)
            kind, first = f"{standard_id}, {job}", f"The first house in a process: {standard_id}"
            if first not in times:
                times[first][house] = reading + concluding + closing
            elif 0 < turn <= SIZES:
                times[f"Early in a process: {kind}"][house] = concluding
            elif turn > SIZES + practice:
                times[f"Assess: {kind}"][house] = concluding
                times[f"  with notes and questions: {kind}"][house] = concluding + closing
                times[f"  reading the answers: {kind}"][house] = reading
                if ONE_ANSWER.keys() <= given.keys():
                    again = sum(_steps(engine, standard, resized | ONE_ANSWER))
                    times[f"  all three again, after one answer: {kind}"][house] = again
    return times


def _steps(engine: Any, standard: Any, given: dict[str, Any]) -> tuple[float, float, float]:
    start = process_time()
    answers = engine.read_answers(standard, given)
    read = process_time()
    found = engine.assess(standard, answers)
    concluded = process_time()
    assert found.asked
    return read - start, concluded - read, process_time() - concluded


def _in(checkout: Path, compiled: str, *call: object) -> Any:
    """The result of one of this file's functions, on that checkout's rules."""
    settings = {"PYTHONPATH": str(checkout), "PYTHONPYCACHEPREFIX": compiled, "PYTHONDONTWRITEBYTECODE": ""}
    command = [sys.executable, "-P", __file__, "--child"]
    return json.loads(subprocess.check_output(command, input=json.dumps(call).encode(), env=os.environ | settings))


def compare(release: Path, rounds: int, practice: int, only: str) -> None:
    from benchmarks.figures import Figure, hardware, show  # the other checkout need not have these

    print(hardware())
    with TemporaryDirectory() as compiled:
        made = {each: _in(each, compiled, "examples") for each in (Path(__file__).parents[1], release.resolve())}
        here, there = made.values()
        shared = [id for id in here if id in there and here[id][0].startswith(only)]
        turns = [
            [_in(each, compiled, "timed", {id: own[id] for id in shared}, seed, practice) for each, own in made.items()]
            for seed in range(rounds)
        ]
    figures = []
    for work in turns[0][0]:
        both = [(ours[work], theirs.get(work, {})) for ours, theirs in turns]
        pairs = [(ours[id], theirs[id]) for ours, theirs in both for id in ours.keys() & theirs.keys()]
        if not pairs:
            continue
        now, then = (median(each) * 1000 for each in zip(*pairs, strict=True))
        name, target = f"{work} ({now:.2f} ms; the release {then:.2f})", 0.5 if work.startswith("Assess") else None
        figures.append(Figure(name, median(ours / theirs for ours, theirs in pairs), "×", target))
    show("over the release's time", figures)
    raise SystemExit(int(any(figure.missed for figure in figures)))


def main() -> None:
    if sys.argv[1:] == ["--child"]:
        name, *given = json.load(sys.stdin)
        print(json.dumps(examples() if name == "examples" else timed(*given)))
        return
    parser = argparse.ArgumentParser(description="Time whole assessments beside those of another checkout.")
    parser.add_argument("release", type=Path, help="a checkout of the release")
    parser.add_argument("--rounds", type=int, default=3, help="how many processes of each version")
    parser.add_argument("--practice", type=int, default=80, help="turns between the early figures and the others")
    parser.add_argument("--standard", default="", help="only the standards whose id begins so")
    asked = parser.parse_args()
    if not (asked.release / "rules").is_dir():
        parser.error("Give the path of a checkout of the release.")
    compare(asked.release, asked.rounds, asked.practice, asked.standard)


if __name__ == "__main__":
    main()
