"""Expressions, checks and verdicts, on a made-up standard for sheds of up to three posts."""

import itertools
import operator
import random
from fractions import Fraction as F
from pathlib import Path

import pytest

from rules.engine import (
    NONE,
    Calculation,
    Cases,
    Chapter,
    Choice,
    Conclusion,
    Const,
    Context,
    Declared,
    Estimate,
    Listing,
    Member,
    Members,
    Missed,
    Note,
    Number,
    Reason,
    Requirement,
    Ruling,
    Span,
    Standard,
    Table,
    Tagged,
    Text,
    Topic,
    Unknown,
    YesNo,
    all_of,
    any_of,
    assess,
    choices,
    count_of,
    given,
    greater,
    least_of,
    lesser,
    named,
    number,
    once,
    read_answers,
    total_of,
)
from rules.engine.units import KN, M2, MM, MPA, ONE, PERCENT, M
from rules.engine.values import bounds, gaps_of

T = Text.same
TELL = "cannot_tell"
KNOWN_POSTS = {id: Member(id, T(f"Post {id}"), {"post": id}) for id in "123"}


def find_posts(context):
    count = posts.evaluate(context, None)
    return Listing(tuple(KNOWN_POSTS.values())[: int(max(bounds(count)[0], 1))], gaps_of(count))


POSTS = Members("post", find_posts, KNOWN_POSTS.get)
TOPIC = Topic("shed", T("Shed"))
a, b = (TOPIC.add(YesNo(id, T(id))) for id in "ab")
x, y = (TOPIC.add(Number(id, T(id), M, "0~100")) for id in "xy")
posts = TOPIC.add(Number("posts", T("Posts"), ONE, "1~3", whole=True))
kind = TOPIC.add(Choice("kind", T("Kind"), choices(oak=("栎", "Oak"), elm=("榆", "Elm"), fir=("杉", "Fir"))))
size = TOPIC.add(Number("size", T("Size"), MM, "0~900", owner=POSTS))
crack = TOPIC.add(Number("crack", T("Crack"), MM, "0~900", none=T("No crack"), sound=NONE, owner=POSTS))

OUTSIDE = Conclusion("outside", T(""), T(""), stands=True, final=True)
FAILS = Conclusion("fails", T(""), T(""), stands=True)
REPAIR, OPEN, MEETS = (Conclusion(id, T(""), T("")) for id in ("repair", "incomplete", "meets"))
WIDE_CRACK = given(crack.exists, crack > number("5", MM))
THICK = size >= number("150", MM)


def m(digits):
    return number(digits, M)


def need(require, **more):
    return Requirement(require, T("says"), T("advice"), **more)


def standard(*chapters, **more):
    order = [OUTSIDE, FAILS, REPAIR]
    return Standard(
        id="shed", name=T(""), topics=[TOPIC], chapters=chapters, order=order, meets=MEETS, incomplete=OPEN, **more
    )


def a_chapter():
    return Chapter(applies=Const(True), passes="9")


def judge(rules, answers):
    return assess(rules, read_answers(rules, answers))


def value(expression, answers):
    """An exact value, the ends of a range, or None for unknown."""
    found = expression.evaluate(Context(read_answers(standard(), answers)), None)
    return bounds(found) if isinstance(found, Span) else None if isinstance(found, Unknown) else found


def check(requirement, answers, urgent=(), **more):
    chapter = a_chapter()
    chapter.shall("1", requirement, **more)
    chapter.step("2", Missed(chapter.checks), FAILS, T(""))
    return judge(standard(chapter, urgent=urgent), answers)


def outcomes(assessment):
    return [each.outcome.value for each in assessment.findings]


def either(*candidates):
    return {"any_of": list(candidates)}


def test_units_convert_exactly():
    assert value(x.to(MM), {"x": 0.29}) == 290
    assert value(x + number("50", MM), {"x": 1}) == F(21, 20)
    assert value((number("480", KN) / (x * y)).to(MPA), {"x": 0.24, "y": 4}) == F(1, 2)
    assert value((number("30", MM) / x).to(PERCENT), {"x": 3}) == 1
    assert value(Const(Span(1, 2, frozenset()), M).to(MM), {}) == (1000, 2000)
    assert (x * y).unit == M2


@pytest.mark.parametrize(
    "slip",
    [lambda: x <= 3, lambda: x + number("1", KN), lambda: x * 1.4, lambda: a and b, lambda: m("1") < x < m("2")],
    ids=["no unit", "wrong unit", "float", "and", "chained comparison"],
)
def test_a_slip_is_refused_when_the_rule_is_written(slip):
    with pytest.raises(TypeError):
        slip()


@pytest.mark.parametrize(
    "slip",
    [a & kind, ~kind, all_of(POSTS, once(THICK)), any_of(POSTS, once(Tagged("corner")))],
    ids=["code as truth", "negated code", "one post's result for all", "one post's tag for all"],
)
def test_a_slip_raises_rather_than_passes(slip):
    with pytest.raises(TypeError):
        value(slip, {"a": True, "kind": "oak", "posts": 2, "size@1": 200, "size@2": 100})


def test_a_misspelt_code_is_refused():
    with pytest.raises(ValueError, match="oaks"):
        kind.is_("oaks")


def test_a_value_on_its_limit_is_exact():
    assert value(x + y <= m("0.3"), {"x": 0.1, "y": 0.2}) is True
    assert value(x + y < m("0.3"), {"x": 0.1, "y": 0.2}) is False


@pytest.mark.parametrize("left, right", list(itertools.product([True, False, None], repeat=2)))
def test_logic_is_settled_only_where_every_way_of_filling_in_agrees(left, right):
    for operation in (operator.and_, operator.or_):
        ways = itertools.product(*([True, False] if each is None else [each] for each in (left, right)))
        results = {operation(*way) for way in ways}
        expected = results.pop() if len(results) == 1 else None
        assert value(operation(a, b), {"a": left, "b": right}) is expected
        assert value(~operation(a, b), {"a": left, "b": right}) is (None if expected is None else not expected)


def test_arithmetic_on_ranges_encloses_every_result():
    rng = random.Random(3)
    formulas = [
        ((x - y) * (y - m("3")), lambda x, y: (x - y) * (y - 3)),
        ((x - m("4")) / (y + m("1")), lambda x, y: (x - 4) / (y + 1)),
        (x / (m("-1") - y), lambda x, y: x / (-1 - y)),
        (lesser(x, y) - greater(y, m("2")), lambda x, y: min(x, y) - max(y, 2)),
    ]
    for _ in range(100):
        xs, ys = (sorted(F(rng.randrange(18), 2) for _ in range(3)) for _ in "xy")
        answers = {"x": f"{float(xs[0])}~{float(xs[2])}", "y": rng.choice([f"{float(ys[0])}~{float(ys[2])}", None])}
        for expression, plain in formulas:
            found = value(expression, answers)
            low, high = found if isinstance(found, tuple) else (found, found)
            assert all(low <= plain(*point) <= high for point in itertools.product(xs, ys))


def test_dividing_by_zero_is_unknown():
    found = check(need(x / y <= 1), {"x": 1, "y": 0})
    assert (outcomes(found), [gap.reason for gap in found.missing]) == (["unknown"], [Reason.CONFLICT])


@pytest.mark.parametrize(
    "answer, outcome, urgent",
    [
        (5, "met", False),
        (5.001, "not_met", True),
        ("none", "met", False),
        (None, "unknown", False),
        (TELL, "unknown", False),
        ("1~5", "met", False),
        ("5~6", "unknown", True),
        ("6~9", "not_met", True),
        (either(2, 4), "met", False),
        (either(2, 9), "unknown", True),
        (either("none", 4), "met", False),
        (either("none", 9), "unknown", True),
        (either(either("none", 2), "8~9"), "unknown", True),
        (either(TELL, 4), "unknown", False),
        (either(TELL, "none"), "unknown", False),
        (either(TELL, TELL), "unknown", False),
        (either(TELL, 9), "unknown", True),
        (either("none", either(TELL, "4~6")), "unknown", True),
    ],
)
def test_met_if_every_candidate_is_and_urgent_if_any_is(answer, outcome, urgent):
    note = Note("3", WIDE_CRACK, T(""), each=POSTS)
    found = check(need(~WIDE_CRACK, each=POSTS), {"posts": 1, "crack@1": answer}, urgent=[note])
    assert (outcomes(found), found.urgent) == ([outcome], urgent)


def test_a_range_from_zero_may_be_no_crack():
    assert outcomes(check(need(~crack.exists, each=POSTS), {"posts": 1, "crack@1": "0~2"})) == ["unknown"]


@pytest.mark.parametrize(
    "when, answers, urgent",
    [
        ((x > m("5")) | a, {"x": "4~6"}, True),
        ((x > m("5")) & a, {"x": "4~6"}, False),
        ((x > m("5")) & a, {"x": "4~6", "a": TELL}, False),
        (given(kind.is_("oak"), a), {"kind": either("oak", "elm"), "a": either(True, TELL)}, True),
        ((x > m("4")) & (x < m("5")), {"x": "1~9"}, True),
    ],
)
def test_an_alarm_needs_something_that_was_said(when, answers, urgent):
    assert check(need(b), answers, urgent=[Note("3", when, T(""))]).urgent is urgent


@pytest.mark.parametrize("width, alarmed", [(9, ["2"]), (4, []), (None, [])])
def test_a_member_whose_existence_is_disputed_can_raise_an_alarm(width, alarmed):
    answers = {"posts": either(1, 2), "crack@1": "none", "crack@2": width}
    found = check(need(Const(True)), answers, urgent=[Note("3", WIDE_CRACK, T(""), each=POSTS)])
    assert ([each.member.id for each in found.alarms], found.unanswered) == (alarmed, [])


@pytest.mark.parametrize("danger, conclusion", [(True, OPEN), (None, OPEN), (False, MEETS)])
def test_a_house_does_not_meet_until_every_alarm_is_ruled_out(danger, conclusion):
    found = check(need(b), {"a": danger, "b": True}, urgent=[Note("3", a, T(""))])
    assert (found.conclusion, bool(found.missing)) == (conclusion, conclusion is OPEN)


def test_a_house_that_no_chapter_covers_does_not_meet():
    found = judge(standard(Chapter(applies=a, passes="9")), {"a": False})
    assert (found.conclusion, [gap.reason for gap in found.missing]) == (OPEN, [Reason.OFF_TABLE])


@pytest.mark.parametrize(
    "gate, holds, applying, waiving",
    [
        (True, False, "not_met", "waived"),
        (False, False, "not_applicable", "not_met"),
        (None, False, "unknown", "unknown"),
        (TELL, False, "unknown", "unknown"),
        (TELL, True, "met", "met"),
        (either(True, False), False, "unknown", "unknown"),
    ],
)
def test_an_unknown_condition_excuses_nothing(gate, holds, applying, waiving):
    answers = {"a": gate, "b": holds}
    assert outcomes(check(need(b, when=a), answers)) == [applying]
    assert outcomes(check(need(b), answers, waived=a)) == [waiving]


def test_follow_up_questions_wait_and_needless_ones_are_not_put():
    asked = [check(need(b, when=a), {"a": gate}).unanswered for gate in (None, True, TELL, False)]
    assert asked == [["a"], ["b"], ["b"], []]
    assert check(need(a | b), {"a": True}).asked == {"a"}


@pytest.mark.parametrize(
    "count, first, expected, conclusion",
    [
        (1, 150, ["met"], MEETS),
        (None, 150, ["met", "unknown"], OPEN),
        ("1~2", 150, ["met", "unknown"], OPEN),
        (None, 149, ["not_met", "unknown"], FAILS),
    ],
)
def test_one_bad_member_decides_while_good_ones_wait_for_the_list(count, first, expected, conclusion):
    answers = {"posts": count, "size@1": first}
    found = check(need(THICK, each=POSTS), answers)
    assert (outcomes(found), found.conclusion) == (expected, conclusion)
    assert check(need(all_of(POSTS, THICK)), answers).conclusion is conclusion


def test_counts_sums_and_minima_are_ranges_while_something_is_open():
    inf = float("inf")
    gathered = (count_of(POSTS, THICK), total_of(POSTS, size * 2), least_of(POSTS, size, THICK))
    known = {"size@1": 200, "size@2": 100}
    assert [value(each, known | {"posts": 2}) for each in gathered] == [1, 600, 200]
    assert [value(each, known | {"posts": 3}) for each in gathered] == [(1, 2), (600, inf), (-inf, 200)]
    assert [value(each, known | {"posts": "2~3"}) for each in gathered] == [(1, inf), (600, inf), (-inf, 200)]
    assert value(gathered[2], {"posts": 1, "size@1": 100}) is None


SPANS = Table(
    T("Table 1"),
    rows=[Cases((a, "braced"), otherwise="bare")],
    columns=kind,
    unit=M,
    cells="""
             oak,elm   fir
    braced   6.4       ?
    bare     4         -""",
)


@pytest.mark.parametrize(
    "braced, wood, length, outcome",
    [
        (True, "elm", 6.4, "met"),
        (True, "oak", 6.401, "not_met"),
        (True, "fir", 1, "unknown"),
        (False, "fir", 1, "not_met"),
        (True, None, 1, "unknown"),
        (TELL, "oak", 4, "met"),
        (TELL, "oak", 5, "unknown"),
        (TELL, "oak", 7, "not_met"),
        (True, either("oak", "elm"), 6.4, "met"),
        (True, either("oak", "fir"), 1, "unknown"),
    ],
)
def test_table_of_limits(braced, wood, length, outcome):
    assert outcomes(check(need(x <= SPANS), {"a": braced, "kind": wood, "x": length})) == [outcome]


@pytest.mark.parametrize("cells", ["oak ash\n1 2", "oak oak\n1 2", "oak elm\n1", "oak\n1O"])
def test_a_mistyped_table_is_refused(cells):
    with pytest.raises(ValueError):
        Table(T(""), columns=kind, cells=cells)


def verdicts():
    chapter = a_chapter()
    tied, short = chapter.shall("1", need(b)), chapter.shall("2", need(Estimate(x) <= m("5")))
    chapter.should("3", need(y <= m("5")))
    chapter.step("6", Missed([tied]), REPAIR, T(""))
    chapter.step("7", Missed([short]), FAILS, T(""))
    chapter.step("8", a, OUTSIDE, T(""))
    return standard(chapter)


def copied(answer):
    return {"value": answer, "unconfirmed": True}


@pytest.mark.parametrize(
    "changes, conclusion, so_far, deciding, missing",
    [
        ({}, MEETS, None, ["9"], set()),
        ({"y": 6}, MEETS, None, ["9"], set()),
        ({"y": None}, MEETS, None, ["9"], set()),
        ({"b": False}, REPAIR, None, ["6", "1"], set()),
        ({"b": False, "x": 6}, FAILS, None, ["7", "2"], set()),
        ({"b": False, "x": None}, OPEN, REPAIR, ["6", "1"], {"x"}),
        ({"b": None, "x": 6}, FAILS, None, ["7", "2"], {"b"}),
        ({"a": True, "b": None, "x": 6}, OUTSIDE, None, ["8"], set()),
        ({"a": None}, OPEN, None, [], {"a"}),
        ({"x": copied(5)}, OPEN, None, [], {"x"}),
        ({"x": copied(6)}, FAILS, None, ["7", "2"], {"x"}),
        ({"y": copied(5)}, MEETS, None, ["9"], {"y"}),
        ({"kind": copied("oak")}, MEETS, None, ["9"], set()),
    ],
)
def test_verdict(changes, conclusion, so_far, deciding, missing):
    found = judge(verdicts(), {"a": False, "b": True, "x": 5, "y": 5} | changes)
    assert (found.conclusion, found.so_far, found.deciding) == (conclusion, so_far, deciding)
    assert {gap.key for gap in found.missing} == missing


def test_an_answer_that_stands_in_for_an_unconfirmed_one_counts_as_asked():
    found = check(need(a | b), {"a": copied(True), "b": True})
    assert (found.conclusion, found.asked) == (MEETS, {"a", "b"})


@pytest.mark.parametrize(
    "changes, ends",
    [({"x": "4~6"}, (MEETS, FAILS)), ({"x": "4~6", "y": copied(1)}, (MEETS, FAILS)), ({"x": "3~5"}, None)],
)
def test_both_ends_of_an_estimate_are_tried(changes, ends):
    assert judge(verdicts(), {"a": False, "b": True} | changes).ends == ends


@pytest.mark.parametrize(
    "require, key", [(x <= y, "x"), (any_of(POSTS, THICK), None)], ids=["beside its fact", "about several members"]
)
def test_contradictory_answers_block_a_pass(require, key):
    chapter = a_chapter()
    chapter.agree("1", require, T("These disagree."))
    found = judge(standard(chapter), {"x": 2, "y": 1, "posts": 1, "size@1": 100})
    assert (found.conclusion, found.missing) == (OPEN, {(Reason.CONFLICT, key, T("These disagree."))})
    assert judge(standard(chapter), {"x": 1, "y": 1, "posts": 1, "size@1": 150}).findings == []


@pytest.mark.parametrize(
    "require, answers, lines",
    [
        (x <= m("5"), {"x": 5.0001}, [("x", "5.0001 m", "≤ 5 m", False)]),
        (x <= m("5"), {"x": "4~6"}, [("x", "4–6 m", "≤ 5 m", None)]),
        (x <= m("5"), {}, [("x", "Unanswered", "≤ 5 m", None)]),
        (x <= m("5"), {"x": TELL}, [("x", "Cannot tell", "≤ 5 m", None)]),
        (kind.is_("oak"), {"kind": either("oak", "elm")}, [("Kind", "Elm or Oak", None, None)]),
        (a & b, {"a": True, "b": False}, [("b", "No", None, None)]),
        (given(a, b), {"a": False}, [("a", "No", None, None)]),
        (all_of(POSTS, THICK), {"posts": 2, "size@2": 90}, [("Post 2: Size", "90 mm", "≥ 150 mm", False)]),
        (
            named(T("Ratio"), x / y) < 2,
            {"x": 3, "y": 2},
            [("Ratio", "1.5", "< 2", True), ("x", "3 m", None, None), ("y", "2 m", None, None)],
        ),
    ],
)
def test_working(require, answers, lines):
    found = check(need(require), answers)
    shown = found.working(found.findings[0])
    assert [(each.name.en, each.value.en, each.limit and each.limit.en, each.holds) for each in shown] == lines


@pytest.mark.parametrize("used", [True, False])
def test_rulings_and_assumptions_are_listed_only_when_leaned_on(used):
    ruling, chapter = Ruling("R", "1", T("")), a_chapter()
    chapter.shall("1", need(Declared(b, ruling, T("Assumed")), when=a))
    found = judge(standard(chapter, rulings=[ruling]), {"a": used, "b": True})
    assert (found.rulings, found.assumptions) == (([ruling], [T("Assumed")]) if used else ([], []))


def test_a_sheet_that_may_not_apply_is_unknown():
    chapter = a_chapter()
    chapter.sheets["sums"] = Cases((a, Calculation(T("Sums"), lambda *_: [1, 2], [])), otherwise=False)
    assert isinstance(judge(standard(chapter), {"a": TELL}).sheet("sums"), Unknown)
    assert judge(standard(chapter), {"a": True}).sheet("sums") == [1, 2]
    assert judge(standard(chapter), {}).sheet("other") is None


def test_clauses_are_found_by_whole_number():
    chapter = a_chapter()
    for clause in ("4.2.1", "4.2.1-2(3)", "4.2.10", "4.2.1 a)"):
        chapter.shall(clause, need(a))
    assert [each.item for each in chapter.under("4.2.1")] == ["4.2.1", "4.2.1-2", "4.2.1 a)"]
    with pytest.raises(ValueError, match=r"4\.2\.2"):
        chapter.under("4.2.2")


def test_the_example_in_the_guide_runs():
    guide = (Path(__file__).parents[3] / "docs" / "rules.md").read_text(encoding="utf-8")
    names = {}
    for block in guide.split("```python")[1:]:
        exec(block.split("```")[0], names)
    assert names["found"].conclusion.id == "fails"
