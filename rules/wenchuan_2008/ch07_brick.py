"""Sections 7.2 and 7.3: brick walls under a timber floor and roof."""

from rules.capacity import sizes
from rules.engine import Cases, Text, any_of, given, greater, labelled, lesser, m, mm, once
from rules.facts import plan, roof, wall
from rules.facts.design import timber, walls
from rules.facts.plan import STOREYS, WALLS
from rules.wenchuan_2008 import layout, rulings
from rules.wenchuan_2008 import roof_details as roofs
from rules.wenchuan_2008 import wall_details as details
from rules.wenchuan_2008.appendices import capacity
from rules.wenchuan_2008.common import (
    BEAMS_ON_WALLS,
    BRICK,
    DEGREE,
    FROM_8,
    SOLID,
    TWO_STOREYS,
    WIDEST_OPENING,
    conclude,
    most,
    need,
)
from rules.wenchuan_2008.wall_details import NO_LINTEL_ROW

ch = layout.chapter_for("masonry")
LIMITS = sizes.brick(DEGREE, SOLID)
THINNEST = mm("240")

layout.walls_bear(ch, "7.1.1", BRICK)
layout.heights(ch, "7.2.1", LIMITS)
_SPACING = layout.spacing(ch, "7.2.2", LIMITS, THINNEST)
layout.piers(
    ch,
    "7.2.3",
    """
                6,7   8     9
    pier        0.8   1.0   1.3
    end         0.8   1.0   1.3
    other_end   0.8   0.8   1.0
    corner      0.8   1.2   1.8""",
)
ch.should("7.2.4-1", roofs.CROSS_WALLS_BEAR)
ch.should("7.2.4-2", roofs.DOUBLE_PITCH)
ch.should("7.2.4-2", roofs.LIGHT_ROOF)
ch.shall("7.2.4-3", roofs.NOT_ON_GABLES.only(FROM_8))
for level in ("plinth", "floor", "roof"):
    ch.shall("7.2.5-1", details.ring(level, "reinforced_brick"))
ch.shall("7.2.5-2", details.ring("middle", "reinforced_brick"))
ch.shall("7.2.6-1", roofs.CROSS_BRACED)
ch.shall("7.2.6-2", roofs.GABLES_ANCHORED)
ch.shall("7.2.6-3", roofs.PARTITION_TOPS)
ch.shall(
    "7.2.7",
    need(
        wall.thickness >= THINNEST,
        "承重墙、抗震墙须足够厚。",
        "A bearing or seismic wall must be thick enough.",
        when=SOLID,
        each=WALLS,
    ),
)
ch.should(
    "7.2.8",
    need(
        Cases((plan.depth >= m("6"), ~timber.support.is_("none")), otherwise=True),
        "跨度大的屋架或梁下宜设壁柱，或另行加强。",
        "A long truss or beam should have pilasters or other strengthening under it.",
        when=BEAMS_ON_WALLS,
    ),
    rulings.SPAN,
)
capacity(ch, "7.2.9", "B", _SPACING)

ch.shall("7.3.1-1", details.RING_MORTAR)
ch.should("7.3.1-2", details.RING_LAYER)
ch.shall("7.3.1-3", details.ring_bars(2, mm("6")), rulings.BARS)
ch.shall("7.3.1-4", details.RING_LAPPED)
_LARGE_ROOM = (plan.depth > m("7.2")) | any_of(STOREYS, layout.room_length(THINNEST) > m("7.2"))
details.tied(
    ch,
    "7.3.2",
    walls.junction_ties,
    Text("8、9 度时及大房间的转角和纵横墙交接处", "at corners and junctions, at intensity 8 or 9 and in large rooms"),
    once(FROM_8 | _LARGE_ROOM),
    spacing="750",
    reach="750",
    mesh=True,
)
details.tied(
    ch,
    "7.3.3",
    walls.partition_ties,
    Text("后砌隔墙与承重墙之间", "between a later partition and the main walls"),
    walls.partition.exists,
    spacing="750",
    reach="500",
    mesh=True,
)
ch.shall("7.3.3", roofs.TOP_FIXINGS.only(given(walls.partition.exists, walls.partition > m("5"))))

_WALL_ABOVE = labelled(
    Cases(
        (walls.wall_above >= WIDEST_OPENING / 3, "tall"), (walls.wall_above > m("0.3"), "low"), otherwise=NO_LINTEL_ROW
    ),
    tall=("hw ≥ b/3", "hw ≥ b/3"),
    low=("0.3 m < hw < b/3", "0.3 m < hw < b/3"),
)
_BARS, _DIAMETER = details.bar_tables(
    "7.3.4",
    _WALL_ABOVE,
    WIDEST_OPENING,
    """
           ≤1.5   ≤1.8
    tall   3φ6    3φ6
    low    4φ6    3φ8""",
)
ch.shall("7.3.4", details.MASONRY_LINTEL, rulings.LINTELS)
ch.shall("7.3.4-1", details.lintel_bars(_BARS, _DIAMETER))
LINTEL_BUILD = [
    ch.should("7.3.4-1", details.LINTEL_PITCH),
    ch.should("7.3.4-1", details.lintel_anchorage("240")),
    ch.should("7.3.4-2", details.lintel_layer("30")),
    ch.shall("7.3.4-2", details.LINTEL_MORTAR),
    ch.should("7.3.4-3", details.MORTAR_ABOVE),
]
roofs.plates(ch, "7.3.5", width="240")
ch.shall(
    "7.3.6-1", need(roof.joists_bedded, "木龙骨下须铺砂浆。", "Joists must sit on a mortar bed.", when=TWO_STOREYS)
)
ch.shall(
    "7.3.6-2",
    need(
        ~roof.joist_joint.is_("loose"),
        "内墙上的木龙骨须满搭或连牢。",
        "On inner walls joists must be fully lapped or joined.",
        when=TWO_STOREYS,
    ),
)
ch.shall("7.3.6-3", roofs.MEMBERS_JOINED.only(TWO_STOREYS))
ch.shall("7.3.7", roofs.EAVES_TIE)

_ON_GABLES = roof.ON_GABLES
_UNDER_PURLINS = most(
    Text("搁檩墙的厚度", "Thickness of the walls under the purlins"),
    wall.thickness,
    plan.CROSS & plan.TOP_STOREY & wall.bearing,
)
_PAD_FITS = (
    (roof.pad_length >= greater(mm("300"), _UNDER_PURLINS))
    & (roof.pad_width >= lesser(mm("300"), _UNDER_PURLINS))
    & (roof.pad_thickness >= mm("30"))
)
ch.shall(
    "7.3.8-1",
    need(
        roof.form.is_("double", "flat"),
        "硬山搁檩的坡屋面须为双坡。",
        "A pitched roof on gable walls must be double-pitched.",
        when=_ON_GABLES,
    ),
)
ch.shall(
    "7.3.8-2",
    need(
        roof.purlins_padded,
        "檩条下须设垫木并坐浆。",
        "Purlins must sit on timber pads bedded in mortar.",
        when=_ON_GABLES,
    ),
)
ch.should(
    "7.3.8-2",
    need(
        _PAD_FITS,
        "垫木宜足够大，并与墙同宽。",
        "The pads should be large enough, and as wide as the wall.",
        when=given(_ON_GABLES, roof.purlins_padded),
    ),
)
ch.shall("7.3.8-3", roofs.PURLINS_PROJECT)
ch.shall(
    "7.3.8-3",
    need(
        ~roof.purlin_joint.is_("loose"),
        "内墙上的檩条须满搭或连牢。",
        "On inner walls purlins must be fully lapped or joined.",
        when=_ON_GABLES,
    ),
)
ch.shall("7.3.8-4", roofs.MEMBERS_JOINED.only(_ON_GABLES))
GABLE_BRACING = [
    ch.should("7.3.8-5", roofs.BRACES_BOLTED.only(_ON_GABLES)),
    ch.shall("7.3.8-5", roofs.BRACES_TIGHT.only(_ON_GABLES)),
]
ch.should("7.3.8-6", roofs.PURLINS_WIRED)

_ON_FRAMES = once(~roof.frame.is_("purlins_on_walls"))
ch.shall(
    "7.3.9-1",
    need(
        ~roof.purlin_joint.is_("loose"),
        "屋架上的檩条须满搭或连牢。",
        "On trusses purlins must be fully lapped or joined.",
        when=_ON_FRAMES,
    ),
)
ch.shall("7.3.9-2", roofs.CLEATS)
ch.shall("7.3.9-2", roofs.MEMBERS_JOINED.only(_ON_FRAMES))
ch.shall("7.3.9-3", roofs.RAFTERS_NAILED.only(_ON_FRAMES))
ch.borrow("7.3.9-4", roofs.cited.under("8.3.10"))

conclude(ch, "不符合砖木结构房屋的要求。", "The design misses requirements for a brick house.")
