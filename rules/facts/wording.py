"""How a question of yes or no is put to people: by its subject, with answers that say what is there.

A fact's own name states what "true" means, as formulas and files need. Here the good answer comes first, no answer
takes two negatives to understand, and 是 is never the bad one. `asks` and an answer's words go together: neither
makes sense beside the fact's own name, or its own 是 and 否.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from rules.engine import Either, Fact, Line, Standard, Text, Value

_PLAIN = {True: Text("是", "Yes"), False: Text("否", "No")}
_DEFECT = {False: Text("没有", "No"), True: Text("有", "Yes, found")}
_CANNOT_TELL, _CANNOT_SEE = Text("无法判断", "Cannot tell"), Text("看不到", "Cannot see")

# By fact: the subject, the answer that is stored as true, and the one that is stored as false. A fourth says that
# there is no such part, which is stored as the good answer.
_WORDS: dict[str, tuple[str, ...]] = {
    "wall.present": ("开间之间的内墙|Walls between the rooms", "有墙|A wall", "没有，或只是隔断|None, or a partition"),
    "wall.bearing": ("承重的墙|Which walls bear load", "承重|Bears load", "不承重|Does not"),
    "wall.leaning": ("墙体歪闪、倾斜|Leaning or bulging", "看得出歪斜|Visibly", "没有|None"),
    "walls.crack_under_beam": ("大梁、屋架下的竖向裂缝|Vertical cracks under beams or trusses", "有|Found", "没有|None"),
    "walls.closed": ("墙体四面围合|Walls closed all round", "围合|Closed", "有一面敞开|A side is open"),
    "walls.junction_ties": ("转角、交接处的拉结筋|Ties at corners and junctions", "有|Tied", "没有|Not tied"),
    "walls.flue_in_junction": ("烟道、通风道的位置|Flues and ducts", "掏在墙的交接处|In a junction of walls", "避开交接处|Clear of junctions", "无烟道|No flue"),
    "walls.flue_not_in_pier": ("烟道的砌法|How flues are built", "掏在墙里，或墙垛无拉结|In the wall, or an untied pier", "另砌墙垛并拉结|In a tied pier", "无烟道|No flue"),
    "walls.materials_tied": ("不同材料的承重墙之间的拉结|Ties between bearing walls of different materials", "有|Tied", "没有|Not tied"),
    "stone.mud_mortar": ("石墙用什么砌|What the stone is laid in", "黄泥，或干砌|Mud, or nothing", "砂浆|Mortar"),
    "house.stepped": ("房屋各部分的高度|Heights of the house's parts", "高低不等|They differ", "一样高|All one height"),
    "house.open_front": ("前墙|The front wall", "只有柱子、轻质墙或大门窗|Only posts, panels or large openings", "有实墙|Has solid wall"),
    "plinth.straw_rotten": ("墙脚的防潮碱草|A straw damp-proof course", "已腐烂|Rotten", "完好|Sound", "没铺|None laid"),
    "parts.unanchored_over_exit": ("出入口上方的烟囱、女儿墙|Chimneys and parapets over doorways", "没有锚固|Not anchored", "已锚固|Anchored", "无此物|There are none"),
    "parts.masonry_on_cantilever": ("屋檐挑梁上的砖石砌体|Masonry on beams that jut out at the eaves", "有|Found", "没有|None"),
    "post.buried_untreated": ("木柱的柱脚|Feet of the posts", "直接埋在土里|Buried untreated", "露在地上，或做了防腐|Above ground, or treated"),
    "frame.walls_tied_to_posts": ("围护墙与木柱的拉结|Ties between walls and posts", "有|Tied", "没有|Not tied"),
    "frame.posts_walled_in": ("木柱与墙|Posts in the walls", "有的全包在墙里|Some are wholly built in", "每根都露得出来|All can be seen"),
    "partition.sides_untied": ("隔墙两侧拉结|Ties at the sides of partitions", "没有|Not tied", "有|Tied", "无隔墙|No partition"),
    "partition.top_untied": ("隔墙顶部拉结|Ties at the tops of partitions", "没有|Not tied", "有|Tied", "无隔墙|No partition"),
    "stair.cantilevered": ("楼梯|The stair", "悬挑的|Cantilevered", "两边有支承|Supported", "无楼梯|No stair"),
    "stair.walls_untied": ("楼梯间横墙与外墙的拉结|Ties between a stairwell's cross and outer walls", "没有|Not tied", "有|Tied", "无楼梯间|No stairwell"),
    "floor.split_level": ("楼面|The upper floor", "错层|At split levels", "在同一高度|At one level"),
    "roof.purlins_tied_down": ("檩条与圈梁的拉结|Ties from the purlins to the ring beam", "有|Tied", "没有|Not tied"),
    "roof.eaves_tie": ("檐口高度处的纵向系杆|A tie along the house at eaves level", "有|There is one", "没有|None"),
    "gable.anchored": ("山墙的墙揽|Anchors from the gables to the roof", "有|Anchored", "没有|None"),
    "block.endangers": ("它若倒塌|If it fell", "会危及住房或出口|It would endanger the dwelling or its exit", "碰不到住房和出口|It would reach neither"),
    "house.hard_to_strengthen": ("加固的难易|Strengthening it", "确有困难，或太贵|Really hard, or too costly", "做得了|Can be done"),
    "plinth.apron": ("室外的散水|An apron round the house", "有，且完好|There, and sound", "没有，或已开裂|None, or cracked"),
    "roof.bracing_unsound": ("屋盖的支撑|The roof's bracing", "残缺或松动|Broken or unsteady", "完好|Sound"),
    "roof.twin_ridge_loose": ("双脊檩之间的连接|The link between twin ridge purlins", "没有连接|Not joined", "已连接|Joined", "只有一根脊檩|A single ridge purlin"),
    "works.trench_undrained": ("基坑里的积水|Water in the trench", "有|Still there", "没有|None"),
    "works.salvage_unfit": ("旧砖、旧石、旧木料|Salvaged brick, stone and timber", "有残损或带灰的|Some damaged or dirty", "完好干净|Sound and clean", "没用旧料|None used"),
    "works.ties_astray": ("拉接筋的摆放|How the ties lie", "有错位或弯折的|Some astray or bent", "到位、平直|In place and straight"),
    "works.stone_nudged": ("砌好后又撬动过的石块|Stones moved after laying", "没有重新铺浆|Not bedded again", "已重新铺浆|Bedded again", "没撬动过|None moved"),
    "works.hooks_missing": ("光圆钢筋端头的半圆钩|Hooks on plain bars' ends", "有的没弯|Some have none", "都弯了|All hooked"),
    "village.no_turning_place": ("尽端路的回车场地|Turning places at dead ends", "有的没有|Some have none", "都有|All have", "无尽端路|No dead end"),
    "village.banks_unprotected": ("路堤边坡的防护|Protection of road banks", "有的没有|Some have none", "都有|All have", "无路堤|No bank"),
    "village.raw_manure": ("人畜粪便|Human and animal waste", "有直接使用或排放的|Some used or let out raw", "都经过处理|All treated"),
    "village.plots_unconsulted": ("要调整的宅基地|Plots that are to change", "有的没问过本户|Some households were not asked", "都问过本户|All were asked", "无需调整|None change"),
    "roof.attic": ("坡屋面下的阁楼|An attic under the roof", "有|There is one", "没有|None"),
    "roof.purlins_on_cross_walls": ("直接搁在山墙或横墙上的檩条|Purlins that rest directly on an end or cross wall", "有|There are some", "没有|None"),
    "wall.base_below_sills": ("石砌体砌到多高|How high the stone goes", "窗台或更低|To the sills, or lower", "高过窗台|Above the sills"),
    "walls.junction_split": ("纵横墙交接处断开的通缝|A corner or junction split right through", "有|Found", "没有|None"),
    "walls.buckling": ("承重墙因过高过薄而鼓曲|A bearing wall bowed from being too slender", "有|Found", "没有|None"),
    "stone.shims": ("料石下的垫片|Shims under the dressed stones", "有|Used", "没有|None"),
    "stone.bearing_members": ("承重的石板、石梁或独立石柱|Stone slabs, beams or free-standing columns that bear load", "有|Found", "没有|None"),
    "column.damaged": ("承重柱严重开裂、倾斜、露筋或根部腐朽|A column badly cracked, leaning, bare to its bars or rotten at the foot", "有|Found", "没有|None"),
    "timber.deformed": ("柱、梁、檩等木构件明显变形或歪斜|A post, beam or other timber plainly sagging, twisted or leaning", "有|Found", "没有|None"),
    "timber.joints_failed": ("节点松动、变形、滑移、剪坏或铁件锈坏而失效|A failed joint: loose, slipped, sheared or rusted through", "有|Found", "没有|None"),
    "truss.distorted": ("屋架明显下挠或向平面外倾斜|A truss that plainly sags, or leans out of its plane", "有|Found", "没有|None"),
    "truss.joint_damaged": ("屋架顶部或端部节点腐朽、劈裂|A truss's apex or heel joint rotten or split", "有|Found", "没有|None"),
    "slab.damaged": ("混凝土板、梁较多开裂、剥落，或明显露筋锈蚀|Concrete more than slightly cracked or spalled, or bars bare or rusting", "有|Found", "没有|None"),
    "column.timber_with_masonry": ("木柱与砖柱或石柱混合承重|Timber posts that share the load with brick or stone columns", "有|Found", "没有|None"),
    "walls.flue_in_bearing_wall": ("削弱承重墙的烟道、风道|A flue or duct that weakens a bearing wall", "有|Found", "没有|None"),
    "stone.shims_at_junctions": ("纵横墙交接处料石下的垫片|Shims under the stones where walls meet", "有|Used", "没有|None"),
    "site.soils_differ": ("基础下的土|The soil under the footings", "性质明显不同|Plainly differs", "大体相同|Much the same"),
    "tenon.ties_spliced": ("在柱中对接的穿枋|Tie beams that butt inside a post", "有|There are some", "没有|None"),
    "works.plinth_bars_bare": ("基础顶部的圈梁|The ring beam on the footing", "露筋，或砂浆疏松|A bar shows, or mortar is loose", "钢筋包严，砂浆密实|Bars covered, mortar dense"),
    "works.wall_bars_bare": ("墙内的拉接筋、圈梁和砂浆带|Tie bars and bands within the walls", "露筋，或砂浆疏松|A bar shows, or mortar is loose", "钢筋包严，砂浆密实|Bars covered, mortar dense"),
    "works.ring_bars_bare": ("墙顶的圈梁|The top ring beam", "露筋，或砂浆疏松|A bar shows, or mortar is loose", "钢筋包严，砂浆密实|Bars covered, mortar dense"),
    "works.brick_joints_full": ("砖墙的灰缝|The brickwork's joints", "平直、饱满|Straight and full", "歪斜、空虚、透亮或假填|Crooked, hollow, open or only pointed"),
    "works.brick_pier_cored": ("先砌外圈再填心的砖柱|A brick pier laid as a shell and then filled", "有|Found", "没有|None"),
    "works.mud_fresh": ("泥浆|The mud", "稠度合适，现拌现用，泌水后重拌|Stiff and fresh, remixed if it weeps", "太稀、久放，或泌水后照用|Runny, stale, or used after weeping"),
    "works.adobe_break_over_scaffold": ("间断处两边的高差|The step at a break", "超过一步脚手架|Over one lift of scaffold", "一步脚手架以内|Within one lift"),
    "works.adobe_mud_poured": ("先摆土坯再灌泥浆|Mud poured in after the adobes are set", "有|Found", "没有|None"),
    "works.adobe_gaps_stuffed": ("用碎砖石填缝|Gaps stuffed with broken brick or stone", "有|Found", "没有|None"),
    "works.splice_sound": ("木柱的接头|Splices in the posts", "拍巴掌榫加铁套或铁件，与柱身一样结实|Half-lapped and ironed, as strong as the post", "别的做法，或弱于柱身|Made otherwise, or weaker"),
    "works.post_in_footing_untreated": ("伸入基础的木柱的防腐、防潮|Protection from rot and damp, where posts enter the footing", "有的没做|Some have none", "都做了|All have it", "无此木柱|No such post"),
    "works.post_in_wall_untreated": ("嵌在墙内的木柱的防腐|Protection from rot, where posts are built into a wall", "有的没做|Some have none", "都做了|All have it", "无此木柱|No such post"),
    "works.frame_iron_bare": ("构架上外露铁件的防锈|Protection from rust, of exposed iron on the frame", "有的没做|Some has none", "都做了|All has it", "无外露铁件|None exposed"),
    "works.roof_iron_bare": ("屋盖上外露铁件的防锈|Protection from rust, of exposed iron on the roof", "有的没做|Some has none", "都做了|All has it", "无外露铁件|None exposed"),
    "material.timber_sound": ("木料|The timber", "干燥、顺纹、少节、完好|Dry, straight-grained, sound, with few knots", "潮湿、斜纹、多节或腐朽|Damp, cross-grained, knotty or rotten"),
    "material.stone_sound": ("石料|The stone", "坚实、完整|Hard and whole", "松软、风化或开裂|Soft, weathered or cracked"),
    "repair.poorly_tied": ("房屋的整体性|How the house holds together", "差|Poorly", "尚好|Well enough"),
    "repair.frame_lacks_members": ("木构架的杆件|Members that the frame needs to be stable", "有缺少，构造不合理|Some are lacking", "齐全|All there"),
    "repair.ground_failed": ("地基喷砂冒水或震陷，使房屋或基础明显损坏|Soil that has liquefied or sunk, plainly damaging the house or its footing", "有|Found", "没有|None"),
    "repair.footing_decayed": ("基础腐蚀、酥碱、松散或剥落|A footing corroded, crumbling, loose or flaking", "有|Found", "没有|None"),
    "repair.footing_damaged": ("地基或基础的其他明显震害|Other plain damage to the soil or footing", "有|Found", "没有|None"),
    "repair.wall_shifted": ("裂缝两侧的错动|Slipping along a crack", "有|Found", "没有|None"),
    "repair.junction_cracked": ("与相交墙体连接处的裂缝|Cracks where it meets another wall", "有|Found", "没有|None"),
    "repair.wall_ruined": ("局部倒塌或破碎|Parts that have fallen or broken up", "有|Found", "没有|None"),
    "repair.wall_parted": ("与木构架松动、脱开|Coming loose from the frame", "有|Found", "没有|None"),
    "damaged_timber.badly_split": ("严重开裂或折断|Badly split or broken", "有|Found", "没有|None"),
    "damaged_timber.joint_loose": ("节点松动、拔榫|A joint loose or drawn out", "有|Found", "没有|None"),
    "damaged_timber.leaning": ("明显歪斜|Plainly leaning", "有|Found", "没有|None"),
    "damaged_timber.rotten": ("严重腐朽或虫蛀|Badly rotten or eaten", "有|Found", "没有|None"),
    "village.moving": ("村庄的去留|The village's future", "要迁建或合并|To be moved or merged", "留在原址|It stays"),
    "village.large": ("村庄的规模|The village's size", "较大|Large", "一般或较小|Middling or small"),
    "village.too_dense": ("房屋的防火间距|Fire gaps between buildings", "过密|Too close", "足够|Wide enough"),
    "village.hinders_farming": ("布局对农业生产的妨碍|Ways in which the layout hinders farming", "有|Found", "没有|None"),
    "village.layout_unsound": ("布局的其他毛病|Other faults of the layout", "有|Found", "没有|None"),
    "village.ground_level_dry": ("该场地的地面|That ground's surface", "平整，雨天也干爽|Level, and dry in the rain", "不平、积水或泥泞|Uneven, flooded or muddy"),
    "heritage.special_structure": ("木结构的做法|The kind of timber structure", "特殊|Unusual", "常见|Usual"),
    "subsoil.below_gb50007": ("承载力和抗液化措施，对照 GB 50007|Bearing and anti-liquefaction measures, against GB 50007", "达不到|Fall short", "都达到|Meet it"),
    "platform.local_damage": ("建筑的局部损伤|Damage anywhere in the building", "有|Found", "没有|None"),
    "hall.rafters_held": ("脊部的椽条|Rafters at the ridge", "固定可靠|Held", "可能下滑|May slide"),
    "hall.purlins_held": ("檩条|The purlins", "固定可靠|Held", "可能外滚、脱榫|May roll out, or leave their tenons"),
    "hall.hip_beams_held": ("角梁的防倾覆连接|Ties that keep the hip beams from tipping", "足够|Enough", "不足|Not enough", "无角梁|No hip beam"),
    "brickwork.mixed_support": ("砖石墙柱与木柱混合承重|Timber columns that share the load with masonry", "有|Found", "没有|None"),
    "brickwork.truss_without_chord": ("人字形、拱形屋架的下弦|Bottom chords of pitched or arched trusses", "有的缺下弦|Some have none", "都有|All have one", "无此屋架|No such truss"),
    "brickwork.beam_over_opening": ("支在门窗洞口上方的大梁|A main beam that rests over an opening", "有|Found", "没有|None"),
    "brickwork.outworks_anchored": ("阳台、外廊、楼梯梁柱的锚固|Anchoring of balconies, galleries and stairs", "可靠|Reliable", "不可靠|Unreliable", "无此部位|There are none"),
    "brickwork.timber_floor": ("单层建筑里的木楼盖（如阁楼）|A timber floor in this single storey, such as a loft", "有|There is one", "没有|None"),
    "brickwork.trusses_braced": ("屋架隔间的竖向支撑，或满铺望板加龙骨顶棚|Truss bracing in alternate bays, or full boarding with a joisted ceiling", "有|There is", "没有|Neither", "无屋架|No truss"),
    "brickwork.purlins_lapped": ("屋架上檩条的接头|Joints of purlins on trusses", "满搭或接牢|Fully lapped or firmly joined", "短搭，也没接牢|Neither", "无屋架|No truss"),
    "brickwork.braces_bolted": ("剪刀撑与龙骨间斜撑的螺栓|Bolts in the struts between cross bracing and joists", "有|Bolted", "没有|Not bolted", "无斜撑|No strut"),
    "brickwork.partitions_tied": ("后砌隔墙两侧和顶部的拉结|Ties at both sides and the top of later partitions", "都有|Tied", "没有或不全|Some or all are lacking", "无隔墙|No partition"),
    "brickwork.masonry_on_eaves": ("檐部挑梁上的砌体|Masonry on an eaves cantilever", "有|Found", "没有|None"),
    "brick_wall.hollow": ("墙身|The wall's build", "空心|Hollow", "实心|Solid"),
    "brick_index.stepped": ("立面的高度变化|Change of height", "超过一层|Over one storey", "一层以内|One storey or less"),
    "brick_storey.carries_cantilever": ("支承在承重墙上的悬挑构件|A cantilever on a bearing wall", "有|There is one", "没有|None"),
    "wall_segment.carries_beam": ("支在这段墙上的大梁|A main beam on this segment", "有|There is one", "没有|None"),
    "rampart.corners_bonded": ("转角的咬槎|Bonding at its corners", "有|Bonded", "没有|Not bonded", "无转角|No corner"),
    "rampart.lean_evident": ("歪闪的程度|How it leans", "明显|Evidently", "轻微|Slightly"),
    "rampart.crack_notable": ("裂缝的程度|How it is cracked", "显著|Notably", "轻微|Slightly"),
    "joint.failed": ("节点的状况|The joint's state", "重要节点，且已失效|Important, and it has failed", "仍起作用，或属次要节点|It still holds, or is a minor one"),
    "analysis.specially_important": ("古建筑的重要性|The building's importance", "特别重要|Special", "一般|Ordinary"),
    "member_force.dead_load_only": ("验算所取的荷载|The loads that it is checked under", "仅恒载|Dead load alone", "恒载和其他荷载|Dead and other loads"),
    **dict.fromkeys(("column.serious_decay", "beam.serious_decay", "joist.serious_decay", "roof_timbers.serious_decay"), ("腐朽、虫蛀的程度|How bad the decay or insect damage is", "较严重，且是主要构件|Serious, in a main member", "较轻，或是次要构件|Slight, or in a minor member")),
}  # fmt: skip
# These say nothing of which answer is good, but the rules take "true" as the worse.
_WORSE_IF_TRUE = {
    "subsoil.below_gb50007",
    "platform.local_damage",
    "brickwork.mixed_support",
    "brick_wall.hollow",
    "brick_index.stepped",
    "brick_storey.carries_cantilever",
    "wall_segment.carries_beam",
    "heritage.special_structure",
}


@cache
def _worded(fact: Fact) -> list[Text]:
    own = ".".join(fact.id.split(".")[-2:])  # a stage that asks it again puts its name in front
    return [Text(*each.split("|")) for each in _WORDS.get(own, ())]


def asks(fact: Fact) -> Text:
    return next(iter(_worded(fact)), fact.name)


def good(fact: Fact) -> bool | None:
    """The answer that is in a building's favour, where one is."""
    if isinstance(fact.sound, bool):
        return fact.sound
    if fact.id in _WORSE_IF_TRUE:
        return False
    return not fact.adverse[0] if isinstance(fact.adverse, tuple) else None


def absent(fact: Fact) -> Text | None:
    """The answer that there is no such part, where that can be."""
    return next(iter(_worded(fact)[3:]), None)


def answers(fact: Fact, *, of_a_part_that_is_there: bool = False) -> dict[bool, Text]:
    if not (worded := _worded(fact)):
        return _DEFECT if good(fact) is False else _PLAIN
    labels, first = {True: worded[1], False: worded[2]}, good(fact) is not False
    if (none := absent(fact)) and not of_a_part_that_is_there:
        labels[first] = Text(f"{labels[first].zh}，或{none.zh}", f"{labels[first].en}, or {none.en.lower()}")
    return {first: labels[first], not first: labels[not first]}


def said(fact: Fact, value: Value) -> Text:
    """Any answer, as it reads under `asks`."""
    if fact.type == "boolean" and isinstance(value, Either):
        return Text.same(" / ").join(answers(fact).values())
    return answers(fact)[value] if isinstance(value, bool) else fact.describe(value)


def as_put(fact: Fact, described: Text) -> Text:
    """An answer that the rules have put into words, as it reads under `asks`."""
    labels = answers(fact) if fact.type == "boolean" else {}
    return next((label for value, label in labels.items() if fact.describe(value) == described), described)


@cache
def _by_name(standard: Standard) -> dict[str, Fact]:
    return {fact.name.zh: fact for fact in standard.facts.values() if fact.type == "boolean"}


def line(standard: Standard, worked: Line) -> Line:
    """A line of working, in the words in which its question was put. A member's name may come before the fact's."""
    name = worked.name
    fact = _by_name(standard).get(name.zh.rpartition("：")[2])
    if fact is None or not name.en.endswith(fact.name.en):
        return worked
    name = Text(*(name[each].removesuffix(fact.name[each]) + asks(fact)[each] for each in ("zh", "en")))
    return replace(worked, name=name, value=as_put(fact, worked.value))


def unsure(fact: Fact) -> Text:
    return _CANNOT_SEE if fact.hidden else _CANNOT_TELL
