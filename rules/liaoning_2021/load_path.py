"""What every kind of house needs, and the text takes for granted: real walls both ways, which reach the ground."""

from rules.capacity import shape
from rules.capacity.agreement import openings_fit, openings_within_walls
from rules.capacity.engineer import OnTrust, awaited
from rules.capacity.piers import END_MOSTLY_WALL, HAS_PIERS, ON_A_WALL, PIERS_LEFT, SOLID
from rules.engine import Answered, Chapter, Check, Missed, Proven, Text, any_of, given, need, once
from rules.engine.risk import COLLAPSES
from rules.facts import frame, layers, plan, roof, site, wall
from rules.facts.plan import STOREYS, WALLS
from rules.facts.shared_walls import LOADED
from rules.liaoning_2021 import outbuildings, rulings, strengthened, traditional
from rules.liaoning_2021.appendix_a import CALCULATED
from rules.liaoning_2021.ch01_general import IN_SCOPE
from rules.liaoning_2021.common import STRENGTHEN, any_bearing

ch = Chapter(applies=~site.system.is_("other"))

openings_within_walls(ch, "2.0.5-2", SOLID)
openings_fit(ch, "2.0.5-2", ~site.system.is_("timber"))
openings_fit(ch, "2.0.5-2", site.system.is_("timber"), every_pier=True)
ch.agree(
    "2.0.5-2",
    roof.PITCHED,  # or the gables would be left out of the height and the weight
    Text("三角形或人字屋架的屋面不会是平顶。", "A roof on trusses or rafter pairs cannot be flat."),
    when=given(Answered(roof.form), roof.TRUSSED),
)
ch.agree(
    "2.0.5-1",
    frame.columns.is_("none") | (site.system.is_("timber") & frame.columns.is_("timber")),
    Text(
        "已记录有承重柱。柱与墙共同承重的，结构类型应选“混合承重”。",
        "Bearing columns are recorded. If they share the load with walls, choose the mixed kind of house.",
    ),
    when=given(Answered(frame.columns), ~site.system.is_("mixed")),
)
_WHOLE = Text(
    "外墙和两部分共用的墙，不能记为没有或不通长。墙上拆掉的一段，请记为洞口。",
    "An outer or shared wall cannot be recorded as absent or short. Record what has been taken out of it as an opening.",
)
ch.agree("2.0.5-2", plan.wall_present, _WHOLE, given(plan.OUTER, Answered(plan.wall_present)), WALLS)
ch.agree("2.0.5-2", plan.wall_extent >= plan.wall_length, _WHOLE, given(plan.OUTER, Answered(plan.wall_extent)), WALLS)
ch.agree(
    "2.0.5-2",
    ~wall.material.is_(*wall.BRICK_OR_BLOCK) | ~layers.skin.exists,
    Text(
        "有外包砖的墙，“墙体材料”和“墙厚”应填里面的土墙或石墙。里外都是砖的，不算外包砖。",
        "Behind a brick skin, give the earth or stone core as the wall's material and thickness. Solid brick has no skin.",
    ),
    given(layers.ANY_RECORDED, layers.HAS_SKIN),
    WALLS,
)
piers = ch.shall("2.0.5-2", PIERS_LEFT, rulings.SLENDER_PIERS)
ends = ch.shall("2.0.5-2", END_MOSTLY_WALL, rulings.OPEN_WALLS)
both_ways = ch.shall(
    "2.0.5-2",
    need(
        any_of(WALLS, plan.CROSS & SOLID, within=STOREYS)
        & any_of(WALLS, plan.LONG & SOLID & HAS_PIERS, within=STOREYS),
        "每层的纵、横两个方向都须有抗震墙。",
        "Each storey needs seismic walls in both directions.",
        advice=Text(
            "在缺墙的方向增砌带基础的抗震墙，或由工程师设计支撑。",
            "Build solid walls on their own foundations in that direction, or have an engineer design bracing.",
        ),
        each=STOREYS,
    ),
    rulings.BOTH_WAYS,
)
carried = ch.add(
    Check(
        "2.0.5-2",
        "shall",
        traditional.BEARING_CONTINUOUS,
        accepted=traditional.SUPPORT_CHECKED,
        rulings=(rulings.ON_NOTHING,),
    )
)
ch.notes.append(
    OnTrust(
        "2.0.5-2",
        any_of(WALLS, given(traditional.UPPER_INNER, given(~ON_A_WALL, Proven(traditional.SUPPORT_CHECKED)))),
        Text(
            "上层有墙的下面没有墙；不判为不符合，依据的只是工程师对其支承的验算。",
            "An upper wall has no wall under it. It is accepted only on the engineer's check of what carries it.",
        ),
    )
)
wings = ch.shall("2.0.5-2", shape.WINGS_CHECKED.only(IN_SCOPE), rulings.NOT_A_BOX)
_UNCALCULATED = shape.TORSION_CHECKED.only(given(~Proven(CALCULATED), given(shape.LOPSIDED, ~CALCULATED)))
torsion = ch.shall("2.0.5-2", _UNCALCULATED.only(IN_SCOPE), rulings.NOT_A_BOX)
ch.notes += [awaited("2.0.5-2", each.requirement) for each in (wings, torsion)]
ch.notes.append(outbuildings.IN_DANGER)

_RUBBLE, _EARTH = any_bearing(*wall.RUBBLE), any_bearing(*wall.EARTH)
_BRICK, _STONE = any_bearing(*wall.BRICK_OR_BLOCK), any_bearing(*wall.STONE)
_SHARED = once(
    (_RUBBLE & _BRICK) | (_EARTH & (_BRICK | _STONE)) | (site.system.is_("mixed") & (_RUBBLE | _EARTH)),
    called=Text("不同材料的墙共同承重", "Unlike walls share the load"),
)
_RUBBLE_FACED = strengthened.all_walls(wall.material.is_(*wall.RUBBLE) & LOADED, strengthened.FACED)
shared = ch.shall(
    "8.1.1",
    need(
        ~_SHARED | given(_RUBBLE_FACED, ~_EARTH & strengthened.JUNCTIONS),
        "毛石墙或生土墙不得与其他结构共同承重。",
        "Rubble or earth walls must not share the load with another system.",
        advice=Text(
            "由工程师设计，把毛石墙、生土墙换砌或加固，并与其他墙体拉结。",
            "To an engineer's design, rebuild or strengthen the rubble or earth walls, and tie them to the others.",
        ),
        when=~site.system.is_("timber"),
    ),
    rulings.WHICH_CHAPTER,
)

for missed, says, ruling in (
    (piers, Text("有墙只剩下细长的墙段。", "A wall has only slender piers left."), rulings.SLENDER_PIERS),
    (ends, Text("有山墙大半是洞口。", "An end wall is mostly opening."), rulings.OPEN_WALLS),
    (both_ways, Text("有一个方向没有抗震墙。", "One direction has no seismic wall."), rulings.BOTH_WAYS),
    (carried, Text("上层承重墙的下面没有墙。", "A bearing wall has no wall under it."), rulings.ON_NOTHING),
):
    ch.step("2.0.5-2", Missed([missed]), STRENGTHEN, says, ruling)
ch.step(
    "2.0.5-2",
    Missed([wings, torsion]),
    STRENGTHEN,
    Text("房屋不规则，经工程师验算不满足。", "The house is irregular, and fails the engineer's check."),
    rulings.NOT_A_BOX,
)
ch.step(
    "8.1.1",
    Missed([shared]),
    STRENGTHEN,
    Text("毛石墙或生土墙与其他结构共同承重。", "Rubble or earth walls share the load with another system."),
    rulings.WHICH_CHAPTER,
)
ch.rank(COLLAPSES, Missed([piers, ends, both_ways, carried, wings, torsion, shared]))
