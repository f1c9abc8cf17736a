"""How the capacity is to be checked, and what an engineer decides in person."""

from rules.engine import Number, Text, Topic
from rules.engine.units import KN_M3, KPA, MM, ONE, M
from rules.facts.blocks import BLOCKS, same_roof
from rules.facts.plan import STOREYS, WALLS

METHOD = Topic("method", Text("验算方法", "Method"))

method = METHOD.choice(
    "capacity.method",
    "抗震承载力的验算方法",
    "How the capacity is checked",
    calculation=("按附录 A 计算", "Calculated by appendix A"),
    table=("只查房屋宽度限值表", "By the width table alone"),
    engineer=("由工程师另行验算", "By an engineer's own check"),
)
limits = METHOD.choice(
    "limits.source",
    "高度、间距等限值的来源",
    "Source of the height, spacing and bearing limits",
    stand_in=("替代限值（汶川导则 2008）", "The stand-in (Wenchuan 2008 guideline)"),
    engineer=("由工程师给出", "Given by an engineer"),
    hint=Text(
        "本办法引用 CECS 325 和 JGJ 161 的限值，本软件没有这两本标准。",
        "The standard takes these from CECS 325 and JGJ 161, which Anju does not hold.",
    ),
)
loads = METHOD.choice(
    "capacity.loads",
    "荷载取值",
    "Loads",
    standard=("按房屋做法自动取值", "Worked out from the build-up"),
    entered=("逐项核对或修改", "Reviewed and edited one by one"),
)

LOADS = Topic("loads", Text("荷载", "Loads"))
_KEEP = Text("用自动取值", "Keep Anju's value")

unit_weight = LOADS.number(
    "wall.unit_weight_kn_m3",
    "墙体重度（含抹灰）",
    "Unit weight of the wall, with its render",
    KN_M3,
    "1~40",
    "10~30",
    owner=WALLS,
    none=_KEEP,
)
roof_load = LOADS.number(
    "load.roof_kpa", "屋盖自重（按水平投影）", "Roof's own weight, on plan", KPA, "0.05~20", "0.2~8", none=_KEEP
)
snow_load = LOADS.number(
    "load.snow_kpa",
    "雪荷载",
    "Snow load",
    KPA,
    "0~5",
    "0~1.5",
    none=_KEEP,
    hint=Text(
        "当地 50 年一遇的基本雪压，可向县住建部门查询。自动取值只适用于辽宁省。",
        "The local 50-year value, which the county housing office has. Anju's value serves only in Liaoning.",
    ),
)
floor_load = LOADS.number("load.floor_kpa", "楼盖自重", "Floor's own weight", KPA, "0.05~20", "0.3~8", none=_KEEP)
live_load = LOADS.number("load.live_kpa", "楼面活荷载", "Live load on the floor", KPA, "0~20", "1.5~6", none=_KEEP)

ENGINEER = Topic("engineer", Text("工程师的意见", "Engineer's findings"))
_STAND_IN = Text("仍用替代限值", "Keep the stand-in")

engineer = ENGINEER.words("engineer.name", "工程师姓名", "Engineer's name")
qualification = ENGINEER.words(
    "engineer.qualification", "执业资格或职称，及证书编号", "Qualification, and its certificate's number"
)
grounds = ENGINEER.words(
    "engineer.source", "依据（标准条文或报告编号）", "Source (clause of a standard, or report number)"
)
most_storeys = ENGINEER.add(
    Number("limits.storeys", Text("层数限值", "Most storeys allowed"), ONE, "1~2", whole=True, none=_STAND_IN)
)
most_height = ENGINEER.number(
    "limits.height_m", "总高度限值", "Greatest height allowed", M, "2~12", "3~7.5", none=_STAND_IN
)
most_storey_height = ENGINEER.number(
    "limits.storey_height_m",
    "层高限值",
    "Greatest storey height allowed",
    M,
    "2~6",
    "2.7~4.2",
    owner=STOREYS,
    none=_STAND_IN,
)
most_spacing = ENGINEER.number(
    "limits.spacing_m",
    "横墙间距限值",
    "Greatest cross-wall spacing allowed",
    M,
    "2~20",
    "3~15",
    owner=STOREYS,
    none=_STAND_IN,
)
least_thickness = ENGINEER.number(
    "limits.thickness_mm", "最小墙厚", "Least wall thickness allowed", MM, "100~600", "180~400", none=_STAND_IN
)
least_beam_bearing = ENGINEER.number(
    "limits.beam_bearing_mm",
    "屋架、木梁的最小支承长度",
    "Least bearing of a truss or beam",
    MM,
    "50~600",
    "120~370",
    none=_STAND_IN,
)
least_purlin_bearing = ENGINEER.number(
    "limits.purlin_bearing_mm",
    "檩条、龙骨的最小支承长度",
    "Least bearing of a purlin or joist",
    MM,
    "30~600",
    "60~240",
    none=_STAND_IN,
)
site_adequate = ENGINEER.yes_no(
    "engineer.site_adequate",
    "经工程师鉴定，场地是否满足抗震要求？",
    "Has an engineer found the site's effect on the house acceptable?",
    adverse=(False,),
)
foundation_adequate = ENGINEER.yes_no(
    "engineer.foundation_adequate",
    "经工程师鉴定，地基基础是否满足抗震要求？",
    "Has an engineer found the foundations adequate for an earthquake?",
    adverse=(False,),
)
capacity_adequate = ENGINEER.yes_no(
    "engineer.capacity_adequate",
    "经工程师验算，抗震承载力是否满足要求？",
    "Has an engineer's check found the seismic capacity adequate?",
    adverse=(False,),
)
support_adequate = ENGINEER.yes_no(
    "engineer.support_adequate",
    "下面没有墙的上层墙，其支承构件经工程师验算是否满足要求？",
    "Has an engineer's check found adequate what carries the upper walls that have no wall below?",
    adverse=(False,),
)

OUTLOOK = Topic("outlook", Text("加固的可行性", "Whether it can be strengthened"))

hard_to_strengthen = OUTLOOK.yes_no(
    "house.hard_to_strengthen",
    "加固是否确有困难，或费用过高？",
    "Would strengthening be really difficult, or too costly?",
)

BLOCKS.own([roof_load, floor_load], same_roof)
