"""Chapters 1 to 3: scope, site and foundations, which apply to every house."""

from functools import reduce
from operator import or_

from rules.capacity.agreement import heights_agree
from rules.capacity.engineer import NAMED
from rules.engine import Cases, Chapter, Const, Declared, Missed, Note, Proven, Text, any_of, given, need, once
from rules.engine.risk import COLLAPSES, COMES_APART
from rules.facts import basis, laying, plan, roof, site, wall
from rules.liaoning_2021 import rulings, stand_in, strengthened
from rules.liaoning_2021.common import AT_6, AT_7, AT_8, OUT_OF_SCOPE, RELOCATE, STRENGTHEN, any_bearing

scope = Chapter(applies=Const(True))

_OUTSIDE = (
    ("1.0.2", ~site.use.is_("dwelling"), Text("本办法只适用于农村住房。", "The standard is for rural dwellings only.")),
    ("1.0.2", plan.storeys > 2, Text("本办法只适用于一、二层房屋。", "The standard is for one or two storeys only.")),
    (
        "1.0.2",
        site.intensity.is_("5", "9"),
        Text("本办法只适用于 6 至 8 度地区。", "The standard is for intensities 6 to 8 only."),
    ),
    (
        "2.0.2-1",
        site.system.is_("other"),
        Text("本办法没有这种结构类型。", "The standard does not have this kind of structure."),
    ),
)
for clause, outside, says in _OUTSIDE:
    scope.step(clause, outside, OUT_OF_SCOPE, says, rulings.BEYOND_SCOPE)
_COVERED = once(~reduce(or_, (outside for _, outside, _ in _OUTSIDE)))

_CONCRETE_ON_WEAK = given(site.system.is_("earth", "timber"), roof.ANY_CONCRETE)
scope.step(
    "7.1.1",
    given(site.system.is_("earth"), roof.ANY_CONCRETE),
    OUT_OF_SCOPE,
    Text(
        "生土墙上是混凝土楼、屋盖。本办法不含这种房屋，不能评为满足。",
        "Earth walls carry a concrete floor or roof. The standard has no such house, and it cannot be passed.",
    ),
)
scope.step(
    "5.1.1",
    given(site.system.is_("timber"), roof.ANY_CONCRETE),
    OUT_OF_SCOPE,
    Text(
        "木构架上是混凝土楼、屋盖。本办法不含这种房屋，不能评为满足。",
        "A timber frame carries a concrete floor or roof. The standard has no such house, and it cannot be passed.",
    ),
)
scope.notes.append(
    Note(
        "1.0.3",
        ~Proven(site.province.is_("liaoning")),
        Text(
            "房屋不在辽宁省，或未记录省份；本办法仅为参照使用。",
            "The house is not recorded as being in Liaoning, so the standard is applied by reference only.",
        ),
    )
)

# Not shown to be outside the standard. The chapters apply outside it too, to show what would fail within it.
IN_SCOPE = once(
    ~Proven(~_COVERED | _CONCRETE_ON_WEAK), called=Text("未证实超出适用范围", "Not shown to be out of scope")
)

ch = Chapter(applies=Const(True))

ch.shall(
    "2.0.5-3",
    need(
        NAMED,
        "替换限值的工程师须署名，注明资格和依据。",
        "An engineer who replaces a limit must give a name, a qualification and the source.",
        advice=Text("补填工程师姓名、资格和依据。", "Enter the engineer's name and qualification, and the source."),
        when=stand_in.BY_ENGINEER,
    ),
    rulings.ENGINEERS,
)
heights_agree(ch, "2.0.5-3")
ch.notes.append(
    Note(
        "2.0.5-4",
        given(wall.OVERESTIMATED, Declared(Const(True), rulings.ESTIMATED_MORTAR)),
        Text(
            "砂浆强度是估计的，最多按 M2.5 认定；要按更高的强度，须做检测。",
            "The mortar was only estimated, and is relied on no further than M2.5. Anything stronger needs a test.",
        ),
    )
)

_FOLLOW_ENGINEER = Text(
    "按工程师的意见处理地基基础，或加强上部结构。",
    "Treat the ground and foundations, or stiffen the house, as the engineer advises.",
)
_SETTLING = site.settlement.is_("serious")
_FIRM = site.soil.is_("firm") & ~_SETTLING
site_effect = ch.shall(
    "3.0.1",
    need(
        Cases((given(site.ground.is_("ordinary"), _FIRM), True), otherwise=basis.site_adequate & NAMED),
        "8 度区除有利地段外，须鉴定场地对房屋的影响。",
        "At intensity 8, unless the ground is favourable, the site's effect on the house must be appraised.",
        advice=_FOLLOW_ENGINEER,
        when=~site.ground.is_("dangerous"),
    ),
    rulings.SITE,
    waived=~AT_8 | site.ground.is_("favourable"),
)
safe_ground = ch.shall(
    "3.0.2",
    need(
        ~site.ground.is_("dangerous"),
        "房屋不得位于危险地段。",
        "The house must not stand on dangerous ground.",
        advice=Text(
            "结合村镇规划迁建；迁建前须专门研究并采取应急安全措施。",
            "Move it under the village plan. Until then, commission a special study and take emergency measures.",
        ),
    ),
    rulings.SITE,
)
foundations = ch.shall(
    "3.0.3",
    need(
        basis.foundation_adequate & NAMED,
        "不能免除的地基基础，须经鉴定满足要求。",
        "Foundations that are not exempt must be appraised and found adequate.",
        advice=_FOLLOW_ENGINEER,
    ),
    rulings.FOUNDATIONS,
    waived=AT_6 | Cases((AT_7 & ~_SETTLING, True), otherwise=site.soil.is_("firm")),
)
settlement = ch.shall(
    "3.0.4",
    need(
        ~_SETTLING,
        "不得有严重的或仍在发展的不均匀沉降。",
        "There must be no serious or growing settlement.",
        advice=Text(
            "查明原因，做好排水，由工程师设计地基基础加固。",
            "Find the cause, drain the site, and have an engineer design underpinning.",
        ),
    ),
    rulings.FOUNDATIONS,
)

ch.step("3.0.2", Missed([safe_ground]), RELOCATE, Text("房屋位于危险地段。", "The house stands on dangerous ground."))
ch.step(
    "2.0.5-6",
    Missed([site_effect, foundations, settlement]),
    STRENGTHEN,
    Text("场地或地基基础不满足要求。", "The site or the foundations are inadequate."),
    rulings.FOUNDATIONS,
)

_STONE_BEARS = site.system.is_("stone") | any_bearing(*wall.STONE)
_NO_RING = {
    each.id: each.is_("none") & ~strengthened.RINGS[each.id, False] for each in (laying.ring_roof, laying.ring_floor)
}
_LOOSE_PLANKS = (roof.frame.is_("planks") & (_NO_RING["ring.roof"] | ~roof.slabs_seated)) | given(
    plan.TWO_STOREYS, roof.floor.is_("planks") & (_NO_RING["ring.floor"] | ~roof.slabs_seated)
)
_COBBLES = any_of(plan.WALLS, wall.material.is_("random_rubble") & wall.bearing & ~strengthened.FACED)
ch.rank(COLLAPSES, _COBBLES | (_STONE_BEARS & laying.mud_mortar & ~strengthened.STONE) | _LOOSE_PLANKS)
ch.rank(COLLAPSES, _CONCRETE_ON_WEAK)
ch.rank(COMES_APART, Missed([site_effect, foundations, settlement]))
