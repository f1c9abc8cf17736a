"""The checklist of each stage: what the text asks of the work, and the design's details, measured as built."""

from collections.abc import Iterable
from dataclasses import replace
from functools import reduce
from operator import or_

from rules.engine import Check, Checklist, Expr, Fact, Missed, Text, Topic, given, need, once, percent
from rules.facts import frame, laying, plan, site
from rules.facts import roof as roof_facts
from rules.facts import sitework as w
from rules.facts.design import walls as wall_facts
from rules.wenchuan_2008 import ch05_basics, ch06_foundations, ch07_brick, ch08_timber, ch09_earth, ch10_stone, design
from rules.wenchuan_2008.common import FRAMED, TWO_STOREYS
from rules.wenchuan_2008.wall_details import MIDDLE_RING
from rules.wenchuan_2008.works import as_designed, walling
from rules.wenchuan_2008.works.scene import Scene, conditions, facts_of, twin_of, twins

footing, walls, ring, timber, roof = (Checklist() for _ in range(5))
floor, top = Checklist(), Checklist()  # what only the lower, and only the topmost, ring beam's stage checks
_COVERED = ("钢筋须全部包在密实的砂浆里。", "Bury every bar in dense mortar.")
_RUSTPROOF = ("外露铁件须做防锈。", "Protect exposed iron from rust.")

_PUT_RIGHT = Text("按本条要求整改，再检查一次。", "Put the work right, and check it again.")

# The clauses whose details are built at each stage: walls; ring beams; frame; roof.
DETAILS = {
    "masonry": (ch07_brick.ch, "7.3.2 7.3.3 7.3.4; 7.2.5 7.3.1; 7.3.5 7.3.6; 7.2.6 7.3.7 7.3.8 7.3.9"),
    "timber": (
        ch08_timber.ch,
        """8.2.6 8.3.2 8.3.13; 8.2.7 8.3.3; 8.2.8-1 8.2.11 8.3.1 8.3.6 8.3.7 8.3.8 8.3.9 8.3.10;
        8.2.8-2 8.2.8-3 8.2.8-4 8.2.8-5 8.2.9 8.3.4 8.3.5 8.3.11 8.3.12""",
    ),
    "earth": (ch09_earth.ch, "9.3.1 9.3.3 9.3.4 9.3.5 9.3.8 9.3.9; 9.2.8 9.3.2; 9.3.6; 9.2.9 9.3.7 9.3.10 9.3.11"),
    "stone": (ch10_stone.ch, "10.2.7 10.3.2 10.3.3; 10.2.5 10.3.1; 10.3.4; 10.2.6 10.3.5 10.3.6 10.3.7 10.3.8"),
}
_KINDS = {system: once(site.system.is_(system)) for system in DETAILS}
_RING_DETAILS = ("7.3.1", "9.3.2", "10.3.1")  # 8.3.2 borrows these along with those of the walls
_BY_LEVEL: dict[Fact, Checklist] = {
    laying.ring_plinth: footing,
    laying.ring_middle: walls,
    laying.ring_floor: floor,
    laying.ring_roof: top,
}


def _as_built(stage: Checklist, checks: Iterable[Check], system: str | None = None) -> None:
    for check in checks:
        what = replace(check.requirement, advice=_PUT_RIGHT)
        due = ring if (check.via or "").split("-")[0] in _RING_DETAILS else stage
        tested = next(iter(check.about), None)
        if tested is not None:
            due = floor if tested.id.startswith("floor.") else _BY_LEVEL.get(tested, due)
        due.add(replace(check, requirement=what.only(_KINDS[system]) if system else what))


def missed_by_kind(checks: list[Check]) -> Expr:
    """Whether a check is missed. It passes over the details of the other kinds of house in one step."""
    kinds: dict[Expr | None, list[Check]] = {}
    for check in checks:
        gates = list(conditions(check.requirement.when))
        kind = next((each for each in _KINDS.values() if any(each is gate for gate in gates)), None)
        kinds.setdefault(kind, []).append(check)
    return reduce(or_, (Missed(own) if kind is None else given(kind, Missed(own)) for kind, own in kinds.items()))


def _against_design(check: Check) -> Check:
    """The walls are not built yet, so the footing's mortar is compared with theirs as designed."""
    if check is not ch06_foundations.AS_STRONG_AS_WALLS:
        return check
    holds = ch06_foundations.as_strong_as(as_designed.WALL_MORTAR)
    return replace(check, requirement=replace(check.requirement, require=holds))


_as_built(footing, map(_against_design, ch06_foundations.ch.checks))
_as_built(walls, ch05_basics.ch.under("5.1.3", "5.2.4", "5.2.5", "5.3.1-1", "5.3.1-2", "5.3.1-6", "5.3.1-7"))
_as_built(ring, ch05_basics.ch.under("5.3.1-3"))
_as_built(timber, ch05_basics.ch.under("5.1.2-5", "5.3.1-5"))
_as_built(roof, ch05_basics.ch.under("5.2.1", "5.2.2", "5.2.6", "5.2.7", "5.2.8"))
for system, (chapter, clauses) in DETAILS.items():
    for stage, due in zip((walls, ring, timber, roof), clauses.split(";"), strict=True):
        _as_built(stage, chapter.under(*due.split()), system)

for stage in (footing, walls, ring, floor, top, timber, roof):
    stage.checks += as_designed.details(stage.checks)
footing.checks += as_designed.LAYOUT
walls.checks += as_designed.WALLS
roof.checks += as_designed.ROOF
for check in as_designed.RINGS:
    _BY_LEVEL[check.about[0]].add(check)

footing.shall("6.2.2-3", need(~w.trench_wet, "基坑须排水。", "Drain the trench."))
footing.shall("5.3.4-4", need(~w.plinth_bars_bare, *_COVERED))

walls.shall(
    "5.3.2", need(~w.salvage_unfit, "旧料须基本完好、清理干净才可再用。", "Reuse only what is sound and cleaned.")
)
walls.checks += walling.ch.checks
walls.shall("5.3.4-4", need(~w.wall_bars_bare, *_COVERED))

ring.shall(
    "5.3.4-1", need(~w.hooks_missing, "光圆钢筋的端头须弯成半圆钩。", "End each plain bar in a half-circle hook.")
)

_MAKE_UP = (*wall_facts.RINGS.facts, wall_facts.steel, w.hooks_missing)
_ANY_RING = [check for check in ring.checks if check.about[0] in _MAKE_UP]


def _buried(level: Fact, prefix: str) -> tuple[Topic, list[Check]]:
    """A ring beam that the walls will cover has measurements of its own, taken while it can be seen."""
    own: dict[Fact, Fact] = {fact: twin_of(fact, f"{prefix}.") for fact in _MAKE_UP}
    scene = Scene(None, own | {other: level for other in _BY_LEVEL if other is not level}, level.name)
    return Topic(f"{prefix}_ring", level.name, facts=list(own.values())), [scene.holding(each) for each in _ANY_RING]


PLINTH_RING, _on_footing = _buried(laying.ring_plinth, "plinth")
HALFWAY_RING, _halfway = _buried(laying.ring_middle, "middle")
footing.checks += _on_footing
walls.checks += [replace(check, requirement=check.requirement.only(MIDDLE_RING)) for check in _halfway]
_TOPMOST = Scene(None, dict.fromkeys((laying.ring_plinth, laying.ring_middle), laying.ring_roof))
ring.checks = [_TOPMOST.holding(check) if check in _ANY_RING else check for check in ring.checks]
ring.shall("5.3.4-4", need(~w.ring_bars_bare, *_COVERED))

POSTS = FRAMED | walling.EARTH
timber.shall("5.3.4-2", need(~w.frame_iron_bare, *_RUSTPROOF))
timber.should(
    "5.3.4-3", need(~w.walled_untreated, "嵌在墙里的木柱宜做防腐。", "Protect posts within walls from rot.", when=POSTS)
)
timber.must(
    "5.3.4-3",
    need(
        ~w.footed_untreated,
        "伸入基础的木柱必须防腐、防潮。",
        "Protect posts that enter the footing from rot and damp.",
        when=POSTS,
    ),
)
timber.should("8.4.1-1", need(frame.splice.is_("none"), "木柱宜用整根。", "Use posts in one piece.", when=FRAMED))
timber.shall(
    "8.4.1-1",
    need(
        given(frame.splice.is_("strengthened"), w.splice_sound),
        "接头须用拍巴掌榫并加铁件箍牢。",
        "Make any splice a half-lap, bound in iron.",
        when=given(FRAMED, ~frame.splice.is_("none")),
    ),
)
NOTCHED = given(FRAMED, frame.notch.exists)
timber.shall(
    "8.4.1-2",
    need(~w.notched_both_ways, "同一高度只可一个方向开槽。", "Slot a post only one way at any level.", when=NOTCHED),
)
timber.shall(
    "8.4.1-3",
    need(frame.notch <= percent("50"), "开槽不得削去过多截面。", "Do not cut away too much of a post.", when=NOTCHED),
)

roof.shall("5.3.4-2", need(~w.roof_iron_bare, *_RUSTPROOF))
roof.shall("9.4.6", need(site.apron, "房屋四周须做散水。", "Lay an apron around the house.", when=walling.EARTH))

# The upper storey's walls and ring beam are measured afresh. What a house has only once is not asked again.
_AT_THE_GROUND = ("post.base", "post.buried_untreated", "earth.corner_posts_founded")
_WHOLE_HOUSE = {*site.HOUSE.facts, *plan.PLAN.facts, *roof_facts.BUILD.facts, *_BY_LEVEL} - {laying.ring_middle}
_upper_walls = [check for check in walls.checks if not (check.about and check.about[0].id in _AT_THE_GROUND)]
_measured = {fact for fact in facts_of([*_upper_walls, *ring.checks]) - _WHOLE_HOUSE if fact.owner is None}
_TWINS, UPPER_TOPICS = twins(_measured, [w.WALLS.topic, w.RING.topic, *design.TOPICS, HALFWAY_RING])
_UPSTAIRS = _TWINS | dict.fromkeys((laying.ring_plinth, laying.ring_floor), laying.ring_roof)
_ABOVE = Text("二层", "upstairs")
_top_of_one = [replace(check, requirement=check.requirement.only(~TWO_STOREYS)) for check in top.checks]

CHECKLISTS = [
    (w.FOOTING, Scene(), footing.checks),
    (w.WALLS, Scene(1), walls.checks),
    (w.RING, Scene(1, {laying.ring_roof: laying.ring_floor}), [*_top_of_one, *ring.checks, *floor.checks]),
    (w.UPPER_WALLS, Scene(2, _UPSTAIRS, _ABOVE), _upper_walls),
    (w.UPPER_RING, Scene(2, _UPSTAIRS, _ABOVE), [*top.checks, *ring.checks]),
    (w.FRAME, Scene(), timber.checks),
    (w.ROOF, Scene(), roof.checks),
]
