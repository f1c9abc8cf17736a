"""What the rules find in the examples, kept beside the rules' version. To renew it: python -m tests.rules.pinned"""

import json
from pathlib import Path

from rules.catalogue import VERSION
from rules.engine import Outcome, assess, read_answers
from rules.examples import every_example

FILE = Path(__file__).with_suffix(".json")


def today():
    found = {"version": VERSION}
    for example in every_example():
        result = assess(example.standard, read_answers(example.standard, example.answers()))
        left = (each for each in result.findings if each.outcome not in (Outcome.MET, Outcome.NOT_APPLICABLE))
        found[example.id] = [
            f"{result.conclusion.id}, risk {result.risk.level}",
            *sorted({f"{each.clause} {each.member.id if each.member else '-'} {each.outcome}" for each in left}),
        ]
    return found


if __name__ == "__main__":
    FILE.write_text(json.dumps(today(), indent=1, ensure_ascii=False) + "\n", "utf-8")
