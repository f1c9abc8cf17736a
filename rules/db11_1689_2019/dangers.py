"""The danger signs of a heritage building. Each is read from its member's own answers, whatever the kind of building.

Where level 2 may pass a defect, its alarm stands until a satisfactory analysis is in force and that part of the
building does not fail.
"""

from rules.db11_1689_2019 import timbers
from rules.db11_1689_2019.ch07_ground import MOST_RATE
from rules.db11_1689_2019.ch10_masonry import MOST_CRACKED_LEAN, MOST_LEAN, MOST_LEVEL_CRACK, MOST_LOSS
from rules.db11_1689_2019.ch11_conclusion import Fails
from rules.db11_1689_2019.common import WIDE_CRACK
from rules.db11_1689_2019.monitoring import GREATEST, MOVED, RATE, UP_TO_DATE, WIDENING
from rules.engine import Expr, Proven, given, greater, mm, number, percent
from rules.facts.dangers import sign
from rules.facts.heritage import analysis, brick, building, ground, masonry, timber
from rules.facts.heritage.form import Entry
from rules.facts.heritage.ground import GAUGES

_WIDE, _FAR, _HALF = WIDE_CRACK, mm("100"), number("1/2")  # all are Anju's own
_SO_WIDE, _SO_FAR = _WIDE.name.en, _FAR.name.en
_SITE, _STRUCTURE = Fails("site"), Fails("structure")


def _until(fails: Expr, analysed: Entry, defect: Expr) -> Expr:
    return given(defect, ~Proven(analysed.passes) | fails)


def _unless(harmless: Expr, reading: Expr, small: str) -> Expr:
    """A reading that is not `small` on any member must be known to be harmless on this one."""
    return given(reading > mm(small), ~Proven(harmless))


def _eaten(residual: Entry, defect: Expr) -> Expr:
    """A check of the member's own section ends the alarm too."""
    return _until(_STRUCTURE, analysis.sections, _until(_STRUCTURE, residual, defect))


def _adverse(analysed: Entry) -> Expr:
    return analysed.result.is_("unsatisfactory")


_SETTLEMENT = Proven(ground.measures.is_("settlement"))
_SETTLEMENT_CRACK = ground.measures.is_("settlement_crack")
_SETTLED = _SETTLEMENT_CRACK & (MOVED <= mm("0.2")) & ground.capacity.passes & ~_SITE
_UNASSESSED = _SITE | ~Proven(UP_TO_DATE)
_OF_THE_GROUND = [
    sign(
        "7.1.3",
        _until(_SITE, ground.stability, ground.category.is_("dangerous")),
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
        _until(_SITE, ground.static, ground.seen.has("static_defect")),
        "地基基础在静载下已有严重缺陷。",
        "The foundation has a serious defect under static load.",
    ),
    sign(
        "7.3.2 a)",
        _until(_SITE | ~Proven(ground.crack_stopping), ground.capacity, ground.crack > _WIDE),
        f"沉降裂缝宽于 {_SO_WIDE}，且未停止或未经验算。",
        f"A settlement crack is over {_SO_WIDE} wide, and has not stopped or has not been analysed.",
    ),
    sign(
        "7.3.2 a)",
        given(
            _SETTLEMENT, (RATE > MOST_RATE) | _until(_UNASSESSED, ground.movement, greater(GREATEST, MOVED) > mm("20"))
        ),
        "沉降很大，或仍在快速发展。",
        "Settlement is large, or is going on fast.",
        GAUGES,
    ),
    sign(
        "7.3.2 a)",
        given(
            ~_SETTLEMENT & (GREATEST > _WIDE),
            _until(_UNASSESSED, ground.movement, ~Proven(_SETTLED)) | (Proven(_SETTLEMENT_CRACK) & WIDENING),
        ),
        f"裂缝宽于 {_SO_WIDE}，且在发展或未经评估。",
        f"A crack is over {_SO_WIDE} wide, and is growing or has not been assessed.",
        GAUGES,
    ),
]

_ROTTEN = "主要木构件严重腐朽或虫蛀。", "A main timber is seriously decayed or eaten."
_TOO_LITTLE = "剩余截面验算不满足。", "What is left of its section has been found too weak."
_HALF_GONE = "截面已腐朽过半，或不能排除。", "Over half its section has decayed, or may have."
_BENT = "严重下挠或侧弯。", "It sags or bows badly."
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
        _until(_STRUCTURE, analysis.sections, timber.column.has("split") | (timber.head_shift > _FAR)),
        f"柱已劈裂、断裂，或柱头偏移超过 {_SO_FAR}。",
        f"The column is split or broken, or its head is over {_SO_FAR} off its foot.",
        timber.COLUMNS,
    ),
    sign(
        "8.3.5",
        _until(
            _STRUCTURE,
            analysis.sections,
            (timber.bow > _FAR)
            | (timber.contact < percent("50"))
            | _unless(timber.offset <= timber.diameter * _HALF, timber.offset, "75"),
        ),
        "柱严重弯曲，或柱脚过半不在柱础上。",
        "The column is badly bowed, or over half its foot is off its base.",
        timber.COLUMNS,
    ),
    sign(
        "8.3.5 a)",
        _eaten(
            timber.column_residual,
            _unless(timbers.SURFACE_RHO <= _HALF, timber.decay_depth, "20")
            | _unless(timbers.HEART_RHO <= _HALF, timber.heart_width, "100"),
        ),
        *_HALF_GONE,
        timber.COLUMNS,
    ),
    sign(
        "8.3.6 a)",
        _eaten(timber.beam_residual, _unless(timbers.BEAM_RHO <= _HALF, timber.beam_decay, "15")),
        *_HALF_GONE,
        timber.BEAMS,
    ),
    sign(
        "8.3.6 d)",
        _until(
            _STRUCTURE,
            analysis.sections,
            (timber.beam_bow > _FAR) | _unless(timber.sag <= timber.beam_length / 50, timber.sag, "50"),
        ),
        *_BENT,
        timber.BEAMS,
    ),
    sign(
        "8.3.7 a)",
        _until(
            _STRUCTURE,
            analysis.sections,
            (timber.joist_bow > _FAR) | _unless(timber.joist_sag <= timber.joist_length / 50, timber.joist_sag, "50"),
        ),
        *_BENT,
        timber.JOISTS,
    ),
    sign(
        "8.3.8 d)",
        _until(_STRUCTURE, analysis.sections, _unless(timber.pull_out < timber.tenon, timber.pull_out, "40")),
        "榫头已完全拔出，或不能排除。",
        "A tenon is, or may be, wholly out.",
        timber.JOINTS,
    ),
    sign(
        "8.3.6 c)",
        _until(_STRUCTURE, analysis.sections, timber.beam.has("rupture")),
        "梁枋跨中已断裂或压皱。",
        "The beam has ruptured or crushed at midspan.",
        timber.BEAMS,
    ),
    sign(
        "8.3.8 b)",
        _until(_STRUCTURE, analysis.sections, given(timber.joint.has("broken_tenon"), ~Proven(~timber.joint_failed))),
        "榫头断裂，不能排除节点失效。",
        "A tenon is broken, and the joint may have failed.",
        timber.JOINTS,
    ),
    sign(
        "8.3.7 b)",
        _until(_STRUCTURE, analysis.sections, timber.roof.has("distorted")),
        "屋架歪闪，或有危及安全的变形。",
        "A truss leans or is unsafely deformed.",
    ),
    sign(
        "8.3.4",
        _until(_STRUCTURE, analysis.sections, (timber.lean_in > _FAR) | (timber.lean_out > _FAR)),
        f"构架倾斜超过 {_SO_FAR}。",
        f"The frame leans by over {_SO_FAR}.",
    ),
]

_LEANS = f"位移超过 {_SO_FAR}。", f"It has shifted by over {_SO_FAR}."
_CRACKED = masonry.rampart.has("level_crack", "upright_crack", "other_crack", "parapet_gap", "paving_crack")
_OF_MASONRY = [
    sign(
        "9.3.9",
        _until(_STRUCTURE, analysis.sections, (brick.wall_top > _FAR) | (brick.wall_drift > _FAR)),
        *_LEANS,
        brick.WALLS,
    ),
    sign(
        "9.3.9",
        _until(_STRUCTURE, analysis.sections, (brick.pier_top > _FAR) | (brick.pier_drift > _FAR)),
        *_LEANS,
        brick.PIERS,
    ),
    sign(
        "10.2.2.6",
        masonry.rampart.has("vault_crack", "parapet_gap", "paving_crack")
        | (masonry.lean >= MOST_LEAN)
        | ((masonry.lean >= MOST_CRACKED_LEAN) & _CRACKED)
        | ((masonry.level_crack > MOST_LEVEL_CRACK) & masonry.rampart.has("slip"))
        | _until(_STRUCTURE, masonry.rampart_check, masonry.rampart.has("slip") | (masonry.level_crack > _WIDE)),
        "城墙严重歪闪、滑动，或有受力裂缝、很宽的裂缝。",
        "The wall leans badly, is slipping, or has a wide crack or one from load.",
        masonry.RAMPARTS,
    ),
    sign(
        "10.3.2.4",
        _until(_STRUCTURE, masonry.pagoda_check, masonry.tier_crack > _WIDE),
        f"塔身的变形裂缝宽于 {_SO_WIDE}。",
        f"A deformation crack is over {_SO_WIDE} wide.",
        building.LEVELS,
    ),
    sign(
        "10.4.2.5",
        _until(
            _STRUCTURE,
            masonry.bridge_check,
            masonry.span.has("moved", "beam_crack")
            | (masonry.section_loss > MOST_LOSS)
            | (masonry.cross_crack > _WIDE)
            | (masonry.long_crack > _WIDE)
            | (masonry.pier_crack > _WIDE),
        ),
        f"墩台移位或严重冲蚀，主梁开裂，或裂缝宽于 {_SO_WIDE}。",
        f"A pier has moved or is badly scoured, a main beam is cracked, or a crack is over {_SO_WIDE} wide.",
        masonry.SPANS,
    ),
]
SIGNS = [*_OF_THE_GROUND, *_OF_TIMBERS, *_OF_MASONRY]
