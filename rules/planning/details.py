"""Work that supplies a missing detail or mends the timbers. Each answers the facts that an open check tests.

A detail that cannot be seen is presumed absent. Damage that cannot be seen is left for a survey.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from rules.engine import NONE, Check, Fact, Finding, Member, Outcome, Text, Unknown, Value
from rules.engine.fact import Json
from rules.engine.values import Either, Span
from rules.facts import laying, openings, roof, strengthening, wall
from rules.liaoning_2021 import STANDARD
from rules.liaoning_2021.details import NOT_ON_GABLES
from rules.liaoning_2021.like_clauses import DAMAGE
from rules.liaoning_2021.strengthened import HAS_PIER
from rules.planning.house import House
from rules.planning.measures import MEASURES
from rules.planning.work import Draft

_BEARINGS = (60, 120, 180, 240, 300, 370, 490, 600)  # mm
_JOINED = ("lapped_dogged", "spliced")


@dataclass(frozen=True)
class Detail:
    """`mends` gives each fact's value afterwards; of a tuple, the first that satisfies the checks on it.

    A fact in `mends` is changed only where it is wanting. One in `serves_for` stays as it is, and is made good by what
    is `new`. Work that goes `throughout` also answers the rest of a missed check, which the survey stopped asking.
    """

    measure: str
    mends: Mapping[str, Json]
    sources: Mapping[str, str] = field(default_factory=dict)  # by kind of house; "" for any other
    new: Mapping[str, Json] = field(default_factory=dict)
    serves_for: tuple[str, ...] = ()
    records: Mapping[str, str] = field(default_factory=dict)  # the fact that records each size
    throughout: bool = False


_PAD: dict[str, Json] = {
    "roof.pad": "timber",
    "roof.pad_length_mm": 400,
    "roof.pad_width_mm": 200,
    "roof.pad_thickness_mm": 60,
}
_ANCHORS = dict.fromkeys(
    ("gable.anchored", "gable.anchors_placed", "gable.anchors_upright", "gable.anchors_firm"), True
)
_CORNER_POSTS: dict[str, Json] = {"earth.corner_post_mm": 120, "earth.corner_posts_founded": True}
_BEARING_FACTS = ("roof.beam_bearing_mm", "roof.purlin_bearing_mm", "floor.beam_bearing_mm", "floor.joist_bearing_mm")

# fmt: off
DETAILS = {each.measure: each for each in (
    Detail(
        "tie_junctions", {"walls.junction_split": False}, {"masonry": "7.5.3", "stone": "10.5.3"}, {"added.junction_ties": True},
        ("walls.toothing", "walls.junction_ties", "walls.materials_tied", "stair.walls_untied"),
    ),
    Detail("tie_column", {}, {}, {"added.tie_columns": True}, ("block.cores_filled",)),
    Detail("rebond", {}, {}, {"walls.toothing": "good"}),
    Detail("mesh_band", {}, {}, {"added.pier_bands": True}, tuple(each.id for each in HAS_PIER)),
    Detail("flue", {"walls.flue_in_junction": False, "walls.flue_not_in_pier": False}, throughout=True),
    Detail("close_wall", {"walls.closed": True, "house.open_front": False}),
    Detail("through_ties", {"rubble.through_stones": True}),
    Detail(
        "gable_anchors", {"gable.anchors_both_faces": True}, {"masonry": "7.5.6-1", "earth": "9.5.7-1", "timber": "8.5.7-3"},
        _ANCHORS | {"gable.anchor_kind": "iron"}, (*_ANCHORS, "gable.anchors", "gable.anchor_length_mm"),
        {"count": "gable.anchors", "length": "gable.anchor_length_mm"},
    ),
    Detail(
        "eaves_tie", {"roof.eaves_ties": 3, "roof.ties_anchored_both_sides": True}, {},
        {"roof.eaves_tie": True, "roof.eaves_tie_fixed": True}, ("roof.eaves_tie", "roof.eaves_tie_fixed"), throughout=True,
    ),
    Detail("cross_bracing", {"roof.cross_braced": True}, {"timber": "8.5.6"}),
    Detail("knee_braces", {"frame.knee_braces": True, "frame.row_braces": True}, {"": "8.5.5"}),
    Detail(
        "fix_joints",
        {"timber.members_joined": True, "frame.joints_secured": True, "timber.joints_failed": False, "post.splice": "strengthened"},
        {"": "8.5.4"}, throughout=True,
    ),
    Detail("splice", {"roof.purlin_joint": _JOINED, "floor.joist_joint": _JOINED}, {"": "5.2.1"}),
    Detail(
        "lengthen_bearing", {**dict.fromkeys(_BEARING_FACTS, _BEARINGS), "roof.joints_on_supports": True, "slab.well_seated": True},
        {"earth": "9.5.6", "": "5.2.1"},
    ),
    Detail("pads", {"roof.purlins_padded": True, "floor.joists_bedded": True} | _PAD, {"earth": "9.5.5"}, throughout=True),
    Detail("extend_eaves", {"roof.purlins_project": True, "roof.eaves_doubled": True}),
    Detail("tie_purlins", {"roof.purlins_tied_down": True}),
    Detail("post_feet", {"post.ironed_to_stones": True, "post.buried_untreated": False}),
    Detail("add_posts", {"post.tip_mm": 180, "post.notch_percent": NONE, "column.damaged": False}),
    Detail("tie_to_posts", {"frame.walls_tied_to_posts": True, "ring.tied_to_posts": True}, {"": "8.5.7-4"}),
    Detail("wall_guard", {}, {}, {"added.wall_guards": True}, ("frame.walls_outside_posts",)),
    Detail(
        "tie_partitions", {"partition.sides_untied": False, "partition.top_untied": False},
        {"masonry": "7.5.6-2", "earth": "9.5.7-2"}, throughout=True,
    ),
    Detail("secure_chimney", {"parts.unanchored_over_exit": False, "parts.masonry_on_cantilever": False}, {"": "5.2.2"}),
    Detail("support", {"stair.cantilevered": False}),
    Detail("corner_posts", _CORNER_POSTS, {}, _CORNER_POSTS),
    Detail("lintels", {"lintel.bearing_mm": 240}, {"": "5.2.4"}),
    Detail("replace_stone", {"stone.bearing_members": False}),
    Detail("padstone", {"walls.crack_under_beam": False}),
    Detail("repair_concrete", {"slab.damaged": False}),
    Detail("apron", {"plinth.apron": True}),
    Detail("plinth", {"plinth.above_ground_mm": 500, "plinth.above_floor_mm": 200}),
    Detail("damp_course", {"plinth.straw_rotten": False}),
    Detail("bottom_chord", {"roof.frame": "truss"}, {"": "8.5.1"}),
    Detail("repitch", {"roof.form": "double"}),
    Detail(
        "replace_timber",
        {"timber.rot": NONE, "timber.deformed": False, "timber.splits": NONE, "timber.load_crack_mm": NONE}
        | dict.fromkeys(("truss.distorted", "truss.joint_damaged", "roof.bracing_unsound"), False),
        {"": "8.5.3"}, throughout=True,
    ),
)}
# fmt: on
_BY_FACT = {id: each for each in DETAILS.values() for id in (*each.mends, *each.serves_for)}
_ONLY_ALONE = (roof.frame, roof.form)  # many checks read these without asking for a change
_LEVELS = {
    "plinth": Text("基础顶部", "on top of the foundations"),
    "middle": Text("墙高中部", "halfway up"),
    "floor": Text("楼盖处", "at the upper floor"),
    "roof": Text("墙顶", "at the wall tops"),
}
_RING_FACTS = {f"ring.{level}": level for level in _LEVELS}


def tested(check: Check) -> list[Fact]:
    """The facts of a check for which there is a detail."""
    listed = [fact for fact in check.about if fact.id in _BY_FACT or fact.id in _RING_FACTS]
    return [fact for fact in listed if not any(fact is each for each in _ONLY_ALONE) or len(check.about) == 1]


def detail_work(
    house: House, open_: Sequence[Finding], asked: Collection[str]
) -> Iterator[tuple[Draft, list[Finding]]]:
    """Each draft with the findings that call for it. A blank that the survey never `asked` comes from other work."""
    wanted: dict[tuple[Member | None, str], dict[str, list[Finding]]] = {}
    for finding in open_:
        block = house.block_of(finding.member)
        if finding.check.requirement.require is NOT_ON_GABLES.require and finding.outcome is Outcome.NOT_MET:
            yield _trusses(house, block, finding.clause), [finding]
        for fact in tested(finding.check):
            if fact.id in _RING_FACTS:
                yield from ((each, [finding]) for each in ring(house, block, _RING_FACTS[fact.id], finding.clause))
            else:
                group = wanted.setdefault((block if fact.again else None, _BY_FACT[fact.id].measure), {})
                group.setdefault(fact.id, []).append(finding)
    for (block, measure), findings in wanted.items():
        detail = DETAILS[measure]
        mended, lacking = _mend(house, block, detail, findings, asked)
        if lacking:
            causes = [each for id in lacking for each in findings[id]]
            yield supply(house, block, measure, causes[0].clause, mended, frozenset(lacking)), causes


def supply(
    house: House,
    block: Member | None,
    measure: str,
    clause: str,
    mended: Mapping[str, Json] | None = None,
    piers: frozenset[str] = frozenset(),
) -> Draft:
    detail = DETAILS[measure]
    changes = {_key(id, block): value for id, value in {**(mended or {}), **detail.new}.items()}
    source = detail.sources.get(house.system(block), detail.sources.get(""))
    records = {size: (_key(id, block),) for size, id in detail.records.items()}
    return Draft(MEASURES[measure], clause, source, changes, blocks=(block,), records=records, piers=piers)


def _key(fact_id: str, block: Member | None) -> str:
    return STANDARD.facts[fact_id].key(block)


def _mend(
    house: House, block: Member | None, detail: Detail, findings: Mapping[str, list[Finding]], asked: Collection[str]
) -> tuple[dict[str, Json], list[str]]:
    """The new answers, and the facts that are wanting."""
    context, mended, lacking = house.context.of(block), {}, []
    for id, causes in findings.items():
        fact, now, after = STANDARD.facts[id], context.values.get(id), detail.mends.get(id)
        if after is _JOINED:  # butted ends cannot be made to lap
            after = _JOINED[now != "lapped"]
        elif isinstance(after, tuple):
            after = next((each for each in after if _satisfies(house, block, fact, each, causes)), after[-1])
        if any(fact is each for each in HAS_PIER):
            wanting = True
        elif now is None:
            doubts = {gap.key for each in causes for gap in each.gaps}
            wanting = _key(id, block) in doubts and _key(id, block) not in asked
        else:
            wanting = _wanting(fact, now, detail.new.get(id, fact.sound) if after is None else after)
        lacking += [id] * wanting
        unseen = now is None or type(now) is Unknown
        if after is not None and (wanting or (detail.throughout and unseen)):
            mended[id] = after
    return mended, lacking


def _wanting(fact: Fact, now: Value, after: Json) -> bool:
    """Damage must be there by every account. A detail is wanting if any account says so, or none can tell."""
    damage = any(fact is each for each in DAMAGE)
    if type(now) is Unknown:
        return not damage
    if isinstance(now, Either):
        return (all if damage else any)(_wanting(fact, each, after) for each in now.options)
    if after is None:
        return True
    enough = fact.read(after, fact.id)
    if isinstance(enough, Fraction) and now is not NONE:
        return bool((now.low if isinstance(now, Span) else now) < enough)
    return isinstance(now, Span) or now != enough


def _satisfies(house: House, block: Member | None, fact: Fact, value: Json, causes: Sequence[Finding]) -> bool:
    tried = house.changed({fact.key(block): value})
    return all(each.outcome is Outcome.MET for each in tried.findings((cause.check, block) for cause in causes))


def ring(house: House, block: Member | None, level: str, clause: str) -> Iterator[Draft]:
    """The outside ring beam at one level, and its rods."""
    facts, system = strengthening.RINGS[level], house.system(block)
    source = (
        {"masonry": "7.5.5", "stone": "10.5.6", "earth": "9.5.4"}.get(system) if level in ("roof", "floor") else None
    )
    kind = "timber" if system in ("earth", "timber") else "concrete"
    records = {"height": (facts.height.key(block),), "width": (facts.width.key(block),)}
    for measure, changes, sizes in (
        ("ring_beam", {facts.kind.key(block): kind}, records),
        ("tie_rods", {facts.rods.key(block): True}, {}),
    ):
        if measure == "ring_beam" or house.walls_of(block, "inner"):
            yield Draft(
                MEASURES[measure], clause, source, changes, None, (block,), level, _LEVELS[level], records=sizes
            )


def _trusses(house: House, block: Member | None, clause: str) -> Draft:
    """The roof's load moves from the cross walls to the long walls, and with it the limits on their piers."""
    system, top = house.system(block), house.levels(block)
    facts: dict[Fact, Json] = {roof.purlins_on_cross_walls: False}
    if house(roof.frame, block) == "purlins_on_walls":
        facts[roof.frame] = "beams" if system == "mixed" else "truss"
    if system != "timber" and house(roof.beam_bearing.exists, block) is not True:
        facts[roof.beam_bearing] = 240
    changes = {fact.key(block): value for fact, value in facts.items()}
    if system != "mixed":
        cross = house.walls_of(block, "cross", level=top)
        changes |= {wall.bearing.key(each): False for each in cross}
    if system not in ("mixed", "timber"):
        changes |= {wall.bearing.key(each): True for each in house.walls_of(block, "long", "outer")}
        after = house.changed(changes)
        for pair in ((openings.bearing_pier, openings.other_pier), (openings.bearing_end, openings.other_end)):
            given = [house.context.of(block).values.get(each.id) for each in pair]
            if widths := [each for each in given if isinstance(each, Fraction)]:
                for pier in pair:
                    has = any(after(HAS_PIER[pier], each) is not False for each in after.walls_of(block))
                    changes[pier.key(block)] = pier.write(min(widths)) if has else NONE
    return Draft(MEASURES["purlin_truss"], clause, None, changes, blocks=(block,))


def extras(house: House) -> Iterator[Draft]:
    """What an engineer may add, though no check calls for it."""
    for block in house.blocks:
        for level in ("plinth", *["floor"] * (house.levels(block) > 1), "roof"):
            yield from ring(house, block, level, "2.0.5-2")
        yield supply(house, block, "tie_junctions", "2.0.5-2")
        if house.system(block) in ("masonry", "stone", "mixed"):
            yield from (supply(house, block, each, "2.0.5-2") for each in ("tie_column", "mesh_band"))
        if house(~laying.toothing.is_("good"), block) is True:
            yield supply(house, block, "rebond", "2.0.5-2")
