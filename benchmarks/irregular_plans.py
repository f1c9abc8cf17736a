"""Made-up houses with wings, generated from a seed. Each is described here in its own terms, apart from the rules."""

from __future__ import annotations

from random import Random
from typing import NamedTuple

from rules.capacity.calculation import ALPHA, Sheet, appendix_a
from rules.engine import Const, Context, read_answers
from rules.engine.fact import Json
from rules.examples.builder import as_block, layout, placed
from rules.facts import wall
from rules.liaoning_2021 import STANDARD

UNIT_WEIGHT, FLOOR, SNOW, OPENING_HEIGHT = 21, 3.5, 0.5, 1.5  # kN/m³, kN/m², kN/m², m
OPPOSITE = {"front": "back", "back": "front", "left": "right", "right": "left", "start": "end", "end": "start"}
CALCULATION = appendix_a(ALPHA, Const(False), wall.mortar_given)


class Build(NamedTuple):
    thickness_mm: int
    opening_m: float  # the width of one in the middle of the wall


class Part(NamedTuple):
    """Named as one faces its own front. The main block has no side."""

    bays: list[float]
    depth: float
    heights: list[float]
    deck: str
    roof_kpa: float
    cross: list[Build]  # from the left
    long: list[Build]  # front, back
    side: str = ""
    corner: str = "start"
    offset: float = 0
    faces: str = "front"


def generated(seed: int, decks: tuple[str, ...] = ("cast",), *, level: bool = True) -> list[Part]:
    """A main block and up to three wings. In a `level` house they are all one storey of one height."""
    rng = Random(seed)

    def part(bays: int, depth: float) -> Part:
        widths = [rng.choice((2.7, 3.0, 3.3, 3.9)) for _ in range(bays)]
        heights = [3.0] if level else [rng.choice((2.4, 3.0, 3.3))] * rng.choice((1, 1, 2))
        builds = [Build(rng.choice((240, 370, 490)), rng.choice((0, 0.6, 0.9, 1.2))) for _ in range(bays + 3)]
        return Part(widths, depth, heights, rng.choice(decks), rng.choice((2, 4, 6)), builds[2:], builds[:2])

    parts = [part(rng.randint(3, 4), rng.choice((6.0, 6.6, 7.2)))]
    for side in rng.sample(("front", "back", "left", "right"), rng.randint(1, 3)):
        faces = rng.choice(("front", "back", "left", "right"))
        broadside = (side in ("front", "back")) == (faces in ("front", "back"))
        wing = part(1 if broadside else rng.randint(1, 2), rng.choice((2.7, 3.6, 4.2)))
        corner, offset = rng.choice(("start", "end")), rng.choice((0, 0, 0.9, 1.5))
        parts.append(wing._replace(side=side, corner=corner, offset=offset, faces=faces))
    return parts


def places(part: Part) -> list[tuple[str, Build, float]]:
    """Each wall's place, build and length."""
    names = ["left", *(f"x{n}" for n in range(1, len(part.bays))), "right", "front", "back"]
    lengths = [part.depth] * len(part.cross) + [sum(part.bays)] * 2
    return list(zip(names, [*part.cross, *part.long], lengths, strict=True))


def answers(parts: list[Part]) -> dict[str, Json]:
    """As much as appendix A needs."""
    found: dict[str, Json] = {"site.province": "liaoning", "site.intensity": "8", "capacity.loads": "entered"}
    found |= {"load.snow_kpa": SNOW, "load.live_kpa": 2}
    for letter, part in zip(" bcd", parts, strict=False):
        own = layout(part.bays, part.depth, part.heights, round(sum(part.heights), 2))
        own |= {"roof.frame": part.deck, "roof.form": "flat", "load.roof_kpa": part.roof_kpa, "load.floor_kpa": FLOOR}
        own["floor.kind"] = "timber" if part.deck == "beams" else part.deck
        for place, build, length in places(part):
            hole = f"{build.opening_m}x{OPENING_HEIGHT}@{(length - build.opening_m) / 2:.2f}"
            each = {"material": "fired_solid", "thickness_mm": build.thickness_mm, "mortar_mpa": 2.5, "bearing": True}
            each |= {"unit_weight_kn_m3": UNIT_WEIGHT, "openings": hole if build.opening_m else "none"}
            levels = range(1, len(part.heights) + 1)
            own |= {f"wall.{name}@{n}-{place}": value for n in levels for name, value in each.items()}
        if part.side:
            own = as_block(letter, placed("wing", part.side, part.corner, part.faces, part.offset) | own)
        found |= own
    return found


def calculated(given: dict[str, Json]) -> Sheet:
    sheet = CALCULATION.evaluate(Context(read_answers(STANDARD, given)), None)
    assert isinstance(sheet, Sheet), sheet.gaps
    return sheet
