"""Our readings of the design clauses where the text is unclear, damaged or silent. Of two, we take the safer."""

from rules.capacity.rulings import BLOCKS, PENTHOUSE, TORSION
from rules.engine import Ruling, Text

ALL: list[Ruling] = []


def _ruling(id: str, clauses: str, zh: str, en: str) -> Ruling:
    ALL.append(Ruling(id, clauses, Text(zh, en)))
    return ALL[-1]


_CAPACITY = "7.2.9, 8.2.12, 9.2.11, 10.2.10"
_TABLES = "B.0.1, C.0.1, D.0.1, E.0.1"

TABLE_CONDITIONS = _ruling(
    "Q2",
    _TABLES,
    "砂浆、墙厚、层高或洞口超出宽度限值表的前提时，不外推；该表既不判符合也不判不符合，须按附录 A 计算。",
    "Where mortar, thickness, storey height or openings lie outside a width table, nothing is extrapolated. The table neither passes nor fails the design, and appendix A is needed.",
)
EITHER_METHOD = _ruling(
    "Q4",
    _CAPACITY,
    "查表和附录 A 任选其一，以所选方法为准；宽度限值虽写作“宜”，承载力仍决定结论。6 度也须验算，任何验算都不能免除高度和间距限值。",
    "The table and appendix A are alternatives, and the one chosen governs. The tables say “should”, but capacity decides the conclusion, also at intensity 6. No calculation lifts the limits on height and spacing.",
)
THIN_WALLS = _ruling(
    "Q19",
    "7.2.2, 8.2.2, 9.2.2, 10.2.1, 10.2.2",
    "厚度不足或不落地的内横墙不计入横墙间距；山墙须达到抗震横墙的厚度。每道墙都受地震作用，故不论是否承重，均按高度、层数限值，石墙须达到表 10.2.1 的最小墙厚，土墙不薄于 250 mm。",
    "An inner cross wall that is too thin, or has no wall under it, does not shorten the spacing, and the end walls must be thick enough to count. Every wall is shaken, so bearing or not it is held to the limits on height and storeys; stone needs the thickness of table 10.2.1, and earth 250 mm.",
)
CALCULATION = _ruling(
    "Q20",
    "A.1.1, A.1.2, A.2.1, A.2.2",
    "砂浆强度在两档之间的取低档；夯土按土坯取值，料石按毛石取系数。墙重全部计入，两层房屋的下层墙和一半上层墙计入楼盖质点；重量按平面均布分到各墙。式中脱落的两个根号已补回。",
    "Mortar steps down to a listed grade; rammed earth takes adobe's strength, and dressed stone rubble's factor. Every wall is weighed, the lower walls and half the upper going with the floor, and the weight is spread evenly over the plan. Two root signs lost from the formulas are restored.",
)
INTERPOLATION = _ruling(
    "Q24",
    _TABLES,
    "等于限值的算符合。按最大间距查表，上限还须按平均间距满足；上下限线性内插，与“—”相邻的按“—”；每层各查本层。",
    "A value on a limit passes. The largest spacing enters the table, and the upper limit must also hold at the mean spacing. Limits are interpolated, but next to a dash is a dash. Each storey takes its own row.",
)
STONE_STOREY = _ruling(
    "Q32",
    "10.2.1-2",
    "单层石木房屋的层高限值只写了 6 度，7、8 度同样采用。",
    "The storey height of a one-storey stone house is printed for intensity 6 only, and is applied at 7 and 8 too.",
)
FRAME_TABLE = _ruling(
    "Q33",
    "8.2.2",
    "木柱木梁的“多孔砖”一行用于蒸压砖；8 度不用平毛石；表 8.2.2 为“—”而其他表有数值的，按“—”。",
    "The post-and-beam row headed “perforated brick” serves autoclaved brick. Flat rubble is not allowed at 8. A dash in table 8.2.2 overrules a figure elsewhere.",
)
THIN_ENCLOSURE = _ruling(
    "Q34",
    "8.2.1, 8.2.10",
    "围护墙达到 8.2.10 的厚度但薄于表 8.2.1 的，除不得超过表中限值外，还须由工程师核定。",
    "Walls that satisfy 8.2.10 but are thinner than table 8.2.1 assumes must keep to its limits, and need an engineer's approval as well.",
)
SHIMS = _ruling(
    "Q35",
    "10.3.2-1",
    "粗料石、毛料石只在纵横墙交接处禁用垫片。",
    "In coarsely dressed stone, shims are banned only where walls meet.",
)
FOOTING_SLOPE = _ruling(
    "Q36",
    "6.2.3-1",
    "式 6.2.3-1 远宽于阶梯的高宽比，可能有误印；阶梯形基础两式都须满足。",
    "Formula 6.2.3-1 is far laxer than the ratio for steps and may be misprinted. A stepped footing must satisfy both.",
)
STRICTER = _ruling(
    "Q37",
    "5.2.1, 5.2.3, 5.2.4, 7.3.2",
    "两个限值并列的取较严者；“开间的一半”按最小开间。大房间和 8、9 度，有其一即须设拉结筋。",
    "Of two limits the stricter holds, and “half the bay” is half the narrowest. Either a large room or intensity 8 or 9 calls for junction ties.",
)
LINTELS = _ruling(
    "Q38",
    "7.3.4, 8.3.13, 9.3.4, 10.3.3",
    "只认可各章列出的过梁；超出表列范围的须另行设计。墙厚在两行之间的，木过梁高度取较大值，木杆和钢筋按较厚墙一行。木结构房屋的过梁配筋和截面按 8.3.13。",
    "Only the lintels that a chapter names are accepted, and one beyond its table needs its own design. Between two wall thicknesses, a squared lintel takes the greater depth, and poles and bars take the thicker wall's row. In a timber frame, 8.3.13 sets the bars and sections.",
)
ONE_MATERIAL = _ruling(
    "D1",
    "5.1.3",
    "墙体承重的房屋，通长的墙都承受地震作用，各层都须属于所选结构类型；木构架房屋的墙不得承重。",
    "Where walls carry the house, every full-length wall resists the earthquake, so all must be of the chosen kind on every storey. In a timber frame no wall may bear load.",
)
BARS = _ruling(
    "D2",
    "7.2.5, 7.3.1, 9.3.2, 10.3.1",
    "钢筋的根数和直径须分别满足，不按面积代换；按最厚的墙取值。钢筋混凝土圈梁可代替配筋砖圈梁或砂浆带，配筋不得更少。",
    "Bars must meet both the number and the diameter, for the thickest wall; equal areas are not traded. A reinforced concrete ring beam may replace a brick one or a mortar band, with no fewer bars.",
)
ABOUT = _ruling(
    "D3",
    "9.3.3, 9.3.5, 9.3.9",
    "“左右”的间距按上限、长度按下限采用。",
    "A spacing given as “about” a figure is taken as the most, and a length as the least.",
)
SPAN = _ruling(
    "D4",
    "7.2.8, 9.3.8, 10.2.9",
    "屋架、木梁的跨度取房屋进深；山墙高度从室外地面算到屋脊。",
    "Trusses and beams are taken to span the house's whole depth. A gable's height runs from the ground outside to the ridge.",
)
TO_THE_GROUND = _ruling(
    "D5",
    "5.1.2-1, 7.2.5",
    "导则没有提到不落地的墙，但每道墙都须有基础圈梁，附录 A 也以墙体落地为前提；砌体墙不得砌在木楼盖上，也不得比下面的墙厚。",
    "The guideline is silent on a wall with none below, but gives every wall a ring beam on its footing, and appendix A presumes as much. So no masonry wall may stand on the timber floor, or be thicker than the wall under it.",
)
OPENINGS = _ruling(
    "D6",
    "5.1.2-2, A.2.1",
    "洞口超过墙长一半的横墙不算抗震横墙。高度（取相邻洞口的高度）超过宽度 4 倍的墙段不计抗侧力能力；墙段宽度按均分计，更窄的墙段会影响结论时须给出。",
    "A cross wall that is more than half opening is no cross wall. A pier resists nothing if the opening beside it is more than four times as high as the pier is wide. Piers share the solid length equally; narrower ones are asked for where they could decide.",
)
NOT_A_BOX = _ruling(
    "D7",
    "5.1.1",
    "限值表只适用于各部分同高的矩形；其他形状按附录 A 计算（Q90）。凸出、凹进或高低不等的部分没有画出的，一翼长过平面尺寸一半的，或地面高差超过 0.5 m 的，须经工程师验算。",
    "The tables assume a rectangle of one height; other shapes go by appendix A (Q90). An engineer must check a design with wings or higher parts that are not drawn, a wing of over half the plan's size, or floors over 0.5 m out of level.",
)
ENTERED_LOADS = _ruling(
    "D8",
    "A.1.1",
    "所填墙重、屋盖或楼面荷载比按做法算得的低 1/5 以上的，须由工程师署名。除已记录在辽宁省的以外，都须填当地的雪荷载。",
    "A wall, roof or floor load entered more than a fifth under that of the build-up needs a named engineer. A site needs its own snow load unless it is recorded as in Liaoning.",
)
ALL += (BLOCKS, TORSION, PENTHOUSE)
