"""City walls by segment, pagodas by storey and bridges by span."""

from rules.engine import Text
from rules.engine.units import M2, MPA, ONE, PERCENT, M
from rules.facts.heritage.building import LEVELS
from rules.facts.heritage.form import THERE_IS_NONE, Entry, Form, Register

_MEASURED = Text(
    "须按附录 A、用实测尺寸和材料，验算两个主轴方向，并计入第一级的各项缺陷。",
    "It must follow appendix A in two principal directions, on measured sizes and materials, and allow for each level 1 miss.",
)
_COMPACTION = "compaction", "填土压实系数", "Compaction of the fill", ONE, "0.3~1.1", "0.8~1"

RAMPART = Register("rampart", "城墙区段", "City wall segment")
RAMPARTS = RAMPART.members
features = RAMPART.ticks(
    "features",
    "本区段有无下列情况",
    "Particulars of this segment",
    building=("墙上有城楼、敌楼等建筑", "A tower or other building stands on it"),
    gate=("瓮城或主城门", "A barbican or main gate"),
    quake_damage=("曾有显著震害", "An earthquake once damaged it notably"),
)
brick = RAMPART.number("unit_mpa", "砖或石块实测强度", "Tested strength of the brick or stone", MPA, "0~300", "2~120")
mortar = RAMPART.number("mortar_mpa", "灰浆实测强度", "Tested strength of the mortar", MPA, "0~50", "0~15")
compaction = RAMPART.number(*_COMPACTION)
bonded = RAMPART.sound(
    "corners_bonded", "转角是否咬槎（无转角答是）？", "Are its corners bonded (yes if there are none)?"
)
facing_height = RAMPART.number("facing_height_m", "包砌高度", "Height of the facing", M, "0.5~40", "3~16")
facing_thickness = RAMPART.number("facing_thickness_m", "包砌厚度", "Thickness of the facing", M, "0.1~20", "0.3~3")
parapet = RAMPART.number("parapet_m", "女儿墙高度", "Height of the parapet", M, "0~5", "0.5~2.2", none=THERE_IS_NONE)
rampart = RAMPART.look(
    lean=("歪闪", "Leans"),
    hollow=("空鼓", "Hollow areas"),
    salt=("严重酥碱", "Severe salt decay"),
    level_crack=("水平裂缝", "A horizontal crack"),
    upright_crack=("竖向裂缝", "Vertical cracks"),
    other_crack=("其他裂缝", "Another crack"),
    slip=("鼓凸、错位等土体滑动迹象", "Bulging or offsets that show the fill is slipping"),
    parapet_gap=("女儿墙砖檐下脱空开裂", "A gap has opened under the parapet course"),
    paving_crack=("海墁沿墙纵向开裂并明显变形", "The paving is cracked lengthwise and plainly deformed"),
    vault_crack=("券洞或其支承墙有受力裂缝", "Load cracks in a vault or the wall under it"),
    voids=("内部显著孔洞", "Notable voids inside"),
    plants=("显著植物病害", "Notable damage by plants"),
)
lean = RAMPART.reading("lean", "lean_mm", "歪闪量（不计收分）", "Lean, less the built batter", "0~3000", "0~300")
lean_evident = RAMPART.finding("lean_evident", "歪闪是否明显？", "Is the lean evident?")
hollows = RAMPART.reading("hollow", "hollow_places", "空鼓处数", "Number of hollow areas", "1~1000", unit=ONE)
hollow_area = RAMPART.reading("hollow", "hollow_area_m2", "空鼓总面积", "Their total area", "0~5000", "0~50", M2)
level_crack = RAMPART.reading(
    "level_crack", "level_crack_mm", "水平裂缝宽度", "Width of the horizontal crack", "0~500", "0~30"
)
upright_cracks = RAMPART.reading(
    "upright_crack", "upright_cracks", "竖向裂缝条数", "Number of vertical cracks", "1~1000", unit=ONE
)
hollow_area.adverse = False  # read only where there are several; their number is the evidence
hollows.whole = upright_cracks.whole = True
hollows.type = upright_cracks.type = "integer"
crack_notable = RAMPART.finding("crack_notable", "裂缝是否显著？", "Is any crack notable?")
parapet_accepted = RAMPART.words(
    "parapet_accepted", "认可女儿墙高度的理由", "Reason for accepting the parapet's height"
)
rampart_check = Entry(RAMPART, "capacity", "区段抗震承载力验算", "Seismic capacity of the segment", _MEASURED)

PAGODA = Form("pagoda", "塔", "Pagoda")
form = PAGODA.choice(
    "form",
    "塔的形制",
    "Form",
    pavilion=("楼阁式", "Pavilion type"),
    other=("密檐式、覆钵式等", "Close-eaved, stupa or other"),
)
base = PAGODA.number("base_m", "底座直径或对角线长", "Diameter or diagonal of the base", M, "0.5~80", "2~35")
TIER = Form("pagoda_storey", "塔身各层", "Pagoda storeys", LEVELS)
tier = TIER.look(
    loose=("构造或连接有缺陷、松动", "Defective or loose construction or connections"),
    crack=("变形裂缝", "A crack from deformation"),
)
tier_crack = TIER.reading("crack", "crack_mm", "变形裂缝最大宽度", "Widest deformation crack", "0~500", "0~30")

SPAN = Register("bridge_span", "桥跨", "Bridge span")
SPANS = SPAN.members
span_form = SPAN.choice("form", "结构形式", "Form", arch=("拱", "Arch"), beam=("梁", "Beam"))
fill = SPAN.number(*_COMPACTION)
span = SPAN.look(
    moved=("墩台滑动、倾斜或不均匀沉降", "A pier or abutment has slid, tilted or settled unevenly"),
    section_loss=("下部结构冲刷或风化", "Scour or weathering of the substructure"),
    beam_crack=("主梁裂缝", "A crack in a main beam"),
    cross_crack=("拱圈横向裂缝", "A crack across the arch"),
    long_crack=("拱圈纵向裂缝", "A crack along the arch"),
    eccentric=("拱桥桥面水平偏移", "The deck of an arch is off centre"),
    pier_crack=("墩身裂缝", "A crack in a pier"),
)
section_loss = SPAN.reading(
    "section_loss", "section_loss_percent", "截面损失率", "Share of the section lost", "0~100", "1~100", PERCENT
)
cross_crack = SPAN.reading(
    "cross_crack", "cross_crack_mm", "横向裂缝宽度", "Width of the crack across", "0~500", "0~20"
)
long_crack = SPAN.reading("long_crack", "long_crack_mm", "纵向裂缝宽度", "Width of the crack along", "0~500", "0~20")
eccentricity = SPAN.reading(
    "eccentric", "eccentricity_mm", "桥面水平偏心距", "Horizontal offset of the deck", "0~10000", "0~600"
)
reference = SPAN.number(
    "reference_m", "偏心距的参照长度", "Length against which the offset is judged", M, "0.3~100", "1~40"
)
reference_is = SPAN.words("reference_name", "参照长度是什么（如桥宽）", "What that length is (the deck's width, say)")
pier_crack = SPAN.reading(
    "pier_crack", "pier_crack_mm", "墩身裂缝宽度", "Width of the crack in the pier", "0~500", "0~20"
)

STUDIES = Form("masonry_study", "塔、桥的验算", "Pagoda and bridge analyses")
pagoda_check = Entry(
    STUDIES,
    "pagoda",
    "塔的抗震承载力验算",
    "Seismic capacity of the pagoda",
    Text(
        "须验算两个主轴方向，计入风化、松动、窗洞及第一级的各项缺陷；仅质量和刚度均匀时可用底部剪力法。",
        "It must cover two principal directions, weathering, looseness, openings and each level 1 miss. Base shear suits only even mass and stiffness.",
    ),
)
eaves_check = Entry(
    STUDIES,
    "eaves",
    "挑檐、平座竖向地震验算（取重力的 10%）",
    "Long eaves and balconies under a vertical 10% of their weight",
    optional=True,
)
section_check = Entry(STUDIES, "sections", "塔的构件截面验算", "Section checks of the pagoda", optional=True)
bridge_check = Entry(
    STUDIES,
    "bridge",
    "桥的抗震承载力验算（荷载可按 JTG D60）",
    "Seismic capacity of the bridge (loads may follow JTG D60)",
    _MEASURED,
)
