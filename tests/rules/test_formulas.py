import re
from fractions import Fraction

import pytest

from rules.catalogue import STANDARDS
from rules.engine import (
    Answers,
    Calculation,
    Cases,
    Choice,
    Context,
    Interpolated,
    Listing,
    Member,
    Members,
    Number,
    Span,
    Table,
    Text,
    Topic,
    Unknown,
    YesNo,
    all_of,
    any_of,
    choices,
    given,
    greatest_of,
    labelled,
    m,
    mm,
    named,
    need,
    number,
    once,
    sqrt,
    total_of,
)
from rules.engine.units import MM, M
from rules.formulas import Working, Writer
from rules.inventory import CLAUSES
from webapp.reports.reference import page

span = Number("span", Text("跨度", "Span"), M, "0~9")
tied, wet = (YesNo(name, Text.same(name)) for name in ("tied", "wet"))
wood = Choice("wood", Text.same("Wood"), choices(elm=("榆", "Elm"), fir=("杉", "Fir"), oak=("栎", "Oak")))
_POSTS = {id: Member(id, Text.same(id), {"post": id}) for id in "ab"}
POSTS = Members("post", lambda context: Listing((*_POSTS.values(),)), _POSTS.get, Text("柱", "post"))


@pytest.mark.parametrize(
    "rule, written",
    [
        (span <= number("3600", MM), "«Span» ≤ 3.6 m"),
        (~(tied | wet) & tied, "NOT («tied» OR «wet») AND «tied»"),
        (~~(tied | wet) & tied, "(«tied» OR «wet») AND «tied»"),
        (~given(tied, wet), "NOT («tied» AND «wet»)"),
        (~wood.is_("fir", "elm") | wet, "(«Wood» is not: Elm / Fir) OR «wet»"),
        ((span + number("1", M)) / 2 > number("1", M), "(«Span» + 1 m) / 2 > 1 m"),
        (span - (span - span / (2 * number("3"))), "«Span» − («Span» − «Span» / (2 × 3))"),
        (sqrt(1 + span**2 / m("2") ** 2), "√(1 + «Span»² / (2 m)²)"),
        (total_of(POSTS, span), "Σ[each post] («Span»)"),
        (
            labelled(Cases((wet, "w"), otherwise="d"), w=("湿", "Wet"), d=("干", "Dry")).is_("d"),
            "(if «wet» then Wet; otherwise Dry) is: Dry",
        ),
        (~any_of(POSTS, wet), "for no post («wet»)"),
        (given(tied, wet & tied) | wet, "(«tied» AND «wet» AND «tied») OR «wet»"),
        (~once(wood.is_("elm")), "«Wood» is not: Elm"),
        (span / number("1/3") < m("0.57735"), "«Span» / (1/3) < 0.57735 m"),
        (Cases((tied, wet), otherwise=True), "if «tied» then «wet»"),
        (Cases((tied, True), otherwise=wet), "«tied» OR «wet»"),
        (once(tied & wet, called=Text.same("Damp")) | wet, "Damp [D1] OR «wet»"),
        (all_of(POSTS, wet), "for every post («wet»)"),
        (
            span < Cases((tied, number("4", M)), otherwise=number("3", M)),
            "«Span» < (if «tied» then 4 m; otherwise 3 m)",
        ),
        (any_of(POSTS, wet), "for some post («wet»)"),
    ],
)
def test_a_rule_is_written_with_no_doubt_about_what_binds_to_what(rule, written):
    assert Writer([rule], "en")(rule) == written


def test_tables_and_named_values_become_definitions():
    table = Table(Text.same("T1"), columns=wood, unit=M, cells="elm fir oak\n4.5 - ?")
    rule = named(Text.same("Half"), span / 2) <= table
    write = Writer([rule], "en")
    assert write(rule) == "Half [D1] ≤ T1 [D2]"
    half, printed = write.definitions
    assert half.formula == "«Span» / 2"
    assert printed.rows == (("Elm", "Fir", "Oak"), ("4.5", "—", "?"))
    assert (printed.across, printed.unit) == ("«Wood»", "m")


def survey(**answers):
    facts = {fact.id: fact for fact in (span, tied, wet, wood)}
    return Context(Answers({id: facts[id].read(given, id) for id, given in answers.items()}))


def test_one_definition_gives_the_symbols_and_the_numbers():
    ratio = named(Text.same("Ratio"), span / m("2"), symbol="s")
    factor = named(Text.same("Factor"), sqrt(1 + number("0.45") * ratio) / number("1.2"), symbol="ζ", clause="A-2")
    write = Writer([factor], "en")
    assert write(factor) == "ζ [D2]"
    assert [each.formula for each in write.definitions] == ["«Span» / 2 m", "√(1 + 0.45 × s [D1]) / 1.2"]
    steps = [step for step, _ in Working(survey(span=4)).steps(factor, None)]
    assert [(step.symbol, step.formula.en, step.terms, step.result) for step in steps] == [
        ("s", "Span / 2", "4 / 2", "2"),
        ("ζ", "√(1 + 0.45 × s) / 1.2", "√(1 + 0.45 × 2) / 1.2", "1.1487"),
    ]


def test_sums_and_extremes_are_worked_member_by_member():
    both = named(Text.same("Both"), total_of(POSTS, span) + greatest_of(POSTS, span))
    ((step, _),) = Working(survey(span=3)).steps(both, None)
    assert (step.terms, step.result) == ("3 + 3 + max(3, 3)", "9")
    assert step.formula.en == "Σ[each post] (Span) + max[each post] (Span)"


def test_a_measurement_stays_on_the_left_of_its_limit():
    kinds = [named(Text.same("a"), span), once(span), Calculation(Text.same("c"), span.evaluate, [span], unit=M)]
    assert all((value <= limit).parts == (value, limit) for value in kinds for limit in kinds)


def test_a_root_is_exact_where_it_can_be_and_otherwise_low():
    root = sqrt(span / m("9"))
    assert root.evaluate(survey(span=4), None) == Fraction(2, 3)
    assert sqrt(number("2")).evaluate(survey(), None) == Fraction("1.414213562373")
    between = root.evaluate(survey(span="1~4"), None)
    assert (between.low, between.high) == (Fraction(1, 3), Fraction(2, 3))
    assert isinstance((root > 0).evaluate(survey(), None), Unknown)
    assert type(sqrt(1 - span / m("1")).evaluate(survey(span=2), None)) is Unknown


BANDED = Table(
    Text.same("Bars"),
    rows=[tied],
    columns=span,
    cells="""
          ≤1.5  ≤1.8
    yes   2     3
    no    4     ?""",
)
FACTOR = {"name": Text.same("Factor"), "rows": [wood], "columns": span, "cells": "1 2 4\nelm 1 3 2\nfir 1 ? 4"}


def ends(value):
    return (value.low, value.high) if isinstance(value, Span) else None if isinstance(value, Unknown) else value


@pytest.mark.parametrize(
    "is_tied, length, bars",
    [
        (True, 1.5, 2),
        (True, 1.501, 3),
        (True, 1.8, 3),
        (True, 1.801, None),
        (False, 1, 4),
        (False, 1.6, None),
        (True, "1~1.6", (2, 3)),
        (True, "1~2", None),
        ("cannot_tell", 1, (2, 4)),
    ],
)
def test_a_banded_table_takes_the_first_band_that_holds(is_tied, length, bars):
    assert ends(BANDED.evaluate(survey(tied=is_tied, span=length), None)) == bars


@pytest.mark.parametrize(
    "kind, length, bare, extended",
    [
        ("elm", 1, 1, 1),
        ("elm", 1.25, 1.5, 1.5),
        ("elm", 4, 2, 2),
        ("fir", 2, 2, 2),
        ("elm", "1.5~4", (2, 3), (2, 3)),
        ("elm", 0.9, None, 0),
        ("elm", 4.1, None, 2),
        ("elm", "cannot_tell", None, (0, 3)),
        ("oak", 2, None, None),
    ],
)
def test_an_interpolated_table_runs_straight_between_its_cells(kind, length, bare, extended):
    tables = Interpolated(**FACTOR), Interpolated(**FACTOR, below="zero", above="edge")
    assert [ends(table.evaluate(survey(wood=kind, span=length), None)) for table in tables] == [bare, extended]


def test_a_table_that_covers_every_number_bounds_an_unknown_one():
    bands = Table(Text.same("Bands"), columns=span, cells="≥5 ≥2.5 <2.5\n3 2 1")
    assert [ends(bands.evaluate(survey(span=each), None)) for each in (2.499, 2.5, "1~3", "cannot_tell")] == [
        1,
        2,
        (1, 2),
        (1, 3),
    ]
    assert ends(Interpolated(**FACTOR, below="edge", above="edge").evaluate(survey(wood="elm"), None)) == (1, 3)


def test_bands_and_interpolation_are_printed():
    write = Writer([BANDED], "en")
    write(BANDED)
    assert next(iter(write.definitions)).rows[:2] == (("«tied»", "≤ 1.5 m", "≤ 1.8 m"), ("Yes", "2", "3"))
    factor = named(Text.same("k"), Interpolated(**FACTOR))
    ((step, _),) = Working(survey(wood="elm", span=3)).steps(factor, None)
    assert (step.terms, step.result) == ("3 + (2 − 3) × (3 − 2) / (4 − 2)", "2.5")


def test_a_requirement_takes_its_limit_into_its_words():
    least = mm("240")
    seated = need(span >= least, "须达到 {least}。", "It needs {least}.", least=least)
    assert seated.says == seated.advice == Text("须达到 240 mm。", "It needs 240 mm.")


def test_a_topic_gives_its_facts_its_prefix_and_owner():
    topic = Topic("posts", Text.same("Posts"), prefix="post", owner=POSTS)
    assert topic.number("height_m", "高", "Height", M, "0~9").key(POSTS.parse("a")) == "post.height_m@a"


@pytest.mark.parametrize("language", ["zh", "en"])
@pytest.mark.parametrize("id", list(STANDARDS))
def test_the_reference_has_every_printed_clause_and_no_dead_link(id, language):
    html = page(STANDARDS[id], language)
    anchors = set(re.findall(r' id="([^"]+)"', html))
    assert anchors >= set(CLAUSES[id])
    assert anchors >= set(re.findall(r'href="#([^"]+)"', html))
