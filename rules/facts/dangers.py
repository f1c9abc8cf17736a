"""The danger signs of a house: one list for the appraisal, the self-check and every other job.

Each is read from the recorded answers alone, so no answer on the plan, the kind of house or the method can hide it.
A size that would show a defect to be harmless must be known to do so. The clauses are Liaoning's.
"""

from rules.engine import Const, Expr, Members, Note, Proven, Text, given, number
from rules.engine.units import MM
from rules.facts import frame, roof, site, wall
from rules.facts.plan import WALLS

_WIDE = number("5", MM)  # the crack that writes a wall off


def sign(clause: str, when: Expr, zh: str, en: str, each: Members | None = None) -> Note:
    """A danger sign that puts no question of its own. A standard says where it is `asked`."""
    return Note(clause, when, Text(zh, en), each, asked=Const(False))


GROUND = sign("3.0.2", site.ground.is_("dangerous"), "房屋位于危险地段。", "The house stands on dangerous ground.")

CRACK = sign(
    "4.2.12-4",
    given(wall.crack.exists, wall.crack > _WIDE),
    "裂缝宽度超过 5 mm。",
    "A crack is wider than 5 mm.",
    WALLS,
)
LEAN = sign("4.2.12-4", wall.leaning, "墙体明显歪闪。", "The wall visibly leans.", WALLS)
HOLLOW = sign("4.2.12-4", wall.hollow.is_("plain"), "墙体明显空鼓。", "The wall is plainly hollow.", WALLS)
DECAY = sign(
    "4.2.12-4", wall.decay.is_("widespread"), "墙体大面积酥碱。", "The wall has decayed over a large area.", WALLS
)
LAYING = sign("4.2.12-4", wall.laying.is_("very_poor"), "石墙砌筑质量很差。", "The stone is very badly laid.", WALLS)
WORN = sign(
    "7.2.18-3",
    given(wall.loss.exists, ~Proven(wall.loss / wall.thickness < number("1/4"))),
    "墙体截面削弱达 1/4。",
    "A wall has lost a quarter of its thickness.",
    WALLS,
)

CRUSHED = sign(
    "7.2.18-1",
    given(wall.crush_width.exists, wall.crush_width > _WIDE),
    "承重墙有很宽的竖向受压裂缝。",
    "A bearing wall has a wide crushing crack.",
)
SPLIT_JUNCTION = sign(
    "7.2.18-2", wall.junction_split, "纵横墙交接处已断开。", "A junction of walls has split right through."
)
SETTLED = sign(
    "7.2.18-4",
    given(site.settlement_crack.exists, site.settlement_crack > _WIDE),
    "沉降造成了很宽的斜裂缝。",
    "Settlement has opened a wide diagonal crack.",
)
BUCKLED = sign("8.2.3-2(3)", wall.too_slender, "承重墙已经鼓曲。", "A bearing wall has bowed.")

TRUSS = sign(
    "7.2.18-5",
    roof.truss_distorted & roof.truss_joint_damaged,
    "屋架明显变形，节点腐朽或劈裂。",
    "A truss is distorted, with a rotten or split joint.",
)
BROKEN_BEAM = sign(
    "7.2.18-6",
    given(roof.load_crack.exists, ~Proven(roof.load_crack / roof.cracked_depth < number("1/3"))),
    "梁或檩条变形，且有很深的受力裂缝。",
    "A beam or purlin is deformed and deeply cracked.",
)
JOINTS = sign("7.2.18-7", roof.joints_failed, "木构件的连接已经失效。", "A timber joint has failed.")
ROT = sign(
    "8.2.3-2(2)", roof.rot.is_("severe"), "主要木构件严重腐朽或蚁蛀。", "A main timber is badly rotten or eaten."
)
SPLIT_TIMBER = sign("2.0.5-2", roof.splits.is_("severe"), "木构件严重开裂。", "A timber is badly split.")
LOOSE_ROOF = sign(
    "8.2.3-2(2)", ~roof.holds_together, "楼盖或屋盖的整体性差。", "The floor or roof holds together badly."
)
COLUMN = sign(
    "2.0.5-2",
    frame.columns_damaged,
    "承重柱严重开裂、倾斜或根部腐朽。",
    "A column is badly cracked, leaning or rotten at the foot.",
)
SLAB = sign(
    "2.0.5-2",
    roof.concrete_damaged,
    "混凝土板或梁开裂、剥落或露筋。",
    "A concrete slab or beam is cracked or spalled, or its bars are bare.",
)

WRITTEN_OFF = (CRACK, LEAN, HOLLOW, DECAY, LAYING)
SIGNS = (
    *(GROUND, *WRITTEN_OFF, WORN, CRUSHED, SPLIT_JUNCTION, SETTLED, BUCKLED),
    *(TRUSS, BROKEN_BEAM, JOINTS, ROT, SPLIT_TIMBER, LOOSE_ROOF, COLUMN, SLAB),
)
