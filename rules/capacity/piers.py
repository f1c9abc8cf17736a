"""What the openings leave of a wall: whether it still counts, and how much of its length resists."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from rules.engine import (
    NONE,
    Calculation,
    Context,
    Gap,
    Member,
    Number,
    Reason,
    Requirement,
    Text,
    Unknown,
    Value,
    given,
    named,
    number,
    once,
)
from rules.engine.derived import Several
from rules.engine.exact import Exact, exact, ratio
from rules.engine.units import PERCENT, M
from rules.engine.values import bounds, gaps_of, is_bounded, largest, one_of, options, settle, smallest
from rules.facts import openings, places, plan, wall
from rules.facts.plan import WALLS
from rules.geometry import Rows
from rules.geometry.piers import piers

MOST_SLENDER = 4  # a pier's height over its width
DOES_NOT_FIT = Text("洞口或内纵墙的尺寸与平面对不上。", "The openings or the inner long wall do not fit the plan.")

SOLID = once(~wall.material.is_("light"), per=WALLS)
OPEN_SHARE = named(
    Text("洞口占墙长的比例", "Share of the wall that is open"),
    (openings.total_width / plan.wall_length).to(PERCENT),
    per=WALLS,
)


def _stout_length(length: Fraction, rows: Rows) -> Fraction | None:
    """None if the openings do not fit. Where they are not placed, each pier has an equal share of the solid length,
    and the tallest openings each stand between two of their own."""
    if not rows:
        return length
    solid: Fraction = length - rows.total_width
    if rows.placed:
        found = piers(length, rows)
        if solid <= 0 or any(each.width.numerator < 0 for each in found):
            return None
        for each in found:
            if each.height > MOST_SLENDER * each.width:
                solid -= each.width
        return solid
    tallest = solid * ratio(MOST_SLENDER, rows.number.numerator + 1)
    if rows.tallest <= tallest:
        return solid
    heights = sorted((row.height for row in rows for _ in range(row.times)), reverse=True)
    count = sum(heights[n // 2] <= tallest for n in range(len(heights) + 1))
    return solid * count / (len(heights) + 1) if solid > 0 else None


def _stout(context: Context, member: Member | None) -> Value:
    length, listed = plan.wall_length.evaluate(context, member), openings.openings.evaluate(context, member)
    if type(listed) is Rows and type(length) is Exact and (stout := _stout_length(length, listed)) is not None:
        return stout
    if type(listed) is Unknown or not is_bounded(length):
        return Unknown(gaps_of(length, listed))
    ends: Sequence[Value] = bounds(length) if isinstance(length, Unknown) else (length,)
    found = [_stout_length(end, rows) for end in ends for rows in options(listed)]
    if any(each is None for each in found):
        return Unknown(gaps_of(length, listed) | {Gap(Reason.CONFLICT, openings.openings.key(member), DOES_NOT_FIT)})
    return one_of(found, gaps_of(length, listed))


def _fits(context: Context, member: Member | None) -> Value:
    length = STOUT_LENGTH.evaluate(context, member)
    return is_bounded(length) or length


STOUT_LENGTH = Calculation(
    Text("高宽比不大于 4 的墙段总长", "Length of the piers that are at most 4 times as high as wide"),
    _stout,
    [openings.openings, plan.wall_length],
    unit=M,
    per=WALLS,
    reads=Text(
        "{1} 减去 {0}，再减去旁边洞口的高度超过其宽度 4 倍的墙段；洞口没有位置的，各墙段按等宽计。",
        "{1} less {0}, and less each pier beside an opening more than 4 times as high as the pier is wide. "
        "Where openings have no positions, the piers are taken as equal.",
    ),
)
HAS_PIERS = once(STOUT_LENGTH > number("0", M), per=WALLS)
# Openings that do not fit the wall are a slip in the survey, and prove nothing.
_FITS = Calculation(
    openings.openings.name,
    _fits,
    [STOUT_LENGTH],
    per=WALLS,
    working=openings.openings.explain,
    reads=Text("洞口放得进这道墙", "the openings fit the wall"),
)
MOSTLY_WALL = once(given(_FITS, OPEN_SHARE <= number("50", PERCENT)), per=WALLS)
COUNTS_AS_CROSS_WALL = once(MOSTLY_WALL & HAS_PIERS, per=WALLS)
# An inner wall that the calculation leaves out.
OPENED_UP = once(given(plan.INNER & SOLID, ~HAS_PIERS | (plan.CROSS & ~MOSTLY_WALL)), per=WALLS)


def _carried(context: Context, member: Member | None) -> Value:
    assert member is not None
    if (stands := plan.wall_below.evaluate(context, member)) is not True or places.level_of(member) == 1:
        return stands
    below = plan.below(context, member)
    return settle((_REAL_WALL.evaluate(context.of(each), each) for each in below), False)


# Boards, or a wall that is knocked through, carry no wall.
_REAL_WALL = SOLID & ~OPENED_UP
ON_A_WALL = Calculation(
    plan.wall_below.name,
    _carried,
    [plan.wall_present, _REAL_WALL],
    per=WALLS,
    reads=Text(
        "墙在一层，或其全长的正下方都有墙，且下面的墙 {1}",
        "The wall is on the ground, or has wall under all its length for which {1}",
    ),
)

_BRICK_UP = Text(
    "减少洞口，留出足够宽的墙段，或由工程师设计框架。",
    "Reduce the openings to leave wide piers, or have an engineer design a frame.",
)
PIERS_LEFT = Requirement(
    HAS_PIERS,
    Text(
        "外墙和承重墙的洞口旁须留有不过于细长的墙段。",
        "An outer or bearing wall must keep a pier that is not too slender.",
    ),
    _BRICK_UP,
    when=given(SOLID, plan.OUTER | wall.bearing),
    each=WALLS,
)
END_MOSTLY_WALL = Requirement(
    MOSTLY_WALL,
    Text("山墙的洞口不得超过墙长的一半。", "Openings must not take more than half of an end wall."),
    _BRICK_UP,
    when=plan.OUTER & plan.CROSS & SOLID,
    each=WALLS,
)


class Piers(NamedTuple):
    """`length` resists. `doubtful` of it may yet lie in slender piers, which the answer to `ask` would tell."""

    length: Value
    doubtful: Fraction = exact(0)
    ask: str = ""

    def question(self, context: Context) -> Unknown:
        """Put the question, where the doubt could decide."""
        return Unknown(gaps_of(context.answer(self.ask)) or frozenset({Gap(Reason.RANGE, self.ask)}))


_MEASURES = Several(STOUT_LENGTH, openings.count, openings.tallest, openings.PLACED)


def piers_of(context: Context, member: Member) -> Piers:
    """For a wall whose length and openings are known. It puts no question of its own."""
    length, count, tallest, placed = _MEASURES.evaluate(context, member)
    if placed is True or not is_bounded(length):
        return Piers(length)
    count, least_width = exact(bounds(count)[1]).numerator, exact(bounds(tallest)[1]) / MOST_SLENDER
    bears = wall.bearing.evaluate(context, member) is True
    between = openings.bearing_pier if bears else openings.other_pier
    end = openings.bearing_end if bears else openings.other_end
    places = ((between, count - 1), (end, 2 * ("outer" in member.tags)))
    narrow = {fact: n for fact, n in places if n and _least(context, fact) < least_width}
    if not narrow:
        return Piers(length)
    measured = openings.slender_piers.key(member)
    if measured in context.values and type(slender := context.answer(measured)) is not Unknown:
        solid = plan.wall_length.evaluate(context, member) - openings.total_width.evaluate(context, member)
        most = max(bounds(each)[1] if each is not NONE else 0 for each in options(slender))
        return Piers(largest([0, smallest([solid - most, length])]))
    ask = next((fact.id for fact in narrow if fact.id not in context.values), measured)
    return Piers(length, exact(sum(narrow.values())) * least_width, ask)


def _least(context: Context, narrowest: Number) -> Value:
    """The least width that this kind of pier may have."""
    if narrowest.id not in context.values:
        return 0
    if type(given := context.answer(narrowest.id)) is Exact:
        return given
    return min(0 if each is NONE else bounds(each)[0] for each in options(given))


PIER_FACTS = (
    openings.bearing_pier,
    openings.other_pier,
    openings.bearing_end,
    openings.other_end,
    openings.slender_piers,
)
