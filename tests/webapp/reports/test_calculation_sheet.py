"""The calculation sheet is repeated from its printed figures alone, as a checker would."""

import re
from functools import cache
from math import sqrt

import pytest
from pytest import approx

from rules.examples import shapes
from rules.examples.builder import on_walls
from rules.liaoning_2021 import STANDARD
from tests.webapp.reports.reading import ANSWERS, english, rows, section, words
from webapp.records.model import House, Survey
from webapp.reports.document import draft

SHEET = "Calculation sheet (appendix A)"
BRICK = ANSWERS["brick-meets"]
HOUSES = {
    "flexible": ("brick-meets", {}),
    "slender piers": ("brick-meets", {"wall.openings@1-front": "2.1x2.5; 3x1.5*2", "pier.non_bearing_end_m": 0.6}),
    "stone": ("stone-meets", {}),
    "semi-rigid": ("brick-two-storeys-strengthen", {}),
    "rigid": ("brick-two-storeys-strengthen", {"floor.kind": "cast", "roof.frame": "cast"}),
    "block": (
        "brick-meets",
        on_walls(BRICK, "wall.material", "concrete_block") | on_walls(BRICK, "wall.mortar_mpa", 5),
    ),
}
SHAPES = {each.id: each for each in shapes.EXAMPLES}


@cache
def sheet_of(kind):
    if kind in HOUSES:
        return section(english(*HOUSES[kind]), SHEET)
    return section(draft(Survey("", House(), STANDARD, SHAPES[kind].answers()), "en").html, SHEET)


def listed(html, name):
    """Each label, and its row's cells by the symbol that heads their column."""
    found = re.search(rf'<table class="figures {name}">.*?</table>', html, re.DOTALL)
    head, *body = rows(found[0]) if found else [[]]
    symbols = [each.split()[0] for each in head[1:]]
    return [(label, dict(zip(symbols, row[1:], strict=False))) for row in body for label in row[0].split("; ")]


def table(html, name):
    return dict(listed(html, name))


def numbers(cells):
    return {symbol: float(cell) for symbol, cell in cells.items() if re.fullmatch(r"-?[\d.]+", cell)}


def figures(html):
    tables = [table(html, name) for name in ("weights", "layers", "shares")]
    return {tag: {k: v for each in tables for k, v in numbers(each.get(tag, {})).items()} for tag in tables[0]}


def near(value, rounding=0.0002):
    return approx(value, rel=0.003, abs=rounding)


@pytest.mark.parametrize("kind", [*HOUSES, *SHAPES])
def test_every_wall_can_be_worked_again_from_the_sheet(kind):
    html = sheet_of(kind)
    walls, capacities = figures(html), table(html, "capacity")
    for tag, w in walls.items():
        assert w["W"] == near(w["γ"] * w["t"] * (w["l"] * (w["h"] - w.get("hb", 0)) - w["Ao"]))
        assert w["Wg"] == near(w["γ"] * w["t"] * w["Ag"], 0.1)
        assert w["Ww"] == near(w["W"] + w["Wg"] + w.get("Wb", 0))
        stout = 1 - w.get("bs", 0) / (w["l"] - w["bo"])
        assert w["A"] == near(w["t"] * (w["l"] - w["bo"]) * stout)
        assert w["N"] == near((w["W"] / 2 + w["Wg"] + w["P"] + w.get("U", 0)) * stout, 0.15)

        strips, springs = (
            [numbers(cells) for label, cells in listed(html, name) if label.partition(", ")[0] == tag]
            for name in ("strips", "springs")
        )
        assert w["V0"] == near(sum(each["Va"] for each in strips) + sum(each["Vk"] for each in springs), 0.15)
        assert w["Vb"] == near(w["V0"] + sum(each.get("ΔV", 0) for each in springs), 0.15)
        for each in springs:
            assert each["K"] == near(w["A"] / w["h"] / (3 if each["ρ"] < 1 else 3 + each["ρ"] ** 2))

        sections = [(tag, w["A"], w["N"], kind == "stone")]
        sections += [(f"{tag}, base", w["tb"] * w["lb"], w["W"] + w["Wg"] + w["P"], True)] if "tb" in w else []
        for label, area, load, stone in sections:
            c = numbers(capacities[label])
            assert (c["A"], c["N"], c["Vb"]) == (near(area), near(load), w["Vb"])
            assert c["σ0"] == near(load / (1000 * area))
            ratio = c["σ0"] / c["fv"]
            assert c["ζN"] == near(1 + 0.25 * ratio if kind == "block" else sqrt(1 + 0.45 * ratio) / 1.2)
            assert c["fv,m"] == near((2.70 if stone else 2.38) * c["fv"])
            assert c["R"] == near(1000 * c["γbE"] * c["ζN"] * c["fv,m"] * area)
            assert capacities[label]["Outcome"] == ("Met" if w["Vb"] <= c["R"] else "× Not met")

    storeys = re.findall(r"<b>([\d.]+) kN</b>", re.search(r'class="storey-shears">.*?</p>', html, re.DOTALL)[0])
    assert sum(each["V0"] for each in walls.values()) == near(2 * sum(map(float, storeys)))


@pytest.mark.parametrize("kind", [*HOUSES, *SHAPES])
def test_every_line_of_arithmetic_adds_up(kind):
    lines = map(words, re.findall(r"<p>(.*?)</p>", sheet_of(kind), re.DOTALL))
    sums = [found for line in lines if (found := re.search(r"= ((?:max|[-\d.,+−×/√²() ])+) = (-?[\d.]+)", line))]
    assert len(sums) >= 15
    for found in sums:
        python = found[1].replace("×", "*").replace("−", "-").replace("√", "sqrt").replace("²", "**2")
        assert eval(python, {"sqrt": sqrt}) == near(float(found[2])), found[0]


def test_walls_with_the_same_figures_share_a_row():
    found = re.search(r'<table class="figures weights">.*?</table>', sheet_of("flexible"), re.DOTALL)[0]
    assert [row[0] for row in rows(found)[1:]] == ["C1; C4", "C2; C3", "LF", "LB"]


def test_torsion_is_printed_beside_the_standards_own_figure_with_its_ruling():
    front = figures(sheet_of("shop-front"))["1-LF"]
    assert front["Vb"] > front["V0"]
    assert "Q91 Appendix A has no torsion" in words(sheet_of("shop-front"))
    assert "Torsion is not added" in words(sheet_of("rigid"))


def test_a_range_is_worked_at_both_ends():
    front = table(english("brick-estimated-mortar-incomplete"), "capacity")["1-LF"]
    assert (front["f2"], front["fv"], front["Outcome"]) == ("1.00 5.00", "0.05 0.11", "? Not known")  # table A.2.2-1


def test_mortar_below_the_table_shows_no_capacity():
    changes = {"mortar.source": "estimated"} | on_walls(BRICK, "wall.mortar_mpa", "0~1")
    left = table(english(changes=changes), "capacity")["C1"]
    assert (left["fv"], left["Outcome"]) == ("— 0.05", "? Not known")


def test_a_written_off_wall_keeps_its_weight_and_takes_no_shear():
    html = english("brick-two-storeys-strengthen", {"wall.leaning@1-x1": True})
    walls = figures(html)
    assert walls["1-C2"]["W"] == walls["1-C3"]["W"]
    assert walls["1-C2"]["Vb"] == 0
    assert table(html, "capacity")["1-C2"]["A"].startswith("Written off")


def test_a_calculation_that_cannot_be_made_says_why():
    text = words(section(english(changes={"wall.thickness_mm@1-back": None}), SHEET))
    assert "could not be made. Not answered — Thickness [LB]" in text


def test_a_house_that_needs_no_calculation_has_no_sheet():
    assert SHEET not in english("earth-meets")


def test_a_typed_load_is_marked_as_such():
    names = ("load.snow_kpa", *on_walls(BRICK, "wall.unit_weight_kn_m3", None))
    changes = {"capacity.loads": "entered", "load.roof_kpa": 2.5} | dict.fromkeys(names, "none")
    assert "(entered by the surveyor) u = 2.5 kN/m²" in words(section(english(changes=changes), SHEET))


def test_the_width_table_shows_the_rows_that_it_interpolates():
    changes = {"capacity.method": "table", "site.intensity": "8(0.30g)", "bay.width_m@1": 4.5}
    changes |= on_walls(BRICK, "wall.thickness_mm", 240)
    text = words(section(english(changes=changes), "Width table"))
    (near_m, _, near_upper), (far_m, _, far_upper) = (
        map(float, row) for row in re.findall(r"Row for (?:\S+–)?([\d.]+) m: ([\d.]+)–([\d.]+) m", text)
    )
    assert near_m < 4.5 < far_m
    upper = float(re.search(r"Bmax = [^=]+= ([\d.]+) m", text)[1])
    assert upper == near(near_upper + (far_upper - near_upper) * (4.5 - near_m) / (far_m - near_m))


def test_a_width_table_that_does_not_apply_says_why():
    text = words(section(english(changes={"capacity.method": "table"}), "Width table"))
    assert "thickness is not as tabled" in text
