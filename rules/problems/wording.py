"""What each missed check and each danger sign means to someone who lives in the house.

A wording says what was found and what it leads to. It gives no limit and no clause. One for a wall begins where the
wall's name ends. They are listed worst first, which is the order in which they are told.

A check is matched by the ids of the first facts that it tests, as those are permanent. Where the facts alone would be
ambiguous, its clause goes before them.
"""

from __future__ import annotations

from dataclasses import dataclass

from rules.engine import Note, Text
from rules.engine.risk import COLLAPSES, COMES_APART, DANGEROUS, NEEDS_MENDING
from rules.facts import dangers


@dataclass(frozen=True, eq=False)
class Wording:
    id: str
    level: int  # a risk class
    found: Text
    so: Text  # what it leads to
    of_gables: bool = False  # it is asked of the house, but it is the end walls that fall
    keep_away: Text | None = None  # where not to sleep or stand, if not simply beside its walls


WORDINGS: dict[str, Wording] = {}
OF_CHECK: dict[str, Wording] = {}
OF_SIGN: dict[Text, Wording] = {}  # by the sign's own words, which every standard's copy of it keeps

_ANY_TIME = Text("随时可能倒", "it could fall at any time")
_ROOF_NOW = Text("屋顶随时可能塌", "the roof could come down at any time")
_COLLAPSE = Text("地震时房子可能倒塌", "the house could collapse in an earthquake")
_WEAK = Text("抗震能力不足", "it is too weak for an earthquake")
_CRUMBLES = Text("地震时容易开裂、倒塌", "it could crack and fall in an earthquake")
_OUTWARDS = Text("地震时墙容易往外倒", "a wall could fall outwards in an earthquake")
_APART = Text("地震时墙容易散开", "the walls could come apart in an earthquake")
_ROOF_FALLS = Text("地震时屋顶容易塌下来", "the roof could come down in an earthquake")
_SLIPS = Text("地震时容易滑脱掉下来", "they could slip off in an earthquake")
_SWAYS = Text("地震时容易歪倒", "it could rack over in an earthquake")
_GABLE_FALLS = Text("地震时山墙容易往外倒", "a gable could fall outwards in an earthquake")
_FALLS_ON = Text("地震时容易掉下来砸人", "it could fall on someone in an earthquake")
_BREAKS_FIRST = Text("地震时先从这里裂开", "an earthquake will break it there first")
_WORSENS = Text("不修会越来越重", "it will get worse unless it is mended")
_DAMP = Text("墙脚受潮会变酥", "damp will soften the foot of the walls")
_ENGINEER = Text("须按工程师的意见处理", "follow the engineer's advice")

_UNDER_TIMBER = Text("不要睡在坏了的梁、檩下面。", "Do not sleep under a damaged beam or purlin.")
_BY_FLUE = Text("睡觉时头不要靠着有烟道的墙角。", "Do not sleep with your head by the corner that holds the flue.")
_BY_CORNERS = Text("床和炕上的铺位尽量离墙角远一些。", "Sleep as far from the corners as you can.")
_BY_PIERS = Text("不要紧挨着窗间的窄墙睡。", "Do not sleep right beside the narrow walls between windows.")
_BY_PARTITION = Text("床不要靠着薄隔墙。", "Keep beds away from thin partitions.")
_UNDER_CHIMNEY = Text("不要在烟囱、女儿墙和屋檐下停留。", "Do not linger under the chimney, parapet or eaves.")


def _sign(id: str, sign: Note, zh: str, en: str, so: Text) -> None:
    OF_SIGN[sign.says] = WORDINGS[id] = Wording(id, DANGEROUS, Text(zh, en), so)


def _say(
    id: str, level: int, checks: str, zh: str, en: str, so: Text, away: Text | None = None, *, gables: bool = False
) -> None:
    """`checks` has the keys of the checks that it words, with commas between them."""
    WORDINGS[id] = Wording(id, level, Text(zh, en), so, gables, away)
    OF_CHECK.update(dict.fromkeys(filter(None, map(str.strip, checks.split(","))), WORDINGS[id]))


# fmt: off
_sign("dangerous_ground", dangers.GROUND, "房子建在可能滑坡、崩塌或地陷的地方", "The ground here can slide, fall or cave in",
      Text("加固也保不住", "no strengthening can make the house safe"))
_sign("leaning_wall", dangers.LEAN, "已经明显歪了", "It visibly leans", _ANY_TIME)
_sign("bowed_wall", dangers.BUCKLED, "承重墙已经鼓出来了", "A bearing wall has bowed", _ANY_TIME)
_sign("split_corner", dangers.SPLIT_JUNCTION, "墙角已经从上到下裂开", "A corner has split from top to bottom", _ANY_TIME)
_sign("crushed_wall", dangers.CRUSHED, "承重墙被压出了很宽的竖缝", "A bearing wall is crushed, with a wide upright crack", _ANY_TIME)
_sign("wide_crack", dangers.CRACK, "裂了很宽的缝", "It has a wide crack", Text("已经吃不住力", "it can no longer be relied on"))
_sign("broken_beam", dangers.BROKEN_BEAM, "房梁或檩条已经压弯、压裂", "A beam or purlin has bent and cracked", _ROOF_NOW)
_sign("broken_truss", dangers.TRUSS, "屋架已经变形，接头糟了或劈了", "A truss is out of shape, with a rotten or split joint", _ROOF_NOW)
_sign("failed_joints", dangers.JOINTS, "木架的接头已经松脱", "Joints in the timbers have come apart", _ROOF_NOW)
_sign("rotten_timber", dangers.ROT, "主要的木料已经糟朽或被虫蛀空", "A main timber is badly rotten or eaten", _ROOF_NOW)
_sign("split_timber", dangers.SPLIT_TIMBER, "柱、梁或檩条裂得很厉害", "A post, beam or purlin is badly split", _ROOF_NOW)
_sign("broken_column", dangers.COLUMN, "承重的柱子裂了、歪了或烂了根", "A column is cracked, leaning or rotten at the foot", _ROOF_NOW)
_sign("broken_slab", dangers.SLAB, "水泥板或梁开裂、掉块，或露出了钢筋", "A concrete slab or beam is cracked, or its bars are bare",
      Text("可能断裂掉落", "it could break and fall"))
_sign("loose_roof", dangers.LOOSE_ROOF, "屋顶或楼板已经松散", "The roof or floor no longer holds together", Text("可能塌落", "it could come down"))
_sign("sunk", dangers.SETTLED, "地基下沉，把墙拉出了很宽的斜缝", "The ground has sunk and opened a wide slanting crack",
      Text("墙可能倒", "the wall could fall"))
_sign("worn_through", dangers.WORN, "已经被风雨剥掉很厚一层", "Much of its thickness has worn away", _ANY_TIME)
_sign("hollow_wall", dangers.HOLLOW, "里外两层已经脱开", "Its two faces have parted", _ANY_TIME)
_sign("crumbling_wall", dangers.DECAY, "大片酥碱、掉渣", "It is crumbling over a large area", Text("已经吃不住力", "it can no longer be relied on"))
_sign("loose_stones", dangers.LAYING, "的石头砌得很松散", "Its stones are very loosely laid", _ANY_TIME)

_say("bad_ground", COLLAPSES, "3.0.2 site.ground", "房子建在危险的地段上", "The house stands on dangerous ground", _COLLAPSE)
_say("ruined_wall", COLLAPSES, "wall.crack_mm wall.leaning wall.hollow", "损坏严重", "It is badly damaged", _CRUMBLES)
_say("one_way", COLLAPSES, "wall.material wall.openings plan.depth_m", "有一个方向没有结实的墙", "There is no solid wall in one direction", _COLLAPSE)
_say("on_nothing", COLLAPSES, "wall.present wall.material", "的下面没有墙托着", "It has no wall under it", Text("地震时容易塌下来", "it could come down in an earthquake"))
_say("open_front", COLLAPSES, "house.open_front", "前脸几乎全是门窗或薄板", "The front is nearly all windows or boards", _COLLAPSE)
_say("slender_piers", COLLAPSES, "2.0.5-2 wall.openings", "门窗开得太大，剩下的墙太少", "Its openings leave too little wall", _CRUMBLES)
_say("mixed_walls", COLLAPSES, "8.1.1 wall.material, 8.2.2 column.material", "软硬不同的墙、柱混在一起承重", "Unlike walls or columns share the load",
     Text("地震时弱的先倒", "the weaker will fall first in an earthquake"))
_say("stone_members", COLLAPSES, "stone.bearing_members", "用石板、石梁或石柱承重", "Stone slabs, beams or columns carry the load",
     Text("地震时会突然断裂", "they can snap without warning in an earthquake"))
_say("round_stones", COLLAPSES, "5.2.2-3 wall.material, 6.2.2-2 wall.material", "是用乱石或卵石砌的", "It is built of rough or round stones", _CRUMBLES)
_say("round_base", COLLAPSES, "wall.base_material", "的下半截是用乱石或卵石砌的", "Its base is of rough or round stones", _CRUMBLES)
_say("thin_base", COLLAPSES, "wall.base_thickness_mm", "下半截的石墙太薄", "Its stone base is too thin", _CRUMBLES)
_say("mud_mortar", COLLAPSES, "stone.mud_mortar", "石墙是用泥砌的", "The stone is laid in mud", _APART)
_say("loose_planks", COLLAPSES, "", "预制板没有合格的圈梁箍住", "No sound ring beam holds the precast planks", Text("地震时板容易滑落", "they could slide off in an earthquake"))
_say("not_here", COLLAPSES, "", "这种墙经不住本地可能发生的地震", "Walls of this kind are not fit for the earthquakes expected here", Text("房子可能倒塌", "the house could collapse"))
_say("far_apart", COLLAPSES, "bay.width_m", "横墙太少，隔得太远", "The cross walls are too few and far apart", Text("地震时前后墙容易倒", "the long walls could fall in an earthquake"))
_say("big_windows", COLLAPSES, "", "窗大墙窄", "Its windows are large and its piers narrow", _WEAK)
_say("big_doors", COLLAPSES, "", "洞口大、墙少", "Its openings are large", _WEAK)
_say("weak_wall", COLLAPSES, "A.2.1 site.intensity", "不够结实", "It is not strong enough", Text("地震时容易开裂、倒塌", "it could crack and fall in an earthquake"))
_say("weak_house", COLLAPSES, "capacity.method", "墙少或墙不够结实", "The walls are too few or too weak", _COLLAPSE)
_say("too_wide", COLLAPSES, "4.2.12-1 bay.width_m, 5.2.13-1 bay.width_m, 6.2.12-1 bay.width_m", "房间大、墙少", "The rooms are too large for their walls", _COLLAPSE)
_say("engineer_capacity", COLLAPSES, "engineer.capacity_adequate", "经工程师验算，房子不够结实", "An engineer found the house too weak", _COLLAPSE)
_say("engineer_support", COLLAPSES, "engineer.support_adequate", "经工程师验算，楼上的墙没有托牢", "An engineer found an upper wall poorly carried", _COLLAPSE)
_say("weak_mortar", COLLAPSES, "mortar.source, wall.mortar_mpa", "的灰缝太酥，粘不住砖石", "Its mortar is too weak to hold it together", _CRUMBLES)
_say("weak_bricks", COLLAPSES, "wall.unit_mpa", "的砖或砌块不结实", "Its bricks or blocks are weak", _CRUMBLES)
_say("thin_wall", COLLAPSES, "wall.thickness_mm", "太薄", "It is too thin", _CRUMBLES)
_say("badly_laid", COLLAPSES, "wall.laying", "的石头砌得不好", "Its stones are poorly laid", _CRUMBLES)
_say("slight_posts", COLLAPSES, "post.tip_mm, post.notch_percent", "木柱太细，或开槽太多", "The posts are too slight, or too deeply notched", Text("地震时容易折断", "they could snap in an earthquake"))
_say("few_posts", COLLAPSES, "post.area_m2", "柱子太少，每根压得太重", "There are too few posts for the roof", _ROOF_FALLS)
_say("damaged_column", COLLAPSES, "column.damaged", "承重的柱子有损坏", "A column is damaged", _ROOF_FALLS)
_say("bad_rot", COLLAPSES, "8.2.3-2(2) column.material", "主要的木料糟朽严重", "A main timber is badly rotten", _ROOF_FALLS, _UNDER_TIMBER)
_say("crushing", COLLAPSES, "walls.crush_crack_mm, walls.buckling", "承重墙被压裂或压鼓了", "A bearing wall is cracked or bowed by its load", _CRUMBLES)
_say("parted_corner", COLLAPSES, "walls.junction_split", "墙角已经裂开", "A corner has split", _OUTWARDS, _BY_CORNERS)
_say("lean", COLLAPSES, "wall.leaning", "歪了", "It leans", _CRUMBLES)
_say("most_walls_worn", COLLAPSES, "7.2.18-3 wall.bearing", "多数承重墙被风雨剥薄了", "Most bearing walls have worn thin", _COLLAPSE)

_say("settling", COMES_APART, "foundation.settlement, foundation.crack_mm", "地基在下沉", "The foundations are sinking", Text("墙会被拉裂", "that pulls the walls apart"))
_say("poor_ground", COMES_APART, "3.0.1 site.ground, engineer.site_adequate, engineer.foundation_adequate", "经工程师鉴定，场地或地基不牢", "An engineer found the ground or foundations unsound", _ENGINEER)
_say("flue", COMES_APART, "walls.flue_in_junction", "烟道掏空了墙角", "A flue hollows out a corner", _OUTWARDS, _BY_FLUE)
_say("flue_in_wall", COMES_APART, "walls.flue_not_in_pier", "烟道掏空了土墙", "A flue hollows out an earth wall", _BREAKS_FIRST, _BY_FLUE)
_say("not_closed", COMES_APART, "walls.closed", "四面的墙没有围成一圈", "The walls do not close all round", _OUTWARDS)
_say("not_bonded", COMES_APART, "walls.toothing", "墙角的砖石没有互相咬住", "The walls are not bonded where they meet", _OUTWARDS, _BY_CORNERS)
_say("no_ring", COMES_APART, "ring.roof, ring.close_to_roof", "墙顶没有合格的圈梁箍住", "No sound ring beam holds the wall tops", _APART)
_say("no_floor_ring", COMES_APART, "ring.floor", "楼板处没有合格的圈梁箍住", "No sound ring beam holds the walls at the floor", _APART)
_say("purlins_on_gables", COMES_APART, "roof.frame roof.purlins_on_cross_walls", "檩条直接搁在山墙上", "The purlins rest straight on the gables",
     Text("山墙一倒，屋顶就跟着塌", "if a gable falls the roof goes with it"), gables=True)
_say("no_chord", COMES_APART, "roof.frame", "人字屋架下面没有拉杆", "The rafters have no tie across their feet", Text("地震时会把墙推倒", "they could push the walls over in an earthquake"))
_say("untied_corners", COMES_APART, "walls.junction_ties, stair.walls_untied", "墙与墙之间没有拉结", "The walls are not tied where they meet", _OUTWARDS, _BY_CORNERS)
_say("untied_materials", COMES_APART, "walls.materials_tied", "不同材料的墙之间没有拉结", "Walls of different materials are not tied together", _APART)
_say("loose_gables", COMES_APART, "gable.anchored, gable.anchors, gable.anchor_length_mm, gable.anchors_firm, gable.anchors_both_faces, gable.anchor_kind",
     "山墙没有和屋顶拉牢", "The gables are not firmly tied to the roof", _GABLE_FALLS, gables=True)
_say("tall_gable", COMES_APART, "7.2.12 storey.height_m, wall.buttress_depth_mm", "又高又薄，没有墙垛撑着", "It is tall and thin, with no proper buttress", _GABLE_FALLS)
_say("light_gable", COMES_APART, "5.2.1 wall.material", "只是一层薄板", "It is only a light screen", Text("地震时撑不住木架", "it cannot steady the frame in an earthquake"))
_say("untied_to_posts", COMES_APART, "frame.walls_tied_to_posts, ring.tied_to_posts", "墙没有和木柱拉在一起", "The walls are not tied to the posts", _OUTWARDS)
_say("walls_inside", COMES_APART, "frame.walls_outside_posts, frame.posts_walled_in", "墙没有砌在木柱外面", "The walls do not stand outside the posts", Text("地震时容易往屋里倒", "they could fall inwards in an earthquake"))
_say("short_beams", COMES_APART, "roof.beam_bearing_mm, floor.beam_bearing_mm", "大梁或屋架搭在墙上的部分太短", "Beams or trusses rest on too little wall", _SLIPS)
_say("short_purlins", COMES_APART, "roof.purlin_bearing_mm, roof.purlins_project", "檩条搭在墙上的部分太短", "The purlins rest on too little wall", _SLIPS)
_say("short_slabs", COMES_APART, "slab.well_seated", "水泥板或梁搭在墙上的部分太短", "Concrete slabs or beams rest on too little wall", _SLIPS)
_say("loose_joists", COMES_APART, "floor.joist_bearing_mm, floor.joists_bedded, floor.joist_joint", "楼板下的木龙骨没有搁牢、接牢", "The floor joists are poorly seated or joined", _SLIPS)
_say("loose_purlins", COMES_APART, "roof.purlin_joint, roof.purlins_tied_down", "檩条的接头没有钉牢", "The purlins are not fastened at their ends", _SLIPS)
_say("joints_in_air", COMES_APART, "roof.joints_on_supports", "檩条或椽子的接头悬空", "Purlins or rafters are joined with nothing under them", _ROOF_FALLS)
_say("loose_timbers", COMES_APART, "timber.members_joined, frame.joints_secured, timber.joints_failed, roof.holds_together", "梁、檩、椽之间没有连牢", "The timbers are not firmly joined", _ROOF_FALLS)
_say("unbraced_roof", COMES_APART, "roof.cross_braced, roof.bracing_unsound", "屋架之间缺少牢靠的剪刀撑", "The roof has no sound cross bracing", _SWAYS)
_say("no_eaves_tie", COMES_APART, "roof.eaves_tie, roof.eaves_ties", "屋架、山墙之间没有用通长的木杆拉牢", "No firm tie runs the length of the roof", _SWAYS)
_say("no_knee_braces", COMES_APART, "frame.knee_braces", "柱和梁之间没有斜撑", "The frame has no knee braces", _SWAYS)
_say("loose_posts", COMES_APART, "post.ironed_to_stones", "柱脚没有固定在柱脚石上", "The posts are not fixed to their stones", Text("地震时容易滑脱", "they could slide off in an earthquake"))
_say("buried_posts", COMES_APART, "post.buried_untreated", "木柱直接埋在土里", "The posts stand in bare earth", Text("柱根会烂掉", "their feet will rot"))
_say("spliced_posts", COMES_APART, "post.splice, floor.split_level", "木柱不是整根到顶，或楼层错开", "The posts are jointed, or the floors are at different levels", Text("地震时容易折断", "a post could snap in an earthquake"))
_say("no_corner_posts", COMES_APART, "earth.corner_post_mm", "土墙的转角里没有合格的木柱", "The earth walls have no sound corner posts", _APART)
_say("no_middle_ring", COMES_APART, "ring.middle, wall.material ring.middle", "墙的半腰没有合格的圈梁", "No sound ring beam runs half-way up the walls", _APART)
_say("no_plinth_ring", COMES_APART, "ring.plinth", "墙脚没有合格的地圈梁", "No sound ring beam runs along the foundations", Text("地基一动，墙就容易裂", "the walls will crack if the ground moves"))
_say("hollow_bond", COMES_APART, "cavity.solid_at_key_places", "空斗墙的要紧部位也是空心的", "The rat-trap walls are hollow even where it matters most", _CRUMBLES)
_say("empty_cores", COMES_APART, "block.cores_filled", "空心砌块的要紧部位没有灌实", "The hollow blocks are not filled where it matters most", _CRUMBLES)
_say("many_storeys", COMES_APART, "house.storeys", "这样的墙盖了太多层", "The house has too many storeys for its walls", _COLLAPSE)
_say("too_tall", COMES_APART, "house.eaves_height_m, storey.height_m, roof.form house.eaves_height_m, roof.form roof.attic", "盖得太高", "It is built too tall", Text("地震时晃得厉害，墙容易倒", "it will sway, and walls could fall in an earthquake"))
_say("irregular", COMES_APART, "house.regular, plan.shape, walls.even_layout, 6.2.5-1 wall.bearing", "房子的形状或墙的布置不规整", "The house or its walls are irregularly laid out", Text("地震时容易扭裂", "it could twist and crack in an earthquake"))
_say("one_pitch", COMES_APART, "roof.form", "屋顶是单坡的，一边的墙太高", "The roof slopes one way, so one wall is tall", _OUTWARDS)
_say("no_pads", COMES_APART, "roof.purlins_padded, roof.pad, roof.raking_plates", "檩条下面没有合适的垫木", "The purlins have no proper pads", Text("容易把墙压裂", "they can split the wall"))
_say("poor_stonework", COMES_APART, "stone.faces_even, stone.width_mm, stone.height_mm, stone.length_mm, stone.shims, rubble.flat, rubble.thickness_mm, rubble.coursed",
     "石块不规整，或没有错缝砌稳", "The stones are ill-shaped or poorly bedded", _APART)
_say("no_through_stones", COMES_APART, "rubble.through_stones", "石墙里外两层之间缺少拉结石", "Too few stones run right through the walls", _APART)
_say("poor_earthwork", COMES_APART, "adobe.uniform, adobe.beds_full, adobe.thinnest_bed_mm, rammed.lifts_staggered", "土墙砌得或夯得不牢", "The earth walls are poorly laid or rammed", _APART)

_say("narrow_piers", NEEDS_MENDING, "pier.bearing_m, pier.non_bearing_m", "门窗之间的墙太窄", "The wall between openings is too narrow", _BREAKS_FIRST, _BY_PIERS)
_say("near_corner", NEEDS_MENDING, "pier.bearing_end_m, pier.non_bearing_end_m, pier.inner_corner_m", "门窗离墙角太近", "An opening is too near a corner", _BREAKS_FIRST)
_say("wide_openings", NEEDS_MENDING, "7.2.14 wall.openings", "的门窗开得太宽", "An opening in it is too wide", _BREAKS_FIRST)
_say("damaged_timber", NEEDS_MENDING, "timber.rot, timber.deformed, timber.splits, timber.load_crack_mm, truss.distorted, truss.joint_damaged, roof.frame truss.distorted",
     "梁、檩或屋架有糟朽、变形或开裂", "Roof timbers are rotten, bent or split", _WORSENS, _UNDER_TIMBER)
_say("damaged_slab", NEEDS_MENDING, "slab.damaged", "水泥板或梁有裂缝、掉块", "Concrete slabs or beams are cracked or spalled", _WORSENS)
_say("crack_under_beam", NEEDS_MENDING, "walls.crack_under_beam", "大梁下面的墙压出了竖缝", "The wall has cracked under a beam", _BREAKS_FIRST)
_say("crack", NEEDS_MENDING, "wall.crack_mm", "有裂缝", "It is cracked", _BREAKS_FIRST)
_say("hollow", NEEDS_MENDING, "wall.hollow", "有空鼓", "It sounds hollow in places", _WORSENS)
_say("decay", NEEDS_MENDING, "wall.decay", "有酥碱、掉渣", "It is crumbling in places", _WORSENS)
_say("worn", NEEDS_MENDING, "wall.loss_mm", "被风雨剥薄了", "Weather has worn it thinner", _WORSENS)
_say("chimney", NEEDS_MENDING, "parts.unanchored_over_exit", "门口上方的烟囱或女儿墙没有固定", "A chimney or parapet over the door is loose", _FALLS_ON, _UNDER_CHIMNEY)
_say("on_eaves", NEEDS_MENDING, "parts.masonry_on_cantilever", "挑出的屋檐上压着砖墙", "Masonry stands on the overhanging eaves", _FALLS_ON, _UNDER_CHIMNEY)
_say("partition", NEEDS_MENDING, "partition.sides_untied, partition.top_untied", "屋里的隔墙没有拉牢", "A partition is not tied in", Text("地震时容易倒下砸人", "it could fall on someone in an earthquake"), _BY_PARTITION)
_say("stair", NEEDS_MENDING, "stair.cantilevered", "楼梯只有一头插在墙里", "The stair is held at one side only", Text("地震时容易断落", "it could break off in an earthquake"))
_say("lintels", NEEDS_MENDING, "lintel.bearing_mm, lintel.timber, lintel.jamb_posts", "门窗上的过梁没有搁牢", "The lintels are poorly seated", _SLIPS)
_say("short_eaves", NEEDS_MENDING, "roof.eaves_doubled", "屋檐挑出不够，或檐口只有一根檩", "The eaves are too short, or rest on one purlin", Text("墙头容易淋坏、压坏", "the wall tops will suffer"))
_say("low_plinth", NEEDS_MENDING, "plinth.above_ground_mm, plinth.above_floor_mm", "土墙下面的砖石墙脚太矮", "The plinth under the earth walls is too low", _DAMP)
_say("damp_course", NEEDS_MENDING, "plinth.straw_rotten, plinth.damp_course", "墙脚的防潮层坏了或没有做", "The damp course is rotten or missing", _DAMP)
_say("no_apron", NEEDS_MENDING, "plinth.apron", "房子四周没有完好的散水", "No sound apron takes rain away from the walls", _DAMP)
_say("unsigned", NEEDS_MENDING, "engineer.name", "有些数值改用了别的，却没有工程师署名", "Some values were replaced with no engineer's name to them", Text("须请工程师核实", "have an engineer vouch for them"))
# fmt: on
