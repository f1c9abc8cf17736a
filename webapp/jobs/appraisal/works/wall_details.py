"""Construction details of the work on walls. Each function is named for its measure, and is given the work's sizes."""

from __future__ import annotations

from markupsafe import Markup

from rules.facts.places import level_of
from webapp.jobs.appraisal.works.pen import Pen


def _junction(p: Pen) -> Pen:
    """In plan: an outer wall, and a cross wall that meets it."""
    return p.box("wall", 20, 70, 180, 34).box("wall", 93, 104, 34, 80)


def _footed(p: Pen, x: int = 84) -> Pen:
    """In section: a wall on its foundation."""
    return p.ground(135, 50).shape("wall", f"M{x} 14h44v150h14v18h-72v-18h14z")


def _window(p: Pen) -> Pen:
    return p.box("wall", 20, 34, 180, 146).box("hole", 78, 72, 64, 66)


def mesh_facing(p: Pen) -> Markup:
    wall = p.work.member
    grounded = wall is not None and "outer" in wall.tags and level_of(wall) == 1
    foot = 164 if grounded else 135
    _footed(p).box("new", 128, 26, 12, foot - 26).line("bar", f"M133 28V{foot - 2}")
    p.dots(*((136, y) for y in range(38, 130, 18)))
    if p.sizes["faces"] == "2":
        p.box("new", 72, 26, 12, 109).line("bar", "M79 28V133").dots(*((76, y) for y in range(38, 130, 18)))
        p.line("bar", "M77 53v-6h58v-6M77 107v-6h58v-6").up(47, 101, 56, "900")
        p.note(112, 101, 92, "S 形穿墙筋，拉结两面的网", "S-ties through the wall join the two meshes")
    else:
        p.line("bar", "M102 47h33v-7M102 101h33v-7").up(47, 101, 68, "600")
        p.note(116, 101, 92, "L 形锚筋，锚入墙内", "L-anchors set into the wall")
    if grounded:
        p.up(135, 164, 172, "500")
    p.across(128, 140, 18, "{thickness}").note(139, 34, 26, "M10 水泥砂浆", "M10 cement mortar")
    return p.note(134, 65, 58, "钢筋网 φ{bar}@{spacing}", "Mesh φ{bar}@{spacing}").view("section")


def mesh_band(p: Pen) -> Markup:
    _window(p).box("new", 46, 34, 32, 146).box("new", 142, 34, 32, 146).mesh(46, 34, 32, 146, 11)
    p.mesh(142, 34, 32, 146, 11)
    p.across(46, 78, 26, "{width}").across(142, 174, 26, "{width}")
    p.dots(*((x, y) for x in (62, 158) for y in (55, 90, 125, 160))).up(90, 125, 38, "600")
    p.note(166, 44, 34, "两面各挂，φ{bar}@{spacing} 钢筋网", "Mesh φ{bar}@{spacing} on both faces")
    p.note(158, 90, 90, "穿墙筋", "Ties through the wall")
    p.note(168, 146, 138, "M10 水泥砂浆，厚 {thickness}", "M10 cement mortar, {thickness} thick")
    return p.view("elevation")


def ring_beam(p: Pen) -> Markup:
    p.box("wall", 40, 14, 70, 170)
    if "bars" not in p.sizes:
        p.box("new", 110, 62, 26, 76).line("bar", "M34 100H142M36 90v20M140 92v16")
        p.across(110, 136, 52, "{width}").up(62, 138, 172, "{height}")
        p.note(124, 72, 50, "木圈梁，沿外墙闭合", "Timber ring, closed all round")
        return p.note(90, 100, 156, "穿墙螺栓，加垫板", "Through bolt with plates").view("section")
    p.shape("new", "M110 50l60 8v88h-60z").line("mesh", "M120 68h40v68h-40z").line("bar", "M66 102H150v14")
    count = -(-int(p.sizes["bars"]) // 2)
    p.dots(*((x, 72 + 60 * n / max(count - 1, 1)) for x in (124, 156) for n in range(count)))
    p.across(110, 170, 42, "{width}").up(54, 146, 28, "{height}").across(66, 110, 94, "≥120")
    p.line("gone", "M28 54H110M28 146H110")
    p.note(156, 72, 40, "纵筋 {bars}φ{bar}", "Bars {bars}φ{bar}")
    p.note(160, 90, 74, "箍筋 φ{stirrup}@{spacing}", "Stirrups φ{stirrup}@{spacing}")
    p.note(150, 112, 110, "φ12 锚筋，每 1 m 一根", "A φ12 anchor every 1 m")
    return p.note(164, 141, 158, "C20 混凝土", "C20 concrete").view("section")


def tie_rods(p: Pen) -> Markup:
    _junction(p).box("new", 20, 48, 180, 22).line("bar", "M86 36V184M134 36V184").box("steel", 76, 44, 20, 4)
    p.box("steel", 124, 44, 20, 4)
    p.note(140, 45, 24, "垫板和螺母", "Plate and nut").note(186, 59, 60, "外加圈梁", "The added ring beam")
    p.note(134, 140, 116, "内墙两侧各一根，φ{bar} 钢拉杆，贴墙通长", "A φ{bar} rod along each face of the inner wall")
    return p.view("plan")


def tie_column(p: Pen) -> Markup:
    _junction(p).box("new", 80, 26, 60, 44).line("mesh", "M88 34h44v28h-44z").line("bar", "M101 46v48M119 46v48")
    count = -(-int(p.sizes["bars"]) // 2)
    p.dots(*((91 + 38 * n / max(count - 1, 1), y) for y in (37, 59) for n in range(count)))
    p.across(80, 140, 19, "{width}").up(26, 70, 68, "{depth}")
    p.note(129, 37, 18, "纵筋 {bars}φ{bar}", "Bars {bars}φ{bar}")
    p.note(132, 50, 46, "箍筋 φ{stirrup}@{spacing}", "Stirrups φ{stirrup}@{spacing}")
    p.note(137, 66, 76, "C20 混凝土", "C20 concrete")
    return p.note(119, 88, 122, "锚筋，沿高每 500 一道", "Anchors every 500 of height").view("plan")


def tie_junctions(p: Pen) -> Markup:
    _junction(p).shape("steel", "M127 104h44v5h-39v39h-5z").line("bar", "M156 60v56M84 134h56")
    p.box("steel", 146, 66, 20, 4).box("steel", 89, 124, 4, 20)
    p.across(127, 171, 168, "{angle}").note(162, 67, 36, "墙外垫板", "Plate outside")
    p.note(156, 86, 70, "M{bolt} 穿墙螺栓，竖向每 {spacing} 一道", "M{bolt} through bolts, every {spacing} of height")
    return p.note(166, 108, 132, "通高的角钢", "Angle, full height").view("plan")


def corner_posts(p: Pen) -> Markup:
    _junction(p).round("new", 20, (147, 124)).line("bar", "M147 60v88M84 124h88").box("steel", 137, 66, 20, 4)
    p.box("steel", 89, 114, 4, 20).across(127, 167, 168, "≥{diameter}")
    p.note(147, 84, 60, "沿柱高与墙拉结", "Tied to the walls all the way up")
    return p.note(158, 134, 124, "木柱，柱脚防腐并伸入基础", "Post, treated and set in the foundation").view("plan")


def rebond(p: Pen) -> Markup:
    p.box("wall", 20, 20, 180, 160).line("crack", "M110 20v160")
    p.line("gone", "".join(f"M20 {y}h180" for y in range(40, 180, 20)))
    for y in range(40, 180, 40):
        p.box("new", 74, y, 72, 20)
    p.note(110, 30, 30, "原有的直缝", "The old straight joint")
    p.note(136, 90, 90, "隔皮补砌，跨过接缝的块材", "In every other course, a unit across the joint")
    return p.view("elevation")


def flue(p: Pen) -> Markup:
    _junction(p).box("new", 98, 76, 24, 22).box("new", 40, 62, 140, 8).line("bar", "M42 66H178")
    p.box("new", 127, 104, 52, 52).box("hole", 143, 120, 20, 20).line("bar", "M135 88v44M171 88v44")
    p.across(40, 180, 52, "{band}").across(127, 179, 176, "{width}")
    p.note(170, 64, 28, "钢筋网砂浆面层", "Mesh and mortar facing")
    p.note(116, 82, 66, "原烟道填实", "The old flue, filled solid")
    p.note(171, 96, 102, "每 500 与墙拉结", "Tied every 500")
    return p.note(175, 146, 146, "新砌附墙烟道", "The new flue").view("plan")


def rebuild(p: Pen) -> Markup:
    p.ground(140, 46).box("wall", 66, 156, 80, 26).box("new", 84, 40, 44, 116)
    p.line("gone", "".join(f"M84 {y}h44" for y in range(54, 156, 14))).box("timber", 30, 26, 150, 14)
    p.across(84, 128, 18, "{thickness}")
    p.note(150, 34, 30, "墙顶与屋盖或楼盖连牢", "Tied to the roof or floor")
    p.note(122, 120, 96, "新砌的墙，灰缝饱满，两端咬砌", "New wall, full joints, bonded at both ends")
    return p.note(138, 168, 166, "基础", "Foundation").view("section")


relay = new_wall = close_wall = rebuild


def widen_piers(p: Pen) -> Markup:
    _window(p).shape("new", "M78 72h-30v13h-8v13h8v14h-8v13h8v13h30z").box("timber", 34, 62, 124, 10)
    p.note(66, 74, 36, "顶部与过梁塞紧", "Packed tight under the lintel")
    p.note(142, 104, 92, "新洞口，尺寸见下表", "The new opening: see the table")
    return p.note(46, 120, 156, "剔出槎口补砌", "Toothed into the old wall").view("elevation")


def infill(p: Pen) -> Markup:
    _window(p).shape("new", "M78 72v13h-8v13h8v14h-8v13h8v13h64v-13h8v-13h-8v-14h8v-13h-8v-13z")
    p.box("timber", 64, 62, 92, 10)
    p.note(130, 74, 44, "顶部与过梁塞紧", "Packed tight under the lintel")
    p.note(146, 118, 112, "两侧剔出槎口，砌满墙厚", "Toothed in, to the wall's full thickness")
    return p.view("elevation")


def lintels(p: Pen) -> Markup:
    _window(p).box("new", 48, 54, 124, 18).across(48, 78, 26, "≥{bearing}").across(142, 172, 26, "≥{bearing}")
    p.line("gone", "M48 30v24M78 30v42M142 30v42M172 30v24").up(54, 72, 40, "{height}")
    return p.note(150, 62, 50, "新的木过梁", "New timber lintel").view("elevation")


def replace_stone(p: Pen) -> Markup:
    _window(p).box("new", 48, 54, 124, 18).line("bar", "M52 67h116")
    p.note(
        150,
        60,
        50,
        "换下石构件，截面和支承长度，由工程师按跨度确定",
        "In place of the stone. The engineer sizes it for its span",
    )
    return p.view("elevation")


def patch(p: Pen) -> Markup:
    _footed(p).shape("new", "M128 66h-14v14h-8v14h8v14h-8v14h22z")
    p.note(107, 86, 60, "剔到坚实处", "Cut back to sound work")
    p.note(124, 112, 104, "同样的材料补齐，与原墙咬砌", "Made good in like material, bonded in")
    return p.view("section")


_CRACK = "M116 34l-12 30l14 26l-16 30l12 28l-8 32"


def fill_crack(p: Pen) -> Markup:
    p.box("wall", 20, 34, 180, 146).line("new", _CRACK).line("crack", _CRACK)
    p.note(118, 90, 84, "清缝、润湿，通长填实", "Raked out, wetted and filled from end to end")
    return p.view("elevation")


def mesh_strip(p: Pen) -> Markup:
    p.box("wall", 20, 34, 180, 146).box("new", 66, 34, 88, 146).mesh(66, 34, 88, 146, 8).line("crack", _CRACK)
    p.across(66, 110, 26, "{width}").across(110, 154, 26, "{width}")
    p.note(118, 90, 66, "裂缝先灌浆", "Grout the crack first")
    p.note(
        146,
        130,
        118,
        "两面铺钢丝网，M10 砂浆厚 {thickness}",
        "Wire mesh on both faces, in M10 mortar {thickness} thick",
    )
    return p.view("elevation")


def padstone(p: Pen) -> Markup:
    p.box("wall", 20, 70, 180, 110).box("timber", 92, 26, 36, 44).box("new", 60, 70, 100, 32)
    p.line("crack", "M110 102l-5 20l8 18l-5 24").across(60, 160, 18, "{length}").up(70, 102, 50, "{height}")
    p.note(122, 44, 36, "大梁", "The beam")
    p.note(150, 86, 80, "C20 混凝土梁垫，与墙同厚", "C20 padstone, as thick as the wall")
    return p.note(112, 140, 146, "裂缝灌浆", "Grout the crack").view("elevation")


def through_ties(p: Pen) -> Markup:
    p.box("wall", 66, 14, 80, 170).line("gone", "M106 14v170").line("new", "M66 56h80M66 140h80")
    p.line("bar", "M62 66v-10h88v10M62 150v-10h88v10").up(56, 140, 48, "{spacing}")
    p.note(136, 56, 44, "φ{bar} 钢筋，两端弯钩", "A φ{bar} bar, hooked at both ends")
    return p.note(130, 143, 130, "孔内灌浆，梅花形布置", "Grouted in, in staggered rows").view("section")


def buttress(p: Pen) -> Markup:
    p.box("wall", 20, 110, 180, 40).box("new", 74, 58, 72, 52).line("bar", "M92 76v58M128 76v58")
    p.across(74, 146, 48, "{width}").up(58, 110, 62, "{depth}")
    p.note(140, 68, 52, "墙垛，自做基础并砌到墙顶", "Buttress on its own footing, up to the wall's top")
    return p.note(128, 124, 130, "与山墙咬砌或拉结", "Bonded or tied to the gable").view("plan")


def damp_course(p: Pen) -> Markup:
    p.ground(150, 30).box("wall", 20, 34, 180, 116).box("hole", 20, 112, 180, 16).box("new", 60, 112, 40, 16)
    p.box("new", 140, 112, 40, 16).across(60, 100, 102, "500")
    p.note(170, 120, 96, "砖和防水砂浆，隔段掏换", "Brick in waterproof mortar, in alternate lengths")
    return p.view("elevation")


def plinth(p: Pen) -> Markup:
    _footed(p, 64).shape("new", "M108 66l26 10v88h-26z").across(108, 134, 56, "{thickness}")
    p.up(74, 135, 166, "≥{height}")
    return p.note(126, 73, 40, "顶面抹坡", "Sloped top").note(124, 150, 156, "砖护墙", "Brick facing").view("section")


def apron(p: Pen) -> Markup:
    _footed(p, 40).shape("new", "M84 118l100 8v12l-100 -8z").across(84, 184, 164, "{width}")
    p.note(170, 131, 112, "混凝土厚 {thickness}，向外找坡", "Concrete {thickness} thick, falling outwards")
    p.note(86, 120, 54, "封严与墙之间的缝", "Seal the joint at the wall")
    return p.note(190, 150, 166, "夯实", "Rammed ground").view("section")


def wall_guard(p: Pen) -> Markup:
    p.box("wall", 20, 24, 180, 156).box("timber", 24, 24, 14, 156).box("timber", 182, 24, 14, 156)
    p.line("new", "M38 44h144M38 102h144M38 160h144").mesh(38, 24, 144, 156, 10)
    p.note(160, 44, 40, "木横档", "Timber rails")
    p.note(160, 130, 110, "墙内侧满铺钢丝网，与柱和横档钉牢", "Wire mesh inside, nailed to posts and rails")
    return p.view("elevation")


def secure_chimney(p: Pen) -> Markup:
    p.shape("wall", "M10 150L200 110v22L10 172z").box("wall", 64, 40, 44, 116)
    p.line("bar", "M66 44v110M106 44v100M60 60h52L180 116")
    p.note(106, 50, 30, "{angle} 角钢", "{angle} angles")
    p.note(150, 91, 74, "拉杆锚在屋盖上", "A stay, fixed to the roof")
    return p.note(90, 130, 150, "或拆矮到 500 以内", "Or take it down to 500").view("elevation")


def tie_partitions(p: Pen) -> Markup:
    p.box("timber", 14, 28, 192, 18).box("wall", 180, 46, 22, 134).box("hole", 20, 46, 160, 134)
    p.across(50, 120, 84, "{spacing}").up(96, 158, 156, "{spacing}")
    p.box("steel", 47, 34, 6, 28).box("steel", 117, 34, 6, 28).box("steel", 166, 93, 28, 6)
    p.box("steel", 166, 155, 28, 6)
    p.note(121, 52, 56, "墙顶夹牢", "Clamped at the top")
    return p.note(190, 96, 110, "两端与墙或柱连牢", "Strapped to the wall or post at each end").view("elevation")
