"""What to buy for a volume of mortar, or for a house's walls. Only the mixes come from the guideline."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil

from rules.engine import (
    Answers,
    Assessment,
    Calculation,
    Cases,
    Chapter,
    Context,
    Expr,
    Member,
    Note,
    Reason,
    Text,
    Value,
    given,
    number,
)
from rules.engine.numbers import show
from rules.engine.units import M2, M
from rules.engine.values import bounds, gaps_of, is_bounded, options
from rules.facts import openings, plan, roof, wall
from rules.facts.blocks import BLOCKS
from rules.tables import OffTable
from rules.tables.mortar import Mix, mix_for
from rules.wenchuan_2008.ch01_scope import IN_SCOPE
from rules.wenchuan_2008.conclusions import MEETS

BAG_KG = Fraction(50)
# Mortar in a cubic metre of wall. Bricks of 240 × 115 × 53 mm in 10 mm joints leave 0.23 to 0.24; stone is a rough figure.
SHARES = {
    **dict.fromkeys(("fired_solid", *wall.AUTOCLAVED), Fraction("0.25")),
    "fine_stone": Fraction("0.1"),
    "coarse_stone": Fraction("0.2"),
    "flat_rubble": Fraction("0.4"),
}

_BAG = Text("假定每袋水泥 {kg} kg，袋数向上取整。", "A bag of cement is taken as {kg} kg, and bags are rounded up.")
_WASTE = Text("假定损耗为 {percent}%。", "Waste is taken as {percent}%.")
_SHARE = Text(
    "假定{material}墙体积的 {percent}% 是砂浆；这是估算值，导则没有给出。",
    "{material}: {percent}% of the wall is taken to be mortar. This is an estimate; the guideline gives no figure.",
)
_MEASURED = Text(
    "墙体按中线长度乘层高计，加山尖，扣洞口；范围取大值。不含基础、圈梁、隔墙和抹灰。",
    "Walls are measured as centre line by storey height, plus gables, less openings, at the top of any range. Footings, ring beams, partitions and render are left out.",
)
_LEFT_OUT = Text("{wall}不用水泥砂浆砌筑，未计入。", "{wall} is not laid in cement mortar, and is left out.")
_REFERENCE = Text(
    "附录 F 是参考配合比，按重量计；实际强度还取决于材料和养护。",
    "Appendix F gives reference mixes, by weight. The strength reached also depends on materials and curing.",
)
_NO_WATER = Text(
    "表中没有给出用水量，加水至便于砌筑即可。", "The table gives no water: add enough to make it workable."
)
_TOO_WEAK = Text(
    "M1 低于砖、石墙的最低要求 M2.5（5.3.1）。", "M1 is below M2.5, the least for brick or stone walls (5.3.1)."
)
_AUTOCLAVED = Text("蒸压砖墙的砂浆不得低于 M5（5.3.1）。", "Autoclaved brick needs M5 or stronger (5.3.1).")
_WEAKER = Text(
    "{wall}：设计要求 M{drawn} 砂浆，不能用 M{grade}。",
    "{wall}: the design needs M{drawn} mortar, so M{grade} will not do.",
)
_NOT_PASSED = Text(
    "注意：这不是通过核对的设计，可能要用更高等级的砂浆，不要照此备料。修复用的砂浆以修复清单为准。",
    "Warning: this is not a design that has passed its check, and may need a stronger mortar. Buy nothing by it. For a repair, use the work list's grade.",
)
_UNSETTLED = Text("计算墙体用量还需要确定：{keys}。", "To measure the walls, these answers must be settled: {keys}.")
_NO_SHARE = Text("{wall}：导则不包括这种墙体。", "{wall}: the guideline does not cover this material.")
_OVERLAP = Text("{wall}：洞口面积大于墙面面积。", "{wall}: the openings are larger than the wall.")
_NO_WALLS = Text("这栋房屋没有砖墙或石墙。", "This house has no brick or stone walls.")
_IRREGULAR = Text(
    "平面不是矩形，不能算出墙体用量；请直接给出砂浆体积。",
    "The plan is not a rectangle, so its walls cannot be measured. Give the volume of mortar instead.",
)

_UNDER_THE_SLOPE = given(
    plan.CROSS & plan.TOP_STOREY,
    given(~roof.form.is_("flat", "hipped"), plan.OUTER | roof.frame.is_("purlins_on_walls")),
)
_GABLE = Cases((_UNDER_THE_SLOPE, plan.depth * roof.rise / 2), otherwise=number("0", M2))
_VOLUME = (plan.wall_length * plan.storey_height + _GABLE - openings.total_area) * wall.thickness.to(M)

# The width tables need no gable, so without this a design would never be asked for all that measures its walls.
_MEASURES = (_VOLUME, wall.mortar_given)
_UNMEASURED = Text(
    "要算砌墙的砂浆用量，还须填全墙体、山尖和洞口的尺寸。",
    "To work out the mortar, the walls, gables and openings need all their sizes.",
)


def _is_unmeasured(context: Context, _: Member | None) -> Value:
    laid = (each for each in context.listing(plan.WALLS).members if _MORTARED.evaluate(context, each) is True)
    gaps = gaps_of(*(measure.evaluate(context, each) for each in laid for measure in _MEASURES))
    return any(gap.reason is Reason.UNANSWERED for gap in gaps)


_MORTARED = wall.material.is_(*SHARES)
ch = Chapter(
    applies=IN_SCOPE, notes=[Note("F", Calculation(_UNMEASURED, _is_unmeasured, [_MORTARED, *_MEASURES]), _UNMEASURED)]
)


class TooWeak(OffTable):
    """The grade asked for is below the one that a wall is drawn with."""


class Unsettled(OffTable):
    """The walls cannot be measured until these keys have one answer each."""

    def __init__(self, keys: list[str]) -> None:
        super().__init__(_UNSETTLED.format(keys=", ".join(keys)))
        self.keys = keys


@dataclass(frozen=True)
class Batch:
    """One mix, with the waste already in `kg` and `bags` (of cement)."""

    mix: Mix
    volume_m3: Fraction
    kg: dict[str, Fraction]
    bags: int


@dataclass(frozen=True)
class Quantities:
    batches: tuple[Batch, ...]
    assumptions: tuple[Text, ...]
    notes: tuple[Text, ...]


@dataclass(frozen=True)
class Supplies:
    """What is to hand. `kind` and `sand` are codes of rules.tables.mortar."""

    kind: str
    cement: Fraction
    sand: str
    bag_kg: Fraction = BAG_KG
    waste_percent: Fraction = Fraction(0)

    def mix(self, mortar_mpa: Fraction) -> Mix:
        return mix_for(mortar_mpa, self.kind, self.cement, self.sand)


def for_volume(supplies: Supplies, mortar_mpa: Fraction, volume_m3: Fraction) -> Quantities:
    return _quantities(supplies, {mortar_mpa: volume_m3}, [], [])


def for_survey(supplies: Supplies, survey: Assessment, mortar_mpa: Fraction | None = None) -> Quantities:
    """As `for_walls`, with a warning first unless the survey is a design that passes."""
    found = for_walls(supplies, survey.answers, mortar_mpa)
    return found if survey.conclusion is MEETS else replace(found, notes=(_NOT_PASSED, *found.notes))


def for_walls(supplies: Supplies, answers: Answers, mortar_mpa: Fraction | None = None) -> Quantities:
    """A batch for each grade: the walls' own, unless one is given. Raises `OffTable`, naming what is missing."""
    context = Context(answers)
    if any({"stepped", "irregular"} & set(options(plan.shape.evaluate(each, None))) for each in BLOCKS.views(context)):
        raise OffTable(_IRREGULAR)
    volumes: dict[Fraction, Fraction] = {}
    assumptions, notes = [_MEASURED], []
    for member, material, grade, volume in _walls(context, mortar_mpa):
        if material not in SHARES:
            notes.append(_LEFT_OUT.format(wall=member.name))
            continue
        grade = supplies.mix(grade).mortar_mpa
        volumes[grade] = volumes.get(grade, 0) + volume * SHARES[material]
        assumptions.append(
            _SHARE.format(material=wall.material.options[material], percent=show(SHARES[material] * 100))
        )
        drawn = wall.mortar_given.evaluate(context.of(member), member)
        if is_bounded(drawn) and grade < bounds(drawn)[1]:
            raise TooWeak(_WEAKER.format(wall=member.name, grade=show(grade), drawn=show(bounds(drawn)[1])))
        if material in wall.AUTOCLAVED and grade < 5:
            notes.append(_AUTOCLAVED)
    if not volumes:
        raise OffTable(_NO_WALLS)
    return _quantities(supplies, volumes, assumptions, notes)


def _walls(context: Context, mortar_mpa: Fraction | None) -> Iterator[tuple[Member, str, Fraction, Fraction]]:
    """Each wall's material, grade and volume. A total with a wall missing would mislead, so any gap raises."""
    gaps = context.listing(BLOCKS).gaps.union(*(each.listing(plan.WALLS).gaps for each in BLOCKS.views(context)))

    def most(measure: Expr, member: Member) -> Fraction:
        nonlocal gaps
        value: Value = measure.evaluate(context.of(member), member)
        if is_bounded(value):
            return Fraction(bounds(value)[1])
        gaps |= value.gaps
        return Fraction(0)

    found = []
    for member in plan.every_wall(context).values():
        material = wall.material.evaluate(context.of(member), member)
        if not isinstance(material, str):
            gaps |= gaps_of(material)
        elif material in SHARES:
            grade = most(wall.mortar_given, member) if mortar_mpa is None else mortar_mpa
            if (volume := most(_VOLUME, member)) < 0:
                raise OffTable(_OVERLAP.format(wall=member.name))
            found.append((member, material, grade, volume))
        elif material in (*wall.EARTH, "light"):
            found.append((member, material, Fraction(0), Fraction(0)))
        else:
            raise OffTable(_NO_SHARE.format(wall=member.name))
    if gaps:
        raise Unsettled(sorted({gap.key for gap in gaps if gap.key}))
    return iter(found)


def _quantities(
    supplies: Supplies, volumes: dict[Fraction, Fraction], assumptions: list[Text], notes: list[Text]
) -> Quantities:
    batches = []
    for grade, volume in sorted(volumes.items()):
        mix = supplies.mix(grade)
        kg = {material: each * volume * (1 + supplies.waste_percent / 100) for material, each in mix.kg.items()}
        batches.append(Batch(mix, volume, kg, ceil(kg["cement"] / supplies.bag_kg)))
        if mix.mortar_mpa < Fraction("2.5"):
            notes.append(_TOO_WEAK)
        if "water" not in mix.kg:
            notes.append(_NO_WATER)
    assumptions += [_BAG.format(kg=show(supplies.bag_kg)), _WASTE.format(percent=show(supplies.waste_percent))]
    return Quantities(tuple(batches), tuple(dict.fromkeys(assumptions)), tuple(dict.fromkeys([*notes, _REFERENCE])))
