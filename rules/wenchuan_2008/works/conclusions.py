"""What supervision, repair and a village check conclude. None of them says that a house is safe."""

from rules.engine import Conclusion, Severity, Text

REWORK = Conclusion(
    "rework",
    Text("须返工", "Put the work right"),
    Text(
        "所列施工不符合导则，整改并复查之前不要继续往上建。",
        "The work listed does not follow the guideline. Build nothing over it until it is put right and checked again.",
    ),
    stands=True,
    severity=Severity.REPAIR,
    tone="bad",
)
HOLD = Conclusion(
    "hold",
    Text("暂停施工，先补检查", "Stop and check"),
    Text(
        "前面的阶段还没有通过，后面的已经开始。趁还看得见，先检查并签字。",
        "A stage has begun before an earlier one has passed. Check and sign the earlier work while it can still be seen.",
    ),
    stands=True,
    severity=Severity.REPAIR,
    tone="warn",
)
STAGES_PASSED = Conclusion(
    "stages_passed",
    Text("各阶段均已签字", "Every stage signed off"),
    Text(
        "各阶段所查的施工均符合导则，并已签字。这不是对设计的核对，也不是安全鉴定。",
        "The work checked at each stage follows the guideline and is signed off. This neither checks the design nor appraises the house.",
    ),
    severity=Severity.SOUND,
    tone="plain",
)
UNDER_WAY = Conclusion(
    "under_way",
    Text("尚未完工", "Not finished yet"),
    Text(
        "还有阶段没有开始；已开始的阶段没有遗留问题。",
        "Some stages have not begun. Nothing is outstanding in any that has.",
    ),
)

REBUILD = Conclusion(
    "rebuild",
    Text("拆除重建", "Take down and rebuild"),
    Text(
        "房屋要拆除，原基础按清单处理。重建前请另做设计核对。",
        "The house is to come down, and the list says what to do with its footing. Check the new design before building.",
    ),
    stands=True,
    severity=Severity.DEMOLISH,
    tone="bad",
)
WORK_LIST = Conclusion(
    "work_list",
    Text("须按清单修复", "Repairs listed"),
    Text(
        "所记录的情况须按清单处理。清单不是安全鉴定；继续居住前，须请有资质的机构鉴定。",
        "What was recorded calls for the work listed. The list is no appraisal: a qualified body must appraise the house before it is lived in again.",
    ),
    severity=Severity.REPAIR,
    tone="warn",
)
NO_WORK_LISTED = Conclusion(
    "no_work_listed",
    Text("未列出修复项目，仍须鉴定", "No repair listed: appraisal still needed"),
    Text(
        "所记录的情况没有对应的修复项目。这不表示房屋安全；继续居住前，须请有资质的机构鉴定。",
        "Nothing recorded calls for a repair. This does not show the house to be safe: a qualified body must appraise it before it is lived in again.",
    ),
    tone="plain",
)

_NO_HOUSE = Text(
    "{says}本结论只针对村庄，与任何一栋房屋是否安全无关。",
    "{says} This is about the village, and says nothing of any house.",
)
PLAN_FIRST = Conclusion(
    "village_plan_first",
    Text("先做村庄规划", "Plan the village first"),
    _NO_HOUSE.format(
        says=Text("须有经批准的村庄规划，才能重建农房。", "Rebuilding must wait for an approved village plan.")
    ),
    stands=True,
    severity=Severity.REPAIR,
    tone="bad",
)
ADJUST_LAYOUT = Conclusion(
    "village_adjust",
    Text("先调整村庄布局", "Adjust the layout first"),
    _NO_HOUSE.format(
        says=Text(
            "须先解决所列布局问题，再重建农房。", "The faults listed in the layout must be put right before rebuilding."
        )
    ),
    stands=True,
    severity=Severity.REPAIR,
    tone="bad",
)
IMPROVE_SERVICES = Conclusion(
    "village_improve",
    Text("村庄设施须完善", "Improve the village's services"),
    _NO_HOUSE.format(
        says=Text("所列道路或设施不符合导则。", "The roads or services listed fall short of the guideline.")
    ),
    severity=Severity.REPAIR,
    tone="warn",
)
VILLAGE_READY = Conclusion(
    "village_ready",
    Text("村庄布局和设施符合导则", "Layout and services follow the guideline"),
    _NO_HOUSE.format(says=Text("可以按这个布局重建。", "Rebuilding may go ahead on this layout.")),
    severity=Severity.SOUND,
    tone="plain",
)

# A survey has one purpose, so only the order within each line matters.
ORDER = [
    *(REWORK, HOLD, STAGES_PASSED, UNDER_WAY),
    *(REBUILD, WORK_LIST, NO_WORK_LISTED),
    *(PLAN_FIRST, ADJUST_LAYOUT, IMPROVE_SERVICES, VILLAGE_READY),
]
