import os
from fractions import Fraction

import pytest

from benchmarks.weak_houses import by_tape_alone, weak_house
from rules.engine import Outcome, assess, read_answers
from rules.examples import liaoning, shapes
from rules.examples.builder import on_walls, otherwise_sound
from rules.facts import layers
from rules.facts.county import StandingDecision
from rules.inventory import CLAUSES
from rules.liaoning_2021 import STANDARD
from rules.planning import Gain, Work, details, plan_for, walls
from rules.settling import decided

HOUSES = int(os.environ.get("ANJU_PROPERTY_RUNS", 36))
EXAMPLE = {each.id: each for each in (*liaoning.EXAMPLES, *shapes.EXAMPLES)}
ENGINEER = {"engineer.name": "示例工程师", "engineer.qualification": "示例证书", "engineer.source": "示例计算书"}


def assessed(answers):
    return assess(STANDARD, read_answers(STANDARD, answers))


def planned(house, gain=None):
    answers = house | otherwise_sound(STANDARD, house)
    return answers, plan_for(assessed(answers), gain)


def ids(plan):
    return [each for each in plan.best.ids if each != "prop"]


def built(answers, forecast, without=None):
    """The survey after the work, with the forecast's conditions fulfilled."""
    after = answers | {
        key: value for work in forecast.works if work is not without for key, value in work.changes.items()
    }
    for kind, _, given in forecast.conditions:
        after |= given | (ENGINEER if kind == "engineer" else {})
        after |= {key.replace("_gain", "_source"): "示例试验报告" for key in given if kind == "gain"}
    return after


def still_open(found):
    listed = (each for each in found.findings if each.outcome in (Outcome.NOT_MET, Outcome.UNKNOWN))
    return {(each.check, each.member and each.member.id, each.outcome) for each in listed}


def doors_and_windows(answers):
    found = {}
    for key, rows in read_answers(STANDARD, answers).values.items():
        if key.startswith("wall.openings@") and isinstance(rows, tuple):
            each = sorted((row.height >= 1.8, row.width) for row in rows for _ in range(row.times))
            found[key] = [width for door, width in each if door], [width for door, width in each if not door]
    return found


def keeps_the_home(before, after):
    now = doors_and_windows(after)
    for key, (doors, windows) in doors_and_windows(before).items():
        if before.get(key.replace("openings", "present")) is not False:
            assert all(new >= min(old, Fraction("0.9")) for old, new in zip(doors, now[key][0], strict=True))
            assert len(now[key][1]) == len(windows)


@pytest.mark.parametrize("seed", range(HOUSES))
def test_a_plan_meets_once_built_and_fulfilled_and_none_of_it_can_be_dropped(seed):
    answers, plan = planned((by_tape_alone if seed // 6 % 2 else weak_house)(seed))
    best = plan.best
    after = assessed(built(answers, best))
    assert (after.conclusion.id == "meets") == (best.outlook in ("meets", "would_meet", "conditional"))
    assert {(each.check, each.member and each.member.id, each.outcome) for each in best.remaining} <= still_open(after)
    assert after.conclusion.id == "meets" or best.remaining or best.to_survey or best.outlook in ("move", "rebuild")
    if any(each.kind in ("gain", "test") for each in best.conditions):
        assert assessed(best.answers(answers)).conclusion.id != "meets"
    assert {alarm.note for alarm in after.alarms} <= {alarm.note for alarm in plan.before.alarms}
    assert (plan.first_step in best.works) == bool(best.works)
    keeps_the_home(answers, best.answers(answers))
    for work in (each for each in best.works if each.id != "prop"):
        assert still_open(assessed(built(answers, best, work))) - still_open(after), work.id
    if plan.before.urgent and best.works:
        assert best.ids[0] == "prop"
    assert set(plan.life.ids) <= set(best.ids)
    assert assessed(built(answers, plan.life)).risk.level <= plan.life.risk <= max(2, best.risk)
    for work in plan.offered:
        assert work.quantities[0].unit == work.measure.unit and work.quantities[0].amount, work.id
        assert not work.measure.builds or (
            work.places and work.materials and work.measure.unit not in ("house", "wall")
        )
        assert Work.from_json(work.to_json()).to_json() == work.to_json()
        assert not any(key.startswith(("site.", "plan.", "foundation.", "mortar.")) for key in work.changes)
        assert work.source is None or work.source.partition("-")[0] in CLAUSES["wenchuan-2008"]


TRUSSED = {"roof.frame": "truss", "roof.beam_bearing_mm": 240, "pier.bearing_m": 1.5, "pier.bearing_end_m": 1.05}
TRUSSED |= on_walls(liaoning.brick(), "wall.bearing", True, "long")


@pytest.mark.parametrize(
    "kind, fault, works",
    [
        (liaoning.brick, {"wall.crack_mm@1-back": 0.5}, "fill_crack:1-back"),
        (liaoning.brick, {"wall.crack_mm@1-back": 3}, "mesh_strip:1-back"),
        (liaoning.brick, {"wall.crack_mm@1-back": 4.5}, "mesh_facing:1-back"),
        (liaoning.brick, {"wall.crack_mm@1-back": 6}, "prop rebuild:1-back"),
        (liaoning.brick, {"wall.mortar_mpa@1-left": 0.2}, "prop relay:1-left"),
        (liaoning.brick, {"parts.unanchored_over_exit": True}, "secure_chimney"),
        (liaoning.brick, {"partition.sides_untied": True}, "tie_partitions"),
        (liaoning.brick, {"walls.flue_in_junction": True}, "flue"),
        (liaoning.brick, {"walls.toothing": "straight"}, "tie_junctions"),
        (liaoning.brick, {"walls.toothing": "cannot_tell"}, "tie_junctions"),
        (liaoning.brick, {"walls.closed": False}, "close_wall"),
        (liaoning.brick, {"walls.crack_under_beam": True}, "prop padstone"),
        (liaoning.brick, {"stair.cantilevered": True}, "support"),
        (liaoning.brick, {"ring.plinth": "cannot_tell"}, "ring_beam:plinth tie_rods:plinth"),
        (liaoning.brick, {"pier.non_bearing_end_m": 0.5}, "mesh_band"),
        (liaoning.brick, {"pier.non_bearing_end_m": 0.3}, "widen_piers mesh_band"),
        (liaoning.brick, {"roof.form": "single"}, "repitch"),
        (liaoning.brick, {"timber.rot": "severe"}, "prop replace_timber"),
        (liaoning.brick, {"roof.purlin_joint": "loose", "roof.purlin_bearing_mm": 120}, "splice"),
        (liaoning.brick, TRUSSED | {"roof.frame": "truss_without_chord"}, "prop bottom_chord"),
        (liaoning.brick, TRUSSED | {"roof.beam_bearing_mm": 120}, "prop lengthen_bearing"),
        (liaoning.timber, {"frame.joints_secured": False}, "fix_joints"),
        (liaoning.timber, {"frame.walls_tied_to_posts": False}, "tie_to_posts"),
        (liaoning.timber, {"frame.walls_outside_posts": False}, "wall_guard"),
        (liaoning.earth, {"lintel.bearing_mm": 120}, "prop lintels"),
        (liaoning.earth, {"plinth.above_ground_mm": 200}, "plinth"),
        (liaoning.earth, {"ring.roof": "none"}, "ring_beam:roof tie_rods:roof"),
        (liaoning.earth, {"wall.present@1-x1": False}, "new_wall:1-x1"),
        (liaoning.earth, {"wall.buttress_depth_mm@1-left": "none", "wall.thickness_mm@1-left": 300}, "buttress:1-left"),
        (liaoning.stone, {"rubble.through_stones": "cannot_tell"}, "through_ties"),
    ],
)
def test_one_fault_takes_its_own_remedy(kind, fault, works):
    _, plan = planned(kind() | fault)
    assert (plan.best.ids, plan.best.outlook) == (works.split(), "would_meet")


def test_every_remedy_that_a_report_advises_exists_or_is_an_engineers():
    def is_planned(check):
        first = check.about[0] if check.about else None
        on_walls = any(first is each for each in (*walls.DAMAGE, *walls.BUILD, *walls.LAID, *layers.LAYERS.facts))
        return details.tested(check) or on_walls or check.clause == "A.2.1"

    by_layout = ("增砌", "缩小洞口", "减少洞口", "增设木屋架", "增设柱或承重墙")
    left = {
        check.requirement.advice.zh
        for chapter in STANDARD.chapters
        for check in chapter.checks
        if check.binding and check.verb != "agree" and check.about and not is_planned(check)
    }
    elsewhere = ("工程师", "拆除", "迁建", "加固基础", *by_layout)
    assert [each for each in left if not any(word in each for word in elsewhere)] == []


@pytest.mark.parametrize(
    "fault, outlook",
    [
        ({}, "meets"),
        ({"site.ground": "dangerous", "wall.crack_mm@1-back": 3}, "move"),
        ({"house.use": "other"}, "engineer"),
        ({"foundation.settlement": "serious", "wall.crack_mm@1-back": 3}, "engineer"),
        ({"wall.crack_mm@1-back": "cannot_tell"}, "survey"),
        ({"timber.rot": "cannot_tell"}, "survey"),
        ({"wall.crack_mm@1-back": {"value": "none", "unconfirmed": True}}, "survey"),
    ],
)
def test_no_work_is_planned_where_none_would_help(fault, outlook):
    _, plan = planned(liaoning.brick() | fault)
    assert (plan.best.ids, plan.best.outlook) == ([], outlook)


def test_a_house_unfit_to_strengthen_is_to_be_rebuilt():
    assert planned(EXAMPLE["earth-demolish"].build())[1].best.outlook == "rebuild"


def test_a_defect_that_nobody_has_looked_for_is_a_condition_and_no_answer():
    answers = liaoning.brick() | {"wall.crack_mm@1-back": 3, "foundation.settlement": None}
    _, plan = planned(answers)
    assert (ids(plan), plan.best.outlook) == (["mesh_strip:1-back"], "conditional")
    assert [(each.kind, list(each.answers)) for each in plan.best.conditions] == [("look", ["foundation.settlement"])]
    assert plan.best.after.conclusion.id == "incomplete"


def test_work_on_one_wall_does_not_settle_doubt_about_another():
    _, plan = planned(liaoning.brick() | {"wall.crack_mm@1-back": 3, "wall.leaning@1-left": "cannot_tell"})
    assert (ids(plan), plan.best.outlook) == (["mesh_strip:1-back"], "survey")
    assert "wall.leaning@1-left" in [gap.key for gap in plan.best.to_survey]


def test_mending_adds_no_strength():
    _, sound = planned(liaoning.brick())
    for width in (0.5, 3):
        _, plan = planned(liaoning.brick() | {"wall.crack_mm@1-back": width})
        mended, whole = (each.sheet("appendix_a").walls["1-back"] for each in (plan.best.after, sound.before))
        assert mended.between("capacity_kn") == whole.between("capacity_kn")


def test_the_first_step_ends_the_danger():
    _, plan = planned(liaoning.timber() | {"frame.walls_tied_to_posts": False, "timber.rot": "severe"})
    assert plan.before.urgent
    assert not plan.forecast([plan.first_step.id]).after.urgent


def weak_front():
    return liaoning.brick() | {"site.intensity": "7(0.15g)", "wall.mortar_mpa@1-front": 0.4}


def test_a_weak_wall_is_faced_on_condition_of_the_least_gain_that_serves():
    answers, plan = planned(weak_front())
    (facing,) = plan.best.works
    assert (facing.id, plan.best.outlook, plan.best.after.conclusion.id) == (
        "mesh_facing:1-front",
        "conditional",
        "incomplete",
    )
    fulfilled = built(answers, plan.best)
    assert fulfilled["wall.facing_gain@1-front"] == float(facing.gain_needed) > 1
    less = fulfilled | {"wall.facing_gain@1-front": float(facing.gain_needed - Fraction("0.05"))}
    assert [assessed(each).conclusion.id for each in (fulfilled, less)] == ["meets", "strengthen"]


@pytest.mark.parametrize(
    "gain, faces", [(Gain(both=Fraction(2), source="示例"), 2), (Gain(Fraction(2), Fraction(3), "示例"), 1)]
)
def test_a_gain_that_is_enough_is_used_on_the_fewest_faces(gain, faces):
    answers, plan = planned(weak_front(), gain)
    assert (plan.best.outlook, [each.size("faces") for each in plan.best.works]) == ("would_meet", [faces])
    assert assessed(plan.best.answers(answers)).conclusion.id == "meets"


def test_a_wall_is_relaid_only_when_the_gain_falls_short():
    _, plan = planned(weak_front(), Gain(both=Fraction("1.01"), source="示例"))
    assert ("relay:1-front" in ids(plan), plan.best.outlook) == (True, "would_meet")


def test_a_countys_gain_serves_and_is_not_copied_into_the_answers():
    answers = read_answers(STANDARD, planned(weak_front())[0])
    decision = StandingDecision(
        "d1", "facing", {"both": Fraction(2), "facing_mm": Fraction(40)}, name="示例", materials=("fired_solid",)
    )
    best = plan_for(assess(STANDARD, decided.apply(STANDARD, answers, [decision]))).best
    assert (best.outlook, best.works[0].changes) == (
        "would_meet",
        {"wall.facing@1-front": "both", "wall.facing_mm@1-front": 40},
    )


def test_strengths_that_cannot_be_told_are_conditions():
    house = liaoning.brick() | {"mortar.source": "estimated", "site.intensity": "6", "ring.plinth": "none"}
    _, plan = planned(
        house | on_walls(house, "wall.mortar_mpa", "0~1") | on_walls(house, "wall.unit_mpa", "cannot_tell", "cross")
    )
    assert (ids(plan), plan.best.outlook) == (["ring_beam:plinth", "tie_rods:plinth"], "conditional")
    assert {value for each in plan.best.conditions for value in each.answers.values()} == {0.4, 7.5, True}


def test_a_package_that_leaves_out_an_unseen_ring_beam_is_ranked_as_without_one():
    _, plan = planned(weak_front() | {"ring.plinth": "cannot_tell"})
    assert [(each.risk, each.forecast and len(each.forecast.works)) for each in plan.packages({})] == [
        (2, 1),
        (0, 3),
        (0, None),
    ]


def test_an_engineers_finding_must_be_given_again_after_the_work():
    checked = ENGINEER | {"capacity.method": "engineer", "engineer.capacity_adequate": True}
    best = planned(liaoning.brick() | checked | {"ring.plinth": "none"})[1].best
    assert (best.outlook, [each.kind for each in best.conditions]) == ("conditional", ["engineer"])


def test_a_house_that_the_table_cannot_pass_is_calculated():
    _, plan = planned(
        liaoning.brick() | on_walls(liaoning.brick(), "wall.mortar_mpa", 0.4) | {"capacity.method": "table"}
    )
    assert "calculate" in ids(plan) and plan.best.outlook in ("would_meet", "conditional")


@pytest.mark.parametrize("pier", [0.5, 0.3, 0.1])
@pytest.mark.parametrize("front", ["1.5x1.5*2; 0.9x2.1", "1.5x1.5@2; 0.9x2.1@{after}; 1.5x1.5@7"])
def test_wider_piers_never_narrow_a_door(pier, front):
    house = liaoning.brick() | TRUSSED | {"site.intensity": "6", "pier.bearing_m": pier}
    answers, plan = planned(house | {"wall.openings@1-front": front.format(after=3.5 + pier)})
    assert plan.best.outlook == "would_meet"
    keeps_the_home(answers, plan.best.answers(answers))


def test_wide_windows_are_narrowed_before_a_wall_is_relaid():
    front = {"wall.openings@1-front": "3x1.7*2; 0.9x2.1", "wall.mortar_mpa@1-front": 1, "site.intensity": "7(0.15g)"}
    answers, plan = planned(liaoning.brick() | front, Gain(both=Fraction("1.1"), source="示例"))
    assert (ids(plan)[0], plan.best.outlook) == ("widen_piers", "would_meet") and "relay:1-front" not in ids(plan)
    assert plan.best.answers(answers)["wall.openings@1-front"] == "2.15x1.7; 2.2x1.7; 0.9x2.1"  # half of 10.5 m


def test_a_block_that_cannot_be_placed_leaves_its_work_to_be_measured():
    answers = EXAMPLE["lean-to"].answers() | {"timber.rot": "severe", "block.offset_m@b": "cannot_tell"}
    plan = plan_for(assessed(answers))
    assert ("replace_timber" in ids(plan), plan.best.outlook) == (True, "survey")


def test_no_new_wall_meets_a_door():
    hall = liaoning.brick() | {
        "site.intensity": "6",
        "bay.width_m@2": 4.2,
        "wall.present@1-x1": False,
        "wall.present@1-x2": False,
    }
    for at, wall in ((3.1, "new_wall:1-x2"), (7.3, "new_wall:1-x1")):
        _, plan = planned(hall | {"wall.openings@1-front": f"1x2.1@{at}"})
        assert ids(plan) == [each.id for each in plan.offered if each.measure.id == "new_wall"] == [wall]


@pytest.mark.parametrize(
    "front, offered", [("1.5x1.5@1; 1x2.1@4.8; 1.5x1.5@8", False), ("1.5x1.5@1; 1x1.5@4.8; 1.5x1.5@8", True)]
)
def test_windows_are_bricked_up_only_where_each_room_keeps_one(front, offered):
    _, plan = planned(liaoning.brick() | {"wall.openings@1-front": front, "wall.openings@1-left": "1x2.1@2"})
    assert [each.id for each in plan.offered if each.measure.id == "infill"] == ["infill:1-back"] * offered


@pytest.mark.parametrize("name", ["l-plan", "u-plan", "lean-to", "set-back", "stone-and-brick"])
def test_work_reaches_every_block_that_needs_it(name):
    example = EXAMPLE[name]
    answers, plan = planned(example.answers() | {"ring.plinth": "none", "site.intensity": "7(0.15g)"})
    assert assessed(built(answers, plan.best)).conclusion.id == "meets"
    ring = next(each for each in plan.best.works if each.id == "ring_beam:plinth")
    missing = {
        each.member.id if each.member else ""
        for each in plan.before.findings
        if each.outcome is Outcome.NOT_MET and each.clause == "4.2.7-2"
    }
    assert {each.block for each in ring.places} == missing


def amounts(forecast):
    return {each.material.id: float(each.net) for each in forecast.materials}


def test_materials_of_a_facing_and_a_ring_beam():
    """10.5 by 6.3 m and 3 m high, with outer walls of 370 mm, two inner walls, and 6.6 m² of openings in front."""
    face = 10.5 * 3 - 6.6
    area, ring, rods = 2 * face + 10.5 * 0.5, 2 * (10.5 + 6.3) + 4 * (0.37 + 0.12), 4 * (6.3 + 0.8)
    mortar, concrete, kg = area * 0.035, ring * 0.18 * 0.12, lambda d: 0.00617 * d * d
    bars = 31 * 0.57 * kg(6) + 4 * ring * kg(10) + 178 * 0.6 * kg(6) + 8 * kg(12) + rods * kg(14)
    expected = {
        "cement": 310 * mortar + 340 * concrete,
        "sand": 1.05 * mortar + 0.5 * concrete,
        "gravel": 0.85 * concrete,
    }
    expected |= {"mesh": area * 2 / 0.3 * kg(6), "bars": bars, "steel": 8 * 0.8, "bolts": 36 + 8}
    best = planned(weak_front() | {"ring.plinth": "none"})[1].best
    assert amounts(best) == pytest.approx(expected, abs=0.001)
    assert best.materials[0].amount == 902  # 858.4 kg of cement, and 5% for waste


def test_materials_of_a_rebuilt_stone_wall():
    """The back wall is 10.8 by 2.9 m and 400 mm thick, less three windows. Nine props stand on each side."""
    volume = (10.8 * 2.9 - 3 * 1.44) * 0.4
    expected = {"cement": 310 * 0.35 * volume, "sand": 1.05 * 0.35 * volume, "stone": 1.1 * volume}
    best = planned(liaoning.stone() | {"wall.leaning@1-back": True})[1].best
    assert amounts(best) == pytest.approx(expected | {"timber": 18 * 0.785 * 0.12**2 * 2.9}, abs=0.001)


def test_materials_of_an_earth_houses_timber_ring_and_anchors():
    """10.8 by 5 m, with outer walls of 400 mm and two inner walls. Each gable takes three anchors."""
    ring, rods = 2 * (10.8 + 5) + 4 * (0.4 + 0.04), 4 * (5 + 0.8)
    expected = {"bars": rods * 0.00617 * 14**2, "steel": (12 + 8) * 0.8 + 6 * (0.3 * 3.77 + 0.8), "bolts": 34 + 8 + 12}
    best = planned(liaoning.earth() | {"ring.roof": "none", "gable.anchors": 1})[1].best
    assert amounts(best) == pytest.approx(expected | {"timber": ring * 0.12 * 0.04}, abs=0.001)


def test_a_step_gives_this_works_sizes_and_only_its_own():
    _, plan = planned(weak_front())
    (work,) = plan.forecast(
        plan.best.ids, {"mesh_facing:1-front": {"faces": Fraction(1), "thickness": Fraction(45)}}
    ).works
    steps = " ".join(each.en for each in work.steps)
    assert ("45 mm" in steps, "L-anchor" in steps, "S-bar" in steps, "crack" in steps) == (True, True, False, False)
    assert (work.changes["wall.facing@1-front"], work.changes["wall.facing_mm@1-front"]) == ("one", 45)
