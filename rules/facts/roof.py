"""The roof and the upper floor: what they are made of, how they are held, and their state."""

from rules.engine import (
    Answered,
    Cases,
    Choice,
    Proven,
    Text,
    Topic,
    any_of,
    choices,
    given,
    number,
    once,
)
from rules.engine.derived import Aside
from rules.engine.units import MM, M
from rules.facts import plan, site, wall
from rules.facts.blocks import BLOCKS, same_roof, same_state

_SLABS = choices(
    cast=("现浇混凝土板", "Cast concrete slab"),
    topped=("装配整体式（预制板加配筋面层）", "Precast planks with a reinforced topping"),
    planks=("预制空心板", "Precast hollow planks"),
)

BUILD = Topic("roof", Text("屋盖与楼盖的做法", "Roof and floor build-up"), copyable=True)

frame = BUILD.add(
    Choice(
        "roof.frame",
        Text("屋盖结构", "Roof structure"),
        choices(
            purlins_on_walls=("硬山搁檩：檩条搁在横墙上", "Purlins resting on the cross walls"),
            truss=("有下弦的三角形木屋架", "Triangular trusses with a bottom chord"),
            truss_without_chord=("无下弦的人字或拱形屋架", "Rafter pairs or arches with no bottom chord"),
            beams=("木梁（柁梁、抬梁）加檩条", "Timber beams carrying purlins"),
            through_tenon=("穿斗木构架", "Through-tenon (chuandou) frames"),
        )
        | _SLABS,
    )
)
form = BUILD.choice(
    "roof.form",
    "屋面形式",
    "Roof shape",
    double=("双坡", "Double pitch"),
    single=("单坡", "Single pitch"),
    arched=("拱形（囤顶）", "Arched"),
    hipped=("四坡", "Hipped"),
    flat=("平顶", "Flat"),
)
rise = BUILD.number("roof.rise_m", "屋脊高出檐口", "Rise from eaves to ridge", M, "0.05~8", "0.2~3.5")
attic = BUILD.yes_no("roof.attic", "坡屋面下是否有阁楼？", "Is there an attic under the roof?")
covering = BUILD.choice(
    "roof.covering",
    "屋面材料",
    "Roof covering",
    flat_tile=("黏土平瓦、水泥瓦", "Flat clay or cement tiles"),
    small_tile=("小青瓦", "Small grey tiles"),
    steel_sheet=("彩钢板、树脂瓦", "Steel or resin sheet"),
    fibre_sheet=("石棉瓦", "Fibre-cement sheet"),
    felt=("卷材防水", "Roofing felt"),
    slate=("石板", "Stone slates"),
    thatch=("茅草", "Thatch"),
    mud=("草泥顶、碱土顶", "Mud"),
)
bed = BUILD.number(
    "roof.bed_mm",
    "草泥、灰渣垫层的厚度",
    "Thickness of the mud or cinder layer",
    MM,
    "5~800",
    "20~300",
    none=Text("没有垫层", "No such layer"),
    picks="50 100 150",
)
ceiling = BUILD.choice(
    "roof.ceiling",
    "吊顶",
    "Ceiling",
    none=("没有，或纸棚", "None, or paper"),
    board=("木板、石膏板、扣板", "Boards or panels"),
    plaster=("板条或苇箔抹灰", "Plaster on lath or reed"),
)
slab = BUILD.number(
    "roof.slab_mm",
    "屋面板厚度（含面层）",
    "Roof slab thickness, with any topping",
    MM,
    "40~500",
    "70~250",
    picks="100 120 180",
)
floor = BUILD.add(
    Choice(
        "floor.kind", Text("楼盖结构", "Upper floor"), choices(timber=("木楼盖", "Timber joists and boards")) | _SLABS
    )
)
floor_slab = BUILD.number(
    "floor.slab_mm",
    "楼板厚度（含面层）",
    "Floor slab thickness, with any topping",
    MM,
    "40~500",
    "70~250",
    picks="100 120 180",
)
purlins_on_cross_walls = BUILD.yes_no(
    "roof.purlins_on_cross_walls",
    "是否有檩条直接搁在山墙或横墙上？",
    "Does any purlin rest directly on an end or cross wall?",
    hint=Text("横墙上只搁梁、檩条都搁在梁上的，答“否”。", "Answer no if those walls carry only beams."),
)

CONCRETE_ROOF = once(frame.is_(*_SLABS), called=Text("混凝土屋盖", "The roof is concrete"))
TIMBER_ROOF = once(~CONCRETE_ROOF)
TRUSSED = frame.is_("truss", "truss_without_chord")
PITCHED = ~form.is_("flat")
RISE = Cases((PITCHED, rise), otherwise=number("0", M))
BED = Cases((bed.exists, bed), otherwise=number("0", MM))
TIMBER_FLOOR = once(given(plan.TWO_STOREYS, floor.is_("timber")), called=Text("有木楼盖", "There is a timber floor"))
CONCRETE_FLOOR = once(
    given(plan.TWO_STOREYS, ~floor.is_("timber")), called=Text("有混凝土楼盖", "There is a concrete floor")
)
ANY_TIMBER = TIMBER_ROOF | TIMBER_FLOOR
ANY_CONCRETE = CONCRETE_ROOF | CONCRETE_FLOOR

_JOINTS = choices(
    lapped_dogged=("满搭，并用扒钉钉牢", "Fully lapped and dogged"),
    lapped=("满搭，未钉", "Fully lapped, not fixed"),
    spliced=("夹板对接，或燕尾榫加扒钉", "Spliced with plates, or dovetailed and dogged"),
    loose=("对接或短搭，没有连接", "Butted or barely lapped, not joined"),
    none=("通长，没有接头", "In one length, with no joint"),
)

FLOOR = Topic("floor", Text("楼盖的连接", "How the upper floor is held"))

joist_joint = FLOOR.add(
    Choice("floor.joist_joint", Text("内墙上木龙骨的接头", "Joists where they meet on an inner wall"), _JOINTS)
)
joist_bearing = FLOOR.number(
    "floor.joist_bearing_mm",
    "木龙骨在墙上最短的支承长度",
    "Shortest bearing of a joist on a wall",
    MM,
    "0~1500",
    "30~500",
)
floor_beam_bearing = FLOOR.number(
    "floor.beam_bearing_mm",
    "楼盖木梁在墙上最短的支承长度",
    "Shortest bearing of a floor beam on a wall",
    MM,
    "0~1500",
    "50~500",
    none=Text("没有搁在墙上的木梁", "No beam rests on a wall"),
)
joists_bedded = FLOOR.detail(
    "floor.joists_bedded", "木龙骨搁置处是否铺有砂浆垫层？", "Do the joists sit on a mortar bed?"
)

SEATING = Topic("seating", Text("屋盖的支承", "How the roof is seated"))

beam_bearing = SEATING.number(
    "roof.beam_bearing_mm",
    "屋架或木梁在墙上最短的支承长度",
    "Shortest bearing of a truss or roof beam on a wall",
    MM,
    "0~1500",
    "50~500",
    none=Text("没有搁在墙上的屋架或木梁", "No truss or beam rests on a wall"),
)
purlin_joint = SEATING.add(Choice("roof.purlin_joint", Text("檩条的接头", "Purlins where they meet"), _JOINTS))
purlin_bearing = SEATING.number(
    "roof.purlin_bearing_mm", "檩条最短的支承长度", "Shortest bearing of a purlin", MM, "0~1500", "30~500"
)
slabs_seated = SEATING.detail(
    "slab.well_seated",
    "混凝土板、梁的支承长度是否可靠？",
    "Do the concrete slabs and beams bear far enough on their supports?",
    hidden=True,
)
joints_on_supports = SEATING.detail(
    "roof.joints_on_supports",
    "檩条、椽条的接头是否都在支承点上？",
    "Is every joint in the purlins and rafters over a support?",
)
purlins_padded = SEATING.detail(
    "roof.purlins_padded",
    "檩条搁置处是否有垫木，垫木下有砂浆垫层？",
    "Do the purlins sit on timber pads that are bedded in mortar?",
)
pad = SEATING.choice(
    "roof.pad",
    "檩条支承处的垫块",
    "Pads under the purlins",
    timber=("木垫板", "Timber"),
    brick=("砖垫", "Brick"),
    none=("没有", "None"),
)
pad_length = SEATING.number(
    "roof.pad_length_mm", "檩条垫块的长边", "Longer side of the purlin pad", MM, "20~2000", "100~800"
)
pad_width = SEATING.number(
    "roof.pad_width_mm", "檩条垫块的短边", "Shorter side of the purlin pad", MM, "20~1000", "80~500"
)
pad_thickness = SEATING.number(
    "roof.pad_thickness_mm", "檩条垫块的厚度", "Thickness of the purlin pad", MM, "5~400", "20~150"
)
purlins_project = SEATING.detail(
    "roof.purlins_project", "端檩是否伸出山墙（出檐）？", "Do the end purlins run out past the gables?"
)
eaves_doubled = SEATING.detail(
    "roof.eaves_doubled",
    "椽条是否伸出墙外，纵墙顶两侧是否都有檩条？",
    "Do the rafters overhang, with a purlin on each side of the long walls' tops?",
)
raking_plates = SEATING.detail(
    "roof.raking_plates",
    "山尖斜面上是否有木卧梁支承檩条？",
    "Do timber plates along the gables' slopes carry the purlins?",
)

_CROSS_WALLS_BEAR, _LONG_WALLS_BEAR = (
    any_of(plan.WALLS, way & Aside(plan.TOP_STOREY) & wall.bearing) for way in (plan.CROSS, plan.LONG)
)
# Beams that rest on walls, where no long wall bears, are what the cross walls carry.
_ONLY_BEAMS = given(
    frame.is_("beams") & ~Proven(site.system.is_("timber")),
    Proven(given(~_LONG_WALLS_BEAR, beam_bearing.exists)) | Proven(~purlins_on_cross_walls),
)
_SAID_SO = given(Answered(purlins_on_cross_walls), purlins_on_cross_walls)
# 硬山搁檩 also where trusses stand in the middle and only the end walls carry the purlins.
ON_GABLES = once(
    given(TIMBER_ROOF, frame.is_("purlins_on_walls") | _SAID_SO | given(_CROSS_WALLS_BEAR, ~_ONLY_BEAMS)),
    called=Text("硬山搁檩", "Purlins rest on the gables"),
)

TIES = Topic("roof_ties", Text("屋盖的拉结与支撑", "Roof ties and bracing"))

members_joined = TIES.detail(
    "timber.members_joined",
    "木屋盖、木楼盖各构件是否用钉、扒钉或铁丝可靠连接？",
    "Are all roof and floor timbers firmly joined with nails, dogs or wire?",
)
purlins_tied = TIES.detail(
    "roof.purlins_tied_down",
    "檩条是否用铁丝等与圈梁拉结？",
    "Are the purlins wired or otherwise tied to the ring beam?",
)
cross_braced = TIES.detail(
    "roof.cross_braced",
    "两端开间和中间每隔一间是否有竖向剪刀撑？",
    "Is there vertical cross-bracing in both end bays and every other bay?",
)
boarded = TIES.yes_no("roof.boarded", "屋面是否满铺木望板？", "Is the roof fully boarded?")
eaves_tie = TIES.detail(
    "roof.eaves_tie",
    "房屋中部檐口高度处是否有纵向水平系杆？",
    "Does a tie run the length of the house down its middle, at eaves level?",
)
eaves_ties = TIES.count(
    "roof.eaves_ties", "檐口高度处纵向通长系杆的道数", "Full-length ties at eaves level", "0~20", picks="0 1 2 3"
)
eaves_tie_fixed = TIES.detail(
    "roof.eaves_tie_fixed",
    "系杆是否用墙揽与每道横墙连接，或与屋架下弦钉牢？",
    "Is the tie anchored to every cross wall, or nailed to the bottom chords?",
)
ties_anchored = TIES.detail(
    "roof.ties_anchored_both_sides",
    "每道横墙两侧是否都有墙揽与系杆连牢？",
    "Do anchors on both faces of every cross wall hold the ties?",
)
gables_anchored = TIES.detail(
    "gable.anchored",
    "山墙、山尖墙是否用墙揽与檩条或屋架拉结？",
    "Do wall anchors hold the gables to the purlins or the frame?",
    Text(
        "墙揽是贴在墙外、穿墙拉住檩条或屋架的铁件或木条。",
        "An anchor is an iron or timber bar on the wall's face, fixed through it to the roof.",
    ),
)
anchors = TIES.count(
    "gable.anchors", "每道山墙上墙揽的最少个数", "Fewest anchors on one gable", "0~40", picks="1 2 3 5"
)
anchor_length = TIES.number(
    "gable.anchor_length_mm", "最短的墙揽长度", "Length of the shortest anchor", MM, "20~2000", "100~800"
)
anchor_kind = TIES.choice(
    "gable.anchor_kind",
    "墙揽的材料",
    "What the anchors are made of",
    timber=("木", "Timber"),
    iron=("角钢、扁钢", "Iron"),
)
anchors_placed = TIES.detail(
    "gable.anchors_placed", "最高的墙揽是否在脊檩正下方？", "Is the top anchor right under the ridge purlin?"
)
anchors_upright = TIES.detail("gable.anchors_upright", "墙揽是否竖向放置？", "Do the anchors stand upright?")
anchors_firm = TIES.detail(
    "gable.anchors_firm",
    "墙揽是否与檩条、屋架或柱连牢，并卡紧山墙？",
    "Are the anchors firm on the purlin, truss or post, and tight against the wall?",
)
anchors_both_faces = TIES.detail(
    "gable.anchors_both_faces",
    "山墙两侧是否都有方木墙揽与檩条连接？",
    "Do squared timber anchors hold the purlins on both faces of the gables?",
)

CONDITION = Topic("roof_condition", Text("屋盖、楼盖的现状", "State of the roof and floor"))
_EVERY_TIMBER = Text(
    "包括柱、梁、屋架、檩、椽和龙骨，注意柱脚和入墙的端头。",
    "Include posts, beams, trusses, purlins, rafters and joists. Look at the feet, and at ends built into walls.",
)

rot = CONDITION.choice(
    "timber.rot",
    "木构件的腐朽、蚁蚀",
    "Rot or insect damage in the timbers",
    none=("没有", "None"),
    local=("局部有", "In places"),
    severe=("主要构件严重", "Severe, in a main member"),
    hint=_EVERY_TIMBER,
    sound="none",
    adverse=True,
)
deformed = CONDITION.defect(
    "timber.deformed",
    "柱、梁、檩等木构件是否明显变形或歪斜？",
    "Is any post, beam or other timber plainly sagging, twisted or leaning?",
)
splits = CONDITION.choice(
    "timber.splits",
    "柱、梁、檩等木构件的开裂",
    "Splits in posts, beams or other timbers",
    none=("没有，或只有细小干缩缝", "None, or fine drying checks"),
    plain=("明显", "Plain"),
    severe=("严重", "Severe"),
    sound="none",
    adverse=True,
)
joints_failed = CONDITION.defect(
    "timber.joints_failed",
    "是否有节点松动、变形、滑移、剪坏或铁件锈坏而失效？",
    "Has a joint failed: loose, slipped, sheared or rusted through?",
)
truss_distorted = CONDITION.defect(
    "truss.distorted", "屋架是否明显下挠或向平面外倾斜？", "Does a truss plainly sag, or lean out of its plane?"
)
truss_joint_damaged = CONDITION.defect(
    "truss.joint_damaged", "屋架顶部或端部节点是否腐朽、劈裂？", "Is a truss's apex or heel joint rotten or split?"
)
bracing_unsound = CONDITION.defect(
    "roof.bracing_unsound", "屋盖支撑是否残缺或不稳？", "Is the roof's bracing broken or unsteady?"
)
load_crack = CONDITION.number(
    "timber.load_crack_mm",
    "已变形的梁、檩上受力裂缝的深度",
    "Depth of a load crack in a deformed beam or purlin",
    MM,
    "0~1000",
    "2~300",
    none=Text("没有受力裂缝", "No load crack"),
    sound="none",
    adverse=True,
)
cracked_depth = CONDITION.number(
    "timber.cracked_member_mm", "该构件的截面高度或直径", "Depth or diameter of that member", MM, "30~1000", "80~500"
)
concrete_damaged = CONDITION.defect(
    "slab.damaged",
    "混凝土板、梁是否有较多开裂、剥落，或明显露筋锈蚀？",
    "Is the concrete more than slightly cracked or spalled, or are bars bare or rusting?",
)
holds_together = CONDITION.yes_no(
    "roof.holds_together",
    "楼盖、屋盖的整体性是否较好？",
    "Do the roof and floor hold together well as a whole?",
    sound=True,
    adverse=True,
)

BLOCKS.own(BUILD.facts, same_roof)
BLOCKS.own([rise])
BLOCKS.own([*FLOOR.facts, *SEATING.facts, *TIES.facts, *CONDITION.facts], same_state)
