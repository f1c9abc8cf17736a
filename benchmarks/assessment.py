"""python -m benchmarks.assessment RELEASE: whole assessments beside those of another checkout, in turns, by CPU time.

Each version takes its own copy of the examples that both have, in new sizes, and assesses each house once.
"""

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

ROUNDS, SIZES = 5, 2
RESIZED = ("bay.width_m", "plan.depth_m")
Times = dict[str, dict[str, float]]  # seconds, by the kind of work and the house


def timed(seed: int) -> Times:
    """Runs in a process of its own, on the rules of either checkout."""
    times: Times = defaultdict(dict)
    for module in ("catalogue", "liaoning_2021", "wenchuan_2008", "db11_1689_2019"):
        start = process_time()
        import_module(f"rules.{module}")
        times[f"Then import rules.{module}" if times else "Import rules.catalogue"][""] = process_time() - start
    engine = import_module("rules.engine")
    for example in import_module("rules.examples").every_example():
        job = example.id.partition("-")[0] if example.standard.id.startswith("wenchuan") else "appraisal"
        given, chance = example.answers(), random.Random(f"{seed} {example.id}")
        for size in range(SIZES):
            # Other sizes would void a supervisor's signatures.
            scale = 1 if job == "supervision" else chance.uniform(0.97, 1.03)
            sizes = {key: round(value * scale, 2) for key, value in given.items() if key.startswith(RESIZED)}
            answers = engine.read_answers(example.standard, given | sizes)
            start = process_time()
            found, house = engine.assess(example.standard, answers), f"{example.id} {seed} {size}"
            times[f"Assess: {example.standard.id}, {job}"][house] = process_time() - start
            assert found.asked
            times[f"  with notes and questions: {example.standard.id}, {job}"][house] = process_time() - start
    return times


def _in(checkout: Path, seed: int, compiled: str) -> Times:
    settings = {"PYTHONPATH": str(checkout), "PYTHONPYCACHEPREFIX": compiled, "PYTHONDONTWRITEBYTECODE": ""}
    command = [sys.executable, "-P", __file__, "--seed", str(seed)]
    found: Times = json.loads(subprocess.check_output(command, env=os.environ | settings))
    return found


def compare(release: Path) -> None:
    from benchmarks.figures import Figure, hardware, show  # the other checkout need not have these

    print(hardware())
    with TemporaryDirectory() as compiled:
        checkouts = (Path(__file__).parents[1], release.resolve())
        rounds = [[_in(each, seed, compiled) for each in checkouts] for seed in range(ROUNDS + 1)][1:]  # one compiles
    figures = []
    for work in filter(rounds[0][1].__contains__, rounds[0][0]):
        both = [(ours[work], theirs[work]) for ours, theirs in rounds]
        pairs = [(ours[id], theirs[id]) for ours, theirs in both for id in ours.keys() & theirs.keys()]
        now, then = (median(each) * 1000 for each in zip(*pairs, strict=True))
        name, target = f"{work} ({now:.1f} ms; the release {then:.1f})", 0.5 if work.startswith("Assess") else None
        figures.append(Figure(name, median(ours / theirs for ours, theirs in pairs), "×", target))
    show("over the release's time", figures)
    raise SystemExit(int(any(figure.missed for figure in figures)))


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--seed", seed]:
            print(json.dumps(timed(int(seed))))
        case [release] if Path(release, "rules").is_dir():
            compare(Path(release))
        case _:
            raise SystemExit("Give the path of a checkout of the release.")
