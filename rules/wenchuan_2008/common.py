"""Terms that the design chapters share."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from rules import engine
from rules.engine import (
    Calculation,
    Cases,
    Chapter,
    Const,
    Context,
    Expr,
    Line,
    Member,
    Missed,
    Text,
    Unknown,
    Value,
    any_of,
    given,
    labelled,
    once,
)
from rules.engine.risk import COMES_APART
from rules.engine.values import largest, off_table, smallest
from rules.facts import openings, plan, roof, site, wall
from rules.facts.design import walls
from rules.facts.places import level_of
from rules.facts.plan import WALLS
from rules.facts.purpose import purpose
from rules.wenchuan_2008.conclusions import REVISE

DESIGN = once(purpose.is_("design"))
AIM = "4.3"  # the clause that states what a complying house achieves
# On a drawing the remedy is usually the requirement itself, whose limits the working shows.
need = partial(engine.need, advice=Text("按本条要求修改设计。", "Change the design to meet this."))


def conclude(chapter: Chapter, zh: str, en: str) -> None:
    """Any binding miss sends a design back."""
    chapter.step(AIM, Missed(chapter.checks), REVISE, Text(zh, en))
    chapter.rank(COMES_APART, Missed(chapter.checks))


def beyond(zh: str, en: str) -> Unknown:
    return off_table(Text(zh, en))


# Construction clauses group 0.15g with 7 and 0.30g with 8.
AT_6 = once(site.intensity.is_("6"))
AT_7 = once(site.intensity.is_("7", "7(0.15g)"))
AT_8 = once(site.intensity.is_("8", "8(0.30g)"))
AT_9 = once(site.intensity.is_("9"))
FROM_8 = once(AT_8 | AT_9)
DEGREE = labelled(
    once(Cases((AT_6, "6"), (AT_7, "7"), (AT_8, "8"), (AT_9, "9"), otherwise="below")),
    below=("6 度以下", "below intensity 6"),
    **{each: (f"{each} 度", f"intensity {each}") for each in "6789"},
)

BRICK = ("fired_solid", *wall.AUTOCLAVED)
STONE = (*wall.DRESSED, "flat_rubble")
FRAMED = once(site.system.is_("timber"))
SOLID = once(~wall.material.is_("light"), per=WALLS)
TWO_STOREYS = once(plan.TWO_STOREYS)
TRUSSED = once(roof.TRUSSED)


def any_wall(*materials: str) -> Expr:
    return once(any_of(WALLS, wall.material.is_(*materials)))


def most(name: Text, value: Expr, where: Expr) -> Expr:
    """The greatest value among the walls for which `where` holds; zero if there is none."""
    each = Cases((where, value), otherwise=Const(0, value.unit))

    def greatest(context: Context, _: Member | None) -> Value:
        members, gaps = context.listing(WALLS)
        return largest([0, *(each.evaluate(context, member) for member in members), *([Unknown(gaps)] if gaps else [])])

    reads = Text("max[各墙] {0}", "max[each wall] {0}")
    return Calculation(name, greatest, [each], unit=value.unit, reads=reads)


class OnRecord(Expr):
    """True once the answers already given prove its part. It asks nothing, so no sign-off's seal covers it."""

    def __init__(self, part: Expr) -> None:
        self._part = part

    def evaluate(self, context: Context, member: Member | None) -> Value:
        aside = context.memo.get(OnRecord)
        if aside is None:
            aside = context.memo[OnRecord] = context.aside()
        return self._part.evaluate(aside, member) is True

    def spell(self, write: Callable[[Expr], str]) -> Text:
        return Text("已有记录表明：{what}", "the answers on record prove: {what}").format(what=write(self._part))


class Below(Expr):
    """The least value among the walls under this one. Where there are none it is the wall's own."""

    def __init__(self, value: Expr) -> None:
        self._value, self.parts, self.unit = value, (value,), value.unit
        self.name = Text("下层墙的{name}", "{name} of the wall below").format(name=value.name)

    def evaluate(self, context: Context, member: Member | None) -> Value:
        assert member is not None
        under = plan.below(context, member) if level_of(member) > 1 else ()
        if isinstance(under, Unknown):
            return Unknown(under.gaps)
        return smallest([self._value.evaluate(context.of(each), each) for each in under or (member,)])

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        yield Line(self.name, self.describe(self.evaluate(context, member)))

    def spell(self, write: Callable[[Expr], str]) -> Text:
        return self.name


def thickest(*materials: str) -> Expr:
    return most(Text("最大墙厚", "Thickest wall"), wall.thickness, wall.material.is_(*materials))


ANY_BRICK, ANY_EARTH, ANY_STONE = any_wall(*BRICK), any_wall(*wall.EARTH), any_wall(*STONE)
WIDEST_OPENING = most(openings.widest.name, openings.widest, SOLID)
GABLE_HEIGHT = plan.eaves_height + roof.RISE
ROOF_BEAMS = once(roof.beam_bearing.exists)
FLOOR_BEAMS = once(given(TWO_STOREYS, roof.floor_beam_bearing.exists))
BEAMS_ON_WALLS = once(ROOF_BEAMS | FLOOR_BEAMS)
HAS_PARTITION = once(any_of(WALLS, plan.INNER & ~wall.bearing) | walls.partition.exists)
