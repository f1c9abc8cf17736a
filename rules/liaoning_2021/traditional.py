"""Requirements and cross-checks that begin in the timber, stone and earth chapters. The others borrow some by a ruling."""

from dataclasses import replace

from rules.capacity.engineer import NAMED
from rules.capacity.piers import ON_A_WALL
from rules.engine import Check, Checklist, Proven, Text, given, need
from rules.facts import basis, plan, wall
from rules.facts.plan import WALLS
from rules.liaoning_2021 import rulings, strengthened
from rules.liaoning_2021.common import STONE_WALL

_UPPER = (plan.level >= 2) & ~wall.material.is_("light")
UPPER_INNER = plan.INNER & _UPPER
CONTINUOUS = need(
    ON_A_WALL,
    "抗震墙须上下连续。",
    "Walls must continue down to the ground.",
    advice=Text("在下层同一位置增砌墙体。", "Build a wall under it."),
    when=_UPPER,
    each=WALLS,
)
SUPPORT_CHECKED = given(basis.support_adequate, NAMED)
BEARING_CONTINUOUS = replace(
    CONTINUOUS,
    says=Text("上层的承重墙须落在下层的墙上。", "An upper bearing wall must stand on a wall below."),
    when=given(UPPER_INNER, wall.bearing),
)


def partitions_continue(chapter: Checklist) -> None:
    chapter.add(
        Check(
            "2.0.5-2",
            "shall",
            replace(CONTINUOUS, when=UPPER_INNER & ~Proven(wall.bearing)),
            accepted=SUPPORT_CHECKED,
            rulings=(rulings.LOAD_PATH,),
        )
    )


WELL_LAID = need(
    wall.laying.is_("good") | given(wall.laying.is_("poor"), strengthened.FACED),
    "石墙须砌筑规整。",
    "A stone wall must be well and evenly laid.",
    advice=Text(
        "灌浆并做双面钢筋网砂浆面层，或拆除重砌。",
        "Grout the wall and face both sides with mesh and mortar, or rebuild it.",
    ),
    when=STONE_WALL,
    each=WALLS,
)
