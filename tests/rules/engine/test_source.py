"""An expression gives the same whether it calls its parts or has them written out, and that is the right value."""

import operator
import random
from fractions import Fraction

import pytest

from rules.engine import Answers, Cases, Context, Expr, Number, Text, Unknown, YesNo, number, once, source
from rules.engine.exact import exact
from rules.engine.units import ONE
from rules.engine.values import bounds

NUMBERS = [Number(id, Text.same(id), ONE, "0~100") for id in "abc"]
TRUTHS = [YesNo(id, Text.same(id)) for id in "pqr"]
SUMS = (operator.add, operator.sub, operator.mul, operator.truediv)
ORDERS = (operator.le, operator.lt, operator.ge, operator.gt)


@pytest.fixture(autouse=True, params=[0, 10**9], ids=["written out", "calling"])
def either_way(request, monkeypatch):
    monkeypatch.setattr(source, "OFTEN", request.param)


def a_sum(chance, values, depth):
    """An expression, and its value by Python's own fractions; None once it has divided by zero."""
    if not depth or chance.random() < 0.2:
        fact, digits = chance.choice(NUMBERS), chance.choice(["0", "1", "0.1", "2.5"])
        return (fact, Fraction(values[fact.id])) if chance.random() < 0.7 else (number(digits), Fraction(digits))
    (left, one), (right, other) = a_sum(chance, values, depth - 1), a_sum(chance, values, depth - 1)
    if chance.random() < 0.1:
        return once(left) ** 2, None if one is None else one**2
    join = chance.choice(SUMS)
    undefined = one is None or other is None or (join is operator.truediv and not other)
    return join(left, right), None if undefined else join(one, other)


def a_condition(chance, values, depth):
    """An expression, its value (None if unknown), and the keys that must be read to find it."""
    if not depth:
        fact = chance.choice(TRUTHS)
        return fact, values.get(fact.id), {fact.id}
    (left, one, read), (right, other, more) = (a_condition(chance, values, depth - 1) for _ in "lr")
    match chance.choice("&|~?"):
        case "~":
            return ~left, None if one is None else not one, read
        case "?":
            return Cases((left, right), otherwise=False), one and other, read | more if one else read
        case sign:
            decisive, joined = sign == "|", left | right if sign == "|" else left & right
            if one is decisive:
                return joined, one, read
            return joined, other if other is decisive or one is not None else None, read | more


def test_sums_and_comparisons_are_exact():
    chance = random.Random(1)
    for _ in range(150):
        values = {fact.id: exact(chance.choice(["0", "0.1", "0.3", "3"])) for fact in NUMBERS}
        (left, one), (right, other) = a_sum(chance, values, 4), a_sum(chance, values, 1)
        if one is not None and other is not None:
            order = chance.choice(ORDERS)
            assert left.evaluate(Context(Answers(values)), None) == one
            assert order(left, right).evaluate(Context(Answers(values)), None) is order(one, other)


def test_a_sum_over_a_range_encloses_its_result_and_one_over_zero_is_unknown():
    a, b, _ = NUMBERS
    context = Context(Answers({"a": a.read("1~2", "a"), "b": exact(0)}))
    assert bounds((a * 3 - b).evaluate(context, None)) == (3, 6)
    assert isinstance((number("1") / b * 2 <= 5).evaluate(context, None), Unknown)


def test_conditions_have_three_values_and_ask_no_more_than_they_must():
    chance = random.Random(2)
    for _ in range(150):
        values = {fact.id: chance.random() < 0.5 for fact in TRUTHS if chance.random() < 0.8}
        condition, expected, read = a_condition(chance, values, 4)
        context = Context(Answers(values))
        found = condition.evaluate(context, None)
        assert (None if isinstance(found, Unknown) else found, context.read) == (expected, read)


def test_a_very_deep_expression_can_be_written_out():
    condition, total = TRUTHS[0], NUMBERS[0]
    for _ in range(150):
        condition, total = ~condition, total + NUMBERS[0]
    context = Context(Answers({"p": True, "a": exact(2)}))
    assert (condition.evaluate(context, None), total.evaluate(context, None)) == (True, 302)


def test_a_kind_that_has_its_own_evaluate_is_not_passed_over():
    class Doubled(Number):
        def evaluate(self, context, member):
            return super().evaluate(context, member) * 2

    total, context = Doubled("a", Text.same("a"), ONE, "0~9") + 1, Context(Answers({"a": exact(3)}))
    assert [total.evaluate(context, None) for _ in range(2)] == [7, 7]
    with pytest.raises(TypeError, match="cannot be evaluated"):
        Expr().evaluate(context, None)
