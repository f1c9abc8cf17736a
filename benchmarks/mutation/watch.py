"""Runs the tests once, to learn where each slip could show; then makes each slip, and runs those tests again."""

from __future__ import annotations

import gc
import operator
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import pytest

from benchmarks.mutation import data
from benchmarks.mutation.functions import Functions
from benchmarks.mutation.slip import Slip
from benchmarks.mutation.trees import Trees
from rules.engine import Const, Interpolated, Table, Unknown
from rules.engine.exact import NUMBERS
from rules.engine.expr import Compare
from rules.engine.source import Code
from rules.engine.values import Span, bounds

FAR = 9.0  # a test that reads a number, and compares it with nothing
_HOLDS = {"≤": operator.le, "<": operator.lt, "≥": operator.ge, ">": operator.gt}


class Watch:
    """A pytest plug-in. Make it before any standard is loaded, so that it sees every function that the engine makes."""

    def __init__(self, wanted: Callable[[Slip], bool], most_tests: int) -> None:
        self.most_tests = most_tests
        self.now: dict[Any, set[tuple[float, ...]]] = defaultdict(set)  # what the running test has met
        self.met: dict[Any, dict[pytest.Item, set[tuple[float, ...]]]] = defaultdict(dict)
        self.cost: dict[pytest.Item, float] = {}
        self.breadth: dict[pytest.Item, float] = {}  # a test that meets few parts is about those parts
        self.failing: list[str] = []
        self.caught: dict[Slip, pytest.Item] = {}
        self.functions, self._watching = Functions(), pytest.MonkeyPatch()
        self._watch(self._watching)
        self.trees = Trees()
        self.slips = list(filter(wanted, [*self.trees.slips(), *data.slips()]))

    def _watch(self, patch: pytest.MonkeyPatch) -> None:
        """Have comparisons, numbers and tables tell what they meet."""
        table, between = Table.source, Interpolated.evaluate

        def compared(node: Compare, value: Any, limit: Any) -> Any:
            if type(value) in NUMBERS and type(limit) in NUMBERS:
                self.now[node].add((value.numerator / value.denominator, limit.numerator / limit.denominator))
            elif all(isinstance(side, Span) or not isinstance(side, Unknown) for side in (value, limit)):
                self.now[node].update((float(a), float(b)) for a in bounds(value) for b in bounds(limit))
            return node.of(value, limit)

        def constant(node: Const, context: Any, member: Any) -> Any:
            self.now[node]
            return node.value

        def comparing(node: Compare, code: Code) -> str:
            return f"{code.name(compared)}({code.name(node)}, {', '.join(map(code.value, node.parts))})"

        def looking_up(node: Table, code: Code) -> str:
            met = f"{code.name(self)}.now[{code.name(node)}, ({', '.join(map(code.value, node.parts))},)]"
            return f"({met}, {table(node, code)})[1]"

        def interpolated(node: Interpolated, context: Any, member: Any) -> Any:
            for key in node.cells:
                self.now[node, key]
            return between(node, context, member)

        patch.setattr(Interpolated, "evaluate", interpolated)
        patch.setattr(Compare, "source", comparing)
        patch.setattr(Const, "evaluate", constant)
        patch.setattr(Table, "source", looking_up)

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        gc.freeze()
        gc.set_threshold(50_000)
        wanted = {part for slip in self.slips for part in slip.parts}
        wanted |= {each for part in wanted for each in self._fed_by(part)}
        for test in session.items:
            self.now, start = defaultdict(set), time.process_time()
            if _fails(test):
                self.failing.append(test.nodeid)
                continue
            self.cost[test] = time.process_time() - start
            self.breadth[test] = len(self.now) / 2000
            for part in wanted.intersection(self.now):
                self.met[part][test] = self.now[part]
        self._watching.undo()
        self.functions.forget_all()
        for slip in self.slips:
            self._try(slip, self._named(slip) if slip.tests else self._nearest(slip)[: self.most_tests])
        for slip in self.slips:
            if slip not in self.caught and not slip.tests:
                self._try(slip, self._second_choice(slip))
        for test in set(self.caught.values()):
            if self.cost[test] < 0.01 and _fails(test):
                raise RuntimeError(f"A slip was not undone: {test.nodeid} fails without one.")
        return True

    def _try(self, slip: Slip, tests: list[pytest.Item]) -> None:
        with pytest.MonkeyPatch.context() as patch:
            slip.make(patch)
            self._forget(slip)
            if test := next(filter(_fails, tests), None):
                self.caught[slip] = test
        self._forget(slip)

    def _forget(self, slip: Slip) -> None:
        self.functions.forget(slip.parts)
        if slip.tests:
            data.forget()

    def _named(self, slip: Slip) -> list[pytest.Item]:
        """Those that caught the latest slips come first, then the quickest."""
        latest = {
            test: n for n, (each, test) in enumerate(self.caught.items(), 1) if each.place.file == slip.place.file
        }
        tests = [test for test in self.cost if test.path.stem in slip.tests]
        return sorted(tests, key=lambda test: (-latest.get(test, 0), slip.tests.index(test.path.stem), self.cost[test]))

    def _nearest(self, slip: Slip) -> list[pytest.Item]:
        """The tests in which the slip changes the part's value, the likeliest first."""
        best: dict[pytest.Item, float] = {}
        for part in slip.parts:
            for test, distance in self._distances(slip, part):
                best[test] = min(distance, best.get(test, FAR))
        ranked = sorted(best, key=lambda test: best[test] + self.breadth[test])
        # A sound house meets most parts and asserts little, so each test function gets a turn before any has two.
        turns: dict[object, int] = defaultdict(int)
        order = {}
        for test in ranked:
            function = test.nodeid.partition("[")[0]
            order[test] = best[test] + self.breadth[test] + turns[function] / 20
            turns[function] += 1
        return sorted(ranked, key=order.__getitem__)

    def _second_choice(self, slip: Slip) -> list[pytest.Item]:
        """Tests that caught the slips written nearest to this one, then the next likeliest."""
        untried = dict.fromkeys(self._nearest(slip)[self.most_tests :])
        near = [each for each, test in self.caught.items() if each.place.file == slip.place.file and test in untried]
        near.sort(key=lambda each: abs(each.place.line - slip.place.line))
        proven = list(dict.fromkeys(self.caught[each] for each in near))[: self.most_tests]
        return list(dict.fromkeys([*proven, *untried]))[: 3 * self.most_tests]

    def _fed_by(self, part: Any) -> list[Compare]:
        return self.trees.feeds.get(part[0] if isinstance(part, tuple) else part, [])

    def _distances(self, slip: Slip, part: Any) -> Iterator[tuple[pytest.Item, float]]:
        for test, pairs in self.met[part].items():
            if slip.sign:
                turned = [pair for pair in pairs if _HOLDS[part.sign](*pair) != _HOLDS[slip.sign](*pair)]
                if turned:
                    yield test, min(_apart(*pair) for pair in turned) / 2
                continue
            assert slip.move
            old = float(part[0].cells[part[1]] if isinstance(part, tuple) else part.value)
            new = float(slip.move(old))
            fed = self._fed_by(part)
            if not fed or any(each.parts[1] is not part for each in fed):
                yield test, 0.3 if fed else 0  # it may assert the value itself
            for each in fed:
                holds = _HOLDS[each.sign]
                for value, limit in self.met[each].get(test, ()):
                    if limit == old:
                        if holds(value, old) != holds(value, new):
                            yield test, min(_apart(value, old), 0.1)
                    elif each.parts[1] is not part:
                        scaled = (limit * new / old, limit * old / new) if old and new else ()
                        crossed = any(holds(value, limit) != holds(value, other) for other in scaled)
                        yield test, _apart(value, limit) + (0.1 if crossed else 0.2)


def _apart(value: float, limit: float) -> float:
    share = abs(value - limit) / (abs(limit) or 1)
    return min(1, share)  # in this order, for a share that is not a number


def _fails(test: pytest.Item) -> bool:
    """Without a report, which takes longer to word than the test to run."""
    assert isinstance(test, pytest.Function)
    data.forget_results()
    given = test.callspec.params if hasattr(test, "callspec") else {}
    try:
        if set(test.fixturenames) <= set(given):
            test.function(**given)
        else:
            test._initrequest()
            try:
                test.ihook.pytest_runtest_setup(item=test)
                test.runtest()
            finally:
                test.ihook.pytest_runtest_teardown(item=test, nextitem=None)
    except (Exception, pytest.fail.Exception, pytest.skip.Exception):
        return True
    return False
