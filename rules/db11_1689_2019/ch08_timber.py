"""Chapter 8: timber frames."""

from rules.db11_1689_2019 import appendix_a, rulings, timbers
from rules.db11_1689_2019.common import (
    AGE,
    FAILS,
    ONE_STOREY,
    POOR_SITE,
    SECTIONS_FORCED,
    SUPPORT,
    TIE,
    TIMBER,
    WATCH,
    acceptable,
    decides,
    entered,
    fraction,
    has_any,
)
from rules.engine import Cases, Chapter, Declared, Missed, Proven, Text, given, m, need
from rules.engine.risk import COLLAPSES, COMES_APART
from rules.facts.heritage import analysis, building
from rules.facts.heritage import timber as t
from rules.facts.heritage.kinds import Volunteered
from rules.facts.heritage.timber import BEAMS, COLUMNS, JOINTS, JOISTS, column, joint

ch = Chapter(applies=TIMBER, passes="8.3.9", sheets=dict(timbers.SHEETS))
ch.agree("8.3.7 a)", has_any(JOISTS), timbers.NO_JOISTS, when=~ONE_STOREY)
ch.shall(
    "8.3.2 a)",
    need(
        building.regular,
        "布置、质量和刚度须大体均匀。",
        "Layout, mass and stiffness must be broadly even.",
        advice=SUPPORT,
    ),
    rulings.IRREGULAR,
)
ch.shall("8.3.2 b)", timbers.NO_PIER_SPAN)
ch.shall(
    "8.3.3 a)",
    need(
        t.rafters_held & t.purlins_held,
        "椽须防下滑，檩须防外滚和脱榫。",
        "Rafters must be kept from sliding, and purlins from rolling or pulling out.",
        advice=TIE,
    ),
)
ch.shall(
    "8.3.3 b)",
    need(
        t.upper_beams_fixed,
        "上层梁与瓜柱、驼峰须连接可靠。",
        "Upper beams must be reliably fixed to their posts and blocks.",
        advice=TIE,
    ),
)
ch.shall("8.3.3 c)", need(t.hips_held, "角梁须有防倾覆连接。", "Hip beams must be tied against tipping.", advice=TIE))
ch.shall(
    "8.3.3 d)",
    need(t.ornaments_tied, "屋顶饰件和檐口瓦须系牢。", "Roof ornaments and eave tiles must be tied on.", advice=TIE),
)
ch.shall(
    "8.3.3 e)",
    need(
        t.columns_braced,
        "各柱在两个方向均须有可靠联系。",
        "Columns must be reliably held in both directions.",
        advice=SUPPORT,
    ),
)
ch.shall(
    "8.3.3 f)",
    need(t.ties_whole, "纵向梁枋不得缺损或松动。", "No lengthwise beam or tie may be missing or loose.", advice=TIE),
)
ch.shall("8.3.3 g)", need(t.frames_joined, "构架之间须连接牢固。", "The frames must be firmly joined.", advice=TIE))
MOST_PULL_OUT = fraction("1/4")
_HELD = joint.if_seen(
    "pulled",
    Cases((t.pull_out <= t.tenon * MOST_PULL_OUT, True), otherwise=given(joint.lacks("bad_ironwork"), t.ironed)),
)
acceptable(
    ch,
    "8.3.3 h)",
    need(
        _HELD,
        "拔榫宜在榫长的 {most} 以内，否则须有可靠铁件。",
        "A tenon should be out by no more than {most} of its length, unless reliable ironwork holds it.",
        advice=TIE,
        each=JOINTS,
        most=MOST_PULL_OUT,
    ),
    t.pull_accepted,
)
_DETAILS = ch.under("8.3.2", "8.3.3")

MOST_LEAN_IN = fraction("1/250")
ch.shall(
    "8.3.4 a)",
    need(
        t.lean_in <= t.frame_height * MOST_LEAN_IN,
        "构架平面内倾斜不得超过总高的 {most}。",
        "The frame may lean in its plane by {most} of its height.",
        advice=WATCH,
        most=MOST_LEAN_IN,
    ),
)
MOST_LEAN_OUT = fraction("1/350")
ch.shall(
    "8.3.4 b)",
    need(
        t.lean_out <= t.frame_height * MOST_LEAN_OUT,
        "构架平面外倾斜不得超过总高的 {most}。",
        "The frame may lean out of its plane by {most} of its height.",
        advice=WATCH,
        most=MOST_LEAN_OUT,
    ),
)
MOST_HEAD_SHIFT = fraction("1/150")
ch.shall(
    "8.3.4 c)",
    need(
        column.if_seen("lean", t.head_shift <= t.unbraced * MOST_HEAD_SHIFT),
        "柱头偏移不得超过无支长度的 {most}。",
        "A column's head may be off its foot by {most} of its unbraced length.",
        advice=WATCH,
        each=COLUMNS,
        most=MOST_HEAD_SHIFT,
    ),
)
ch.checks += timbers.condition.checks
_CONDITION = [*ch.under("8.3.4"), *timbers.condition.checks]
ch.checks += timbers.grave.checks + timbers.agreement.checks
ch.agree(
    "8.2.3",
    t.unbraced <= t.frame_height,
    Text(
        "柱的无支长度超过了构架总高，请核对。",
        "The column's unbraced length is more than the frame's height. Check them.",
    ),
    when=Proven(column.has("lean", "bow")),
    each=COLUMNS,
)
ch.agree(
    "8.1.1",
    has_any(COLUMNS) & has_any(BEAMS) & has_any(JOINTS),
    Text("木结构须列出柱、梁枋和节点。", "A timber frame needs its columns, beams and joints listed."),
)

ch.step(
    "8.3.10 a)",
    Missed(_DETAILS),
    FAILS,
    Text("结构布置或构造不符合，不再进行第二级鉴定。", "Layout or detailing is at fault, which level 2 cannot excuse."),
)
ch.step(
    "8.3.10 b)",
    Missed(ch.under("8.3.10 b)")),
    FAILS,
    Text("主要木构件严重腐朽或虫蛀。", "A main timber is seriously decayed or eaten."),
)
ch.step("8.3.10 c)", Missed(ch.under("8.3.10 c)")), FAILS, Text("重要节点连接失效。", "An important joint has failed."))
ch.step("8.4.2 c)", timbers.TOO_LITTLE_LEFT, FAILS, timbers.RESIDUAL_FAILS, rulings.ENTERED)
ch.rank(COLLAPSES, Missed(ch.under("8.3.10 b)", "8.3.10 c)")) | timbers.TOO_LITTLE_LEFT)
ch.rank(COMES_APART, Missed(_DETAILS))
_OPEN = given(TIMBER, ~Proven(Missed([*_DETAILS, *timbers.grave.checks])))

level_two = Chapter(
    passes="8.4.1",
    supersedes=ch,
    applies=given(_OPEN, Declared(SECTIONS_FORCED, rulings.FORCED) | Missed(_CONDITION) | analysis.sections.begun),
)
level_two.shall("8.4.1", entered(analysis.sections))
appendix_a.add_action(level_two)
decides(level_two, "8.4.1")

_SWAYS = (AGE >= 500) | Cases((ONE_STOREY, given(POOR_SITE, analysis.period >= 1)), otherwise=building.height > m("15"))
drift = Chapter(
    applies=Volunteered(building.rare_sway, building.design_sway) | given(_OPEN, analysis.drift.begun | _SWAYS)
)
drift.should("8.1.5", entered(analysis.drift), binding=True)
appendix_a.add_drift(drift)
decides(drift, "8.1.5")
