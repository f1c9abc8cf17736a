"""The materials, ring beams, ties and lintels of a design's walls."""

from __future__ import annotations

from typing import NamedTuple

from rules.engine import Choice, Number, Text, Topic
from rules.engine.units import MM, MPA, M
from rules.facts.blocks import BLOCKS, same_state, same_walls
from rules.facts.plan import WALLS

MATERIALS = Topic("design_materials", Text("材料与结构布置", "Materials and arrangement"), copyable=True)

columns_mixed = MATERIALS.defect(
    "column.timber_with_masonry",
    "是否有木柱与砖柱或石柱混合承重？",
    "Do timber posts share the load with brick or stone columns?",
)
flue_in_wall = MATERIALS.defect(
    "walls.flue_in_bearing_wall", "是否有烟道、风道削弱承重墙？", "Does a flue or duct weaken a bearing wall?"
)
steel = MATERIALS.detail(
    "material.steel_graded",
    "钢筋是否为 HPB235 或 HRB335，铁件是否为 Q235（或更高）？",
    "Are bars HPB235 or HRB335, and ironwork Q235, or better?",
)
timber = MATERIALS.detail(
    "material.timber_sound",
    "木料是否干燥、顺纹、少节、不朽？",
    "Is the timber to be dry, straight-grained, sound and nearly free of knots?",
)
earth = MATERIALS.detail(
    "material.earth_clean", "土料是否为较纯净的黏性土？", "Is the earth to be a fairly clean clay?"
)
stone = MATERIALS.detail(
    "material.stone_sound", "石料是否坚实，不风化、不开裂？", "Is the stone to be hard, unweathered and uncracked?"
)
unanchored = MATERIALS.number(
    "parts.unanchored_height_mm",
    "无锚固的烟囱、女儿墙高出屋面",
    "Height above the roof of an unanchored chimney or parapet",
    MM,
    "10~5000",
    picks="400 500",
    none=Text("没有，或都有锚固", "None, or all anchored"),
)
thin_walls_approved = MATERIALS.yes_no(
    "engineer.thin_walls_adequate",
    "经工程师核定，较薄的围护墙能否用于这一高度和间距？",
    "Has an engineer found the thinner walls adequate for this height and spacing?",
    adverse=(False,),
)

STONE = Topic("design_stone", Text("料石的加工", "How the stone is dressed"), copyable=True)

dressing = STONE.choice(
    "stone.dressing",
    "料石种类",
    "Grade of dressing",
    fine=("细料石", "Fine"),
    semi_fine=("半细料石", "Semi-fine"),
    coarse=("粗料石", "Coarse"),
    rough=("毛料石", "Rough"),
)
face_hollow = STONE.number(
    "stone.face_hollow_mm", "外露面的凹入深度", "Deepest hollow in an exposed face", MM, "0~200", picks="2 10 20"
)
bed_hollow = STONE.number(
    "stone.bed_hollow_mm",
    "叠砌面、接砌面的凹入深度",
    "Deepest hollow in a bed or joint face",
    MM,
    "0~200",
    picks="10 15 20 25",
)
section_error = STONE.number(
    "stone.section_tolerance_mm",
    "宽度、高度的偏差（±）",
    "Tolerance on width and height (±)",
    MM,
    "0~200",
    picks="3 5 10",
)
length_error = STONE.number(
    "stone.length_tolerance_mm", "长度的偏差（±）", "Tolerance on length (±)", MM, "0~200", picks="5 7 15"
)
junction_shims = STONE.defect(
    "stone.shims_at_junctions", "纵横墙交接处的料石是否用垫片？", "Are stones set on shims where walls meet?"
)
junction_bonders = STONE.detail(
    "rubble.bonders_at_junctions", "纵横墙交接处是否每皮都有拉结石？", "Has every course a bond stone where walls meet?"
)

RINGS = Topic("design_rings", Text("圈梁的构造", "How the ring beams are made"), copyable=True)

ring_mortar = RINGS.number(
    "ring.mortar_mpa", "圈梁、砂浆带的砂浆强度（M）", "Mortar in the ring beams (M)", MPA, "0~50", picks="5 7.5 10"
)
ring_layer = RINGS.number(
    "ring.layer_mm", "配筋砖圈梁的砂浆层厚度", "Mortar layer of a reinforced brick ring beam", MM, "5~200", picks="30"
)
band = RINGS.number(
    "ring.band_mm", "配筋砂浆带的厚度", "Thickness of a reinforced mortar band", MM, "5~300", picks="50 60"
)
ring_bars = RINGS.count("ring.bars", "圈梁纵向钢筋的根数", "Bars along a ring beam", "0~30", picks="2 3 4")
ring_bar = RINGS.number(
    "ring.bar_mm", "圈梁纵向钢筋的直径", "Diameter of the ring beam's bars", MM, "2~32", picks="6 8 10"
)
ring_lapped = RINGS.detail(
    "ring.bars_lapped", "圈梁钢筋在转角和交接处是否搭接？", "Do the ring beams' bars lap at corners and junctions?"
)
ring_depth = RINGS.number(
    "ring.timber_depth_mm", "木圈梁的截面高度", "Depth of a timber ring beam", MM, "10~400", picks="40 60"
)
ring_width = RINGS.number(
    "ring.timber_width_mm", "木圈梁的截面宽度", "Width of a timber ring beam", MM, "20~800", picks="120 150"
)
ring_post_bar = RINGS.number(
    "ring.post_tie_mm",
    "圈梁与木柱拉结钢筋的直径",
    "Bar that ties a ring beam to each post",
    MM,
    "2~32",
    picks="6 8",
    none=Text("不拉结", "Not tied"),
)
ring_joined = RINGS.detail(
    "ring.timber_joined",
    "木圈梁的接头是否钉牢，并与木柱连牢？",
    "Are the timber ring beams nailed at their joints and fixed to the posts?",
)


class Ties(NamedTuple):
    kind: Choice
    spacing: Number
    bars: Number
    diameter: Number
    pitch: Number
    reach: Number


_NO_OPENING = Text("伸到门窗洞边为止的不算在内。", "Leave out those that stop at an opening.")


def _ties(topic: Topic, id: str, zh: str, en: str) -> Ties:
    return Ties(
        topic.choice(
            f"{id}.kind",
            f"{zh}的拉结",
            f"Ties at {en}",
            bars=("拉结钢筋", "Bars"),
            mesh=("钢丝网片", "Wire mesh"),
            none=("不设", "None"),
        ),
        topic.number(
            f"{id}.spacing_mm",
            f"{zh}拉结的竖向间距",
            f"Height between ties at {en}",
            MM,
            "100~4000",
            picks="500 700 750",
        ),
        topic.count(f"{id}.bars", f"{zh}每道拉结筋的根数", f"Bars in each tie at {en}", "0~30", picks="2 3"),
        topic.number(
            f"{id}.diameter_mm",
            f"{zh}拉结筋或钢丝的直径",
            f"Diameter of the bar or wire at {en}",
            MM,
            "1~25",
            picks="4 6",
        ),
        topic.number(
            f"{id}.mesh_pitch_mm", f"{zh}网片的网格间距", f"Pitch of the mesh at {en}", MM, "10~1000", picks="200"
        ),
        topic.number(
            f"{id}.reach_mm",
            f"{zh}拉结每边伸入墙内",
            f"Reach into each wall of the ties at {en}",
            MM,
            "50~5000",
            picks="500 750 1000",
            hint=_NO_OPENING,
        ),
    )


JUNCTIONS = Topic("design_junctions", Text("墙体交接处的拉结", "Ties where walls meet"), copyable=True)

junction_ties = _ties(JUNCTIONS, "junction_tie", "转角和交接处", "corners and junctions")
_NO_MATS = Text("不设", "None")
mat_spacing = JUNCTIONS.number(
    "earth.mat_spacing_mm",
    "交接处荆条、竹片网片的竖向间距",
    "Height between wicker or bamboo mats at junctions",
    MM,
    "100~4000",
    picks="500",
    none=_NO_MATS,
)
mat_reach = JUNCTIONS.number(
    "earth.mat_reach_mm",
    "网片每边伸入墙内",
    "Reach of the mats into each wall",
    MM,
    "50~5000",
    picks="1000",
    hint=_NO_OPENING,
)
mats_bound = JUNCTIONS.detail(
    "earth.mats_bound",
    "网片相交处是否绑扎，有木构造柱的是否用 8 号铁丝连上？",
    "Are the mats bound where they cross, and to any tie post with No. 8 wire?",
)
jamb_mat_spacing = JUNCTIONS.number(
    "rammed.jamb_mat_spacing_mm",
    "洞口两侧网片的竖向间距",
    "Height between mats beside openings",
    MM,
    "100~4000",
    picks="500",
    none=_NO_MATS,
)
jamb_mat_reach = JUNCTIONS.number(
    "rammed.jamb_mat_reach_mm",
    "洞口两侧网片伸入墙内",
    "Reach of the mats beside openings",
    MM,
    "50~5000",
    picks="1000",
    hint=_NO_OPENING,
)
dowel_spacing = JUNCTIONS.number(
    "rammed.dowel_spacing_mm",
    "夯土上下层间竖向销键的间距",
    "Spacing of upright dowels between rammed lifts",
    MM,
    "100~4000",
    picks="500",
    none=_NO_MATS,
)
dowel_length = JUNCTIONS.number(
    "rammed.dowel_length_mm", "销键的长度", "Length of the dowels", MM, "50~2000", picks="400"
)

PARTITIONS = Topic("design_partitions", Text("隔墙", "Partitions"), copyable=True)

partition = PARTITIONS.number(
    "partition.length_m",
    "最长的后砌隔墙",
    "Longest partition built after the main walls",
    M,
    "0.3~25",
    none=Text("没有后砌隔墙", "No such partition"),
)
partition_ties = _ties(PARTITIONS, "partition_tie", "隔墙两端", "a partition's ends")
top_fixings = PARTITIONS.number(
    "partition.top_fixing_mm",
    "内隔墙墙顶木夹板或铁件的间距",
    "Spacing of cleats or straps along the top of non-bearing inner walls",
    MM,
    "100~25000",
    picks="1000",
    none=Text("墙顶不拉结", "The tops are not held"),
)

LINTELS = Topic("design_lintels", Text("过梁的构造与门窗框", "Lintels and frames"), copyable=True)

lintel = LINTELS.choice(
    "lintel.kind",
    "过梁的做法",
    "Kind of lintel",
    precast=("预制钢筋混凝土", "Precast reinforced concrete"),
    reinforced=("钢筋砖或钢筋石", "Reinforced brick or stone"),
    plank=("矩形截面木过梁", "Squared timber"),
    poles=("圆木杆", "Round poles"),
)
wall_above = LINTELS.number(
    "lintel.wall_above_m", "过梁上墙体的最小高度", "Least height of wall above a lintel", M, "0~5", picks="0.5 0.6 0.9"
)
lintel_bars = LINTELS.count("lintel.bars", "过梁底面钢筋的根数", "Bars under a lintel", "0~30", picks="2 3 4")
lintel_bar = LINTELS.number("lintel.bar_mm", "过梁钢筋的直径", "Diameter of the lintel's bars", MM, "2~32", picks="6 8")
lintel_pitch = LINTELS.number(
    "lintel.bar_spacing_mm", "过梁钢筋的间距", "Spacing of the lintel's bars", MM, "10~600", picks="60 80 100"
)
lintel_layer = LINTELS.number(
    "lintel.layer_mm", "过梁底面砂浆层的厚度", "Mortar layer under a lintel", MM, "5~200", picks="30 40"
)
lintel_mortar = LINTELS.number(
    "lintel.layer_mortar_mpa",
    "过梁底面砂浆层的强度（M）",
    "Mortar of the layer under a lintel (M)",
    MPA,
    "0~50",
    picks="5 7.5 10",
)
mortar_above = LINTELS.number(
    "lintel.masonry_mortar_mpa",
    "过梁高度内砌筑砂浆的强度（M）",
    "Mortar of the masonry that forms a lintel (M)",
    MPA,
    "0~50",
    picks="5 7.5 10",
)
plank_depth = LINTELS.number(
    "lintel.plank_depth_mm",
    "木过梁的截面高度",
    "Depth of the timber lintels",
    MM,
    "10~500",
    picks="45 90 110",
    owner=WALLS,
)
poles = LINTELS.count(
    "lintel.poles", "每个过梁的木杆根数", "Poles in each lintel", "0~30", picks="3 4 5 8", owner=WALLS
)
pole = LINTELS.number(
    "lintel.pole_mm", "木杆的直径", "Diameter of the poles", MM, "10~500", picks="45 60 90 120", owner=WALLS
)
full_width = LINTELS.detail(
    "lintel.as_wide_as_wall", "木过梁是否与墙同宽？", "Are the timber lintels as wide as the wall?"
)
lintel_padded = LINTELS.detail("lintel.padded", "木过梁支承处是否有垫木？", "Do the timber lintels sit on pads?")
poles_joined = LINTELS.detail(
    "lintel.poles_joined",
    "各根木杆是否用木板、扒钉或铁丝连成整体？",
    "Are a lintel's poles joined with boards, dogs or wire?",
)
frames_nailed = LINTELS.detail(
    "opening.frames_nailed",
    "门窗框是否钉在均匀预埋的木砖上？",
    "Are the frames nailed to timber blocks built evenly into the jambs?",
)
door_blocks = LINTELS.count(
    "opening.door_blocks", "门洞每侧的木砖数", "Blocks in each side of a door", "0~30", picks="2 3"
)
window_blocks = LINTELS.count(
    "opening.window_blocks", "窗洞每侧的木砖数", "Blocks in each side of a window", "0~30", picks="2 3"
)

BLOCKS.own([columns_mixed, flue_in_wall, *STONE.facts], same_walls)
BLOCKS.own([*RINGS.facts, *JUNCTIONS.facts], same_state)
