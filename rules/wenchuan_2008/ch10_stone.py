"""Sections 10.2 and 10.3: stone walls under a timber floor and roof."""

from rules.capacity import sizes
from rules.engine import Cases, Expr, Table, Text, given, m, mm, once
from rules.engine.units import MM
from rules.facts import laying, plan, roof, wall
from rules.facts.design import timber, walls
from rules.facts.plan import WALLS
from rules.wenchuan_2008 import layout, rulings
from rules.wenchuan_2008 import roof_details as roofs
from rules.wenchuan_2008 import wall_details as details
from rules.wenchuan_2008.appendices import capacity
from rules.wenchuan_2008.common import (
    AT_6,
    BEAMS_ON_WALLS,
    DEGREE,
    FROM_8,
    SOLID,
    STONE,
    WIDEST_OPENING,
    any_wall,
    conclude,
    need,
    thickest,
)
from rules.wenchuan_2008.wall_details import NO_LINTEL_ROW

ch = layout.chapter_for("stone")
LIMITS = sizes.stone(DEGREE, SOLID)
THINNEST = sizes.LEAST_THICKNESS
_DRESSED, _FINE, _RUBBLE = any_wall(*wall.DRESSED), any_wall("fine_stone"), any_wall("flat_rubble")

layout.walls_bear(ch, "10.1.1", STONE)
layout.heights(ch, "10.2.1", LIMITS, rulings.STONE_STOREY)
ch.shall(
    "10.2.1-1",
    need(
        wall.thickness >= THINNEST,
        "石墙须达到表列的厚度。",
        "A stone wall must be as thick as the table assumes.",
        when=SOLID,
        each=WALLS,
    ),
    rulings.THIN_WALLS,
)
ch.shall(
    "10.2.1-1",
    need(
        ~laying.shims,
        "细料石、半细料石须不用垫片砌筑。",
        "Finely dressed stone must be laid without shims.",
        when=_FINE,
    ),
)
_SPACING = layout.spacing(ch, "10.2.2", LIMITS, THINNEST)
layout.piers(
    ch,
    "10.2.3",
    """
                6,7   8
    pier        1.0   1.0
    end         1.0   1.2
    other_end   1.0   1.0
    corner      1.0   1.2""",
)
ch.shall(
    "10.2.3", need(~laying.chimney_loose, "出入口处的女儿墙须有锚固。", "A parapet at a doorway must be anchored.")
)
ch.should("10.2.4-1", roofs.CROSS_WALLS_BEAR)
ch.shall("10.2.4-2", roofs.NOT_ON_GABLES.only(FROM_8))
ch.must(
    "10.2.4-3",
    need(
        ~laying.stone_members,
        "严禁用石板、石梁或独立石柱承重。",
        "No stone slab, beam or free-standing column may bear load.",
    ),
)
ch.must(
    "10.2.4-4",
    need(~laying.cantilever_stair, "严禁用悬挑踏步板楼梯。", "Cantilevered stair treads are forbidden."),
)
for level in ("plinth", "floor", "roof"):
    ch.shall("10.2.5-1", details.ring(level, "mortar_band"))
ch.shall("10.2.5-2", details.ring("middle", "mortar_band"))
ch.shall("10.2.6-1", roofs.CROSS_BRACED)
ch.shall("10.2.6-2", roofs.GABLES_ANCHORED)
ch.shall("10.2.6-3", roofs.PARTITION_TOPS)


def _dressed_to(figures: str) -> Expr:
    return Table(
        Text("表 10.2.7", "Table 10.2.7"),
        columns=walls.dressing,
        unit=MM,
        cells=f"fine semi_fine coarse rough\n{figures}",
    )


_LENGTH, _HEIGHT = laying.stone_length, laying.stone_height
_TRUE = (
    (walls.bed_hollow <= _dressed_to("10 15 20 25"))
    & (walls.section_error <= _dressed_to("3 3 5 10"))
    & (walls.length_error <= _dressed_to("5 5 7 15"))
)
ch.should(
    "10.2.7-1",
    need(
        (laying.stone_width >= mm("240")) & (_HEIGHT >= mm("220")),
        "料石宜足够宽、足够高。",
        "Dressed stones should be wide and tall enough.",
        when=_DRESSED,
    ),
)
ch.should(
    "10.2.7-1",
    need(
        (_LENGTH >= _HEIGHT * 2) & (_LENGTH <= _HEIGHT * 3),
        "料石的长度宜与高度相称。",
        "A dressed stone's length should suit its height.",
        when=_DRESSED,
    ),
)
ch.shall(
    "10.2.7-1",
    need(
        _TRUE, "料石的砌筑面须平整，尺寸须准确。", "Dressed stones must have even beds and true sizes.", when=_DRESSED
    ),
)
ch.shall(
    "10.2.7-1",
    need(
        walls.face_hollow <= _dressed_to("2 10 20 ?"),
        "料石的外露面须平整。",
        "Dressed stones must have even faces.",
        when=given(_DRESSED, ~walls.dressing.is_("rough")),
    ),
)
ch.agree(
    "10.2.7-1",
    walls.dressing.is_("fine", "semi_fine"),
    Text("墙体材料选的是细料石、半细料石。", "The walls are said to be of finely dressed stone."),
    _FINE,
)
ch.shall(
    "10.2.7-2", need(laying.rubble_flat, "平毛石须呈扁平块状。", "Rubble stones must be flat slabs.", when=_RUBBLE)
)
ch.should(
    "10.2.7-2",
    need(
        laying.rubble_thickness >= mm("150"), "平毛石宜足够厚。", "Rubble stones should be thick enough.", when=_RUBBLE
    ),
)
ch.should(
    "10.2.8",
    need(wall.thickness >= THINNEST, "石墙宜足够厚。", "A stone wall should be thick enough.", when=SOLID, each=WALLS),
)
_LONG_SPAN = once(given(BEAMS_ON_WALLS, plan.depth > m("4.8")))
_PILASTERS = once(given(_LONG_SPAN, timber.support.is_("pilaster")))
ch.should(
    "10.2.9",
    need(
        ~timber.support.is_("none"),
        "跨度大的屋架或梁下宜设壁柱，或另行加强。",
        "A long truss or beam should have pilasters or other strengthening under it.",
        when=_LONG_SPAN,
    ),
    rulings.SPAN,
)
ch.should(
    "10.2.9",
    need(
        (timber.pilaster_width >= mm("400")) & (timber.pilaster_depth >= mm("200")),
        "壁柱宜足够大。",
        "Pilasters should be large enough.",
        when=_PILASTERS,
    ),
)
ch.shall(
    "10.2.9",
    need(timber.pilaster_dressed, "壁柱须用料石砌筑。", "Pilasters must be of dressed stone.", when=_PILASTERS),
)
capacity(ch, "10.2.10", "E", _SPACING)

ch.shall("10.3.1-1", details.RING_MORTAR)
ch.should("10.3.1-2", details.BAND_THICKNESS)
ch.shall(
    "10.3.1-3",
    details.ring_bars(
        Cases((thickest(*STONE) <= mm("300"), 2), otherwise=3), Cases((FROM_8, mm("10")), otherwise=mm("8"))
    ),
    rulings.BARS,
)
ch.shall("10.3.1-4", details.RING_LAPPED)
ch.shall(
    "10.3.2-1",
    need(
        ~walls.junction_shims,
        "纵横墙交接处的料石不得用垫片。",
        "Dressed stone must be laid without shims where walls meet.",
        when=_DRESSED,
    ),
    rulings.SHIMS,
)
ch.shall(
    "10.3.2-1",
    need(
        walls.junction_bonders,
        "平毛石墙交接处须每皮设拉结石。",
        "Rubble needs a bond stone in every course where walls meet.",
        when=_RUBBLE,
    ),
)
details.tied(
    ch,
    "10.3.2-2",
    walls.junction_ties,
    Text("纵横墙交接处", "where walls meet"),
    ~AT_6,
    spacing="700",
    reach="1000",
    mesh=False,
)

# Table 10.3.3
_TALL = walls.wall_above >= WIDEST_OPENING / 2
_OFF_TABLE = (WIDEST_OPENING > m("1.8")) | (~_TALL & (walls.wall_above < m("0.3")))
_BARS = Cases((_OFF_TABLE, NO_LINTEL_ROW), otherwise=4)
_DIAMETER = Cases((_OFF_TABLE, NO_LINTEL_ROW), (_TALL | (WIDEST_OPENING <= m("1.5")), mm("6")), otherwise=mm("8"))
ch.shall("10.3.3", details.MASONRY_LINTEL, rulings.LINTELS)
ch.shall("10.3.3-1", details.lintel_bars(_BARS, _DIAMETER))
LINTEL_BUILD = [
    ch.should("10.3.3-1", details.LINTEL_PITCH),
    ch.should("10.3.3-2", details.lintel_layer("40")),
    ch.shall("10.3.3-2", details.LINTEL_MORTAR),
    ch.should("10.3.3-2", details.lintel_anchorage("300")),
    ch.should("10.3.3-3", details.MORTAR_ABOVE),
]
roofs.plates(ch, "10.3.4", width="240")
ch.shall("10.3.5", roofs.EAVES_TIE)
ch.shall("10.3.6-1", roofs.PURLINS_DOGGED.only(roof.ON_GABLES))
ch.shall("10.3.6-2", roofs.PURLINS_WIRED)
ch.shall("10.3.6-3", roofs.MEMBERS_JOINED.only(roof.ON_GABLES))
ch.borrow("10.3.7", roofs.cited.besides(roofs.cited.under("8.3.4")), once(~roof.frame.is_("purlins_on_walls")))
ch.shall("10.3.8", roofs.TOP_FIXINGS)

conclude(ch, "不符合石木结构房屋的要求。", "The design misses requirements for a stone house.")
