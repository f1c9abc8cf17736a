"""Sections 9.2 and 9.3: adobe and rammed earth walls."""

from rules.capacity import sizes
from rules.engine import Cases, Table, Text, any_of, given, m, mm, once
from rules.facts import laying, openings, plan, roof, wall
from rules.facts.design import ground, timber, walls
from rules.facts.plan import WALLS
from rules.wenchuan_2008 import ch07_brick, layout, rulings
from rules.wenchuan_2008 import roof_details as roofs
from rules.wenchuan_2008 import wall_details as details
from rules.wenchuan_2008.appendices import capacity
from rules.wenchuan_2008.common import (
    AT_6,
    BEAMS_ON_WALLS,
    DEGREE,
    FLOOR_BEAMS,
    FROM_8,
    GABLE_HEIGHT,
    ROOF_BEAMS,
    SOLID,
    any_wall,
    conclude,
    need,
    thickest,
)

ch = layout.chapter_for("earth")
LIMITS = sizes.earth(DEGREE)
THINNEST = mm("250")
_RAMMED, _ADOBE = any_wall("rammed_earth"), any_wall("adobe")

layout.walls_bear(ch, "9.1.1", wall.EARTH)
layout.heights(ch, "9.2.1", LIMITS)
_SPACING = layout.spacing(ch, "9.2.2", LIMITS, THINNEST)
layout.piers(
    ch,
    "9.2.3",
    """
                6     7     8
    pier        1.0   1.2   1.4
    end         1.0   1.2   1.4
    other_end   1.0   1.0   1.0
    corner      1.0   1.2   1.5""",
)
ch.shall(
    "9.2.4",
    need(
        openings.widest <= Cases((FROM_8, m("1.2")), otherwise=m("1.5")),
        "单个洞口不得过宽。",
        "No one opening may be too wide.",
        when=SOLID,
        each=WALLS,
    ),
)
ch.should("9.2.5-1", roofs.CROSS_WALLS_BEAR)
ch.shall("9.2.5-2", roofs.NOT_ON_GABLES.only(FROM_8))
ch.should("9.2.6", need(~roof.form.is_("single"), "不宜用单坡屋面。", "The roof should not be single-pitched."))
ch.should("9.2.6", roofs.GENTLE_SLOPE)
ch.should("9.2.6", roofs.LIGHT_ROOF)
ch.shall(
    "9.2.7",
    need(
        ~ground.material.is_("weak", "whole_cobble") & ground.cement_mortar,
        "土墙须用砖、石或灰土基础，基础墙用水泥砂浆或混合砂浆。",
        "Earth walls need a brick, stone or lime-earth footing, with a plinth laid in cement or cement-lime mortar.",
    ),
)
ch.shall("9.2.8-1", details.ring("plinth", "reinforced_brick"), rulings.BARS)
for level in ("floor", "roof"):
    ch.shall("9.2.8-1", details.ring(level, "timber").only(_RAMMED))
    ch.shall("9.2.8-1", details.ring(level, "reinforced_brick", "timber").only(_ADOBE))
ch.shall("9.2.8-2", details.ring("middle", "timber").only(_RAMMED))
ch.shall("9.2.8-2", details.ring("middle", "mortar_band", "timber").only(_ADOBE))
ch.shall(
    "9.2.9-1",
    need(
        (roof.eaves_ties >= 3) & roof.ties_anchored,
        "檐口高度须有足够的纵向通长系杆，在每道横墙两侧用墙揽连牢。",
        "Enough ties must run the house's length at eaves level, anchored on both faces of every cross wall.",
    ),
)
ch.shall("9.2.9-2", roofs.CROSS_BRACED)
ch.shall("9.2.9-3", roofs.GABLES_ANCHORED)
ch.should(
    "9.2.10",
    need(
        wall.thickness >= Cases((plan.OUTER, mm("400")), otherwise=THINNEST),
        "土墙宜足够厚。",
        "An earth wall should be thick enough.",
        when=SOLID,
        each=WALLS,
    ),
)
ch.shall(
    "9.2.2",
    need(
        wall.thickness >= THINNEST,
        "土墙须达到抗震墙的厚度。",
        "An earth wall must be thick enough to resist an earthquake.",
        when=SOLID,
        each=WALLS,
    ),
    rulings.THIN_WALLS,
)
capacity(ch, "9.2.11", "D", _SPACING)

ch.shall(
    "9.3.1",
    need(
        laying.corner_post.exists & (laying.corner_post >= mm("120")) & laying.corner_post_founded,
        "外墙转角和内外墙交接处须设足够粗的木构造柱，伸入基础并防腐防潮。",
        "Corners and junctions need thick enough timber tie posts, set into the footings and protected from rot.",
        when=FROM_8,
    ),
)
_RING_BARS = Table(
    Text("表 9.3.2", "Table 9.3.2"),
    rows=[thickest(*wall.EARTH)],
    columns=DEGREE,
    cells="""
           6   7   8
    ≤400   2   2   2
    ≤600   2   2   3
    >600   2   3   4""",
)
ch.shall("9.3.2-1", details.RING_MORTAR)
ch.shall("9.3.2-2", details.ring_bars(_RING_BARS, mm("6")), rulings.BARS)
ch.should("9.3.2-3", details.RING_LAYER)
ch.shall("9.3.2-4", details.BAND_THICKNESS)
TIMBER_RING = ch.shall(
    "9.3.2-5",
    need(
        (walls.ring_depth >= mm("40")) & (walls.ring_width >= mm("120")),
        "木圈梁的截面须足够大。",
        "A timber ring beam must be large enough.",
        when=details.TIMBER_RING,
    ),
)
_MATS = walls.mat_spacing.exists & (walls.mat_spacing <= mm("500")) & (walls.mat_reach >= mm("1000")) & walls.mats_bound
ch.shall(
    "9.3.3",
    need(
        _MATS,
        "纵横墙交接处须分层铺荆条或竹片网片，并绑扎。",
        "Junctions need bound mats of wicker or bamboo, close and long enough.",
    ),
    rulings.ABOUT,
)

_OF_TIMBER = details.PLANK | details.POLES
ch.should("9.3.4", need(_OF_TIMBER, "土墙宜用木过梁。", "Earth walls should have timber lintels."))
LINTEL_KIND = ch.shall(
    "9.3.4",
    need(~details.REINFORCED, "土墙不能做配筋砌体过梁。", "A reinforced masonry lintel cannot be formed in earth."),
    rulings.LINTELS,
)
details.timber_lintels(
    ch,
    "9.3.4-1",
    "9.3.4",
    """
    250   90   2   120     110   -   -
    370   75   3   105     95    3   120
    500   65   5   90      85    4   115
    700   60   8   80      75    6   100""",
)
ch.shall("9.3.4-1", details.FULL_WIDTH)
LINTEL_PADS = ch.shall(
    "9.3.4-1", need(walls.lintel_padded, "木过梁支承处须设垫木。", "Timber lintels must sit on pads.", when=_OF_TIMBER)
)
ch.should("9.3.4-2", details.POLES_JOINED)
ch.should(
    "9.3.5",
    need(openings.jamb_posts, "洞口两侧宜设木柱或木板。", "Posts or boards should line both sides of each opening."),
)
ch.should(
    "9.3.5",
    need(
        walls.jamb_mat_spacing.exists & (walls.jamb_mat_spacing <= mm("500")),
        "夯土墙洞口两侧宜分层铺网片。",
        "Rammed walls should have mats beside each opening, close enough together.",
        when=_RAMMED,
    ),
    rulings.ABOUT,
)
ch.shall(
    "9.3.5",
    need(
        walls.jamb_mat_reach >= mm("1000"),
        "洞口两侧的网片须伸入墙内足够长。",
        "Mats beside openings must reach far enough into the wall.",
        when=given(_RAMMED, walls.jamb_mat_spacing.exists),
    ),
)

_BEAMS = ("屋架、木梁在土墙上须有更长的支承。", "Trusses and beams must bear further on earth.")
ch.shall("9.3.6-1", need(roof.beam_bearing >= mm("370"), *_BEAMS, when=ROOF_BEAMS))
ch.shall("9.3.6-1", need(roof.floor_beam_bearing >= mm("370"), *_BEAMS, when=FLOOR_BEAMS))
ch.should(
    "9.3.6-1",
    need(
        timber.through_wall,
        "屋架、木梁宜满搭在墙上。",
        "Trusses and beams should bear across the whole wall.",
        when=BEAMS_ON_WALLS,
    ),
)
_THIN_SEAT = any_of(WALLS, plan.OUTER & wall.bearing & (wall.thickness < mm("370")))
ch.shall(
    "9.3.6-1",
    need(
        timber.support.is_("pilaster"),
        "较薄的承重外墙在支承处须设壁柱。",
        "A thin bearing outer wall needs pilasters under trusses and beams.",
        when=given(BEAMS_ON_WALLS, _THIN_SEAT),
    ),
)
roofs.plates(ch, "9.3.6", width="370")

_ON_GABLES = roof.ON_GABLES
_PAD_FITS = (roof.pad_length >= mm("400")) & (roof.pad_width >= mm("200")) & (roof.pad_thickness >= mm("60"))
ch.shall(
    "9.3.7-1",
    need(
        ~roof.pad.is_("none") & _PAD_FITS,
        "檩条下须设足够大的木垫板或砖垫。",
        "Purlins must sit on large enough pads of timber or brick.",
        when=_ON_GABLES,
    ),
)
ch.shall("9.3.7-2", roofs.PURLINS_DOGGED.only(_ON_GABLES))
ch.shall(
    "9.3.7-3",
    need(
        roof.eaves_doubled,
        "椽条须出檐，纵墙顶两侧须有檐檩夹紧。",
        "Rafters must overhang, with a purlin gripping each side of the long walls' tops.",
        when=_ON_GABLES,
    ),
)
ch.shall("9.3.7-4", roofs.PURLINS_PROJECT)
ch.shall(
    "9.3.7-4",
    need(
        roof.anchors_both_faces,
        "山墙两侧须用方木墙揽与檩条连接。",
        "Squared anchors must hold the purlins on both faces of the gables.",
        when=_ON_GABLES,
    ),
)
ch.should(
    "9.3.7-5",
    need(
        roof.raking_plates,
        "山尖斜面上宜放木卧梁承檩。",
        "Plates along the gables' slopes should carry the purlins.",
        when=_ON_GABLES & roof.PITCHED,
    ),
)
ch.should("9.3.7-6", roofs.PURLINS_WIRED)
_BUTTRESSED = Cases((GABLE_HEIGHT > wall.thickness * 10, wall.buttress_depth.exists), otherwise=True)
ch.shall(
    "9.3.8",
    need(
        _BUTTRESSED,
        "搁檩的山墙过高过薄时须设扶壁墙垛。",
        "A tall, thin gable that carries purlins needs a buttress.",
        when=plan.OUTER & plan.CROSS & _ON_GABLES,
        each=WALLS,
    ),
    rulings.SPAN,
)
_DOWELLED = once(~AT_6 & _RAMMED)
ch.shall(
    "9.3.9",
    need(
        walls.dowel_spacing.exists,
        "夯土墙上下层之间须设竖向销键。",
        "Upright dowels must join the rammed lifts.",
        when=_DOWELLED,
    ),
)
ch.should(
    "9.3.9",
    need(
        (walls.dowel_spacing <= mm("500")) & (walls.dowel_length >= mm("400")),
        "销键宜足够密、足够长。",
        "The dowels should be close and long enough.",
        when=given(_DOWELLED, walls.dowel_spacing.exists),
    ),
    rulings.ABOUT,
)
ch.borrow("9.3.10", [*ch07_brick.GABLE_BRACING, *roofs.cited.under("8.3.10")])
ch.borrow("9.3.11", roofs.cited.besides(roofs.cited.under("8.3.10")))

conclude(ch, "不符合生土结构房屋的要求。", "The design misses requirements for an earth house.")
