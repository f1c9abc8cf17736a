"""Sections 8.2 and 8.3: a timber frame enclosed in brick, earth or stone."""

from rules.capacity import sizes
from rules.capacity.engineer import NAMED
from rules.engine import Cases, any_of, given, m, mm, number, once
from rules.facts import frame, roof, site, wall
from rules.facts.design import ground, timber, walls
from rules.facts.plan import WALLS
from rules.wenchuan_2008 import ch07_brick, ch09_earth, ch10_stone, layout, rulings
from rules.wenchuan_2008 import roof_details as roofs
from rules.wenchuan_2008 import wall_details as details
from rules.wenchuan_2008.appendices import capacity
from rules.wenchuan_2008.common import (
    ANY_BRICK,
    ANY_EARTH,
    ANY_STONE,
    BRICK,
    DEGREE,
    SOLID,
    STONE,
    TRUSSED,
    WIDEST_OPENING,
    conclude,
    need,
    thickest,
)
from rules.wenchuan_2008.wall_details import NO_LINTEL_ROW

ch = layout.chapter_for("timber")
LIMITS = sizes.timber(DEGREE, wall.material)
THINNEST = Cases(
    (wall.material.is_(*BRICK), mm("180")), (wall.material.is_(*wall.EARTH), mm("250")), otherwise=mm("240")
)
_TENONED = once(roof.frame.is_("through_tenon"))
_KNEED = once(TRUSSED | roof.frame.is_("beams"))

layout.heights(ch, "8.2.1", LIMITS)
_THINNER = any_of(WALLS, given(SOLID, wall.thickness < sizes.LEAST_THICKNESS))
ch.shall(
    "8.2.1-1",
    need(
        walls.thin_walls_approved & NAMED,
        "比表列更薄的围护墙须经工程师核定。",
        "Walls thinner than the table assumes need an engineer's approval.",
        when=_THINNER,
    ),
    rulings.THIN_ENCLOSURE,
)
_SPACING = layout.spacing(ch, "8.2.2", LIMITS, THINNEST, rulings.FRAME_TABLE)
layout.piers(
    ch,
    "8.2.3",
    """
                 6     7     8     9
    other_pier   0.8   1.0   1.2   1.5
    other_end    0.8   1.0   1.0   1.0
    corner       0.8   1.0   1.5   2.0""",
)
for shape in (roofs.DOUBLE_PITCH, roofs.GENTLE_SLOPE):
    ch.should("8.2.4", shape.only(TRUSSED | _TENONED))
ch.should("8.2.4", roofs.LIGHT_ROOF)
ch.shall(
    "8.2.5",
    need(
        (site.plinth_outside > mm("0")) & ground.drained,
        "土墙的勒脚须用砖石砌筑，并排水防潮。",
        "Earth walls need a brick or stone plinth, drained and kept dry.",
        when=ANY_EARTH,
    ),
)
ch.shall("8.2.6", need(frame.walls_outside, "围护墙须砌在木柱外侧。", "The walls must stand outside the posts."))
ch.should(
    "8.2.6", need(~frame.posts_buried_in_walls, "木柱不宜全部包入墙中。", "No post should be wholly built into a wall.")
)
ch.shall(
    "8.2.6",
    need(
        ~timber.base.is_("none") & ~frame.buried,
        "木柱须立在柱脚石上，未经处理的不得埋入土中。",
        "Posts must stand on base stones, and no untreated one in the ground.",
    ),
)
ch.shall("8.2.7", details.ring("plinth", "reinforced_brick", "mortar_band"))
for level in ("floor", "roof", "middle"):
    ch.shall("8.2.7", details.ring(level, "reinforced_brick", "mortar_band", "timber"))
ch.shall(
    "8.2.8-1",
    need(
        frame.knee_braces,
        "屋架或木梁与柱之间须设斜撑。",
        "Knee braces must join trusses or beams to the posts.",
        when=_KNEED,
    ),
)
ch.shall("8.2.8-2", roofs.CROSS_BRACED.only(~_TENONED))
ch.shall(
    "8.2.8-3",
    need(
        roof.cross_braced & frame.row_braces,
        "两端开间和中间每隔一间，中柱列须设剪刀撑，各柱列须设斜撑。",
        "In the end bays and every other bay, the middle row needs cross-bracing and every row knee braces.",
        when=_TENONED,
    ),
)
ch.shall("8.2.8-4", roofs.GABLES_ANCHORED)
ch.shall("8.2.8-5", roofs.PARTITION_TOPS)
ch.shall("8.2.9", roofs.NOT_ON_GABLES)
ch.shall(
    "8.2.10",
    need(
        wall.thickness >= THINNEST, "抗震墙须足够厚。", "A seismic wall must be thick enough.", when=SOLID, each=WALLS
    ),
)
ch.should("8.2.11", need(frame.tip >= mm("150"), "承重木柱宜足够粗。", "Bearing posts should be thick enough."))
capacity(ch, "8.2.12", "C", _SPACING)

ch.should(
    "8.3.1",
    need(
        timber.base.is_("keyed"),
        "柱脚宜用销键或榫与柱脚石连接。",
        "Posts should be keyed or tenoned to their base stones.",
    ),
)
ch.shall(
    "8.3.1",
    need(
        timber.base_depth >= mm("200"),
        "柱脚石须埋得足够深。",
        "Base stones must be set deep enough.",
        when=~timber.base.is_("none"),
    ),
)
ch.borrow("8.3.2", ch07_brick.ch.under("7.3.1", "7.3.2", "7.3.3"), ANY_BRICK)
ch.borrow("8.3.2", ch09_earth.ch.under("9.3.1", "9.3.2", "9.3.3", "9.3.5", "9.3.9"), ANY_EARTH)
ch.borrow("8.3.2", ch10_stone.ch.under("10.3.1", "10.3.2"), ANY_STONE)
# Only chapter 9 sizes a timber ring beam, and chapter 7 has no mortar band.
ch.borrow("8.3.2", [ch09_earth.TIMBER_RING], ~ANY_EARTH)
ch.borrow("8.3.2", ch10_stone.ch.under("10.3.1-2"), ~(ANY_EARTH | ANY_STONE))
ch.shall(
    "8.3.3-1",
    need(
        walls.ring_post_bar.exists & (walls.ring_post_bar >= mm("6")),
        "圈梁须用足够粗的钢筋与木柱拉结。",
        "Ring beams must be tied to the posts with a thick enough bar.",
        when=details.BARRED_RING,
    ),
)
ch.shall(
    "8.3.3-2",
    need(
        walls.ring_joined,
        "木圈梁的接头须加强，并与木柱连牢。",
        "Timber ring beams must be firmly joined, and fixed to the posts.",
        when=details.TIMBER_RING,
    ),
)
ch.checks += roofs.cited.under("8.3.4", "8.3.5")

_PLAIN, _SPLICED = once(given(_TENONED, timber.joint.is_("plain"))), once(given(_TENONED, timber.ties_spliced))
_BOLTED = timber.strap.exists & (timber.bolts >= 2) & (timber.bolt >= mm("12"))
ch.shall(
    "8.3.6-1",
    need(
        timber.ties_through,
        "柱的上、下端和楼板处须有贯通的穿枋。",
        "Tie beams must pass through the posts at head, foot and floor.",
        when=_TENONED,
    ),
)
ch.should(
    "8.3.6-2",
    need(
        timber.joint.is_("dovetail"),
        "榫接节点宜用燕尾榫加扒钉。",
        "Joints should be dovetailed and dogged.",
        when=_TENONED,
    ),
)
ch.shall(
    "8.3.6-2",
    need(
        _BOLTED & (timber.strap >= mm("2")),
        "平榫两侧须加扁铁，用螺栓夹紧。",
        "A plain tenon needs bolted straps on both sides.",
        when=_PLAIN,
    ),
)
ch.shall(
    "8.3.6-3",
    need(
        timber.pegged,
        "穿枋须用透榫加木销，梁柱节点须用燕尾榫。",
        "Tie beams must be through-tenoned and pegged, and beams dovetailed.",
        when=_TENONED,
    ),
)
ch.shall(
    "8.3.6-4",
    need(
        _BOLTED,
        "在柱中对接的穿枋须加扁铁，用螺栓夹紧。",
        "Tie beams that butt in a post need bolted straps.",
        when=_SPLICED,
    ),
)
ch.should(
    "8.3.6-4",
    need(
        (timber.strap >= mm("2")) & (timber.strap_width >= mm("60")),
        "扁铁宜足够厚、足够宽。",
        "The straps should be thick and wide enough.",
        when=given(_SPLICED, timber.strap.exists),
    ),
)
# Table 8.3.6
_ROUND = timber.post_shape.is_("round")
_MOST_CUT = Cases((_ROUND, timber.post_end / 3), otherwise=timber.post_size * number("0.3"))
_LEAST_DEPTH = Cases((_ROUND, timber.post_end), otherwise=timber.post_size) / 6
ch.shall(
    "8.3.6-5",
    need(
        (timber.mortise >= timber.post_size / 4) & (timber.mortise <= _MOST_CUT),
        "透榫的宽度须与柱径相称。",
        "A through mortise's width must suit the post.",
        when=_TENONED,
    ),
)
ch.shall(
    "8.3.6-5",
    need(
        (timber.half_mortise >= _LEAST_DEPTH) & (timber.half_mortise <= _MOST_CUT),
        "半榫的深度须与柱径相称。",
        "A stopped mortise's depth must suit the post.",
        when=given(_TENONED, timber.half_mortise.exists),
    ),
)
ch.checks += roofs.cited.under("8.3.7")
ch.shall("8.3.8", need(timber.head_tenoned, "柱顶须用暗榫连接。", "Each post's head must be tenoned.", when=_KNEED))
ch.should(
    "8.3.8",
    need(
        timber.head_strapped,
        "柱顶和斜撑宜用扁铁、夹板加螺栓连接。",
        "Heads and knee braces should be strapped and bolted.",
        when=_KNEED,
    ),
)
ch.shall(
    "8.3.9",
    need(timber.braces_to_posts, "纵向剪刀撑、斜撑须用螺栓连接。", "Lengthwise braces must be bolted.", when=_TENONED),
)
ch.checks += roofs.cited.under("8.3.10", "8.3.11", "8.3.12")

ch.borrow("8.3.13", ch07_brick.LINTEL_BUILD, ANY_BRICK)
ch.borrow("8.3.13", [ch09_earth.LINTEL_KIND, ch09_earth.LINTEL_PADS], ANY_EARTH)
ch.borrow("8.3.13", ch10_stone.LINTEL_BUILD, ANY_STONE)
for item, materials, present, greatest in (
    ("8.3.13-1", BRICK, ANY_BRICK, "490"),
    ("8.3.13-2", STONE, ANY_STONE, "400"),
):
    thickness = thickest(*materials)
    off_table = (WIDEST_OPENING > m("1.8")) | (thickness > mm(greatest))
    bars = Cases((off_table, NO_LINTEL_ROW), (thickness <= mm("240"), 2), otherwise=3)
    ch.shall(item, details.lintel_bars(bars, mm("6")).only(present), rulings.LINTELS)
details.timber_lintels(
    ch,
    "8.3.13-3",
    "8.3.7",
    """
    240   35   5    45     45   4    60
    370   35   8    45     45   6    60
    500   35   10   45     45   8    60
    700   35   12   45     45   10   60""",
)
ch.should("8.3.13-3", details.FULL_WIDTH)
ch.should("8.3.13-4", details.POLES_JOINED)

conclude(ch, "不符合木结构房屋的要求。", "The design misses requirements for a timber frame.")
