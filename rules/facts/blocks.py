"""Wings, lean-tos and outbuildings: the blocks of a house besides the main one, and where each stands.

A block is lettered from b. It is recorded as a small house, whose answers add its letter: `roof.frame@b`.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

from rules.engine import (
    Calculation,
    Choice,
    Context,
    Expr,
    Listing,
    Member,
    Part,
    Parts,
    Text,
    Topic,
    Value,
    given,
)
from rules.engine.units import M
from rules.engine.values import NO_GAPS, options, settle
from rules.geometry import MAIN

LETTERS = tuple("bcdefghijk")
MAIN_NAME = Text("主体", "Main block")
_KINDS = {
    "wing": Text("厢房", "Wing"),
    "lean_to": Text("偏厦", "Lean-to"),
    "outbuilding": Text("附属房", "Outbuilding"),
}


@cache
def block(id: str) -> Member:
    return Member(id, Text(f"{id.upper()} 部分", f"Block {id.upper()}"), {"block": id}, part=Part(BLOCKS, id))


def together(places: Iterable[Member | None]) -> list[Member]:
    """The members to name in one list. None is the house, which needs no name, until another block stands beside it."""
    listed = list(places)
    members = [each for each in listed if each]
    if None in listed and any(each.ids.keys() == {"block"} for each in members):
        return [Member(MAIN, MAIN_NAME, {}), *members]
    return members


def _find(context: Context) -> Listing:
    """A block that is placed or measured is asked its kind, so that none is passed over."""
    whole = context.whole
    if context is not whole:
        return whole.listing(BLOCKS)
    found, gaps = [], NO_GAPS
    for id in sorted(whole.answered_among((kind.id, side.id, "plan.depth_m"))):
        answer = kind.evaluate(whole, block(id))
        if "none" not in options(answer):
            found.append(block(id))
        elif answer != "none":
            gaps |= answer.gaps
    return Listing(tuple(found), gaps)


def title(context: Context, id: str) -> Text:
    """A further block's letter and kind."""
    said = _KINDS.get(context.values.get(f"{kind.id}@{id}", ""))
    return Text.same("{id} {kind}").format(id=id.upper(), kind=said) if said else block(id).name


def id_of(context: Context) -> str:
    """The block that a context sees."""
    return context.part.id if context.part else MAIN


def host_of(context: Context, member: Member) -> Value:
    """The main block, unless another is recorded."""
    host = beside.evaluate(context, member) if beside.key(member) in context.values else "main"
    return MAIN if host == "main" else host


def _joined(context: Context) -> list[Context]:
    """The blocks that may act together with this one, itself included."""
    whole = context.whole
    groups: dict[str, list[Member | None]] | None = whole.memo.get(_joined)
    if groups is None:
        groups = whole.memo[_joined] = {MAIN: [None]}
        for member in whole.listing(BLOCKS).members:
            shares = joint.evaluate(whole, member) in ("shared", "stepped")
            groups[member.id] = groups.get(host_of(whole, member), []) if shares else []
            groups[member.id].append(member)
    group = groups.get(id_of(context))
    return [context] if group is None else list(map(whole.of, group))


def decides(context: Context) -> Value:
    """Whether a block's findings count in the conclusion."""
    return context.part is None or _DECIDES.evaluate(context, context.part)


def _parse(id: str) -> Member | None:
    return block(id) if id in LETTERS else None


BLOCKS = Parts("block", _find, _parse, Text("部分", "block"), decides=decides, joined=_joined)

PLACING = Topic(
    "blocks", Text("厢房、偏厦与附属房", "Wings, lean-tos and outbuildings"), True, prefix="block", owner=BLOCKS
)

kind = PLACING.choice(
    "kind",
    "这一部分是什么",
    "What this block is",
    hint=Text("厨房每天都用，不算附属房。", "A kitchen is used daily, so it is no outbuilding."),
    wing=("厢房、耳房或正房的一段", "A wing, or a further part of the house"),
    lean_to=("偏厦", "A lean-to"),
    outbuilding=("平日没人用的附属房（仓房、棚圈）", "An outbuilding that nobody uses daily"),
    none=("没有这一部分", "There is no such block"),
)
beside = PLACING.add(
    Choice(
        "beside",
        Text("挨着哪一部分", "The block beside it"),
        {"main": MAIN_NAME} | {id: block(id).name for id in LETTERS},
    )
)
_AS_THE_MAIN = Text("前后左右都以面对主体正面为准。", "Sides are named as you face the main block's front.")
side = PLACING.choice(
    "side",
    "在哪一侧",
    "On which side",
    hint=_AS_THE_MAIN,
    front=("前面", "In front"),
    back=("后面", "Behind"),
    left=("左侧", "On the left"),
    right=("右侧", "On the right"),
)
corner = PLACING.choice(
    "corner",
    "从这一侧的哪一端量起",
    "From which end of that side it is measured",
    hint=_AS_THE_MAIN,
    start=("左端或前端", "The left or front end"),
    end=("右端或后端", "The right or back end"),
)
offset = PLACING.number(
    "offset_m",
    "离该端的距离",
    "Distance from that end",
    M,
    "0~100",
    "0~20",
    picks="0",
    hint=Text("从墙中线量到中线；与该端平齐的，填 0。", "Between centre lines. Enter 0 if it is flush with that end."),
)
faces = PLACING.choice(
    "faces",
    "它的前墙朝向",
    "The way that its own front faces",
    hint=Text(
        "前墙是一道纵墙；单坡顶的，是高的那一道。",
        "Its front is one of its long walls: under a single pitch, the high one.",
    ),
    front=("与主体相同", "As the main block's does"),
    back=("与主体相反", "The opposite way"),
    left=("朝左", "To the left"),
    right=("朝右", "To the right"),
)
joint = PLACING.choice(
    "joint",
    "怎样相连",
    "How it is joined",
    shared=("共用一道墙，地面高差不超过 0.5 m", "It shares a wall, and the floors are within 0.5 m of one level"),
    stepped=("共用一道墙，地面高差超过 0.5 m", "It shares a wall, but the floors are over 0.5 m out of level"),
    apart=("自有四面墙，中间是通缝或空当", "It has four walls of its own, behind a straight joint or a gap"),
)
gap = PLACING.number("gap_m", "两墙中线之间的距离", "Distance between the two walls' centre lines", M, "0~50", "0~10")
same_walls = PLACING.yes_no(
    "same_walls",
    "承重方式，墙的材料、厚度、砂浆和砌法，是否都与主体相同？",
    "Is it built as the main block is: the same structure, materials, thickness, mortar and laying?",
)
same_roof = PLACING.yes_no(
    "same_roof",
    "屋盖、楼盖的形式和做法是否与主体相同？",
    "Are its roof and floor of the main block's shape and build-up?",
)

STATE = Topic("block_state", Text("各部分的现状", "State of the further blocks"), prefix="block", owner=BLOCKS)

same_state = STATE.yes_no(
    "same_state",
    "是否已查看过，它的墙体连接、圈梁、屋盖连接和木构件现状都与主体相同？",
    "Have you looked, and found its junctions, ring beams, roof ties and timbers the same as the main block's?",
    hint=Text("各道墙的裂缝、歪闪等仍要逐道查看。", "Each wall is still looked at for cracks, lean and the like."),
)
endangers = STATE.yes_no(
    "endangers",
    "它若倒塌，是否会危及住房或住房的出口？",
    "If it fell, would it endanger the dwelling or its way out?",
)
_DECIDES = ~given(kind.is_("outbuilding"), ~endangers)


def in_any_joined(holds: Expr) -> Expr:
    """Whether something holds of this block, or of one that acts together with it and is no harmless outbuilding."""

    def function(context: Context, _: Member | None) -> Value:
        if (joined := _joined(context)) == [context]:
            return holds.evaluate(context, None)
        counted = (each for each in joined if each is context or decides(each) is True)
        return settle((holds.evaluate(each, None) for each in counted), True)

    reads = Text("本部分或与其相连的部分：{0}", "in this block or one joined to it, {0}")
    return Calculation(reads, function, [holds], working=holds.explain, reads=reads)
