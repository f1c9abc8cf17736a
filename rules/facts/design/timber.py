"""The seats, joints and bracing of a design's timbers."""

from rules.engine import Text, Topic
from rules.engine.units import MM
from rules.facts.blocks import BLOCKS, same_state

SEATS = Topic("design_seats", Text("屋架、木梁的支座", "Seats of trusses and beams"), copyable=True)

plate_length = SEATS.number(
    "seat.plate_length_mm",
    "屋架、木梁下木垫板的长度",
    "Length of the timber plate under a truss or beam",
    MM,
    "50~3000",
    picks="500 600",
    none=Text("不设垫板", "No plate"),
)
plate_width = SEATS.number("seat.plate_width_mm", "该垫板的宽度", "Width of that plate", MM, "30~1500", picks="240 370")
plate_thickness = SEATS.number(
    "seat.plate_thickness_mm", "该垫板的厚度", "Thickness of that plate", MM, "5~400", picks="60"
)
plate_fixed = SEATS.detail(
    "seat.plate_fixed",
    "垫板是否坐浆，并与屋架、木梁钉牢？",
    "Is the plate bedded in mortar, and nailed or dogged to what it carries?",
)
through_wall = SEATS.detail(
    "seat.across_wall", "屋架、木梁是否满搭在墙上？", "Do the trusses and beams bear across the whole wall?"
)
support = SEATS.choice(
    "seat.strengthening",
    "支承处墙体的加强",
    "Strengthening of the wall under them",
    pilaster=("壁柱", "Pilasters"),
    other=("其他加强措施", "Another measure"),
    none=("不加强", "None"),
)
pilaster_width = SEATS.number("pilaster.width_mm", "壁柱的宽度", "Width of the pilasters", MM, "50~2000", picks="400")
pilaster_depth = SEATS.number("pilaster.depth_mm", "壁柱的厚度", "Depth of the pilasters", MM, "50~2000", picks="200")
pilaster_dressed = SEATS.detail("pilaster.dressed_stone", "壁柱是否用料石砌筑？", "Are the pilasters of dressed stone?")
joist_on_beam = SEATS.number(
    "floor.joist_on_beam_mm",
    "对接木龙骨在梁上的支承长度",
    "Bearing of a butted joist on the frame",
    MM,
    "0~1000",
    picks="60",
)

ROOF = Topic("design_roof", Text("屋盖的细部", "Roof details"), copyable=True)

braces_bolted = ROOF.detail(
    "brace.central_and_bolted",
    "剪刀撑是否设在屋脊与中间系杆（下弦中点）处，两端和交叉处用螺栓连接？",
    "Does the cross-bracing run from the ridge to the middle tie or chord, bolted at its ends and crossing?",
)
braces_tight = ROOF.detail("brace.ends_tight", "剪刀撑两端是否顶紧？", "Do the cross-braces' ends butt tight?")
webs_dogged = ROOF.detail(
    "truss.webs_dogged",
    "屋架腹杆与弦杆是否用暗榫加双面扒钉连接？",
    "Are the trusses' webs tenoned to the chords and dogged on both faces?",
)
cleats = ROOF.detail(
    "truss.purlin_cleats", "屋架上弦是否钉有檩托？", "Do cleats nailed to the trusses hold the purlins?"
)
dog = ROOF.number("roof.dog_mm", "扒钉的直径", "Diameter of the dogs", MM, "3~25", picks="8 10 12")
butts_dovetailed = ROOF.detail(
    "roof.butts_dovetailed",
    "对接的檩条是否用燕尾榫，并与屋架（梁、柱头）用扒钉连接？",
    "Are butted purlins dovetailed, and dogged to their support?",
)
twin_ridge_loose = ROOF.defect(
    "roof.twin_ridge_loose",
    "是否有双脊檩而未用木条或螺栓互相连接？",
    "Are there twin ridge purlins that no batten or bolt joins?",
)
rafters_nailed = ROOF.detail(
    "roof.rafters_nailed", "椽子或望板是否与檩条钉牢？", "Are the rafters or boards nailed to the purlins?"
)
gable_packed = ROOF.detail(
    "gable.top_packed", "山尖墙顶是否用砂浆顺坡填实抹平？", "Are the gables' tops packed with mortar to the slope?"
)
anchor_at_tie = ROOF.detail(
    "gable.anchor_at_tie", "纵向系杆处是否有一个墙揽？", "Is there an anchor at the lengthwise tie?"
)
tiles_holed = ROOF.detail("tile.nail_holes", "底瓦两角是否有钉孔？", "Have the under-tiles nail holes at two corners?")
tiles_bedded = ROOF.detail(
    "tile.covers_bedded", "盖瓦是否用灰浆与底瓦粘牢？", "Are the cover tiles mortared to the under-tiles?"
)

FRAME = Topic("design_frame", Text("柱脚与柱顶", "Feet and heads of the posts"), copyable=True)

base = FRAME.choice(
    "post.base",
    "柱脚的做法",
    "Foot of the posts",
    keyed=("柱脚石，用石销键或石榫连接", "Keyed or tenoned to a base stone"),
    plain=("柱脚石，无销键", "On a base stone, not keyed"),
    none=("没有柱脚石", "No base stone"),
)
base_depth = FRAME.number(
    "post.base_depth_mm", "柱脚石埋入地面以下", "Depth of the base stones below ground", MM, "0~2000", picks="200 300"
)
head_tenoned = FRAME.detail(
    "post.head_tenoned",
    "柱顶是否有暗榫插入下弦、木梁或附木？",
    "Is each post's head tenoned into the chord, beam or bolster?",
)
head_strapped = FRAME.detail(
    "post.head_strapped",
    "柱顶是否用 U 形扁铁和螺栓连接，斜撑是否用木夹板加螺栓？",
    "Are the heads bolted with U-straps, and the knee braces made of bolted twin boards?",
)
braces_to_posts = FRAME.detail(
    "frame.braces_bolted", "纵向剪刀撑、斜撑两端是否用螺栓连接？", "Are the lengthwise braces bolted at both ends?"
)

TENONS = Topic("design_tenons", Text("穿斗构架的榫卯", "Joints of a through-tenon frame"), copyable=True)

ties_through = TENONS.detail(
    "tenon.ties_at_every_level",
    "柱的上、下端和楼板处是否都有贯通各柱的穿枋？",
    "Do tie beams pass through every post at its head, its foot and any floor?",
)
pegged = TENONS.detail(
    "tenon.pegged",
    "穿枋是否用透榫并加木销，梁柱节点是否用燕尾榫？",
    "Are the tie beams through-tenoned and pegged, and beams dovetailed to posts?",
)
joint = TENONS.choice(
    "tenon.joint",
    "榫接节点",
    "Tenoned joints",
    dovetail=("燕尾榫加扒钉", "Dovetailed and dogged"),
    plain=("有平榫", "Some plain tenons"),
)
ties_spliced = TENONS.yes_no(
    "tenon.ties_spliced", "是否有穿枋在柱中对接？", "Does any tie beam butt another inside a post?"
)
strap = TENONS.number(
    "strap.thickness_mm",
    "接头两侧扁铁的厚度",
    "Thickness of the straps on both sides of such a joint",
    MM,
    "0.5~20",
    picks="2 3",
    none=Text("不设扁铁", "No straps"),
)
strap_width = TENONS.number("strap.width_mm", "扁铁的宽度", "Width of the straps", MM, "10~300", picks="60")
bolts = TENONS.count("strap.bolts", "扁铁的螺栓根数", "Bolts clamping a strap", "0~30", picks="2 4")
bolt = TENONS.number("strap.bolt_mm", "螺栓的直径", "Diameter of the bolts", MM, "4~40", picks="12")
post_shape = TENONS.choice(
    "post.shape", "柱的截面", "Section of the posts", round=("圆柱", "Round"), square=("方柱", "Square")
)
post_size = TENONS.number(
    "post.size_mm",
    "圆柱的直径或方柱的宽度",
    "Diameter of a round post, or width of a square one",
    MM,
    "50~1000",
    picks="180 200 240",
)
post_end = TENONS.number(
    "post.mortised_end_mm",
    "圆柱开榫一端的直径",
    "Diameter of a round post at its mortised end",
    MM,
    "50~1000",
    picks="150 180 200",
)
mortise = TENONS.number("tenon.through_width_mm", "透榫的宽度", "Width of a through mortise", MM, "5~400")
half_mortise = TENONS.number(
    "tenon.half_depth_mm",
    "半榫的深度",
    "Depth of a stopped mortise",
    MM,
    "5~400",
    none=Text("没有半榫", "No stopped mortise"),
)

BLOCKS.own([*SEATS.facts, *ROOF.facts, *FRAME.facts, *TENONS.facts], same_state)
