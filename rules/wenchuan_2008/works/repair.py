"""A damaged house: its old foundations (6.3), what is dangerous, and the work list."""

from __future__ import annotations

from dataclasses import replace

from rules.engine import Assessment, Defective, Missed, Proven, Text, given, mm, named, once, percent
from rules.engine.risk import COLLAPSES, COMES_APART
from rules.engine.units import PERCENT
from rules.facts import basis, damage, dangers, plan, site
from rules.facts.purpose import purpose
from rules.wenchuan_2008.ch01_scope import WITHIN
from rules.wenchuan_2008.whole_house import MAIN_BLOCK, in_any_block
from rules.wenchuan_2008.works import conclusions, repair_house, repair_other, repair_spacing, repair_walls, rulings
from rules.wenchuan_2008.works.measures import Repairs, Work, at_worst
from rules.wenchuan_2008.works.terms import REPAIR, SUPERVISION

FOOTING_LOST = once(damage.ground_failed | damage.footing_decayed)
_SUSPECT = Defective(site.settlement, site.settlement_crack, basis.site_adequate, basis.foundation_adequate)
FOOTING_DAMAGED = damage.footing_damaged | (_SUSPECT & ~damage.rebuilding.is_("no"))
# Reuse is never offered while the footing or the site is in doubt.
FOOTING_SOUND = Proven(~FOOTING_LOST & ~FOOTING_DAMAGED & ~site.ground.is_("dangerous"))
HEAVIER = given(FOOTING_SOUND, damage.rebuilding.is_("heavier"))
LOAD = at_worst(
    named(
        Text("基底压力与地基承载力之比", "Base pressure as a share of the soil's capacity"),
        (damage.pressure / damage.capacity).to(PERCENT),
    )
)
COMING_DOWN = FOOTING_LOST | ~damage.rebuilding.is_("no")

house = Repairs(applies=given(REPAIR, ~Proven(COMING_DOWN)))
repair_walls.add_to(house)
repair_spacing.add_to(house)
repair_house.add_to(house)
HEAVY = in_any_block(Missed(check for check, measure in house.measures.items() if measure.if_worth))
house.rank(COLLAPSES, house.needs("cross_wall"))
house.rank(COMES_APART, house.needs("steel_ties", "steel_ring_beam", "ring_beam", "gable_anchors", "tie_wall_top"))

ground = Repairs(applies=given(REPAIR, MAIN_BLOCK))
ground.measure(
    "leave_site",
    "6.1.1",
    site.ground.is_("dangerous"),
    Text("房屋不在危险地段。", "The ground is not dangerous."),
    Text("不要在原址修复或重建，另选场地。", "Neither repair nor rebuild here. Choose another site."),
)
_STAYING = ~Proven(site.ground.is_("dangerous"))
_NO_NEW_LOAD = Text("原基础不承担新建的房屋。", "No new house is to stand on the old footing.")
_REUSE = Text(
    "拆除、清理到基础顶面，在原基础上重建。", "Clear the house down to the top of its footing, and rebuild on that."
)
ground.measure("reuse_footing", "6.3.1", damage.rebuilding.is_("alike"), _NO_NEW_LOAD, _REUSE, when=FOOTING_SOUND)
ground.measure("reuse_footing", "6.3.2-1", LOAD <= percent("100"), _NO_NEW_LOAD, _REUSE, when=HEAVIER)
ground.measure(
    "stiffen_house",
    "6.3.2-2",
    (LOAD > percent("100")) & (LOAD < percent("110")),
    Text("地基没有轻度超载。", "The soil is not slightly overloaded."),
    Text(
        "可用原基础，但须把新房建得更整体、更刚，以抵抗不均匀沉降。",
        "Keep the footing, but tie and stiffen the new house against uneven settlement.",
    ),
    when=HEAVIER,
)
ground.measure(
    "widen_footing",
    "6.3.2-3",
    LOAD >= percent("110"),
    Text("地基没有明显超载。", "The soil is not plainly overloaded."),
    Text(
        "加宽基础或减轻房屋；难以加固的，拆掉基础重做。",
        "Widen the footing or lighten the house. If that is hard, build a new footing.",
    ),
    when=HEAVIER,
    rulings=(rulings.TEN_PERCENT,),
)
ground.measure(
    "new_footing",
    "6.3.3",
    FOOTING_LOST,
    Text("地基没有失效，基础没有朽坏。", "The soil has not failed, nor the footing decayed."),
    Text(
        "拆除房屋和基础，换填或夯实地基，再按 6.2 节重做基础。",
        "Take down the house and its footing, replace or ram the soil, and build a new footing to section 6.2.",
    ),
    when=_STAYING,
)
ground.measure(
    "take_down",
    "7.5.1-3",
    ~damage.worth,
    Text("房屋值得加固。", "The house is worth strengthening."),
    Text(
        "损坏严重，又不值得加固：拆除重建。",
        "The damage is heavy and not worth repairing. Take the house down and rebuild.",
    ),
    when=given(~Proven(COMING_DOWN), Proven(HEAVY)),
)
NOT_KEPT = Missed(ground.checks) | (COMING_DOWN & FOOTING_DAMAGED)
ground.measure(
    "engineer",
    "6.3.1",
    FOOTING_DAMAGED,
    Text("地基基础没有其他震害。", "The soil and footing have no other damage."),
    Text("原基础不能直接再用，请工程师处理。", "The footing cannot be used as it is. Call an engineer."),
    when=~FOOTING_LOST,
    rulings=(rulings.UNLISTED,),
)
ground.agree(
    "6.3.1",
    damage.rebuilding.recorded,
    Text("须说明是修复还是重建。", "Say whether the house is to be repaired or rebuilt."),
    ~FOOTING_LOST,
)

_OTHER = given(repair_other.ch.applies, Missed(repair_other.ch.checks))
ANY_WORK = Missed(ground.checks) | in_any_block(given(house.applies, Missed(house.checks)) | _OTHER)
ground.rank(COLLAPSES, NOT_KEPT)
ground.step("6.3.1", NOT_KEPT, conclusions.REBUILD, Text("房屋不再保留。", "The house is not to be kept."))
_TO_DO = Text("有须处理的损坏或缺陷。", "There is damage, or a defect, to deal with.")
ground.step("4.5", ANY_WORK, conclusions.WORK_LIST, _TO_DO)
_IN_A_WING = Text("厢房、偏厦等部分有须处理的损坏或缺陷。", "A further block has damage, or a defect, to deal with.")
house.step("4.5", given(~MAIN_BLOCK, Missed(house.checks)), conclusions.WORK_LIST, _IN_A_WING)
ground.step(
    "4.5",
    ~ANY_WORK & WITHIN,
    conclusions.NO_WORK_LISTED,
    Text("没有记录到须处理的情况。", "Nothing that calls for work was recorded."),
)


def work_list(assessment: Assessment) -> list[Work]:
    """What to do: the ground, then what makes the house safe. The list may still grow while the assessment has anything `missing`."""
    if assessment.conclusion.final:
        return []
    above = (
        []
        if assessment.conclusion is conclusions.REBUILD
        else [*repair_other.ch.works(assessment), *house.works(assessment)]
    )
    return [*ground.works(assessment), *sorted(above, key=lambda work: work.turn)]


_NOT_BUILT = Proven(purpose.is_("design", "supervision"))  # a drawn chimney is the design check's to revise
_ASKED = {
    **dict.fromkeys((dangers.LEAN, dangers.HOLLOW, dangers.DECAY, dangers.SPLIT_JUNCTION), REPAIR),
    dangers.GROUND: REPAIR | SUPERVISION,
}
_EARTHQUAKE_DAMAGE = [
    dangers.sign(
        "5.2.2",
        given(~_NOT_BUILT, repair_house.MAY_TOPPLE),
        "烟囱或女儿墙过高，又没有锚固。",
        "A tall chimney or parapet is not anchored.",
    ),
    dangers.sign(
        "6.3.3", FOOTING_LOST | damage.footing_damaged, "地基或基础已损坏。", "The soil or the footing is damaged."
    ),
    dangers.sign("4.5", repair_walls.SEVERE, "墙体严重开裂。", "The wall is badly cracked.", plan.WALLS),
    dangers.sign("4.5", damage.ruined, "墙体局部倒塌或破碎。", "Part of the wall has fallen or broken up.", plan.WALLS),
    dangers.sign(
        "4.5",
        (damage.split | damage.rotten | damage.askew | damage.loose) & ~Proven(damage.role.is_("minor")),
        "主要木构件开裂、腐朽、歪斜或松脱。",
        "A main timber is split, rotten, leaning or loose.",
        damage.TIMBERS,
    ),
]
_MOSTLY_SEVERE = dangers.sign(
    "4.5",
    given(damage.usual_crack >= mm("4"), ~Proven(repair_walls.SEVERE)),
    "多数裂缝很宽。",
    "Most of the wall's cracks are wide.",
    plan.WALLS,
)
_SHIFTED = dangers.sign("4.5", damage.shifted, "墙体沿裂缝错动。", "The wall has slipped along a crack.", plan.WALLS)
_PARTED = dangers.sign(
    "4.5", damage.parted, "墙体与木构架脱开。", "The wall has come loose from the frame.", plan.WALLS
)
URGENT = [
    *(
        replace(sign, clause="6.1.1" if sign is dangers.GROUND else "4.5", asked=_ASKED.get(sign, sign.asked))
        for sign in dangers.SIGNS
        if sign is not dangers.CRACK  # the guideline's own width, below, is the stricter
    ),
    *(replace(sign, asked=REPAIR) for sign in _EARTHQUAKE_DAMAGE),
    *(_MOSTLY_SEVERE, _SHIFTED, _PARTED),
]
