"""Requirements that several chapters make in the same terms. Each chapter cites them under its own clause."""

from __future__ import annotations

from rules.engine import (
    Answered,
    Cases,
    Checklist,
    Choice,
    Const,
    Defective,
    Expr,
    Requirement,
    Ruling,
    Text,
    any_of,
    given,
    need,
)
from rules.facts import laying, openings, plan, roof, wall
from rules.facts.plan import WALLS
from rules.liaoning_2021 import stand_in, strengthened
from rules.liaoning_2021.common import WRITTEN_OFF, any_wall

# Walls

CLOSED = need(
    laying.closed & ~any_of(WALLS, plan.OUTER & wall.material.is_("light")),
    "墙体在平面内须闭合，轻质外墙不算闭合。",
    "The walls must close all round, and a light outer wall does not close them.",
    advice=Text("补砌墙段或增设框架，使墙体闭合。", "Close the plan with a new length of wall or a frame."),
)
NO_FLUE = need(
    ~laying.flue_weakens,
    "纵横墙交接处不得被烟道等削弱。",
    "No flue or duct may weaken a junction.",
    advice=Text(
        "填实孔道并改设附墙烟道，交接处加钢筋网砂浆面层。",
        "Fill the flue, rebuild it against the wall, and face the junction with mesh and mortar.",
    ),
)
TIE_JUNCTIONS = Text(
    "在交接处加钢拉杆、角钢或钢筋网砂浆面层。", "Tie the junctions with steel rods, angles, or mesh and mortar."
)
TOOTHED = need(
    laying.toothing.is_("good") | strengthened.JUNCTIONS,
    "纵横墙交接处须咬槎良好。",
    "Walls must be well toothed in where they meet.",
    advice=TIE_JUNCTIONS,
)
JUNCTIONS_TIED = need(
    laying.junction_ties | strengthened.JUNCTIONS,
    "转角和纵横墙交接处须有加强连接。",
    "Corners and junctions need extra ties.",
    advice=TIE_JUNCTIONS,
)

NOT_HOLLOW = need(
    wall.hollow.is_("none"),
    "墙体不得空鼓。",
    "A wall must not be hollow or parting.",
    advice=Text("空鼓处灌浆或局部拆砌。", "Grout the hollow part, or take it down and relay it."),
    each=WALLS,
)
NOT_DECAYED = need(
    wall.decay.is_("none"),
    "墙体不得有严重酥碱、剥蚀。",
    "A wall must not be badly decayed.",
    advice=Text("剔换酥碱的块材，做好防潮和排水。", "Cut out and replace the decayed units, and keep the damp away."),
    each=WALLS,
)
UPRIGHT = need(
    ~wall.leaning,
    "墙体不得明显歪闪。",
    "A wall must not visibly lean.",
    advice=Text("先支顶，再拆除重砌或加扶壁。", "Prop it first, then rebuild or buttress it."),
    each=WALLS,
)
_MEND_CRACK = Text(
    "查明原因后灌缝；较宽的加钢筋网砂浆面层，严重的拆砌。",
    "Find the cause and grout it. Face a wider crack with mesh and mortar; relay the wall if it is severe.",
)
UNCRACKED = need(
    ~wall.crack.exists,
    "墙体及其交接处不得有明显裂缝。",
    "A wall and its junctions must have no plain crack.",
    advice=_MEND_CRACK,
    each=WALLS,
)
UNCRACKED_UNDER_BEAMS = need(
    ~wall.crack_under_beam,
    "支承大梁、屋架的墙不得有竖向裂缝。",
    "There must be no vertical crack under a beam or truss.",
    advice=Text("先支顶，灌缝后增设梁垫或壁柱。", "Prop the beam, grout the crack, and add a padstone or pilaster."),
)
NOT_WRITTEN_OFF = need(
    ~WRITTEN_OFF,
    "损坏严重的墙不能继续承载，不计其抗侧力能力。",
    "A badly damaged wall can no longer carry load, and is written off.",
    advice=Text("人员撤离，先支顶，再拆除重砌。", "Keep people out, prop what it carries, then rebuild it."),
    each=WALLS,
)

CAVITY_SOLID = need(
    laying.cavity_solid | strengthened.renewed("cavity"),
    "空斗墙的重要部位须卧砌成实心。",
    "Rat-trap brickwork must be solid at its key places.",
    advice=Text(
        "将这些部位改砌为实心，或做双面钢筋网砂浆面层。",
        "Relay those places solid, or face both sides with mesh and mortar.",
    ),
    when=any_wall("cavity"),
)
BLOCK_CORES = need(
    laying.block_cores | strengthened.TIE_COLUMNS,
    "小砌块墙须按规定灌孔、设芯柱。",
    "Block walls need filled and reinforced cores.",
    advice=Text("补灌孔洞，或外加构造柱。", "Fill the cores, or add tie columns outside."),
    when=any_wall("concrete_block"),
)

CROSS_WALLS_BEAR = need(
    any_of(WALLS, plan.CROSS & wall.bearing),
    "宜由横墙承重，或纵横墙共同承重。",
    "Cross walls should bear the load, alone or with the long walls.",
    advice=Text("加强纵墙与横墙、屋盖的拉结。", "Tie the long walls more firmly to the cross walls and the roof."),
)
_CAPACITY = Text(
    "这类房屋以构造鉴定为主，可不验算承载力。",
    "This kind of house is judged on its details; capacity need not be calculated.",
)
NO_CALCULATION = Requirement(Const(True), _CAPACITY, _CAPACITY)


# Floors and roofs

_REPLACE_TIMBER = Text(
    "更换或加固损坏的木构件，并做防腐防虫。",
    "Replace or reinforce the damaged timbers, and treat against rot and insects.",
)
TIMBER_SOUND = need(
    roof.rot.is_("none") & ~roof.deformed & ~roof.splits.is_("severe"),
    "木构件不得腐朽、蚁蚀、明显变形或严重开裂。",
    "Timbers must not be rotten, eaten, plainly deformed or badly split.",
    advice=_REPLACE_TIMBER,
)
NOT_ROTTEN = need(
    ~roof.rot.is_("severe"),
    "主要木构件不得严重腐朽、蚁蛀。",
    "No main timber may be badly rotten or eaten.",
    advice=Text("人员撤离，先支顶，再更换该构件。", "Keep people out, prop what it carries, then replace the member."),
    when=roof.ANY_TIMBER,
)
CONCRETE_SOUND = need(
    ~roof.concrete_damaged,
    "混凝土楼、屋盖只可有少量微裂，不得明显露筋锈蚀。",
    "Concrete floors and roofs may be only slightly cracked, with no bare or rusting bars.",
    advice=Text(
        "钢筋除锈，修补裂缝和保护层；严重的更换。",
        "Clean the bars and make good the cracks and cover; replace what is badly damaged.",
    ),
    when=roof.ANY_CONCRETE,
)
JOINTS_SOUND = need(
    ~roof.joints_failed,
    "木构件的节点须完好、牢固。",
    "Timber joints must be whole and firm.",
    advice=Text(
        "先支顶，再用铁件、螺栓加固或重做节点。", "Prop the members, then iron and bolt the joint or remake it."
    ),
)

SPLICE = Text("用木夹板加螺栓，或扒钉连接接头。", "Join the ends with bolted splice plates or dogs.")
_LENGTHEN = Text("增设托木、角钢支托或壁柱，加长支承。", "Lengthen the bearing with a corbel, steel angle or pilaster.")
_BEAM_BEARING = Text("屋架、木梁须有足够的支承长度。", "Trusses and beams must bear far enough on the wall.")
_LAPPED = ("lapped", "lapped_dogged")
BEARINGS = (
    Requirement(
        roof.beam_bearing >= stand_in.LEAST_BEAM_BEARING,
        _BEAM_BEARING,
        _LENGTHEN,
        when=given(roof.TIMBER_ROOF, roof.beam_bearing.exists),
    ),
    need(
        roof.purlin_bearing >= Cases((roof.ON_GABLES, stand_in.LEAST_ON_WALL), otherwise=stand_in.LEAST_ON_TRUSS),
        "檩条须有足够的支承长度。",
        "Purlins must bear far enough.",
        advice=_LENGTHEN,
        when=given(roof.TIMBER_ROOF, Answered(roof.purlin_bearing) | ~roof.purlin_joint.is_(*_LAPPED)),
    ),
    need(
        ~roof.purlin_joint.is_("loose"),
        "檩条须满搭或可靠连接。",
        "Purlins must be fully lapped or joined.",
        advice=SPLICE,
        when=roof.TIMBER_ROOF,
    ),
    Requirement(
        roof.floor_beam_bearing >= stand_in.LEAST_BEAM_BEARING,
        _BEAM_BEARING,
        _LENGTHEN,
        when=given(roof.TIMBER_FLOOR, roof.floor_beam_bearing.exists),
    ),
    need(
        roof.joist_bearing >= stand_in.LEAST_ON_WALL,
        "木龙骨须有足够的支承长度。",
        "Joists must bear far enough on the wall.",
        advice=_LENGTHEN,
        when=roof.TIMBER_FLOOR,
    ),
    need(
        roof.slabs_seated,
        "混凝土板、梁须有可靠的支承长度。",
        "Concrete slabs and beams must bear far enough.",
        advice=_LENGTHEN,
        when=roof.ANY_CONCRETE,
    ),
)
HAS_CHORD = need(
    ~roof.frame.is_("truss_without_chord"),
    "木屋架须是有下弦的三角形屋架。",
    "A truss must be a triangle with a bottom chord.",
    advice=Text("增设木下弦或钢拉杆。", "Add a timber bottom chord or a steel tie rod."),
)
ADD_BRACING = Text(
    "在两端开间和中间每隔一间增设竖向剪刀撑。", "Add vertical cross-bracing in both end bays and every other bay."
)
TRUSSES_BRACED = need(
    roof.cross_braced | roof.boarded,
    "屋架间须有竖向剪刀撑，或满铺木望板。",
    "Trusses need vertical cross-bracing, or a fully boarded roof.",
    advice=ADD_BRACING,
    when=roof.TRUSSED,
)
_ADD_TIE = Text(
    "在檐口高度增设纵向系杆，用墙揽与横墙连接或钉牢在下弦上。",
    "Run a tie along the house at eaves level, anchored to the cross walls or nailed to the chords.",
)
EAVES_TIE = need(
    roof.eaves_tie,
    "房屋中部檐口高度处须有纵向水平系杆。",
    "A tie must run down the middle of the house at eaves level.",
    advice=_ADD_TIE,
    when=roof.TIMBER_ROOF,
)
EAVES_TIE_FIXED = need(
    roof.eaves_tie & roof.eaves_tie_fixed,
    "檐口高度处须有纵向系杆，并与横墙或屋架下弦连牢。",
    "A tie must run along the house at eaves level, fixed to the cross walls or the chords.",
    advice=_ADD_TIE,
    when=roof.TIMBER_ROOF,
)
JOISTS_BEDDED = need(
    roof.joists_bedded,
    "木龙骨搁置处须有砂浆垫层。",
    "Joists must sit on a mortar bed.",
    advice=Text("顶起龙骨，补做砂浆垫层。", "Jack up the joists and bed them in mortar."),
    when=roof.TIMBER_FLOOR,
)
MEMBERS_JOINED = need(
    roof.members_joined,
    "木楼、屋盖各构件之间须可靠连接。",
    "Floor and roof timbers must be firmly joined to each other.",
    advice=Text("用扒钉、圆钉、铁丝或铁件补做连接。", "Join them with dogs, nails, wire or straps."),
    when=roof.ANY_TIMBER,
)
NOT_ON_GABLES = need(
    ~roof.ON_GABLES,
    "不得采用硬山搁檩。",
    "The purlins must not rest on gable or cross walls.",
    advice=Text("增设木屋架或木梁承托檩条。", "Add trusses or beams to carry the purlins."),
)
PURLINS_DOGGED = need(
    roof.purlin_joint.is_("lapped_dogged", "spliced", "none"),
    "内墙上的檩条须满搭并用扒钉钉牢，或用夹板、燕尾榫连接。",
    "On inner walls purlins must be lapped and dogged, or spliced or dovetailed.",
    advice=SPLICE,
)
PURLINS_TIED = need(
    roof.purlins_tied,
    "檩条宜与圈梁拉结。",
    "Purlins should be tied down to the ring beam.",
    advice=Text("用 8 号铁丝或铁件把檩条拉结在圈梁上。", "Tie the purlins to the ring beam with No. 8 wire or straps."),
    when=~given(Answered(laying.ring_roof), laying.ring_roof.is_("none")),
)
PURLINS_PROJECT = need(
    roof.purlins_project,
    "端檩须出檐。",
    "End purlins must run out past the gable.",
    advice=Text("接长端檩，或用墙揽把檩条与山墙拉牢。", "Extend the end purlins, or anchor them firmly to the gable."),
)
ADD_ANCHORS = Text(
    "增设墙揽，把山墙与檩条或屋架拉牢。", "Add wall anchors that hold the gables to the purlins or the frame."
)
GABLES_ANCHORED = need(
    roof.gables_anchored,
    "山墙、山尖墙须用墙揽与屋盖构件拉结。",
    "Wall anchors must hold the gables to the roof.",
    advice=ADD_ANCHORS,
)


ADD_RING = Text(
    "增设外加圈梁，内墙处用钢拉杆拉通。", "Add a ring beam outside, with steel ties through the inner walls."
)


def ring_beam(level: Choice, kinds: tuple[str, ...], says: Text, when: Expr | None = None) -> Requirement:
    return Requirement(level.is_(*kinds) | strengthened.RINGS[level.id, "timber" in kinds], says, ADD_RING, when=when)


# A cast or topped slab is its own ring beam.
LOOSE_ROOF = ~roof.frame.is_("cast", "topped")
LOOSE_FLOOR = given(plan.TWO_STOREYS, ~roof.floor.is_("cast", "topped"))
AT_PLINTH = Text("所有纵横墙的基础顶部须有圈梁。", "Every wall needs a ring beam on top of its foundation.")
AT_FLOOR = Text("楼盖标高处须有圈梁。", "The upper floor needs a ring beam.")
AT_ROOF = Text("墙顶须有圈梁。", "The wall tops need a ring beam.")
AT_MIDDLE = Text("墙高中部须有圈梁。", "The walls need a ring beam halfway up.")

# Parts that may fall

_TIE_PARTITION = Text(
    "用铁件或拉结筋固定隔墙，或改为轻质隔墙。", "Fix the partition with straps or bars, or replace it with a light one."
)
PARTITION_TOP = need(
    ~laying.partition_top_loose,
    "后砌隔墙的墙顶须有拉结。",
    "A later partition must be tied at its top.",
    advice=_TIE_PARTITION,
)
PARTITIONS = need(
    ~laying.partition_sides_loose & ~laying.partition_top_loose,
    "后砌隔墙的两侧和墙顶须有拉结。",
    "A later partition must be tied at its sides and top.",
    advice=_TIE_PARTITION,
)
CHIMNEYS = need(
    ~laying.chimney_loose,
    "出入口处的烟囱、女儿墙等须有锚固。",
    "Chimneys and parapets at doorways must be anchored.",
    advice=Text("降低或拆除，或用角钢、钢筋锚固。", "Lower or remove it, or anchor it with angles or bars."),
)
EAVES = need(
    ~laying.masonry_on_eaves,
    "屋檐外挑梁上不得砌筑砌体。",
    "No masonry may stand on a beam that juts out at the eaves.",
    advice=Text("拆除挑梁上的砌体，改用轻质材料。", "Take the masonry off, and use something light."),
)
STAIR_POSSIBLE = plan.TWO_STOREYS | roof.CONCRETE_ROOF  # a slab roof may have a stair up to it
STAIR = need(
    ~laying.cantilever_stair,
    "不得采用悬挑楼梯。",
    "A stair must not be cantilevered.",
    advice=Text("在悬挑端增设梁、柱支承。", "Support its free edge with a beam and posts."),
    when=STAIR_POSSIBLE | Defective(laying.cantilever_stair),
)

# Lengths of wall beside openings

_PIERS = {
    "pier": (
        openings.bearing_pier,
        Text("承重的门窗间墙须有足够的宽度。", "Bearing wall between openings must be wide enough."),
    ),
    "other_pier": (openings.other_pier, Text("门窗间墙须有足够的宽度。", "Wall between openings must be wide enough.")),
    "end": (
        openings.bearing_end,
        Text("洞口须离承重外墙尽端足够远。", "An opening must be far enough from the end of a bearing outer wall."),
    ),
    "other_end": (
        openings.other_end,
        Text(
            "洞口须离非承重外墙尽端足够远。", "An opening must be far enough from the end of a non-bearing outer wall."
        ),
    ),
    "corner": (
        openings.inner_corner,
        Text("洞口须离内墙阳角足够远。", "An opening must be far enough from a projecting inner corner."),
    ),
}
_WIDEN = Text(
    "缩小洞口补砌墙体，或用钢筋网砂浆面层、钢筋混凝土框加强。",
    "Brick up part of the opening, or strengthen the wall beside it with mesh and mortar or a concrete frame.",
)


def piers(chapter: Checklist, clause: str, when: Expr, *rulings: Ruling, **least: Expr) -> None:
    for name, limit in least.items():
        measured, says = _PIERS[name]
        wide_enough = (measured >= limit) | strengthened.pier(measured, limit)
        chapter.shall(clause, Requirement(wide_enough, says, _WIDEN, when=given(when, measured.exists)), *rulings)
    if "end" in least and "other_end" in least:
        chapter.agree(
            clause,
            openings.other_end.exists | openings.bearing_end.exists,
            Text(
                "外墙上总有门，两项“外墙尽端到洞口边”不能都答“没有”。",
                "Some outer wall has a door, so at least one distance from a wall's end must be measured.",
            ),
            when & ~openings.DRAWN,
        )
