"""Our readings where the text is unclear, damaged or silent. Where it allows two, we take the safer."""

from rules.capacity.rulings import SHAPES
from rules.engine import Ruling, Text

ALL: list[Ruling] = []


def _ruling(id: str, clauses: str, zh: str, en: str) -> Ruling:
    ALL.append(Ruling(id, clauses, Text(zh, en)))
    return ALL[-1]


STAND_IN = _ruling(
    "Q1",
    "4.2.1, 5.2.1, 6.2.1, 7.2.1, 4.2.6-1",
    "本办法引用的 CECS 325、JGJ 161 限值，以 2008 年汶川地震灾区农村建房导则的相应表格替代（层数、高度、层高、墙厚、横墙间距、支承长度、宽度限值）。这些不是辽宁省的限值，可由工程师署名替换。混凝土楼、屋盖沿用木楼、屋盖的限值。",
    "For the limits that the standard takes from CECS 325 and JGJ 161 (storeys, heights, thickness, spacing, bearings, widths), the tables of the Wenchuan 2008 rural housing guideline stand in. They are not Liaoning's own, and a named engineer may replace them. Concrete floors take the limits for timber ones.",
)
TABLE_CONDITIONS = _ruling(
    "Q2",
    "4.2.12-1, 5.2.13-1, 6.2.12-1",
    "砂浆、墙厚、层高、洞口或楼屋盖超出宽度限值表的前提时，该表不判满足，须按附录 A 计算。房屋比前提更差，而按前提查表已不满足的，仍判不满足。",
    "Where mortar, thickness, storey height, openings or floors fall outside a width table's premises, the table cannot pass the house; appendix A is needed. A house that is worse than the premises, and would fail even on them, still fails.",
)
TEN_PERCENT = _ruling(
    "Q3",
    "4.2.12-3, 5.2.13-3, 6.2.12-3",
    "横墙间距恰好超过限值 10% 的，按“10% 及以上”处理；6 度时同样适用。",
    "A spacing exactly 10% over its limit counts as 10% or more, also at intensity 6.",
)
EITHER_METHOD = _ruling(
    "Q4",
    "4.2.12, 5.2.13, 6.2.12",
    "查表和附录 A 任选其一，所选方法记录在案；按附录 A 计算的，以计算结果为准。",
    "The table and appendix A are alternatives, and the choice is recorded. Where appendix A is chosen, it governs.",
)
INTEGRITY = _ruling(
    "Q5",
    "4.2.13-5, 5.2.15-5, 6.2.13-3, 7.2.17-2",
    "“整体性连接”指墙体闭合与咬槎、楼屋盖的支承与拉结、圈梁；其中任一“应”项不符合，即为不满足。木结构房屋含 5.2.6 条各款。",
    "“Integrity” covers the closing and bonding of walls, the seating and tying of floors and roof, and ring beams. One missed “shall” among them is enough. In a timber house it takes in all of 5.2.6.",
)
WRITTEN_OFF = _ruling(
    "Q6",
    "4.2.12-4, 5.2.13-4, 6.2.12-4",
    "不计抗侧力能力的墙仍计其重量，横墙间距越过它量取；此时不得查表，6 度也不免验算，去掉它后按附录 A 算得满足才算满足。外墙失效的，一律不满足：木楼、屋盖传不走它的剪力，混凝土楼、屋盖则少了一边的支承。",
    "A written-off wall keeps its weight, and spacing is measured across it. The table and the waiver at intensity 6 no longer hold: capacity fails until it is shown to pass without that wall. Losing an outer wall always fails: timber cannot pass on its share, and a slab loses the support of one side.",
)
WHOLE_HOUSE = _ruling(
    "Q7",
    "2.0.5",
    "层数或高度超限、材料低于最低要求、承重墙厚度不足、采用禁用的屋盖形式或违反“严禁”条文，影响整栋房屋，按需要加固处理。",
    "Too many storeys, too great a height, materials under the minimum, a bearing wall that is too thin, a banned roof or anything strictly forbidden affects the whole house, and calls for strengthening.",
)
UNIT_STRENGTH = _ruling(
    "Q8",
    "4.2.2-1, 2.0.5-4",
    "块材强度在 4.2.2 条中为“宜”，在 2.0.5 条中为“应”，按“应”执行。",
    "Unit strength is a “should” in 4.2.2 but a “shall” in 2.0.5. We apply it as a “shall”.",
)
MIXED_DECISIVE = _ruling(
    "Q9",
    "8.2.1, 8.2.2",
    "8.2.1 条的限值和木柱梢径虽为“宜”，但 8.2.2、8.2.3 条以其定结论，故起决定作用。",
    "The limits of 8.2.1 and the post diameter are worded “should”, but 8.2.2 and 8.2.3 hang the verdict on them, so they decide.",
)
SEVERAL = _ruling(
    "Q10",
    "5.2.15-6, 6.2.13-7, 7.2.17-5",
    "“多项”指两款及以上；同一处缺陷只计一次，“宜”项不计。",
    "“Several” means two or more numbered items. One physical defect counts once, and advice does not count.",
)
EARTH_DEFECTS = _ruling(
    "Q11",
    "7.2.18",
    "有 7.2.18 条所列缺陷之一即需加固；有两项及以上且鉴定人认为加固困难或费用过高的，应拆除。“以上”含本数，“超过”不含。",
    "One defect of 7.2.18 calls for strengthening. Two or more call for demolition if the surveyor finds strengthening hard or too costly. “Reaches” includes the figure; “exceeds” does not.",
)
EARTH_REPAIR = _ruling(
    "Q12",
    "7.2.17, 2.0.3-3",
    "生土房屋只有一项一般规定不符合时，条文未作规定，按需要修复处理，不评为满足。",
    "The text is silent on an earth house with one lesser miss. It needs repair, and does not meet the standard.",
)
WHICH_CHAPTER = _ruling(
    "Q13",
    "8.1.1, 8.2.2",
    "砖墙与石墙混合承重、或有砖（石）柱的，至多评为需要加固。毛石墙或生土墙与其他结构共同承重的，需要加固。",
    "Brick with stone walls, or masonry columns, need strengthening at best. Rubble or earth that shares the load with another system calls for strengthening.",
)
MIXED_030 = _ruling(
    "Q14",
    "8.2.1",
    "表 8.2.1 没有 0.30g 一栏：超过 0.20g 限值的即不符合，其余须由工程师给出限值。构造柱只作记录。",
    "Table 8.2.1 has no column for 0.30g. Past the 0.20g limits a house fails; within them an engineer must give the limits. Tie columns are only recorded.",
)
RING_BEAMS = _ruling(
    "Q15",
    "4.2.7, 4.2.11-2, 6.2.8",
    "现浇、装配整体式楼屋盖只免本层标高的圈梁，不免基础顶部的。8 度时屋盖标高处也须有圈梁；预制板楼、屋盖不在可免之列，任何烈度下都须有；木屋盖的砌体房屋 6、7 度时缺少墙顶圈梁，列为建议。",
    "A cast or topped slab waives the ring beam at its own level only, never at the foundations. At intensity 8 the roof level needs one too. Untopped planks have no such waiver, and need one at any intensity. Under a timber roof, in masonry at 6 and 7, its absence is advice.",
)
SITE = _ruling(
    "Q16",
    "3.0.1, 3.0.2",
    "任何烈度下都须判明地段，危险地段一律迁建。8 度区只有有利地段可免鉴定，条文未给方法：一般地段在土层坚实均匀且无严重沉降时视为满足，其余情况和不利地段须有工程师的意见。",
    "The site is classed at every intensity, and dangerous ground always means moving. At intensity 8 only favourable ground is exempt, and the text gives no method. Ordinary ground passes on firm, even soil with no serious settlement; otherwise, as on unfavourable ground, an engineer's finding is needed.",
)
FOUNDATIONS = _ruling(
    "Q17",
    "3.0.3, 3.0.4, 3.0.5",
    "不能免除鉴定的地基基础须有工程师的意见。沉降严重或仍在发展的，任何烈度下都需加固。生土房屋的基础墙高度一律检查。",
    "Foundations that are not waived need an engineer's finding. Serious or growing settlement calls for strengthening at any intensity. An earth house's plinth is always checked.",
)
STRENGTHS = _ruling(
    "Q18",
    "A.2.1, A.2.2",
    "A.2.1 的公式取自汶川导则附录 A，并补回根号。砌块和蒸压砖的平均强度系数取 2.38，料石取 2.70。砂浆强度在两档之间取低档；低于最低一档的，按该档已不满足即判不满足，否则须由工程师验算。夯土借用土坯的表。",
    "The formulas of A.2.1 come from the Wenchuan guideline's appendix A, with their square roots restored. Block and autoclaved brick take the factor 2.38, dressed stone 2.70. Mortar between grades takes the lower. Below the lowest, a wall fails if it would at that grade, and otherwise needs an engineer. Rammed earth borrows adobe's table.",
)
THIN_WALLS = _ruling(
    "Q19",
    "4.2.1, 6.2.1, 7.2.1",
    "厚度不足的内横墙不算抗震横墙，间距越过它量取；砌体和石结构房屋中的生土内墙、砌体房屋中的乱毛石内墙也是如此。",
    "An inner cross wall that is too thin does not count as a seismic wall, and spacing is measured across it. Nor does one of earth in a brick or stone house, or of random rubble in a brick house.",
)
WEIGHTS = _ruling(
    "Q21",
    "A.1.1",
    "墙重全部计入：两层房屋的质点 1 含楼盖、一层全部墙体和二层墙体的一半，其余归质点 2。县里的工程师可以认定不计底层墙体的下半段。",
    "No wall's weight is left out. In two storeys, mass 1 has the floor, all the lower walls and half the upper; mass 2 has the rest. A county's engineer may decide to leave out the lowest half-storey of wall.",
)
SHARES = _ruling(
    "Q22",
    "A.1.3, A.1.4, A.1.5",
    "在一个矩形之内，重力荷载按平面均布，从属面积之比即从属宽度之比。等效刚度：高长比 ρ 小于 1 时取 A/(3h)，1 至 4 时取 A/[h(3+ρ²)]，大于 4 时不计。扭转见 Q91。",
    "Weight is taken as even over a rectangle, so shares by area are shares by strip width. Stiffness is A/(3h) for a height-to-length ratio ρ under 1, A/[h(3+ρ²)] from 1 to 4, and nil beyond. For torsion, see Q91.",
)
INTERPOLATION = _ruling(
    "Q24",
    "4.2.12-1, 5.2.13-1, 6.2.12-1",
    "按最大横墙间距查表，间距之间线性内插，砂浆不内插，与“—”相邻按“—”；各层分别查表，宽度上限还须在平均间距下成立。",
    "The table is entered at the largest spacing, interpolating spacing but never mortar; next to a dash is a dash. Each storey takes its own row, and the upper limit must also hold at the mean spacing.",
)
WALL_ENDS = _ruling(
    "Q26",
    "4.2.9-2, 4.2.11-4, 7.2.15, 7.2.16-4",
    "未注明承重与否的“外墙尽端”指承重外墙。",
    "An “outer wall end” with no qualifier means that of a bearing wall.",
)
HEIGHT = _ruling(
    "Q31",
    "5.2.1, 6.2.1, 8.2.1",
    "木结构坡屋面的高度算到山尖的一半；石结构和混合承重房屋只在有阁楼时如此。",
    "A timber house's height runs halfway up the gable under any pitched roof; a stone or mixed house's only with an attic.",
)
TIMBER_TABLES = _ruling(
    "Q33",
    "5.2.1",
    "替代表中，木柱木梁的“多孔砖”一行按蒸压砖使用，平毛石不用于 8 度。墙比表中薄时，超过表中限值的即不符合，其余须由工程师给出限值。",
    "In the stand-in, the post-and-beam row for perforated brick serves autoclaved brick, and flat rubble is not allowed at intensity 8. With walls thinner than tabled, a house fails past the table's limits; within them an engineer must give the limits.",
)
GABLES = _ruling(
    "Q42",
    "4.2.9-1, 4.2.11-3, 5.2.4-3, 6.2.5-2, 7.2.16-3",
    "只要有横墙或山墙承托檩条，即使中间是屋架，也按硬山搁檩对待。横墙上只搁木梁的不算：有梁搁在墙上而纵墙都不承重的即是如此，其余情况须查明。",
    "Wherever a cross or end wall carries purlins, it counts as purlins on gables, even with trusses in between. A beam on a cross wall does not count. That is so where beams rest on walls and no long wall bears; otherwise it is asked.",
)
LIGHT_WALLS = _ruling(
    "Q50",
    "5.2.1, 6.2.6-1, 7.2.7-2",
    "木板、竹藤等轻质墙不是抗震墙。石房、生土房的外墙有轻质墙的，墙体不算闭合；木结构房屋的山墙是轻质墙的，该端缺少抗震横墙。",
    "Boards or wattle make no seismic wall. A stone or earth house with a light outer wall is not closed in plan; a timber house with a light end wall lacks a cross wall there.",
)
ANY_DEFECT = _ruling(
    "Q51",
    "4.2.14, 5.2.16, 6.2.14, 7.2.3-1",
    "墙体有明显裂缝、空鼓、严重酥碱或砌筑较差的，不论是否承重、本章是否列举，都按现状缺陷处理，不评为满足。生土墙的裂缝与沉降斜裂缝宽度相同的，视为同一处缺陷。",
    "A wall that is plainly cracked, hollow, badly decayed or badly laid is defective and cannot pass, whether or not it bears load or its chapter lists the defect. A crack in an earth wall as wide as the settlement crack is taken to be that crack.",
)
LOAD_PATH = _ruling(
    "Q52",
    "2.0.5-2",
    "本章未写明的主要构件问题，比照其他各章：生土房屋有损坏严重的墙，或屋架没有下弦的，需要加固；砌体、石、生土和混合承重房屋的上层非承重内墙下面没有墙的，计为一项不符合。",
    "Where a chapter is silent on a main member, we follow the other chapters. An earth house with a written-off wall, or a truss with no bottom chord, needs strengthening. In any house with bearing walls, an upper non-bearing wall with no wall under it is one missed item.",
)
CONCRETE_RINGS = _ruling(
    "Q53",
    "5.2.6-1, 7.2.11",
    "比照 4.2.7 条，钢筋混凝土圈梁可代替配筋砖圈梁，但不能代替夯土墙中部的木圈梁。两层生土房屋每层墙顶都须有圈梁。",
    "As in 4.2.7, a concrete ring beam may replace a reinforced brick one, but not the timber one halfway up rammed earth. In two storeys of earth, each storey's walls need one on top.",
)
EARTH_HEIGHTS = _ruling(
    "Q54",
    "7.2.12, 7.2.18-4",
    "山墙高厚比中的高度，从顶层地面算到屋脊；与斜裂缝长度相比的墙高，取各层层高的最小值。",
    "A gable's slenderness is taken from the top storey's floor to the ridge. A settlement crack's length is set against the least of the storey heights.",
)
ROTTEN = _ruling(
    "Q55",
    "2.0.5-2, 8.2.3-2",
    "主要木构件严重腐朽或蚁蛀的，可能丧失静力承载能力。条文只对混合承重房屋作了规定；其他各类房屋一律按需要加固处理，并列为紧急。",
    "A main timber that is badly rotten or eaten may fail under its everyday load. The text says so only of mixed houses; in every other kind it calls for strengthening, and is urgent.",
)
WORN_EARTH = _ruling(
    "Q56",
    "2.0.5-2, 7.2.2, 7.2.3-1",
    "生土房屋的每道生土墙都须检查截面削弱；任一道削弱达 1/4 的，需要加固，并列为紧急。比照 5.2.2 条，承重的生土墙和生土外墙不得薄于 250 mm。",
    "In an earth house every earth wall is checked for wear. One that has lost a quarter of its thickness calls for strengthening, and is urgent. As in 5.2.2, an earth wall that bears load or stands outside must be 250 mm thick or more.",
)
EVIDENCE = _ruling(
    "Q70",
    "2.0.5-2, 7.2.18, 8.2.3-2",
    "已记录的损坏，不因房屋类型、平面或验算方法的改变而不计。本章没有相应条文的，比照其他各章：一般损坏须修复，危险迹象须加固并列为紧急。所在构件已不存在的，在改记到正确位置或写明理由撤回之前，不能评为满足。",
    "Recorded damage counts whatever the kind of house, the plan or the method. Where its own chapter has no clause, the like clause of another applies: damage calls for repair, and a danger sign for strengthening, urgently. Damage on a member that is no longer there blocks a pass until it is moved, or withdrawn with a reason.",
)
CROSS_WALL_MORTAR = _ruling(
    "Q57",
    "4.2.2",
    "横墙和外纵墙不承重时仍是抗震墙，其砂浆同样须达到最低强度；块材强度有记录的，也是如此。",
    "A cross wall or an outer wall resists the earthquake even where it bears no load, so its mortar too must reach the minimum. So must its units, where their strength is recorded.",
)
OPEN_WALLS = _ruling(
    "Q58",
    "4.2.1, 5.2.1, 6.2.1, 7.2.1, 8.2.2-5",
    "洞口总宽超过墙长一半的横墙不算抗震横墙：内墙的，间距越过它量取，附录 A 也不计它；山墙的，需要加固。任何烈度下都须记录洞口。",
    "A cross wall that is more than half opening, by length, is no cross wall. Spacing is measured across an inner one, and appendix A leaves it out; an end wall calls for strengthening. Openings are recorded at every intensity.",
)
SLENDER_PIERS = _ruling(
    "Q59",
    "2.0.5-2, A.2.1",
    "高度（取相邻洞口的高度）超过宽度 4 倍的墙段不计抗侧力能力。洞口位置未记录的，各墙段的宽度按均分计；若可能还有更窄的墙段，且会影响结论，则须量出。没有墙段可计的墙按失效处理（Q6），外墙和承重墙即需加固。",
    "A pier resists nothing if the opening beside it is more than four times as high as the pier is wide. Where positions are not recorded, piers share the solid length equally; where narrower ones could decide, they must be measured. A wall with no pier left is lost (Q6), and an outer or bearing one calls for strengthening.",
)
BOTH_WAYS = _ruling(
    "Q60",
    "2.0.5-2, 6.2.1",
    "每层的纵、横两个方向都须有抗震墙，否则需要加固。承重墙不论纵横，都须达到最小厚度。",
    "Each storey needs seismic walls in both directions, or the house calls for strengthening. A bearing wall is held to the least thickness whichever way it runs.",
)
ON_NOTHING = _ruling(
    "Q61",
    "2.0.5-2",
    "上层承重墙下面没有墙，或下面的墙已不算抗震墙（Q58、Q59）的，需要加固；其支承构件经工程师署名验算满足的除外。",
    "A bearing wall with no wall under it, or only one that is knocked through (Q58, Q59), calls for strengthening, unless a named engineer has found adequate what carries it.",
)
RESTORED = _ruling(
    "Q62",
    "4.2.12-4, A.2.1",
    "附录 A 不计某道内墙时，再按该墙完好、洞口至多占一半验算一次，两次都须满足。过弱的墙不因损坏或开大洞而免于验算。",
    "Where appendix A leaves out an inner wall, the house must also hold with that wall sound and at most half open. A weak wall does not escape its check by being damaged or knocked through.",
)
NOT_A_BOX = _ruling(
    "Q63",
    "2.0.5-2, A.1.4",
    "凸出、凹进或高低不等的部分没有画出的，以及比照 GB 50011 第 7.1.7 条，一翼长过平面尺寸一半或地面高差超过 0.5 m 的，在任何烈度下都须经工程师验算，才能评为满足。混凝土楼、屋盖下平面不规则，或墙体刚度中心（按净截面计）偏离平面中心超过 1/10 的，6 度时也须计入扭转验算（Q91），或由工程师验算。",
    "At any intensity, only an engineer's check can pass a house with wings or higher parts that are not drawn or, as in GB 50011 7.1.7, with a wing of over half the plan's size or floors over 0.5 m out of level. Under a concrete slab, an irregular plan, or walls whose centre of stiffness (by net section) is over a tenth of the plan from its middle, need a calculation with torsion (Q91) or an engineer, even at intensity 6.",
)
ESTIMATED_MORTAR = _ruling(
    "Q64",
    "4.2.2-2, A.2.2",
    "砂浆的手工判别未经标定，估计值最多按 M2.5 认定；更高的强度须有检测或施工资料。",
    "No hand test of mortar is calibrated, so an estimate is relied on only as far as M2.5. More needs a test or a building record.",
)
ENTERED_LOADS = _ruling(
    "Q65",
    "A.1.1",
    "所填墙重、屋盖或楼面荷载比按做法算得的低 1/5 以上的，须由工程师署名。雪荷载的自动取值只用于辽宁省，其他省份须填当地数值。",
    "A wall, roof or floor load entered more than a fifth under that of the build-up needs a named engineer. Anju's snow load serves only in Liaoning; elsewhere the local one is asked.",
)
ENGINEERS = _ruling(
    "Q66",
    "2.0.5-3, 4.2.12, 5.2.13, 6.2.12",
    "工程师的意见须有姓名、资格和依据。按本软件的取值不满足、按工程师的才满足的，在结论旁注明，办公室也会标出。查表满足而附录 A 不满足的，同样在结论旁注明。",
    "An engineer gives a name, a qualification and a source. Where their figure passes what Anju's own would fail, the conclusion says so and the office flags it. It also says so where the width table passes a house that appendix A fails.",
)
BEYOND_SCOPE = _ruling(
    "Q67",
    "1.0.2",
    "不在适用范围的房屋仍按各章检查，并列出在范围内会得到的结论。9 度按 8 度的构造要求，6 度以下按 6 度；三层及以上的，不因第三层或总高度本身判为不符合。",
    "A house outside the scope is still checked, and what would fail within the scope is shown. Intensity 9 takes the details of 8, and below 6 those of 6. A third storey, and the height that it adds, are not themselves counted as misses.",
)
OTHER_WALLS = _ruling(
    "Q80",
    "2.0.5-2, 2.0.5-4",
    "与房屋主体材料不同的墙，不论是否承重，都须符合其材料所属一章对材料、砌筑和墙厚的规定。生土隔墙除外。有生土外墙的，层数按生土房屋限制；山墙是生土的，横墙间距也是如此，并须有墙揽。",
    "A wall that is not of the house's own material is held to its material's chapter for strength, laying and thickness, whether or not it bears load. Earth partitions are excepted. An outer wall of earth brings an earth house's limit on storeys; an end wall, its spacing and anchors too.",
)
SLIGHT_POSTS = _ruling(
    "Q81",
    "2.0.5-2, 5.2.2-1, 5.2.3-5",
    "木柱的梢径和开槽虽为“宜”，但不能没有下限。承重木柱细于 7.2.16 条对构造柱要求的 120 mm，或开槽处剩余截面不到梢径 150 mm 木柱的一半的，需要加固。",
    "A post's diameter and notches are worded “should”, but cannot be without limit. It calls for strengthening if it is thinner than the 120 mm that 7.2.16 asks of a mere tie post, or if a notch leaves less than half the section of a 150 mm post.",
)
OPEN_FRONT = _ruling(
    "Q82",
    "8.2.3-3",
    "混合承重房屋不验算承载力，前墙或后墙的洞口总宽超过墙长一半的，按“只有大门窗洞”处理。",
    "A mixed house's capacity is not calculated, so a front or back wall that is more than half opening, by length, counts as having only large openings.",
)
ALL += SHAPES
FACINGS = _ruling(
    "Q110",
    "2.0.5-4, A.2.1",
    "本办法没有规定加固后的房屋如何评定。钢筋网砂浆面层须有工程师或县级认定给出的增强系数及其依据才计入：受剪承载力乘以该系数，面层的重量计入地震作用，墙的刚度不变。双面面层还可弥补块材、砂浆、砌法和墙厚的不足，但不能代替对损坏的修复。",
    "The standard does not say how a strengthened house is judged. A facing of mesh and mortar counts only with a gain and its source, from an engineer or a county's standing decision. The gain multiplies the shear capacity, the facing's weight is added, and the wall's stiffness stays. On both faces it also makes good weak units, mortar, laying and thickness, but it mends no damage.",
)
ADDED_TIES = _ruling(
    "Q111",
    "4.2.3-2, 4.2.7, 5.2.6, 6.2.6, 6.2.8, 7.2.11",
    "闭合的外加圈梁，加上沿每道内墙的钢拉杆，可代替同一标高的圈梁（汶川导则 7.5.5）。混凝土的截面不小于 180×120 mm（GB 50702 第 12.1.4 条）；允许木圈梁的房屋，木的不小于 120×40 mm。转角和交接处都外加了拉结或构造柱的，可代替咬槎和拉结筋。",
    "A closed outside ring beam, with steel rods along every inner wall, serves for the ring beam at its level (Wenchuan 7.5.5). In concrete it is at least 180×120 mm (GB 50702, 12.1.4); in timber, where the chapter allows timber, 120×40 mm. Ties or tie columns added at every corner and junction serve for toothing and built-in ties.",
)
BANDED_PIERS = _ruling(
    "Q112",
    "4.2.9-2, 4.2.11-4, 5.2.10, 6.2.10-2, 7.2.15",
    "过窄的墙段两面加了钢筋网砂浆边框或面层的，宽度不小于限值的一半即可；这个“一半”是本软件自定的。承载力验算不因边框而提高。",
    "A narrow pier with bands or a facing of mesh and mortar on both faces need be only half as wide as the limit. The half is our own choice. Bands add nothing to the calculated capacity.",
)
