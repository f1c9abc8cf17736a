"""How a question of yes or no is put on site: by its subject, with two answers that say what is there.

A fact's own name states what "true" means, as formulas and files need. Here the sound answer comes first, no answer
takes two negatives to understand, and 是 is never the bad one.
"""

from __future__ import annotations

from functools import cache

from rules.engine import Fact, Text

_PLAIN = {True: Text("是", "Yes"), False: Text("否", "No")}
_DEFECT = {False: Text("没有", "No"), True: Text("有", "Yes, found")}
_CANNOT_TELL, _CANNOT_SEE = Text("无法判断", "Cannot tell"), Text("看不到", "Cannot see")

# By fact: the subject, the answer that is stored as true, and the one that is stored as false.
_WORDS = {
    "wall.present": ("开间之间的内墙|Walls between the rooms", "有墙|A wall", "没有，或只是隔断|None, or a partition"),
    "wall.bearing": ("承重的墙|Which walls bear load", "承重|Bears load", "不承重|Does not"),
    "wall.leaning": ("墙体歪闪、倾斜|Leaning or bulging", "看得出歪斜|Visibly", "没有|None"),
    "walls.crack_under_beam": ("大梁、屋架下的竖向裂缝|Vertical cracks under beams or trusses", "有|Found", "没有|None"),
    "walls.closed": ("墙体四面围合|Walls closed all round", "围合|Closed", "有一面敞开|A side is open"),
    "walls.junction_ties": ("转角、交接处的拉结筋|Ties at corners and junctions", "有|Tied", "没有|Not tied"),
    "walls.flue_in_junction": ("烟道、通风道的位置|Flues and ducts", "掏在墙的交接处|In a junction of walls", "避开交接处，或无烟道|Clear of junctions, or none"),
    "walls.flue_not_in_pier": ("烟道的砌法|How flues are built", "掏在墙里，或墙垛无拉结|In the wall, or an untied pier", "另砌墙垛并拉结，或无烟道|In a tied pier, or none"),
    "walls.materials_tied": ("不同材料的承重墙之间的拉结|Ties between bearing walls of different materials", "有|Tied", "没有|Not tied"),
    "stone.mud_mortar": ("石墙用什么砌|What the stone is laid in", "黄泥，或干砌|Mud, or nothing", "砂浆|Mortar"),
    "house.stepped": ("房屋各部分的高度|Heights of the house's parts", "高低不等|They differ", "一样高|All one height"),
    "house.open_front": ("前墙|The front wall", "只有柱子、轻质墙或大门窗|Only posts, panels or large openings", "有实墙|Has solid wall"),
    "plinth.straw_rotten": ("墙脚的防潮碱草|A straw damp-proof course", "已腐烂|Rotten", "完好，或没铺|Sound, or none"),
    "parts.unanchored_over_exit": ("出入口上方的烟囱、女儿墙|Chimneys and parapets over doorways", "没有锚固|Not anchored", "已锚固，或无此物|Anchored, or none"),
    "parts.masonry_on_cantilever": ("屋檐挑梁上的砖石砌体|Masonry on beams that jut out at the eaves", "有|Found", "没有|None"),
    "post.buried_untreated": ("木柱的柱脚|Feet of the posts", "直接埋在土里|Buried untreated", "露在地上，或做了防腐|Above ground, or treated"),
    "frame.walls_tied_to_posts": ("围护墙与木柱的拉结|Ties between walls and posts", "有|Tied", "没有|Not tied"),
    "frame.posts_walled_in": ("木柱与墙|Posts in the walls", "有的全包在墙里|Some are wholly built in", "每根都露得出来|All can be seen"),
    "partition.sides_untied": ("隔墙两侧拉结|Ties at the sides of partitions", "没有|Not tied", "有，或无隔墙|Tied, or no partition"),
    "partition.top_untied": ("隔墙顶部拉结|Ties at the tops of partitions", "没有|Not tied", "有，或无隔墙|Tied, or no partition"),
    "stair.cantilevered": ("楼梯|The stair", "悬挑的|Cantilevered", "两边有支承，或无楼梯|Supported, or no stair"),
    "stair.walls_untied": ("楼梯间横墙与外墙的拉结|Ties between a stairwell's cross and outer walls", "没有|Not tied", "有，或无楼梯间|Tied, or no stairwell"),
    "floor.split_level": ("楼面|The upper floor", "错层|At split levels", "在同一高度|At one level"),
    "roof.purlins_tied_down": ("檩条与圈梁的拉结|Ties from the purlins to the ring beam", "有|Tied", "没有|Not tied"),
    "roof.eaves_tie": ("檐口高度处的纵向系杆|A tie along the house at eaves level", "有|There is one", "没有|None"),
    "gable.anchored": ("山墙的墙揽|Anchors from the gables to the roof", "有|Anchored", "没有|None"),
    "block.endangers": ("它若倒塌|If it fell", "会危及住房或出口|It would endanger the dwelling or its exit", "碰不到住房和出口|It would reach neither"),
    "house.hard_to_strengthen": ("加固的难易|Strengthening it", "确有困难，或太贵|Really hard, or too costly", "做得了|Can be done"),
    "plinth.apron": ("室外的散水|An apron round the house", "有，且完好|There, and sound", "没有，或已开裂|None, or cracked"),
    "roof.bracing_unsound": ("屋盖的支撑|The roof's bracing", "残缺或松动|Broken or unsteady", "完好|Sound"),
    "roof.twin_ridge_loose": ("双脊檩之间的连接|The link between twin ridge purlins", "没有连接|Not joined", "已连接，或只有一根脊檩|Joined, or a single one"),
    "works.trench_undrained": ("基坑里的积水|Water in the trench", "还有|Still there", "已排干，或没有|Drained, or none"),
    "works.salvage_unfit": ("旧砖、旧石、旧木料|Salvaged brick, stone and timber", "有残损或带灰的|Some damaged or dirty", "完好干净，或没用|Sound and clean, or none"),
    "works.ties_astray": ("拉接筋的摆放|How the ties lie", "有错位或弯折的|Some astray or bent", "到位、平直|In place and straight"),
    "works.stone_nudged": ("砌好后又撬动过的石块|Stones moved after laying", "没有重新铺浆|Not bedded again", "已重新铺浆，或没撬动|Bedded again, or none"),
    "works.hooks_missing": ("光圆钢筋端头的半圆钩|Hooks on plain bars' ends", "有的没弯|Some have none", "都弯了|All hooked"),
    "village.no_turning_place": ("尽端路的回车场地|Turning places at dead ends", "有的没有|Some have none", "都有，或无尽端路|All have, or no dead end"),
    "village.banks_unprotected": ("路堤边坡的防护|Protection of road banks", "有的没有|Some have none", "都有，或无路堤|All have, or no bank"),
    "village.raw_manure": ("人畜粪便|Human and animal waste", "有直接使用或排放的|Some used or let out raw", "都经过处理|All treated"),
    "village.plots_unconsulted": ("要调整的宅基地|Plots that are to change", "有的没问过本户|Some households were not asked", "都问过本户，或不调整|All were asked, or none change"),
}  # fmt: skip


@cache
def _worded(fact: Fact) -> list[Text]:
    own = ".".join(fact.id.split(".")[-2:])  # a stage that asks it again puts its name in front
    return [Text(*each.split("|")) for each in _WORDS.get(own, ())]


def asks(fact: Fact) -> Text:
    return next(iter(_worded(fact)), fact.name)


def answers(fact: Fact) -> dict[bool, Text]:
    if not (worded := _worded(fact)):
        return _DEFECT if fact.sound is False else _PLAIN
    return {False: worded[2], True: worded[1]} if fact.sound is False else {True: worded[1], False: worded[2]}


def as_put(fact: Fact, described: Text) -> Text:
    """An answer that the rules have put into words, as it reads under `asks`."""
    labels = answers(fact) if fact.type == "boolean" else {}
    return next((label for value, label in labels.items() if fact.describe(value) == described), described)


def unsure(fact: Fact) -> Text:
    return _CANNOT_SEE if fact.hidden else _CANNOT_TELL
