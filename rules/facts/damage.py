"""Earthquake damage, wall by wall and timber by timber, and the state of the old foundations."""

from __future__ import annotations

from functools import cache

from rules.engine import Choice, Context, Listing, Member, Members, Number, Text, Topic, Words, YesNo, choices
from rules.engine.units import KPA, MM, ONE, M
from rules.engine.values import bounds, gaps_of
from rules.facts.blocks import BLOCKS
from rules.facts.plan import WALLS

MOST_TIMBERS = 40


@cache
def _timber(number: int) -> Member:
    return Member(str(number), Text(f"{number} 号木构件", f"Timber {number}"), {"damaged_timber": str(number)})


def _find_timbers(context: Context) -> Listing:
    if context.part:  # the timbers are numbered through the whole house
        return Listing(())
    count = timbers.evaluate(context, None)
    counted = map(_timber, range(1, int(max(bounds(count)[0], 0)) + 1))
    gone = [id for id in context.answered(removed.id) if context.values[f"{removed.id}@{id}"] is True]
    return Listing(tuple(each for each in counted if each.id not in gone), gaps_of(count))


TIMBERS = Members(
    "damaged_timber",
    _find_timbers,
    lambda id: _timber(int(id)) if id in map(str, range(1, MOST_TIMBERS + 1)) else None,
    Text("受损木构件", "damaged timber"),
)

FOUNDATIONS = Topic("old_foundations", Text("原有地基基础", "The old foundations"))

ground_failed = FOUNDATIONS.defect(
    "repair.ground_failed",
    "地基是否喷砂冒水或震陷，使房屋或基础明显损坏？",
    "Has the soil liquefied or sunk, plainly damaging the house or its footing?",
)
footing_decayed = FOUNDATIONS.defect(
    "repair.footing_decayed",
    "基础是否腐蚀、酥碱、松散或剥落？",
    "Is the footing corroded, crumbling, loose or flaking?",
)
footing_damaged = FOUNDATIONS.defect(
    "repair.footing_damaged",
    "地基或基础是否有其他明显震害？",
    "Is the soil or footing plainly damaged in any other way?",
)
rebuilding = FOUNDATIONS.add(
    Choice(
        "repair.rebuilding",
        Text("打算怎样处理上部房屋", "What is planned above the footing"),
        choices(
            no=("保留，修复", "Keep the house and repair it"),
            alike=("拆掉，基本按原样重建", "Take it down and rebuild much as it was"),
            heavier=("拆掉，重建得明显更重", "Take it down and rebuild plainly heavier"),
        ),
    )
)
_BY_ENGINEER = Text("设计值，由工程师算出。", "The design value, from an engineer.")
pressure = FOUNDATIONS.add(
    Number(
        "repair.base_pressure_kpa",
        Text("重建后的基底压力", "Pressure under the footing after rebuilding"),
        KPA,
        "1~5000",
        "30~400",
        hint=_BY_ENGINEER,
    )
)
capacity = FOUNDATIONS.add(
    Number(
        "repair.soil_capacity_kpa",
        Text("地基承载力", "Bearing capacity of the soil"),
        KPA,
        "1~5000",
        "50~600",
        hint=_BY_ENGINEER,
    )
)

WALL_DAMAGE = Topic("wall_damage", Text("墙体震害", "Earthquake damage to the walls"))

usual_crack = WALL_DAMAGE.add(
    Number(
        "repair.usual_crack_mm",
        Text("多数裂缝的宽度", "Width of most of the cracks"),
        MM,
        "0~500",
        "0~50",
        owner=WALLS,
    )
)
shifted = WALL_DAMAGE.defect(
    "repair.wall_shifted", "裂缝两侧是否错动？", "Has the wall slipped along a crack?", owner=WALLS
)
fully_bedded = WALL_DAMAGE.add(
    YesNo(
        "repair.fully_bedded", Text("是否实心搭砌，灰缝饱满？", "Is it solidly bonded, with full joints?"), owner=WALLS
    )
)
junction_cracked = WALL_DAMAGE.defect(
    "repair.junction_cracked", "与相交墙体的连接处是否开裂？", "Is it cracked where it meets another wall?", owner=WALLS
)
ruined = WALL_DAMAGE.defect(
    "repair.wall_ruined", "是否局部倒塌或破碎？", "Has any of it fallen or broken up?", owner=WALLS
)
parted = WALL_DAMAGE.defect(
    "repair.wall_parted", "是否与木构架松动、脱开？", "Has it come loose from the frame?", owner=WALLS
)
top_tied = WALL_DAMAGE.detail(
    "repair.wall_top_tied", "墙顶是否与屋架或檩条拉接？", "Is its top tied to a truss or purlin?", owner=WALLS
)

TIMBER_DAMAGE = Topic("timber_damage", Text("木构件震害", "Earthquake damage to the timbers"))

timbers = TIMBER_DAMAGE.add(
    Number(
        "repair.damaged_timbers",
        Text("有损坏的木构件数", "Number of damaged timbers"),
        ONE,
        f"0~{MOST_TIMBERS}",
        whole=True,
        picks=("0", "1", "2", "3"),
        hint=Text(
            "开裂、松动、歪斜或腐朽的都算。用粉笔逐根编号。",
            "Count those that are split, loose, leaning or rotten. Chalk a number on each.",
        ),
    )
)
role = TIMBER_DAMAGE.add(
    Choice(
        "damaged_timber.role",
        Text("构件种类", "What it is"),
        choices(
            post=("柱", "Post"),
            beam=("梁、穿枋", "Beam"),
            truss=("屋架", "Truss"),
            purlin=("檩条", "Purlin"),
            joist=("龙骨", "Joist"),
            minor=("椽子、支撑等", "Rafter, brace or the like"),
        ),
        owner=TIMBERS,
    )
)
place = TIMBER_DAMAGE.add(Words("damaged_timber.place", Text("位置", "Where it is"), owner=TIMBERS))
removed = TIMBER_DAMAGE.add(
    YesNo("damaged_timber.removed", Text("是否已从清单中去掉？", "Has it been taken off the list?"), owner=TIMBERS)
)
split = TIMBER_DAMAGE.defect(
    "damaged_timber.badly_split", "是否严重开裂或折断？", "Is it badly split or broken?", owner=TIMBERS
)
loose = TIMBER_DAMAGE.defect(
    "damaged_timber.joint_loose", "节点是否松动、拔榫？", "Is a joint loose or drawn out?", owner=TIMBERS
)
askew = TIMBER_DAMAGE.defect("damaged_timber.leaning", "是否明显歪斜？", "Does it plainly lean?", owner=TIMBERS)
rotten = TIMBER_DAMAGE.defect(
    "damaged_timber.rotten", "是否严重腐朽或虫蛀？", "Is it badly rotten or eaten?", owner=TIMBERS
)

WHOLE = Topic("whole_damage", Text("房屋整体", "The house as a whole"))

falls_apart = WHOLE.defect(
    "repair.poorly_tied",
    "房屋的整体性是否差？",
    "Does the house hold together poorly?",
    Text(
        "如没有圈梁，各道墙各自开裂、分离。",
        "With no ring beam, say, so that the walls crack and part from each other.",
    ),
)
frame_unstable = WHOLE.defect(
    "repair.frame_lacks_members",
    "木构架是否缺少杆件，构造不合理？",
    "Does the frame lack members that it needs to be stable?",
)
span = WHOLE.add(
    Number(
        "repair.span_without_pilaster_m",
        Text("支承处没有壁柱的屋架或梁的最大跨度", "Longest truss or beam that rests on a wall with no pilaster"),
        M,
        "0.5~25",
        "2~10",
        none=Text("没有这种屋架或梁", "There is none"),
    )
)
worth = WHOLE.add(
    YesNo(
        "repair.worth_strengthening",
        Text("房屋是否值得加固？", "Is the house worth strengthening?"),
        hint=Text("比较加固与重建的难度和花费。", "Weigh the trouble and cost against rebuilding."),
    )
)

BLOCKS.own([falls_apart, frame_unstable, span])
