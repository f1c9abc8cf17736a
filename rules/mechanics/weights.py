"""From a house's weights to the shear in each storey: A.1.1 and A.1.2, alike in Liaoning 2021 and Wenchuan 2008."""

from __future__ import annotations

from rules.engine import Cases, Text, given, greater, number
from rules.engine.units import KN, KN_M3, KPA, M2, ONE, M
from rules.mechanics.model import FLOOR, STOREY, WALL, borrowed, figure, flag, formula, some, total

_PLAN = Text("按平面图，中线到中线", "from the plan, between centre lines")
_LOADS = Text("按本附录的荷载取值", "as given among this appendix's loads")

# Walls

length = figure("l", "墙长", "Length", M, WALL, _PLAN)
height = figure("h", "层高", "Storey height", M, WALL)
thickness = figure("t", "墙厚", "Thickness", M, WALL)
unit_weight = figure("γ", "墙体重度", "Unit weight", KN_M3, WALL, _LOADS)
openings_width = figure("b_o", "洞口总宽", "Width of the openings", M, WALL)
openings_area = figure("A_o", "洞口总面积", "Area of the openings", M2, WALL)
_GABLE = Text(
    "山墙和承重的内横墙：屋面矢高 × l / 2，拱顶取 2/3；单坡顶的高墙：矢高 × l；共用的墙另加相邻部分高出它的面积",
    "rise × l / 2 for an end wall or a bearing cross wall (2/3 under an arch), and rise × l for the high side of a "
    "single pitch; a shared wall adds the area by which the block beside it is higher",
)
gable_area = figure("A_g", "檐口以上的墙面积", "Area above the eaves", M2, WALL, _GABLE)
HAS_SLENDER = flag("有细长墙段", "the wall has slender piers", WALL)
slender = figure("b_s", "细长墙段的总宽", "Width of the slender piers", M, WALL)

HAS_BASE = flag("墙的下部是石砌体", "the wall has a stone base", WALL)
base_height = figure("h_b", "石砌体的高度", "Height of the base", M, WALL)
base_thickness = figure("t_b", "石砌体的厚度", "Thickness of the base", M, WALL)
base_unit_weight = figure("γ_b", "石砌体的重度", "Unit weight of the base", KN_M3, WALL, _LOADS)
_BASE = Text(
    "只砌到窗台的，l 减去门洞；更高的，减去全部洞口和细长墙段",
    "l less the doors, if it ends at the sills; otherwise less every opening and slender pier",
)
base_length = figure("l_b", "石砌体的净长", "Net length of the base", M, WALL, _BASE)
HAS_ADDED = flag("墙上有外包砖或后加的构件", "the wall has a brick skin or added work", WALL)
skin = figure("g_a", "外包砖和面层的重量", "Weight of any skin and facing", KPA, WALL, _LOADS)
rings = figure("g_r", "外加圈梁和构造柱的重量", "Weight of added ring beams and columns", KN / M, WALL, _LOADS)

_FACE = length * height - openings_area
_ABOVE_BASE = greater(length * (height - base_height) - openings_area, number("0", M2))
body = formula(
    "W",
    "墙身重（不含下部石砌体）",
    "Weight up to the eaves, without any base",
    WALL,
    Cases((HAS_BASE, unit_weight * thickness * _ABOVE_BASE), otherwise=unit_weight * thickness * _FACE),
)
gable = formula("W_g", "檐口以上的墙重", "Weight above the eaves", WALL, unit_weight * thickness * gable_area)
base = formula("W_b", "石砌体重", "Weight of the base", WALL, base_unit_weight * base_thickness * length * base_height)
added = formula("W_a", "附加重量", "Added weight", WALL, skin * (_FACE + gable_area) + rings * length)
_MASONRY = Cases((HAS_BASE, body + gable + base), otherwise=body + gable)
wall_weight = formula(
    "W_w", "整道墙的重量", "Whole weight", WALL, Cases((HAS_ADDED, _MASONRY + added), otherwise=_MASONRY)
)
area = formula(
    "A",
    "墙的净截面面积",
    "Net section",
    WALL,
    Cases(
        (HAS_SLENDER, thickness * (length - openings_width - slender)), otherwise=thickness * (length - openings_width)
    ),
)
base_area = formula("A_b", "石砌体的净截面面积", "Net section of the base", WALL, base_thickness * base_length)

# Floors and roofs, and the weight that is gathered at each

GROUND = flag("在一层", "it is the ground storey", STOREY)
BUILT_OVER = flag("上面还有一层", "a storey stands on it", FLOOR)
LOWEST_LEFT_OUT = flag("一层墙的下半部分不计入", "the lowest half-storey of wall is left to the ground", None)
floor_area = figure("A_f", "楼、屋盖的面积", "Plan area", M2, FLOOR, _PLAN)
level = figure("H", "质点高度", "Height of the mass", M, FLOOR, Text("各层层高之和", "the sum of the storey heights"))
dead = figure("g", "楼、屋盖自重", "Own weight of the floor or roof", KPA, FLOOR, _LOADS)
live = figure("p", "楼面活荷载或雪荷载", "Live load or snow", KPA, FLOOR, _LOADS)

floor_load = formula("q", "楼、屋盖的荷载", "Load of the floor or roof", FLOOR, dead + number("0.5") * live, "A.1.1")
floor_weight = formula("D", "楼、屋盖总重", "Weight of the floor or roof", FLOOR, floor_load * floor_area)
walls_weight = formula("S", "本层墙重", "Weight of the storey's walls", FLOOR, total(WALL, wall_weight, FLOOR))
_ABOVE = Text("上一层的 {0}", "{0} of the storey above")
upper_walls = borrowed("S_up", "上层墙重", "Weight of the walls above", FLOOR, walls_weight, _ABOVE)
left_out = formula("S_0", "不计入的墙重", "Weight left to the ground", FLOOR, total(WALL, body, FLOOR) / 2)
_LOWER = Cases((LOWEST_LEFT_OUT, floor_weight + walls_weight - left_out), otherwise=floor_weight + walls_weight)
mass = formula(
    "G",
    "重力荷载代表值",
    "Gravity load",
    FLOOR,
    Cases((BUILT_OVER, _LOWER + upper_walls / 2), (GROUND, _LOWER), otherwise=floor_weight + walls_weight / 2),
    "A.1.1",
)

# The earthquake

TWO_STOREYS = some(STOREY, ~GROUND)
alpha = figure("α_maxb", "水平地震影响系数最大值", "Seismic coefficient", ONE, None, Text("表 A.1.1", "table A.1.1"))
equivalent_weight = formula(
    "G_eq",
    "等效总重力荷载",
    "Equivalent gravity load",
    None,
    Cases((TWO_STOREYS, number("0.95") * total(FLOOR, mass)), otherwise=total(FLOOR, mass)),
    "A.1.1",
)
base_shear = formula("F_Ekb", "总水平地震作用", "Base shear", None, alpha * equivalent_weight, "A.1.1-1")
force = formula(
    "F",
    "本层的水平地震作用",
    "Force on the storey",
    STOREY,
    base_shear * total(FLOOR, mass * level, STOREY) / total(FLOOR, mass * level),
    "A.1.1",
)
ONE_BLOCK = flag("本层只有一个部分", "the storey is one block", STOREY)
_AREA_BELOW = total(FLOOR, Cases((GROUND, floor_area), otherwise=number("0", M2)))
PENTHOUSE = given(~GROUND & some(STOREY, ~ONE_BLOCK), total(FLOOR, floor_area, STOREY) < number("0.3") * _AREA_BELOW)
storey_shear = formula(
    "V",
    "楼层地震剪力",
    "Storey shear",
    STOREY,
    Cases((GROUND, base_shear), (PENTHOUSE, 3 * force), otherwise=force),
    "A.1.2",
)
upper_mass = borrowed("G_up", "上层的重力荷载", "Gravity load above", FLOOR, mass, _ABOVE)
stacked = formula(
    "G_t",
    "本层及以上的重力荷载",
    "Gravity load at and above it",
    FLOOR,
    Cases((BUILT_OVER, mass + upper_mass), otherwise=mass),
)
floor_shear = formula(
    "V_f",
    "这一部分的地震剪力",
    "Shear from the block",
    FLOOR,
    Cases((ONE_BLOCK, storey_shear), otherwise=storey_shear * stacked / total(FLOOR, stacked, STOREY)),
    "A.1.3",
)

# What presses on each wall

_CARRIED = Text(
    "承重横墙取两侧各半个开间（四边支承的现浇板再减半），其余由承重纵墙按从属宽度分担；别的部分压上来的不计",
    "for a bearing cross wall, half of each bay beside it (and half of that under a cast slab that also rests on long "
    "walls); bearing long walls divide the rest by their strips. What another block rests on it is not counted",
)
carried = figure("a", "墙承受的楼、屋盖面积", "Area of floor or roof that it carries", M2, WALL, _CARRIED)
resting = formula("P", "楼、屋盖传来的荷载", "Load from the floor or roof", WALL, floor_load * carried)
UNDER_A_WALL = flag("上面有墙", "a wall stands on it", WALL)
_STANDS = Text("上层墙的 {0}，按压在本墙上的长度计", "{0} of the wall above, for the length that stands on this one")
at_foot = formula("N_f", "墙底的荷载", "Load at its foot", WALL, _MASONRY + resting)
above = borrowed("U", "上层墙传来的荷载", "Load from the wall above", WALL, at_foot, _STANDS)

_ON_TOP = Cases((UNDER_A_WALL, gable + resting + above), otherwise=gable + resting)
_STOUT = 1 - slender / (length - openings_width)
vertical_load = formula(
    "N",
    "半高处的竖向荷载",
    "Vertical load at mid-height",
    WALL,
    Cases((HAS_SLENDER, (body / 2 + _ON_TOP) * _STOUT), otherwise=body / 2 + _ON_TOP),
)
base_load = formula(
    "N_b",
    "石砌体顶面的竖向荷载",
    "Vertical load on top of the base",
    WALL,
    Cases((HAS_SLENDER, (body + _ON_TOP) * _STOUT), otherwise=body + _ON_TOP),
)
