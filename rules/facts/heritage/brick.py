"""A brick-timber building: its layout, details, walls, piers and wall segments."""

from __future__ import annotations

import re
from functools import cache

from rules.engine import Context, Listing, Member, Members, Number, Tagged, Text
from rules.engine.units import KPA, M2, MM, MPA, ONE, PERCENT, M
from rules.facts.heritage.building import LEVELS
from rules.facts.heritage.form import LEVEL, SLUG, THERE_IS_NONE, Form, Register

_SIDE = f"(?P<side>{LEVEL}-(?P<direction>cross|long))"


@cache
def _side(level: str, direction: str) -> Member:
    zh, en = ("横向", "across") if direction == "cross" else ("纵向", "along")
    id = f"{level}-{direction}"
    return Member(
        id, Text(f"第 {level} 层{zh}", f"Storey {level}, {en}"), {"side": id, "level": level}, frozenset({direction})
    )


def _find_sides(context: Context) -> Listing:
    levels, gaps = context.listing(LEVELS)
    return Listing(tuple(_side(each.id, direction) for each in levels for direction in ("cross", "long")), gaps)


# One storey in one direction.
SIDES = Members(
    "side",
    _find_sides,
    lambda id: _side(*id.split("-")) if re.fullmatch(_SIDE, id) else None,
    Text("楼层及方向", "storey and direction"),
)
CROSS = Tagged("cross", Text("横向", "transverse"))
IS_WALL = Tagged("brick_wall", Text("砖墙", "a wall"))

LAYOUT = Form("brickwork", "砖木结构的布置与构造", "Layout and details")
walls_even = LAYOUT.sound(
    "walls_even",
    "墙体是否均匀对称、对齐、上下连续，窗间墙宽度均匀？",
    "Are the walls even, aligned and continuous, with piers of even width?",
)
facade_openings = LAYOUT.number(
    "facade_openings_percent",
    "外纵墙最大开洞率",
    "Largest share of openings in an outer long wall",
    PERCENT,
    "0~100",
    "5~80",
)
roof_step = LAYOUT.number("roof_step_mm", "屋面最大高差", "Greatest step between roof levels", MM, "0~20000", "0~4000")
mixed_support = LAYOUT.yes_no(
    "mixed_support", "是否由砖石墙柱与木柱混合承重？", "Do timber columns share the load with masonry?"
)
no_bottom_chord = LAYOUT.finding(
    "truss_without_chord",
    "是否有无下弦的人字形或拱形屋架？",
    "Is there a pitched or arched truss with no bottom chord?",
)
beam_over_opening = LAYOUT.finding(
    "beam_over_opening", "是否有大梁支在门窗洞口上方？", "Does a main beam rest over an opening?"
)


def _seat(id: str, zh: str, en: str) -> Number:
    return LAYOUT.number(
        f"{id}_seat_mm", f"{zh}的最小支承长度", f"Shortest bearing of {en}", MM, "0~2000", "30~700", none=THERE_IS_NONE
    )


truss_seat = _seat("truss", "楼盖、屋架在墙上", "a floor or truss on a wall")
beam_seat = _seat("main_beam", "大梁在墙上", "a main beam on a wall")
purlin_seat = _seat("purlin", "龙骨、檩条在墙上", "a joist or purlin on a wall")
butt_seat = _seat("butted_purlin", "对接檩条在屋架上", "a butted purlin on a truss")
toothed = LAYOUT.sound("toothed", "纵横墙是否咬槎？", "Are cross and long walls bonded into each other?", hidden=True)
eave_tie = LAYOUT.sound(
    "eave_tie",
    "中部檐口高度是否有纵向系杆，并与横墙或下弦连牢？",
    "Is there a lengthwise tie at eaves level, fixed to each cross wall or bottom chord?",
)
roof_nailed = LAYOUT.sound(
    "roof_nailed", "屋盖构件是否以钉、扒钉或铅丝互连？", "Are the roof members nailed, cramped or wired together?"
)
outworks_anchored = LAYOUT.sound(
    "outworks_anchored",
    "阳台、外廊、楼梯的梁柱是否锚固可靠（没有答是）？",
    "Are balconies, galleries and stairs well anchored (yes if there are none)?",
    hidden=True,
)
has_floor = LAYOUT.yes_no(
    "timber_floor", "单层建筑是否有木楼盖（如阁楼）？", "Has this single storey a timber floor, such as a loft?"
)
joists_bedded = LAYOUT.sound(
    "joists_bedded", "墙上的龙骨下是否有砂浆垫层？", "Are joists on walls bedded in mortar?", hidden=True
)
joists_lapped = LAYOUT.sound(
    "joists_lapped",
    "内墙上的龙骨是否满搭，或以夹板、燕尾榫、扒钉接牢？",
    "Are joists on inner walls fully lapped, plated, dovetailed or cramped?",
    hidden=True,
)
floor_nailed = LAYOUT.sound(
    "floor_nailed", "龙骨、搁栅与楼板是否钉牢？", "Are joists and boards nailed or cramped together?"
)
trusses_braced = LAYOUT.sound(
    "trusses_braced",
    "屋架是否隔间设竖向支撑，或满铺望板并有龙骨顶棚（无屋架答是）？",
    "Are trusses braced in alternate bays, or fully boarded with a joisted ceiling (yes if there are none)?",
)
purlins_lapped = LAYOUT.sound(
    "purlins_lapped",
    "屋架上的檩条是否满搭或接牢（无屋架答是）？",
    "Are purlins on trusses fully lapped or firmly joined (yes if there are no trusses)?",
)
purlins_cleated = LAYOUT.sound(
    "purlins_cleated",
    "檩条是否有檩托，并在屋脊处拉结？",
    "Are the purlins cleated, and cramped or wired at the ridge?",
)
rafters_nailed = LAYOUT.sound(
    "rafters_nailed", "椽子或望板是否与檩条钉牢？", "Are rafters or boards nailed or wired to the purlins?"
)
braces_bolted = LAYOUT.sound(
    "braces_bolted",
    "剪刀撑与龙骨间的斜撑是否用螺栓（没有答是）？",
    "Are struts between cross bracing and joists bolted (yes if there are none)?",
)
partitions_tied = LAYOUT.sound(
    "partitions_tied",
    "后砌隔墙两侧和顶部是否有拉结（没有答是）？",
    "Are later partitions tied at both sides and the top (yes if there are none)?",
    hidden=True,
)
masonry_on_eaves = LAYOUT.finding(
    "masonry_on_eaves", "檐部挑梁上是否砌有砌体？", "Does masonry stand on an eaves cantilever?"
)
relief = LAYOUT.yes_no(
    "self_bearing_relief", "是否对自承重墙采用 1.25 倍限值？", "Take the 1.25 relief for self-bearing walls?"
)
even_accepted = LAYOUT.words("walls_accepted", "认可墙体布置的理由", "Reason for accepting the wall layout")
openings_accepted = LAYOUT.words("openings_accepted", "认可开洞率的理由", "Reason for accepting the openings")
step_accepted = LAYOUT.words("roof_step_accepted", "认可屋面高差的理由", "Reason for accepting the roof step")
height_accepted = LAYOUT.words("height_accepted", "认可层高的理由", "Reason for accepting the storey height")

STOREY = Form("brick_storey", "各层平面与局部尺寸", "Each storey's plan and small dimensions", LEVELS)
spacing = STOREY.number("spacing_m", "抗震横墙最大间距", "Widest spacing of cross walls", M, "1~100", "2.5~16")
width = STOREY.number(
    "width_m",
    "建筑宽度（有局部突出时取加权平均）",
    "Width of the building (a weighted mean if the plan projects)",
    M,
    "1~100",
    "3~20",
)
inner_walls = STOREY.count("inner_long_walls", "同厚度内纵墙道数", "Inner long walls as thick as the outer", "0~10")
weight = STOREY.number(
    "gravity_kpa", "单位面积重力荷载代表值 gE", "Representative gravity load by area, gE", KPA, "1~100", "6~25"
)


def _small(id: str, zh: str, en: str) -> Number:
    return STOREY.number(f"{id}_m", zh, en, M, "0~30", "0.3~6", none=THERE_IS_NONE)


pier_width = _small(
    "bearing_pier",
    "承重窗间墙、承重外墙尽端至洞边的最小尺寸",
    "Narrowest bearing pier, or bearing wall end beside an opening",
)
free_end = _small(
    "non_bearing_end", "非承重外墙尽端至洞边的最小距离", "Shortest non-bearing outer wall end beside an opening"
)
corner = _small(
    "inner_corner", "内墙阳角至洞边的最小距离", "Shortest distance from an inner wall's corner to an opening"
)
beam_corner = _small(
    "beam_corner",
    "承托跨度大于 5 m 大梁的内墙阳角至洞边的最小距离",
    "The same, where the corner carries a beam of over 5 m",
)

_LEAN = "倾斜或位移", "Leans or has shifted"
_CRACK = "开裂", "Cracked"
_SALT = "酥碱", "Salt decay"
_TOP = "lean", "top_shift_mm", "顶点位移", "Shift at the top of the building", "0~2000", "0~200"
_DRIFT = "lean", "storey_shift_mm", "层间位移", "Shift within the storey", "0~2000", "0~200"
_BRICK = "brick_mpa", "砖实测强度", "Tested strength of the brick", MPA, "0~100", "2~30"
_MORTAR = "mortar_mpa", "灰浆实测强度", "Tested strength of the mortar", MPA, "0~50", "0~15"

WALL = Register("brick_wall", "砖墙", "Brick wall", f"{_SIDE}-{SLUG}")
WALLS = WALL.members
bearing = WALL.yes_no(
    "bearing",
    "是否承重（只承过道楼板的纵墙不算；承双向板的算）？",
    "Does it carry a floor or roof (not a corridor alone; any two-way floor counts)?",
)
hollow = WALL.yes_no("hollow", "是否为空心墙？", "Is it a hollow wall?")
thickness = WALL.number("thickness_mm", "墙厚", "Thickness", MM, "100~3000", "180~900")
length = WALL.number("length_m", "墙长", "Length", M, "0.2~300", "2~80")
openings = WALL.number("openings_m", "半层高处洞口总宽", "Total width of openings at mid-height", M, "0~300", "0~50")
slender = WALL.number(
    "slender_m", "高宽比大于 4 的墙段总宽", "Total width of lengths over 4 times as high as wide", M, "0~300", "0~20"
)
pattern = WALL.choice(
    "opening_pattern",
    "开洞方式",
    "Pattern of openings",
    door=("横墙有一个门", "One door in a cross wall"),
    window=("纵墙每开间一个门或窗", "One opening in each bay of a long wall"),
    other=("其他", "Something else"),
)
brick, mortar = WALL.number(*_BRICK), WALL.number(*_MORTAR)
wall = WALL.look(lean=_LEAN, crack=_CRACK, salt=_SALT)
wall_top, wall_drift = WALL.reading(*_TOP), WALL.reading(*_DRIFT)

PIER = Register("brick_pier", "独立砖柱", "Free-standing brick pier", f"{LEVEL}-{SLUG}")
PIERS = PIER.members
pier_brick, pier_mortar = PIER.number(*_BRICK), PIER.number(*_MORTAR)
pier = PIER.look(lean=_LEAN, crack=_CRACK, salt=_SALT)
pier_top, pier_drift = PIER.reading(*_TOP), PIER.reading(*_DRIFT)
wall_drift.adverse = pier_drift.adverse = False  # read only with several storeys; the top's shift is the evidence
pier_tied = PIER.yes_no("tied", "柱顶是否有拉结？", "Is it tied at the top?")

INDEX = Form("brick_index", "抗震能力指数", "Capacity indices")
split_level = INDEX.number(
    "split_level_m", "错层高度（无错层填 0）", "Height of any split level (0 if none)", M, "0~10", "0~3"
)
stepped = INDEX.yes_no("stepped", "立面高度变化是否超过一层？", "Does the height change by more than one storey?")
intensity_factor = INDEX.number(
    "intensity_factor",
    "提高后的烈度影响系数 λ",
    "Raised intensity factor λ",
    ONE,
    "1.5~5",
    none=Text("不提高，取 1.5", "Keep 1.5"),
)
by_segments = INDEX.yes_no("by_segments", "是否再按墙段验算？", "Go on to check wall segments?")
why_factors = INDEX.prose("factor_reason", "自定影响系数的依据", "Reasoning behind your own influence factors")

STOREY_INDEX = Form(
    "brick_storey", "各层的指数参数", "Each storey's inputs to the indices", LEVELS, "brick_storey_index"
)
area = STOREY_INDEX.number("area_m2", "楼层平面面积", "Plan area", M2, "4~20000", "15~2000")
stiffness = STOREY_INDEX.number(
    "stiffness_ratio",
    "相邻层与本层的墙体刚度比（取大者）",
    "Wall stiffness of the stiffer adjacent storey over this one's",
    ONE,
    "0.05~50",
    "0.3~4",
)
cantilever = STOREY_INDEX.yes_no(
    "carries_cantilever", "是否有承重墙支承悬挑构件？", "Does a bearing wall carry a cantilever?"
)
_BY_TABLE = Text("按表取值", "Use the table")
own_psi1 = STOREY_INDEX.number(
    "psi1", "综合分析确定的体系影响系数 ψ1", "System factor ψ1, by your own analysis", ONE, "0.01~1", none=_BY_TABLE
)
own_psi2 = STOREY_INDEX.number(
    "psi2", "综合分析确定的局部影响系数 ψ2", "Local factor ψ2, by your own analysis", ONE, "0.01~1", none=_BY_TABLE
)

SEGMENT = Register("wall_segment", "墙段", "Wall segment", f"{_SIDE}-{SLUG}")
SEGMENTS = SEGMENT.members
net_area = SEGMENT.number("net_area_m2", "半层高处净截面积", "Net section at mid-height", M2, "0.01~500", "0.1~30")
tributary = SEGMENT.number("tributary_m2", "从属面积", "Tributary floor area", M2, "0.1~20000", "2~300")
torsion = SEGMENT.number(
    "torsion_factor",
    "扭转效应系数（不计扭转填 1）",
    "Force without torsion over force with it (1 if none)",
    ONE,
    "0.1~1",
)
under_beam = SEGMENT.yes_no("carries_beam", "是否支承大梁？", "Does it carry a main beam?")
