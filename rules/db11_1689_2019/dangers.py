"""The danger signs of a heritage building. Each is read from its member's own answers, whatever the kind of building.

Where level 2 may pass a defect, its alarm stands until a satisfactory analysis is in force.
"""

from rules.db11_1689_2019.common import mm, percent
from rules.db11_1689_2019.monitoring import GREATEST, MOVED, RATE, WIDENING
from rules.engine import Expr, Proven, given, greater
from rules.facts.dangers import sign
from rules.facts.heritage import analysis, brick, building, ground, masonry, timber
from rules.facts.heritage.form import Entry
from rules.facts.heritage.ground import GAUGES

_WIDE, _FAR = mm("5"), mm("100")  # a crack; a lean. Both are Anju's own.


def _until(analysed: Entry, defect: Expr) -> Expr:
    return given(defect, ~Proven(analysed.passes))


def _adverse(analysed: Entry) -> Expr:
    return analysed.result.is_("unsatisfactory")


_SETTLEMENT = Proven(ground.measures.is_("settlement"))
_OF_THE_GROUND = [
    sign(
        "7.1.3",
        _until(ground.stability, ground.category.is_("dangerous")),
        "建筑位于危险地段，尚无满足的稳定性评估。",
        "The building stands on dangerous ground, with no satisfactory study of its stability.",
    ),
    sign("7.3.2 c)", ground.hazards.has("old_slide"), "地基可能再次滑动。", "The ground could slide again."),
    sign(
        "7.1.4",
        _adverse(ground.stability) | _adverse(ground.hazard) | _adverse(ground.static),
        "经分析，场地不稳定，或地基承受不了静载。",
        "An analysis has found the site unstable, or the ground unable to bear the static load.",
    ),
    sign(
        "7.4.2",
        _until(ground.static, ground.seen.has("static_defect")),
        "地基基础在静载下已有严重缺陷。",
        "The foundation has a serious defect under static load.",
    ),
    sign(
        "7.3.2 a)",
        given(ground.crack > _WIDE, ~Proven(ground.crack_stopping)),
        "沉降裂缝宽于 5 mm，且不能断定已停止。",
        "A settlement crack is over 5 mm wide, and is not known to have stopped.",
    ),
    sign(
        "7.3.2 a)",
        given(_SETTLEMENT, (RATE > mm("2")) | _until(ground.movement, greater(GREATEST, MOVED) > mm("20"))),
        "沉降很大，或仍在快速发展。",
        "Settlement is large, or is going on fast.",
        GAUGES,
    ),
    sign(
        "7.3.2 a)",
        given(
            ~_SETTLEMENT & (GREATEST > _WIDE),
            _until(ground.movement, MOVED > mm("0.2")) | (Proven(ground.measures.is_("settlement_crack")) & WIDENING),
        ),
        "裂缝宽于 5 mm，且在发展。",
        "A crack is over 5 mm wide, and has been growing.",
        GAUGES,
    ),
]

_ROTTEN = "主要木构件严重腐朽或虫蛀。", "A main timber is seriously decayed or eaten."
_TOO_LITTLE = "剩余截面验算不满足。", "What is left of its section has been found too weak."
_OF_TIMBERS = [
    sign("8.3.10 b)", timber.column_serious, *_ROTTEN, timber.COLUMNS),
    sign("8.3.10 b)", timber.beam_serious, *_ROTTEN, timber.BEAMS),
    sign("8.3.10 b)", timber.joist_serious, *_ROTTEN, timber.JOISTS),
    sign("8.3.10 b)", timber.roof_serious, *_ROTTEN),
    sign("8.3.10 c)", timber.joint_failed, "重要节点连接失效。", "An important joint has failed.", timber.JOINTS),
    sign("8.4.2 c)", _adverse(timber.column_residual), *_TOO_LITTLE, timber.COLUMNS),
    sign("8.4.2 c)", _adverse(timber.beam_residual), *_TOO_LITTLE, timber.BEAMS),
    sign(
        "8.3.5 f)",
        _until(analysis.sections, timber.column.has("split") | (timber.head_shift > _FAR)),
        "柱已劈裂、断裂，或柱头偏移超过 100 mm。",
        "The column is split or broken, or its head is over 100 mm off its foot.",
        timber.COLUMNS,
    ),
    sign(
        "8.3.6 c)",
        _until(analysis.sections, timber.beam.has("rupture")),
        "梁枋跨中已断裂或压皱。",
        "The beam has ruptured or crushed at midspan.",
        timber.BEAMS,
    ),
    sign(
        "8.3.8 b)",
        _until(analysis.sections, given(timber.joint.has("broken_tenon"), ~Proven(~timber.joint_failed))),
        "榫头断裂，不能排除节点失效。",
        "A tenon is broken, and the joint may have failed.",
        timber.JOINTS,
    ),
    sign(
        "8.3.7 b)",
        _until(analysis.sections, timber.roof.has("distorted")),
        "屋架歪闪，或有危及安全的变形。",
        "A truss leans or is unsafely deformed.",
    ),
    sign(
        "8.3.4",
        _until(analysis.sections, (timber.lean_in > _FAR) | (timber.lean_out > _FAR)),
        "构架倾斜超过 100 mm。",
        "The frame leans by over 100 mm.",
    ),
]

_LEANS = "位移超过 100 mm。", "It has shifted by over 100 mm."
_CRACKED = masonry.rampart.has("level_crack", "upright_crack", "other_crack", "parapet_gap", "paving_crack")
_OF_MASONRY = [
    sign("9.3.9", _until(analysis.sections, (brick.wall_top > _FAR) | (brick.wall_drift > _FAR)), *_LEANS, brick.WALLS),
    sign("9.3.9", _until(analysis.sections, (brick.pier_top > _FAR) | (brick.pier_drift > _FAR)), *_LEANS, brick.PIERS),
    sign(
        "10.2.2.6",
        masonry.rampart.has("vault_crack", "parapet_gap", "paving_crack")
        | (masonry.lean >= mm("80"))
        | ((masonry.lean >= mm("40")) & _CRACKED)
        | ((masonry.level_crack > mm("1")) & masonry.rampart.has("slip"))
        | _until(masonry.rampart_check, masonry.rampart.has("slip")),
        "城墙严重歪闪、滑动，或有受力裂缝。",
        "The wall leans badly, is slipping, or has cracked under load.",
        masonry.RAMPARTS,
    ),
    sign(
        "10.3.2.4",
        _until(masonry.pagoda_check, masonry.tier_crack > _WIDE),
        "塔身的变形裂缝宽于 5 mm。",
        "A deformation crack is over 5 mm wide.",
        building.LEVELS,
    ),
    sign(
        "10.4.2.5",
        _until(
            masonry.bridge_check,
            masonry.span.has("moved", "beam_crack")
            | (masonry.section_loss > percent("25"))
            | (masonry.cross_crack > _WIDE)
            | (masonry.long_crack > _WIDE)
            | (masonry.pier_crack > _WIDE),
        ),
        "墩台移位或严重冲蚀，主梁开裂，或裂缝宽于 5 mm。",
        "A pier has moved or is badly scoured, a main beam is cracked, or a crack is over 5 mm wide.",
        masonry.SPANS,
    ),
]
SIGNS = [*_OF_THE_GROUND, *_OF_TIMBERS, *_OF_MASONRY]
