"""Our readings where the text is unclear, damaged or silent. Where it allows two, we take the safer."""

from rules.engine import Ruling, Text

ALL: list[Ruling] = []


def _ruling(id: str, clauses: str, zh: str, en: str) -> Ruling:
    ALL.append(Ruling(id, clauses, Text(zh, en)))
    return ALL[-1]


FORCED = _ruling(
    "R1",
    "4.4, 5.7, 7.4.1, 8.1.4, 10.2.2.5",
    "具体条文要求验算的，即使第一级全部符合也须验算。",
    "Where a clause demands a calculation, a clean level 1 does not excuse it.",
)
IRREGULAR = _ruling(
    "R2",
    "5.7, 8.3.10",
    "布置不规则的木结构直接评为不满足，验算不改变结论。",
    "An irregular timber building fails outright; no analysis changes that.",
)
SHOULD = _ruling(
    "R3",
    "8.3.3, 8.3.5, 9.3.2, 9.3.3, 10.2.2.3, 10.3.2.2",
    "“宜”的限值未达到即计为不符合。仅拔榫、柱裂缝深度、9.3.2 b) c) 和女儿墙高度可由工程师署名说明理由后认可。",
    "A missed “should” counts as a miss. A named engineer may accept, with a reason, only pull-out, a column's crack depth, 9.3.2 b) and c), and a parapet's height.",
)
PROVISIONAL = _ruling(
    "R4",
    "11.1",
    "一个部分不满足即整体不满足；其余部分未完成时，该结论为暂定。",
    "One failing part fails the building. The conclusion is provisional while another part is pending.",
)
ENTERED = _ruling(
    "R5",
    "7.1.3, 7.1.4, 7.4, 8.4, 10.2.3, 10.3.3, 10.4.3",
    "专项分析由署名者完成，本软件只记录结果：不满足则该部分不满足，未录入则待定。",
    "Analyses are their authors' work, and Anju only records them. An adverse one fails its part, and a missing one leaves it pending.",
)
SOFT_SOIL = _ruling(
    "R6",
    "7.3.1 f), 7.3.2 a)",
    "免做震陷鉴定的两个条件满足其一即可，软土仍须验算承载力。沉降按最快的测点计，读数之间按直线内插到整月。",
    "Either condition excuses seismic settlement, as soft soil gets a bearing check anyway. The fastest point governs settlement, with readings interpolated to calendar months.",
)
AGE = _ruling(
    "R7",
    "8.1.4, 8.1.5, A.2.6",
    "300、500、800 年均含本数；年代为范围时取较早者。",
    "300, 500 and 800 years are inclusive, and a range of ages counts at its older end.",
)
SPLIT = _ruling(
    "R8",
    "8.3.5 f)",
    "原文漏了否定词：柱不得有劈裂、断裂或压皱。",
    "The item has lost its negation: a column must not be split, broken or crushed.",
)
SAG = _ruling(
    "R9",
    "8.3.6 d)",
    "原文公式缺失。h/l ≤ 1/14 时取 l/150，与 l²/(2100h) 在分界处相等。",
    "The formula for h/l ≤ 1/14 is lost. We take l/150, which equals l²/(2100h) at the boundary.",
)
SERIOUS = _ruling(
    "R10",
    "8.3.10, 9.3.11 d)",
    "“较严重”和“失效”没有数值界限，凡见腐朽、虫蛀或节点损伤，均由工程师判断。",
    "“Serious” and “failed” have no figures, so the engineer judges every decay, insect attack or damaged joint that is seen.",
)
TIMBER_IN_BRICK = _ruling(
    "R11",
    "9.1.2",
    "砖木结构的木构件执行 8.1.4、8.3.2 b)、8.3.5～8.3.8 及 8.3.10。",
    "The timbers of a brick-timber building come under 8.1.4, 8.3.2 b), 8.3.5 to 8.3.8 and 8.3.10.",
)
TALL = _ruling(
    "R12",
    "9.3.2 a), 9.3.8, B.1",
    "中间层的横墙间距按底层取。三层及以上超出各表范围，须另行验算。",
    "Middle storeys take the ground storey's spacing. Three or more storeys are beyond the tables and need an analysis.",
)
GRADE = _ruling(
    "R13",
    "9.3.3, 9.3.8, B.1",
    "灰浆强度不高于砖强度，并向下取等级；表 4 中 M10 按 M5。低于 0.4 MPa 时，指数只能判不满足，通过须另行验算。",
    "Mortar counts no stronger than its brick and is rounded down to a grade; M10 uses M5 in table 4. Below 0.4 MPa the index can fail a building but only an analysis can pass it.",
)
WEAK_BRICK = _ruling(
    "R14",
    "9.3.3, 9.4",
    "砖低于 MU7.5 时灰浆降一级查附录 B；低于 MU5 或无级可降时另须验算。",
    "Brick below MU7.5 takes the next mortar grade down in appendix B. Below MU5, or with no grade left, an analysis is needed too.",
)
TABLE_4 = _ruling(
    "R15",
    "9.3.8",
    "表 4 用于层高不超过 3.6 m 者；注 4、注 5 只折减不提高；单层的 9 m 上限在修正前后各用一次；墙体不同时取最弱者；高宽比大于 4 的墙段计作洞口。",
    "Table 4 holds up to 3.6 m storeys. Notes 4 and 5 only ever reduce it, one storey is capped at 9 m before and after the factors, and the weakest wall governs. A length over 4 times as high as wide counts as an opening.",
)
TABLE_5 = _ruling(
    "R16",
    "9.3.8",
    "表 5 表头错位，已校正。同类墙内插，更厚者取末值，更薄者进入第二级。",
    "Table 5's shifted header is realigned. We interpolate within a kind of wall; a thicker wall keeps the last value and a thinner one goes to level 2.",
)
TABLE_6 = _ruling(
    "R17",
    "9.3.9",
    "表 6 的层间位移按层高 Hi 计；平面外取同样限值。",
    "Table 6's storey limits use the storey height Hi, and the same limits hold out of plane.",
)
EXCESS = _ruling(
    "R18",
    "9.3.11 a), 9.4.4 b)",
    "“刚性体系最大值”指 9.3.2 a) 的限值；超过达 5 m 直接不满足，超过 4 m 按 9.4.4 b) 不满足。",
    "The rigid maximum is that of 9.3.2 a). An excess of 5 m fails outright, and one over 4 m fails under 9.4.4 b).",
)
ITEMS = _ruling(
    "R19",
    "9.3.11",
    "最低一级编号算一项，不论几个构件不符合；表 3 算一项。",
    "An item is the lowest numbered entry, counted once however many members miss it. Table 3 is one item.",
)
NON_STRUCTURAL = _ruling(
    "R20",
    "9.3.11 c), 9.3.12",
    "9.3.11 c) 指 9.3.7 b)。其余一两项不符合的进入第二级。",
    "9.3.11 c) means 9.3.7 b). One or two other misses go to level 2.",
)
FORMULA = _ruling(
    "R21",
    "9.4.3",
    "公式 (1) 漏印 λ，按其符号说明取 β = A/(Ab·ξ0·λ)。",
    "Formula (1) has lost λ. Following its legend, β = A/(Ab·ξ0·λ).",
)
WHICH_INDEX = _ruling(
    "R22",
    "9.4.2, 9.4.3, 9.4.5",
    "仅 9.3.8 不符合时才单用平均指数。墙段指数须覆盖该层该方向的全部面积且均不小于 1，方可取代楼层指数。",
    "The average index stands alone only where 9.3.8 is the sole miss. Segments overrule a storey's index only if they cover its whole area and each reaches 1.",
)
TABLE_7 = _ruling(
    "R23",
    "9.4.4",
    "表 7、表 8 的分界值取较小系数；高度两项用于各层，各项用于两个方向；表 7 达三项即不满足。",
    "On a boundary of table 7 or 8 the lower factor holds. Both height rows apply to all storeys and every row to both directions. Three rows of table 7 fail the storey.",
)
TABLE_8 = _ruling(
    "R24",
    "9.4.4 c)",
    "大梁支承长度小于 490 mm 均取表 8 的系数；独立柱的系数用于整层。",
    "Any main beam bearing less than 490 mm takes table 8's factor, and a free-standing pier's factor applies to its whole storey.",
)
NO_ROW = _ruling(
    "R25",
    "9.4.1, 9.4.4",
    "表 7、表 8 未列的不符合项，须由工程师给出影响系数及依据；倾斜和木构件不符合的另须构件验算。",
    "A miss with no row in table 7 or 8 needs the engineer's reasoned factor. Tilt and timber misses also need a member check.",
)
MISPRINT_B1 = _ruling(
    "R26",
    "B.1.1",
    "表 B.1 有窗纵墙、一层、M10 印作 0.0032，与全表规律不符且偏不安全，按 0.0048 计算。未见正式勘误。",
    "Table B.1 prints 0.0032 for a windowed wall, one storey, M10. That breaks the table's pattern on the unsafe side, so we use 0.0048. No official erratum is known.",
)
MISPRINT_B2 = _ruling(
    "R27",
    "B.1.2",
    "表 B.2 二层房屋第 2 层、M2.5 印作 0.0135，与全表规律不符且偏不安全，按 0.0144 计算。未见正式勘误。",
    "Table B.2 prints 0.0135 for the upper of two storeys at M2.5. That breaks the table's pattern on the unsafe side, so we use 0.0144. No official erratum is known.",
)
ONE_DOOR = _ruling(
    "R28",
    "B.1.3",
    "表 B.3 有门横墙 M10 的两值与规律差约 3%，照印刷值采用。",
    "Two one-door M10 values in table B.3 are about 3% off its pattern, and are used as printed.",
)
MIXED = _ruling(
    "R29",
    "B.1.2",
    "墙体不同时按 1/ξ0 = Σ(Ak/ΣA)/ξk 折算；自承重墙均乘 1.05；开洞方式不合表列的取较大值。",
    "Unlike walls combine as 1/ξ0 = Σ(Ak/ΣA)/ξk. Self-bearing walls always take 1.05, and a wall that fits no row takes the larger value.",
)
ANY_DAMAGE = _ruling(
    "R30",
    "9.5.4",
    "按 9.5 评定的部位，任何受损或连接松动均为不满足，比表 2、表 9 严。城墙上的非建筑部位也按 9.5。",
    "Under 9.5 any damage or looseness fails a part, which is stricter than tables 2 and 9. Parts of a city wall other than buildings come under 9.5 too.",
)
STONE = _ruling(
    "R31",
    "10.1.2, 10.2.2",
    "砖石结构也执行第 7 章；石材按砖的强度限值；“多条”“多处”指两处及以上，空鼓面积按区段合计。",
    "Chapter 7 applies to masonry too. Stone takes brick's limit, “several” is two or more, and hollow areas add up by segment.",
)
DETAILING = _ruling(
    "R32",
    "10.3.2.4, 10.4.2.5",
    "有这两条所列缺陷的不能在第一级通过，由第二级判定。",
    "These defects bar a pass at level 1, and level 2 decides.",
)
PAGODA = _ruling(
    "R33",
    "10.3.2.2, 10.3.2.3, 10.4.2.2",
    "非楼阁式塔均按高宽比；灰浆强于块材的计为不符合。",
    "Every pagoda not of the pavilion type is held to H/D. Mortar stronger than its units is a miss.",
)
ARCH = _ruling(
    "R34",
    "10.4.2.5",
    "横向裂缝达 0.3 mm 即计；1/20 的参照长度由工程师指明。",
    "A cross crack counts from 0.3 mm. The engineer names the length to which 1/20 refers.",
)
GAMMA = _ruling(
    "R35",
    "A.2.1",
    "按 S ≤ R/γRa 验算；γRa 小于 1 须注明出处。",
    "The check is S ≤ R/γRa, and a γRa below 1 needs a source.",
)
ALPHA = _ruling(
    "R36",
    "A.2.2",
    "α1 径取 0.25 和 0.95，不按反应谱折减。",
    "α1 is 0.25 or 0.95 flat, with no reduction by the spectrum.",
)
MASS = _ruling(
    "R37",
    "A.2.2",
    "多层的 Geq 系数原文缺失，由工程师给出（不小于 0.85）并注明出处；按 GiHi 分配，顶部不另加。",
    "The factor for Geq of several storeys is lost. The engineer gives it, at least 0.85, with a source. Forces are shared by GiHi with no extra at the top.",
)
AGEING = _ruling(
    "R38",
    "A.2.5",
    "系数用于设计值；使用不足 100 年的老化构件按 100 年。",
    "The factors apply to design values, and aged timber under 100 years takes the 100-year row.",
)
DRIFT = _ruling(
    "R39",
    "A.2.6",
    "罕遇地震的位移角必须验算；设防烈度的须注明所用影响系数，或说明不算的理由。",
    "Drift in the rare earthquake is required. Drift at design intensity needs its seismic coefficient, or a reason for leaving it out.",
)
RAISED = _ruling(
    "R40",
    "4.6, 9.4.3, A.2.2",
    "λ 和 α1 只可提高。本标准按 8 度（0.20g）编制，更高烈度下不能据此评为满足。",
    "λ and α1 may be raised, never lowered. The standard is written for intensity 8 (0.20g) and passes nothing above it.",
)
SEEN_SOUND = _ruling(
    "R41",
    "8.3.4～8.3.8, 9.3.9, 10.2.2, 10.4.2",
    "记录为“已查，完好”的构件视为符合变形与损伤限值，不虚填读数；见到迹象的须实测。隐蔽和未查的不算符合。",
    "A member recorded as seen and sound is taken to keep the limits on damage and deformation, with no reading invented. Any sign seen is measured. Hidden and unseen members never pass.",
)
DECAY_AREA = _ruling(
    "R42",
    "8.3.5 a), 8.3.6 a)",
    "表层腐朽按沿周边等深计算面积，心腐按同心圆；方柱按短边。",
    "Surface decay is taken as an even band all round and heart rot as a central circle. A square column counts by its shorter side.",
)
OFF_TABLES = _ruling(
    "R43",
    "9.4, B.1",
    "附录 B 按不薄于 240 mm 的实心砖墙使用。对空心墙、更薄的墙或过弱的材料，指数只能判不满足，通过须另行验算。",
    "Appendix B is used for solid walls of 240 mm or more. With hollow, thinner or very weak walls the index can fail a building, but only an analysis can pass it.",
)
MOVEMENT = _ruling(
    "R44",
    "6.2.5, 7.3.2",
    "观测点有下列情形之一的，须经工程师评估才能评为满足：裂缝各次读数相差超过 0.2 mm；沉降裂缝以外的裂缝宽于 5 mm；沉降累计超过 10 mm，或最近一个月超过 2 mm。这些数值是安居定的。",
    "A monitoring point waits for an engineer if a crack's readings differ by over 0.2 mm, a crack not due to settlement is over 5 mm wide, or settlement is over 10 mm in all or 2 mm in the last month. These figures are Anju's own.",
)
LAPSING = _ruling(
    "R45",
    "5.8, 11.1",
    "工程师的验算、认可和自定系数须有姓名、资格和依据。所依据的记录有改动的，有利的意见即失效，须重新确认；不利的意见不失效。",
    "An engineer's analysis, acceptance or own factor needs a name, a qualification and a source. A favourable one lapses when what it rested on changes, until it is confirmed again. An adverse one never lapses.",
)
DANGER = _ruling(
    "R46",
    "7.3.2, 8.3.10, 10.2.2.6",
    "标准没有紧急提示。安居把直接判为不满足的严重损坏，以及超过 100 mm 的倾斜或弯曲、超过跨度 1/50 的挠度、过半的截面或柱脚支承损失、完全拔出的榫头、宽于 5 mm 的裂缝和超过 20 mm 的沉降列为紧急；第二级鉴定可以通过的损坏，验算满足且该部分未判为不满足时解除。",
    "The standard has no urgent flag. Anju raises one for grave damage that fails a building outright, a lean or bow over 100 mm, sag over 1/50 of the span, the loss of over half a section or a column's footing, a tenon wholly out, a crack over 5 mm and settlement over 20 mm. Where level 2 may pass the damage, a satisfactory analysis ends it, unless that part fails.",
)
CRACKS = _ruling(
    "R47",
    "9.3.10, 10.2.2.4, 10.3.2.4, 10.4.2.5",
    "沉降裂缝和观测中的裂缝，同时按该类结构最严的裂缝限值评定。城墙的裂缝宽于 5 mm 即为显著，这个数值是安居定的。",
    "A settlement crack or a monitored one is also held to the structure's strictest limit on cracks. In a city wall one over 5 mm wide is notable; that figure is Anju's own.",
)
