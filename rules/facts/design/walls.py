"""The materials, ring beams, ties and lintels of a design's walls."""

from __future__ import annotations

from typing import NamedTuple

from rules.engine import Choice, Number, Text, YesNo
from rules.engine.units import M
from rules.facts.design import Specification
from rules.facts.plan import WALLS

MATERIALS = Specification("design_materials", Text("材料与结构布置", "Materials and arrangement"), copyable=True)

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
unanchored = MATERIALS.size(
    "parts.unanchored_height_mm",
    "无锚固的烟囱、女儿墙高出屋面",
    "Height above the roof of an unanchored chimney or parapet",
    "10~5000",
    "400 500",
    none=("没有，或都有锚固", "None, or all anchored"),
)
thin_walls_approved = MATERIALS.add(
    YesNo(
        "engineer.thin_walls_adequate",
        Text(
            "经工程师核定，较薄的围护墙能否用于这一高度和间距？",
            "Has an engineer found the thinner walls adequate for this height and spacing?",
        ),
        adverse=(False,),
    )
)

STONE = Specification("design_stone", Text("料石的加工", "How the stone is dressed"), copyable=True)

dressing = STONE.kind(
    "stone.dressing",
    "料石种类",
    "Grade of dressing",
    fine=("细料石", "Fine"),
    semi_fine=("半细料石", "Semi-fine"),
    coarse=("粗料石", "Coarse"),
    rough=("毛料石", "Rough"),
)
face_hollow = STONE.size(
    "stone.face_hollow_mm", "外露面的凹入深度", "Deepest hollow in an exposed face", "0~200", "2 10 20"
)
bed_hollow = STONE.size(
    "stone.bed_hollow_mm", "叠砌面、接砌面的凹入深度", "Deepest hollow in a bed or joint face", "0~200", "10 15 20 25"
)
section_error = STONE.size(
    "stone.section_tolerance_mm", "宽度、高度的偏差（±）", "Tolerance on width and height (±)", "0~200", "3 5 10"
)
length_error = STONE.size("stone.length_tolerance_mm", "长度的偏差（±）", "Tolerance on length (±)", "0~200", "5 7 15")
junction_shims = STONE.defect(
    "stone.shims_at_junctions", "纵横墙交接处的料石是否用垫片？", "Are stones set on shims where walls meet?"
)
junction_bonders = STONE.detail(
    "rubble.bonders_at_junctions", "纵横墙交接处是否每皮都有拉结石？", "Has every course a bond stone where walls meet?"
)

RINGS = Specification("design_rings", Text("圈梁的构造", "How the ring beams are made"), copyable=True)

ring_mortar = RINGS.grade("ring.mortar_mpa", "圈梁、砂浆带的砂浆强度（M）", "Mortar in the ring beams (M)", "5 7.5 10")
ring_layer = RINGS.size(
    "ring.layer_mm", "配筋砖圈梁的砂浆层厚度", "Mortar layer of a reinforced brick ring beam", "5~200", "30"
)
band = RINGS.size("ring.band_mm", "配筋砂浆带的厚度", "Thickness of a reinforced mortar band", "5~300", "50 60")
ring_bars = RINGS.count("ring.bars", "圈梁纵向钢筋的根数", "Bars along a ring beam", "0~30", picks="2 3 4")
ring_bar = RINGS.size("ring.bar_mm", "圈梁纵向钢筋的直径", "Diameter of the ring beam's bars", "2~32", "6 8 10")
ring_lapped = RINGS.detail(
    "ring.bars_lapped", "圈梁钢筋在转角和交接处是否搭接？", "Do the ring beams' bars lap at corners and junctions?"
)
ring_depth = RINGS.size("ring.timber_depth_mm", "木圈梁的截面高度", "Depth of a timber ring beam", "10~400", "40 60")
ring_width = RINGS.size("ring.timber_width_mm", "木圈梁的截面宽度", "Width of a timber ring beam", "20~800", "120 150")
ring_post_bar = RINGS.size(
    "ring.post_tie_mm",
    "圈梁与木柱拉结钢筋的直径",
    "Bar that ties a ring beam to each post",
    "2~32",
    "6 8",
    none=("不拉结", "Not tied"),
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


def _ties(topic: Specification, id: str, zh: str, en: str) -> Ties:
    return Ties(
        topic.kind(
            f"{id}.kind",
            f"{zh}的拉结",
            f"Ties at {en}",
            bars=("拉结钢筋", "Bars"),
            mesh=("钢丝网片", "Wire mesh"),
            none=("不设", "None"),
        ),
        topic.size(
            f"{id}.spacing_mm", f"{zh}拉结的竖向间距", f"Height between ties at {en}", "100~4000", "500 700 750"
        ),
        topic.count(f"{id}.bars", f"{zh}每道拉结筋的根数", f"Bars in each tie at {en}", "0~30", picks="2 3"),
        topic.size(
            f"{id}.diameter_mm", f"{zh}拉结筋或钢丝的直径", f"Diameter of the bar or wire at {en}", "1~25", "4 6"
        ),
        topic.size(f"{id}.mesh_pitch_mm", f"{zh}网片的网格间距", f"Pitch of the mesh at {en}", "10~1000", "200"),
        topic.size(
            f"{id}.reach_mm",
            f"{zh}拉结每边伸入墙内",
            f"Reach into each wall of the ties at {en}",
            "50~5000",
            "500 750 1000",
            hint=_NO_OPENING,
        ),
    )


JUNCTIONS = Specification("design_junctions", Text("墙体交接处的拉结", "Ties where walls meet"), copyable=True)

junction_ties = _ties(JUNCTIONS, "junction_tie", "转角和交接处", "corners and junctions")
_NO_MATS = ("不设", "None")
mat_spacing = JUNCTIONS.size(
    "earth.mat_spacing_mm",
    "交接处荆条、竹片网片的竖向间距",
    "Height between wicker or bamboo mats at junctions",
    "100~4000",
    "500",
    none=_NO_MATS,
)
mat_reach = JUNCTIONS.size(
    "earth.mat_reach_mm", "网片每边伸入墙内", "Reach of the mats into each wall", "50~5000", "1000", hint=_NO_OPENING
)
mats_bound = JUNCTIONS.detail(
    "earth.mats_bound",
    "网片相交处是否绑扎，有木构造柱的是否用 8 号铁丝连上？",
    "Are the mats bound where they cross, and to any tie post with No. 8 wire?",
)
jamb_mat_spacing = JUNCTIONS.size(
    "rammed.jamb_mat_spacing_mm",
    "洞口两侧网片的竖向间距",
    "Height between mats beside openings",
    "100~4000",
    "500",
    none=_NO_MATS,
)
jamb_mat_reach = JUNCTIONS.size(
    "rammed.jamb_mat_reach_mm",
    "洞口两侧网片伸入墙内",
    "Reach of the mats beside openings",
    "50~5000",
    "1000",
    hint=_NO_OPENING,
)
dowel_spacing = JUNCTIONS.size(
    "rammed.dowel_spacing_mm",
    "夯土上下层间竖向销键的间距",
    "Spacing of upright dowels between rammed lifts",
    "100~4000",
    "500",
    none=_NO_MATS,
)
dowel_length = JUNCTIONS.size("rammed.dowel_length_mm", "销键的长度", "Length of the dowels", "50~2000", "400")

PARTITIONS = Specification("design_partitions", Text("隔墙", "Partitions"), copyable=True)

partition = PARTITIONS.size(
    "partition.length_m",
    "最长的后砌隔墙",
    "Longest partition built after the main walls",
    "0.3~25",
    unit=M,
    none=("没有后砌隔墙", "No such partition"),
)
partition_ties = _ties(PARTITIONS, "partition_tie", "隔墙两端", "a partition's ends")
top_fixings = PARTITIONS.size(
    "partition.top_fixing_mm",
    "内隔墙墙顶木夹板或铁件的间距",
    "Spacing of cleats or straps along the top of non-bearing inner walls",
    "100~25000",
    "1000",
    none=("墙顶不拉结", "The tops are not held"),
)

LINTELS = Specification("design_lintels", Text("过梁的构造与门窗框", "Lintels and frames"), copyable=True)

lintel = LINTELS.kind(
    "lintel.kind",
    "过梁的做法",
    "Kind of lintel",
    precast=("预制钢筋混凝土", "Precast reinforced concrete"),
    reinforced=("钢筋砖或钢筋石", "Reinforced brick or stone"),
    plank=("矩形截面木过梁", "Squared timber"),
    poles=("圆木杆", "Round poles"),
)
wall_above = LINTELS.size(
    "lintel.wall_above_m", "过梁上墙体的最小高度", "Least height of wall above a lintel", "0~5", "0.5 0.6 0.9", unit=M
)
lintel_bars = LINTELS.count("lintel.bars", "过梁底面钢筋的根数", "Bars under a lintel", "0~30", picks="2 3 4")
lintel_bar = LINTELS.size("lintel.bar_mm", "过梁钢筋的直径", "Diameter of the lintel's bars", "2~32", "6 8")
lintel_pitch = LINTELS.size(
    "lintel.bar_spacing_mm", "过梁钢筋的间距", "Spacing of the lintel's bars", "10~600", "60 80 100"
)
lintel_layer = LINTELS.size("lintel.layer_mm", "过梁底面砂浆层的厚度", "Mortar layer under a lintel", "5~200", "30 40")
lintel_mortar = LINTELS.grade(
    "lintel.layer_mortar_mpa", "过梁底面砂浆层的强度（M）", "Mortar of the layer under a lintel (M)", "5 7.5 10"
)
mortar_above = LINTELS.grade(
    "lintel.masonry_mortar_mpa",
    "过梁高度内砌筑砂浆的强度（M）",
    "Mortar of the masonry that forms a lintel (M)",
    "5 7.5 10",
)
plank_depth = LINTELS.size(
    "lintel.plank_depth_mm", "木过梁的截面高度", "Depth of the timber lintels", "10~500", "45 90 110", owner=WALLS
)
poles = LINTELS.count(
    "lintel.poles", "每个过梁的木杆根数", "Poles in each lintel", "0~30", picks="3 4 5 8", owner=WALLS
)
pole = LINTELS.size("lintel.pole_mm", "木杆的直径", "Diameter of the poles", "10~500", "45 60 90 120", owner=WALLS)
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
