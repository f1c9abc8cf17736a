"""The building, its storeys, the written record of the survey, and the engineer's own judgement."""

from __future__ import annotations

import re
from functools import cache

from rules.engine import Calculation, Context, Listing, Member, Members, Text
from rules.engine.units import KN, MM, MPA, M
from rules.engine.values import bounds, gaps_of
from rules.facts import site
from rules.facts.heritage.form import LEVEL, Form
from rules.facts.heritage.kinds import Credential

BUILDING = Form("heritage", "建筑概况", "The building")
kind = BUILDING.choice(
    "kind",
    "结构类型",
    "Kind of structure",
    timber=("木结构", "Timber frame"),
    brick_timber=("砖木结构", "Brick walls with timber floors and roof"),
    city_wall=("砖石城墙", "City wall"),
    pagoda=("砖石塔", "Brick or stone pagoda"),
    bridge=("砖石桥", "Brick or stone bridge"),
    other=("其他", "Something else"),
)
status = BUILDING.choice(
    "status",
    "保护身份",
    "Protection",
    protected=("文物保护单位", "Designated protected site"),
    registered=("已登记的不可移动文物", "Registered immovable relic"),
    historic=("其他有保护价值的建筑", "Another building worth protecting"),
    ordinary=("无保护价值的一般建筑", "An ordinary building"),
)
in_beijing = BUILDING.yes_no("in_beijing", "是否位于北京市？", "Is it in Beijing?")
BUILDING.facts.append(intensity := site.intensity)  # shared with the other standards, so it takes no prefix
age = BUILDING.count("age_years", "建成至今年数", "Age in years", "0~3000", "50~1500")
storeys = BUILDING.count("storeys", "层数", "Storeys", "1~15")
height = BUILDING.number(
    "height_m", "总高度（塔不计塔刹）", "Height (of a pagoda, without its finial)", M, "1~150", "3~70"
)
regular = BUILDING.yes_no(
    "regular",
    "平面、立面、质量和刚度是否大体均匀对称？",
    "Are plan, elevation, mass and stiffness broadly even and symmetric?",
    sound=True,
)
special = BUILDING.yes_no("special_structure", "木结构做法是否特殊？", "Is the timber structure of an unusual kind?")
brick = BUILDING.number("unit_mpa", "砖或石块实测强度", "Tested strength of the brick or stone", MPA, "0~300", "2~120")
mortar = BUILDING.number("mortar_mpa", "灰浆实测强度", "Tested strength of the mortar", MPA, "0~50", "0~15")


@cache
def storey(level: int) -> Member:
    return Member(str(level), Text(f"第 {level} 层", f"Storey {level}"), {"level": str(level)})


def _find_levels(context: Context) -> Listing:
    count = storeys.evaluate(context, None)
    return Listing(tuple(map(storey, range(1, int(max(bounds(count)[0], 1)) + 1))), gaps_of(count))


LEVELS = Members(
    "level", _find_levels, lambda id: storey(int(id)) if re.fullmatch(LEVEL, id) else None, Text("楼层", "storey")
)
level = Calculation(
    Text("楼层", "Storey"),
    lambda _, member: member and int(member.id),
    [],
    per=LEVELS,
    working=lambda *_: (),
    reads=Text("所在楼层", "the number of its storey"),
)

STOREY = Form("level", "各层", "Storeys", LEVELS)
storey_height = STOREY.number("height_m", "层高", "Storey height", M, "1~40", "2.4~12")

ANALYSED = Form("level", "各层的验算数据", "Each storey in the analysis", LEVELS, "level_analysis")
gravity = ANALYSED.number(
    "gravity_kn", "本层重力荷载代表值", "Representative gravity load of this level", KN, "1~1000000"
)
rare_sway = ANALYSED.amount("rare_sway_mm", "罕遇地震层间位移", "Storey displacement, rare earthquake", MM, "0~5000")
design_sway = ANALYSED.amount(
    "design_sway_mm",
    "设防烈度层间位移",
    "Storey displacement, design intensity",
    MM,
    "0~5000",
    none=Text("未计算", "Not calculated"),
)

RECORD = Form("record", "调研与勘查记录", "Research and survey record")
overview = RECORD.prose("overview", "基本情况、风格与形制", "Particulars, style and form")
documents = RECORD.prose(
    "documents",
    "已搜集的资料（气象、水文、地质、地震、以往鉴定、地下开采）",
    "Documents gathered (climate, water, geology, earthquakes, past appraisals, mining)",
)
history = RECORD.prose("history", "历史沿革、用途变更与受灾情况", "History, changes of use and past disasters")
repairs = RECORD.prose(
    "repairs", "历次维修加固：时间、做法、现状及不良影响", "Past repairs: when, how, their state and any harm done"
)
first_visit = RECORD.prose(
    "first_visit",
    "初勘与走访：使用条件、环境、所见问题",
    "First visit and interviews: use, surroundings, problems seen",
)
risks = RECORD.prose(
    "risks",
    "价值认识与风险评估（地震及鉴定工作本身）",
    "Value, and risks from an earthquake and from the survey itself",
)
programme = RECORD.prose(
    "programme", "鉴定范围、依据、内容与进度", "Scope, basis, content and programme of the appraisal"
)
instruments = RECORD.prose("instruments", "检测仪器", "Instruments")
methods = RECORD.prose(
    "methods", "勘查方法，及如何避免损伤本体", "Survey methods, and how the fabric was kept from harm"
)
geology = RECORD.prose(
    "geology",
    "场地与地基：稳定性、地层、地下水、承载力、采空区及勘察手段",
    "Ground: stability, strata, water, bearing, voids, and how they were investigated",
)
foundation = RECORD.prose(
    "foundation",
    "基础与台基：材料、形制、尺寸、埋深、荷载、保存状况、地下室和管线",
    "Foundation and platform: material, form, size, depth, load, condition, cellars and pipes",
)
structure = RECORD.prose(
    "structure",
    "主体结构：体系、布置、尺寸、连接及测绘成果",
    "Structure: system, layout, sizes, connections and measured drawings",
)
defects = RECORD.prose(
    "defects", "病害、变形与损伤：部位、范围及检测方法", "Defects and deformation: where, how far, and how measured"
)
materials = RECORD.prose(
    "materials", "材料检测：种类、来源、工艺与性能", "Material tests: kind, source, working and properties"
)
key_parts = RECORD.prose(
    "key_parts",
    "重点保护部位：构造、材料、连接与残损",
    "Key protected parts: construction, material, fixing and damage",
)
causes = RECORD.prose(
    "causes", "病害成因，及与地基基础的关系", "Causes of the defects, and their link with the foundations"
)
monitoring = RECORD.prose(
    "monitoring", "详细勘查或定期观测及其结果", "Detailed investigation or monitoring, and its results"
)
advice = RECORD.prose("advice", "抗震减灾对策与处理意见", "Measures and treatment advised")

JUDGEMENT = Form("judgement", "工程师的判断", "The engineer's judgement")
engineer = JUDGEMENT.add(Credential("engineer", Text("鉴定工程师姓名", "Name of the appraising engineer")))
qualification = JUDGEMENT.add(Credential("qualification", Text("鉴定工程师的资格", "The engineer's qualification")))
source = JUDGEMENT.add(
    Credential("source", Text("依据（标准条文或报告编号）", "Source (clause of a standard, or report number)"))
)
stricter = JUDGEMENT.ticks(
    "stricter",
    "是否将某部分从严评为不满足？",
    "Do you fail any part that the rules would pass?",
    site=("场地、地基与基础（台基）", "Site, foundation and platform"),
    structure=("主体结构", "Main structure"),
    key_parts=("重点保护部位", "Key protected parts"),
)
why_stricter = JUDGEMENT.prose("stricter_reason", "从严评定的理由", "Reason for the stricter finding")
