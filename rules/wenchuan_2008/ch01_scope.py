"""Chapters 1 and 4, and x.1 of chapters 7 to 10: which houses the guideline covers."""

from functools import reduce
from operator import or_

from rules.engine import Chapter, Cited, Proven, Text, any_of, given, once
from rules.facts import plan, roof, site, wall
from rules.facts.purpose import purpose
from rules.wenchuan_2008.common import AT_9, DESIGN, FRAMED, any_wall
from rules.wenchuan_2008.conclusions import OUT_OF_SCOPE

ch = Chapter(applies=~purpose.is_("village"))

_OUTSIDE = (
    (
        "4.1",
        site.intensity.is_("5"),
        Text("本导则只适用于 6 至 9 度地区。", "The guideline is for intensities 6 to 9 only."),
    ),
    ("4.2", ~site.use.is_("dwelling"), Text("本导则只适用于农村住房。", "The guideline is for rural dwellings only.")),
    ("4.2", plan.storeys > 2, Text("本导则只适用于一、二层房屋。", "The guideline is for one or two storeys only.")),
    (
        "4.2",
        site.system.is_("other"),
        Text(
            "本导则只有砖木、木、生土、石木四种结构。",
            "The guideline has brick, timber-frame, earth and stone houses only.",
        ),
    ),
    (
        "4.2",
        roof.ANY_CONCRETE,
        Text("本导则只适用于木楼盖、木屋盖。", "The guideline is for timber floors and roofs only."),
    ),
    (
        "7.1.1",
        any_wall("fired_perforated", "cavity", "concrete_block"),
        Text(
            "本导则没有多孔砖墙、空斗墙和砌块墙。",
            "The guideline has no walls of perforated brick, rat-trap bond or block.",
        ),
    ),
    (
        "8.1.1",
        given(FRAMED, any_of(plan.WALLS, plan.OUTER & wall.material.is_("light"))),
        Text(
            "本导则的木构架房屋须有砖、生土或石围护墙。",
            "The guideline's timber frames are enclosed in brick, earth or stone.",
        ),
    ),
    (
        "9.1.1",
        site.system.is_("earth") & AT_9,
        Text("生土房屋只适用于 6 至 8 度地区。", "Earth houses are for intensities 6 to 8 only."),
    ),
    (
        "10.1.1",
        site.system.is_("stone") & AT_9,
        Text("石木房屋只适用于 6 至 8 度地区。", "Stone houses are for intensities 6 to 8 only."),
    ),
    (
        "10.1.1",
        any_wall("random_rubble"),
        Text("本导则没有乱毛石墙、卵石墙。", "The guideline has no walls of random rubble or cobbles."),
    ),
)
for clause, outside, says in _OUTSIDE:
    ch.step(clause, outside, OUT_OF_SCOPE, says)

WITHIN = ~Proven(reduce(or_, (outside for _, outside, _ in _OUTSIDE)))
IN_SCOPE = once(given(DESIGN, WITHIN))

_PRINCIPLE = Cited("informative", Text("原则性规定。", "States a principle."))
_OFFICIAL = Cited(
    "external",
    Text("烈度由主管部门确定，作为答案录入。", "The authorities set the intensity, which is entered as an answer."),
)
CITED = {
    **dict.fromkeys(("1.0.1", "1.0.3", "1.0.4", "1.0.5", "1.0.6", "1.0.7", "1.0.8", "1.0.9", "4.3"), _PRINCIPLE),
    **dict.fromkeys(("1.0.2", "4.4"), _OFFICIAL),
    "4.5": Cited(
        "external", Text("受损房屋先由有资质的机构鉴定。", "A qualified body appraises a damaged house first.")
    ),
    "4.6": Cited("external", Text("详细做法见另行出版的图集。", "The details are drawn in a separate atlas.")),
    **dict.fromkeys(
        ("7.1.2", "8.1.2", "9.1.2", "10.1.2"),
        Cited("informative", Text("说明本章各节的分工。", "Says what the chapter's sections are for.")),
    ),
}
