"""The site, the foundation and platform, and the points that are monitored."""

from rules.engine import Text
from rules.engine.units import KPA, M
from rules.facts.heritage.form import Entry, Form, Register
from rules.facts.heritage.kinds import Series

SUBSOIL = Form("subsoil", "场地与地基", "Site and ground")
SUBSOIL.copyable = True  # to the next building on the site, where it waits for confirmation
category = SUBSOIL.choice(
    "category",
    "地段类别（GB 50011）",
    "Ground category (GB 50011)",
    favourable=("有利", "Favourable"),
    ordinary=("一般", "Ordinary"),
    unfavourable=("不利", "Unfavourable"),
    dangerous=("危险", "Dangerous"),
)
site_class = SUBSOIL.choice(
    "site_class",
    "场地类别（GB 50011）",
    "Site class (GB 50011)",
    i=("I 类", "I"),
    ii=("II 类", "II"),
    iii=("III 类", "III"),
    iv=("IV 类", "IV"),
)
hazards = SUBSOIL.ticks(
    "hazards",
    "场地有无下列情况",
    "Hazards of the site",
    slide_zone=("可能受滑坡、崩塌或泥石流影响", "Within reach of a landslide, rockfall or debris flow"),
    slope=("建在斜坡上", "Built on a slope"),
    damaged_nearby=("邻近河渠、山坡或采空区，且已有损伤", "Damaged, and near a channel, hillside or mined void"),
    old_slide=("地基曾滑动，遇诱因可能再滑", "The ground once slid and could be set off again"),
)
soils = SUBSOIL.ticks(
    "soils",
    "地基有无下列土层",
    "Poor soils below",
    soft=("软弱土", "Soft soil"),
    saturated=("饱和砂土或粉土", "Saturated sand or silt"),
)
liquefaction_relief = SUBSOIL.choice(
    "liquefaction_relief",
    "可否不作液化判别",
    "Grounds for leaving out liquefaction",
    insensitive=("建筑对液化沉陷不敏感", "The building is insensitive to it"),
    screened=("符合 GB 50011 初步判别", "It passes the screening of GB 50011"),
    none=("不可，须判别", "None: it is assessed"),
)
settlement_relief = SUBSOIL.yes_no(
    "settlement_relief", "条件允许时是否免做震陷鉴定？", "Leave out seismic settlement where the soil allows?"
)
bearing = SUBSOIL.number(
    "bearing_kpa", "地基土静承载力特征值", "Characteristic static bearing capacity", KPA, "10~5000", "40~400"
)
soft_depth = SUBSOIL.number(
    "soft_layer_m", "基底以下软弱土层厚度", "Thickness of soft soil below the footing", M, "0~100", "0~20"
)
below_code = SUBSOIL.yes_no(
    "below_gb50007",
    "承载力或抗液化措施是否达不到 GB 50007？",
    "Do bearing or anti-liquefaction measures fall short of GB 50007?",
)

PLATFORM = Form("platform", "基础与台基", "Foundation and platform")
seen = PLATFORM.look(
    decay=("基础明显腐蚀、酥碱、松散或剥落", "Foundation plainly corroded, salt-decayed, loose or spalling"),
    voids=("台基夯土有明显空洞", "Plain voids in the rammed core"),
    facing=("台基包砌松散、开裂或剥落", "Facing loose, cracked or spalling"),
    cracks=("上部结构有沉降裂缝", "Settlement cracks above"),
    tilt=("上部结构因沉降倾斜", "Tilt above, from settlement"),
    moving=(
        "沉降、歪闪、开裂或节点松动，不能断定已停止",
        "Settling, leaning, cracking or loosening that may not have stopped",
    ),
    static_defect=("静载下已有严重缺陷", "A serious defect under static load"),
)
crack = PLATFORM.reading(
    "cracks", "crack_mm", "砌体沉降裂缝最大宽度", "Widest settlement crack in masonry", "0~500", "0~30"
)
crack_stopping = PLATFORM.yes_no(
    "crack_stopping", "沉降裂缝是否已趋于终止？", "Is the settlement crack coming to a stop?"
)
local_damage = PLATFORM.yes_no("local_damage", "建筑是否有局部损伤？", "Is the building damaged anywhere?")

GAUGE = Register("gauge", "观测点", "Monitoring point")
GAUGES = GAUGE.members
measures = GAUGE.choice(
    "kind",
    "观测内容",
    "What it measures",
    settlement=("累计沉降（向下为正）", "Settlement so far (down is positive)"),
    settlement_crack=("砌体沉降裂缝宽度", "Width of a settlement crack in masonry"),
    crack=("其他裂缝宽度", "Width of another crack"),
)
readings = GAUGE.add(Series("readings_mm", Text("历次读数", "Dated readings"), adverse=True))
movement = Entry(GAUGE, "movement", "工程师对该处变形的评估", "An engineer's assessment of the movement")

STUDIES = Form("ground_study", "场地与地基的专项分析", "Ground analyses")
stability = Entry(
    STUDIES,
    "stability",
    "场地地震稳定性评估",
    "Seismic stability of the site",
    Text(
        "须包括地基滑移、对建筑的危害及陡坡的地形放大。",
        "It must cover sliding, harm to the building and amplification on steep ground.",
    ),
)
hazard = Entry(STUDIES, "hazard", "地质灾害调查、监测与评估", "Geological hazard study")
liquefaction = Entry(
    STUDIES,
    "liquefaction",
    "液化判别",
    "Liquefaction",
    Text(
        "须用标准贯入试验；有液化土时给出指数、等级和措施。",
        "It must use penetration tests and, where soil liquefies, give the index, grade and measures.",
    ),
)
settlement = Entry(STUDIES, "settlement", "震陷鉴定", "Seismic settlement")
capacity = Entry(
    STUDIES,
    "bearing",
    "地基基础抗震承载力验算",
    "Seismic bearing check",
    Text(
        "须涵盖第一级的各项不符合；天然地基计入 GB 50023 的长期压密系数。",
        "It must cover each level 1 miss, with GB 50023's long-term consolidation factor for natural ground.",
    ),
)
static = Entry(STUDIES, "static", "静载承载力验算", "Static bearing check")
