"""Key protected parts: what carries the building's value."""

from rules.engine import Text
from rules.engine.units import ONE
from rules.facts.heritage.form import Entry, Register
from rules.facts.heritage.kinds import Extent

PART = Register("key_part", "重点保护部位", "Key protected part")
PARTS = PART.members
kind = PART.choice(
    "kind",
    "类别",
    "Kind",
    platform=("台基的望柱、栏板、台阶等", "Balusters, panels or steps of the platform"),
    joinery=("门窗、隔扇、斗拱、雀替等木装修", "Doors, screens, brackets or other joinery"),
    ceiling=("天花、藻井、楼梯木装修", "Ceiling, caisson or stair joinery"),
    carving=("雕塑、石刻、须弥座、桥栏等", "Sculpture, carved stone, a moulded base or a bridge rail"),
    outer_face=("外墙面", "Outer wall face"),
    inner_face=("内墙面、楼地面", "Inner wall face or floor"),
    mural=("墙面的壁画、花饰、线脚", "Mural, ornament or moulding on a wall"),
    tiles=("屋面瓦", "Roof tiles"),
    roof_ornament=("吻兽、宝顶、塔刹及脊檐花饰", "Ridge beasts, finial or eaves ornament"),
    building=("城墙上的建筑", "A building on a city wall"),
    other=("其他", "Something else"),
)
seen = PART.look(
    damaged=("有受损", "Damaged"),
    loose=("连接松动但仍有效", "Loose, but still held"),
    detached=("连接损坏或没有可靠连接", "Its fixing is broken, or there is no reliable one"),
    fractured=("因外力断裂或缺失", "Broken or partly lost through outside force"),
    unstable=("松动已影响稳定", "Loose enough to be unstable"),
)
_DAMAGED = Text("受损量（长度、面积或体积）", "Extent damaged (length, area or volume)")
_WHOLE = Text("总量（同一单位；上项为百分数时填 100）", "Whole extent, in the same unit (100 for a percentage)")
damaged = PART.add(Extent("damaged_extent", _DAMAGED, ONE, "0~1000000", adverse=True))
seen.readings[damaged.id] = "damaged"
whole = PART.add(Extent("whole_extent", _WHOLE, ONE, "0.001~1000000"))
appraisal = Entry(PART, "appraisal", "该建筑本身的抗震鉴定", "The building's own appraisal")
