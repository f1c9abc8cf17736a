"""`Exact` against the standard library's `Fraction`."""

import math
import operator
import re
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

from rules.engine.exact import Exact, exact

SOME = [Fraction(each) for each in ("0", "1", "-1", "3", "0.24", "-7/3", "3/7", "1000000007/999999999999")]
SUMS = [operator.add, operator.sub, operator.mul, operator.truediv]
ORDERS = [operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne]


def outcome(operation, left, right):
    try:
        return repr(operation(left, right))
    except ZeroDivisionError:
        return "by zero"


@pytest.mark.parametrize("operation", SUMS + ORDERS)
def test_it_gives_what_a_fraction_gives_on_either_side(operation):
    for one, other in product(SOME, [*SOME, 0, 1, -2, 1000, True, math.inf, -math.inf]):
        assert outcome(operation, exact(one), other) == outcome(operation, one, other)
        assert outcome(operation, other, exact(one)) == outcome(operation, other, one)
    for one, other in product(SOME, SOME):
        assert outcome(operation, exact(one), exact(other)) == outcome(operation, one, other)


@pytest.mark.parametrize("function", [hash, bool, abs, operator.neg, str, float, round])
def test_it_hashes_and_prints_as_a_fraction(function):
    assert [function(exact(each)) for each in SOME] == [function(each) for each in SOME]


@pytest.mark.parametrize("operation", SUMS)
def test_results_stay_quick(operation):
    for other in (exact("0.5"), Fraction(-1, 3), 2):
        assert type(operation(exact("2.4"), other)) is type(operation(other, exact("2.4"))) is Exact


def test_no_code_tells_a_number_by_a_type_that_leaves_it_out():
    root, narrow = Path(__file__).parents[3], re.compile(r"type\(\w+\) (is (not )?|(not )?in \([\w, ]*)Fraction")
    sources = (path for top in ("rules", "webapp") for path in (root / top).rglob("*.py") if path.stem != "exact")
    assert [path.name for path in sources if narrow.search(path.read_text("utf-8"))] == []
