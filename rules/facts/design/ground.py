"""The ground works and footings of a design."""

from rules.engine import Text, YesNo
from rules.engine.units import ONE, PERCENT
from rules.facts.design import Specification

SITE = Specification("design_site", Text("地基条件", "The ground"))

measures = SITE.detail(
    "site.measures_planned",
    "对不利地段是否采取了有效措施？",
    "Are there effective measures for the unfavourable ground?",
)
soils_differ = SITE.defect(
    "site.soils_differ", "基础是否落在性质明显不同的土上？", "Do the footings stand on plainly different soils?"
)
special_soil = SITE.kind(
    "site.special_soil",
    "湿陷性黄土或膨胀土",
    "Collapsible loess or swelling clay",
    "none",
    none=("都不是", "Neither"),
    treated=("是，按 GB 50025 或 GBJ 112 处理", "Yes, treated to GB 50025 or GBJ 112"),
    untreated=("是，未处理", "Yes, untreated"),
)
on_rock = SITE.add(YesNo("site.on_rock", Text("基础是否落在岩石上？", "Do the footings stand on rock?")))
frost = SITE.size(
    "site.frost_depth_mm",
    "季节性冻土深度",
    "Depth of seasonal frost",
    "10~4000",
    none=("土不冻结", "The ground does not freeze"),
)
frost_measures = SITE.detail(
    "footing.frost_protected", "是否另有防冻措施？", "Are the footings protected from frost in another way?"
)
water = SITE.size(
    "site.water_highest_mm",
    "最高地下水位的埋深",
    "Depth to the ground water at its highest",
    "0~50000",
    none=("远在基础之下", "Far below the footings"),
)
water_lowest = SITE.size(
    "site.water_lowest_mm", "最低地下水位的埋深", "Depth to the ground water at its lowest", "0~50000"
)

CUSHION = Specification("design_cushion", Text("换填垫层", "Replacing poor soil"))

cushion = CUSHION.kind(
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
organic = CUSHION.size(
    "cushion.organic_percent", "黏性土的有机物含量", "Organic matter in the clay", "0~100", unit=PERCENT
)
lime = CUSHION.size(
    "cushion.lime_percent", "灰土中石灰的体积比例", "Lime in the fill, by volume", "0~100", "20 30", unit=PERCENT
)
lime_grain = CUSHION.size("cushion.lime_grain_mm", "石灰的最大粒径", "Largest grain of lime", "0~100", "5")
to_firm_soil = CUSHION.detail(
    "cushion.reaches_firm_soil", "垫层底面是否到老土层？", "Does the fill reach undisturbed soil?"
)
cushion_thickness = CUSHION.size("cushion.thickness_mm", "垫层厚度", "Thickness of the fill", "50~10000")
bottom_margin = CUSHION.size(
    "cushion.bottom_margin_mm", "垫层底面每边宽出基础", "Fill beyond each side of the footing, at its bottom", "0~10000"
)
top_margin = CUSHION.size(
    "cushion.top_margin_mm",
    "垫层顶面每边宽出基础",
    "Fill beyond each side of the footing, at its top",
    "0~10000",
    "300",
)

FOOTING = Specification("design_footing", Text("基础", "Footings"), copyable=True)
_WIDEST = Text(
    "各墙基础不同的，填比墙宽出最多的一种。",
    "Where footings differ, give the one that spreads furthest beyond its wall.",
)

material = FOOTING.kind(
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
depth = FOOTING.size("footing.depth_mm", "基础埋置深度", "Depth of the footings below ground", "0~6000", "500 600 800")
width = FOOTING.size(
    "footing.width_mm", "基础底面宽度", "Width of the footing's base", "100~4000", "600 700 800", hint=_WIDEST
)
height = FOOTING.size(
    "footing.height_mm",
    "基础高度（灰土基础为其厚度）",
    "Height of the footing, or thickness of its lime-earth",
    "50~6000",
    "300 450 600",
)
wall_on_it = FOOTING.size(
    "footing.wall_mm", "该基础上的墙厚", "Thickness of the wall on that footing", "100~1500", "240 370 400"
)
mortar = FOOTING.grade("footing.mortar_mpa", "基础砌筑砂浆强度（M）", "Mortar in the footings (M)")
brick = FOOTING.grade("footing.brick_mpa", "基础用砖的强度（MU）", "Brick in the footings (MU)", "7.5 10 15")
cement_mortar = FOOTING.detail(
    "footing.cement_mortar",
    "基础墙是否用水泥砂浆或混合砂浆砌筑？",
    "Is the plinth laid in cement or cement-lime mortar?",
)
drained = FOOTING.detail(
    "plinth.drained", "勒脚是否有排水、防潮措施？", "Is the plinth drained and protected from damp?"
)

STEPS = Specification("design_steps", Text("石基础的砌法", "Stone footings"), copyable=True)

bedded = STEPS.detail(
    "footing.first_course_bedded",
    "第一皮是否坐浆（平毛石大面朝下，料石丁砌），各阶错缝？",
    "Is the first course bedded in mortar (rubble flat side down, dressed stone as headers), with joints broken above?",
)
step_width = STEPS.size(
    "footing.step_width_mm",
    "每阶放出的宽度",
    "How far each step projects",
    "10~1000",
    "100 120 200",
    none=("不是阶梯形", "Not stepped"),
)
step_height = STEPS.size("footing.step_height_mm", "每阶的高度", "Height of each step", "30~2000", "200 300")
step_courses = STEPS.count("footing.step_courses", "每阶的皮数", "Courses in each step", "0~30", picks="1 2")
step_lap = STEPS.size(
    "footing.step_lap_percent",
    "上阶压住下阶石块长度的比例",
    "Share of a stone's length that the step above covers",
    "0~100",
    "50 70",
    unit=PERCENT,
)

DAMP = Specification("design_damp", Text("防潮层", "Damp-proof course"), copyable=True)


damp = DAMP.kind(
    "damp.kind",
    "防潮层的做法",
    "Damp-proof course",
    mortar=("防水砂浆", "Waterproofed mortar"),
    ring=("与基础顶部的圈梁合并", "Combined with the plinth's ring beam"),
    none=("不设", "None"),
)
damp_level = DAMP.size("damp.below_floor_mm", "防潮层低于室内地面", "Its level below the floor inside", "0~2000", "60")
damp_thickness = DAMP.size("damp.thickness_mm", "防潮层厚度", "Its thickness", "1~200", "20")
damp_sand = DAMP.size(
    "damp.sand_parts", "每份水泥配砂的份数", "Parts of sand to one of cement", "0.5~12", "2.5", unit=ONE
)
damp_agent = DAMP.size("damp.waterproofer_percent", "防水剂掺量", "Waterproofer added", "0~30", "5", unit=PERCENT)
