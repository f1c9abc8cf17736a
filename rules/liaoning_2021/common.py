"""The conclusions, and the terms that every chapter uses."""

from rules.engine import Cases, Conclusion, Expr, Severity, Text, any_of, given, named, once
from rules.facts import dangers, layers, site, wall
from rules.facts.plan import WALLS
from rules.facts.shared_walls import LOADED

OUT_OF_SCOPE = Conclusion(
    "out_of_scope",
    Text("不在本办法适用范围", "Outside the standard"),
    Text(
        "本办法不适用于这栋房屋，不能据此认为它安全，请另请专业机构鉴定。",
        "The standard does not cover this house, so nothing here shows it to be safe. Ask a qualified body to appraise it.",
    ),
    stands=True,
    final=True,
    silent=True,
    short=Text("不适用", "Out of scope"),
)
RELOCATE = Conclusion(
    "relocate",
    Text("应迁建", "Relocate"),
    Text(
        "房屋位于危险地段，应迁建；迁建前须专门研究，并采取应急安全措施。",
        "The house stands on dangerous ground and should be moved. Until then it needs a special study and emergency measures.",
    ),
    stands=True,
    final=True,
    severity=Severity.RELOCATE,
    tone="bad",
    short=Text("迁建", "Relocate"),
)
DEMOLISH = Conclusion(
    "demolish",
    Text("建议拆除", "Demolition recommended"),
    Text(
        "房屋不满足抗震鉴定要求，且不宜加固，建议拆除重建。",
        "The house does not meet the standard and is not fit to strengthen. We recommend taking it down and rebuilding.",
    ),
    stands=True,
    severity=Severity.DEMOLISH,
    tone="bad",
    short=Text("拆除", "Demolish"),
)
STRENGTHEN = Conclusion(
    "strengthen",
    Text("不满足，需加固", "Fails: strengthen"),
    Text(
        "房屋的抗震能力不满足要求，应及时加固。",
        "The house does not meet the seismic requirements and should be strengthened without delay.",
    ),
    stands=True,
    severity=Severity.STRENGTHEN,
    tone="bad",
    short=Text("加固", "Strengthen"),
)
REPAIR = Conclusion(
    "repair",
    Text("有缺陷，需修复", "Not passed: repair"),
    Text(
        "房屋存在所列缺陷，修复并复查之前，不能评为满足要求。",
        "The house has the defects listed, and does not meet the standard until they are repaired and checked.",
    ),
    severity=Severity.REPAIR,
    tone="warn",
    short=Text("修复", "Repair"),
)
INCOMPLETE = Conclusion(
    "incomplete",
    Text("尚无结论", "No conclusion yet"),
    Text(
        "资料不全，还不能下结论；这不表示房屋安全。",
        "Too little is known for a conclusion. This does not mean that the house is safe.",
    ),
    short=Text("尚无结论", "No conclusion"),
)
MEETS = Conclusion(
    "meets",
    Text("满足要求", "Meets the standard"),
    Text(
        "房屋满足抗震鉴定要求；这不表示地震时不会损坏。",
        "The house meets the seismic appraisal requirements. An earthquake may still damage it.",
    ),
    severity=Severity.SOUND,
    tone="good",
    short=Text("满足要求", "Meets"),
)

# Why a step of a verdict holds
TOO_FAR_APART = Text("横墙间距超过限值 10% 及以上。", "The cross walls are 10% or more too far apart.")
TOO_WEAK = Text("抗震承载力不满足要求。", "The seismic capacity is too low.")
NOT_INTEGRAL = Text("房屋的整体性连接不满足要求。", "The house is not adequately tied together.")
WHOLE_HOUSE = Text("存在影响整栋房屋的缺陷。", "A defect affects the whole house.")
ROTTEN = Text("主要木构件严重腐朽或蚁蛀。", "A main timber is badly rotten or eaten.")
DEFECTS = Text("构造措施不足，或构件有缺陷。", "Some details are lacking or some members are defective.")

SEVERAL = Text("其他规定有多项不符合。", "Several other requirements are not met.")


# Construction clauses group 0.15g with 7 and 0.30g with 8. Outside the scope, the nearest intensity shows what is proven.
AT_6 = once(site.intensity.is_("5", "6"), called=Text("6 度", "Intensity 6"))
AT_7 = once(site.intensity.is_("7", "7(0.15g)"), called=Text("7 度", "Intensity 7"))
AT_8 = once(site.intensity.is_("8", "8(0.30g)", "9"), called=Text("8 度", "Intensity 8"))
DEGREE = named(Text("查表所用烈度", "Intensity for the tables"), Cases((AT_6, "6"), (AT_7, "7"), otherwise="8"))


def any_wall(*materials: str) -> Expr:
    return once(any_of(WALLS, wall.material.is_(*materials)))


def any_bearing(*materials: str) -> Expr:
    return once(any_of(WALLS, wall.material.is_(*materials) & LOADED))


STONE_WALL = wall.material.is_(*wall.STONE)

# Item 4 of 4.2.12, 5.2.13 and 6.2.12. The stone chapter names very bad laying in place of decay; we take both.
_RUINED = dangers.CRACK.when | dangers.LEAN.when | dangers.HOLLOW.when | dangers.DECAY.when
WRITTEN_OFF = once(
    _RUINED | given(STONE_WALL | given(layers.ANY_RECORDED, layers.HAS_BASE), dangers.LAYING.when),
    per=WALLS,
    called=Text("该墙损坏严重，不计承载力", "The wall is written off"),
)
ANY_WRITTEN_OFF = once(any_of(WALLS, WRITTEN_OFF))
