"""Unit weights and loads for appendix A, from the build-up that the surveyor picked. Each can be replaced."""

from __future__ import annotations

from rules.engine import (
    Calculation,
    Cases,
    Context,
    Declared,
    Expr,
    Gap,
    Member,
    Members,
    Number,
    Proven,
    Reason,
    Table,
    Text,
    Unknown,
    Value,
    any_of,
    given,
    mm,
    named,
    number,
    once,
    sqrt,
)
from rules.engine.units import KN_M3, KPA, M, Unit
from rules.facts import basis, layers, plan, roof, site, wall
from rules.facts.plan import WALLS
from rules.facts.purpose import purpose

GB_50009 = Text("GB 50009-2012", "GB 50009-2012")
OWN = Text("本软件的估计值", "Anju's estimate")
NO_MUD = Text(
    "草泥顶的重量全在泥层，须填泥层的厚度。", "A mud roof's weight is all in its layer, so give the layer's thickness."
)
NO_SNOW = Text(
    "自动取值是辽宁省的雪荷载；在其他省份，请填当地的数值。",
    "Anju's snow load is Liaoning's. Elsewhere, enter the local one.",
)
ASSUMED = Text(
    "荷载按房屋做法取常用值，未经称量；各项数值和来源见计算书。挑檐、女儿墙、阁楼和非抗震隔墙的重量未单独计入。",
    "Loads are usual values for the build-up, not weighed; the calculation sheet gives each with its source. Overhangs, parapets, attics and partitions are not added.",
)


def _part(symbol: str, zh: str, en: str, source: Text, value: Expr, per: Members | None = None) -> Expr:
    name = Text("{name}（{source}）", "{name} ({source})").format(name=Text(zh, en), source=source)
    return named(name, value, per, symbol=symbol)


def _table(name: Text, choice: Expr, unit: Unit, cells: str) -> Expr:
    return Table(name, columns=choice, unit=unit, cells=cells)


def _kpa(digits: str) -> Expr:
    return number(digits, KPA)


def _conflict(fact: Number, why: Text) -> Unknown:
    return Unknown(frozenset({Gap(Reason.CONFLICT, fact.id, why)}))


# Walls. Where GB 50009 gives several weights for one material, the heaviest.

_DENSITY = Text("砌体的重度", "Density of masonry")
_LISTED = """
    fired_solid  cavity  adobe
    19           17      16"""
_STONE = """
    fine_stone,coarse_stone  flat_rubble,random_rubble
    26.4                     24.8"""
_ESTIMATED = """
    fired_perforated  sand_lime  fly_ash  concrete_block  rammed_earth  light
    16                19         17       14              20            5"""


def _density(source: Text, material: Expr, cells: str) -> Expr:
    return _part("γ_m", "砌体", "Masonry", source, _table(_DENSITY, material, KN_M3, cells), WALLS)


def _rendered(thickness: Expr) -> Expr:
    return _part("γ_r", "双面抹灰", "Render on both faces", GB_50009, 2 * _kpa("0.36") / thickness.to(M), WALLS)


_WALL = Cases(
    (wall.material.is_("fired_solid", "cavity", "adobe"), _density(GB_50009, wall.material, _LISTED)),
    (wall.material.is_(*wall.STONE), _density(GB_50009, wall.material, _STONE)),
    otherwise=_density(OWN, wall.material, _ESTIMATED),
) + _rendered(wall.thickness)
base_unit_weight = named(
    Text("石砌体的重度（含抹灰）", "Unit weight of the base, with its render"),
    _density(GB_50009, layers.base, _STONE) + _rendered(layers.base_thickness),
    WALLS,
    symbol="γ_b",
)
skin_weight = _part("g_s", "外包砖", "Brick skin", GB_50009, number("19", KN_M3) * layers.skin.to(M), WALLS)

# Floors and roofs


def _slab(kind: Expr, thickness: Expr) -> Expr:
    solid = """
        cast  topped  planks
        1     0.8     0.67"""
    name = Text("板的实心比例", "Solid part of a slab's depth")
    share = _part("k_s", "板的实心比例", "Solid part of the slab", OWN, Table(name, columns=kind, cells=solid))
    concrete = _part("g_c", "混凝土板", "Concrete", GB_50009, share * number("25", KN_M3) * thickness.to(M))
    return concrete + _part("g_p", "找平层和板底抹灰", "Screed and soffit", GB_50009, _kpa("0.36") + _kpa("0.34"))


_COVERINGS = """
    flat_tile  small_tile  steel_sheet  fibre_sheet  felt  slate  mud
    0.55       1.10        0.13         0.20         0.40  0.96   0"""
_COVERING = Cases(
    (roof.covering.is_("thatch"), _part("g_t", "草顶", "Thatch", OWN, _kpa("0.60"))),
    otherwise=_part(
        "g_t",
        "屋面材料",
        "Covering",
        GB_50009,
        _table(Text("屋面材料的重量", "Weight of coverings"), roof.covering, KPA, _COVERINGS),
    ),
)
_BED = _part(
    "g_m",
    "草泥、灰渣垫层",
    "Mud or cinder layer",
    GB_50009,
    Cases(
        ((roof.BED <= mm("0")) & roof.covering.is_("mud"), _conflict(roof.bed, NO_MUD)),
        otherwise=number("16", KN_M3) * roof.BED.to(M),
    ),
)
_RUN = Cases((roof.form.is_("single"), plan.depth), otherwise=plan.depth / 2)
_SLOPE = named(
    Text("坡面长度与水平长度之比", "Slope length over plan length"), sqrt(1 + (roof.RISE / _RUN) ** 2), symbol="k"
)
_RAFTERS = _part("g_w", "檩条、椽条、望板", "Purlins, rafters and boards", OWN, _kpa("0.2"))
_CEILINGS = """
    none  board  plaster
    0     0.25   0.55"""
_CEILING = _part(
    "g_d", "顶棚", "Ceiling", GB_50009, _table(Text("顶棚的重量", "Weight of ceilings"), roof.ceiling, KPA, _CEILINGS)
)
_TRUSSES = _part(
    "g_f", "木屋架或木梁", "Trusses or beams", GB_50009, _kpa("0.07") + number("0.007", KN_M3) * plan.depth
)
_SLOPING = (_COVERING + _BED + Cases((roof.CONCRETE_ROOF, _slab(roof.frame, roof.slab)), otherwise=_RAFTERS)) * _SLOPE
_UNDER = Cases((roof.frame.is_("purlins_on_walls"), _CEILING), otherwise=_CEILING + _TRUSSES)
_ROOF = _SLOPING + Cases((roof.CONCRETE_ROOF, _kpa("0")), otherwise=_UNDER)
_JOISTS = _part("g_j", "木龙骨、楼板和顶棚", "Joists, boards and ceiling", OWN, _kpa("0.8"))

# Anju's own value for each load that can be typed in.
STANDARD: dict[Number, Expr] = {
    basis.unit_weight: once(_WALL, WALLS),
    basis.roof_load: once(_ROOF),
    basis.snow_load: _part(
        "s_0",
        "辽宁偏大的 50 年一遇雪压，宽甸",
        "A high 50-year snow load for Liaoning, Kuandian's",
        GB_50009,
        _kpa("0.6"),
    ),
    basis.floor_load: once(Cases((roof.floor.is_("timber"), _JOISTS), otherwise=_slab(roof.floor, roof.floor_slab))),
    basis.live_load: _part("p_0", "住宅楼面", "Floor of a dwelling", GB_50009, _kpa("2")),
}
_ENTERED = Text("调查人填写", "entered by the surveyor")


def _entered(load: Number) -> Expr:
    return _part("u", load.name.zh, load.name.en, _ENTERED, load, load.owner)


def _chosen(load: Number) -> Expr:
    """The load as typed in, or else Anju's own."""
    typed_in = given(basis.loads.is_("entered"), load.exists)
    return Cases((typed_in, _entered(load)), otherwise=Declared(STANDARD[load], ASSUMED))


def _elsewhere(context: Context, _: Member | None) -> Value:
    """A design that names no province keeps Anju's value."""
    province = site.province.evaluate(context, None)
    return province != "liaoning" and (site.province.id in context.values or context.values.get(purpose.id) != "design")


SNOW_ASKED = Calculation(
    Text("不在辽宁省", "Outside Liaoning"),
    _elsewhere,
    [site.province],
    reads=Text("{0} 不是辽宁；未填省份的新建设计除外", "{0} is not Liaoning, except in a design that names none"),
)
_LOCAL_SNOW = Cases((basis.snow_load.exists, _entered(basis.snow_load)), otherwise=_conflict(basis.snow_load, NO_SNOW))

unit_weight = named(basis.unit_weight.name, _chosen(basis.unit_weight), WALLS, symbol="γ")
roof_load = named(basis.roof_load.name, _chosen(basis.roof_load), symbol="g")
snow_load = named(
    basis.snow_load.name, Cases((SNOW_ASKED, _LOCAL_SNOW), otherwise=_chosen(basis.snow_load)), symbol="p"
)
floor_load = named(basis.floor_load.name, _chosen(basis.floor_load), symbol="g")
live_load = named(basis.live_load.name, _chosen(basis.live_load), symbol="p")


def _too_light(entered: Number) -> Expr:
    own = named(Text("按做法算得的值", "Anju's value for the build-up"), STANDARD[entered], entered.owner)
    return given(entered.exists, entered < own * number("0.8"))


ANY_TOO_LIGHT = once(
    given(
        basis.loads.is_("entered"),
        _too_light(basis.roof_load)
        | any_of(WALLS, _too_light(basis.unit_weight))
        | given(plan.TWO_STOREYS, _too_light(basis.floor_load) | _too_light(basis.live_load)),
    )
)
ROOF_KNOWN = Proven(STANDARD[basis.roof_load] > _kpa("0"))
