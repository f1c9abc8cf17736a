"""From a storey's shear to each wall's: A.1.3 to A.1.5, and the torsion that Anju adds."""

from __future__ import annotations

from rules.engine import Cases, Expr, Members, Text, greater, labelled, m, number, once
from rules.engine.units import KN, M2, M, Unit
from rules.mechanics.model import (
    FLOOR,
    PANEL,
    SLAB,
    SPRING,
    STRIP,
    WALL,
    WAY,
    borrowed,
    figure,
    flag,
    formula,
    some,
    total,
)
from rules.mechanics.weights import area, floor_area, floor_shear, height, length

_NIL = number("0", KN)
_M3, _PER_M = Unit("m³", (3, 0, 0)), Unit("1/m", (-1, 0, 0))


def _size(signed: Expr, per: Members) -> Expr:
    signed = once(signed, per)
    return greater(signed, number("0", signed.unit) - signed)


DECK = flag("楼、屋盖的种类", "the floor or roof", FLOOR)
_DECK = labelled(
    DECK,
    flexible=("柔性（木）", "flexible (timber)"),
    semi_rigid=("半刚性（预制板）", "semi-rigid (planks)"),
    rigid=("刚性（现浇或装配整体式）", "rigid (cast or topped)"),
)
rigidity = formula(
    "r",
    "按刚度分配的比例（柔性 0，半刚性 0.5，刚性 1）",
    "Part that is shared by stiffness (flexible 0, semi-rigid 0.5, rigid 1)",
    FLOOR,
    Cases((_DECK.is_("flexible"), 0), (_DECK.is_("semi_rigid"), number("0.5")), otherwise=1),
    "A.1.3–A.1.5",
)

# By stiffness

ratio = formula("ρ", "高长比", "Height over length", WALL, height / length)
stiffness = formula(
    "K",
    "等效刚度",
    "Stiffness",
    WALL,
    Cases((ratio < 1, area / (3 * height)), (ratio <= 4, area / (height * (3 + ratio**2))), otherwise=m("0")),
    "A.1.4",
)
all_stiffness = formula(
    "ΣK", "该方向各墙的刚度之和", "Stiffness of all these walls", WAY, total(SPRING, stiffness, WAY)
)
STIFF = once(all_stiffness > m("0"), WAY)
slab_shear = formula(
    "V_s", "按刚度分配的剪力", "Shear to share by stiffness", WAY, total(PANEL, rigidity * floor_shear, WAY)
)
spring_shear = formula(
    "V_k",
    "按刚度分得的剪力",
    "Shear by stiffness",
    SPRING,
    Cases((STIFF, slab_shear * stiffness / all_stiffness), otherwise=_NIL),
    "A.1.4",
)

# By the area beside each wall. Walls that are all too slender to have stiffness must still carry the storey.

_HALFWAY = Text(
    "到两侧相邻抗震墙距离的一半，或到平面的边缘",
    "halfway to the next working wall on either side, or to the edge of the plan",
)
RIGHT_ACROSS = flag("各墙都贯通同一个矩形", "the walls all cross one rectangle", STRIP)
strip = figure("s", "从属宽度", "Width beside the wall", M, STRIP, _HALFWAY)
extent = figure("E", "平面在该方向的总尺寸", "Size of the plan across these walls", M, STRIP)
strip_area = figure("A_s", "从属面积", "Area beside the wall", M2, STRIP, _HALFWAY)
part = formula(
    "φ",
    "从属面积所占的比例",
    "Its part of the floor or roof",
    STRIP,
    Cases((RIGHT_ACROSS, strip / extent), otherwise=strip_area / floor_area),
)
strip_shear = formula(
    "V_a",
    "按从属面积分得的剪力",
    "Shear by area",
    STRIP,
    Cases(
        (_DECK.is_("flexible"), part * floor_shear),
        (STIFF, (1 - rigidity) * part * floor_shear),
        otherwise=part * floor_shear,
    ),
    "A.1.3",
)

UNDER_A_SLAB = flag("墙在混凝土板下", "the wall is under a slab", WALL)
HAS_STRIP = flag("墙按从属面积分担剪力", "the wall takes shear by area", WALL)
_BY_AREA, _BY_STIFFNESS = total(STRIP, strip_shear, WALL), total(SPRING, spring_shear, WALL)
direct_shear = formula(
    "V_0",
    "按附录 A 分得的剪力（不计扭转）",
    "Shear by appendix A, without torsion",
    WALL,
    Cases((~UNDER_A_SLAB, _BY_AREA), (HAS_STRIP, _BY_AREA + _BY_STIFFNESS), otherwise=_BY_STIFFNESS),
    "A.1.3–A.1.5",
)

# Torsion

_ACROSS = Text(
    "垂直于这些墙，从板的中线量起，向右、向后为正",
    "across these walls from the middle of the slab, positive to the right or the back",
)
line = figure("x", "墙的位置", "Position of the wall", M, SPRING, _ACROSS)
centre = figure("x_f", "板块形心的位置", "Position of the part's centre", M, PANEL, _ACROSS)
width = figure("B", "板在该方向的总尺寸", "Size of the slab across these walls", M, WAY)
NO_RECTANGLE = flag("平面不是一个矩形", "the plan is not one rectangle", SLAB)

mass_centre = formula(
    "x_m", "质心", "Centre of mass", WAY, total(PANEL, rigidity * floor_shear * centre, WAY) / slab_shear
)
stiffness_centre = formula(
    "x_k",
    "刚度中心",
    "Centre of stiffness",
    WAY,
    Cases((STIFF, total(SPRING, stiffness * line, WAY) / all_stiffness), otherwise=mass_centre),
)
eccentricity = formula("e", "偏心距", "Eccentricity", WAY, mass_centre - stiffness_centre)
TWISTS = once(
    NO_RECTANGLE | some(WAY, _size(eccentricity, WAY) > width / 10, SLAB),
    SLAB,
    called=Text("计入扭转", "Torsion is added"),
)
arm = formula("d", "墙到刚度中心的距离", "Distance from the centre of stiffness", SPRING, line - stiffness_centre)
polar = formula("J", "抗扭刚度", "Torsional stiffness", SLAB, total(SPRING, stiffness * arm**2, SLAB).to(_M3))
torque = formula("T", "扭矩", "Torque", WAY, slab_shear * eccentricity)
other_torque = borrowed(
    "T_c",
    "另一方向地震的扭矩",
    "Torque from the other direction",
    WAY,
    torque,
    Text("另一方向的 {0}", "{0} the other way"),
)
lever = formula("λ", "单位扭矩产生的剪力", "Shear for a unit of torque", SPRING, (stiffness * arm / polar).to(_PER_M))
twist = formula("ΔV", "扭转增加的剪力", "Shear added by torsion", SPRING, greater(torque * lever, _NIL))
cross_twist = formula(
    "V_c",
    "另一方向地震的扭转剪力",
    "Torsional shear in an earthquake the other way",
    SPRING,
    _size(other_torque * lever, SPRING),
)


def _when_twisted(amount: Expr) -> Expr:
    return total(SPRING, Cases((TWISTS, amount), otherwise=_NIL), WALL)


TWISTED = some(SPRING, TWISTS, WALL)
shear = formula(
    "V_b",
    "墙体地震剪力",
    "Earthquake shear on the wall",
    WALL,
    Cases((TWISTED, greater(direct_shear + _when_twisted(twist), _when_twisted(cross_twist))), otherwise=direct_shear),
)
