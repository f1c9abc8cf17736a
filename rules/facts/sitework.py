"""What can be seen only while a house goes up, stage by stage. A measurement is the worst one found."""

from __future__ import annotations

from dataclasses import dataclass

from rules.engine import BadAnswer, Text, Topic, Value, Words, YesNo
from rules.engine.dates import read_date
from rules.engine.fact import Json
from rules.engine.numbers import tidy
from rules.engine.units import M2, MM, ONE, PERCENT, M


class Day(Words):
    """A date, stored as 2008-09-30."""

    dated = True

    def read_one(self, given: Json, key: str) -> Value:
        return read_date(given).isoformat()


class Signature(Words):
    """Writing "nobody" must not sign a stage off."""

    def read_one(self, given: Json, key: str) -> Value:
        name = super().read_one(given, key)
        if tidy(name) in ("none", "no", "nobody", "-", "/", "无", "没有", "否"):
            raise BadAnswer(
                Text("请填写姓名；还没有人验收的，留空。", "Give a name, or leave it blank if nobody has signed.")
            )
        return name


@dataclass(frozen=True, eq=False)
class Record:
    """One stage's topic, and the answers that every stage has."""

    id: str
    topic: Topic
    begun: YesNo
    day: Day
    signed_by: Signature
    seal: Words  # a digest of the answers that were signed; never typed


def _record(id: str, zh: str, en: str, hint: Text | None = None) -> Record:
    topic = Topic(f"stage_{id}", Text(zh, en))
    return Record(
        id,
        topic,
        topic.yes_no(f"works.{id}.begun", f"{zh}是否已开工？", f"{en}: has work begun?", hint=hint),
        topic.add(Day(f"works.{id}.date", Text(f"{zh}的检查日期", f"{en}: date checked"))),
        topic.add(Signature(f"works.{id}.signed_by", Text(f"{zh}的验收人", f"{en}: signed off by"))),
        topic.words(f"works.{id}.seal", f"{zh}的签字校验码", f"{en}: the sign-off's seal"),
    )


FOOTING = _record("footing", "基础", "Footing")
WALLS = _record(
    "walls",
    "墙体",
    "Walls",
    Text("两层的房屋，这里只查一层的墙。", "In a house of two storeys, these are the ground storey's."),
)
RING = _record(
    "ring",
    "圈梁",
    "Ring beam",
    Text(
        "指一层墙顶那一道；两层的房屋，连同楼盖一起查。",
        "This is the one on top of the ground storey's walls. In a house of two storeys, check the floor with it.",
    ),
)
UPPER_WALLS = _record("upper_walls", "二层墙体", "Upper walls")
UPPER_RING = _record("upper_ring", "二层圈梁", "Upper ring beam")
FRAME = _record(
    "frame",
    "木构架",
    "Frame",
    Text(
        "墙体承重的房屋，从屋架或屋面梁上墙算起；没有这些的，从上檩条算起。",
        "Where walls bear the load, it begins when the roof timbers go up.",
    ),
)
ROOF = _record("roof", "屋盖", "Roof")
RECORDS = (FOOTING, WALLS, RING, UPPER_WALLS, UPPER_RING, FRAME, ROOF)


_f, _w, _r, _t, _o = (each.topic for each in (FOOTING, WALLS, RING, FRAME, ROOF))
_NONE_ADDED = Text("没有掺", "None added")

trench_wet = _f.defect("works.trench_undrained", "基坑里是否有积水未排？", "Is water left standing in the trench?")
plinth_bars_bare = _f.defect(
    "works.plinth_bars_bare",
    "基础顶部圈梁是否露筋，或砂浆不密实？",
    "In the ring beam on the footing, does a bar show, or is the mortar loose?",
)

salvage_unfit = _w.defect(
    "works.salvage_unfit",
    "是否用了残损或未清理干净的旧砖、旧石、旧木料？",
    "Is any salvaged brick, stone or timber damaged or not cleaned?",
)
wall_bars_bare = _w.defect(
    "works.wall_bars_bare",
    "墙内的拉接筋、圈梁或砂浆带是否露筋，或砂浆不密实？",
    "Does a tie bar or a band within the walls show bare steel or loose mortar?",
)
ties_astray = _w.defect(
    "works.ties_astray", "是否有拉接筋错位、不平直或被随意弯折？", "Is any tie bar out of place, crooked or bent about?"
)
breaks = _w.choice(
    "works.breaks",
    "转角和交接处是否同时砌筑",
    "How corners and junctions go up",
    together=("同时砌筑，不留槎", "Together, with no break"),
    raked=("留斜槎（踏步槎）", "With a raked or stepped break"),
    straight=("留直槎", "With a vertical break"),
)
rake_length = _w.number(
    "works.rake_length_m", "最陡一处斜槎的水平长度", "Horizontal length of the steepest rake", M, "0~20"
)
rake_height = _w.number("works.rake_height_m", "该斜槎的高度", "Height of that rake", M, "0.1~8")

wetted = _w.number(
    "works.brick_wetted_days",
    "砖在砌筑前几天浇水润湿（没浇或当天浇填 0）",
    "Days before laying that the bricks were wetted (0 if not, or that day)",
    ONE,
    "0~60",
)
thinnest_joint = _w.number(
    "works.brick_thinnest_joint_mm", "砖墙水平灰缝最薄处", "Thinnest bed joint in the brickwork", MM, "0~60"
)
thickest_joint = _w.number(
    "works.brick_thickest_joint_mm", "砖墙水平灰缝最厚处", "Thickest bed joint in the brickwork", MM, "0~60"
)
joints_full = _w.yes_no(
    "works.brick_joints_full",
    "灰缝是否平直、饱满，竖缝没有透亮或假填？",
    "Are the joints true and full, with no empty or faked upright joint?",
    sound=True,
    adverse=True,
)
bonded = _w.yes_no(
    "works.brick_bonded",
    "砖是否上下错缝、内外搭砌？",
    "Are the bricks bonded from course to course and from face to face?",
    sound=True,
    adverse=True,
)
pier_cored = _w.defect(
    "works.brick_pier_cored", "是否有砖柱先砌外圈再填心？", "Is any brick pier laid as a shell and then filled?"
)
brick_lift = _w.number("works.brick_daily_lift_m", "砖墙一天最多砌多高", "Most brickwork laid in a day", M, "0.05~8")
lintel_bars = _w.number(
    "works.lintel_bar_anchorage_mm",
    "钢筋砖过梁的钢筋伸入支座的最短长度",
    "Shortest run of a reinforced brick lintel's bars into the wall",
    MM,
    "0~2000",
    none=Text("没有钢筋砖过梁", "No reinforced brick lintel"),
)
lintel_propped = _w.yes_no(
    "works.lintel_propped",
    "砌过梁时是否有底模和临时支撑？",
    "Are those lintels laid on propped formwork?",
    sound=True,
    adverse=True,
)
lintel_hooked = _w.yes_no(
    "works.lintel_hooked",
    "过梁钢筋是否埋在砂浆中，端头弯成直角并嵌实在竖缝里？",
    "Are their bars buried in mortar, with square hooks packed into upright joints?",
    sound=True,
    adverse=True,
)

earth_moist = _w.yes_no(
    "works.earth_moisture_right",
    "土料是否能捏成团，落地即散？",
    "Does the earth hold as a ball in the hand, and scatter when dropped?",
    sound=True,
    adverse=True,
)
straw = _w.number(
    "works.earth_straw_percent", "土料中碎草的重量比", "Chopped straw in the earth, by weight", PERCENT, "0~100"
)
gravel = _w.number(
    "works.earth_gravel_percent",
    "夯土中碎石、瓦砾的重量比（没有填 0）",
    "Gravel or broken tile in the rammed earth, by weight (0 if none)",
    PERCENT,
    "0~100",
)
lime = _w.number(
    "works.earth_lime_percent",
    "夯土中熟石灰的重量比",
    "Slaked lime in the rammed earth, by weight",
    PERCENT,
    "0.1~100",
    none=_NONE_ADDED,
)
mud_straw = _w.number(
    "works.mud_straw_percent", "砌筑泥浆中碎草的重量比", "Chopped straw in the mud mortar, by weight", PERCENT, "0~100"
)
mud_fresh = _w.yes_no(
    "works.mud_fresh",
    "泥浆是否不稀、现拌现用，泌水后重拌？",
    "Is the mud stiff enough, used fresh, and mixed again if it bleeds?",
    sound=True,
    adverse=True,
)
adobe_lift = _w.number("works.adobe_daily_lift_m", "土坯墙一天最多砌多高", "Most adobe laid in a day", M, "0.05~8")
break_too_high = _w.defect(
    "works.adobe_break_over_scaffold",
    "间断处两边的高差是否超过一步脚手架？",
    "Does a break step by more than one lift of scaffold?",
)
adobe_bonded = _w.yes_no(
    "works.adobe_bonded",
    "土坯是否错缝平砌，接槎处清理干净并填实？",
    "Are the adobes laid flat and bonded, with breaks cleaned and packed?",
    sound=True,
    adverse=True,
)
mud_poured = _w.defect("works.adobe_mud_poured", "是否先摆土坯再灌泥浆？", "Is mud poured in after the adobes are set?")
adobe_stuffed = _w.defect(
    "works.adobe_gaps_stuffed", "是否用碎砖石填缝？", "Are gaps stuffed with broken brick or stone?"
)
rammed_dense = _w.yes_no(
    "works.rammed_dense", "夯筑是否均匀密实？", "Is the ramming even and dense?", sound=True, adverse=True
)
loose_layer = _w.number("works.rammed_layer_mm", "每层虚铺的最大厚度", "Thickest layer before ramming", MM, "20~2000")
passes = _w.count("works.rammed_passes", "每层最少夯几遍", "Fewest passes of the rammer on a layer", "0~50")

stone_clean = _w.yes_no(
    "works.stone_clean",
    "石材表面的泥垢、水锈是否已清除？",
    "Are the stones cleaned of mud and stains?",
    sound=True,
    adverse=True,
)
slump = _w.number("works.stone_slump_mm", "砂浆的稠度（坍落度）", "Slump of the mortar", MM, "0~300")
dressed_joint = _w.number(
    "works.dressed_joint_mm", "料石墙灰缝最厚处", "Thickest joint in the dressed stone", MM, "0~150"
)
stone_lift = _w.number("works.stone_daily_lift_m", "石墙一天最多砌多高", "Most stonework laid in a day", M, "0.05~8")
stones_nudged = _w.defect(
    "works.stone_nudged",
    "是否有砌好的石块被撬动而没有重新铺浆？",
    "Has a laid stone been shifted or wedged up without fresh mortar?",
)
dressed_steady = _w.yes_no(
    "works.dressed_steady", "料石是否放置平稳？", "Do the dressed stones sit steady?", sound=True, adverse=True
)
spread = _w.number(
    "works.dressed_spread_mm", "铺浆比灰缝厚出多少", "Mortar spread above the finished joint", MM, "0~60"
)
stagger = _w.number(
    "works.dressed_stagger_mm",
    "上下皮料石最短的错缝长度",
    "Shortest overlap between courses of dressed stone",
    MM,
    "0~2000",
)
over_shims = _w.number(
    "works.mortar_over_shims_mm", "砂浆高出主垫多少", "Mortar standing above the main shims", MM, "0~60"
)
shims_placed = _w.yes_no(
    "works.shims_placed",
    "是否先满铺砂浆，四角各放一块主垫，调平后再均匀塞副垫？",
    "Is a full bed spread, a main shim set at each corner, and the rest slid in evenly after levelling?",
    sound=True,
    adverse=True,
)
shims_forced = _w.defect(
    "works.shims_forced", "是否有主垫叠放，或副垫用锤打入？", "Are main shims doubled, or side shims hammered in?"
)
uprights_filled = _w.yes_no(
    "works.dressed_uprights_filled",
    "竖缝是否用同等级砂浆灌实？",
    "Are the upright joints packed with the same mortar?",
    sound=True,
    adverse=True,
)
rubble_cored = _w.defect(
    "works.rubble_cored",
    "是否有两面立石、中间填心，或夹砌过桥石、铲口石、斧刃石？",
    "Is rubble stood on edge around a filled core, or laid with bridging, outward-sloping or wedge stones?",
)
rubble_thinnest = _w.number(
    "works.rubble_thinnest_joint_mm",
    "平毛石墙灰缝最薄处（石块相碰填 0）",
    "Thinnest joint in the rubble (0 where stones touch)",
    MM,
    "0~150",
)
rubble_thickest = _w.number(
    "works.rubble_thickest_joint_mm", "平毛石墙灰缝最厚处", "Thickest joint in the rubble", MM, "0~150"
)
rubble_dry = _w.defect(
    "works.rubble_dry_packed",
    "是否有空隙干填碎石，或先摆碎石后塞砂浆？",
    "Are gaps packed with chips dry, or before the mortar?",
)
rubble_large = _w.yes_no(
    "works.rubble_large_at_edges",
    "首末两皮、转角和洞口是否用较大的石块？",
    "Are larger stones used in the first and last course, and at corners and openings?",
    sound=True,
    adverse=True,
)
through_area = _w.number(
    "works.through_stone_area_m2", "每块拉接石分摊的墙面面积", "Wall face for each through-stone", M2, "0.05~100"
)
through_gap = _w.number(
    "works.through_stone_spacing_m",
    "同一皮内拉接石的最大中距",
    "Greatest spacing of through-stones in a course",
    M,
    "0.1~30",
)
through_length = _w.number(
    "works.through_stone_length_mm",
    "最短的拉接石长度（两块搭接的，量较长的一块）",
    "Shortest through-stone (of a lapped pair, the longer)",
    MM,
    "50~2000",
)
through_lap = _w.number(
    "works.through_stone_lap_mm",
    "两块拉接石最短的搭接长度",
    "Shortest lap of a pair of through-stones",
    MM,
    "0~1500",
    none=Text("都是整块", "Each is one stone"),
)

ring_bars_bare = _r.defect(
    "works.ring_bars_bare",
    "墙顶圈梁是否露筋，或砂浆不密实？",
    "In the top ring beam, does a bar show, or is the mortar loose?",
)
hooks_missing = _r.defect(
    "works.hooks_missing", "是否有光圆钢筋的端头没有弯成半圆钩？", "Does any plain bar end without a half-circle hook?"
)

splice_sound = _t.yes_no(
    "works.splice_sound",
    "接头是否用拍巴掌榫并加铁套或铁件，不弱于柱身？",
    "Is each splice a half-lap bound in iron, as strong and stiff as the post?",
    sound=True,
    adverse=True,
)
notched_both_ways = _t.defect(
    "works.post_notched_both_ways",
    "是否有木柱在同一高度纵横两向都开槽？",
    "Is any post slotted both ways at one level?",
)
footed_untreated = _t.defect(
    "works.post_in_footing_untreated",
    "是否有伸入基础的木柱没做防腐、防潮？",
    "Does any post enter the footing without protection from rot and damp?",
)
walled_untreated = _t.defect(
    "works.post_in_wall_untreated",
    "是否有嵌在墙内的木柱没做防腐？",
    "Is any post to be built into a wall without protection from rot?",
)
frame_iron_bare = _t.defect(
    "works.frame_iron_bare", "构架上是否有外露铁件没做防锈？", "Is any exposed iron on the frame unprotected from rust?"
)

roof_iron_bare = _o.defect(
    "works.roof_iron_bare", "屋盖上是否有外露铁件没做防锈？", "Is any exposed iron on the roof unprotected from rust?"
)
