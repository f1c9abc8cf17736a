"""A village's site, layout and services. Nothing here is about one house."""

from fractions import Fraction

from rules.engine import Text, Topic
from rules.engine.units import PERCENT, M, Unit

M3 = Unit("m³", (3, 0, 0))
LITRE = Unit("L", (3, 0, 0), Fraction(1, 1000))
_COUNTY = Text("按县级政府定的标准判断。", "Go by the county government's criteria.")

SITING = Topic("village_siting", Text("村庄选址与布局", "The village's site and layout"))

terrain = SITING.choice(
    "village.terrain", "地形", "Terrain", plain=("平原", "A plain"), hills=("山地、丘陵", "Hills or mountains")
)
moving = SITING.yes_no("village.moving", "村庄是否要易地迁建或合并？", "Is the village to be moved or merged?")
in_hazard = SITING.defect(
    "village.houses_in_hazard",
    "是否有农房处在滑坡、崩塌或泥石流可能影响的范围内？",
    "Could a landslide, rockfall or debris flow reach any of the houses?",
)
crowded = SITING.defect(
    "village.too_dense", "房屋是否过密，不满足防火要求？", "Do the buildings stand too close for fire safety?"
)
hinders_farming = SITING.defect(
    "village.hinders_farming", "布局是否妨碍农业生产？", "Does the layout get in the way of farming?"
)
unsound = SITING.defect(
    "village.layout_unsound", "布局是否还有其他不合理之处？", "Is the layout unsound in any other way?", _COUNTY
)
large = SITING.yes_no("village.large", "是否属于规模较大的村庄？", "Does it count as a large village?", hint=_COUNTY)
standing = SITING.choice(
    "village.standing",
    "震前的规划和建设情况",
    "The village before the earthquake",
    planned=("有规划，且已基本建成或整治", "Planned, and largely built or improved to the plan"),
    historic=("国家或省级历史文化名村", "A national or provincial historic village"),
    serviced=("布局基本合理，有基本的基础设施", "Reasonably laid out, with basic services"),
    none=("以上都不是", "None of these"),
)
pattern = SITING.choice(
    "village.pattern",
    "房屋的分布",
    "How the houses are grouped",
    clustered=("成组成团", "In clusters"),
    along_terrain=("顺地形成线状或点状", "In lines or spots that follow the land"),
    other=("其他", "Otherwise"),
)
varied = SITING.detail(
    "village.varied", "农房布置是否简洁而有变化？", "Are the houses arranged simply, yet with variety?"
)

PLANNING = Topic("village_planning", Text("规划与决策", "Planning and consent"))

heritage_kept = PLANNING.detail(
    "village.heritage_kept",
    "规划或调整是否保护了文化遗产和乡土特色？",
    "Does the new layout protect heritage and local character?",
)
villagers_decided = PLANNING.detail(
    "village.villagers_decided",
    "调整是否由村民自治组织民主决定并组织实施？",
    "Does the villagers' own body decide the changes democratically, and carry them out?",
)
plots_unconsulted = PLANNING.defect(
    "village.plots_unconsulted",
    "是否有宅基地要调整而未征求本户意见？",
    "Is any household's plot to change without its being consulted?",
)
plan_approved = PLANNING.detail(
    "village.plan_approved",
    "村庄规划是否已依法编制、批准，建房是否照规划进行？",
    "Has a village plan been lawfully made and approved, and does building follow it?",
)

ROADS = Topic("village_roads", Text("道路", "Roads"))

main_width = ROADS.number(
    "village.main_road_m", "主要道路最窄处的路面宽度", "Narrowest width of a main road", M, "0~60", "2~15"
)
second_width = ROADS.number(
    "village.second_road_m",
    "次要道路最窄处的路面宽度",
    "Narrowest width of a secondary road",
    M,
    "0~60",
    "1~10",
    none=Text("没有次要道路", "No secondary road"),
)
lane_width = ROADS.number(
    "village.lane_m",
    "宅间道路最宽处的路面宽度",
    "Greatest width of a lane between houses",
    M,
    "0.3~60",
    "0.8~6",
    none=Text("没有宅间道路", "No such lane"),
)
roads_clear = ROADS.detail(
    "village.roads_clear", "道路是否通畅，断头路是否已打通？", "Are the roads clear, with broken links joined up?"
)
escape_road = ROADS.detail(
    "village.escape_road", "是否有对外疏散道路？", "Is there a road by which to leave in an emergency?"
)
fire_access = ROADS.detail("village.fire_access", "是否有消防通道？", "Is there access for fire-fighting?")
network_kept = ROADS.detail(
    "village.network_kept", "是否合理保留了原有路网？", "Is the old road pattern kept where it makes sense?"
)
no_turning = ROADS.defect(
    "village.no_turning_place", "是否有尽端路没有回车场地？", "Does any dead end lack a place to turn?"
)
road_lit = ROADS.detail("village.main_road_lit", "主要道路是否有照明？", "Are the main roads lit?")
linked = ROADS.detail(
    "village.main_road_linked", "主要道路是否与对外路网连通？", "Do the main roads join the outside network?"
)
set_back = ROADS.detail(
    "village.set_back",
    "道路与两侧建筑的间距是否满足防火要求？",
    "Do buildings stand far enough from the roads for fire safety?",
)
road_lower = ROADS.detail(
    "village.road_below_plots",
    "路面是否低于两侧场地，并为管线留有余地？",
    "Do the roads lie below the plots beside them, with room for pipes and cables?",
)
ditches = ROADS.detail(
    "village.road_ditches",
    "路边是否有能排走当地雨量的沟渠？",
    "Do the roads have ditches large enough for the local rain?",
)
flattest = ROADS.number(
    "village.least_gradient_percent", "道路的最小纵坡", "Flattest gradient along a road", PERCENT, "0~100", "0~10"
)
steepest = ROADS.number(
    "village.greatest_gradient_percent", "道路的最大纵坡", "Steepest gradient along a road", PERCENT, "0~100", "0.2~20"
)
climb = ROADS.number(
    "village.steep_run_m", "纵坡大于 4% 的最长连续路段", "Longest unbroken run steeper than 4%", M, "1~20000", "10~2000"
)
non_slip = ROADS.detail(
    "village.steep_non_slip", "这些陡坡路段是否都有防滑措施？", "Are all those steep runs treated against skidding?"
)
least_crossfall = ROADS.number(
    "village.least_crossfall_percent", "道路的最小横坡", "Least crossfall of a road", PERCENT, "0~30", "0~6"
)
most_crossfall = ROADS.number(
    "village.greatest_crossfall_percent", "道路的最大横坡", "Greatest crossfall of a road", PERCENT, "0~30", "0~8"
)
paving_suits = ROADS.detail(
    "village.paving_suits", "路面材料是否适合当地条件？", "Does the paving suit local conditions?"
)
banks_bare = ROADS.defect(
    "village.banks_unprotected", "是否有路堤边坡没有防护？", "Is any road embankment left unprotected?"
)

WATER = Topic("village_water", Text("供水、消防与供电", "Water, fire-fighting and power"))

people = WATER.count("village.people", "用水人口", "People supplied", "1~100000", "20~10000")
supply = WATER.number(
    "village.water_m3_a_day",
    "每天可供的生活用水",
    "Household water available each day",
    M3,
    "0~100000",
    "1~2000",
    hint=Text("全村合计；1 m³ 就是 1 吨。", "For the whole village. 1 m³ is 1,000 litres."),
)
water_fit = WATER.detail(
    "village.water_fit", "饮用水水质是否达标？", "Does the drinking water meet the quality standard?"
)
supply_suits = WATER.detail(
    "village.supply_suits",
    "供水方式是否是条件允许的最集中的一种？",
    "Is the supply as centralised as conditions allow?",
    Text(
        "依次为：城镇管网、联片供水、单村供水、单户或联户的井池窖。",
        "In order: town mains, a scheme for several villages, one for this village, then wells or cisterns.",
    ),
)
source_ample = WATER.detail(
    "village.source_ample", "水源是否充足、水质合用？", "Is the source ample and of usable quality?"
)
source_zone = WATER.detail(
    "village.source_zone", "是否设立了水源保护区？", "Is there a protected zone around the source?"
)
source_fouled = WATER.defect(
    "village.source_threatened",
    "水源附近是否有可能污染它的活动或设施？",
    "Could any activity or building near the source foul it?",
)
fire_water = WATER.detail(
    "village.fire_water", "是否有够用的消火栓或消防水池？", "Are there enough hydrants or fire-fighting tanks?"
)
power_planned = WATER.detail(
    "village.power_planned",
    "供电的负荷、电源、电压、线路和设施是否都已确定？",
    "Are the power load, source, voltage, lines and plant all settled?",
)
lines_routed = WATER.detail(
    "village.lines_routed", "架空电力线是否沿道路、河渠架设？", "Do any overhead power lines follow roads or channels?"
)
lines_apart = WATER.detail(
    "village.lines_apart",
    "通信线与电力线是否分设在道路两侧？",
    "Do telephone and power lines keep to opposite sides of the road?",
)

WASTE = Topic("village_waste", Text("排水、垃圾与厕所", "Drainage, refuse and toilets"))

drains = WASTE.detail("village.drains", "村内是否有排水沟渠？", "Does the village have drains?")
refuse_points = WASTE.detail(
    "village.refuse_points", "是否有垃圾收集、转运设施？", "Are there places to collect and transfer refuse?"
)
refuse_reach = WASTE.number(
    "village.refuse_reach_m",
    "住户到垃圾收集点的最远距离",
    "Farthest distance from a house to a refuse point",
    M,
    "0~10000",
    "10~1000",
)
refuse_cleared = WASTE.detail("village.refuse_cleared", "垃圾是否及时清运？", "Is refuse cleared promptly?")
refuse_to_county = WASTE.detail(
    "village.refuse_to_county",
    "垃圾是否经乡镇转运到县里处理？",
    "Does refuse go by way of the township to the county for treatment?",
)
refuse_clean = WASTE.detail(
    "village.refuse_points_clean",
    "收集点是否有卫生防护，并定时消毒、灭蚊蝇？",
    "Are the refuse points kept sanitary, and regularly disinfected and sprayed?",
)
toilets = WASTE.detail(
    "village.toilets_sanitary",
    "户厕粪便是否都做无害化处理，符合防疫规定？",
    "Do all household toilets make their waste harmless, as the health rules ask?",
)
raw_manure = WASTE.defect(
    "village.raw_manure",
    "是否有人畜粪便未经处理就使用或排放？",
    "Is any human or animal waste used or discharged untreated?",
)
sewage_lawful = WASTE.detail(
    "village.sewage_lawful",
    "雨水、污水是否有组织地排放，并符合国家规定？",
    "Are rain and sewage led away in a manner that meets the national rules?",
)

REFUGE = Topic("village_refuge", Text("集体用房与避难场地", "The hall and places of refuge"))

hall = REFUGE.detail(
    "village.hall",
    "是否有灾时可供避难的集体活动用房？",
    "Is there a communal hall that can shelter people in a disaster?",
)
hall_sound = REFUGE.detail(
    "village.hall_shown_sound",
    "是否有设计或鉴定文件证明该用房安全可靠？",
    "Do its design papers or an appraisal show the hall to be safe?",
)
hall_sited = REFUGE.detail(
    "village.hall_sited",
    "该用房是否独立选址，交通、通信方便？",
    "Does the hall stand on its own site, easy to reach by road and phone?",
)
hall_clear = REFUGE.detail(
    "village.hall_clear",
    "该用房与易燃易爆场所、污染源的距离是否符合有关标准？",
    "Is the hall as far from fire, blast and pollution hazards as their standards ask?",
)
hall_shared = REFUGE.detail("village.hall_shared", "该用房是否一房多用？", "Does the hall serve several uses?")
open_ground = REFUGE.detail(
    "village.open_ground",
    "是否有平时可用、灾时可疏散的公共场地？",
    "Is there open public ground for daily use and for refuge?",
)
ground_fit = REFUGE.detail(
    "village.ground_level_dry",
    "该场地是否平整，雨天不积水、不泥泞？",
    "Is that ground level, and free of puddles and mud in rain?",
)
ground_handy = REFUGE.detail(
    "village.ground_central_lit",
    "该场地是否靠近村委会等公共设施，并有照明？",
    "Is that ground lit, and near the village office or clinic?",
)
land_taken = REFUGE.defect(
    "village.land_taken",
    "是否为大面积新建公共场所而占农田、毁林或填塘？",
    "Are fields, woods or ponds being taken for a large new public space?",
)
