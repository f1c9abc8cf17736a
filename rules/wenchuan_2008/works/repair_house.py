"""Measures for the frame, the roof and the house as a whole."""

from __future__ import annotations

from collections.abc import Iterator

from rules.engine import Cases, Expr, Text, any_of, given, m, mm, once
from rules.facts import damage, frame, plan, roof, site, wall
from rules.facts.damage import TIMBERS
from rules.facts.design import walls
from rules.facts.plan import WALLS
from rules.wenchuan_2008.common import AT_9, BRICK, FRAMED
from rules.wenchuan_2008.works import rulings
from rules.wenchuan_2008.works.measures import Repairs, Size, at_worst
from rules.wenchuan_2008.works.repair_walls import SEVERE

MIXED = site.system.is_("mixed")


def _carried_by(system: str, materials: tuple[str, ...]) -> Expr:
    """A mixed house takes the measures of each material that bears its load."""
    return once(site.system.is_(system) | given(MIXED, any_of(WALLS, wall.material.is_(*materials) & wall.bearing)))


BRICK_HOUSE, EARTH_HOUSE, STONE_HOUSE = (
    _carried_by("masonry", BRICK),
    _carried_by("earth", wall.EARTH),
    _carried_by("stone", wall.STONE),
)
HAS_FRAME = once(FRAMED | given(MIXED, frame.columns.is_("timber", "timber_and_concrete")))

_BRICK, _STONE, _ADOBE, _RAMMED = (
    any_of(WALLS, wall.material.is_(*each) & wall.bearing, within=plan.STOREYS)
    for each in (BRICK, wall.STONE, ("adobe",), ("rammed_earth",))
)
_TWO_MATERIALS = any_of(
    plan.STOREYS, (_BRICK & (_STONE | _ADOBE | _RAMMED)) | (_STONE & (_ADOBE | _RAMMED)) | (_ADOBE & _RAMMED)
)

_GABLE_HEIGHT = at_worst(plan.eaves_height + roof.RISE)
ANCHORS = (
    Size(
        "anchors",
        Text("每道山墙的墙揽个数，至少", "Anchors on each gable, at least"),
        Cases((~site.intensity.is_("6", "7", "7(0.15g)") | (_GABLE_HEIGHT > m("3.6")), 5), otherwise=3),
    ),
    Size("anchor_length_mm", Text("条形墙揽的长度，至少", "Length of a bar anchor, at least"), mm("300")),
)
MOST_UNANCHORED = Cases((AT_9, mm("400")), otherwise=mm("500"))
MAY_TOPPLE = given(at_worst(walls.unanchored) > mm("400"), at_worst(walls.unanchored) > MOST_UNANCHORED)
TIED = Text("房屋的整体性良好。", "The house holds together well.")
STEEL_RING = Text(
    "在楼盖和墙顶处的外墙外侧加型钢圈梁，内横墙加钢拉杆。",
    "Belt the outer walls with steel sections at the floor and wall tops, and run steel ties along the inner cross walls.",
)


def _anchors(ch: Repairs, clause: str, when: Expr) -> None:
    work = Text("在山墙、山尖上加墙揽，拉住屋架或檩条。", "Anchor the gables to the trusses or purlins.")
    ch.measure(
        "gable_anchors",
        clause,
        ~roof.gables_anchored,
        Text("山墙有墙揽。", "The gables are anchored."),
        work,
        *ANCHORS,
        when=when,
    )


def _roof_ties(ch: Repairs, clause: str, when: Expr) -> None:
    _anchors(ch, f"{clause}-1", when)
    ch.measure(
        "tie_wall_top",
        f"{clause}-2",
        ~damage.top_tied,
        Text("内横墙的墙顶有拉接。", "The inner cross wall is tied at its top."),
        Text(
            "用 8 号铅丝、铁件或木夹板把墙顶与屋架下弦或檩条连住。",
            "Tie its top to a bottom chord or purlin, with No. 8 wire, irons or timber cleats.",
        ),
        when=given(plan.CROSS & plan.INNER & plan.TOP_STOREY, when),
        each=WALLS,
    )


def _bearings() -> Iterator[tuple[str, Text, Expr, Expr, Expr]]:
    """Table 5.2.1: a kind of member, when it has a bearing to check, that bearing and the least allowed."""
    on_walls = Cases((EARTH_HOUSE, mm("370")), otherwise=mm("240"))  # 9.3.6
    lapped = ("lapped", "lapped_dogged")
    yield (
        "roof_beams",
        Text("屋架、屋面梁", "trusses and roof beams"),
        roof.beam_bearing.exists,
        roof.beam_bearing,
        on_walls,
    )
    yield (
        "floor_beams",
        Text("楼盖木梁", "floor beams"),
        given(roof.TIMBER_FLOOR, roof.floor_beam_bearing.exists),
        roof.floor_beam_bearing,
        on_walls,
    )
    yield (
        "purlins",
        Text("檩条", "purlins"),
        ~roof.purlin_joint.is_(*lapped),
        roof.purlin_bearing,
        Cases((roof.ON_GABLES, mm("120")), otherwise=mm("60")),
    )
    yield (
        "joists",
        Text("木龙骨", "joists"),
        given(roof.TIMBER_FLOOR, ~roof.joist_joint.is_(*lapped)),
        roof.joist_bearing,
        mm("120"),
    )


def add_to(ch: Repairs) -> None:
    ch.measure(
        "one_system",
        "5.1.3",
        MIXED | _TWO_MATERIALS | walls.columns_mixed,
        Text("房屋不是混合承重。", "The house has one bearing system."),
        Text(
            "加固时局部改建，使同一层只用一种材料承重。",
            "While strengthening, rebuild locally so that one material bears each storey.",
        ),
    )
    for id, name, when, bearing, least in _bearings():
        for clause, house in (("5.2.1", ~EARTH_HOUSE), ("9.5.6", EARTH_HOUSE)):
            ch.measure(
                f"lengthen_bearing_{id}",
                clause,
                bearing < least,
                Text("{name}的支承长度足够。", "The {name} bear far enough.").format(name=name),
                Text(
                    "给{name}加支托，用夹板或扒钉连牢。", "Add corbels under the {name}, fixed with cleats or dogs."
                ).format(name=name),
                Size("bearing_mm", Text("支承长度，至少", "Bearing, at least"), least),
                when=given(house, when),
            )
    ch.measure(
        "anchor_or_lower",
        "5.2.2",
        MAY_TOPPLE,
        Text("没有过高而无锚固的烟囱、女儿墙。", "No tall chimney or parapet is unanchored."),
        Text("把烟囱、女儿墙拉住，或拆矮。", "Tie back the chimney or parapet, or take it lower."),
        Size(
            "most_height_mm", Text("不拉接时高出屋面至多", "Height above the roof if untied, at most"), MOST_UNANCHORED
        ),
    )
    ch.measure(
        "splice_joints",
        "5.2.1",
        roof.purlin_joint.is_("loose") | given(roof.TIMBER_FLOOR, roof.joist_joint.is_("loose")),
        Text("檩条、龙骨的接头有连接。", "The purlins and joists are joined where they meet."),
        Text("用木夹板和螺栓连接檩条、龙骨的接头。", "Join the ends of purlins and joists with bolted timber plates."),
    )

    ch.measure(
        "steel_ring_beam",
        "7.5.5",
        given(any_of(WALLS, SEVERE), damage.falls_apart),
        TIED,
        STEEL_RING,
        when=BRICK_HOUSE,
        if_worth=True,
    )
    _roof_ties(ch, "7.5.6", BRICK_HOUSE)

    ch.measure(
        "add_members",
        "8.5.1",
        damage.frame_unstable,
        Text("木构架构造合理。", "The frame has the members that it needs."),
        Text("增设杆件。", "Add the missing members."),
        when=HAS_FRAME,
    )
    ch.measure(
        "bottom_chord",
        "8.5.1",
        roof.frame.is_("truss_without_chord"),
        Text("屋架有下弦。", "Any truss has a bottom chord."),
        Text("给人字屋架加下弦。", "Give each pair of rafters a bottom chord."),
    )
    for id, clause, needed, sound, work in (
        (
            "plumb",
            "8.5.2",
            damage.askew,
            Text("构件没有歪斜。", "It does not lean."),
            Text(
                "先支顶、拨正，再用铁件加固，或增砌抗震墙并加强节点。",
                "Shore it and set it plumb. Then iron it, or add shear walls and strengthen its joints.",
            ),
        ),
        (
            "replace_timber",
            "8.5.3",
            damage.split | damage.rotten,
            Text("构件没有严重开裂或腐朽。", "It is not badly split or rotten."),
            Text("更换，或在旁边加一根并连牢。", "Replace it, or fix a new member firmly beside it."),
        ),
        (
            "iron_joint",
            "8.5.4",
            damage.loose,
            Text("节点没有松动。", "Its joints are tight."),
            Text("用铁件加固节点。", "Strap the joint with iron."),
        ),
    ):
        ch.measure(id, clause, needed, sound, work, each=TIMBERS, rulings=(rulings.ANY_TIMBER,))
    ch.agree(
        "8.5.3",
        damage.role.recorded & damage.place.recorded,
        Text("写明是哪根构件，以便施工时找到。", "Say which timber it is, so that it can be found."),
        each=TIMBERS,
    )
    ch.agree(
        "8.5.3",
        damage.split | damage.rotten | damage.askew | damage.loose,
        Text(
            "这根构件记为损坏，却没有一项损坏。请选出损坏的情况，或把它从清单中去掉。",
            "This timber is counted as damaged, but has no damage recorded. Say what it is, or take the timber off the list.",
        ),
        each=TIMBERS,
    )
    ch.measure(
        "knee_braces",
        "8.5.5",
        ~frame.knee_braces,
        Text("屋架与柱之间有斜撑。", "Knee braces join the roof to the posts."),
        Text("在屋架（梁）与柱之间加斜撑。", "Add knee braces between the posts and the trusses or beams."),
        when=given(HAS_FRAME, roof.TRUSSED | roof.frame.is_("beams")),
    )
    ch.measure(
        "cross_braces",
        "8.5.6",
        ~roof.cross_braced,
        Text("屋架之间有竖向剪刀撑。", "The roof is cross-braced."),
        Text(
            "在两端开间和中间每隔一间加竖向剪刀撑。", "Add vertical cross-bracing in the end bays and every other bay."
        ),
        when=given(HAS_FRAME, roof.TRUSSED | roof.frame.is_("through_tenon")),
    )
    _anchors(ch, "8.5.7-3", FRAMED)

    ch.measure(
        "ring_beam",
        "9.5.4",
        damage.falls_apart,
        TIED,
        Text(
            "加角钢或木圈梁，并用钢筋或木杆对拉。",
            "Belt the walls with steel angle or timber, and tie them across with bars or poles.",
        ),
        when=EARTH_HOUSE,
    )
    ch.measure(
        "purlin_pads",
        "9.5.5",
        ~roof.pad.is_("timber"),
        Text("檩条下有木垫板。", "The purlins rest on timber pads."),
        Text("在檩条下加木垫板。", "Put timber pads under the purlins."),
        Size("length_mm", Text("长，至少", "Length, at least"), mm("400")),  # 9.3.7
        Size("width_mm", Text("宽，至少", "Width, at least"), mm("200")),
        Size("thickness_mm", Text("厚，至少", "Thickness, at least"), mm("60")),
        when=given(EARTH_HOUSE, roof.ON_GABLES),
    )
    _roof_ties(ch, "9.5.7", EARTH_HOUSE)

    ch.measure(
        "pilasters",
        "10.5.4",
        at_worst(damage.span) > m("4.8"),  # 10.2.9
        Text("大跨度的屋架、梁下有壁柱。", "Long trusses and beams rest on pilasters."),
        Text("在支承处加砌料石壁柱。", "Build pilasters of dressed stone under them."),
        Size("width_mm", Text("宽，至少", "Width, at least"), mm("400")),
        Size("depth_mm", Text("厚，至少", "Depth, at least"), mm("200")),
        when=STONE_HOUSE,
        verb="should",
    )
    ch.measure("steel_ring_beam", "10.5.6", damage.falls_apart, TIED, STEEL_RING, when=STONE_HOUSE)
    _roof_ties(ch, "10.5.7", STONE_HOUSE)
