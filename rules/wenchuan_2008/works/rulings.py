"""Our readings where the text on site work, repair and villages is unclear or silent. Of two, we take the safer."""

from rules.engine import Ruling, Text

ALL: list[Ruling] = []


def _ruling(id: str, clauses: str, zh: str, en: str) -> Ruling:
    ALL.append(Ruling(id, clauses, Text(zh, en)))
    return ALL[-1]


STAGES = _ruling(
    "S1",
    "1.0.5",
    "导则没有划分施工阶段，也没有规定签字。安居分基础、墙体、圈梁、木构架、屋盖几个阶段，墙体和圈梁逐层检查。每个阶段检查合格、填写日期并签字后，才开始下一阶段；木构架房屋先立架，后砌墙。签字后改动该阶段的记录，签字即失效。",
    "The guideline sets no stages and asks for no signature. Anju's are footing, walls and ring beam for each storey, frame and roof, each to be passed, dated and signed before the next begins. A timber frame goes up before its walls. A sign-off lapses if its stage's answers change.",
)
ABOUT = _ruling(
    "S2",
    "9.4.2, 9.4.3",
    "掺草量“0.5% 左右”按 0.4% 至 0.6% 掌握。",
    "A straw content of about 0.5% is read as 0.4% to 0.6%.",
)
LAID_JOINTS = _ruling(
    "S3",
    "7.4.1, 10.4.3",
    "砖墙灰缝在 8 至 12 mm 之间即算符合，不另查 10 mm；平毛石墙的每日砌筑高度一律按 1.2 m。",
    "Brick joints from 8 to 12 mm pass, with no further test of the preferred 10 mm. Flat rubble rises 1.2 m a day at most, with or without shims.",
)
BANDS = _ruling(
    "Q28",
    "7.5.1",
    "缝宽 2 至 3 mm 不在任何一档，1 mm 和 4 mm 各在两档，均取较重的一档；缝宽为范围的取大值。砂浆可能低于 M2.5 即为强度低。灰缝不饱满的墙不用压力灌浆，改用带状抹灰。面层可用钢筋网或钢丝网，原文两者都提到。",
    "Cracks of 2 to 3 mm fall in no band, and 1 and 4 mm in two: each takes the heavier, as does a range. Mortar that may be under M2.5 is weak. A wall that is not fully bedded takes the strip in place of pressure grouting. The text names both bar mesh and wire mesh for a facing.",
)
REPAIR_MORTAR = _ruling(
    "Q29",
    "5.3.1, 7.5.1, 8.5.7, 10.5.1",
    "修复砂浆取各条要求中最高的等级：原砂浆为 M10 的须用 M15。毛石墙的裂缝导则没有给出做法，交工程师处理；木构架房屋的生土墙按 9.5.1 修补，横墙间距按 8.2.2 核对。",
    "Repair mortar takes the highest grade that any clause asks: over M10 it is M15. Cracked rubble has no measure, and goes to an engineer. In a timber house, earth walls follow 9.5.1 and spacing follows 8.2.2.",
)
TEN_PERCENT = _ruling(
    "Q30",
    "6.3.2",
    "基底压力恰好超过地基承载力 10% 的，按第 3 款处理。",
    "A base pressure exactly 10% over the soil's capacity falls under item 3.",
)
SPACING = _ruling(
    "S4",
    "7.5.4, 9.5.3, 10.5.5",
    "横墙间距超过本章的最大间距，或宽度限值表在该间距下不允许这么窄的房屋，即须增设横墙。宽度限值表不适用或不满足的，另须由工程师按附录 A 验算。",
    "A new cross wall is needed beyond the chapter's greatest spacing, or where the width table does not allow so narrow a house at that spacing. Wherever the table is missed or does not apply, an engineer must also check by appendix A.",
)
UNLISTED = _ruling(
    "S5",
    "4.5",
    "导则没有给出做法的损坏，列为须由工程师处理，不略去。紧急提示是安居加的，导则没有规定。",
    "Damage for which the guideline has no measure is listed for an engineer, never dropped. The urgent flag is Anju's own; the guideline has none.",
)
ADJUST_FIRST = _ruling(
    "S6",
    "2.2, 2.3, 2.6.2",
    "同时符合 2.2 和 2.3 的村庄，按 2.3 先调整布局。主要道路不足 4 m 或次要道路不足 2.5 m 即为狭窄；排水沟渠和垃圾设施缺一即须调整。须调整布局的大村，须先做规划。",
    "A village that fits both 2.2 and 2.3 adjusts its layout first. Roads are narrow if they miss the widths of 11.1.2. Lacking either drains or refuse points calls for adjustment. A large village that needs adjusting needs a plan.",
)
WATER = _ruling(
    "S7",
    "11.2.1",
    "每人每天 40 至 60 升的下限，取 60 升；不足 40 升的，即不能满足用水需求。",
    "The least supply, given as 40 to 60 litres a person a day, is taken as 60. Under 40, the supply does not meet the need.",
)
ANY_TIMBER = _ruling(
    "S8",
    "8.5.1, 8.5.2, 8.5.3, 8.5.4",
    "这几条也用于砖、土、石房屋的木楼盖和木屋盖；严重腐朽的构件与严重开裂的同样处理。",
    "These clauses also serve the timber floors and roofs of brick, earth and stone houses. A badly rotten member is treated like a badly split one.",
)
AS_DESIGNED = _ruling(
    "S9",
    "1.0.5",
    "有通过核对的设计的，施工不得低于设计，即使仍在导则的限值之内。长度可差 5%，强度和根数不得少；钢筋混凝土圈梁可代替其他圈梁。",
    "Where a design has passed its check, the work may be no worse than designed, even within the guideline's limits. A length may be 5% out, a strength or a count not at all. A concrete ring beam may replace any other.",
)
FORM = _ruling(
    "S10",
    "4.3, 4.5",
    "施工检查和修复不核对设计，但已记录的层数、高度、墙体或屋盖不符合新建要求的，施工须返工，修复须请工程师验算。这些限值没有 5% 的允许偏差。",
    "Supervision and repair do not check a design. But where the storeys, heights, walls or roof on record break the limits for a new house, the work must be put right, and a damaged house needs an engineer's check. These limits have no 5% tolerance.",
)
