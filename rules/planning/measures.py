"""The kinds of work that a plan may hold, in building order. Their ids key a county's prices, and are permanent."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from rules.engine import Text
from rules.facts.strengthening import BAND_MM, BAND_THICKNESS_MM, COLUMN_MM
from rules.planning.materials import UNITS, with_unit

Kind: TypeAlias = Literal["supply", "change", "mend"]
KINDS: dict[Kind, Text] = {
    "supply": Text("补做条文要求的构造", "Supplies a detail that the clause asks for"),
    "change": Text("改变房屋，再重新验算", "Changes the house, which is then checked again"),
    "mend": Text("修复损坏：只恢复强度，不提高强度", "Mends damage: restores strength and adds none"),
}


class Size(NamedTuple):
    """A dimension of the detail. One with a `least` and a `most` may be changed by the engineer."""

    id: str
    name: Text
    value: Fraction
    unit: str
    basis: Text
    least: Fraction | None = None
    most: Fraction | None = None

    @property
    def shown(self) -> Text:
        return with_unit(self.value, self.unit)

    def allows(self, value: Fraction) -> bool:
        return self.least is not None and self.most is not None and self.least <= value <= self.most

    @property
    def options(self) -> list[int]:
        """The round values that are offered, with its own. None if it is fixed."""
        if self.least is None or self.most is None:
            return []
        least, most = int(self.least), int(self.most)
        step = 1 if self.unit == "no" else next(each for each in (2, 5, 20, 100) if most - least <= 11 * each)
        return sorted({*range(least, most + 1, step), int(self.value)})


class Step(NamedTuple):
    """Its words name sizes in braces. `only` is a trait of the work, or the id of a fact that it changes; `!` negates."""

    says: Text
    only: str = ""


@dataclass(frozen=True, eq=False)
class Measure:
    """`effort` runs from 1, a day's handwork, to 5, a wall built anew: the least is preferred.

    A price by measure is for one `priced_per`: its unit, or the whole job on a house or a wall.
    """

    id: str
    kind: Kind
    unit: str
    effort: int
    name: Text
    method: tuple[Step, ...]
    sizes: tuple[Size, ...]
    priced_per: str
    covered: bool  # hidden once it is finished
    propped: bool  # what it touches must be propped first

    @property
    def unit_name(self) -> Text:
        return UNITS[self.unit]

    @property
    def builds(self) -> bool:
        return self.id != "calculate"


MEASURES: dict[str, Measure] = {}


def _add(
    id: str, kind: Kind, unit: str, effort: int, name: tuple[str, str], *parts: Size | tuple[str, ...], traits: str = ""
) -> None:
    steps = tuple(Step(Text(*each[:2]), *each[2:]) for each in parts if not isinstance(each, Size))
    sizes, has = tuple(each for each in parts if isinstance(each, Size)), traits.split()
    per = next((each for each in ("house", "wall") if each in has), unit)
    MEASURES[id] = Measure(id, kind, unit, effort, Text(*name), steps, sizes, per, "covered" in has, "propped" in has)


USUAL = Text("常用做法，由工程师核定", "Usual practice, for the engineer to confirm")
_GB_50702 = Text("GB 50702 第 12.1.4、12.1.5 条", "GB 50702, 12.1.4 and 12.1.5")


def _wenchuan(clause: str) -> Text:
    return Text(f"汶川导则 {clause}", f"Wenchuan {clause}")


def _liaoning(clause: str) -> Text:
    return Text(f"辽宁办法 {clause}", f"Liaoning {clause}")


def _mm(id: str, zh: str, en: str, value: int, basis: Text = USUAL, *, most: int = 0, unit: str = "mm") -> Size:
    """With a `most`, the engineer may make it larger."""
    return Size(id, Text(zh, en), Fraction(value), unit, basis, *((Fraction(value), Fraction(most)) if most else ()))


_BAR, _BOLT = _mm("bar", "钢筋直径", "Bar diameter", 6), _mm("bolt", "螺栓直径", "Bolt diameter", 12)
_ANGLE = _mm("angle", "角钢肢宽（厚 5 mm）", "Angle's leg, 5 mm thick", 50)
_STIRRUPS = (_mm("stirrup", "箍筋直径", "Stirrup diameter", 6), _mm("spacing", "箍筋间距", "Stirrup spacing", 200))
_PROP = ("确认支顶已经撑牢，屋内无人。", "Check that the props are tight and the house is empty.")
_CAUSE = ("查明开裂原因，确认裂缝不再发展。", "Find why it cracked, and make sure that the crack has stopped growing.")
_CURE = ("保湿养护 7 天，防止受冻。", "Keep it damp and free of frost for 7 days.")
_PAINT = ("拧紧螺母，铁件涂防锈漆。", "Tighten the nuts, and paint the iron against rust.")
_RELAY = (
    _PROP,
    ("一次只拆一道墙，自上而下，两端留出槎口。", "Take down one wall at a time, from the top, leaving toothing at both ends."),
    ("先做基础，与原基础同深。", "First lay a foundation as deep as the old ones.", "footing"),
    ("改用烧结普通砖。", "Use solid fired brick in place of the old material.", "wall.material"),
    ("用 M10 水泥砂浆砌筑，墙厚 {thickness} mm，灰缝饱满；留砂浆试块供复查。", "Lay it {thickness} mm thick in M10 cement mortar, with full joints. Keep mortar samples for the next survey.", "!earth"),
    ("按原材料重砌，墙厚 {thickness} mm。", "Rebuild it {thickness} mm thick, of the same material.", "earth"),
    ("门窗留在原位，恢复原有的圈梁和拉结。", "Keep its doors and windows, and every ring beam and tie that it had."),
    ("砌体达到强度后再拆支顶。", "Remove the props only when it has gained its strength."),
)  # fmt: skip
_THICKNESS = _mm("thickness", "墙厚", "Thickness of the wall", 240, Text("按调查记录和墙厚限值", "The survey, and the least thickness"))  # fmt: skip

# fmt: off
_add(
    "prop", "supply", "place", 1, ("先支顶", "Prop first"),
    _mm("diameter", "木支柱梢径", "Prop's tip diameter", 120), _mm("spacing", "支柱间距", "Spacing of the props", 1500),
    ("人员和贵重物品先搬出。", "Move people and valuables out first."),
    ("在要动的墙两侧，每隔 {spacing} mm 立一根梢径 {diameter} mm 的木柱，顶住屋盖和楼盖。", "On both sides of each wall to be worked on, stand a {diameter} mm prop every {spacing} mm under the roof and floor.", "on_walls"),
    ("在每道梁、屋架或板的两端附近，各立一根梢径 {diameter} mm 的木柱。", "Stand a {diameter} mm prop near each end of every beam, truss or slab.", "on_roof"),
    ("柱下垫厚木板，用木楔打紧，柱间加斜拉。", "Set the props on thick boards, wedge them tight, and brace them to each other."),
    ("所支部位完工并达到强度后才能拆除。", "Take them out only when the work that they serve has gained its strength."),
)
_add(
    "secure_chimney", "supply", "place", 1, ("处理会掉落的烟囱、女儿墙", "Secure chimneys and parapets"), _ANGLE,
    ("封住下方的出入口。", "Close the doorway below."),
    ("把烟囱、女儿墙拆矮到 500 mm 以内，或用 {angle} mm 角钢和拉杆锚固。", "Lower chimneys and parapets to 500 mm or less, or hold them with {angle} mm angles and stays.", "parts.unanchored_over_exit"),
    ("拆除屋檐挑梁上的砌体。", "Take any masonry off beams that jut out at the eaves.", "parts.masonry_on_cantilever"),
    traits="house",
)
_add(
    "light_roof", "change", "m2", 4, ("换轻屋面", "Lighten the roof"),
    ("两坡对称地卸下瓦和泥背。", "Strip the covering and the mud layer, evenly from both sides."),
    ("铺彩钢板或树脂瓦，与檩条钉牢，防止被风掀起。", "Screw steel or resin sheet to the purlins, and hold the roof down against wind."),
    ("保温只用轻质材料，不得再铺泥或灰渣。", "Insulate only with something light, never with mud or cinders."),
)
_add("rebuild", "change", "m3", 5, ("拆砌损坏严重的墙", "Rebuild a badly damaged wall"), _THICKNESS, *_RELAY, traits="propped covered")
_add("relay", "change", "m3", 5, ("拆除重砌", "Take down and relay a wall"), _THICKNESS, *_RELAY, traits="propped covered")
_add(
    "new_wall", "change", "m3", 4, ("增砌横墙", "Build a new cross wall"), _THICKNESS,
    ("放线，确认新墙两端不挡门窗。", "Set it out, and check that neither end meets a door or window."),
    ("先做基础，与原基础同深。", "Lay a foundation as deep as the old ones.", "footing"),
    ("砌在下层的墙上。", "Build it on the wall below.", "!footing"),
    ("砌到顶，墙厚 {thickness} mm，留一个 0.9×2.1 m 的门洞。", "Build it full height and {thickness} mm thick, with one door of 0.9×2.1 m."),
    ("用 M10 水泥砂浆，留试块供复查。", "Use M10 cement mortar, and keep samples for the next survey.", "!earth"),
    ("两端与纵墙咬砌并拉结，在原有圈梁的各标高处同样设圈梁。", "Bond and tie both ends into the long walls, with a ring beam at each level where the house has one."),
    ("墙顶与屋盖或楼盖连牢。", "Fix its top to the roof or floor."),
    traits="covered",
)
_add(
    "close_wall", "supply", "m3", 4, ("补砌墙段，使墙体闭合", "Close the gap in the walls"), _THICKNESS,
    ("在缺口处做基础，与原基础同深。", "Lay a foundation across the gap, as deep as the old ones."),
    ("砌 {thickness} mm 厚的墙到顶，两端与原墙咬砌并拉结；原有的出入口留门。", "Build a {thickness} mm wall to the top, bonded and tied at both ends. Leave a door where there was a way through."),
    traits="covered",
)
_add(
    "flue", "supply", "place", 2, ("改砌附墙烟道", "Rebuild the flue against the wall"),
    _mm("width", "附墙烟道的边长", "Side of the new flue", 370), _mm("band", "交接处面层的宽度", "Width of the facing at the junction", 1200),
    ("停火，掏净墙内烟道的烟灰。", "Put the fire out, and clean the soot from the flue in the wall."),
    ("用砖和 M10 水泥砂浆把墙内的孔道填实。", "Fill it solid with brick and M10 cement mortar."),
    ("交接处抹 {band} mm 宽的钢筋网砂浆面层。", "Face the junction with mesh and mortar, {band} mm wide."),
    ("贴墙另砌 {width} mm 见方的烟道，每 500 mm 与墙拉结，避开木构件；接通炕灶，试烟不漏。", "Build a new flue {width} mm square against the wall, tied to it every 500 mm and clear of all timber. Connect the kang, and test for leaks."),
    traits="covered",
)
_add(
    "widen_piers", "supply", "m2", 3, ("缩小洞口，加宽墙段", "Narrow the openings to widen the piers"),
    ("拆下要缩小的门窗；门洞不得窄于 0.9 m，原来更窄的不动。", "Take out the frames. No door may end up under 0.9 m, and a narrower one stays as it is."),
    ("剔出槎口，用同样的材料补砌到规定的尺寸。", "Cut toothing, and build in with the same material to the size given."),
    ("顶部与过梁塞紧，装回门窗。", "Pack it tight under the lintel, and refit the frames."),
    traits="house",
)
_add(
    "infill", "change", "m2", 2, ("封堵窗洞", "Brick up windows"),
    ("确认房间仍有采光、通风和逃生出口，再拆下窗框。", "Check that each room keeps light, air and a way out, then remove the frame."),
    ("两侧剔出槎口，用同样的材料砌满墙厚，砂浆不弱于原墙。", "Cut toothing in both jambs. Fill the whole thickness with the same material, in mortar no weaker than the wall's."),
    ("顶部与过梁塞紧。", "Pack it tight under the lintel."),
)
_add(
    "lintels", "supply", "place", 2, ("更换过梁", "Fit longer lintels"),
    _mm("bearing", "每端支承长度", "Bearing at each end", 240, _liaoning("7.2.14")), _mm("height", "过梁高度", "Depth of the lintel", 120),
    ("支顶洞口上方的墙。", "Prop the wall over the opening."),
    ("换上 {height} mm 高的木过梁，每端伸入墙内 {bearing} mm 以上。", "Fit a timber lintel {height} mm deep, running {bearing} mm or more into the wall at each end."),
    ("塞实后再拆支顶。", "Pack it tight before removing the props."),
    traits="house propped",
)
_add(
    "replace_stone", "supply", "place", 3, ("换掉承重的石板、石梁和石柱", "Replace bearing stone slabs, beams and columns"),
    _PROP,
    ("逐件换成钢筋混凝土、钢或木构件，截面由工程师按跨度确定。", "Replace them one at a time with concrete, steel or timber. The engineer gives each section for its span."),
    traits="propped",
)
_add(
    "patch", "mend", "m2", 2, ("剔补酥碱、空鼓或剥落处", "Patch a decayed or hollow wall"),
    ("分小段剔到坚实处。", "Cut back to sound material, a short length at a time."),
    ("用同样的材料补到原来的厚度，与原墙咬砌。", "Build it back to full thickness with the same material, bonded in."),
    ("做好排水和防潮。", "Drain the ground, and keep the damp away."),
    traits="wall covered",
)
_add(
    "fill_crack", "mend", "m", 1, ("填补裂缝", "Fill a crack"),
    _CAUSE,
    ("清理缝内的松散物，润湿。", "Rake it clean, and wet it."),
    ("用砂浆抹实。", "Plaster it with mortar.", "!earth"),
    ("灌浆填满。", "Fill it with grout.", "earth"),
    traits="wall",
)
_add(
    "mesh_strip", "mend", "m", 2, ("灌缝并沿缝加钢丝网", "Grout a crack and cover it with mesh"),
    _mm("width", "裂缝每侧的宽度", "Width on each side of the crack", 300, _wenchuan("7.5.1")), _mm("thickness", "砂浆厚度", "Thickness of the mortar", 25),
    _CAUSE,
    ("给裂缝灌浆，两面各铲去缝两侧 {width} mm 的抹灰。", "Grout the crack, and on both faces strip the render for {width} mm on each side."),
    ("铺钢丝网，抹 {thickness} mm 厚的 M10 水泥砂浆。", "Fix wire mesh over it, and coat it with {thickness} mm of M10 cement mortar."),
    _CURE,
    traits="wall covered",
)
_add(
    "padstone", "mend", "place", 3, ("修补梁下裂缝，加梁垫", "Grout the crack under a beam, and add a padstone"),
    _mm("length", "梁垫长度", "Length of the padstone", 600), _mm("height", "梁垫高度", "Depth of the padstone", 180),
    _PROP,
    ("给梁下的裂缝灌浆。", "Grout the crack under the beam."),
    ("在梁下浇 {length} mm 长、{height} mm 高、与墙同厚的 C20 混凝土梁垫，顶面塞紧。", "Cast a C20 padstone under it, {length} mm long, {height} mm deep and as thick as the wall. Pack it tight."),
    _CURE,
    traits="propped covered",
)
_add(
    "repair_concrete", "mend", "m2", 3, ("修补混凝土板、梁", "Repair the concrete slabs and beams"),
    _PROP,
    ("凿去松动的混凝土，钢筋除锈；钢筋锈细或板已断裂的，整块更换。", "Cut out loose concrete and clean the bars. Replace a slab that is broken, or whose bars have rusted thin."),
    ("给裂缝灌浆，用水泥砂浆补足保护层。", "Grout the cracks, and make good the cover with cement mortar."),
    _CURE,
    traits="propped covered",
)
_add(
    "damp_course", "mend", "m", 3, ("更换防潮层", "Renew the damp-proof course"),
    ("一次只掏 0.5 m 长，隔段施工。", "Cut out only 0.5 m at a time, in alternate lengths."),
    ("换成砖和防水砂浆，顶面塞紧。", "Replace it with brick in waterproof mortar, packed tight."),
    traits="covered",
)
_add(
    "plinth", "supply", "m", 2, ("墙脚外包砖护墙", "Face the foot of the walls with brick"),
    _mm("height", "高出室外地面", "Height above the ground", 500, _liaoning("3.0.5")), _mm("thickness", "护墙厚度", "Thickness", 120),
    ("清理墙脚，必要时降低室外地坪。", "Clear the foot of the walls, and lower the ground if need be."),
    ("砌 {thickness} mm 厚的砖护墙，高出室外地面 {height} mm、室内地面 200 mm 以上，顶面抹坡。", "Build a {thickness} mm brick facing to {height} mm above the ground and 200 mm above the floor, with a sloping top."),
)
_add(
    "buttress", "supply", "place", 3, ("山墙加扶壁墙垛", "Buttress a gable"),
    _mm("depth", "墙垛厚度", "Depth", 250, _liaoning("7.2.12")), _mm("width", "墙垛宽度", "Width", 370),
    ("在山墙中部做基础，与原基础同深。", "Lay a footing at the middle of the gable, as deep as the old one."),
    ("砌厚 {depth} mm、宽 {width} mm 的墙垛，直到墙顶。", "Build a pier {depth} mm deep and {width} mm wide, to the top."),
    ("边砌边与山墙咬砌或拉结。", "Bond or tie it to the gable as it rises."),
)
_add(
    "rebond", "supply", "place", 3, ("交接处重新咬槎", "Bond the junctions anew"),
    ("一次只做一处。", "Do one junction at a time."),
    ("自下而上，隔皮剔出接缝两侧的块材。", "From the bottom up, cut out every other course on both sides of the joint."),
    ("补砌跨过接缝的块材，灰缝塞实。", "Lay units across the joint, and pack the mortar tight."),
    traits="propped covered",
)
_add(
    "through_ties", "supply", "place", 2, ("毛石墙加穿墙拉结筋", "Tie the rubble's two faces together"),
    _mm("bar", "钢筋直径", "Bar diameter", 10), _mm("spacing", "间距", "Spacing", 800),
    ("沿灰缝每隔 {spacing} mm 钻透墙体，梅花形布置。", "Drill through the joints every {spacing} mm, in staggered rows."),
    ("穿入 φ{bar} 钢筋，两端弯钩，灌浆填实。", "Insert a {bar} mm bar, hook both ends, and grout it."),
    traits="covered",
)
_add(
    "tie_junctions", "supply", "place", 2, ("拉结转角和纵横墙", "Tie corners and junctions"),
    _ANGLE, _BOLT, _mm("spacing", "螺栓竖向间距", "Spacing of the bolts", 1000),
    ("先给交接处的裂缝灌浆。", "Grout the split at the junction first.", "walls.junction_split"),
    ("在每个转角和交接处通高立一根 {angle} mm 角钢。", "Stand a {angle} mm angle the full height of each corner and junction."),
    ("每隔 {spacing} mm，用 M{bolt} 穿墙螺栓把它与两道墙分别拉紧，墙外加垫板。", "Every {spacing} mm, bolt it through each of the two walls with M{bolt} bolts and plates."),
    _PAINT,
    traits="covered",
)
_add(
    "tie_column", "supply", "m", 3, ("外加构造柱", "Add tie columns outside"),
    _mm("width", "柱宽", "Width", COLUMN_MM[0]), _mm("depth", "柱厚", "Depth", COLUMN_MM[1]),
    _mm("bars", "纵筋根数", "Number of bars", 4, unit="no"), _mm("bar", "纵筋直径", "Bar diameter", 12, most=16), *_STIRRUPS,
    ("在每个转角和内外墙交接处的外侧做柱基，深 500 mm 以上。", "Outside each corner and junction, dig a footing 500 mm deep or more."),
    ("立 {bars}φ{bar} 纵筋，箍筋 φ{stirrup}@{spacing}；每 500 mm 用锚筋与墙拉结。", "Set up {bars} bars of {bar} mm, with {stirrup} mm stirrups every {spacing} mm. Anchor them to the wall every 500 mm."),
    ("浇 {width}×{depth} mm 的 C20 混凝土柱，与各道圈梁连成整体。", "Cast the column {width}×{depth} mm in C20, joined to each ring beam."),
    _CURE,
    traits="covered",
)
_add(
    "corner_posts", "supply", "place", 3, ("加木构造柱", "Add timber tie posts"), _mm("diameter", "梢径", "Tip diameter", 120, _liaoning("7.2.16")),
    ("每个转角和内外墙交接处立一根梢径 {diameter} mm 以上的木柱。", "Stand a post, {diameter} mm or more at its tip, at each corner and junction."),
    ("柱脚做防腐，伸入基础。", "Treat its foot against rot, and set it into the foundation."),
    ("沿柱高与墙拉结，柱顶与圈梁连牢。", "Tie it to the walls all the way up, and to the ring beam."),
)
_add(
    "mesh_facing", "change", "m2", 3, ("钢筋网砂浆面层", "Face a wall with mesh and mortar"),
    Size("faces", Text("做几面", "Faces"), Fraction(2), "no", USUAL, Fraction(1), Fraction(2)),
    _mm("thickness", "面层厚度", "Thickness", 35, most=60), _mm("bar", "钢筋直径", "Bar diameter", 6), _mm("spacing", "网格间距", "Spacing of the bars", 300),
    (*_CAUSE, "wall.crack_mm"),
    ("铲去墙两面的抹灰，剔缝，冲洗干净。", "Strip the render from both faces, rake the joints, and wash the wall.", "both"),
    ("铲去要做的一面（外墙做外侧）的抹灰，剔缝，冲洗干净。", "Strip the render from one face (the outside of an outer wall), rake the joints, and wash it.", "!both"),
    ("给裂缝灌浆。", "Grout the cracks.", "wall.crack_mm"),
    ("自下而上给石墙灌水泥浆。", "Grout the stonework with cement, from the bottom up.", "stone"),
    ("挂 φ{bar}@{spacing} 钢筋网，每隔 900 mm 用 S 形穿墙筋拉结两面。", "Hang {bar} mm bars at {spacing} mm both ways. Tie the two faces together with an S-bar every 900 mm.", "both"),
    ("挂 φ{bar}@{spacing} 钢筋网，每隔 600 mm 用 L 形锚筋锚入墙内。", "Hang {bar} mm bars at {spacing} mm both ways, held by an L-anchor every 600 mm.", "!both"),
    ("外侧的面层伸入地面以下 500 mm。", "Carry the outer facing 500 mm below the ground.", "grounded"),
    ("分层抹 M10 水泥砂浆，共 {thickness} mm 厚，钢筋外留 10 mm；留试块。", "Coat it in layers with {thickness} mm of M10 cement mortar, 10 mm over the bars. Keep samples."),
    _CURE,
    traits="covered",
)
_add(
    "mesh_band", "supply", "m2", 2, ("洞口边加钢筋网砂浆边框", "Band the piers with mesh and mortar"),
    _mm("width", "边框宽度", "Width of the band", BAND_MM), _mm("thickness", "厚度", "Thickness", BAND_THICKNESS_MM), _BAR, _mm("spacing", "网格间距", "Spacing of the bars", 200),
    ("在每个门窗洞口两侧，两面通高铲去 {width} mm 宽的抹灰。门窗不改尺寸。", "On both faces, strip a band {width} mm wide and the full height on each side of every opening. No opening is narrowed."),
    ("挂 φ{bar}@{spacing} 钢筋网，每隔 600 mm 用穿墙筋拉结两面。", "Hang {bar} mm bars at {spacing} mm both ways, tied through the wall every 600 mm."),
    ("抹 {thickness} mm 厚的 M10 水泥砂浆。", "Coat it with {thickness} mm of M10 cement mortar."),
    _CURE,
    traits="covered",
)
_add(
    "ring_beam", "supply", "m", 3, ("外加圈梁", "Add a ring beam outside"),
    _mm("height", "梁高", "Height", 180, _GB_50702, most=400), _mm("width", "梁宽", "Width", 120, _GB_50702, most=300),
    _mm("bars", "纵筋根数", "Number of bars", 4, _GB_50702, unit="no"), _mm("bar", "纵筋直径", "Bar diameter", 10, _GB_50702, most=16),
    *(each._replace(basis=_GB_50702) for each in _STIRRUPS),
    ("沿外墙挖到基础顶面，不要挖到基础以下；过门处从门槛下通过。", "Dig along the outer walls to the top of the foundations, and never below them. Pass under each threshold.", "plinth"),
    ("沿外墙弹一圈水平线，铲去该处抹灰。", "Mark a level line right round the house, and strip the render along it."),
    ("遇门窗洞口时沿洞边上翻，从洞顶绕过，不得断开。", "At each opening, turn up the jambs and pass over its head, with no break.", "middle"),
    ("每隔 1 m 植一根 φ12 锚筋，入墙 120 mm 以上。", "Grout in a 12 mm anchor every metre, 120 mm deep or more.", "!timber"),
    ("绑 {bars}φ{bar} 纵筋，箍筋 φ{stirrup}@{spacing}，转角加 2φ12 斜筋。", "Fix {bars} bars of {bar} mm, with {stirrup} mm stirrups every {spacing} mm and two 12 mm diagonals at each corner.", "!timber"),
    ("一次浇成闭合的 C20 混凝土圈梁，高 {height} mm、宽 {width} mm，顶面抹泛水。", "Cast one closed loop of C20, {height} mm high and {width} mm wide, with a sloping top.", "!timber"),
    (*_CURE, "!timber"),
    ("用 {height}×{width} mm 的防腐木方围成闭合的一圈，接头和转角加铁件；每隔 1 m 用穿墙螺栓固定。", "Run treated {height}×{width} mm timber in one closed loop, strapped at joints and corners. Bolt it through the wall every metre.", "timber"),
    traits="covered",
)
TIMBER_RING = (_mm("height", "木方高度", "Height", 120, _wenchuan("9.3.2"), most=250), _mm("width", "木方厚度", "Width", 40, _wenchuan("9.3.2"), most=150))
_add(
    "tie_rods", "supply", "m", 2, ("沿内墙加钢拉杆", "Run steel rods along the inner walls"), _mm("bar", "拉杆直径", "Rod diameter", 14, most=22),
    ("在每道内墙两侧各穿一根 φ{bar} 钢拉杆，贴墙通长。", "Run a {bar} mm rod along each side of every inner wall, from end to end."),
    ("拉杆埋在室内地面以下，用砂浆包住。", "Bury the rods under the floor, cased in mortar.", "plinth"),
    ("拉杆从门洞上方通过。", "Keep the rods above the doors.", "middle"),
    ("两端穿过外加圈梁，加垫板和螺母；圈梁达到强度后再拧紧，涂防锈漆。", "Pass both ends through the ring beam, onto plates and nuts. Tighten them once the beam is strong, and paint against rust."),
    traits="covered",
)
_add(
    "support", "supply", "place", 2, ("楼梯悬挑端加支承", "Support a cantilevered stair"), _mm("diameter", "木柱梢径", "Post's tip diameter", 150),
    ("在悬挑端的上下两头做柱基。", "Lay a footing under the top and the bottom of the free edge."),
    ("立柱架梁，顶紧踏步，用螺栓连牢。", "Set posts and a beam tight under the treads, and bolt them."),
)
_add(
    "add_posts", "supply", "place", 3, ("加柱或换柱", "Add or replace posts"), _mm("diameter", "梢径", "Tip diameter", 180),
    _PROP,
    ("在过细、损坏或受力过大的柱旁安放柱脚石，立梢径 {diameter} mm 的木柱。", "Beside each post that is thin, damaged or overloaded, bed a base stone and stand a post of {diameter} mm."),
    ("顶紧，上下两端用铁件和螺栓连牢。", "Wedge it tight, and strap and bolt both ends."),
    traits="propped",
)
_add(
    "post_feet", "supply", "place", 2, ("木柱立上柱脚石", "Set the posts on base stones"), _BOLT,
    ("一次只做一根柱。", "Do one post at a time."),
    ("截去埋入土中或朽坏的部分，安放高出地面的柱脚石。", "Cut off what is buried or rotten, and bed a stone that stands above the floor."),
    ("用铁件和 M{bolt} 螺栓把柱与柱脚石连牢。", "Fix the post to the stone with straps and M{bolt} bolts."),
    traits="propped",
)
_add(
    "replace_timber", "mend", "place", 3, ("更换损坏的木构件", "Replace damaged timbers"),
    ("逐根检查木构件、节点和支撑，标出腐朽、蚁蚀、变形和开裂的。", "Go over every timber, joint and brace, and mark those that are rotten, eaten, deformed or split."),
    _PROP,
    ("换上截面不小于原件的干燥好料，用螺栓、扒钉连牢。", "Fit dry, sound timber of the same size or larger, bolted or dogged to its neighbours."),
    ("做防腐防虫，并修好漏雨处。", "Treat it against rot and insects, and stop any leak."),
    traits="house propped",
)
_add(
    "purlin_truss", "change", "place", 4, ("增设屋架承托檩条", "Add trusses to carry the purlins"), _mm("diameter", "弦杆梢径", "Chord's tip diameter", 160),
    _PROP,
    ("在每道搁檩的墙旁架一榀有下弦的三角形木屋架，弦杆梢径 {diameter} mm；两端加垫，支承 240 mm 以上。", "Beside each wall that carries purlins, set a triangular truss with {diameter} mm chords. Pad both ends, and give them 240 mm of bearing or more."),
    ("顶紧，把每根檩条钉牢在屋架上，再松开它在墙上的支承。", "Wedge it tight and fix every purlin to it. Then free the purlins from the wall."),
    traits="propped",
)
_add(
    "repitch", "change", "m2", 4, ("单坡改为双坡屋面", "Rebuild a single pitch as a double"),
    ("卸下屋面，把高的一侧墙拆到与檐口同高。", "Strip the roof, and take the high wall down to the eaves."),
    ("把山尖改砌为双坡，屋脊不高于原来；重新安放檩条，恢复屋面。", "Rebuild the gables as a double pitch no higher than before. Refit the purlins and the covering."),
)
_add(
    "bottom_chord", "supply", "m", 2, ("屋架加下弦", "Give the trusses a bottom chord"), _mm("bar", "钢拉杆直径", "Rod diameter", 16, most=25),
    _PROP,
    ("在两端支座之间加一根 φ{bar} 钢拉杆，两端加垫板。", "Run a {bar} mm rod from heel to heel, with a plate at each end."),
    ("拉紧到不再下垂即可，不要把墙拉动。", "Take up the slack, without pulling the walls in."),
    traits="propped",
)
_add(
    "lengthen_bearing", "supply", "place", 2, ("加长支承", "Lengthen the bearings"), _mm("angle", "角钢肢宽（厚 6 mm）", "Angle's leg, 6 mm thick", 75), _BOLT,
    ("露出每个支承部位，量出支承不足的。", "Uncover each bearing, and find those that are short."),
    ("在梁、檩或龙骨端下加 {angle} mm 角钢托架和托木，用 M{bolt} 螺栓穿墙栓牢，再与原构件钉牢。", "Under the end of each beam, purlin or joist, fix a {angle} mm angle bracket and a corbel with M{bolt} through-bolts. Dog the corbel to the member.", "!slab.well_seated"),
    ("沿板端通长加 {angle} mm 角钢，每米一根 M{bolt} 穿墙螺栓，与板底之间用砂浆塞紧。", "Run a {angle} mm angle under the slabs' ends, with an M{bolt} through-bolt every metre. Pack it tight with mortar.", "slab.well_seated"),
    ("接头悬空的，在接头下加支承。", "Put a support under each joint that has none.", "roof.joints_on_supports"),
    traits="house propped",
)
_add(
    "pads", "supply", "place", 2, ("檩条、龙骨下加垫", "Pad the purlins and joists"),
    *(_mm(id, zh, en, value, _liaoning("7.2.15")) for id, zh, en, value in (("length", "垫木长", "Pad's length", 400), ("width", "垫木宽", "Pad's width", 200), ("thickness", "垫木厚", "Pad's thickness", 60))),
    ("逐根略微顶起。", "Jack each one up a little."),
    ("铺砂浆垫层，再放 {length}×{width}×{thickness} mm 的木垫板。", "Lay a mortar bed, and on it a timber pad of {length}×{width}×{thickness} mm."),
    ("放下，钉牢。", "Lower it, and nail it down."),
    traits="house",
)
_add(
    "splice", "supply", "place", 1, ("连接檩条、龙骨的接头", "Join the purlin and joist ends"), _mm("length", "夹板长度", "Length of a plate", 600), _BOLT,
    ("露出支座上的每个接头，找出没有连接的。", "Uncover every joint over a support, and find those that are not fixed."),
    ("对接的，两侧加 {length} mm 长的木夹板，用 4 根 M{bolt} 螺栓连接。", "Where ends butt, fix a {length} mm timber plate on each side with four M{bolt} bolts."),
    ("满搭的，用扒钉钉牢。", "Where they lap fully, drive in dogs."),
    traits="house",
)
_add(
    "extend_eaves", "supply", "place", 2, ("接长檩、椽，做出檐", "Carry the roof out past the walls"), _mm("length", "接长的木料", "Length of the new piece", 1000), _BOLT,
    ("揭开檐口的屋面。", "Lift the covering at the edge."),
    ("用 {length} mm 长的木料和 M{bolt} 螺栓接长端檩，伸出山墙。", "Lengthen each end purlin past the gable with a {length} mm piece and M{bolt} bolts.", "roof.purlins_project"),
    ("在纵墙顶两侧放檩条，椽条挑出墙外。", "Lay a purlin on each side of the long walls' tops, with the rafters overhanging.", "roof.eaves_doubled"),
    traits="house",
)
_add(
    "fix_joints", "supply", "place", 1, ("加固木构件的节点", "Fasten the timber joints"), _BOLT,
    ("检查每个节点，松脱的先支顶、复位。", "Check every joint. Prop any that has slipped, and bring it back."),
    ("柱、梁、屋架的节点和柱的接头加铁件与 M{bolt} 螺栓。", "Fix iron straps with M{bolt} bolts across the joints of posts, beams and trusses, and across splices in posts."),
    ("檩条、椽条、龙骨用扒钉、圆钉或铁丝连牢。", "Fix purlins, rafters and joists with dogs, nails or wire."),
    traits="house",
)
_add(
    "knee_braces", "supply", "place", 1, ("柱顶加斜撑", "Brace the posts"), _mm("section", "方木边长", "Side of the timber", 100), _mm("length", "斜撑长度", "Length of a brace", 1200), _BOLT,
    ("先把构架拨正。", "Set the frame upright first."),
    ("在柱与屋架或梁之间加 {section} mm 见方、长 {length} mm 的木斜撑。", "Brace each post to its truss or beam with a timber {section} mm square and {length} mm long.", "frame.knee_braces"),
    ("沿柱列，在两端开间和每隔一间加斜撑。", "Brace along each row of posts, in the end bays and every other bay.", "frame.row_braces"),
    ("斜撑两端用 M{bolt} 螺栓连接。", "Fix both ends of each brace with M{bolt} bolts."),
)
_add(
    "cross_bracing", "supply", "place", 1, ("屋盖加竖向剪刀撑", "Cross-brace the roof"), _mm("section", "方木边长", "Side of the timber", 80), _BOLT,
    ("位置在屋脊下，两端开间和中间每隔一间。", "Work under the ridge, in both end bays and every other bay."),
    ("两根 {section} mm 见方的木杆交叉，从一榀屋架（山尖）的顶连到相邻一榀的底。", "Cross two timbers {section} mm square, each from the top of one truss or gable to the foot of the next."),
    ("两端和交叉处都用 M{bolt} 螺栓连接。", "Fix the ends and the crossing with M{bolt} bolts."),
)
_add(
    "eaves_tie", "supply", "m", 1, ("加纵向水平系杆", "Run a tie along the house"), _mm("section", "方木边长", "Side of the timber", 100, most=160), _BOLT,
    ("在檐口高度，沿房屋正中通长设一道 {section} mm 见方的木系杆。", "At eaves level, run a timber {section} mm square from end to end down the middle.", "!roof.eaves_ties"),
    ("在檐口高度通长设三道 {section} mm 见方的木系杆，一道在正中。", "At eaves level, run three timbers {section} mm square from end to end, one down the middle.", "roof.eaves_ties"),
    ("遇屋架或梁，用 M{bolt} 螺栓与下弦连牢；穿横墙处，两侧用墙揽卡紧。", "Fix it to each truss or beam with M{bolt} bolts. Where it passes a cross wall, anchor it on both faces."),
)
_add(
    "gable_anchors", "supply", "place", 1, ("山墙加墙揽", "Anchor the gables"),
    _mm("count", "每道山墙的个数", "Anchors on each gable", 3, _wenchuan("8.3.5"), most=9, unit="no"), _mm("length", "墙揽长度", "Length of an anchor", 300, _wenchuan("8.3.5"), most=600), _ANGLE,
    ("每道山墙 {count} 处，最高一处在脊檩正下方。", "Mark {count} places on each gable, the top one right under the ridge."),
    ("用长 {length} mm 的 {angle} mm 角钢竖贴墙面，穿墙与檩条或屋架栓牢。", "Stand a {angle} mm angle, {length} mm long, against the wall, and bolt it through to a purlin or truss."),
    ("墙两侧再用方木卡紧。", "Also wedge squared timbers against both faces.", "gable.anchors_both_faces"),
)
_add(
    "tie_purlins", "supply", "place", 1, ("把檩条拉结在圈梁上", "Tie the purlins down"),
    ("在每根檩条的支承处，用 8 号铁丝或铁件与圈梁拉紧。", "At each bearing, tie the purlin to the ring beam with No. 8 wire or a strap."),
)
_add(
    "tie_to_posts", "supply", "place", 2, ("把墙与木柱拉牢", "Tie the walls to the posts"), _BAR, _mm("spacing", "竖向间距", "Spacing", 500),
    ("沿每根柱的高度，每隔 {spacing} mm 和圈梁处在墙上钻孔。", "Drill the wall beside each post, every {spacing} mm and at each ring beam."),
    ("用 φ{bar} 钢筋箍住木柱，穿墙后固定在墙外的垫板上。", "Loop a {bar} mm bar round the post, through the wall and onto a plate outside."),
    ("拧紧，用砂浆堵孔。", "Tighten it, and fill the holes with mortar."),
    traits="house",
)
_add(
    "wall_guard", "supply", "m2", 2, ("墙内侧加钢丝网，防止向内倒", "Net the walls so that they cannot fall in"),
    ("在柱间的墙内侧钉木横档。", "Fix timber rails from post to post, inside the wall."),
    ("满铺钢丝网，与柱和横档钉牢。", "Cover the wall with wire mesh, nailed to the posts and rails."),
)
_add(
    "tie_partitions", "supply", "place", 1, ("拉结隔墙", "Tie the partitions"), _mm("spacing", "铁件间距", "Spacing of the straps", 750),
    ("墙顶每隔 {spacing} mm 用木夹板或铁件夹住，固定在梁、板或屋架下弦上。", "Every {spacing} mm, clamp the top with cleats or straps, fixed to the beam, slab or chord."),
    ("两端沿墙高每隔 {spacing} mm 用铁件与墙或柱连牢。", "Strap both ends to the wall or post, every {spacing} mm."),
    traits="house",
)
_add(
    "apron", "supply", "m", 1, ("补做散水", "Lay an apron"), _mm("width", "宽度", "Width", 600, most=1200), _mm("thickness", "厚度", "Thickness", 60),
    ("沿外墙夯实地面，做成向外的坡。", "Ram the ground along the outer walls, sloping away."),
    ("铺 {width} mm 宽、{thickness} mm 厚的混凝土，封严与墙之间的缝。", "Pave it with concrete, {width} mm wide and {thickness} mm thick, and seal it against the wall."),
)
_add(
    "calculate", "change", "house", 1, ("改按附录 A 验算", "Check by appendix A in place of the table"),
    ("这一项不用施工：把调查的验算方法改为按附录 A 计算。", "Nothing is built: change the survey's method to the calculation of appendix A."),
    ("补答计算所需的问题。", "Answer what the calculation asks."),
)
# fmt: on
ORDER = {id: place for place, id in enumerate(MEASURES)}
