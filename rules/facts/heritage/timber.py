"""A timber frame: its ties and lean, and each column, beam, joint and joist."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cache

from rules.engine import (
    Choice,
    Context,
    Expr,
    Fact,
    Line,
    Listing,
    Member,
    Members,
    Number,
    Text,
    Unknown,
    Value,
    choices,
)
from rules.engine.units import MM, PERCENT, M
from rules.facts.heritage import grid
from rules.facts.heritage.form import LEVEL, THERE_IS_NONE, Entry, Form, Register

FRAME = Form("hall", "木构架整体与构造", "The frame as a whole")
frame_height = FRAME.number("height_mm", "构架总高", "Height of the frame", MM, "1500~100000", "2500~40000")
lean_in = FRAME.amount(
    "lean_in_plane_mm",
    "构架平面内倾斜量（不计侧脚）",
    "Lean in the frame's plane, less any built in",
    MM,
    "0~3000",
    "0~200",
)
lean_out = FRAME.amount(
    "lean_out_of_plane_mm",
    "构架平面外倾斜量（不计侧脚）",
    "Lean out of the frame's plane, less any built in",
    MM,
    "0~3000",
    "0~200",
)
span_on_pier = FRAME.number(
    "span_on_brick_pier_m",
    "独立砖柱所支承大梁的最大跨度",
    "Longest main beam on a free-standing brick pier",
    M,
    "1~30",
    "2~12",
    none=THERE_IS_NONE,
)
rafters_held = FRAME.sound("rafters_held", "脊部椽条是否不会下滑？", "Are the rafters kept from sliding at the ridge?")
purlins_held = FRAME.sound(
    "purlins_held",
    "檩条是否不会外滚、脱榫？",
    "Are the purlins kept from rolling out and from leaving their tenons?",
)
upper_beams_fixed = FRAME.sound(
    "upper_beams_fixed",
    "上层各梁与瓜柱、驼峰是否榫接或暗锚可靠？",
    "Are the upper beams soundly tenoned or anchored to their posts and blocks?",
)
hips_held = FRAME.sound(
    "hip_beams_held",
    "角梁是否有足够的防倾覆连接（无角梁答是）？",
    "Are hip beams well tied against tipping (yes if there are none)?",
)
ornaments_tied = FRAME.sound(
    "ornaments_tied", "屋顶饰件和檐口瓦是否系固可靠？", "Are roof ornaments and eave tiles securely tied?"
)
columns_braced = FRAME.sound(
    "columns_braced",
    "各柱是否有支撑或其他措施，纵横向联系可靠？",
    "Are the columns braced or otherwise held in both directions?",
)
ties_whole = FRAME.sound(
    "long_ties_whole",
    "纵向梁枋及联系构件是否齐全、紧固？",
    "Are the lengthwise beams and ties all there and tight?",
)
frames_joined = FRAME.sound(
    "frames_joined", "各榀构架之间是否连接牢固？", "Are the frames firmly joined to one another?"
)

ROOF = Form("roof_timbers", "屋盖木构件", "Roof timbers")
roof = ROOF.look(
    decay=("成片腐朽", "Patches of decay"),
    insects=("明显虫蛀孔洞", "Plain insect holes"),
    overstress=("受力损伤", "Damage from load"),
    loose=("连接不可靠", "Unreliable connections"),
    distorted=("屋架歪闪，或有危及安全的变形", "A truss leans or is unsafely deformed"),
)
_SERIOUS = (
    "serious_decay",
    "是否为主要构件的较严重腐朽或虫蛀？",
    "Is this serious decay or insect damage in a main member?",
)
roof_serious = ROOF.finding(*_SERIOUS)

_SPARE = choices(
    type_a=("自定类型甲", "Own type A"), type_b=("自定类型乙", "Own type B"), type_c=("自定类型丙", "Own type C")
)
_TYPES = grid.ROLES | choices(joist=("搁栅", "Joist")) | _SPARE


@cache
def _type(code: str, level: str | None) -> Member:
    id, name = f"{code}-{level}" if level else code, _TYPES[code]
    return Member(
        id, Text(f"{level} 层{name.zh}", f"{name.en}, storey {level}") if level else name, {"timber_type": id}
    )


def _parse_type(id: str) -> Member | None:
    found = re.fullmatch(f"([a-z_]+)(?:-{LEVEL})?", id)
    return _type(*found.groups()) if found and found[1] in _TYPES and found[2] != "1" else None


def _find_types(context: Context) -> Listing:
    ids: dict[object, None] = {}
    for register in (COLUMN, BEAM, JOINT, JOIST):
        ids |= dict.fromkeys(each.ids.get("timber_type") for each in context.listing(register.members).members)
        ids |= dict.fromkeys(
            context.values[f"{register.prefix}.type@{id}"] for id in context.answered(f"{register.prefix}.type")
        )
    return Listing(tuple(filter(None, (_parse_type(id) for id in ids if isinstance(id, str)))))


TYPES = Members("timber_type", _find_types, _parse_type)
TYPE = Form("timber_type", "构件类型与尺寸", "Member types and sizes", TYPES)


def sizes_of(kind: Member) -> list[Fact]:
    """The sizes that define a type. One of the surveyor's own types may stand for any member."""
    role = kind.id.partition("-")[0]
    groups = {"column": grid.COLUMN_ROLES, "beam": grid.BEAM_ROLES, "joint": grid.JOINT_ROLES, "joist": ("joist",)}
    prefixes = tuple(f"timber_type.{group}_" for group, roles in groups.items() if role in roles or role in _SPARE)
    return [fact for fact in TYPE.facts if fact.id.startswith(prefixes)]


class Timbers(Register):
    def signs(self, roles: dict[str, Text], **signs: tuple[str, str]) -> None:
        self.look(**signs, other_size=("尺寸与同类构件不同", "Its size differs from its type's"))
        own = choices(own=("单独量测", "Measured on its own"))
        self.type = self.add(Choice("type", Text("构件类型", "Type"), roles | _SPARE | own))
        self.seen.readings[self.type.id] = "other_size"
        self.differs = self.seen.has("other_size")

    def size(self, id: str, zh: str, en: str, possible: str, usual: str) -> Expr:
        own = self.reading("other_size", id, zh, en, possible, usual)
        return Size(self, own, TYPE.number(f"{self.prefix}_{id}", zh, en, MM, possible, usual))


class Size(Expr):
    """A member's size: that of its type, which on the grid is its role, unless it was measured on its own."""

    def __init__(self, register: Timbers, own: Number, typical: Number) -> None:
        self.register, self.own, self.typical = register, own, typical
        self.parts, self.unit, self.name = (own, typical, register.type), own.unit, own.name

    def evaluate(self, context: Context, member: Member | None) -> Value:
        assert member is not None
        if self.own.key(member) in context.values:
            return self.own.evaluate(context, member)
        code: Value = member.ids.get("timber_type")
        differs = self.register.differs.evaluate(context, member)
        if code and isinstance(differs, Unknown):
            return differs
        if code is None or differs:
            code = self.register.type.evaluate(context, member)
        if isinstance(code, Unknown):
            return Unknown(code.gaps)
        return self.own.evaluate(context, member) if code == "own" else context.answer(f"{self.typical.id}@{code}")

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        yield Line(self.name, self.describe(self.evaluate(context, member)))

    def spell(self, write: Callable[[Expr], str]) -> Text:
        return Text.same(write(self.own))


def _on_grid(id: str, zh: str, en: str) -> Timbers:
    return Timbers(id, zh, en, generate=grid.generator(id), placed=grid.parser(id))


_SURFACE = "表层腐朽或老化", "Surface decay or ageing"
_HEART = "心腐", "Heart rot"
_INSECTS = "明显虫蛀孔洞，或敲击空鼓", "Plain insect holes, or it sounds hollow"
_REPAIR = "原加固处损坏或有新破坏", "An old repair is failing or newly damaged"
_RESIDUAL = "residual", "剩余截面验算", "Check of the remaining section"

COLUMN = _on_grid("column", "柱", "Column")
COLUMNS = COLUMN.members
COLUMN.signs(
    grid.COLUMN_ROLES,
    lean=("倾斜（侧脚以外）", "Leans, beyond any built-in lean"),
    surface_decay=_SURFACE,
    heart_decay=_HEART,
    insects=_INSECTS,
    crack=("裂缝", "A crack"),
    through_crack=("贯通裂缝", "A crack right through"),
    bow=("弯曲", "Bowed"),
    poor_contact=("柱脚未全部落实", "The foot does not bear fully"),
    offset=("柱脚错位", "Shifted on its base"),
    split=("劈裂、断裂或压皱", "Split, broken or crushed"),
    repair_failed=_REPAIR,
)
column = COLUMN.seen
diameter = COLUMN.size(
    "diameter_mm", "柱径（方柱取短边）", "Diameter (the shorter side, if square)", "50~2500", "150~1200"
)
unbraced = COLUMN.size("unbraced_mm", "柱的无支长度", "Unbraced length", "300~40000", "2000~15000")
head_shift = COLUMN.reading(
    "lean",
    "head_shift_mm",
    "柱头相对柱脚的位移（不计侧脚）",
    "Shift of head from foot, less any built in",
    "0~2000",
    "0~200",
)
decay_depth = COLUMN.reading(
    "surface_decay",
    "decay_depth_mm",
    "表层腐朽沿周边的平均深度",
    "Mean depth of surface decay, all round",
    "0~1250",
    "0~100",
)
heart_width = COLUMN.reading("heart_decay", "heart_rot_mm", "心腐直径", "Diameter of the heart rot", "0~2500", "0~500")
crack_depth = COLUMN.reading("crack", "crack_depth_mm", "裂缝最大深度", "Depth of the deepest crack", "0~2500", "0~400")
bow = COLUMN.reading("bow", "bow_mm", "弯曲矢高", "Bow", "0~2000", "0~150")
contact = COLUMN.reading(
    "poor_contact", "contact_percent", "柱脚实际承压面积占比", "Share of the foot that bears", "0~100", unit=PERCENT
)
offset = COLUMN.reading("offset", "offset_mm", "柱与柱础的错位", "Offset from the base", "0~2500", "0~200")
column_serious = COLUMN.finding(*_SERIOUS)
crack_accepted = COLUMN.words("crack_accepted", "认可裂缝深度的理由", "Reason for accepting the crack's depth")
column_residual = Entry(COLUMN, *_RESIDUAL)

BEAM = _on_grid("beam", "梁枋", "Beam")
BEAMS = BEAM.members
BEAM.signs(
    grid.BEAM_ROLES,
    sag=("下挠", "Sags"),
    bow=("侧弯", "Bows sideways"),
    surface_decay=_SURFACE,
    end_decay=("支承处腐朽或老化", "Decay or ageing over a support"),
    heart_decay=_HEART,
    insects=_INSECTS,
    rupture=("跨中断纹开裂，或上表面压皱", "Ruptured at midspan, or crushed on top"),
    end_crack=("明显端裂或斜裂（干缩裂缝除外）", "A plain end or slanting crack, not from drying"),
    cut=("有碍受力的锯口、槽或孔", "A harmful cut, notch or hole"),
    repair_failed=_REPAIR,
)
beam = BEAM.seen
beam_length = BEAM.size("length_mm", "梁长", "Length", "300~30000", "1000~14000")
beam_depth = BEAM.size("depth_mm", "梁高", "Depth", "50~2500", "120~1200")
beam_width = BEAM.size("width_mm", "梁宽", "Width", "30~2000", "80~900")
sag = BEAM.reading("sag", "sag_mm", "最大挠度", "Greatest sag", "0~2000", "0~150")
beam_bow = BEAM.reading("bow", "bow_mm", "侧弯矢高", "Sideways bow", "0~2000", "0~150")
beam_decay = BEAM.reading(
    "surface_decay",
    "decay_depth_mm",
    "表层腐朽沿周边的平均深度",
    "Mean depth of surface decay, all round",
    "0~1000",
    "0~100",
)
beam_serious = BEAM.finding(*_SERIOUS)
beam_residual = Entry(BEAM, *_RESIDUAL)

JOINT = _on_grid("joint", "榫卯节点", "Joint")
JOINTS = JOINT.members
JOINT.signs(
    grid.JOINT_ROLES,
    pulled=("拔榫", "A tenon has pulled out"),
    decay=("腐朽、虫蛀或老化", "Decay, insects or ageing"),
    broken_tenon=("榫头断裂", "A broken tenon"),
    split_mortise=("卯口劈裂", "A split mortise"),
    loose=("连接不可靠", "Not reliably connected"),
    bad_ironwork=("铁件不可靠，或加固使刚度不均", "Unreliable ironwork, or a repair that unbalances stiffness"),
)
joint = JOINT.seen
tenon = JOINT.size("tenon_mm", "榫头长度", "Tenon length", "10~1500", "40~600")
pull_out = JOINT.reading("pulled", "pull_out_mm", "最大拔榫量", "Greatest pull-out", "0~1500", "0~150")
ironed = JOINT.yes_no("iron_tie", "是否有可靠铁件连接？", "Is it held by reliable ironwork?")
joint_failed = JOINT.finding("failed", "是否属于重要节点连接失效？", "Is this an important joint that has failed?")
pull_accepted = JOINT.words("pull_out_accepted", "认可拔榫量的理由", "Reason for accepting the pull-out")

JOIST = Timbers("joist", "楼盖搁栅", "Floor joist")
JOISTS = JOIST.members
JOIST.signs(
    {"joist": _TYPES["joist"]},
    sag=("下挠", "Sags"),
    bow=("侧弯", "Bows sideways"),
    shakes=("颤动严重", "Shakes badly underfoot"),
    decay=("腐朽或虫蛀", "Decay or insects"),
)
joist = JOIST.seen
joist_length = JOIST.size("length_mm", "搁栅跨度", "Span", "300~15000", "1000~7000")
joist_sag = JOIST.reading("sag", "sag_mm", "最大挠度", "Greatest sag", "0~1000", "0~100")
joist_bow = JOIST.reading("bow", "bow_mm", "侧弯矢高", "Sideways bow", "0~1000", "0~100")
joist_seat = JOIST.number("seat_mm", "支承长度", "Bearing length", MM, "0~1000", "30~400")
joist_anchored = JOIST.yes_no("anchored", "端部是否锚固可靠？", "Are its ends reliably anchored?")
joist_serious = JOIST.finding(*_SERIOUS)
