"""How the walls are laid, joined and belted."""

from rules.engine import Choice, Text, Topic, choices
from rules.engine.units import MM
from rules.facts.blocks import BLOCKS, same_state, same_walls

LAYING = Topic("laying", Text("砌筑方式", "How the walls are laid"))

cavity_solid = LAYING.detail(
    "cavity.solid_at_key_places",
    "空斗墙的重要部位是否都卧砌成实心？",
    "Is the rat-trap brickwork laid solid at all its key places?",
    Text(
        "如转角、交接处、洞口两侧、墙脚、梁和楼板的支承处。按 JGJ 161 判断。",
        "Such as corners, junctions, jambs, the foot, and under beams and slabs. Judge by JGJ 161.",
    ),
    hidden=True,
)
block_cores = LAYING.detail(
    "block.cores_filled",
    "小砌块墙的灌孔和芯柱是否到位？",
    "Are the block walls' cores filled and reinforced where they must be?",
    Text("如转角、交接处、梁下。按 CECS 325 判断。", "Such as corners, junctions and under beams. Judge by CECS 325."),
    hidden=True,
)
mud_mortar = LAYING.defect(
    "stone.mud_mortar", "石墙是否用黏土泥浆砌筑（或干砌）？", "Is the stone laid in clay mud, or dry?"
)
stone_even = LAYING.detail("stone.faces_even", "料石表面是否平整？", "Are the dressed stones' faces even?")
stone_width = LAYING.number(
    "stone.width_mm", "料石的宽度", "Width of a typical dressed stone", MM, "30~1500", "100~600"
)
stone_height = LAYING.number(
    "stone.height_mm", "料石的高度", "Height of a typical dressed stone", MM, "30~1500", "100~600"
)
stone_length = LAYING.number(
    "stone.length_mm", "料石的长度", "Length of a typical dressed stone", MM, "50~4000", "200~1500"
)
shims = LAYING.defect("stone.shims", "料石砌体是否使用垫片？", "Are the dressed stones set on shims?")
stone_staggered = LAYING.detail(
    "stone.staggered", "上下皮石块是否错缝搭砌？", "Do the joints break from course to course?"
)
rubble_flat = LAYING.detail("rubble.flat", "平毛石是否呈扁平块状？", "Are the rubble stones flat slabs?")
rubble_thickness = LAYING.number(
    "rubble.thickness_mm", "平毛石的厚度", "Thickness of a typical rubble stone", MM, "10~1000", "50~400"
)
rubble_coursed = LAYING.detail("rubble.coursed", "平毛石是否分皮卧砌？", "Is the rubble laid flat, in courses?")
through_stones = LAYING.detail(
    "rubble.through_stones", "是否有均匀分布的拉结石？", "Are through-stones spread evenly over the walls?"
)
adobe_uniform = LAYING.detail(
    "adobe.uniform", "土坯的大小、厚薄是否均匀？", "Are the adobes alike in size and thickness?"
)
beds_full = LAYING.detail("adobe.beds_full", "水平泥浆缝是否饱满？", "Are the bed joints full?")
thinnest_bed = LAYING.number("adobe.thinnest_bed_mm", "水平泥浆缝最薄处", "Thinnest bed joint", MM, "0~100", "3~40")
thickest_bed = LAYING.number("adobe.thickest_bed_mm", "水平泥浆缝最厚处", "Thickest bed joint", MM, "0~100", "3~40")
lifts_staggered = LAYING.detail(
    "rammed.lifts_staggered",
    "夯土墙上下层的接缝是否都错开？",
    "Do the rammed lifts overlap, with no straight vertical joint?",
)

JUNCTIONS = Topic("junctions", Text("墙体连接", "How the walls are joined"))

closed = JUNCTIONS.detail(
    "walls.closed",
    "墙体是否四面围合，没有缺口？",
    "Do the walls close all round in plan?",
    Text(
        "门窗洞口不算缺口；某一面只有轻质墙的，算敞开。",
        "Doors and windows are not gaps. A side with only light panels is open.",
    ),
)
toothing = JUNCTIONS.choice(
    "walls.toothing",
    "转角和纵横墙交接处的咬槎",
    "Bond at corners and junctions",
    good=("咬槎良好", "Well toothed in"),
    poor=("咬槎较差", "Poorly toothed"),
    straight=("直槎通缝", "A straight joint"),
    sound="good",
)
junction_ties = JUNCTIONS.detail(
    "walls.junction_ties",
    "转角和纵横墙交接处是否有拉结筋等加强措施？",
    "Are corners and junctions tied with bars, mesh or the like?",
    Text("拉结筋砌在墙里，要凭资料或凿开看。", "They are built in, so it takes a record or an opening to know."),
    hidden=True,
)
flue_weakens = JUNCTIONS.defect(
    "walls.flue_in_junction", "是否有烟道或通风道削弱纵横墙交接处？", "Does a flue or duct weaken a junction of walls?"
)
flue_loose = JUNCTIONS.defect(
    "walls.flue_not_in_pier",
    "是否有烟道掏在墙身里，或烟道墙垛与墙没有拉结？",
    "Does a flue run inside a wall, or in a pier that is not tied to the wall?",
)
materials_tied = JUNCTIONS.detail(
    "walls.materials_tied",
    "不同材料的承重墙之间是否有加强连接？",
    "Are bearing walls of different materials specially tied together?",
    hidden=True,
)
even_layout = JUNCTIONS.detail(
    "walls.even_layout", "墙体布置是否均匀、对称、对齐？", "Are the walls spread evenly, symmetrically and in line?"
)
regular = JUNCTIONS.detail("house.regular", "房屋体型是否简单、规整？", "Is the house simple and regular in form?")
stepped = JUNCTIONS.defect("house.stepped", "房屋各部分是否高低不等？", "Do parts of the house differ in height?")
open_front = JUNCTIONS.defect(
    "house.open_front",
    "前墙除柱子外是否只有轻质墙或大门窗？",
    "Apart from posts, is the front only light panels or large openings?",
)
corner_post = JUNCTIONS.number(
    "earth.corner_post_mm",
    "木构造柱的最小梢径",
    "Smallest tip diameter of the timber tie posts",
    MM,
    "30~600",
    "60~300",
    none=Text("没有，或有的转角、交接处没有", "None, or not at every corner and junction"),
)
corner_post_founded = JUNCTIONS.detail(
    "earth.corner_posts_founded",
    "木构造柱是否伸入基础并做了防腐？",
    "Do the tie posts reach into the foundations, protected against rot?",
    hidden=True,
)

RINGS = Topic("rings", Text("圈梁", "Ring beams"))
_KINDS = choices(
    concrete=("钢筋混凝土", "Reinforced concrete"),
    reinforced_brick=("配筋砖", "Reinforced brick"),
    mortar_band=("配筋砂浆带", "Reinforced mortar band"),
    timber=("木圈梁", "Timber"),
    none=("没有，或不是每道墙都有", "None, or not on every wall"),
)

ring_plinth = RINGS.add(Choice("ring.plinth", Text("基础顶部的圈梁", "Ring beam on top of the foundations"), _KINDS))
ring_middle = RINGS.add(
    Choice(
        "ring.middle",
        Text("墙高中部的圈梁", "Ring beam halfway up the walls"),
        _KINDS,
        hint=Text("两层的房屋，每层都有才算有。", "In two storeys, it counts only if each has one."),
    )
)
ring_floor = RINGS.add(Choice("ring.floor", Text("楼盖处的圈梁", "Ring beam at the upper floor"), _KINDS))
ring_roof = RINGS.add(Choice("ring.roof", Text("墙顶（屋盖处）的圈梁", "Ring beam at the wall tops"), _KINDS))
ring_close = RINGS.detail(
    "ring.close_to_roof",
    "墙顶圈梁是否与屋盖同高或紧靠板底？",
    "Is the top ring beam level with the roof, or tight under it?",
)
ring_tied_to_posts = RINGS.detail(
    "ring.tied_to_posts",
    "圈梁在木柱处是否用预埋钢筋与柱绑牢？",
    "Are the ring beams bound to each post with embedded bars?",
    hidden=True,
)

PARTS = Topic("parts", Text("易倒塌的部位", "Parts that may fall"))

chimney_loose = PARTS.defect(
    "parts.unanchored_over_exit",
    "出入口处是否有未锚固的烟囱、女儿墙等？",
    "Is there an unanchored chimney, parapet or the like at a doorway?",
)
masonry_on_eaves = PARTS.defect(
    "parts.masonry_on_cantilever",
    "屋檐外挑梁上是否砌有砌体？",
    "Is there masonry on a beam that juts out at the eaves?",
)

ROOMS = Topic("rooms", Text("隔墙与楼梯", "Partitions and stairs"))

partition_sides_loose = ROOMS.defect(
    "partition.sides_untied",
    "是否有后砌隔墙与两侧的墙或柱没有拉结？",
    "Is any later partition untied to the walls or posts at its sides?",
    hidden=True,
)
partition_top_loose = ROOMS.defect(
    "partition.top_untied", "是否有后砌隔墙的墙顶与梁、板或屋架没有拉结？", "Is any later partition untied at its top?"
)
cantilever_stair = ROOMS.defect("stair.cantilevered", "是否有悬挑楼梯？", "Is there a cantilevered stair?")
stairwell_untied = ROOMS.defect(
    "stair.walls_untied",
    "是否有楼梯间的横墙与外墙没有加强连接？",
    "Is there a stairwell whose cross and outer walls lack extra ties?",
    hidden=True,
)
stairwell_untied.adverse = False  # only intensity 8 calls for the ties
split_level = ROOMS.defect("floor.split_level", "楼层是否错层？", "Is the upper floor at split levels?")
stone_members = ROOMS.defect(
    "stone.bearing_members",
    "是否用石板、石梁或独立石柱承重？",
    "Does a stone slab, stone beam or free-standing stone column bear load?",
    Text(
        "包括石楼板和石过梁；铺在木屋盖上的石板瓦不算。",
        "Include stone floor slabs and lintels, but not slates on a timber roof.",
    ),
)

BLOCKS.own(LAYING.facts, same_walls)
_OF_THE_WHOLE = {even_layout, regular, stepped}
BLOCKS.own([*(fact for fact in JUNCTIONS.facts if fact not in _OF_THE_WHOLE), *RINGS.facts], same_state)
