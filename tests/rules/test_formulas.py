import re

import pytest

from rules.catalogue import STANDARDS
from rules.engine import Cases, Choice, Number, Table, Text, YesNo, any_of, choices, given, named, number
from rules.engine.units import MM, M
from rules.facts.plan import WALLS
from rules.formulas import Writer
from rules.inventory import CLAUSES
from webapp.reports.reference import page

span = Number("span", Text("跨度", "Span"), M, "0~9")
tied, wet = (YesNo(name, Text.same(name)) for name in ("tied", "wet"))
wood = Choice("wood", Text.same("Wood"), choices(elm=("榆", "Elm"), fir=("杉", "Fir"), oak=("栎", "Oak")))


@pytest.mark.parametrize(
    "rule, written",
    [
        (span <= number("3600", MM), "«Span» ≤ 3.6 m"),
        (~(tied | wet) & tied, "NOT («tied» OR «wet») AND «tied»"),
        (~~(tied | wet) & tied, "(«tied» OR «wet») AND «tied»"),
        (~given(tied, wet), "NOT («tied» AND «wet»)"),
        (~wood.is_("fir", "elm") | wet, "(«Wood» is not: Elm / Fir) OR «wet»"),
        ((span + number("1", M)) / 2 > number("1", M), "((«Span» + 1 m) / 2) > 1 m"),
        (
            span < Cases((tied, number("4", M)), otherwise=number("3", M)),
            "«Span» < (if «tied» then 4 m; otherwise 3 m)",
        ),
        (any_of(WALLS, wet), "for some wall («wet»)"),
    ],
)
def test_a_rule_is_written_with_no_doubt_about_what_binds_to_what(rule, written):
    assert Writer([rule], "en")(rule) == written


def test_tables_and_named_values_become_definitions():
    table = Table(Text.same("T1"), columns=wood, unit=M, cells="elm fir oak\n4.5 - ?")
    rule = named(Text.same("Half"), span / 2) <= table
    write = Writer([rule], "en")
    assert write(rule) == "Half [D1] ≤ T1 [D2]"
    assert write.definitions[0].formula == "«Span» / 2"
    assert write.definitions[1].rows == [["«Wood» Elm", "Fir"], ["4.5 m", "—"]]


@pytest.mark.parametrize("language", ["zh", "en"])
@pytest.mark.parametrize("id", list(STANDARDS))
def test_the_reference_has_every_printed_clause_and_no_dead_link(id, language):
    html = page(STANDARDS[id], language)
    anchors = set(re.findall(r' id="([^"]+)"', html))
    assert anchors >= set(CLAUSES[id])
    assert anchors >= set(re.findall(r'href="#([^"]+)"', html))
