"""Chapter 10: city walls, pagodas and bridges."""

from rules.db11_1689_2019 import rulings
from rules.db11_1689_2019.common import (
    ADVERSE,
    BRIDGE,
    CALCULATE,
    CITY_WALL,
    FAILS,
    MEND,
    PAGODA,
    STUDY,
    TIE,
    WATCH,
    WIDE_CRACK,
    acceptable,
    decides,
    entered,
    fraction,
    has_any,
    said,
)
from rules.db11_1689_2019.monitoring import WATCHED, watched_cracks
from rules.engine import (
    Cases,
    Chapter,
    Check,
    Declared,
    Missed,
    MissedBy,
    Proven,
    Text,
    any_of,
    given,
    m,
    mm,
    mpa,
    need,
    number,
    once,
)
from rules.engine.risk import COLLAPSES
from rules.engine.units import M2, MM
from rules.facts.heritage import building, ground, key_parts
from rules.facts.heritage import masonry as f
from rules.facts.heritage.building import LEVELS
from rules.facts.heritage.masonry import RAMPARTS, SPANS, rampart, span, tier

LEAST_UNIT, LEAST_MORTAR, LEAST_COMPACTION = mpa("7.5"), mpa("1.0"), number("0.95")  # alike in all three

# 10.2
wall = Chapter(applies=CITY_WALL, passes="10.2.2.5")
_CRACKS = ("level_crack", "upright_crack", "other_crack")
_ANY_CRACK = rampart.has(*_CRACKS, "parapet_gap", "paving_crack", "vault_crack")
MOST_FACING = number("12")
MOST_PARAPET = m("1.2")
_WALL_ITEMS = [
    wall.shall(
        "10.2.2.2 a)",
        need(
            f.brick >= LEAST_UNIT,
            "块材须达到 {least}。",
            "Units must reach {least}.",
            advice=CALCULATE,
            each=RAMPARTS,
            least=LEAST_UNIT,
        ),
        rulings.STONE,
    ),
    wall.shall(
        "10.2.2.2 b)",
        need(
            f.mortar >= LEAST_MORTAR,
            "灰浆须达到 {least}。",
            "Mortar must reach {least}.",
            advice=CALCULATE,
            each=RAMPARTS,
            least=LEAST_MORTAR,
        ),
    ),
    wall.shall(
        "10.2.2.2 c)",
        need(
            f.compaction >= LEAST_COMPACTION,
            "夯土压实系数须达到 {least}。",
            "The fill must be compacted to {least}.",
            advice=CALCULATE,
            each=RAMPARTS,
            least=LEAST_COMPACTION,
        ),
    ),
    wall.shall("10.2.2.3 a)", need(f.bonded, "转角须咬槎。", "Corners must be bonded.", advice=TIE, each=RAMPARTS)),
    wall.shall(
        "10.2.2.3 b)",
        need(
            f.facing_height / f.facing_thickness <= MOST_FACING,
            "包砌高厚比不得超过 {most}。",
            "The facing may be {most} times as high as it is thick.",
            advice=CALCULATE,
            each=RAMPARTS,
            most=MOST_FACING,
        ),
    ),
    acceptable(
        wall,
        "10.2.2.3 c)",
        need(
            f.parapet <= MOST_PARAPET,
            "女儿墙高度宜在 {most} 以内。",
            "A parapet should be at most {most} high.",
            advice=CALCULATE,
            each=RAMPARTS,
            when=f.parapet.exists,
            most=MOST_PARAPET,
        ),
        f.parapet_accepted,
    ),
    wall.shall(
        "10.2.2.4 a)",
        need(
            rampart.lacks("hollow", "salt", "slip") & rampart.if_seen("lean", ~f.lean_evident) & ~said(f.lean_evident),
            "墙体不得空鼓、严重酥碱或明显歪闪、鼓凸。",
            "The wall must not be hollow, badly salt-decayed, bulging or evidently leaning.",
            advice=WATCH,
            each=RAMPARTS,
        ),
        rulings.SEEN_SOUND,
    ),
    wall.shall(
        "10.2.2.4 b)",
        need(
            rampart.if_seen("level_crack", f.level_crack <= WIDE_CRACK)
            & rampart.if_seen(_CRACKS, ~f.crack_notable)
            & ~said(f.crack_notable),
            "墙体不得有显著裂缝。",
            "The wall must have no notable crack.",
            advice=WATCH,
            each=RAMPARTS,
        ),
        rulings.CRACKS,
    ),
    wall.shall(
        "10.2.2.4 c)",
        need(
            rampart.lacks("voids"),
            "内部不得有显著孔洞。",
            "There must be no notable voids inside.",
            advice=MEND,
            each=RAMPARTS,
        ),
    ),
    wall.shall(
        "10.2.2.4 d)",
        need(
            rampart.lacks("plants"),
            "不得有显著植物病害。",
            "Plants must have done no notable damage.",
            advice=MEND,
            each=RAMPARTS,
        ),
    ),
]
MOST_LEVEL_CRACK = mm("1")
MOST_LEAN = mm("80")
MOST_CRACKED_LEAN = mm("40")
MOST_HOLLOW = number("2", M2)
_WALL_DIRECT = [
    wall.shall(
        "10.2.2.6 a)",
        need(
            rampart.if_seen("level_crack", (f.level_crack <= MOST_LEVEL_CRACK) | rampart.lacks("slip")),
            "宽于 {most} 的水平裂缝不得伴有滑动迹象。",
            "A horizontal crack over {most} must not come with signs of slip.",
            advice=STUDY,
            each=RAMPARTS,
            most=MOST_LEVEL_CRACK,
        ),
    ),
    wall.shall(
        "10.2.2.6 a)",
        need(
            rampart.if_seen("upright_crack", f.upright_cracks < 2),
            "不得有多条竖向裂缝。",
            "There must not be several vertical cracks.",
            advice=STUDY,
            each=RAMPARTS,
        ),
    ),
    wall.shall(
        "10.2.2.6 b)",
        need(
            rampart.lacks("parapet_gap"),
            "女儿墙下不得脱空。",
            "No gap may have opened under the parapet.",
            advice=STUDY,
            each=RAMPARTS,
        ),
    ),
    wall.shall(
        "10.2.2.6 c)",
        need(
            rampart.lacks("paving_crack"),
            "海墁不得纵向开裂变形。",
            "The paving must not be cracked lengthwise and deformed.",
            advice=STUDY,
            each=RAMPARTS,
        ),
    ),
    wall.shall(
        "10.2.2.6 d)",
        need(
            rampart.if_seen("lean", f.lean < Cases((_ANY_CRACK, MOST_CRACKED_LEAN), otherwise=MOST_LEAN)),
            "歪闪须小于 {most}；有裂缝时须小于 {cracked}。",
            "Lean must be under {most}, or under {cracked} where there is a crack.",
            advice=STUDY,
            each=RAMPARTS,
            most=MOST_LEAN,
            cracked=MOST_CRACKED_LEAN,
        ),
    ),
    wall.shall(
        "10.2.2.6 e)",
        need(
            rampart.if_seen("hollow", (f.hollows < 2) | (f.hollow_area < MOST_HOLLOW)),
            "多处空鼓的总面积须小于 {most}。",
            "Several hollow areas must add up to less than {most}.",
            advice=STUDY,
            each=RAMPARTS,
            most=MOST_HOLLOW,
        ),
    ),
    wall.shall(
        "10.2.2.6 f)",
        need(
            rampart.lacks("vault_crack"),
            "券洞及其支承墙不得有受力裂缝。",
            "A vault and the wall under it must have no load cracks.",
            advice=STUDY,
            each=RAMPARTS,
        ),
    ),
]
_FORCED = Declared(f.features.has("building", "gate", "quake_damage") | ~building.regular, rulings.FORCED)
_SEGMENT_OWED = once(given(~Proven(MissedBy(_WALL_DIRECT)), _FORCED | MissedBy(_WALL_ITEMS)), RAMPARTS)
_analysed = wall.shall("10.2.3.5", entered(f.rampart_check, _SEGMENT_OWED, RAMPARTS))
wall.excuse(_WALL_ITEMS, ~Missed([_analysed]))
wall.agree(
    "10.1.3", has_any(RAMPARTS), Text("城墙须至少列出一个区段。", "A city wall needs at least one segment listed.")
)
wall.agree(
    "10.2.4",
    any_of(key_parts.PARTS, key_parts.kind.is_("building")),
    Text("墙上的建筑须列为重点保护部位。", "A building on the wall must be listed as a key protected part."),
    when=any_of(RAMPARTS, f.features.has("building")),
)
wall.agree(
    "10.2.4",
    any_of(RAMPARTS, f.features.has("building")),
    Text("请指明哪个区段上有建筑。", "Say which segment the building stands on."),
    when=Proven(any_of(key_parts.PARTS, key_parts.kind.is_("building"))),
)
wall.agree(
    "10.2.1.5",
    any_of(RAMPARTS, said(f.crack_notable)) | watched_cracks(lambda width: width <= WIDE_CRACK),
    Text(
        "有很宽的沉降裂缝或观测中的裂缝，请在所在区段记为显著裂缝。",
        "A settlement crack or a monitored one is wide. Record it as notable on its segment.",
    ),
    when=WATCHED,
)
wall.step(
    "10.2.2.6",
    Missed(_WALL_DIRECT),
    FAILS,
    Text("有区段存在直接判为不满足的缺陷。", "A segment has a defect that fails it outright."),
)
wall.step("10.2.3.5", Missed([_analysed]), FAILS, ADVERSE)
wall.rank(COLLAPSES, Missed([*_WALL_DIRECT, _analysed]))
WALL_ANALYSED = given(CITY_WALL, any_of(RAMPARTS, f.rampart_check.begun | _SEGMENT_OWED))


def _materials(ch: Chapter, clause: str) -> list[Check]:
    return [
        ch.shall(
            "5.7",
            need(
                building.regular,
                "明显不规则的结构须经第二级鉴定。",
                "A markedly irregular structure must go to level 2.",
                advice=CALCULATE,
            ),
            rulings.FORCED,
        ),
        ch.shall(
            f"{clause} a)",
            need(
                (building.brick >= LEAST_UNIT) & (building.brick >= building.mortar),
                "块材须达到 {least}，且不弱于灰浆。",
                "Units must reach {least}, and be no weaker than the mortar.",
                advice=CALCULATE,
                least=LEAST_UNIT,
            ),
            rulings.STONE,
            rulings.PAGODA,
        ),
        ch.shall(
            f"{clause} b)",
            need(
                building.mortar >= LEAST_MORTAR,
                "灰浆须达到 {least}。",
                "Mortar must reach {least}.",
                advice=CALCULATE,
                least=LEAST_MORTAR,
            ),
        ),
    ]


# 10.3
pagoda = Chapter(applies=PAGODA, passes="10.3.2.5")
_PAVILION = f.form.is_("pavilion")
MOST_STOREYS = number("5")
MOST_SLENDER = number("2.5")
pagoda.should(
    "10.3.2.2",
    need(
        Cases((_PAVILION, building.storeys <= MOST_STOREYS), otherwise=building.height / f.base <= MOST_SLENDER),
        "楼阁式塔宜在 {storeys} 层以内；其他塔的高宽比宜在 {ratio} 以内。",
        "A pavilion type should have at most {storeys} storeys, and any other an H/D of at most {ratio}.",
        advice=CALCULATE,
        storeys=MOST_STOREYS,
        ratio=MOST_SLENDER,
    ),
    rulings.SHOULD,
    rulings.PAGODA,
    binding=True,
)
_materials(pagoda, "10.3.2.3")
MOST_TIER_CRACK = mm("1.5")
pagoda.shall(
    "10.3.2.4",
    need(
        tier.lacks("loose") & tier.if_seen("crack", f.tier_crack <= MOST_TIER_CRACK),
        "构造与连接须完好，变形裂缝不得宽于 {most}。",
        "Connections must be sound, and no deformation crack wider than {most}.",
        advice=MEND,
        each=LEVELS,
        most=MOST_TIER_CRACK,
    ),
    rulings.DETAILING,
    rulings.SEEN_SOUND,
)
pagoda.shall(
    "10.3.2.4",
    need(
        watched_cracks(lambda width: width <= MOST_TIER_CRACK),
        "沉降裂缝和观测中的裂缝不得宽于 {most}。",
        "No settlement crack or monitored crack may be wider than {most}.",
        advice=MEND,
        when=WATCHED,
        most=MOST_TIER_CRACK,
    ),
    rulings.CRACKS,
)

pagoda_two = Chapter(
    passes="10.3.3.1",
    supersedes=pagoda,
    applies=given(PAGODA, f.pagoda_check.begun | f.eaves_check.begun | f.section_check.begun | Missed(pagoda.checks)),
)
pagoda_two.shall("10.3.3.1", entered(f.pagoda_check))
pagoda_two.should("10.3.3.5", entered(f.eaves_check, given(_PAVILION, building.storeys >= 5)), binding=True)
pagoda_two.should("10.3.3.6", entered(f.section_check), binding=True)
decides(pagoda_two, "10.3.3.1")

# 10.4
bridge = Chapter(applies=BRIDGE, passes="10.4.2.4")
_materials(bridge, "10.4.2.2")
bridge.shall(
    "10.4.2.2 c)",
    need(
        f.fill >= LEAST_COMPACTION,
        "拱上填土压实系数须达到 {least}。",
        "The fill over an arch must be compacted to {least}.",
        advice=CALCULATE,
        each=SPANS,
        when=f.span_form.is_("arch"),
        least=LEAST_COMPACTION,
    ),
)
bridge.shall(
    "10.4.2.3",
    need(
        span.lacks("moved") & ground.seen.lacks("cracks", "tilt"),
        "墩台不得滑动、倾斜或不均匀沉降。",
        "Piers and abutments must not have slid, tilted or settled unevenly.",
        advice=WATCH,
        each=SPANS,
    ),
    rulings.SEEN_SOUND,
)
MOST_LOSS = fraction("1/4")
bridge.shall(
    "10.4.2.5 a)",
    need(
        span.if_seen("section_loss", f.section_loss <= MOST_LOSS),
        "下部结构的截面损失不得超过 {most}。",
        "The substructure may have lost {most} of its section.",
        advice=MEND,
        each=SPANS,
        most=MOST_LOSS,
    ),
    rulings.DETAILING,
)
bridge.shall(
    "10.4.2.5 b)",
    need(span.lacks("beam_crack"), "主梁不得开裂。", "No main beam may be cracked.", advice=MEND, each=SPANS),
)
MOST_CROSS_CRACK = mm("0.3")
MOST_LONG_CRACK = mm("0.5")
bridge.shall(
    "10.4.2.5 c)",
    need(
        span.if_seen("cross_crack", f.cross_crack < MOST_CROSS_CRACK)
        & span.if_seen("long_crack", f.long_crack <= MOST_LONG_CRACK),
        "拱圈横向裂缝须小于 {across}，纵向裂缝不得超过 {along}。",
        "A crack across the arch must be under {across}, and one along it at most {along}.",
        advice=MEND,
        each=SPANS,
        across=MOST_CROSS_CRACK,
        along=MOST_LONG_CRACK,
    ),
    rulings.ARCH,
)
MOST_ECCENTRICITY = fraction("1/20")
bridge.shall(
    "10.4.2.5 d)",
    need(
        span.if_seen("eccentric", (f.eccentricity <= f.reference.to(MM) * MOST_ECCENTRICITY) & f.reference_is.recorded),
        "桥面偏心不得超过 {most}。",
        "The deck may be off centre by {most}.",
        advice=WATCH,
        each=SPANS,
        most=MOST_ECCENTRICITY,
    ),
    rulings.ARCH,
)
MOST_PIER_CRACK = mm("0.5")
bridge.shall(
    "10.4.2.5 e)",
    need(
        span.if_seen("pier_crack", f.pier_crack <= MOST_PIER_CRACK),
        "墩身裂缝不得超过 {most}。",
        "A crack in a pier may be {most} wide.",
        advice=MEND,
        each=SPANS,
        most=MOST_PIER_CRACK,
    ),
)
bridge.shall(
    "10.4.2.5 c)",
    need(
        watched_cracks(lambda width: width < MOST_CROSS_CRACK),
        "沉降裂缝和观测中的裂缝须小于 {most}。",
        "A settlement crack or a monitored crack must be under {most} wide.",
        advice=MEND,
        when=WATCHED,
        most=MOST_CROSS_CRACK,
    ),
    rulings.CRACKS,
)

bridge_two = Chapter(
    passes="10.4.3.1", supersedes=bridge, applies=given(BRIDGE, f.bridge_check.begun | Missed(bridge.checks))
)
bridge.agree("10.4.1.3", has_any(SPANS), Text("桥须至少列出一跨。", "A bridge needs at least one span listed."))
bridge_two.shall("10.4.3.1", entered(f.bridge_check))
decides(bridge_two, "10.4.3.1")
