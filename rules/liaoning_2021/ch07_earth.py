"""Chapter 7 from 7.2.9: the ties and verdict of a house of adobe or rammed earth. `ch07_walls` has the earlier clauses."""

from functools import reduce
from operator import or_

from rules.capacity import agreement
from rules.engine import (
    Cases,
    Chapter,
    Const,
    Declared,
    Missed,
    MissedItems,
    Note,
    Proven,
    Requirement,
    Text,
    any_of,
    count_of,
    given,
    least_of,
    m,
    mm,
    named,
    need,
    number,
    once,
)
from rules.engine.risk import COLLAPSES
from rules.facts import basis, laying, openings, plan, roof, site, wall
from rules.facts.plan import STOREYS, WALLS
from rules.liaoning_2021 import ch07_walls, details, rulings, stand_in, strengthened
from rules.liaoning_2021.common import (
    AT_6,
    AT_7,
    AT_8,
    DEFECTS,
    DEMOLISH,
    NOT_INTEGRAL,
    REPAIR,
    ROTTEN,
    SEVERAL,
    STRENGTHEN,
    WHOLE_HOUSE,
    any_wall,
)

ch = Chapter(list(ch07_walls.ch.checks), applies=site.system.is_("earth"), passes="7.2.17")

for bearing in details.BEARINGS:
    ch.shall("7.2.9-1", bearing)
ch.shall(
    "7.2.9-2",
    need(
        (roof.eaves_ties >= 3) & roof.ties_anchored,
        "檐口高度处须有足够的纵向系杆，并用墙揽与每道横墙连牢。",
        "Enough ties must run along the house at eaves level, anchored to every cross wall.",
        advice=Text(
            "增设通长系杆，在横墙两侧加墙揽。", "Add full-length ties, with anchors on both faces of each cross wall."
        ),
    ),
)
ch.shall(
    "7.2.9-3",
    need(
        roof.cross_braced,
        "屋架或山尖墙之间须有竖向剪刀撑。",
        "Trusses or gables need vertical cross-bracing.",
        advice=details.ADD_BRACING,
        when=roof.TRUSSED | roof.PITCHED,
    ),
)
ch.shall("7.2.9-4", details.GABLES_ANCHORED)
ch.shall("7.2.9-5", details.MEMBERS_JOINED)
ch.should(
    "7.2.9-6",
    need(
        details.PURLINS_DOGGED.require,
        "檩条宜用夹板、燕尾榫或扒钉连接。",
        "Purlins should be spliced, dovetailed or dogged.",
        advice=details.SPLICE,
    ),
)
on_supports = ch.must(
    "7.2.9-7",
    need(
        roof.joints_on_supports,
        "檩条、椽条的接头必须在支承点上。",
        "Every joint in a purlin or rafter must be over a support.",
        advice=Text("在接头下增设支承，或更换构件。", "Put a support under the joint, or replace the member."),
    ),
)

ch.shall(
    "7.2.10-1",
    need(
        (roof.anchors >= 3) & roof.anchors_placed,
        "每道山墙须有足够的墙揽，最高的在脊檩正下方。",
        "Each gable needs enough anchors, the top one under the ridge.",
        advice=details.ADD_ANCHORS,
        when=roof.gables_anchored,
    ),
)
ch.shall(
    "7.2.10-2",
    need(
        (roof.anchor_length >= mm("300")) & roof.anchors_upright,
        "墙揽须足够长，并竖向放置。",
        "Anchors must be long enough, and upright.",
        advice=details.ADD_ANCHORS,
        when=roof.gables_anchored,
    ),
)
ch.shall(
    "7.2.10-3",
    need(
        roof.anchors_firm,
        "墙揽须与屋盖构件连牢，并卡紧山墙。",
        "Anchors must be firm on the roof and tight against the gable.",
        advice=details.ADD_ANCHORS,
        when=roof.gables_anchored,
    ),
)
ch.should(
    "7.2.10-4",
    need(
        roof.anchor_kind.is_("iron"),
        "檩条不出山墙时，宜用铁制墙揽。",
        "Where purlins stop inside the gable, anchors should be iron.",
        advice=details.ADD_ANCHORS,
        when=given(roof.gables_anchored, ~roof.purlins_project),
    ),
)

_RING = ("reinforced_brick", "mortar_band", "timber", "concrete")
_MIDDLE = need(
    Cases((any_wall("rammed_earth"), laying.ring_middle.is_("timber")), otherwise=laying.ring_middle.is_(*_RING))
    | strengthened.RINGS["ring.middle", True],
    "墙高中部须有圈梁；夯土墙须用木圈梁。",
    "The walls need a ring beam halfway up; in rammed earth, of timber.",
    advice=details.ADD_RING,
)
ch.shall("7.2.11-1", details.ring_beam(laying.ring_roof, _RING, details.AT_ROOF), rulings.CONCRETE_RINGS)
ch.shall("7.2.11-1", details.ring_beam(laying.ring_floor, _RING, details.AT_FLOOR, plan.TWO_STOREYS))
ch.shall("7.2.11-2", _MIDDLE.only(agreement.materials_differ(Const(True))))

_END_WALL = plan.CROSS & plan.OUTER & plan.TOP_STOREY
_SLENDER = (
    named(
        Text("山墙高厚比", "Gable's height over its thickness"),
        (plan.storey_height + roof.RISE) / wall.thickness,
        per=WALLS,
    )
    > 10
)
_BUTTRESS = Text("增砌扶壁墙垛，与山墙咬砌或拉结。", "Build a buttress, bonded or tied to the gable.")
ch.shall(
    "7.2.12",
    need(
        Cases((_SLENDER, wall.buttress_depth.exists), otherwise=~_SLENDER),
        "又高又薄的山墙须有扶壁墙垛。",
        "A tall, thin gable needs a buttress.",
        advice=_BUTTRESS,
        when=_END_WALL,
        each=WALLS,
    ),
    rulings.EARTH_HEIGHTS,
)
ch.should(
    "7.2.12",
    need(
        (wall.buttress_depth >= mm("250")) & (wall.buttress_width >= mm("370")),
        "扶壁墙垛不宜过小。",
        "A buttress should be large enough.",
        advice=_BUTTRESS,
        when=given(_END_WALL & _SLENDER, wall.buttress_depth.exists),
        each=WALLS,
    ),
)

ch.shall("7.2.13-1", details.PARTITIONS)
ch.shall("7.2.13-2", details.CHIMNEYS)

_LINTEL = Text("更换为较长的木过梁，洞口两侧加木柱。", "Fit longer timber lintels, with posts at the jambs.")
ch.shall(
    "7.2.14",
    need(
        openings.widest <= m("1.5"),
        "门窗洞口不得过宽。",
        "An opening must not be too wide.",
        advice=Text("缩小洞口，或在洞口内加木框。", "Narrow the opening, or frame it in timber."),
        each=WALLS,
    ),
)
ch.should("7.2.14", need(openings.timber_lintels, "洞口宜用木过梁。", "Lintels should be timber.", advice=_LINTEL))
ch.shall(
    "7.2.14",
    need(
        openings.lintel_bearing >= mm("240"),
        "过梁须有足够的支承长度。",
        "Lintels must bear far enough.",
        advice=_LINTEL,
    ),
)
ch.should(
    "7.2.14",
    need(openings.jamb_posts, "洞口两侧宜有木柱或木板。", "Posts or boards should line the openings.", advice=_LINTEL),
)

_GABLES_ALLOWED = once(~AT_8 & roof.ON_GABLES)
_PAD_FITS = (roof.pad_width >= mm("200")) & (roof.pad_length >= mm("400")) & (roof.pad_thickness >= mm("60"))
ch.shall(
    "7.2.15-1(1)",
    need(
        Cases((roof.pad.is_("timber"), _PAD_FITS), otherwise=roof.pad.is_("brick")),
        "檩条下须有足够大的木垫板或砖垫。",
        "Purlins must sit on large enough timber pads, or on brick.",
        advice=Text("顶起檩条，补设垫板。", "Jack up the purlins and put pads under them."),
        when=_GABLES_ALLOWED,
    ),
    rulings.GABLES,
)
ch.shall("7.2.15-1(2)", details.PURLINS_DOGGED.only(_GABLES_ALLOWED))
ch.shall(
    "7.2.15-1(3)",
    need(
        roof.eaves_doubled,
        "檐口须挑出墙外，并做成双檩。",
        "The eaves must overhang, on a pair of purlins.",
        advice=Text("增设檐檩，接长椽条。", "Add an eaves purlin and extend the rafters."),
        when=_GABLES_ALLOWED,
    ),
)
ch.shall("7.2.15-1(4)", details.PURLINS_PROJECT.only(_GABLES_ALLOWED))
ch.shall(
    "7.2.15-1(4)",
    need(
        roof.anchors_both_faces,
        "山墙两侧须有方木墙揽与檩条连接。",
        "Timber anchors must hold the purlins on both faces of a gable.",
        advice=details.ADD_ANCHORS,
        when=_GABLES_ALLOWED,
    ),
)
ch.should(
    "7.2.15-1(5)",
    need(
        roof.raking_plates,
        "山尖斜面上宜有木卧梁。",
        "Timber plates should run along the gables' slopes.",
        advice=Text("翻修屋面时加设木卧梁。", "Add them when the roof is renewed."),
        when=_GABLES_ALLOWED & roof.PITCHED,
    ),
)
ch.should("7.2.15-1(6)", details.PURLINS_TIED.only(_GABLES_ALLOWED))
details.piers(ch, "7.2.15-2", AT_6, rulings.WALL_ENDS, pier=m("1.0"), end=m("1.0"), other_end=m("1.0"), corner=m("1.0"))
details.piers(ch, "7.2.15-3", AT_7, rulings.WALL_ENDS, pier=m("1.2"), end=m("1.2"), other_end=m("1.0"), corner=m("1.2"))

ch.shall("7.2.16-1", _MIDDLE.only(AT_8))
ch.shall(
    "7.2.16-2",
    need(
        given(laying.corner_post.exists, (laying.corner_post >= mm("120")) & laying.corner_post_founded),
        "转角和内外墙交接处须有足够粗的木构造柱，伸入基础并防腐。",
        "Corners and junctions need stout timber tie posts, set into the foundations and protected against rot.",
        advice=Text(
            "在转角和交接处增设木柱，与墙、圈梁拉结。",
            "Add posts at corners and junctions, tied to the walls and ring beams.",
        ),
        when=AT_8,
    ),
)
ch.shall("7.2.16-3", details.NOT_ON_GABLES.only(AT_8), rulings.GABLES)
details.piers(ch, "7.2.16-4", AT_8, rulings.WALL_ENDS, pier=m("1.4"), end=m("1.4"), other_end=m("1.0"), corner=m("1.5"))

_WORN = wall.bearing & ch07_walls.WORN
_WALL_HEIGHT = Declared(least_of(STOREYS, plan.storey_height, Const(True)), rulings.EARTH_HEIGHTS)
GRAVE_DEFECTS = (
    (
        "7.2.18-1",
        given(wall.crush_width.exists, (wall.crush_width >= mm("10")) & (wall.crush_count >= 2)),
        Text("承重墙有多道很宽的竖向受压裂缝。", "A bearing wall has several wide crushing cracks."),
    ),
    (
        "7.2.18-2",
        wall.junction_split & any_of(WALLS, wall.leaning),
        Text("纵横墙交接处断开，墙体外倾。", "A junction has split through and a wall leans out."),
    ),
    (
        "7.2.18-3",
        any_of(WALLS, _WORN)
        & (
            named(
                Text("截面削弱达 1/4 的承重墙所占比例", "Share of bearing walls that have lost a quarter"),
                count_of(WALLS, _WORN) / count_of(WALLS, wall.bearing),
            )
            >= number("1/2")
        ),
        Text("半数及以上的承重墙截面严重削弱。", "Half or more of the bearing walls are badly worn away."),
    ),
    (
        "7.2.18-4",
        given(
            site.settlement_crack.exists,
            (site.settlement_crack > mm("5")) & (site.settlement_crack_length > _WALL_HEIGHT / 3),
        ),
        Text("沉降造成了又长又宽的斜裂缝。", "Settlement has opened a long, wide diagonal crack."),
    ),
    (
        "7.2.18-5",
        given(roof.TRUSSED, roof.truss_distorted & roof.truss_joint_damaged),
        Text("屋架明显变形，节点腐朽或劈裂。", "A truss is distorted, with a rotten or split joint."),
    ),
    (
        "7.2.18-6",
        given(roof.load_crack.exists, roof.load_crack / roof.cracked_depth >= number("1/3")),
        Text("梁或檩条变形，且有很深的受力裂缝。", "A beam or purlin is deformed and deeply cracked."),
    ),
    ("7.2.18-7", roof.joints_failed, Text("木构件的连接已经失效。", "A timber joint has failed.")),
)
for clause, defect, says in GRAVE_DEFECTS:
    ch.shall(
        clause,
        Requirement(
            ~defect,
            Text("不得有此缺陷：{defect}", "This must not be so: {defect}").format(defect=says),
            Text(
                "人员撤离并支顶，请工程师评估加固还是拆除。",
                "Keep people out, prop it, and have an engineer weigh strengthening against demolition.",
            ),
        ),
        rulings.EARTH_DEFECTS,
    )

grave = ch.under("7.2.18")
anchorage = ch.under("7.2.9-4", "7.2.10", "7.2.15-1(4)")
integrity = ch.under("7.2.7-2", "7.2.8", "7.2.9", "7.2.11", "7.2.16-1", "7.2.16-2")
whole_house = [*ch07_walls.too_big, ch07_walls.too_thin, *ch.under("7.2.16-3")]
others = ch.besides(
    grave,
    anchorage,
    integrity,
    whole_house,
    ch07_walls.main_members,
    [ch07_walls.spacing, ch07_walls.rotten, ch07_walls.worn],
    ch.under("7.2.13"),
)
_SEVERAL_GRAVE = MissedItems(grave) >= 2

ch.step(
    "7.2.18",
    given(Proven(_SEVERAL_GRAVE), basis.hard_to_strengthen),
    DEMOLISH,
    Text(
        "有多项严重缺陷，且加固确有困难或费用过高。",
        "There are several grave defects, and strengthening would be hard or too costly.",
    ),
    rulings.EARTH_DEFECTS,
)
ch.step(
    "7.2.17-1",
    Missed([ch07_walls.spacing]),
    STRENGTHEN,
    Text("横墙间距超过限值。", "The cross walls are too far apart."),
)
ch.step("7.2.17-2", Missed(integrity), STRENGTHEN, NOT_INTEGRAL, rulings.INTEGRITY)
ch.step(
    "7.2.17-3",
    Missed(anchorage),
    STRENGTHEN,
    Text("屋盖与墙体的拉结、锚固不满足要求。", "The roof is not properly anchored to the walls."),
)
ch.step(
    "7.2.17-4",
    Missed(ch.under("7.2.13")),
    STRENGTHEN,
    Text("易倒塌的非结构构件不符合要求。", "Parts that may fall are not secured."),
)
ch.step("7.2.17-5", MissedItems(others) >= 2, STRENGTHEN, SEVERAL, rulings.SEVERAL)
ch.step(
    "7.2.18",
    Missed(grave),
    STRENGTHEN,
    Text("房屋有严重缺陷。", "The house has a grave defect."),
    rulings.EARTH_DEFECTS,
)
ch.step("2.0.5", Missed(whole_house), STRENGTHEN, WHOLE_HOUSE, rulings.WHOLE_HOUSE)
ch.step(
    "2.0.5-2",
    Missed(ch07_walls.main_members),
    STRENGTHEN,
    Text("有墙体损坏严重，或屋架没有下弦。", "A wall is badly damaged, or a truss has no bottom chord."),
    rulings.LOAD_PATH,
)
ch.step("2.0.5-2", Missed([ch07_walls.rotten]), STRENGTHEN, ROTTEN, rulings.ROTTEN)
ch.step("2.0.5-2", Missed([ch07_walls.worn]), STRENGTHEN, ch07_walls.WORN_SAYS, rulings.WORN_EARTH)
ch.step("2.0.3-3", Missed(ch.checks), REPAIR, DEFECTS, rulings.EARTH_REPAIR)
ch.rank(COLLAPSES, reduce(or_, (step.when for step in ch.steps if step.then is STRENGTHEN)))
ch.notes.append(
    Note(
        "7.2.18",
        given(Proven(_SEVERAL_GRAVE), ~Proven(~basis.hard_to_strengthen)),
        Text(
            "有多项严重缺陷，是否拆除尚待评估。", "There are several grave defects; demolition is still to be assessed."
        ),
        conclusion=STRENGTHEN,
    )
)
stand_in.says_where_looser(ch)
