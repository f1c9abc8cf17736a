"""Construction details of the work on roofs, floors and frames. Each function is named for its measure."""

from __future__ import annotations

from markupsafe import Markup

from webapp.jobs.appraisal.works.pen import Pen

_RAFTERS = "M22 112L106 46L190 112"


def _house(p: Pen) -> Pen:
    """In section: two walls, for a roof to stand on."""
    return p.ground().box("wall", 18, 116, 18, 54).box("wall", 176, 116, 18, 54)


def _seat(p: Pen) -> Pen:
    """In section: a wall's top, for a timber to rest on."""
    return p.box("wall", 78, 100, 56, 84)


def _post(p: Pen, kind: str) -> Pen:
    return p.ground().box("timber", 14, 26, 186, 18).box(kind, 94, 44, 24, 112).shape("new", "M84 156h44l6 22h-56z")


def prop(p: Pen) -> Markup:
    p.ground().box("timber", 14, 26, 186, 16).line("new", "M52 42v120M160 42v120")
    p.line("timber", "M52 146L160 62").box("new", 34, 162, 36, 8).box("new", 142, 162, 36, 8)
    if any(each.wall for each in p.work.places):
        p.across(52, 160, 18, "{spacing}")
    p.note(160, 52, 40, "木柱，梢径 {diameter}", "Props, {diameter} at the tip").note(136, 81, 94, "斜拉", "Bracing")
    return p.note(172, 165, 150, "厚木垫板，木楔打紧", "Sole plate and wedges").view("elevation")


def light_roof(p: Pen) -> Markup:
    _house(p).line("timber", _RAFTERS).line("new", "M8 114L106 37L204 114").line("gone", "M8 98L106 21L204 98")
    p.note(140, 48, 28, "两坡对称卸下瓦和泥背", "Strip tiles and mud evenly")
    return p.note(176, 92, 84, "彩钢板或树脂瓦，与檩条钉牢", "Sheeting, fixed to the purlins").view("section")


def repitch(p: Pen) -> Markup:
    _house(p).line("gone", "M22 116V46L190 112").line("new", _RAFTERS)
    p.note(50, 57, 28, "拆去单坡和高出的墙", "Remove the single pitch and high wall")
    return p.note(160, 88, 92, "改为双坡，屋脊不高于原来", "A double pitch, no higher than before").view("section")


def purlin_truss(p: Pen) -> Markup:
    _house(p).line("new", f"{_RAFTERS}zM106 46v66L66 78M106 112l40 -34")
    p.round("timber", 6, (40, 86), (72, 61), (106, 35), (140, 61), (172, 86))
    p.note(140, 61, 34, "每根檩条钉牢在屋架上", "Fix every purlin to the truss")
    p.note(166, 112, 96, "新屋架，弦杆梢径 {diameter}", "New truss, of {diameter} timbers")
    return p.note(184, 116, 150, "两端加垫，支承 240 以上", "On pads, bearing 240 or more").view("section")


def bottom_chord(p: Pen) -> Markup:
    _house(p).line("timber", _RAFTERS).line("bar", "M12 109H200").box("steel", 15, 100, 4, 16)
    p.box("steel", 193, 100, 4, 16)
    p.note(195, 102, 66, "两端加垫板、螺母", "Plate and nut at each end")
    return p.note(130, 109, 140, "φ{bar} 钢拉杆", "A φ{bar} rod").view("section")


def lengthen_bearing(p: Pen) -> Markup:
    p.box("wall", 40, 20, 56, 164).box("timber", 80, 60, 120, 30).box("new", 96, 90, 56, 14)
    p.shape("steel", "M96 104h50v5h-45v45h-5z").line("bar", "M30 134h80").box("steel", 36, 124, 4, 20)
    p.across(96, 146, 178, "{angle}")
    p.note(170, 70, 40, "原有的梁、檩或板", "The old beam, purlin or slab")
    p.note(146, 97, 92, "托木或砂浆塞紧", "Timber or mortar packing")
    p.note(140, 107, 122, "角钢托架", "Angle bracket")
    return p.note(108, 134, 152, "M{bolt} 穿墙螺栓", "M{bolt} through bolt").view("section")


def pads(p: Pen) -> Markup:
    p.box("wall", 20, 116, 180, 66).box("new", 56, 109, 108, 7).box("new", 60, 87, 100, 22)
    p.round("timber", 24, (110, 63)).across(60, 160, 140, "{length}").up(87, 109, 48, "{thickness}")
    p.note(124, 56, 40, "檩条或龙骨", "Purlin or joist")
    p.note(150, 96, 88, "木垫板，宽 {width}", "Timber pad, {width} wide")
    return p.note(160, 113, 134, "砂浆垫层", "Mortar bed").view("elevation")


def splice(p: Pen) -> Markup:
    _seat(p).box("timber", 10, 66, 96, 34).box("timber", 106, 66, 96, 34).box("new", 46, 72, 120, 22)
    p.dots((60, 83), (88, 83), (124, 83), (152, 83)).across(46, 166, 54, "{length}")
    p.note(160, 75, 44, "两侧各一块木夹板", "A timber plate on each side")
    return p.note(152, 83, 116, "4 根 M{bolt} 螺栓", "4 M{bolt} bolts").view("elevation")


def extend_eaves(p: Pen) -> Markup:
    _seat(p).box("timber", 10, 70, 96, 30).box("new", 34, 76, 160, 24).dots((50, 88), (88, 88))
    p.across(34, 194, 58, "{length}")
    p.note(180, 84, 76, "接长的木料，伸出墙外", "The added length, out past the wall")
    return p.note(88, 88, 140, "M{bolt} 螺栓", "M{bolt} bolts").view("elevation")


def fix_joints(p: Pen) -> Markup:
    p.box("timber", 14, 60, 186, 30).box("timber", 92, 90, 30, 94).round("timber", 16, (107, 44))
    p.shape("new", "M66 68h82v14h-34v52h-14v-52h-34z").dots((76, 75), (138, 75), (107, 104), (107, 124))
    p.line("bar", "M116 38l14 26")
    p.note(124, 52, 34, "檩条用扒钉连牢", "Dogs hold the purlins").note(144, 78, 84, "铁件", "Steel strap")
    return p.note(107, 124, 128, "M{bolt} 螺栓", "M{bolt} bolts").view("elevation")


def replace_timber(p: Pen) -> Markup:
    p.box("wall", 16, 100, 34, 84).box("wall", 166, 100, 34, 84).box("new", 16, 74, 184, 26)
    p.line("bar", "M36 84v30M180 84v30").line("timber", "M108 100v84")
    p.note(150, 82, 44, "新料，截面不小于原件", "New timber, no smaller than the old")
    p.note(180, 108, 108, "螺栓、扒钉连牢", "Bolted or dogged").note(108, 150, 156, "先支顶", "Prop it first")
    return p.view("elevation")


def repair_concrete(p: Pen) -> Markup:
    p.box("wall", 14, 66, 186, 50).shape("new", "M60 116l8 -24h80l8 24z").line("bar", "M14 102h186")
    p.note(130, 102, 60, "钢筋除锈", "Clean the rust off the bars")
    p.note(140, 111, 130, "凿去松动处，水泥砂浆补足保护层", "Cut out loose concrete, and restore the cover")
    return p.view("section")


def knee_braces(p: Pen) -> Markup:
    p.box("timber", 20, 34, 180, 22).box("timber", 40, 56, 22, 128).line("new", "M48 144L148 44")
    p.dots((51, 141), (145, 47))
    p.note(145, 47, 24, "两端 M{bolt} 螺栓", "An M{bolt} bolt at each end")
    p.note(100, 92, 100, "木斜撑 {section}×{section}，长 {length}", "Brace {section}×{section}, {length} long")
    return p.view("elevation")


def cross_bracing(p: Pen) -> Markup:
    p.box("timber", 14, 30, 186, 14).box("timber", 30, 44, 14, 116).box("timber", 170, 44, 14, 116)
    p.line("new", "M37 54L177 150M37 150L177 54").dots((37, 54), (177, 150), (37, 150), (177, 54), (107, 102))
    p.note(190, 36, 24, "脊檩", "Ridge purlin")
    p.note(150, 72, 74, "木杆 {section}×{section}", "Timbers {section}×{section}")
    p.note(177, 150, 128, "两端和交叉处，用 M{bolt} 螺栓", "M{bolt} bolts at the ends and the crossing")
    return p.view("elevation")


def eaves_tie(p: Pen) -> Markup:
    p.box("wall", 30, 24, 36, 160).box("timber", 138, 104, 28, 30).box("new", 10, 86, 192, 18)
    p.line("bar", "M152 78v64").box("steel", 24, 66, 6, 58).box("steel", 66, 66, 6, 58)
    p.note(70, 70, 34, "穿墙处两侧卡紧", "Clamped on both sides of a wall")
    p.note(188, 94, 86, "通长系杆，{section}×{section}", "Tie {section}×{section}, end to end")
    return p.note(152, 126, 140, "M{bolt} 螺栓，连在下弦或梁上", "M{bolt} bolt to each chord or beam").view("section")


def gable_anchors(p: Pen) -> Markup:
    p.box("wall", 62, 20, 50, 164).box("timber", 100, 84, 102, 28).box("steel", 56, 56, 6, 84)
    p.line("bar", "M48 98H160").dots((132, 98), (156, 98)).up(56, 140, 38, "{length}")
    p.note(60, 64, 34, "{angle} 角钢竖贴墙面，每道山墙 {count} 处", "Upright {angle} angle, {count} on each gable")
    return p.note(156, 98, 138, "穿墙螺栓，与檩条或屋架栓牢", "Bolted through to a purlin or truss").view("section")


def tie_purlins(p: Pen) -> Markup:
    p.box("wall", 20, 130, 180, 52).box("wall", 20, 96, 180, 34).round("timber", 24, (110, 72))
    p.line("bar", "M84 118V72a26 26 0 0 1 52 0v46").dots((84, 118), (136, 118))
    p.note(133, 60, 48, "8 号铁丝或铁件", "No. 8 wire or a strap").note(180, 112, 112, "圈梁", "Ring beam")
    return p.view("elevation")


def tie_to_posts(p: Pen) -> Markup:
    p.box("wall", 20, 62, 180, 44).round("timber", 24, (110, 130))
    p.line("bar", "M84 52v78a26 26 0 0 0 52 0v-78").box("steel", 74, 58, 72, 4)
    p.note(144, 59, 36, "墙外垫板", "Plate outside")
    p.note(
        136,
        118,
        108,
        "φ{bar} 钢筋箍住木柱，沿高每 {spacing} 一道",
        "A φ{bar} bar round the post, every {spacing} of height",
    )
    return p.view("plan")


def post_feet(p: Pen) -> Markup:
    _post(p, "timber").box("steel", 102, 124, 8, 46).line("bar", "M86 132h40M86 146h40")
    p.note(122, 132, 104, "铁件和 M{bolt} 螺栓", "Strap and M{bolt} bolts")
    return p.note(126, 164, 152, "柱脚石，高出地面", "Stone, clear of the ground").view("elevation")


def add_posts(p: Pen) -> Markup:
    _post(p, "new").box("steel", 102, 30, 8, 34).box("steel", 102, 138, 8, 30).across(94, 118, 104, "{diameter}")
    p.note(110, 54, 62, "顶紧，两端用铁件连牢", "Wedged tight, and strapped at both ends")
    return p.note(126, 164, 152, "柱基", "Footing").view("elevation")


support = add_posts
