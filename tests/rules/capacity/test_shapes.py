"""Appendix A on houses of several blocks and walls of two materials, against sums done by hand here."""

from functools import cache
from math import hypot, sqrt

import pytest
from pytest import approx

from benchmarks.irregular_plans import OPPOSITE, answers, calculated, generated
from rules.capacity.calculation import ALPHA, appendix_a
from rules.engine import Const, Context, read_answers
from rules.examples import shapes
from rules.examples.builder import as_block, on_walls, placed
from rules.liaoning_2021 import STANDARD
from rules.mechanics import shares, weights
from rules.mechanics.model import STOREY
from tests.rules.capacity.figures import of_floor, of_house, of_wall
from tests.rules.houses import MET, NOT_MET, UNANSWERED, brick, changed, missed, outcome, survey

DECKS = ("beams", "planks", "cast")
SEEDS = range(12)
NAMED = {"engineer.name": "A made-up name", "engineer.qualification": "Made up", "engineer.source": "Made up"}


@cache
def house(seed):
    parts = generated(seed, DECKS, level=False)
    return parts, calculated(answers(parts))


def results(sheet):
    return sorted((each.wall.shear, each.weakest.capacity_kn) for each in sheet.every_wall.values())


def ruled(found):
    return [each.id for each in found.rulings if "Q90" <= each.id <= "Q93"]


@pytest.mark.parametrize("seed", SEEDS)
def test_wall_shears_add_up_to_the_storeys_and_torsion_never_helps(seed):
    built = house(seed)[1].house
    value, runs = built.model.value, set(built.runs.values())
    for storey in built.model.members(STOREY):
        for along in "xy":
            own = [run.member for run in runs if run.along == along and run.member.ids["storey"] == storey.id]
            assert sum(value(shares.direct_shear, each) for each in own) == value(weights.storey_shear, storey)
    assert all(value(shares.shear, run.member) >= value(shares.direct_shear, run.member) for run in runs)


def test_the_generated_houses_have_every_kind_of_shape():
    assert {ruling.id for seed in SEEDS for ruling in house(seed)[1].rulings} == {"Q90", "Q91", "Q92"}


def flipped(part):
    return part._replace(bays=part.bays[::-1], cross=part.cross[::-1])


@pytest.mark.parametrize("seed", SEEDS)
def test_mirroring_changes_nothing(seed):
    parts, sheet = house(seed)
    swap = {"left": "right", "right": "left"}
    mirrored = [
        flipped(each)._replace(
            side=swap.get(each.side, each.side),
            faces=swap.get(each.faces, each.faces),
            corner=each.corner if each.side in swap else OPPOSITE[each.corner],
        )
        for each in parts
    ]
    assert results(calculated(answers(mirrored))) == results(sheet)


@pytest.mark.parametrize("seed", SEEDS)
def test_surveying_from_the_other_side_changes_nothing(seed):
    (main, *wings), sheet = house(seed)
    turned = [
        each._replace(side=OPPOSITE[each.side], faces=OPPOSITE[each.faces], corner=OPPOSITE[each.corner])
        for each in wings
    ]
    assert results(calculated(answers([flipped(main)._replace(long=main.long[::-1]), *turned]))) == results(sheet)


@pytest.mark.parametrize("seed", SEEDS)
def test_turning_by_a_right_angle_changes_nothing(seed):
    """The main block is one room, so that its right end can be called its front. Its roof then spans the other way,
    which moves the load on its own walls: only the wings' keep their capacity."""
    main, *wings = house(seed)[0]
    length, (left, *_, right) = round(sum(main.bays), 2), main.cross
    room = main._replace(bays=[length], cross=[left, right])
    turned_room = main._replace(bays=[main.depth], depth=length, cross=main.long, long=[right, left])
    turn = {"front": "left", "left": "back", "back": "right", "right": "front"}
    turned_wings = [
        each._replace(
            side=turn[each.side],
            faces=turn[each.faces],
            corner=OPPOSITE[each.corner] if each.side in ("front", "back") else each.corner,
        )
        for each in wings
    ]
    before, after = (calculated(answers(each)).every_wall for each in ([room, *wings], [turned_room, *turned_wings]))
    assert len(before) == len(after) > 4
    for id, was in before.items():
        storey, place = id.split("-")
        in_main = storey.isdigit()
        now = after[f"{storey}-{turn[place]}" if in_main else id]
        assert now.wall.shear == was.wall.shear and now.run.along != was.run.along
        assert in_main or now.weakest.capacity_kn == was.weakest.capacity_kn


@pytest.mark.parametrize("seed", SEEDS)
def test_cutting_a_rectangle_into_two_joined_blocks_changes_nothing(seed):
    main = house(seed)[0][0]
    left = main._replace(bays=main.bays[:2], cross=main.cross[:3])
    right = main._replace(bays=main.bays[2:], cross=main.cross[2:], side="right")
    right = right._replace(long=[each._replace(opening_m=0) for each in main.long])
    whole, cut = calculated(answers([main])), calculated(answers([left, right]))
    assert set(results(cut)) == set(results(whole))


def test_the_l_plan_by_hand():
    """Under timber. The wing, 6 m by 3.6 m, stands in front of the first bay."""
    outer, inner = 19 * 0.37 + 0.72, 19 * 0.24 + 0.72  # kN/m² of wall
    roof = [(0.55 + 0.8 + 0.2) * hypot(1, rise / run) + 0.25 + 0.3 for rise, run in ((1.4, 3.15), (0.9, 1.8))]
    cross, door = 6.3 * (3 + 0.7), 0.9 * 2.1
    front = 13.8 * 3 - door - 2 * 2.25 - 2.1 + 3.6 * (2.8 + 0.45 - 3)  # the wing's gable stands above it
    main = outer * (2 * cross + front + 13.8 * 3 - 4 * 1.44) + 3 * inner * (cross - door) + roof[0] * 13.8 * 6.3
    end = 3.6 * (2.8 + 0.45)
    wing = outer * (end + 2 * 6 * 2.8 - 1.68 - 2.1) + inner * (end - door) + roof[1] * 6 * 3.6
    shears = {
        "1-left": main * 1.8 / 13.8,
        "1-x1": main * 3.45 / 13.8,
        "1-front": main / 2 + wing / 4,
        "1-back": main / 2,
        "b1-left": wing / 4,
        "b1-x1": wing / 2,
        "b1-front": wing / 2,
    }
    found = survey(shapes.l_plan)
    sheet = found.sheet("appendix_a")
    assert of_house(sheet, "base_shear") == approx(0.23 * (main + wing))
    assert {id: sheet.every_wall[id].wall.shear for id in shears} == approx({id: 0.23 * g for id, g in shears.items()})
    area, load = 0.24 * 2.7, inner * ((3.6 * 2.8 - door) / 2 + 3.6 * 0.45) + roof[1] * 3 * 3.6
    capacity = 0.85 * sqrt(1 + 0.45 * load / area / 80) / 1.2 * 2.38 * 80 * area
    assert sheet.every_wall["b1-x1"].weakest.capacity_kn == approx(capacity)
    assert (found.conclusion.id, ruled(found)) == ("meets", ["Q90"])


def test_the_shop_fronts_torsion_by_hand():
    front, back = 0.37 * (7.8 - 5.2) / 9.9, 0.37 * (7.8 - 2.4) / 9.9
    end, centre = 0.37 * 6.3 / 9.9, 6.3 * back / (front + back)
    polar = front * centre**2 + back * (6.3 - centre) ** 2 + 2 * end * 3.9**2
    sheet = survey(shapes.shop_front).sheet("appendix_a")
    storey = float(of_floor(sheet, 1, "storey_shear"))
    direct = storey * front / (front + back)
    assert centre - 3.15 > 0.63
    assert of_wall(sheet, "1-front", "direct_shear") == approx(direct)
    assert sheet.walls["1-front"].wall.shear == approx(direct + storey * (centre - 3.15) * front * centre / polar)
    assert sheet.walls["1-back"].wall.shear == approx(storey - direct)


@pytest.mark.parametrize(("low", "factor"), [(8.4, 1), (8.41, 3)])
def test_an_upper_storey_of_under_30_percent_takes_three_times_its_force_and_passes_none_of_that_down(low, factor):
    main = generated(0)[0]
    high = main._replace(bays=[3.6], cross=main.cross[:2], heights=[3.0, 3.0])
    sheet = calculated(answers([high, high._replace(bays=[low], heights=[3.0], side="right")]))
    assert of_floor(sheet, 2, "storey_shear") == factor * of_floor(sheet, 2, "force")
    assert of_floor(sheet, 1, "storey_shear") == of_house(sheet, "base_shear")
    assert ("Q92" in [each.id for each in sheet.rulings]) is (factor == 3)


SHED = {"block.kind@b": "outbuilding", "block.endangers@b": False}


@pytest.mark.parametrize("kind", [{}, SHED])
def test_a_heavy_lean_to_can_fail_the_wall_that_it_shares(kind):
    weak = changed(shapes.lean_to, kind, {"wall.mortar_mpa@1-back": 0.4, "site.intensity": "7(0.15g)"})
    weak |= {f"wall.mortar_mpa@b1-{place}": 10 for place in ("left", "right", "back")} | {
        "wall.thickness_mm@1-back": 240
    }
    weak |= {f"wall.thickness_mm@b1-{place}": 370 for place in ("left", "right", "back")}
    light, heavy = (survey(weak, {"roof.bed_mm@b": bed}).sheet("appendix_a").walls["1-back"] for bed in ("none", 300))
    alone = survey(weak, {"block.kind@b": "none"}).sheet("appendix_a").walls["1-back"]
    assert alone.wall.shear < light.wall.shear < heavy.wall.shear
    assert heavy.wall.shear - light.wall.shear == approx(0.36 * 16 * 0.3 * hypot(2.7, 0.6) * 3.6 / 2)
    assert heavy.holds is False


@pytest.mark.parametrize("kind", [{}, SHED])
@pytest.mark.parametrize("key", ["roof.covering@b", "storey.height_m@b1", "wall.openings@b1-back", "block.offset_m@b"])
def test_no_pass_while_a_joined_blocks_load_is_unknown(kind, key):
    assert survey(shapes.lean_to, kind).conclusion.id == "meets"
    found = survey(shapes.lean_to, kind, {key: UNANSWERED})
    assert (found.conclusion.id, key in found.unanswered) == ("incomplete", True)


def test_a_harmless_shed_of_boards_hangs_all_its_weight_on_the_house():
    boards = {f"wall.material@b1-{place}": "light" for place in ("left", "right", "back")}
    found = survey(shapes.lean_to, SHED, boards)
    sheet = found.sheet("appendix_a")
    for places in (("left", "x1", "x2", "right"), ("front", "back")):
        assert sum(sheet.walls[f"1-{each}"].wall.shear for each in places) == of_house(sheet, "base_shear")
    assert found.conclusion.id == "meets"


def test_a_block_with_walls_of_its_own_is_calculated_apart():
    own = {"block.joint@b": "apart", "wall.bearing@b1-right": True, "wall.openings@b1-right": "none"}
    apart, alone = survey(shapes.l_plan, own), survey(shapes.l_plan, {"block.kind@b": "none"})
    main, wing = apart.sheets("appendix_a")
    assert results(main) == results(alone.sheet("appendix_a"))
    assert list(wing.every_wall) == ["b1-left", "b1-x1", "b1-right", "b1-front", "b1-back"]


@pytest.mark.parametrize(
    "change", [{"bay.width_m@b1": 3.31}, {"block.joint@b": "stepped"}, {"plan.shape@b": "irregular"}]
)
def test_a_long_wing_a_step_or_an_undrawn_part_goes_to_an_engineer(change):
    assert survey(shapes.l_plan, {"bay.width_m@b1": 3.3}).conclusion.id == "meets"  # 6.3 m of 12.6 m
    found = survey(shapes.l_plan, change)
    assert (found.conclusion.id, found.unanswered) == ("incomplete", ["engineer.capacity_adequate"])


def test_an_irregular_slab_is_calculated_at_intensity_6_too():
    found = survey(shapes.u_plan, site__intensity="6")
    assert (outcome(found, "A.2.1"), ruled(found)) == (MET, ["Q90", "Q91"])
    vouched = {"capacity.method": UNANSWERED, "engineer.capacity_adequate": True} | NAMED
    assert survey(shapes.u_plan, vouched, site__intensity="6").conclusion.id == "meets"


def test_a_part_length_wall_takes_only_the_floor_that_it_crosses():
    short = {"wall.start_m@1-x2": 0, "wall.extent_m@1-x2": 4.2}
    full, part = (survey(shapes.l_plan, each).sheet("appendix_a") for each in ({}, short))
    assert [
        of_wall(each, "1-x2", "direct_shear") / of_floor(each, 1, "floor_shear") for each in (full, part)
    ] == approx([3.3 / 13.8, 3.3 * 4.2 / (13.8 * 6.3)])


def test_a_wing_on_a_wing_is_in_the_same_calculation():
    porch = placed("lean_to", "front", "start", "back") | shapes.rooms([3.6], 1.5, 2.4) | {"roof.rise_m": 0.4}
    sheet = survey(shapes.l_plan, as_block("c", porch | {"block.beside": "b"})).sheet("appendix_a")
    before = survey(shapes.l_plan).sheet("appendix_a")
    assert sheet.every_wall["b1-left"].wall.shear > before.every_wall["b1-left"].wall.shear


@pytest.mark.parametrize(("below_sills", "length"), [(True, 10.5 - 1), (False, 10.5 - 4)])
def test_a_stone_base_carries_the_whole_shear_at_its_own_section(below_sills, length):
    found = survey(shapes.stone_and_brick, {"wall.base_below_sills@1-front": below_sills})
    sheet, area = found.sheet("appendix_a"), 0.5 * length
    above = (19 * 0.37 + 0.72) * (10.5 * 2.1 - 6.6)
    capacity = 0.95 * sqrt(1 + 0.45 * above / area / 70) / 1.2 * 2.7 * 70 * area
    assert sheet.walls["1-front"].sections[1].weakest.capacity_kn == approx(capacity)
    assert of_wall(sheet, "1-front", "wall_weight") == approx(above + (24.8 * 0.5 + 0.72) * 10.5 * 0.9)
    assert (found.conclusion.id, ruled(found)) == ("meets", ["Q93"])


def test_a_weak_base_fails_a_wall_whose_brick_holds():
    house = changed(shapes.stone_and_brick, site__intensity="8(0.30g)", wall__mortar_mpa=10)
    found = survey(house, {"wall.base_mortar_mpa@1-back": 0.4, "wall.base_below_sills@1-back": False})
    assert [each.holds for each in found.sheet("appendix_a").walls["1-back"].sections] == [True, False]
    assert outcome(found, "A.2.1", member="1-back") is NOT_MET


@pytest.mark.parametrize(
    ("change", "clause", "conclusion"),
    [
        ({"wall.base_material@1-left": "random_rubble"}, "6.2.2-2", "strengthen"),
        ({"stone.mud_mortar": True}, "6.2.2-3", "strengthen"),
        ({"wall.base_mortar_mpa@1-back": 0}, "6.2.2-3", "strengthen"),
        ({"wall.base_thickness_mm@1-left": 399}, "6.2.1", "strengthen"),
        ({"wall.base_thickness_mm@1-back": 399}, "6.2.1", "repair"),
        ({"wall.laying@1-back": "poor"}, "6.2.3", "repair"),
    ],
)
def test_a_stone_base_is_held_to_the_stone_chapter_even_where_nothing_is_calculated(change, clause, conclusion):
    found = survey(shapes.stone_and_brick, change, site__intensity="6")
    assert (clause in missed(found), found.conclusion.id) == (True, conclusion)


def test_a_brick_skin_adds_weight_and_no_strength():
    bare = changed(brick)
    before, after = (
        survey(each).sheet("appendix_a") for each in (bare, bare | on_walls(bare, "wall.skin_mm", 120, "back"))
    )
    added = of_house(after, "equivalent_weight") - of_house(before, "equivalent_weight")
    assert added == approx(19 * 0.12 * (10.5 * 3 - 3 * 1.44))
    assert after.walls["1-back"].weakest == before.walls["1-back"].weakest


def test_a_window_that_cannot_fit_above_the_base_is_cut_out_of_it():
    sheets = (survey(shapes.stone_and_brick, {"wall.base_height_m@1-front": h}).sheet("appendix_a") for h in (1.5, 1.6))
    assert [of_wall(each, "1-front", "base_length") for each in sheets] == [10.5 - 1, 10.5 - 4]


def test_the_lowest_half_storey_can_be_left_out_of_the_mass_but_not_of_the_vertical_load():
    context = Context(read_answers(STANDARD, changed(brick)))
    kept, left = (
        appendix_a(ALPHA, Const(False), lowest_left_out=Const(each)).evaluate(context, None) for each in (False, True)
    )
    walls = (19 * 0.37 + 0.72) * (2 * 16.8 * 3 - 6.6 - 3 * 1.44) + (19 * 0.24 + 0.72) * 2 * (6.3 * 3 - 1.89)
    assert of_house(kept, "equivalent_weight") - of_house(left, "equivalent_weight") == approx(walls / 2)
    assert kept.walls["1-x1"].weakest == left.walls["1-x1"].weakest


def test_slabs_act_as_one_up_to_half_a_metre_out_of_level():
    one, two, open_ = (
        survey(shapes.u_plan, {"storey.height_m@c1": height}).sheet("appendix_a") for height in (2.5, 2.49, "2.4~2.6")
    )
    assert [len(each.house.slabs) for each in (one, two)] == [1, 2]
    assert {gap.key for gap in open_.gaps} == {"storey.height_m@c1"}
