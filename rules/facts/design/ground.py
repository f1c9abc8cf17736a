"""The ground works and footings of a design."""

from rules.engine import Text, Topic
from rules.engine.units import MM, MPA, ONE, PERCENT

SITE = Topic("design_site", Text("地基条件", "The ground"))

measures = SITE.detail(
    "site.measures_planned",
    "对不利地段是否采取了有效措施？",
    "Are there effective measures for the unfavourable ground?",
)
soils_differ = SITE.defect(
    "site.soils_differ", "基础是否落在性质明显不同的土上？", "Do the footings stand on plainly different soils?"
)
special_soil = SITE.choice(
    "site.special_soil",
    "湿陷性黄土或膨胀土",
    "Collapsible loess or swelling clay",
    sound="none",
    none=("都不是", "Neither"),
    treated=("是，按 GB 50025 或 GBJ 112 处理", "Yes, treated to GB 50025 or GBJ 112"),
    untreated=("是，未处理", "Yes, untreated"),
)
on_rock = SITE.yes_no("site.on_rock", "基础是否落在岩石上？", "Do the footings stand on rock?")
frost = SITE.number(
    "site.frost_depth_mm",
    "季节性冻土深度",
    "Depth of seasonal frost",
    MM,
    "10~4000",
    none=Text("土不冻结", "The ground does not freeze"),
)
frost_measures = SITE.detail(
    "footing.frost_protected", "是否另有防冻措施？", "Are the footings protected from frost in another way?"
)
water = SITE.number(
    "site.water_highest_mm",
    "最高地下水位的埋深",
    "Depth to the ground water at its highest",
    MM,
    "0~50000",
    none=Text("远在基础之下", "Far below the footings"),
)
water_lowest = SITE.number(
    "site.water_lowest_mm", "最低地下水位的埋深", "Depth to the ground water at its lowest", MM, "0~50000"
)

CUSHION = Topic("design_cushion", Text("换填垫层", "Replacing poor soil"))

cushion = CUSHION.choice(
    "cushion.material",
    "换填材料",
    "Fill under the footings",
    gravel=("级配良好的砂石", "Well graded sand and gravel"),
    clay=("黏性土", "Clay"),
    lime_earth=("灰土（新鲜消石灰）", "Earth with freshly slaked lime"),
    slag=("坚硬的工业废渣", "Hard slag"),
    none=("不换填", "The soil is not replaced"),
)
rammed = CUSHION.detail("cushion.rammed", "垫层是否分层夯实？", "Is the fill rammed in layers?")
organic = CUSHION.number(
    "cushion.organic_percent", "黏性土的有机物含量", "Organic matter in the clay", PERCENT, "0~100"
)
lime = CUSHION.number(
    "cushion.lime_percent", "灰土中石灰的体积比例", "Lime in the fill, by volume", PERCENT, "0~100", picks="20 30"
)
lime_grain = CUSHION.number("cushion.lime_grain_mm", "石灰的最大粒径", "Largest grain of lime", MM, "0~100", picks="5")
to_firm_soil = CUSHION.detail(
    "cushion.reaches_firm_soil", "垫层底面是否到老土层？", "Does the fill reach undisturbed soil?"
)
cushion_thickness = CUSHION.number("cushion.thickness_mm", "垫层厚度", "Thickness of the fill", MM, "50~10000")
bottom_margin = CUSHION.number(
    "cushion.bottom_margin_mm",
    "垫层底面每边宽出基础",
    "Fill beyond each side of the footing, at its bottom",
    MM,
    "0~10000",
)
top_margin = CUSHION.number(
    "cushion.top_margin_mm",
    "垫层顶面每边宽出基础",
    "Fill beyond each side of the footing, at its top",
    MM,
    "0~10000",
    picks="300",
)

FOOTING = Topic("design_footing", Text("基础", "Footings"), copyable=True)
_WIDEST = Text(
    "各墙基础不同的，填比墙宽出最多的一种。",
    "Where footings differ, give the one that spreads furthest beyond its wall.",
)

material = FOOTING.choice(
    "footing.material",
    "基础材料",
    "What the footings are made of",
    brick=("实心砖", "Solid brick"),
    flat_rubble=("平毛石", "Flat-bedded rubble"),
    dressed=("料石、毛料石", "Dressed stone"),
    split_cobble=("凿开的卵石", "Split cobbles"),
    lime_earth=("夯实的灰土或三合土", "Rammed lime-earth or lime concrete"),
    concrete=("混凝土", "Concrete"),
    whole_cobble=("未凿开的卵石", "Whole cobbles"),
    weak=("空心砖、多孔砖，或未夯实的灰土", "Hollow brick, or unrammed lime-earth"),
)
depth = FOOTING.number(
    "footing.depth_mm", "基础埋置深度", "Depth of the footings below ground", MM, "0~6000", picks="500 600 800"
)
width = FOOTING.number(
    "footing.width_mm", "基础底面宽度", "Width of the footing's base", MM, "100~4000", picks="600 700 800", hint=_WIDEST
)
height = FOOTING.number(
    "footing.height_mm",
    "基础高度（灰土基础为其厚度）",
    "Height of the footing, or thickness of its lime-earth",
    MM,
    "50~6000",
    picks="300 450 600",
)
wall_on_it = FOOTING.number(
    "footing.wall_mm", "该基础上的墙厚", "Thickness of the wall on that footing", MM, "100~1500", picks="240 370 400"
)
mortar = FOOTING.number(
    "footing.mortar_mpa", "基础砌筑砂浆强度（M）", "Mortar in the footings (M)", MPA, "0~50", picks="2.5 5 7.5 10"
)
brick = FOOTING.number(
    "footing.brick_mpa", "基础用砖的强度（MU）", "Brick in the footings (MU)", MPA, "0~50", picks="7.5 10 15"
)
cement_mortar = FOOTING.detail(
    "footing.cement_mortar",
    "基础墙是否用水泥砂浆或混合砂浆砌筑？",
    "Is the plinth laid in cement or cement-lime mortar?",
)
drained = FOOTING.detail(
    "plinth.drained", "勒脚是否有排水、防潮措施？", "Is the plinth drained and protected from damp?"
)

STEPS = Topic("design_steps", Text("石基础的砌法", "Stone footings"), copyable=True)

bedded = STEPS.detail(
    "footing.first_course_bedded",
    "第一皮是否坐浆（平毛石大面朝下，料石丁砌），各阶错缝？",
    "Is the first course bedded in mortar (rubble flat side down, dressed stone as headers), with joints broken above?",
)
step_width = STEPS.number(
    "footing.step_width_mm",
    "每阶放出的宽度",
    "How far each step projects",
    MM,
    "10~1000",
    picks="100 120 200",
    none=Text("不是阶梯形", "Not stepped"),
)
step_height = STEPS.number(
    "footing.step_height_mm", "每阶的高度", "Height of each step", MM, "30~2000", picks="200 300"
)
step_courses = STEPS.count("footing.step_courses", "每阶的皮数", "Courses in each step", "0~30", picks="1 2")
step_lap = STEPS.number(
    "footing.step_lap_percent",
    "上阶压住下阶石块长度的比例",
    "Share of a stone's length that the step above covers",
    PERCENT,
    "0~100",
    picks="50 70",
)

DAMP = Topic("design_damp", Text("防潮层", "Damp-proof course"), copyable=True)


damp = DAMP.choice(
    "damp.kind",
    "防潮层的做法",
    "Damp-proof course",
    mortar=("防水砂浆", "Waterproofed mortar"),
    ring=("与基础顶部的圈梁合并", "Combined with the plinth's ring beam"),
    none=("不设", "None"),
)
damp_level = DAMP.number(
    "damp.below_floor_mm", "防潮层低于室内地面", "Its level below the floor inside", MM, "0~2000", picks="60"
)
damp_thickness = DAMP.number("damp.thickness_mm", "防潮层厚度", "Its thickness", MM, "1~200", picks="20")
damp_sand = DAMP.number(
    "damp.sand_parts", "每份水泥配砂的份数", "Parts of sand to one of cement", ONE, "0.5~12", picks="2.5"
)
damp_agent = DAMP.number("damp.waterproofer_percent", "防水剂掺量", "Waterproofer added", PERCENT, "0~30", picks="5")
