"""Key protected parts: 7.5, 8.5, 9.5, 10.2.4, 10.3.4 and 10.4.4. Each part is judged under one of them."""

from rules.db11_1689_2019 import rulings
from rules.db11_1689_2019.common import BRICK_TIMBER, BRIDGE, CITY_WALL, FAILS, KIND_GIVEN, PAGODA, TIMBER, entered
from rules.engine import (
    Cases,
    Chapter,
    Const,
    Expr,
    Missed,
    Requirement,
    Table,
    Text,
    given,
    labelled,
    named,
    need,
    once,
    percent,
)
from rules.engine.risk import COLLAPSES, NEEDS_MENDING
from rules.engine.units import PERCENT
from rules.facts.heritage import key_parts as f
from rules.facts.heritage.key_parts import PARTS, seen

CONSERVE = Text(
    "原位加固其连接，由专业修复人员保护；不以新换旧。",
    "Secure it in place and have a conservator treat it. Do not replace it with new work.",
)
DAMAGE = named(Text("受损程度", "Share damaged"), (f.damaged / f.whole).to(PERCENT), PARTS)
PLATFORM, BUILDING = f.kind.is_("platform"), f.kind.is_("building")
_SURFACE = f.kind.is_("outer_face", "inner_face", "mural", "tiles", "roof_ornament")
_ORDINARY = once(~PLATFORM & ~BUILDING, PARTS)
BY_9_5 = once(
    given(_ORDINARY, BRICK_TIMBER | CITY_WALL | (~BRIDGE & _SURFACE)),
    PARTS,
    called=Text("该部位按 9.5 评定", "The part comes under 9.5"),
)
MOST_DAMAGE = Table(
    Text("9.5.2 的受损限值", "Damage limit of 9.5.2"),
    columns=f.kind,
    unit=PERCENT,
    cells="""
    inner_face   outer_face,ceiling,joinery,tiles   mural,carving,roof_ornament,other
    20           15                                 10""",
)
_BY_MATRIX = _ORDINARY & ~BY_9_5
_FIXING = labelled(
    Cases((seen.has("loose"), "loose"), otherwise="firm"),
    firm=("连接牢固", "Firm"),
    loose=("松动但有效", "Loose but held"),
)
_HELD = seen.lacks("detached", "unstable")
_UNDAMAGED = seen.lacks("fractured") & seen.if_seen("damaged", DAMAGE <= percent("0"))


def _matrix(table: int, firm: str, when: Expr) -> Requirement:
    """Tables 1, 2, 9 and 10, which differ only in the damage that a firm part may have."""
    name = Text(f"表 {table} 的受损限值", f"Damage limit of table {table}")
    most = Table(name, columns=_FIXING, unit=PERCENT, cells=f"firm loose \n {firm} -")
    return need(
        _HELD & seen.if_seen(("damaged", "fractured"), DAMAGE <= most),
        "连接牢固时受损不得超过 {most}，松动时不得受损（表 {table}）。",
        "A firm part may be {most} damaged, and a loose one not at all (table {table}).",
        advice=CONSERVE,
        each=PARTS,
        when=when,
        most=percent(firm),
        table=Const(table),
    )


ch = Chapter(applies=KIND_GIVEN)
ch.shall("7.5.2", _matrix(1, firm="10", when=PLATFORM))
ch.shall(
    "7.5.3",
    need(
        seen.lacks("fractured"),
        "不得因外力断裂或缺失。",
        "It must not be broken or partly lost through outside force.",
        advice=CONSERVE,
        each=PARTS,
        when=PLATFORM,
    ),
)
ch.shall(
    "7.5.4",
    need(
        seen.lacks("unstable"),
        "松动不得影响稳定。",
        "It must not be loose enough to be unstable.",
        advice=CONSERVE,
        each=PARTS,
        when=PLATFORM,
    ),
)
ch.shall("8.5.2", _matrix(2, firm="15", when=given(TIMBER, _BY_MATRIX)))
ch.shall("10.3.4.2", _matrix(9, firm="15", when=given(PAGODA, _BY_MATRIX)))
ch.shall("10.4.4.2", _matrix(10, firm="15", when=given(BRIDGE, _BY_MATRIX)))
ch.shall(
    "9.5.4",
    need(
        _HELD & seen.lacks("loose") & _UNDAMAGED,
        "须完好且连接可靠，否则为一般损坏。",
        "It must be intact and reliably fixed; otherwise it has general damage.",
        advice=CONSERVE,
        each=PARTS,
        when=BY_9_5,
    ),
    rulings.ANY_DAMAGE,
)
_serious = ch.shall(
    "9.5.5",
    need(
        _HELD & seen.if_seen(("damaged", "fractured"), DAMAGE <= MOST_DAMAGE),
        "受损超过 9.5.2 的限值或连接严重不可靠的，为严重损坏。",
        "Damage past the limit of 9.5.2, or a badly unreliable fixing, is serious.",
        advice=CONSERVE,
        each=PARTS,
        when=BY_9_5,
    ),
)
ch.shall(
    "10.2.4",
    need(
        _HELD, "须与城墙连接可靠。", "It must be reliably held on its wall.", advice=CONSERVE, each=PARTS, when=BUILDING
    ),
)
_appraised = ch.shall("10.2.4", entered(f.appraisal, BUILDING, PARTS))
ch.step(
    "9.5.5",
    Missed([_serious]),
    FAILS,
    Text("有重点保护部位严重不满足。", "A key protected part falls seriously short."),
)
ch.step(
    "11.1",
    Missed(ch.checks),
    FAILS,
    Text("有重点保护部位不满足。", "A key protected part does not meet the requirements."),
)
ch.rank(COLLAPSES, Missed([_appraised]))
ch.rank(NEEDS_MENDING, Missed(ch.checks))
