"""What a survey is for, where one standard serves several jobs."""

from rules.engine import Text, Topic

PURPOSE = Topic("purpose", Text("用途", "Purpose"))

purpose = PURPOSE.choice(
    "survey.purpose",
    "这次要做什么",
    "What is being checked",
    design=("建房前核对设计", "A design, before building"),
    supervision=("施工过程检查", "The work on site"),
    repair=("震后修复", "Earthquake damage, for repair"),
    village=("村庄规划核对", "A village's siting and layout"),
)
