"""Unit weights and loads for appendix A, from the build-up that the surveyor picked. Each can be replaced."""

from __future__ import annotations

from fractions import Fraction
from math import isqrt
from typing import NamedTuple

from rules.engine import (
    NONE,
    Calculation,
    Cases,
    Context,
    Expr,
    Gap,
    Member,
    Number,
    Proven,
    Reason,
    Text,
    Unknown,
    Value,
    any_of,
    given,
    number,
    once,
)
from rules.engine.numbers import show, show_quantity
from rules.engine.values import Either, bounds, gaps_of, span
from rules.facts import basis, plan, roof, site, wall
from rules.facts.purpose import purpose

GB_50009 = Text("GB 50009-2012", "GB 50009-2012")
OWN = Text("本软件的估计值", "Anju's estimate")

# kN/m³. Where GB 50009 gives several for one material, the heaviest.
MASONRY = {
    "fired_solid": ("19", GB_50009),
    "fired_perforated": ("16", OWN),
    "cavity": ("17", GB_50009),
    "sand_lime": ("19", OWN),
    "fly_ash": ("17", OWN),
    "concrete_block": ("14", OWN),
    "fine_stone": ("26.4", GB_50009),
    "coarse_stone": ("26.4", GB_50009),
    "flat_rubble": ("24.8", GB_50009),
    "random_rubble": ("24.8", GB_50009),
    "adobe": ("16", GB_50009),
    "rammed_earth": ("20", OWN),
    "light": ("5", OWN),
}
# kN/m² of slope. A mud roof's weight is all in its layer.
COVERINGS = {
    "flat_tile": ("0.55", GB_50009),
    "small_tile": ("1.10", GB_50009),
    "steel_sheet": ("0.13", GB_50009),
    "fibre_sheet": ("0.20", GB_50009),
    "felt": ("0.40", GB_50009),
    "slate": ("0.96", GB_50009),
    "thatch": ("0.60", OWN),
    "mud": ("0", GB_50009),
}
CEILINGS = {"none": "0", "board": "0.25", "plaster": "0.55"}  # kN/m², GB 50009
RENDER, SCREED, SOFFIT = Fraction("0.36"), Fraction("0.36"), Fraction("0.34")  # kN/m² for 20 mm, GB 50009
MUD, CONCRETE = 16, 25  # kN/m³, GB 50009
SOLID_SHARE = {"cast": Fraction(1), "topped": Fraction("0.8"), "planks": Fraction("0.67")}  # of a slab's depth
RAFTERS, JOISTS = Fraction("0.2"), Fraction("0.8")  # kN/m², estimates
SNOW, LIVE = Fraction("0.6"), Fraction(2)  # kN/m², GB 50009
NO_MUD = Text(
    "草泥顶的重量全在泥层，须填泥层的厚度。", "A mud roof's weight is all in its layer, so give the layer's thickness."
)
NO_SNOW = Text(
    "自动取值是辽宁省的雪荷载；在其他省份，请填当地的数值。",
    "Anju's snow load is Liaoning's. Elsewhere, enter the local one.",
)


class Part(NamedTuple):
    name: Text
    amount: Value
    source: Text


class Load(NamedTuple):
    total: Value
    parts: tuple[Part, ...]  # empty for a load that was typed in


def _sum(*parts: Part) -> Load:
    return Load(sum(part.amount for part in parts), tuple(part for part in parts if part.amount != 0))


def _unsettled(*values: Value) -> Unknown | None:
    """A range can be carried through a sum; an open choice cannot."""
    open_ = [value for value in values if type(value) is Unknown or isinstance(value, Either)]
    return Unknown(gaps_of(*open_)) if open_ else None


def _wall(context: Context, member: Member | None) -> Value:
    material, thickness = wall.material.evaluate(context, member), wall.thickness.evaluate(context, member)
    if (unknown := _unsettled(material, thickness)) is not None:
        return unknown
    density, source = MASONRY[material]
    render = Part(
        Text("双面抹灰，折算到墙厚", "Render on both faces, spread over the thickness"),
        2000 * RENDER / thickness,
        GB_50009,
    )
    return _sum(Part(wall.material.options[material], Fraction(density), source), render)


def _slope_factor(rise: Value, run: Value) -> Value:
    """Slope length over plan length, rounded up to three decimals."""
    ratio = rise / run
    low, high = (
        Fraction(isqrt(int((1 + Fraction(end) ** 2) * 10**6 - Fraction(1, 10**6))) + 1, 1000) for end in bounds(ratio)
    )
    return span(low, high, gaps_of(ratio))


def _slab(kind: str, thickness: Value) -> tuple[Part, ...]:
    name = Text("混凝土板，{share} × 25 kN/m³ × 板厚", "Concrete slab, {share} × 25 kN/m³ × thickness").format(
        share=show(SOLID_SHARE[kind])
    )
    return (
        Part(name, SOLID_SHARE[kind] * CONCRETE * thickness / 1000, GB_50009 if kind == "cast" else OWN),
        Part(Text("找平层和板底抹灰", "Screed and plastered soffit"), SCREED + SOFFIT, GB_50009),
    )


def _roof(context: Context, member: Member | None) -> Value:
    frame, form, covering, rise, bed, depth = (
        each.evaluate(context, None) for each in (roof.frame, roof.form, roof.covering, roof.RISE, roof.BED, plan.depth)
    )
    under: Value = (
        frame
        if isinstance(frame, Unknown)
        else (roof.slab if frame in SOLID_SHARE else roof.ceiling).evaluate(context, None)
    )
    if (unknown := _unsettled(frame, form, covering, rise, bed, depth, under)) is not None:
        return unknown
    if covering == "mud" and bounds(bed)[0] == 0:
        return Unknown(frozenset({Gap(Reason.CONFLICT, roof.bed.key(None), NO_MUD)}))
    factor = _slope_factor(rise, depth if form == "single" else depth / 2)
    weight, source = COVERINGS[covering]
    sloping = [
        Part(roof.covering.options[covering], Fraction(weight), source),
        Part(Text("草泥、灰渣垫层，16 kN/m³", "Mud or cinder layer, 16 kN/m³"), bed * Fraction(MUD, 1000), GB_50009),
        *(
            _slab(frame, under)
            if frame in SOLID_SHARE
            else [Part(Text("檩条、椽条、望板", "Purlins, rafters and boards"), RAFTERS, OWN)]
        ),
    ]
    parts = list(sloping)
    extra = Text(
        "坡面增加量（坡面长度为水平长度的 {factor} 倍）", "Extra for the slope ({factor} times its plan length)"
    )
    parts.append(
        Part(
            extra.format(factor=show_quantity(factor)),
            sum(part.amount for part in sloping) * (factor - 1),
            Text("按尺寸计算", "From the measurements"),
        )
    )
    if frame not in SOLID_SHARE:
        parts.append(Part(roof.ceiling.name, Fraction(CEILINGS[under]), GB_50009))
        if frame != "purlins_on_walls":
            parts.append(
                Part(
                    Text("木屋架，0.07 + 0.007 × 跨度", "Trusses, 0.07 + 0.007 × span"),
                    Fraction("0.07") + Fraction("0.007") * depth,
                    GB_50009,
                )
            )
    return _sum(*parts)


def _floor(context: Context, member: Member | None) -> Value:
    kind = roof.floor.evaluate(context, None)
    if kind == "timber":
        return _sum(Part(Text("木龙骨、楼板和顶棚", "Joists, boards and ceiling"), JOISTS, OWN))
    thickness = kind if isinstance(kind, Unknown) else roof.floor_slab.evaluate(context, None)
    unknown = _unsettled(kind, thickness)
    return _sum(*_slab(kind, thickness)) if unknown is None else unknown


def _snow(context: Context, member: Member | None) -> Value:
    return _sum(
        Part(
            Text(
                "偏大的 50 年一遇雪压（宽甸）；当地更大的须另填",
                "A high 50-year value (Kuandian); enter the local one if greater",
            ),
            SNOW,
            GB_50009,
        )
    )


def _live(context: Context, member: Member | None) -> Value:
    return _sum(Part(Text("住宅楼面", "Floor of a dwelling"), LIVE, GB_50009))


ASSUMED = Text(
    "荷载按房屋做法取常用值，未经称量；各项数值和来源见计算书。挑檐、女儿墙、阁楼和非抗震隔墙的重量未单独计入。",
    "Loads are usual values for the build-up, not weighed; the calculation sheet gives each with its source. Overhangs, parapets, attics and partitions are not added.",
)
_ROOF_FACTS = (roof.frame, roof.form, roof.covering, roof.RISE, roof.BED, roof.slab, roof.ceiling, plan.depth)

# Anju's own value for each load that can be typed in.
STANDARD: dict[Number, Expr] = {
    basis.unit_weight: Calculation(basis.unit_weight.name, _wall, [wall.material, wall.thickness], per=plan.WALLS),
    basis.roof_load: Calculation(basis.roof_load.name, _roof, _ROOF_FACTS),
    basis.snow_load: Calculation(basis.snow_load.name, _snow, []),
    basis.floor_load: Calculation(basis.floor_load.name, _floor, [roof.floor, roof.floor_slab]),
    basis.live_load: Calculation(basis.live_load.name, _live, []),
}


def _chosen(entered: Number) -> Expr:
    """The load as typed in, or else Anju's own."""
    typed_in = Cases((basis.loads.is_("entered"), entered.exists), otherwise=False)

    def choose(context: Context, member: Member | None) -> Value:
        typed = typed_in.evaluate(context, member)
        if typed is False:
            context.assume(ASSUMED)
            return STANDARD[entered].evaluate(context, member)
        return Load(entered.evaluate(context, member), ()) if typed is True else Unknown(typed.gaps)

    return Calculation(entered.name, choose, [typed_in, STANDARD[entered]], per=entered.owner)


unit_weight, roof_load, _liaoning_snow, floor_load, live_load = map(_chosen, STANDARD)


def _elsewhere(context: Context, _: Member | None) -> Value:
    """A design that names no province keeps Anju's value."""
    province = site.province.evaluate(context, None)
    return province != "liaoning" and (site.province.id in context.values or context.values.get(purpose.id) != "design")


def _local_snow(context: Context, _: Member | None) -> Value:
    if context.answer(basis.snow_load.id) is NONE:
        return Unknown(frozenset({Gap(Reason.CONFLICT, basis.snow_load.id, NO_SNOW)}))
    entered = basis.snow_load.evaluate(context, None)
    return entered if type(entered) is Unknown else Load(entered, ())


SNOW_ASKED = Calculation(Text("不在辽宁省", "Outside Liaoning"), _elsewhere, [site.province])
snow_load = once(
    Cases((SNOW_ASKED, Calculation(basis.snow_load.name, _local_snow, [basis.snow_load])), otherwise=_liaoning_snow)
)


def _total(entered: Number) -> Expr:
    """Anju's own value for a load, as a plain number."""

    def total(context: Context, member: Member | None) -> Value:
        load = STANDARD[entered].evaluate(context, member)
        return load if isinstance(load, Unknown) else load.total

    name = Text("按做法算得的值", "Anju's value for the build-up")
    return Calculation(name, total, [STANDARD[entered]], unit=entered.unit, per=entered.owner)


def _too_light(entered: Number) -> Expr:
    return given(entered.exists, entered < _total(entered) * number("0.8"))


ANY_TOO_LIGHT = once(
    given(
        basis.loads.is_("entered"),
        _too_light(basis.roof_load)
        | any_of(plan.WALLS, _too_light(basis.unit_weight))
        | given(plan.TWO_STOREYS, _too_light(basis.floor_load) | _too_light(basis.live_load)),
    )
)
ROOF_KNOWN = Proven(_total(basis.roof_load) > number("0", basis.roof_load.unit))
