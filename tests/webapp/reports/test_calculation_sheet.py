"""The calculation sheet is repeated from its printed figures alone, as a checker would."""

import re
from math import sqrt

import pytest
from pytest import approx

from rules.examples.builder import on_walls
from tests.webapp.reports.reading import ANSWERS, english, rows, section, words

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


def table(html, name):
    """Each wall's cells, by the symbol that heads their column."""
    head, *body = rows(re.search(rf'<table class="figures {name}">.*?</table>', html, re.DOTALL)[0])
    return {row[0]: dict(zip((each.split()[0] for each in head[1:]), row[1:], strict=False)) for row in body}


def figures(html):
    tables = [table(html, name) for name in ("weights", "shares", "capacity")]
    return {
        tag: {
            symbol: float(cell) if re.fullmatch(r"[\d.]+", cell) else cell
            for each in tables
            for symbol, cell in each[tag].items()
        }
        for tag in tables[0]
    }


def stated(html, symbol):
    """The result of the line of working that gives this symbol."""
    lines = (part for line in re.findall(r"<p>(.*?)</p>", html, re.DOTALL) for part in words(line).split("; "))
    return next(float(line.rpartition("= ")[2].split()[0]) for line in lines if line.startswith(f"{symbol} = "))


def near(value):
    return approx(value, rel=0.003, abs=0.0002)


@pytest.mark.parametrize("kind", HOUSES)
def test_every_wall_can_be_worked_again_from_the_sheet(kind):
    html = section(english(*HOUSES[kind]), SHEET)
    walls = figures(html)
    length, depth = map(float, re.search(r"L = (\S+) m and depth B = (\S+) m", words(html)).groups())
    for tag, w in walls.items():
        level, _, place = tag.rpartition("-")
        beside = [each for name, each in walls.items() if name[:-1] == tag[:-1]]
        assert w["W"] == near(w["γ"] * w["t"] * (w["l"] * w["h"] - w["Ao"]))
        assert w["Wg"] == near(w["γ"] * w["t"] * w["Ag"])
        said = re.search(rf"Wall {tag} has .*? multiplied by (\d\.\d+)", words(html))
        stout = float(said[1]) if said else 1
        assert w["A"] == near(w["t"] * (w["l"] - w["bo"]) * stout)

        share = w["s"] / (length if place.startswith("C") else depth)
        if "rigid" in kind:
            assert w["K"] == near(w["A"] / (3 * w["h"]))
            by_stiffness = w["K"] / sum(each["K"] for each in beside)
            share = by_stiffness if kind == "rigid" else (share + by_stiffness) / 2
        assert w["Vb"] == near(share * stated(html, f"V{level or 1}"))

        assert w["P"] == near(stated(html, f"q{level or 1}") * w["a"])
        if level == "1":
            assert w["U"] == near(sum(walls[f"2-{place}"][symbol] for symbol in ("W", "Wg", "P")))
        assert w["N"] == near((w["W"] / 2 + w["Wg"] + w["P"] + w.get("U", 0)) * stout)
        assert w["σ0"] == near(w["N"] / (1000 * w["A"]))
        ratio = w["σ0"] / w["fv"]
        assert w["ζN"] == near(1 + 0.25 * ratio if kind == "block" else sqrt(1 + 0.45 * ratio) / 1.2)
        assert w["fv,m"] == near((2.70 if kind == "stone" else 2.38) * w["fv"])
        assert w["R"] == near(1000 * w["γbE"] * w["ζN"] * w["fv,m"] * w["A"])
        assert w["Outcome"] == ("Met" if w["Vb"] <= w["R"] else "× Not met")


@pytest.mark.parametrize("kind", HOUSES)
def test_every_line_of_arithmetic_adds_up(kind):
    html = section(english(*HOUSES[kind]), SHEET)
    lines = (part for line in re.findall(r"<p>(.*?)</p>", html, re.DOTALL) for part in words(line).split("; "))
    sums = [found for line in lines if (found := re.search(r"= ([-\d.+−×/√() ]+) = ([\d.]+)", line))]
    assert len(sums) >= 12
    for found in sums:
        python = found[1].replace("×", "*").replace("−", "-").replace("√", "sqrt")
        assert eval(python, {"sqrt": sqrt}) == near(float(found[2])), found[0]


def test_a_range_is_worked_at_both_ends():
    front = table(english("brick-estimated-mortar-incomplete"), "capacity")["1-LF"]
    assert (front["f2"], front["fv"], front["Outcome"]) == ("1.0 5.0", "0.05 0.11", "? Not known")  # table A.2.2-1


def test_mortar_below_the_table_shows_no_capacity():
    changes = {"mortar.source": "estimated"} | on_walls(BRICK, "wall.mortar_mpa", "0~1")
    left = table(english(changes=changes), "capacity")["C1"]
    assert (left["fv"], left["Outcome"]) == ("— 0.05", "? Not known")


def test_a_written_off_wall_keeps_its_weight_and_takes_no_shear():
    walls = figures(english("brick-two-storeys-strengthen", {"wall.leaning@1-x1": True}))
    assert walls["1-C2"]["W"] == walls["1-C3"]["W"]
    assert walls["1-C2"]["Vb"] == 0
    assert walls["1-C2"]["σ0"].startswith("Written off")


def test_a_calculation_that_cannot_be_made_says_why():
    text = words(section(english(changes={"wall.thickness_mm@1-back": None}), SHEET))
    assert "could not be made. Not answered — Thickness [LB]" in text


def test_a_house_that_needs_no_calculation_has_no_sheet():
    assert SHEET not in english("earth-meets")


def test_a_typed_load_is_marked_as_such():
    names = ("load.snow_kpa", *on_walls(BRICK, "wall.unit_weight_kn_m3", None))
    changes = {"capacity.loads": "entered", "load.roof_kpa": 2.5} | dict.fromkeys(names, "none")
    assert "2.500 kN/m² Entered by the surveyor" in words(section(english(changes=changes), SHEET))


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
