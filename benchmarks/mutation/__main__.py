"""python -m benchmarks.mutation [SOURCE...] [--survivors] [--tests FILE...]; docs/performance.md gives the method."""

from __future__ import annotations

import argparse
import time
from collections import Counter

import pytest

from benchmarks.mutation.slip import ROOT, Slip
from benchmarks.mutation.watch import Watch

LAST = ROOT / ".pytest_cache" / "survivors.txt"
# Tests of other things, and those that only compare the rules with themselves.
LEFT_OUT = ("liaoning/test_properties.py", "test_planning.py", "test_self_check.py", "test_formulas.py", "engine")


def main() -> None:
    parser = argparse.ArgumentParser(description="List the slips in the rules that no test notices.")
    parser.add_argument("source", nargs="*", default=["rules/"], help="only these files or folders")
    parser.add_argument("--survivors", action="store_true", help="only the slips that are not yet caught")
    parser.add_argument("--tests", nargs="+", default=["tests/rules"], metavar="FILE")
    parser.add_argument("--most", type=int, default=8, help="how many tests to try on each slip")
    asked = parser.parse_args()
    last = set(LAST.read_text(encoding="utf-8").splitlines()) if LAST.exists() else set()

    def wanted(slip: Slip) -> bool:
        return slip.place.file.startswith(tuple(asked.source)) and (not asked.survivors or slip.id in last)

    watch = Watch(wanted, asked.most)
    ignored = [f"--ignore=tests/rules/{name}" for name in LEFT_OUT]
    if pytest.main([*asked.tests, *ignored, "-qq", "--assert=plain", "-p", "no:cacheprovider"], plugins=[watch]):
        raise SystemExit("The tests could not be run.")
    left = sorted((slip for slip in watch.slips if slip not in watch.caught), key=lambda slip: slip.place)
    LAST.parent.mkdir(exist_ok=True)
    kept = last - {slip.id for slip in watch.slips} | {slip.id for slip in left}
    LAST.write_text("\n".join(sorted(kept)), encoding="utf-8")

    print(*left, *(f"Not used, as it fails with no slip: {test}" for test in watch.failing), sep="\n")
    made, missed = (Counter(slip.place.file.split("/")[1] for slip in each) for each in (watch.slips, left))
    made["all"], missed["all"] = len(watch.slips), len(left)
    for folder, count in made.items():
        print(f"{folder}: {count - missed[folder]} of {count} caught ({1 - missed[folder] / (count or 1):.1%})")
    print(f"{time.process_time():.0f} s of CPU, {sum(watch.cost.values()):.0f} s of it to watch the tests")


main()
