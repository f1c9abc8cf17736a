"""A structural analysis made elsewhere: its loads, its member forces and its displacements."""

from rules.engine import Choice, Text, choices
from rules.engine.units import KPA, ONE
from rules.facts.heritage.form import Entry, Form, Register

ANALYSIS = Form("analysis", "结构验算", "Structural analysis")
sections = Entry(
    ANALYSIS,
    "sections",
    "构件截面抗震验算",
    "Seismic check of member sections",
    Text(
        "须用实际荷载、实测有效截面和半刚性节点，验算两个主轴方向，并涵盖第一级的各项不符合。",
        "It must use actual loads, measured sections and semi-rigid joints, in two principal directions, and cover each level 1 miss.",
    ),
)
whole_building = Entry(
    ANALYSIS,
    "building",
    "整体抗震承载力验算",
    "Seismic capacity of the whole building",
    Text("须按附录 A 验算各层的两个方向。", "It must follow appendix A for every storey in both directions."),
)
period = ANALYSIS.number(
    "period_s", "基本自振周期 T1（秒）", "Fundamental period T1, in seconds", ONE, "0.05~10", "0.2~3"
)
drift = Entry(ANALYSIS, "drift", "抗震变形验算", "Drift check", optional=True)
why_no_design_sway = ANALYSIS.words(
    "design_sway_reason", "未计算设防烈度位移的理由", "Why drift at design intensity was not calculated"
)
design_alpha = ANALYSIS.number(
    "design_alpha", "设防烈度位移所用的地震影响系数", "Seismic coefficient used at design intensity", ONE, "0.25~3"
)
important = ANALYSIS.yes_no("specially_important", "是否为特别重要的古建筑？", "Is the building of special importance?")
rare_limit = ANALYSIS.number(
    "rare_drift_one_in", "专门研究的罕遇位移角限值 1/n 的 n", "Studied rare drift limit: n in 1/n", ONE, "10~2000"
)
design_limit = ANALYSIS.number(
    "design_drift_one_in", "专门研究的设防位移角限值 1/n 的 n", "Studied design drift limit: n in 1/n", ONE, "10~2000"
)
limit_study = Entry(ANALYSIS, "drift_limits", "位移角限值的专门研究", "Special study of drift limits")
raised = ANALYSIS.number(
    "action_factor",
    "地震作用增大系数",
    "Factor that raises the earthquake action",
    ONE,
    "1~4",
    none=Text("不增大", "Not raised"),
)
mass_factor = ANALYSIS.number(
    "equivalent_mass_factor", "多层结构的 Geq / GE", "Geq / GE for several storeys", ONE, "0.85~1.5"
)
mass_source = ANALYSIS.words("equivalent_mass_source", "该系数的出处", "Source of that factor")
roof_live = ANALYSIS.number("roof_live_kpa", "屋面实际活荷载", "Actual live load on the roof", KPA, "0~20", "0~3")

SAMPLED = Register("sampled_load", "抽样确定的永久荷载", "Sampled permanent load")
LOADS = SAMPLED.members
samples = [
    SAMPLED.number(
        f"sample_{n}_kpa",
        f"第 {n} 个样本",
        f"Sample {n}",
        KPA,
        "0.001~200",
        none=Text("未取", "Not taken") if n > 1 else None,
    )
    for n in range(1, 6)
]

FORCE = Register("member_force", "构件内力", "Member result")
FORCES = FORCE.members
effect = FORCE.amount("effect", "内力设计值 S（kN 或 kN·m）", "Design force S (kN or kN·m)", ONE, "0~100000000")
resistance = FORCE.number(
    "resistance", "承载力设计值 R（同一单位）", "Design resistance R, in the same unit", ONE, "0.001~100000000"
)
gamma = FORCE.number("gamma_ra", "承载力调整系数 γRa", "Adjustment factor γRa", ONE, "0.5~1.5", "0.75~1")
gamma_source = FORCE.words("gamma_source", "γRa 小于 1 的出处", "Source of a γRa below 1")
_MATERIALS = choices(
    included=("R 已含全部调整", "Nothing: R includes every factor"),
    sound=("原构件，无显著变形或老化", "Original, not visibly deformed or aged"),
    aged=("显著变形或老化的木构件", "Timber that is visibly deformed or aged"),
    new=("新增木构件", "New timber"),
)
material = FORCE.add(Choice("material", Text("R 还须作何折减", "What R must still be reduced for"), _MATERIALS))
dead_only = FORCE.yes_no("dead_load_only", "是否仅按恒载验算？", "Is it checked under dead load alone?")
action = FORCE.choice(
    "action",
    "受力类型",
    "Kind of stress",
    compression=("顺纹受压", "Compression along the grain"),
    bending=("受弯、顺纹受剪", "Bending, or shear along the grain"),
    bearing=("横纹承压、弹性模量", "Bearing across the grain, or modulus"),
)
years = FORCE.count("service_years", "该构件已使用年数", "The member's years in service", "0~3000")
