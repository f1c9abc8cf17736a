"""Chapter 7: site, foundation and platform."""

from __future__ import annotations

from rules.db11_1689_2019 import rulings
from rules.db11_1689_2019.common import FAILS, KIND_GIVEN, MEND, POOR_SITE, STUDY, WATCH, decides, entered, said
from rules.db11_1689_2019.monitoring import (
    GREATEST,
    LATEST,
    LONG_WATCHED,
    MOVED,
    MOVED_LATELY,
    RATE,
    UP_TO_DATE,
    WIDENING,
)
from rules.db11_1689_2019.tabulate import sheet
from rules.engine import (
    Calculation,
    Cases,
    Chapter,
    Declared,
    Defective,
    Missed,
    MissedBy,
    Proven,
    Text,
    any_of,
    given,
    greater,
    m,
    mm,
    need,
    number,
)
from rules.engine.units import KPA
from rules.facts.heritage import brick, building, masonry, timber
from rules.facts.heritage import ground as g
from rules.facts.heritage.ground import GAUGES, seen
from rules.facts.heritage.kinds import Volunteered

SOFT, SATURATED = g.soils.has("soft"), g.soils.has("saturated")
_INSPECTED = (
    *(timber.COLUMN, timber.BEAM, timber.JOINT, timber.JOIST, timber.ROOF),
    *(brick.WALL, brick.PIER, masonry.RAMPART, masonry.TIER, masonry.SPAN),
)
_ON_A_MEMBER = Text("有构件记录了损伤", "damage is recorded on some member")
_RECORDED = Defective(*(fact for form in _INSPECTED for fact in form.facts if fact.adverse))
_DAMAGED = Calculation(_ON_A_MEMBER, _RECORDED.evaluate, [], reads=_ON_A_MEMBER)

MOVING = Declared(
    Cases(
        (g.measures.is_("settlement"), (greater(GREATEST, MOVED) > mm("10")) | (MOVED_LATELY > mm("2"))),
        (g.measures.is_("crack"), (MOVED > mm("0.2")) | (GREATEST > mm("5"))),
        otherwise=MOVED > mm("0.2"),
    ),
    rulings.MOVEMENT,
)

ch = Chapter(applies=KIND_GIVEN)
STUDIES = [
    ch.shall("7.1.3", entered(g.stability, g.category.is_("unfavourable", "dangerous"))),
    ch.shall("7.1.4", entered(g.hazard, g.hazards.has("slide_zone", "slope", "damaged_nearby"))),
]
LEVEL_ONE = [
    ch.shall(
        "7.3.1 a)",
        need(
            seen.lacks("decay"),
            "基础不得明显腐蚀、酥碱、松散或剥落。",
            "The foundation must show no plain corrosion, salt decay, loosening or spalling.",
            advice=MEND,
        ),
    ),
    ch.shall(
        "7.3.1 b)",
        need(
            seen.lacks("voids", "facing"),
            "台基内不得有明显空洞，包砌须完好。",
            "The platform must have no plain voids, and a sound facing.",
            advice=MEND,
        ),
    ),
    ch.shall(
        "7.3.1 c)",
        need(
            seen.lacks("cracks", "tilt")
            & ~said(g.crack_stopping, ~g.crack_stopping)
            & ~any_of(GAUGES, g.measures.is_("settlement_crack")),
            "上部结构不得因沉降开裂或倾斜。",
            "Settlement must not have cracked or tilted the structure.",
            advice=WATCH,
        ),
    ),
]
_NO_LIQUEFACTION = given(~g.liquefaction.begun, ~g.liquefaction_relief.is_("none"))
_NO_SETTLEMENT = given(
    ~g.settlement.begun,
    given(g.settlement_relief, Declared((g.bearing > number("80", KPA)) | (g.soft_depth <= m("5")), rulings.SOFT_SOIL)),
)
STUDIES += [
    ch.shall("7.3.1 d)", entered(g.liquefaction, SATURATED), waived=_NO_LIQUEFACTION),
    ch.shall("7.3.1 d)", entered(g.settlement, SOFT), waived=_NO_SETTLEMENT),
    ch.shall(
        "6.2.5",
        need(
            building.monitoring.recorded,
            "变形不能断定已停止时，须详细勘查或定期观测。",
            "Movement that may not have stopped must be investigated or monitored.",
            advice=WATCH,
            when=seen.has("moving"),
        ),
    ),
]
ch.agree(
    "6.2.5",
    any_of(GAUGES, LONG_WATCHED) | g.capacity.begun,
    Text(
        "变形不能断定已停止：请列出至少观测了两个月的观测点，或录入地基基础的验算。",
        "Movement may not have stopped: list monitoring points with two months of readings, or enter a check of the ground.",
    ),
    when=seen.has("moving"),
)
MOST_RATE = mm("2")
MOST_CRACK = mm("5")
DIRECT = [
    ch.shall(
        "7.3.2 a)",
        need(
            RATE <= MOST_RATE,
            "沉降不得连续两个月每月超过 {most}。",
            "Settlement must not exceed {most} a month for two months running.",
            advice=STUDY,
            each=GAUGES,
            when=g.measures.is_("settlement"),
            most=MOST_RATE,
        ),
        rulings.SOFT_SOIL,
    ),
    ch.shall(
        "7.3.2 a)",
        need(
            (LATEST <= MOST_CRACK) | ~WIDENING,
            "宽于 {most} 的沉降裂缝不得继续加宽。",
            "A settlement crack over {most} wide must not be widening.",
            advice=STUDY,
            each=GAUGES,
            when=g.measures.is_("settlement_crack"),
            most=MOST_CRACK,
        ),
    ),
    ch.shall(
        "7.3.2 a)",
        need(
            seen.if_seen("cracks", Cases((g.crack <= MOST_CRACK, True), otherwise=g.crack_stopping)),
            "宽于 {most} 的沉降裂缝须已趋于终止。",
            "A settlement crack over {most} wide must be coming to a stop.",
            advice=STUDY,
            most=MOST_CRACK,
        ),
    ),
    ch.shall(
        "7.3.2 b)",
        need(
            ~given(g.below_code, seen.has("cracks", "tilt") | _DAMAGED | g.local_damage),
            "地基达不到 GB 50007 时，建筑不得已有损伤。",
            "Ground that falls short of GB 50007 must not have a damaged building on it.",
            advice=STUDY,
        ),
    ),
    ch.shall(
        "7.3.2 c)",
        need(
            g.hazards.lacks("old_slide"),
            "地基不得有可能复活的旧滑动。",
            "The ground must hold no old slide that could restart.",
            advice=STUDY,
        ),
    ),
]
_GAUGED = [check for check in DIRECT if check.requirement.each is GAUGES]
STUDIES.append(ch.shall("6.2.5", entered(g.movement, given(~Proven(MissedBy(_GAUGED)), MOVING), GAUGES)))
ch.agree(
    "6.2.5",
    UP_TO_DATE,
    Text(
        "评估的日期早于最近一次读数，须重新评估。",
        "The assessment is dated before the latest reading, so it must be made again.",
    ),
    when=Volunteered(g.movement.date),
    each=GAUGES,
)
_static = ch.shall("7.4.2", entered(g.static, seen.has("static_defect")))
ch.step(
    "7.3.2",
    Missed(DIRECT),
    FAILS,
    Text("地基基础有直接判为不满足的情形。", "The ground has a defect that fails it outright."),
)
ch.step("7.4.2", Missed([_static]), FAILS, Text("静载下承载力不足。", "The ground cannot bear the static load."))
ch.step(
    "7.4.1",
    Missed(STUDIES) | said(g.capacity.result, g.capacity.result.is_("unsatisfactory")),
    FAILS,
    Text("场地或地基的专项分析不满足。", "A study of the site or ground is not satisfactory."),
)
ch.sheets["settlement"] = sheet(
    "7.3.2 a)",
    Text("沉降观测", "Settlement readings"),
    GAUGES,
    g.measures.is_("settlement"),
    readings=g.readings,
    rate=RATE,
)

_OWED = Missed(LEVEL_ONE) | Declared(SOFT | POOR_SITE, rulings.FORCED) | seen.has("static_defect") | g.below_code
level_two = Chapter(applies=given(KIND_GIVEN, given(~Proven(Missed(DIRECT)), g.capacity.begun | _OWED)))
level_two.shall("7.4.1", entered(g.capacity))
decides(level_two, "7.4.1")
level_two.excuse(LEVEL_ONE, g.capacity.passes)
