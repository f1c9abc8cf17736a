"""Making any one measurement worse never improves a conclusion, tried on generated houses of every kind.

ANJU_PROPERTY_RUNS sets how many houses are made, for a longer search.
"""

import os
from fractions import Fraction
from random import Random

import pytest

from rules.capacity.calculation import Sheet
from rules.engine import NONE, Choice, Number, Reason, YesNo, assess, read_answers
from rules.engine.values import bounds
from rules.examples import shapes
from rules.examples.builder import layout, on_walls, walls
from rules.facts.openings import openings
from rules.liaoning_2021 import STANDARD
from tests.rules.houses import NOT_MET, UNKNOWN, brick, brick_two_storeys, built_of, earth, mixed, stone, timber

RUNS = int(os.environ.get("ANJU_PROPERTY_RUNS", "45"))
BEST_FIRST = ["meets", "repair", "strengthen", "demolish", "relocate"]
MORE_IS_WORSE = """wall.crack_mm wall.loss_mm foundation.crack_mm walls.crush_crack_mm timber.load_crack_mm bay.width_m
    storey.height_m house.eaves_height_m roof.bed_mm roof.slab_mm floor.slab_mm post.area_m2 post.notch_percent
    wall.slender_piers_m""".split()  # noqa: SIM905
LESS_IS_WORSE = """wall.mortar_mpa wall.unit_mpa wall.thickness_mm pier.bearing_m pier.non_bearing_m pier.bearing_end_m
    pier.non_bearing_end_m roof.beam_bearing_mm roof.purlin_bearing_mm floor.joist_bearing_mm lintel.bearing_mm
    post.tip_mm plinth.above_ground_mm plinth.above_floor_mm gable.anchors gable.anchor_length_mm roof.eaves_ties
    earth.corner_post_mm""".split()  # noqa: SIM905
GRADED = ("site.intensity", "site.ground", "foundation.settlement", "wall.hollow", "wall.decay", "wall.laying")
GRADED += ("walls.toothing", "timber.rot", "timber.splits")
KINDS = {
    brick: (("fired_solid", "sand_lime"), (240, 370), (0.4, 1, 2.5, 5, 10)),
    brick_two_storeys: (("fired_solid",), (240, 370), (1, 2.5, 5, 10)),
    timber: (("fired_solid", "adobe", "flat_rubble"), (240, 400), (1, 2.5, 5)),
    stone: (("flat_rubble", "coarse_stone", "fine_stone"), (240, 400), (1, 2.5, 5)),
    earth: (("adobe", "rammed_earth"), (400, 500), (0.7, 1, 2)),
    mixed: (("fired_solid", "coarse_stone"), (240, 370), (2.5, 5)),
}
SPARE = {"pier.bearing_m": 1.2, "pier.bearing_end_m": 1.2, "earth.corner_post_mm": 130, "roof.slab_mm": 100}
SPARE |= {"floor.slab_mm": 120, "stone.width_mm": 240, "stone.height_mm": 220, "stone.length_mm": 550}
SPARE |= {"rubble.thickness_mm": 180, "adobe.thinnest_bed_mm": 13, "adobe.thickest_bed_mm": 17}


def fact_of(key):
    return STANDARD.facts[key.partition("@")[0]]


def judged(answers):
    """With whatever else is asked taken as seen and sound."""
    while True:
        found = assess(STANDARD, read_answers(STANDARD, answers))
        if not (sound := {key: fact_of(key).sound for key in found.unanswered if fact_of(key).sound is not None}):
            return answers, found
        answers = answers | sound


def a_house(rng):
    kind = rng.choice(list(KINDS))
    house, (materials, thicknesses, mortars) = kind(), KINDS[kind]
    heights = [rng.choice((2.7, 3.0, 3.3))] * house["house.storeys"]
    bays = [rng.choice((3.0, 3.3, 3.6, 4.2))] * rng.randint(2, 4)
    house = {key: value for key, value in house.items() if "@" not in key} | SPARE
    house |= layout(bays, rng.choice((4.8, 6, 7.2)), heights, round(sum(heights) + 0.3, 1))
    trussed = kind in (brick, stone) and rng.random() < 0.7
    bearing = None if kind is timber else "long" if trussed else "cross"
    thickness = rng.choice(thicknesses)
    house = built_of(house, rng.choice(materials), thickness, thickness, rng.choice(mortars), bearing)
    house |= {"roof.frame": "truss", "roof.beam_bearing_mm": 240} if trussed else {}
    house |= {"roof.frame": "cast", "roof.form": "flat"} if kind is brick and rng.random() < 0.3 else {}
    house |= on_walls(house, "wall.unit_mpa", 15) | {"pier.non_bearing_m": 1.2}
    house["site.intensity"] = rng.choice(("6", "7", "7(0.15g)", "7(0.15g)", "8", "8(0.30g)"))
    house["capacity.method"] = rng.choice(("calculation", "calculation", "table"))
    house["mortar.source"] = rng.choice(("tested", "tested", "estimated"))
    for inner in walls(house, "inner", storey=1):
        if rng.random() < 0.2:
            house |= on_walls(house, "wall.present", False, inner.partition("-")[2])
    return house


def a_shaped_house(rng):
    house = rng.choice(shapes.EXAMPLES).build() | SPARE | {"mortar.source": rng.choice(("tested", "estimated"))}
    mortar = rng.choice((0.4, 1, 2.5, 5))
    for wall in [key.partition("@")[2] for key in house if key.startswith("wall.bearing@")]:
        house |= {f"wall.mortar_mpa@{wall}": mortar, f"wall.unit_mpa@{wall}": 10}
        house.setdefault(f"wall.thickness_mm@{wall}", 240)
    return house | {"site.intensity": rng.choice(("6", "7", "7(0.15g)", "7(0.15g)"))}


def worse(rng, fact, value):
    """A worse answer, or None if there is none."""
    if fact is openings:
        rows = fact.read(value, "")
        wider = rng.choice((Fraction("1.2"), Fraction("1.6"), 2, 4, 6))
        return fact.write([row._replace(width=min(row.width * wider, 25)) for row in rows]) if rows else None
    if isinstance(fact, YesNo):
        return not fact.sound if value is fact.sound else None
    if isinstance(fact, Choice):
        later = list(fact.options)[list(fact.options).index(value) + 1 :] if fact.id in GRADED else []
        return rng.choice(later) if later else None
    if not isinstance(fact, Number) or fact.id not in (*MORE_IS_WORSE, *LESS_IS_WORSE):
        return None
    if value == NONE:
        return rng.choice((2, 6, 100)) if fact.sound == NONE else None
    factor = rng.choice((1.05, 1.2, 1.5, 3))
    changed = value * factor if fact.id in MORE_IS_WORSE else value / factor
    changed = int(changed) if fact.whole else round(changed, 2)
    return changed if fact.limits[0] <= changed <= fact.limits[1] else None


def proven(found):
    """The place in `BEST_FIRST` of the worst that is proven. An open survey is worse than a pass."""
    worst = found.so_far or found.conclusion
    return BEST_FIRST.index(worst.id) if worst.id in BEST_FIRST else 0.5


def excused(key, before, after):
    """Where the worse measurement cannot be true, or is in fact better for the house."""
    if any(gap.reason is Reason.CONFLICT for each in after.findings for gap in each.gaps):
        return after.conclusion.id != "meets"
    if fact_of(key).id == "bay.width_m" and "block.kind@b" not in before.answers.values:
        # It lengthens the long walls between the same windows, and appendix A spreads the weight over a larger plan.
        bay = int(key.partition("@")[2])
        beside = {
            f"x{bay - 1}" if bay > 1 else "left",
            f"x{bay}" if bay < before.answers.values["plan.bays"] else "right",
        }
        open_ = [each for each in before.findings if each.clause == "A.2.1" and each.outcome in (NOT_MET, UNKNOWN)]
        return bool(open_) and all(each.member and each.member.ids["place"] not in beside for each in open_)
    if fact_of(key).id not in ("wall.thickness_mm", "wall.openings"):
        return False
    # Less masonry in a wall that holds is less weight for the others to resist, and may balance a lopsided plan.
    wall, sheet = key.partition("@")[2], before.sheet("appendix_a")
    if isinstance(sheet, Sheet) and sheet.every_wall[wall].holds is True:
        weak = {id for id, each in sheet.every_wall.items() if each.holds not in (True, None)}
        now = after.sheet("appendix_a")
        if weak and isinstance(now, Sheet) and all(top(now.every_wall[id]) < top(sheet.every_wall[id]) for id in weak):
            return True
    return {gap.key for gap in before.missing} == {"engineer.capacity_adequate"}


def top(result):
    return bounds(result.wall.shear)[1]


def steps(seed, make):
    """A house going downhill: one measurement worse at a time, tried in several ways at each stage."""
    rng = Random(seed)
    answers, found = judged(make(rng))
    for _ in range(2):
        by_fact = {}
        for key in sorted(found.asked & answers.keys()):
            by_fact.setdefault(fact_of(key).id, []).append(key)
        measured = [id for id in by_fact if id in (*MORE_IS_WORSE, *LESS_IS_WORSE, *GRADED)]
        picked = [
            "wall.openings",
            "wall.thickness_mm",
            "wall.mortar_mpa",
            *rng.sample(measured, 3),
            rng.choice(list(by_fact)),
        ]
        tried = []
        for key in (rng.choice(by_fact[id]) for id in picked if id in by_fact):
            last, before = answers, found
            for _ in range(rng.randint(1, 3)):
                if (value := worse(rng, fact_of(key), last[key])) is not None:
                    tried.append(judged(last | {key: value}))
                    yield key, last[key], value, before, tried[-1][1]
                    last, before = tried[-1]
        answers, found = rng.choice(tried or [(answers, found)])


@pytest.mark.parametrize(("make", "part"), [(a_house, 0), (a_house, 1), (a_house, 2), (a_shaped_house, 0)])
def test_one_worse_measurement_never_improves_the_conclusion(make, part):
    seen = set()
    for seed in range(part, RUNS, 3):
        for key, old, new, before, after in steps(seed, make):
            seen.add(before.conclusion.id)
            assert after.urgent or not before.urgent, (seed, key, old, new)
            assert proven(after) >= proven(before) or excused(key, before, after), (seed, key, old, new)
    assert {"meets", "incomplete", "strengthen"} <= seen
