"""The house's use and kind, and the ground that it stands on."""

from rules.engine import Text, Topic
from rules.engine.risk import Intensity
from rules.engine.units import MM, M
from rules.facts.blocks import BLOCKS, same_state, same_walls

HOUSE = Topic("house", Text("房屋与地区", "House and region"), copyable=True)

province = HOUSE.choice(
    "site.province", "所在省份", "Province", liaoning=("辽宁省", "Liaoning"), other=("其他省份", "Elsewhere")
)
intensity = HOUSE.add(
    Intensity(
        "site.intensity",
        Text("抗震设防烈度", "Design seismic intensity"),
        {
            "5": Text("6 度以下", "Below 6"),
            "6": Text("6 度", "6"),
            "7": Text("7 度（0.10g）", "7 (0.10g)"),
            "7(0.15g)": Text("7 度（0.15g）", "7 (0.15g)"),
            "8": Text("8 度（0.20g）", "8 (0.20g)"),
            "8(0.30g)": Text("8 度（0.30g）", "8 (0.30g)"),
            "9": Text("9 度", "9"),
        },
        {"6": 5, "7": 10, "7(0.15g)": 15, "8": 20, "8(0.30g)": 30, "9": 40},
        hint=Text("以县住建部门给出的本乡镇烈度为准。", "Use the county housing office's figure for this township."),
    )
)
use = HOUSE.choice(
    "house.use", "房屋用途", "Use", dwelling=("农村住房", "Rural dwelling"), other=("其他用途", "Something else")
)
system = HOUSE.choice(
    "house.system",
    "承重结构类型",
    "What carries the roof",
    masonry=("砖或砌块墙", "Brick or block walls"),
    timber=("木构架", "A timber frame"),
    stone=("石墙", "Stone walls"),
    earth=("土坯墙或夯土墙", "Adobe or rammed earth walls"),
    mixed=("混合承重：墙加柱，或砖墙加石墙", "Mixed: walls with columns, or brick with stone"),
    other=("其他（框架、窑洞等）", "Other (concrete frame, cave dwelling…)"),
    hint=Text("看屋顶的重量由什么承担，不看外墙饰面。", "Go by what bears the weight, not by the facing."),
)

GROUND = Topic("ground", Text("场地与地基", "Site and foundations"))

ground = GROUND.choice(
    "site.ground",
    "场地地段",
    "The site",
    favourable=("有利：基岩或开阔平坦的坚实土", "Favourable: rock, or open, level, firm soil"),
    ordinary=("一般", "Ordinary"),
    unfavourable=(
        "不利：软土、陡坡、河岸、半挖半填",
        "Unfavourable: soft soil, steep slope, river bank, cut and fill",
    ),
    dangerous=(
        "危险：可能滑坡、崩塌、地陷、地裂、泥石流，或在断层上",
        "Dangerous: landslide, rockfall, subsidence, debris flow or a fault",
    ),
    adverse=("dangerous",),
)
soil = GROUND.choice(
    "site.soil",
    "基础下的土层",
    "Soil under the foundations",
    firm=("坚实、均匀", "Firm and even"),
    soft=("软弱土", "Soft"),
    saturated=("饱和砂土或粉土", "Waterlogged sand or silt"),
    uneven=("严重不均匀", "Very uneven"),
)
settlement = GROUND.choice(
    "foundation.settlement",
    "不均匀沉降造成的裂缝或倾斜",
    "Cracks or tilt from uneven settlement",
    none=("没有", "None"),
    slight=("轻微，且不再发展", "Slight, and not growing"),
    serious=("严重，或仍在发展", "Serious, or still growing"),
    sound="none",
    adverse=True,
)
settlement_crack = GROUND.number(
    "foundation.crack_mm",
    "沉降斜裂缝的最大宽度",
    "Width of the widest diagonal settlement crack",
    MM,
    "0~500",
    "0~50",
    none=Text("没有斜裂缝", "No such crack"),
    sound="none",
    adverse=True,
)
settlement_crack_length = GROUND.number(
    "foundation.crack_length_m", "该斜裂缝的长度", "Length of that crack", M, "0~20", "0.1~5"
)

PLINTH = Topic("plinth", Text("墙脚", "Foot of the walls"))
_LOWEST = Text(
    "量最低处；土墙直接落地的，填 0。", "Measure where it is lowest. Enter 0 if the earth reaches the ground."
)

plinth_outside = PLINTH.number(
    "plinth.above_ground_mm",
    "砖（石）基础墙高出室外地坪",
    "Brick or stone plinth above the ground outside",
    MM,
    "0~4000",
    "100~1500",
    hint=_LOWEST,
)
plinth_inside = PLINTH.number(
    "plinth.above_floor_mm",
    "砖（石）基础墙高出室内地面",
    "Brick or stone plinth above the floor inside",
    MM,
    "0~4000",
    "50~1500",
    hint=_LOWEST,
)
damp_course = PLINTH.detail("plinth.damp_course", "墙脚是否有防潮层？", "Is there a damp-proof course?")
damp_course_rotten = PLINTH.defect(
    "plinth.straw_rotten",
    "墙脚的防潮碱草是否腐烂？",
    "Has a straw damp-proof course rotted?",
)
apron = PLINTH.detail(
    "plinth.apron", "室外是否有完好、无裂缝的散水？", "Is there a sound, uncracked apron around the house?"
)

BLOCKS.own([system], same_walls)
BLOCKS.own(PLINTH.facts, same_state)
