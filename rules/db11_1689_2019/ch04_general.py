"""Chapters 1 and 4 to 6: scope, and the record of research and survey that the report sets out."""

from rules.db11_1689_2019.common import COVERED, OUT_OF_SCOPE
from rules.engine import Chapter, Check, Const, Fact, Note, Proven, Requirement, Text, given, m, number, total_of
from rules.facts.heritage import building as b
from rules.facts.heritage import timber
from rules.facts.heritage.kinds import Volunteered

# The limits on lean grow with the height, so that a slipped digit would pass a leaning frame.
_TALL_FRAME = timber.frame_height > m("15") * b.storeys

scope = Chapter(applies=Const(True))
scope.step(
    "1",
    b.status.is_("ordinary"),
    OUT_OF_SCOPE,
    Text("不是文物，也不是有保护价值的建筑。", "It is neither a relic nor a building worth protecting."),
)
scope.step(
    "1",
    b.kind.is_("other"),
    OUT_OF_SCOPE,
    Text("本标准没有这种结构的鉴定方法。", "The standard has no method for this kind of structure."),
)
scope.agree(
    "4.6",
    ~given(b.in_beijing, ~b.intensity.is_("8", "8(0.30g)")),
    Text(
        "北京市的设防烈度为 8 度，请核对地点和烈度。",
        "Beijing's design intensity is 8. Check the place and the intensity.",
    ),
    when=COVERED,
)
scope.agree(
    "6.3.2",
    ~Proven(total_of(b.LEVELS, b.storey_height) > b.height * number("1.1")),
    Text("各层层高之和超过了总高度，请核对。", "The storeys add up to more than the building's height. Check them."),
    when=Volunteered(b.height) & Volunteered(b.storey_height),
)
scope.agree(
    "6.3.2",
    timber.frame_height <= b.height,
    Text("构架总高超过了建筑的总高度，请核对。", "The frame is higher than the building. Check them."),
    when=given(Volunteered(timber.frame_height), Volunteered(b.height) | Proven(_TALL_FRAME)),
)
scope.notes.append(
    Note(
        "1",
        given(COVERED, ~b.in_beijing | b.status.is_("historic")),
        Text(
            "本标准适用于北京市的不可移动文物，此处为参照使用，仍按 8 度鉴定。",
            "The standard is for Beijing's immovable relics. It is applied here by reference, still at intensity 8.",
        ),
    )
)

# A blank here shows in the report, and decides nothing.
record = Chapter(applies=COVERED)
RECORDS: dict[Fact, tuple[str, ...]] = {
    b.overview: ("11.2 c)",),
    b.documents: ("5.2 a)", "6.1.1"),
    b.history: ("5.2 b)",),
    b.first_visit: ("5.2 c)",),
    b.risks: ("5.3",),
    b.programme: ("5.4",),
    b.instruments: ("11.2 e)",),
    b.methods: ("6.1.2", "4.3", "6.2.2", "6.2.4", "8.2.8", "8.2.9", "10.2.1.6"),
    b.repairs: ("6.1.3",),
    b.geology: ("6.2.1", "7.1.2", "7.1.5", "8.2.1", "9.2.1"),
    b.foundation: ("6.2.3", "7.2.1"),
    b.structure: (
        "6.3.2",
        "6.3.1",
        "8.2.2",
        "8.2.3",
        "8.2.4",
        "9.2.2",
        "9.2.3",
        "9.2.4",
        "10.2.1.3",
        "10.3.1.3",
        "10.3.1.4",
        "10.3.1.6",
        "10.4.1.3",
        "10.4.1.4",
    ),
    b.defects: ("6.3.3", "8.2.5", "8.2.7", "8.2.10", "9.2.5", "9.2.6", "9.2.7", "10.2.1.5", "10.3.1.7", "10.4.1.6"),
    b.materials: ("6.3.4", "8.2.6", "10.2.1.4", "10.3.1.5", "10.4.1.5"),
    b.key_parts: ("6.4.3", "6.4.1", "7.2.2", "8.2.12", "9.2.9", "10.2.1.7", "10.3.1.9", "10.4.1.7"),
    b.causes: ("6.1.4",),
    b.advice: ("4.1 d)",),
}
_WRITE = Text("补写记录；资料不足时补充勘查。", "Write it up, with a further survey if the material is lacking.")
for _fact, _clauses in RECORDS.items():
    _says = Text("须记录：{what}。", "To be recorded: {what}.").format(what=_fact.name)
    record.add(Check(_clauses[0], "shall", Requirement(_fact.recorded, _says, _WRITE), binding=False))
