"""How timber roofs are shaped, seated and tied. Chapter 8's clauses are here because the other chapters cite them."""

from __future__ import annotations

from rules.engine import Cases, Checklist, Table, Text, any_of, given, m, mm, number, once
from rules.engine.units import MM
from rules.facts import plan, roof, wall
from rules.facts.design import timber, walls
from rules.wenchuan_2008.common import (
    BEAMS_ON_WALLS,
    DEGREE,
    FROM_8,
    GABLE_HEIGHT,
    HAS_PARTITION,
    TRUSSED,
    OnRecord,
    need,
)

_TAN_30 = number("0.57735")

CROSS_WALLS_BEAR = need(
    any_of(plan.WALLS, plan.CROSS & wall.bearing),
    "宜由横墙承重，或纵横墙共同承重。",
    "Cross walls should bear the load, alone or with the long walls.",
)
DOUBLE_PITCH = need(roof.form.is_("double"), "屋面宜为双坡。", "The roof should be double-pitched.")
LIGHT_ROOF = need(
    ~roof.covering.is_("slate", "mud"), "屋面宜用瓦等轻质材料。", "The roof should be of tiles or something as light."
)
GENTLE_SLOPE = need(
    roof.rise <= Cases((roof.form.is_("single"), plan.depth), otherwise=plan.depth / 2) * _TAN_30,
    "屋面坡度不宜超过 30 度。",
    "The roof should slope at 30 degrees or less.",
    when=roof.PITCHED,
)
NOT_ON_GABLES = need(
    ~roof.ON_GABLES & ~given(OnRecord(roof.purlins_on_cross_walls), roof.purlins_on_cross_walls),
    "不得采用硬山搁檩。",
    "Purlins must not rest on gable or cross walls.",
    advice=Text(
        "每道横墙处（含山墙）都用屋架或木梁承檩。",
        "Carry the purlins on trusses or beams at every cross wall, the ends included.",
    ),
)
_BRACED = once(roof.PITCHED | TRUSSED)
CROSS_BRACED = need(
    roof.cross_braced,
    "两端开间和中间每隔一间须设竖向剪刀撑。",
    "Both end bays and every other bay need vertical cross-bracing.",
    when=_BRACED,
)
BRACES_BOLTED = need(
    timber.braces_bolted,
    "剪刀撑宜设在屋脊下，并用螺栓连接。",
    "Cross-bracing should be under the ridge, and bolted.",
    when=_BRACED,
)
BRACES_TIGHT = need(
    timber.braces_tight, "剪刀撑两端须顶紧。", "Cross-braces must butt tight at their ends.", when=_BRACED
)
GABLES_ANCHORED = need(
    roof.gables_anchored, "山墙须用墙揽与屋架或檩条拉结。", "Anchors must hold the gables to the trusses or purlins."
)
PARTITION_TOPS = need(
    walls.top_fixings.exists,
    "内隔墙的墙顶须与梁或下弦拉结。",
    "Non-bearing inner walls must be held at the top by a beam or chord.",
    when=HAS_PARTITION,
)
TOP_FIXINGS = need(
    walls.top_fixings.exists & (walls.top_fixings <= mm("1000")),
    "内隔墙墙顶的连接件不得过稀。",
    "The fixings along a non-bearing inner wall's top must be close enough.",
    when=HAS_PARTITION,
)
EAVES_TIE = need(
    roof.eaves_tie & roof.eaves_tie_fixed,
    "房屋中部檐口高度须设纵向系杆，与横墙或下弦连牢。",
    "A tie must run down the middle at eaves level, fixed to the cross walls or chords.",
)
MEMBERS_JOINED = need(
    roof.members_joined,
    "各木构件须用钉、扒钉或铁丝互相连接。",
    "The timbers must be joined to each other with nails, dogs or wire.",
)
PURLINS_DOGGED = need(
    roof.purlin_joint.is_("lapped_dogged", "spliced", "none"),
    "檩条须满搭并钉牢，或用夹板、燕尾榫连接。",
    "Purlins must be lapped and dogged, or spliced or dovetailed.",
)
PURLINS_WIRED = need(
    roof.purlins_tied,
    "檩条要用 8 号铁丝与圈梁的预埋件拉结。",
    "Purlins need tying to the ring beam with No. 8 wire.",
    when=roof.ON_GABLES,
)
PURLINS_PROJECT = need(
    roof.purlins_project, "端檩须伸出山墙。", "End purlins must run out past the gables.", when=roof.ON_GABLES
)
CLEATS = need(timber.cleats, "屋架上须钉檩托。", "Trusses must have cleats for the purlins.", when=TRUSSED)
RAFTERS_NAILED = need(
    timber.rafters_nailed, "椽子或望板须与檩条钉牢。", "Rafters or boards must be nailed to the purlins."
)


def plates(ch: Checklist, clause: str, width: str) -> None:
    present = once(given(BEAMS_ON_WALLS, timber.plate_length.exists))
    large = (
        (timber.plate_length >= mm("500")) & (timber.plate_width >= mm(width)) & (timber.plate_thickness >= mm("60"))
    )
    ch.shall(
        f"{clause}-1",
        need(
            timber.plate_length.exists,
            "墙上的屋架、木梁下须设木垫板。",
            "A truss or beam on a wall must sit on a timber plate.",
            when=BEAMS_ON_WALLS,
        ),
    )
    ch.should(f"{clause}-1", need(large, "木垫板宜足够大。", "The plate should be large enough.", when=present))
    ch.shall(
        f"{clause}-2",
        need(
            timber.plate_fixed, "木垫板须坐浆并钉牢。", "The plate must be bedded in mortar and nailed.", when=present
        ),
    )


cited = Checklist()

cited.shall("8.3.4", TOP_FIXINGS)
_ANCHORED = roof.gables_anchored
_LEAST_ANCHORS = Cases((FROM_8 | (GABLE_HEIGHT > m("3.6")), 5), otherwise=3)
cited.should(
    "8.3.5-1",
    need(
        roof.anchors >= _LEAST_ANCHORS,
        "每道山墙宜有足够的墙揽。",
        "Each gable should have enough anchors.",
        when=_ANCHORED,
    ),
)
cited.agree(
    "8.3.5-1",
    roof.anchors > 0,
    Text("山墙有墙揽，个数就不能是 0。", "If the gables are anchored, neither can be without an anchor."),
    _ANCHORED,
)
cited.shall(
    "8.3.5-2",
    need(
        (roof.anchor_length >= mm("300")) & roof.anchors_upright,
        "墙揽须足够长，并竖向放置。",
        "Anchors must be long enough, and stand upright.",
        when=_ANCHORED,
    ),
)
cited.should(
    "8.3.5-3",
    need(
        Cases((roof.purlins_project, True), otherwise=roof.anchor_kind.is_("iron")),
        "檩条不出山墙的，宜用铁件墙揽。",
        "Where purlins stop inside the gable, anchors should be iron.",
        when=_ANCHORED,
    ),
)
cited.shall(
    "8.3.5-4",
    need(
        roof.anchors_firm,
        "墙揽须固定牢靠，卡紧山墙。",
        "Anchors must be firmly fixed, and tight on the wall.",
        when=_ANCHORED,
    ),
)
cited.shall(
    "8.3.5-5",
    need(
        roof.anchors_placed & timber.anchor_at_tie,
        "脊檩正下方和纵向系杆处须各有一个墙揽。",
        "One anchor must be under the ridge purlin, and one at the lengthwise tie.",
        when=_ANCHORED,
    ),
)
cited.shall("8.3.7", EAVES_TIE.only(TRUSSED))
cited.shall(
    "8.3.7",
    need(
        timber.webs_dogged,
        "屋架腹杆与弦杆须用暗榫加双面扒钉。",
        "A truss's webs must be tenoned, and dogged on both faces.",
        when=TRUSSED,
    ),
)
cited.should("8.3.10", BRACES_BOLTED.only(TRUSSED))
cited.shall("8.3.10", BRACES_TIGHT.only(TRUSSED))
_LEAST_DOG = Table(
    Text("8.3.11 第 1 款", "Item 1 of 8.3.11"),
    columns=DEGREE,
    unit=MM,
    cells="""
    6,7   8    9
    8     10   12""",
)
_SPLICED = roof.purlin_joint.is_("spliced")
cited.should("8.3.11-1", need(timber.dog >= _LEAST_DOG, "扒钉宜足够粗。", "The dogs should be thick enough."))
cited.should(
    "8.3.11-2",
    need(
        ~_SPLICED,
        "屋架或梁上的檩条宜搭接。",
        "Purlins on trusses or beams should be lapped.",
        when=roof.frame.is_("truss", "beams"),
    ),
)
cited.shall("8.3.11-2", PURLINS_DOGGED)
cited.shall("8.3.11-2", MEMBERS_JOINED)
cited.shall(
    "8.3.11-3",
    need(
        timber.butts_dovetailed,
        "对接的檩条须用燕尾榫，并与支座钉牢。",
        "Butted purlins must be dovetailed, and dogged to their support.",
        when=given(~roof.frame.is_("purlins_on_walls"), _SPLICED),
    ),
)
cited.shall("8.3.11-4", CLEATS)
cited.shall(
    "8.3.11-5",
    need(~timber.twin_ridge_loose, "双脊檩之间须互相连接。", "Twin ridge purlins must be joined to each other."),
)
cited.shall("8.3.12", RAFTERS_NAILED)
