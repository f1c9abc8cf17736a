"""Strengthening that has been built: facings, outside ring beams, rods, tie columns and bands, with their weight.

Each is recorded where it is seen, not asked. Its sizes are asked once it is recorded.
"""

from __future__ import annotations

import re
from fractions import Fraction
from math import prod
from typing import NamedTuple

from rules.engine import (
    NONE,
    Answered,
    Calculation,
    Cases,
    Choice,
    Context,
    Expr,
    Fact,
    Gap,
    Member,
    Number,
    Reason,
    Span,
    Text,
    Topic,
    Unknown,
    Value,
    YesNo,
    given,
    number,
    once,
)
from rules.engine.units import KN, KN_M3, KPA, MM, ONE, M
from rules.engine.values import gaps_of
from rules.facts import openings, plan
from rules.facts.blocks import BLOCKS
from rules.facts.places import level_of
from rules.facts.plan import WALLS

ADDED = Topic("strengthening", Text("已做的加固", "Strengthening already built"))

MOST_GAIN = 5  # a larger figure is taken for a slip
facing = ADDED.choice(
    "wall.facing",
    "钢筋网砂浆面层",
    "Facing of mesh and mortar",
    none=("没有", "None"),
    one=("单面", "On one face"),
    both=("双面", "On both faces"),
    owner=WALLS,
    hint=Text(
        "整道墙做满，并用锚筋与墙拉牢的才算。", "It counts only if it covers the whole wall and is anchored to it."
    ),
)
facing_thickness = ADDED.number(
    "wall.facing_mm", "每一面的面层厚度", "Thickness of the facing on one face", MM, "15~120", "25~60", owner=WALLS
)
gain = ADDED.number(
    "wall.facing_gain",
    "面层的增强系数",
    "Gain from the facing",
    ONE,
    f"1~{MOST_GAIN}",
    "1~3",
    owner=WALLS,
    hint=Text(
        "加固后与加固前的受剪承载力之比，由工程师给出。",
        "The wall's shear capacity with the facing, over that without. An engineer gives it.",
    ),
)
gain_source = ADDED.words(
    "wall.facing_source",
    "增强系数的依据，及给出它的工程师",
    "Source of the gain, and the engineer who gave it",
    owner=WALLS,
)
relaid = ADDED.yes_no(
    "wall.relaid", "这道墙是否已拆除，并用水泥砂浆重砌？", "Has this wall been relaid in cement mortar?", owner=WALLS
)


class Ring(NamedTuple):
    """The questions on an outside ring beam at one level."""

    kind: Choice
    height: Number
    width: Number
    rods: YesNo


def _ring(place: str, zh: str, en: str) -> Ring:
    return Ring(
        ADDED.choice(
            f"added.ring_{place}",
            f"{zh}的外加圈梁",
            f"Outside ring beam {en}",
            none=("没有，或没有闭合", "None, or not closed all round"),
            concrete=("钢筋混凝土", "Reinforced concrete"),
            timber=("木圈梁", "Timber"),
        ),
        ADDED.number(f"added.ring_{place}_height_mm", f"{zh}外加圈梁的高度", f"Height of the beam {en}", MM, "30~800"),
        ADDED.number(f"added.ring_{place}_width_mm", f"{zh}外加圈梁的宽度", f"Width of the beam {en}", MM, "30~800"),
        ADDED.yes_no(
            f"added.rods_{place}",
            f"{zh}是否沿每道内墙设有钢拉杆，两端锚在外加圈梁上？",
            f"Do steel rods run along every inner wall {en}, anchored in the outside ring beam?",
        ),
    )


RINGS = {
    "plinth": _ring("plinth", "基础顶部", "on top of the foundations"),
    "middle": _ring("middle", "墙高中部", "halfway up"),
    "floor": _ring("floor", "楼盖处", "at the upper floor"),
    "roof": _ring("roof", "墙顶", "at the wall tops"),
}
junctions_tied = ADDED.yes_no(
    "added.junction_ties",
    "转角和纵横墙交接处是否都已外加角钢和穿墙螺栓，或钢筋网砂浆面层？",
    "Has every corner and junction been tied with angles and bolts, or with mesh and mortar?",
)
tie_columns = ADDED.yes_no(
    "added.tie_columns",
    "转角和内外墙交接处是否都有外加构造柱？",
    "Is there an outside tie column at every corner, and wherever an inner wall meets an outer?",
)
piers_banded = ADDED.yes_no(
    "added.pier_bands",
    "过窄墙段旁的洞口是否都已两面加钢筋网砂浆边框？",
    "Is every opening beside a narrow pier framed with bands of mesh and mortar, on both faces?",
)
wall_guards = ADDED.yes_no(
    "added.wall_guards",
    "柱间的墙内侧是否都已加挡板或钢丝网？",
    "Are the walls between the posts all boarded or netted on the inside?",
)
BLOCKS.own(ADDED.facts)
# Those from which the others follow.
LEADING = (
    facing,
    relaid,
    *(each.kind for each in RINGS.values()),
    junctions_tied,
    tie_columns,
    piers_banded,
    wall_guards,
)


def built(fact: Fact, holds: Expr | None = None) -> Expr:
    """False, and no question, where nothing is recorded."""
    return given(Answered(fact), fact if holds is None else holds)


FACED = once(built(facing, ~facing.is_(NONE)), per=WALLS)
_FACES = Cases((facing.is_("both"), 2), otherwise=1)
FACING_MM = once(Cases((FACED, facing_thickness * _FACES), otherwise=number("0", MM)), per=WALLS)

_NO_SOURCE = re.compile(
    r"(none|no|nil|na|unknown|notknown|cannottell|tbd|tbc)(source)?|.?|\d+"
    r"|(依据|来源)?([暂尚]?(无|没有?|缺)|不(详|明|清楚|知道)|未(知|定|提供)|待(定|查|补充?|确认))(依据|来源|资料)?"
)
NEEDS_SOURCE = Text("增强系数须注明依据。", "A gain needs its source.")


def is_source(words: str) -> bool:
    return not _NO_SOURCE.fullmatch("".join(filter(str.isalnum, words)).lower())


def _sourced(context: Context, member: Member | None) -> Value:
    figure, source = gain.evaluate(context, member), gain_source.evaluate(context, member)
    if type(figure) is Unknown or isinstance(source, Unknown):
        return Unknown(gaps_of(figure, source))
    if not is_source(source):
        return Unknown(frozenset({Gap(Reason.CONFLICT, gain_source.key(member), NEEDS_SOURCE)}))
    says = Text(
        "面层的增强系数不是本软件给出的，其依据：{source}。", "The facing's gain is not Anju's. Its source: {source}."
    )
    context.assume(says.format(source=source))
    return True


SOURCED = Calculation(
    Text("增强系数有依据", "The gain has a source"),
    _sourced,
    [gain, gain_source],
    per=WALLS,
    reads=Text("已填 {0} 和 {1}", "{0} and {1} are recorded"),
)


def _gain(context: Context, member: Member | None) -> Value:
    faced = FACED.evaluate(context, member)
    if faced is False:
        return 1
    doubts = gaps_of(faced, SOURCED.evaluate(context, member))
    return Span(1, MOST_GAIN, doubts) if doubts else gain.evaluate(context, member)


FACING_GAIN = Calculation(
    gain.name,
    _gain,
    [FACED, gain, SOURCED],
    per=WALLS,
    reads=Text("{0} 且 {2} 时取 {1}；没有面层时取 1。", "{1} where {0} and {2}; 1 with no facing."),
)

# Unit weights in kN/m³ are GB 50009's; the sizes of a tie column and a band are those that the planner draws.
MORTAR_WEIGHT, _RING_WEIGHTS = 20, {"concrete": 25, "timber": 6}
COLUMN_MM, BAND_MM, BAND_THICKNESS_MM = (240, 180), 400, 35
FACING_WEIGHT = once((FACING_MM.to(M) * number(str(MORTAR_WEIGHT), KN_M3)).to(KPA), per=WALLS)


_LEADING_IDS = [fact.id for fact in LEADING]


def _added_weight(context: Context, member: Member | None) -> Value:
    assert member is not None
    if context.values.keys().isdisjoint(_LEADING_IDS):
        return 0

    def read(value: Expr) -> Value:
        return value.evaluate(context, member)

    def most(truth: Value) -> bool:
        return truth is not False

    parts: list[tuple[Fraction, list[Value]]] = []
    if "outer" in member.tags:
        top, ground = read(plan.TOP_STOREY), level_of(member) == 1
        for place, here in (("middle", True), ("floor", ground and top is not True), ("roof", most(top))):
            ring = RINGS[place]
            if here and ring.kind.id in context.values and (kind := ring.kind.evaluate(context, None)) != NONE:
                sizes = [each.evaluate(context, None) for each in (ring.height, ring.width)]
                parts.append((Fraction(_RING_WEIGHTS.get(kind, 25), 10**6), sizes))
    per_wall: list[tuple[Fraction, list[Value]]] = []
    if {"outer", "long"} <= member.tags and most(built(tie_columns).evaluate(context, None)):
        columns = sum(
            "cross" in each.tags and level_of(each) == level_of(member) for each in context.listing(WALLS).members
        )
        per_wall.append((Fraction(25 * COLUMN_MM[0] * COLUMN_MM[1] * columns, 10**6), [read(plan.storey_height)]))
    if most(built(piers_banded).evaluate(context, None)) and read(built(facing, facing.is_("both"))) is not True:
        band = Fraction(4 * BAND_MM * BAND_THICKNESS_MM * MORTAR_WEIGHT, 10**6)  # two jambs, two faces
        per_wall.append((band, [read(openings.count), read(plan.storey_height)]))
    length = read(plan.wall_length) if per_wall else 1
    factors = [length, *(each for _, sizes in (*parts, *per_wall) for each in sizes)]
    if any(isinstance(each, Unknown) and not isinstance(each, Span) for each in factors):
        return Unknown(gaps_of(*factors))
    return _total(parts) + _total(per_wall) / length


def _total(parts: list[tuple[Fraction, list[Value]]]) -> Value:
    return sum((prod(sizes, start=weight) for weight, sizes in parts), Fraction(0))


ADDED_WEIGHT = Calculation(
    Text("外加圈梁、构造柱和边框的重量", "Weight of outside ring beams, tie columns and bands"),
    _added_weight,
    [*(fact for ring in RINGS.values() for fact in ring[:3]), tie_columns, piers_banded],
    unit=KN / M,
    per=WALLS,
    reads=Text(
        "按所记录的外加圈梁、构造柱和洞口边框的体积计，折算到每米墙长。",
        "From the volume of the outside ring beams, tie columns and bands that are recorded, per metre of wall.",
    ),
)
